"""Tables of columns, and joining those of successive chunks."""

from __future__ import annotations

import collections
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray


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


def join(chunks: Iterable[Tables]) -> Tables:
    """One set of tables from chunks that each count their rows from 0."""
    pieces = collections.defaultdict(list)
    for chunk in renumber(chunks):
        for name, table in chunk.items():
            pieces[name].append(table)
    return {name: _concatenate(pieces.pop(name)) for name in list(pieces)}


def _concatenate(pieces: list[Table]) -> Table:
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
