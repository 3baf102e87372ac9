"""The block interleaver: written column by column, read row by row."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def interleave(symbols: ArrayLike, *, rows: int, columns: int, axis: int = -1) -> NDArray[Any]:
    """Write a block along ``axis`` column by column, and read it row by row.

    >>> interleave([0, 1, 2, 3, 4, 5], rows=2, columns=3).tolist()
    [0, 2, 4, 1, 3, 5]
    """
    array = np.asarray(symbols)
    size = np.moveaxis(array, axis, -1).shape[-1]
    if rows < 1 or rows * columns != size:
        raise ValueError(f"{size} symbols do not fill a block of {rows} by {columns}")
    return array.take(np.arange(size).reshape(columns, rows).T.ravel(), axis=axis)


def deinterleave(symbols: ArrayLike, *, rows: int, columns: int, axis: int = -1) -> NDArray[Any]:
    """The inverse of ``interleave`` with the same arguments."""
    return interleave(symbols, rows=columns, columns=rows, axis=axis)
