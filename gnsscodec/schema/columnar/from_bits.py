"""Tables straight from located messages, with no object made on the way."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.schema import nodes as n
from gnsscodec.schema import values
from gnsscodec.schema.columnar.from_records import add_scalars, make_room
from gnsscodec.schema.columnar.gather import Integers
from gnsscodec.schema.columnar.leaf import Leaf
from gnsscodec.schema.columnar.locate import Block, Cases, Items
from gnsscodec.schema.columnar.table import Table, Tables
from gnsscodec.schema.json import alternatives


def tables_of_block(block: Block, table: Table | None = None) -> Tables:
    """The same tables as ``tables_of(block.objects())``. ``table`` may hold envelope columns."""
    type_name: Any = block.cls.type_name
    name = type_name or block.cls.__name__
    tables = {name: Table(block.size) if table is None else table}
    make_room(tables[name], block.cls.field_types())
    _add_block(tables, name, "", block)
    block.cls.complete_tables(tables, name)
    return tables


def _add_block(tables: Tables, name: str, prefix: str, block: Block) -> None:
    table = tables[name]
    for field, hint in block.cls.field_types().items():
        if field not in block.cls.not_in_columns:
            _add(tables, name, prefix + field, hint, block.parts[field])
    for field, derived in block.cls.derived.items():
        arguments = [table[prefix + argument] for argument in derived.rule.names]
        hints = {**block.cls.field_types(), **block.cls.property_columns}
        whole = [int in alternatives(hints[argument]) for argument in derived.rule.names]
        table[prefix + field] = _derive(derived, arguments, whole)
        if derived.unit:
            table.units[prefix + field] = derived.unit


def _add(tables: Tables, name: str, column: str, hint: Any, part: Any) -> None:
    match part:
        case Block():
            _add_block(tables, name, f"{column}." if column else "", part)
        case Items():
            child = _child(tables, name, column, part.rows)
            _add(tables, child, "", hint.__args__[0], part.items)
        case Cases():
            for rows, block in part.cases:
                path = ".".join(filter(None, (column, block.cls.case_name)))
                _add_block(tables, _child(tables, name, path, rows), "", block)
        case Leaf(node=n.Field(kind=values.Mask(first=first))):
            rows, positions = part.set_bits()
            positions += first
            tables[_child(tables, name, column, rows)]["value"] = positions
        case _:
            table, column = tables[name], column or "value"
            _add_values(table, f"{column}_value" if column in table.links else column, hint, part)


def _child(tables: Tables, name: str, column: str, rows: Integers) -> str:
    child = f"{name}.{column or 'value'}"
    tables[child] = tables[name].child(name, rows)
    return child


def _add_values(table: Table, column: str, hint: Any, part: Any) -> None:
    node = getattr(part, "node", None)
    match getattr(node, "kind", None):
        case values.Number(specials=specials):
            table[column] = part.numbers()
            for raw, special in specials.items():
                if special is not None:
                    table[f"{column}_{special.value}"] = part.raws == raw
        case values.Flag():
            table[column] = part.codes.astype(bool)
        case values.Enumeration():
            table[column] = part.codes
        case values.Lookup(values=entries):
            by_code = Table(len(entries))
            add_scalars(by_code, column, hint, entries)
            table.update({name: entry[part.codes] for name, entry in by_code.items()})
        case _:
            add_scalars(table, column, hint, part.objects())
    if node and node.unit:
        table.units[column] = node.unit


def _derive(derived: n.Derived, arguments: list[NDArray[Any]], whole: list[bool]) -> NDArray[Any]:
    """``whole`` marks integer arguments, which a column with NaN holds as floats."""
    function = derived.rule.function
    if derived.on_arrays:
        # NumPy's integers wrap and its booleans do not add up. Enumerations stay fit for indexing.
        safe = (
            x.astype(float, copy=False) if is_whole or x.dtype == bool else x
            for x, is_whole in zip(arguments, whole, strict=True)
        )
        return np.asarray(function(*safe), float)
    first = arguments[0]
    if len(arguments) == 1 and first.dtype.kind == "i" and first.size and np.ptp(first) < 4096:
        low = int(first.min())
        steps = first - low if low else first
        present = np.bincount(steps) > 0
        wanted = (np.flatnonzero(present) + low).astype(int if whole[0] else float).tolist()
        by_step = _column(derived, list(map(_remembering(function), wanted)))
        return by_step.take(np.cumsum(present) - 1).take(steps)
    rows, inverse = np.unique(np.rec.fromarrays(arguments), return_inverse=True)
    results = [
        None
        if any(map(math.isnan, row))
        else function(*(int(x) if is_whole else x for x, is_whole in zip(row, whole, strict=True)))
        for row in rows.tolist()
    ]
    return _column(derived, results).take(inverse)


#: Successive chunks ask a function for much the same values.
_remembering = functools.cache(functools.lru_cache(maxsize=4096))


def _column(derived: n.Derived, results: list[Any]) -> NDArray[Any]:
    converted = Table(len(results))
    add_scalars(converted, "value", derived.hint, results)
    return converted["value"]
