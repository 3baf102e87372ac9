"""Tables from records that are already objects, by the types of their fields.

This serves every record, and is the reference for the tables that come straight from the bits.
"""

from __future__ import annotations

import collections
import datetime
import enum
import typing
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from gnsscodec.bits import BitString
from gnsscodec.records import Record, RecordMeta, Special, may_have_type_name
from gnsscodec.schema.columnar.table import Table, Tables, join, join_in_order
from gnsscodec.schema.json import alternatives

#: Columns that an envelope hands down to the messages inside it.
Inherited = tuple[Table, NDArray[np.int64]]


def tables_of(records: Iterable[Record]) -> Tables:
    """A table for each type, and one for each list inside a type."""
    return join(_by_type(list(records), None))


def _by_type(records: Sequence[Record], envelope: Inherited | None) -> list[Tables]:
    records = [record.for_columns() for record in records]
    groups = collections.defaultdict(list)
    for index, record in enumerate(records):
        groups[record.table_name(), type(record)].append(index)
    layouts, inner = collections.defaultdict(list), []
    for (name, cls), indexes in groups.items():
        if own := cls.own_tables([records[index] for index in indexes]):
            layouts[name].append((indexes, own))
            continue
        table = Table(len(indexes))
        if envelope:
            inherit(table, envelope[0], envelope[1][indexes])
        builder = _Builder()
        builder.tables[name] = table
        builder.add_record(name, "", cls, [records[index] for index in indexes])
        cls.complete_tables(builder.tables, name)
        layouts[name].append((indexes, builder.tables))
        for outer, rows, messages in builder.enclosed:
            inner += _by_type(messages, (outer, rows))
    return [*(join_in_order(name, parts) for name, parts in layouts.items()), *inner]


def inherit(table: Table, envelope: Table, rows: NDArray[np.int64]) -> None:
    """Give messages the columns of their envelopes, such as time and satellite."""
    for name, column in envelope.items():
        if name not in envelope.links:
            table[name] = column[rows]
    table.units.update(envelope.units)


def make_room(table: Table, names: Iterable[str]) -> None:
    """Rename the inherited columns that a message's own fields would replace."""
    for name in names:
        if name in table and name not in table.links:
            table[f"envelope.{name}"] = table.pop(name)
            if name in table.units:
                table.units[f"envelope.{name}"] = table.units.pop(name)


def add_scalars(table: Table, name: str, hint: Any, values: Sequence[Any]) -> None:
    """One column; a special value is NaN in it, and true in a column named after that value."""
    options = set(alternatives(hint))
    literals = {x for x in options if typing.get_origin(x) is Literal}
    members = [member for literal in literals for member in typing.get_args(literal)]
    specials = [s for s in Special if s in members or Special in options]
    kinds = options - literals - {Special, type(None)} | {
        type(x) for x in members if x not in specials
    }
    if all(issubclass(kind, int | float) for kind in kinds):
        if len(options) == 1 and float not in kinds:
            table[name] = np.array(values, bool if hint is bool else np.int64)
        elif not specials:
            table[name] = np.array(values, float)  # NumPy takes None for NaN.
        else:
            table[name] = np.array(
                [x if isinstance(x, int | float) else np.nan for x in values], float
            )
    elif kinds == {datetime.datetime}:
        table[name] = np.array(values, "datetime64[us]")
    else:
        table[name] = np.fromiter(map(_as_text, values), object, len(values))
    for special in specials:
        table[f"{name}_{special.value}"] = np.array([x is special for x in values], bool)


def _as_text(value: Any) -> str | None:
    if isinstance(value, bytes | BitString):
        return bytes.hex(value) if isinstance(value, bytes) else str(value)
    if isinstance(value, enum.Enum):
        return str(value.value)
    return None if value is None else str(value)


class _Builder:
    def __init__(self) -> None:
        self.tables: Tables = {}
        self.enclosed: list[tuple[Table, NDArray[np.int64], list[Record]]] = []

    def add_record(self, name: str, prefix: str, cls: type[Record], records: Sequence[Any]) -> None:
        hints = {**cls.field_types(), **cls.property_columns}
        if not prefix:
            make_room(self.tables[name], hints.keys() - cls.not_in_columns)
        for field, hint in hints.items():
            if field not in cls.not_in_columns:
                values = [getattr(record, field) for record in records]
                self.add(name, prefix + field, hint, values, cls.units.get(field))

    def add(
        self, name: str, column: str, hint: Any, values: Sequence[Any], unit: str | None
    ) -> None:
        table = self.tables[name]
        options = [x for x in alternatives(hint) if x is not type(None)]
        origin, arguments = typing.get_origin(options[0]), typing.get_args(options[0])
        if origin is tuple and arguments[-1] is Ellipsis:
            rows = np.repeat(np.arange(table.size), [len(value or ()) for value in values])
            items = [item for value in values for item in value or ()]
            self.add_items(name, column, arguments[0], rows, items, unit)
        elif origin is tuple:
            for index, item in enumerate(arguments):
                items = [value and value[index] for value in values]
                self.add(
                    name,
                    f"{column}.{index}",
                    item if hint == options[0] else item | None,
                    items,
                    unit,
                )
        elif isinstance(hint, RecordMeta) and not _is_message(hint):
            self.add_record(name, f"{column}." if column else "", options[0], values)
        elif isinstance(options[0], RecordMeta):
            self.add_cases(name, column, options, values)
        elif origin not in (dict, Mapping):
            column = column or "value"
            if column in table.links:
                column += "_value"
            add_scalars(table, column, hint, values)
            if unit:
                table.units[column] = unit

    def add_items(
        self,
        name: str,
        column: str,
        hint: Any,
        rows: NDArray[np.int64],
        items: list[Any],
        unit: str | None,
    ) -> None:
        if all(map(_is_message, alternatives(hint))):
            self.enclosed.append((self.tables[name], rows, items))
            return
        child = f"{name}.{column or 'value'}"
        self.tables[child] = self.tables[name].child(name, rows)
        self.add(child, "", hint, items, unit)

    def add_cases(self, name: str, column: str, cases: list[Any], values: Sequence[Any]) -> None:
        for case in cases:
            rows = np.flatnonzero([isinstance(value, case) for value in values])
            path = ".".join(filter(None, (column, case.case_name)))
            self.add_items(name, path, case, rows, [values[row] for row in rows.tolist()], None)


def _is_message(hint: Any) -> bool:
    return isinstance(hint, RecordMeta) and may_have_type_name(hint)  # type: ignore[arg-type]
