"""Reads one field at many bit positions of a buffer at once."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]

#: What is left of a 64-bit word that starts on the byte before any bit.
WORD_BITS = 57


class Buffer:
    """Bytes, with the big-endian 64-bit word that starts at each of them."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        overlapping: Any = np.ndarray(len(data) + 1, ">i8", data + bytes(8), strides=(1,))
        self.words: Integers = overlapping.astype(np.int64)

    def integer(self, position: int, width: int) -> int:
        """One field of any width."""
        end = position + width
        return (
            int.from_bytes(self.data[position >> 3 : end + 7 >> 3]) >> -end % 8 & (1 << width) - 1
        )


class Anchor:
    """One bit position in each row. Fields lie at fixed offsets from it."""

    def __init__(self, buffer: Buffer, positions: Integers) -> None:
        self.buffer = buffer
        self.positions = positions
        self._word: Integers | None = None
        self._word_offset = 0

    def read(self, offset: int, width: int, *, signed: bool = False) -> Integers:
        """A field of up to ``WORD_BITS``. Its neighbours are served from the same gather."""
        inside = offset - self._word_offset
        if self._word is None or inside < 0 or inside + width > WORD_BITS:
            at = self.positions + offset if offset else self.positions
            # Rows that run past the end are clipped here, and thrown out by the caller.
            self._word = self.buffer.words.take(at >> 3, mode="clip")
            self._word <<= at & 7
            self._word_offset, inside = offset, 0
        if signed:
            result = self._word << inside
            result >>= 64 - width
        else:
            result = self._word >> 64 - inside - width
            result &= (1 << width) - 1
        return result

    def pieces(self, offset: int, widths: int | Integers) -> Integers:
        """A field of any width in pieces of 32 bits, a row each, with zeros after its end."""
        starts = range(0, int(np.max(widths, initial=1)), 32)
        result = np.empty((len(self.positions), len(starts)), np.int64)
        for column, start in enumerate(starts):
            beyond = np.clip(start + 32 - widths, 0, 32)
            result[:, column] = self.read(offset + start, 32) >> beyond << beyond
        return result
