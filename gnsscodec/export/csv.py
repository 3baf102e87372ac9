"""Tables as CSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.schema.columnar.table import Table

# What makes a spreadsheet evaluate a cell. The apostrophe is here so that guarding can be undone.
_GUARDED = tuple("=+-@'\uff1d\uff0b\uff0d\uff20")


def as_text(cell: str) -> str:
    """Text that a spreadsheet could take for a formula gets an apostrophe in front."""
    hidden_start = cell[:1].isspace() or not cell[:1].isprintable()
    return f"'{cell}" if hidden_start or cell.startswith(_GUARDED) else cell


def _cells(column: NDArray[Any]) -> list[Any]:
    if column.dtype.kind in "OUT":
        return [as_text(cell) if isinstance(cell, str) else cell for cell in column.tolist()]
    if column.dtype.kind not in "fM":
        return list(column.tolist())
    cells = np.datetime_as_string(column) if column.dtype.kind == "M" else column
    return list(np.where(np.isnan(column), None, cells.astype(object)).tolist())  # type: ignore[call-overload]


def write_csv(file: IO[bytes], shape: Table, pieces: Iterable[Table]) -> None:
    """UTF-8 with a header row. "Not available" is an empty cell."""
    text = io.TextIOWrapper(file, "utf-8", newline="")
    writer = csv.writer(text)
    writer.writerow(map(as_text, shape))
    for piece in pieces:
        writer.writerows(zip(*(_cells(piece[name]) for name in shape), strict=True))
    text.detach()
