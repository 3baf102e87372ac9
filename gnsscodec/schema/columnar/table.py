"""Tables of columns, and joining those of successive chunks."""

from __future__ import annotations

import collections
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.errors import import_extra


class Table(dict[str, NDArray[Any]]):
    """Columns of equal length, by name: a ``dict`` that also knows their ``units``."""

    def __init__(self, size: int, links: Mapping[str, str] | None = None) -> None:
        super().__init__()
        #: The number of rows.
        self.size = size
        #: The unit of each column that has one.
        self.units: dict[str, str] = {}
        #: For ``message`` and ``parent``, the table whose rows that column counts.
        self.links = dict(links or {})

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (self.size,), vars(self), None, iter(self.items())

    def child(self, name: str, rows: NDArray[np.int64]) -> Table:
        """An empty table whose rows belong to ``rows`` of this one, which is called ``name``."""
        if not self.links:
            child = Table(len(rows), {"message": name})
            child["message"] = rows
        else:
            child = Table(len(rows), {"message": self.links["message"], "parent": name})
            child.update(message=self["message"][rows], parent=rows)
        return child

    def take(self, rows: NDArray[np.int64]) -> Table:
        """A table of some of the rows."""
        table = Table(len(rows), self.links)
        table.units.update(self.units)
        table.update({name: column[rows] for name, column in self.items()})
        return table

    def to_pandas(self) -> Any:
        """A ``pandas.DataFrame``, with the units in its ``attrs``."""
        frame = import_extra("pandas", "pandas").DataFrame(dict(self))
        frame.attrs["units"] = dict(self.units)
        return frame

    def to_polars(self) -> Any:
        """A ``polars.DataFrame``; "not available" becomes null."""
        polars = import_extra("polars", "polars")
        return polars.DataFrame(
            [
                polars.Series(name, column.tolist(), polars.String)
                if column.dtype == object
                else polars.Series(name, column, nan_to_null=True)
                for name, column in self.items()
            ]
        )

    def to_arrow(self) -> Any:
        """A ``pyarrow.Table``; "not available" becomes null, and each field has its ``unit``."""
        arrow = import_extra("pyarrow", "parquet")
        arrays, fields = [], []
        for name, column in self.items():
            text = arrow.string() if column.dtype == object else None
            arrays.append(arrow.array(column, text, from_pandas=True))
            unit = {"unit": self.units[name]} if name in self.units else None
            fields.append(arrow.field(name, arrays[-1].type, metadata=unit))
        return arrow.table(arrays, schema=arrow.schema(fields))


Tables = dict[str, Table]


def renumber(chunks: Iterable[Tables]) -> Iterator[Tables]:
    """Make the row numbers in ``message`` and ``parent`` run on from chunk to chunk."""
    rows_before: collections.Counter[str] = collections.Counter()
    for chunk in chunks:
        for table in chunk.values():
            for column, target in table.links.items():
                if rows_before[target]:
                    table[column] = table[column] + rows_before[target]
        rows_before.update({name: table.size for name, table in chunk.items()})
        yield chunk


def keep_rows(tables: Tables, keep: Mapping[str, NDArray[np.bool_]]) -> Tables:
    """The marked rows, less those that belong to a row that goes. Types left empty go too."""
    kept = dict(keep)
    for name in sorted(tables, key=len):  # A table's name starts with its parent's.
        for column, target in tables[name].links.items():
            kept[name] = kept[name] & kept[target][tables[name][column]]
    result = {}
    for name, table in tables.items():
        if kept[table.links.get("message", name)].any():
            result[name] = table.take(np.flatnonzero(kept[name]))
            for column, target in table.links.items():
                result[name][column] = (np.cumsum(kept[target]) - 1)[result[name][column]]
    return result


def join_in_order(name: str, parts: list[tuple[Any, Tables]]) -> Tables:
    """Join the tables of a type's layouts. Each has its messages' places in the input."""
    tables = join(part for _, part in parts)
    if len(parts) == 1:
        return tables
    new_rows: dict[str, NDArray[np.int64]] = {}
    for each in sorted(tables, key=len):
        table = tables[each]
        for column, target in table.links.items():
            table[column] = new_rows[target][table[column]]
        key = np.concatenate([places for places, _ in parts]) if each == name else table["message"]
        order = np.argsort(key, kind="stable")
        tables[each], new_rows[each] = table.take(order), np.argsort(order)
    return tables


def join(chunks: Iterable[Tables]) -> Tables:
    """One set of tables from chunks that each count their rows from 0."""
    pieces = collections.defaultdict(list)
    for chunk in renumber(chunks):
        for name, table in chunk.items():
            pieces[name].append(table)
    return {name: concatenate(pieces.pop(name)) for name in list(pieces)}


def concatenate(pieces: list[Table]) -> Table:
    """Rows one after the other; their row numbers are left as they are."""
    if len(pieces) == 1:
        return pieces[0]
    whole = Table(sum(piece.size for piece in pieces), pieces[0].links)
    examples = {name: column for piece in pieces for name, column in piece.items()}
    for piece in pieces:
        whole.units.update(piece.units)
    for name, example in examples.items():
        whole[name] = np.concatenate(
            [piece[name] if name in piece else _absent(example, piece.size) for piece in pieces]
        )
    return whole


def _absent(example: NDArray[Any], size: int) -> NDArray[Any]:
    """Filling for a column that only some layouts of a type have."""
    if example.dtype.kind in "biuf":
        return np.full(size, np.nan)
    return np.full(size, None, example.dtype)
