"""Reads one field at many bit positions of a buffer at once."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]

#: The widest field that is read at once.
WORD_BITS = 57


class Buffer:
    """Bytes, with the big-endian 64-bit word that starts at every fourth of them.

    A word for every byte would save a gather, but would not stay in the processor's cache.
    """

    def __init__(self, data: bytes) -> None:
        self.data = data
        overlapping: Any = np.ndarray(len(data) // 4 + 2, ">i8", data + bytes(12), strides=(4,))
        self._words: Integers = overlapping.astype(np.int64)

    def words_at(self, positions: Integers, width: int) -> Integers:
        """Words that start with the ``width`` bits at each position."""
        indexes, shifts = positions >> 5, positions & 31
        # Rows that run past the end are clipped here, and thrown out by the caller.
        words = self._words.take(indexes, mode="clip")
        words <<= shifts
        if width > 33:
            following = self._words[1:].take(indexes, mode="clip")
            following &= 0xFFFFFFFF
            following <<= shifts
            following >>= 32
            words |= following
        return words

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
        if self._word is None or inside < 0 or inside + width > 64:
            at = self.positions + offset if offset else self.positions
            self._word = self.buffer.words_at(at, 64)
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
        starts = range(0, widths or 1 if isinstance(widths, int) else widths.max(initial=1), 32)
        result = np.empty((len(self.positions), len(starts)), np.int64)
        for column, start in enumerate(starts):
            # A shift by more than 32 clears the piece, as one by 32 does.
            beyond = np.maximum(start + 32 - widths, 0)
            result[:, column] = self.read(offset + start, 32) >> beyond << beyond
        return result


class Strides(Anchor):
    """Runs of evenly spaced positions. It keeps no array, so the next column reuses warm memory."""

    def __init__(self, buffer: Buffer, origins: Integers, counts: Integers, step: int) -> None:
        self.buffer = buffer
        self._origins, self._counts, self._step = origins, counts, step

    @property
    def positions(self) -> Integers:  # type: ignore[override]
        positions = np.repeat(self._origins, self._counts)
        positions += np.arange(0, len(positions) * self._step, self._step)
        return positions

    def read(self, offset: int, width: int, *, signed: bool = False) -> Integers:
        word = self.buffer.words_at(self.positions + offset if offset else self.positions, width)
        shifted: Any = word if signed else word.view(np.uint64)
        shifted >>= 64 - width
        return word
