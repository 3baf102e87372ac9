"""Chunks of tables parked on disk, so that each table can be written whole and in turn.

A table's columns are known only at the end: a later chunk may bring another layout of its type.
"""

from __future__ import annotations

import collections
import pickle
from collections.abc import Iterable, Iterator
from typing import IO

import numpy as np

from gnsscodec.schema.columnar.table import Table, Tables, concatenate

#: Rows in a piece, and so in a row group of Parquet.
PIECE_ROWS = 1 << 16


class Spool:
    def __init__(self, file: IO[bytes], chunks: Iterable[Tables]) -> None:
        self._file = file
        self._offsets: dict[str, list[int]] = collections.defaultdict(list)
        #: For each table, one without rows that has all its columns in their final types.
        self.shapes: Tables = {}
        for chunk in chunks:
            for name, table in chunk.items():
                sample = table.take(np.arange(0))
                known = self.shapes.get(name)
                self.shapes[name] = concatenate([known, sample] if known else [sample])
                self._offsets[name].append(file.tell())
                pickle.dump(table, file, pickle.HIGHEST_PROTOCOL)

    def pieces(self, name: str) -> Iterator[Table]:
        waiting, rows = [], 0
        for index, offset in enumerate(self._offsets[name], 1):
            self._file.seek(offset)
            waiting.append(pickle.load(self._file))
            rows += waiting[-1].size
            if rows >= PIECE_ROWS or index == len(self._offsets[name]):
                yield concatenate([self.shapes[name], *waiting])
                waiting, rows = [], 0
