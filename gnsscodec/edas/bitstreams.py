"""Finds frames in the bits that one station demodulates from one satellite.

The manual says nothing of where in a frame a second's bits start, of their polarity, or of
GLONASS's relative code, so every possibility is tried. Each class takes the pieces of consecutive
seconds through ``add``, and is told of a gap through ``interrupt``.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Generic, TypeVar

from gnsscodec.coding.crc import calculate_crc24q
from gnsscodec.navigation import glonass, lnav

T = TypeVar("T")

_PIECE, _SUBFRAME, _STRING, _STRING_PERIOD, _GEO_FRAME = 50, 300, 85, 100, 250
_GEO_PREAMBLES = frozenset({0x53, 0x9A, 0xC6})


def _ones(width: int) -> int:
    return (1 << width) - 1


class _Bits:
    """The latest bits of an unbroken stretch."""

    def __init__(self, kept: int) -> None:
        self._mask = _ones(kept)
        self.value = 0
        #: How many have come since the last gap.
        self.count = 0

    def append(self, piece: int, width: int) -> None:
        self.value = (self.value << width | piece) & self._mask
        self.count += width

    def shifts(self, width: int, new: int) -> range:
        """For each run of ``width`` bits that ends in the last ``new``, how many bits follow it."""
        return range(min(new - 1, self.count - width), -1, -1)


class GpsStream:
    """Gives subframes of 300 bits, as they were received."""

    def __init__(self) -> None:
        self.interrupt()

    def interrupt(self) -> None:
        self._bits = _Bits(_SUBFRAME + _PIECE)
        #: The count at which the next subframe can end, since none overlaps another.
        self._earliest = 0

    def add(self, piece: int) -> int | None:
        bits = self._bits
        bits.append(piece, _PIECE)
        for shift in bits.shifts(_SUBFRAME, min(_PIECE, bits.count - self._earliest + 1)):
            if lnav.is_valid(subframe := bits.value >> shift & _ones(_SUBFRAME)):
                self._earliest = bits.count - shift + _SUBFRAME
                return subframe
        return None


class GlonassStream(Generic[T]):
    """Gives strings of 85 bits, each with the tag of the piece that completed it.

    One run of bits in 550 passes a string's check by chance. So nothing is given until three
    strings in a row pass, 100 bits apart, with consecutive numbers; then those three come at once.
    """

    _PROOF = 3

    def __init__(self) -> None:
        self.interrupt()

    def interrupt(self) -> None:
        self._bits = _Bits(_STRING + _PIECE)
        #: By the end of its last string and its coding, each row of strings that may be real.
        self._rows: dict[tuple[int, int], list[tuple[int, T]]] = {}
        #: The end, coding and number of the next string of the proven row, and its misses.
        self._lock: tuple[int, int, int, int] | None = None

    def _readings(self, shift: int) -> tuple[int, int, int]:
        """Upright, inverted, and with the relative code undone, which knows no polarity."""
        run = self._bits.value >> shift & _ones(_STRING)
        # The idle bit is the reference of the relative code, and is itself always 0.
        return run, run ^ _ones(_STRING), (run ^ run >> 1) & _ones(_STRING - 1)

    def add(self, piece: int, tag: T) -> list[tuple[int, T]]:
        self._bits.append(piece, _PIECE)
        if self._lock is None:
            return self._search(tag)
        end, coding, number, misses = self._lock
        if end > self._bits.count:
            return []
        string = self._readings(self._bits.count - end)[coding]
        if _number(string) == number and glonass.is_valid(string):
            self._lock = end + _STRING_PERIOD, coding, number % 15 + 1, 0
            return [(string, tag)]
        # One bad string is noise. Two mean that the receiver has slipped.
        self._lock = None if misses else (end + _STRING_PERIOD, coding, number % 15 + 1, 1)
        return []

    def _search(self, tag: T) -> list[tuple[int, T]]:
        count = self._bits.count
        for shift in self._bits.shifts(_STRING, _PIECE):
            for coding, string in enumerate(self._readings(shift)):
                if not glonass.is_valid(string):
                    continue
                end = count - shift
                row = self._rows.get((end - _STRING_PERIOD, coding), [])
                follows = row and _number(row[-1][0]) % 15 + 1 == _number(string)
                row = [*row, (string, tag)] if follows else [(string, tag)]
                if len(row) == self._PROOF:
                    self._lock = end + _STRING_PERIOD, coding, _number(string) % 15 + 1, 0
                    self._rows = {}
                    return row
                self._rows[end, coding] = row
        self._rows = {k: row for k, row in self._rows.items() if k[0] + _STRING_PERIOD > count}
        return []


def _number(string: int) -> int:
    return string >> _STRING - 5


def is_geo_frame(frame: int) -> bool:
    """Whether 250 bits have an SBAS L1 preamble and a good CRC."""
    return frame >> _GEO_FRAME - 8 in _GEO_PREAMBLES and not calculate_crc24q(frame.to_bytes(32))


class GeoStream(Generic[T]):
    """Gives upright frames of 250 bits, bad ones too, each with the tag of its last piece."""

    def __init__(self) -> None:
        #: Where frames were last found: the bits that follow one in its piece, and its inversion.
        self._shift = self._inversion = 0
        self._bits = _Bits(2 * _GEO_FRAME)
        #: The first piece of a stretch, if it is no frame: the next shows whether it should be.
        self._doubtful: tuple[int, T] | None = None

    def interrupt(self) -> list[tuple[int, T]]:
        self._bits = _Bits(2 * _GEO_FRAME)
        return self._settle()

    def _settle(self) -> list[tuple[int, T]]:
        doubtful, self._doubtful = self._doubtful, None
        if doubtful is None or self._shift:
            return []
        return [(doubtful[0] ^ self._inversion, doubtful[1])]

    def _frame(self, shift: int, inversion: int) -> int:
        return self._bits.value >> shift & _ones(_GEO_FRAME) ^ inversion

    def _placements(self) -> Iterator[tuple[int, int]]:
        shifts = self._bits.shifts(_GEO_FRAME, _GEO_FRAME)
        if self._shift in shifts:
            yield self._shift, self._inversion
        yield from ((shift, mask) for shift in shifts for mask in (0, _ones(_GEO_FRAME)))

    def add(self, piece: int, tag: T) -> list[tuple[int, T]]:
        self._bits.append(piece, _GEO_FRAME)
        for shift, inversion in self._placements():
            if is_geo_frame(self._frame(shift, inversion)):
                self._shift, self._inversion = shift, inversion
                break
        else:
            if self._bits.count == _GEO_FRAME:
                self._doubtful = piece, tag
                return []
        return [*self._settle(), (self._frame(self._shift, self._inversion), tag)]
