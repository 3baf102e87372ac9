"""Cuts a stream into units and damage, and finds its step again after damage."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from gnsscodec.edas.boundaries import (
    Body,
    Found,
    Incomplete,
    Trust,
    Window,
    fault_of,
    is_cut_unit,
    last_unit,
)
from gnsscodec.edas.header import (
    CRC_SIZE,
    HEADER_SIZE,
)
from gnsscodec.edas.row import Row, take_row
from gnsscodec.framing.scanner import DAMAGE_PIECE
from gnsscodec.records import Damage

#: How far before a confirmed unit others are looked for.
_LOOK_BACK = 4096
# From the type byte on: a framed body, a likely ASN.1 body, or three equal status units.
_CANDIDATE = re.compile(
    rb"(?s)[\x01\x03\x04]...\xd3|\x02...[\x00-\x0f\x80-\x8f]"
    rb"|\x00([\x10\x20\x30\x40\x50\x60\x70\x80\x90\xa0\xb0])\x00\x00(?:\x00{5}\1\x00\x00){2}"
)
_CANDIDATE_SIZE = 3 * HEADER_SIZE


def one_by_one(found: Iterable[Row | Found | Damage]) -> Iterator[Found | Damage]:
    for item in found:
        if isinstance(item, Row):
            yield from (unit_of(item, index) for index in range(len(item.controls)))
        else:
            yield item


def unit_of(row: Row, index: int) -> Found:
    return Found(*row.unit(index), Body.FRAMES)


class UnitScanner:
    """Finds the units of a stream, and gives whatever lies between them as ``Damage``."""

    def __init__(self) -> None:
        self._trust = Trust.HOPEFUL
        self._pending = bytearray()
        #: The place of the pending bytes in the stream, and how many of them are worth a look.
        self._offset = self._needed = 0
        #: The bytes before them that belong to no unit so far.
        self._gap = bytearray()

    def expect_unit(self) -> None:
        """Say that the next byte starts a unit, as the first of a connection does."""
        self._trust = Trust.IN_STEP

    def scan(self, data: bytes, *, final: bool = False) -> list[Found | Damage]:
        """Take more input; ``final`` says that none will follow."""
        return list(one_by_one(self.scan_rows(data, final=final)))

    def scan_rows(self, data: bytes, *, final: bool = False) -> list[Row | Found | Damage]:
        """The same, with the most usual units left in rows, which share one buffer."""
        self._pending += data
        if len(self._pending) < self._needed and not final:
            return []
        window = Window(bytes(self._pending), self._offset, final)
        found: list[Row | Found | Damage] = []
        position, size = 0, len(window.buffer)
        self._needed = 0
        try:
            while position < size:
                if self._trust is Trust.IN_STEP:
                    row = take_row(window.buffer, position, self._offset)
                    position = row.starts[-1]
                    found += [row] if row.controls else []
                elif self._trust is Trust.SEARCHING:
                    position, is_candidate = self._search(window, position, found)
                    if not is_candidate:
                        break
                position = self._step(window, position, found)
        except Incomplete as incomplete:
            self._needed = incomplete.size - position
        del self._pending[:position]
        self._offset += position
        if final:
            # The end of the input confirms a unit as another would, unless it lies inside one.
            if not is_cut_unit(bytes(self._gap)):
                self._close_gap(self._offset, found)
            self._give_damage(len(self._gap), self._offset, found)
            self._trust = Trust.HOPEFUL
        return found

    def scan_all(self, chunks: Iterable[bytes]) -> Iterator[list[Found | Damage]]:
        """Scan a whole stream, chunk by chunk."""
        for chunk in chunks:
            yield self.scan(chunk)
        yield self.scan(b"", final=True)

    def _search(
        self, window: Window, start: int, found: list[Row | Found | Damage]
    ) -> tuple[int, bool]:
        """Move on to the next place where a unit may start, if the buffer shows one."""
        buffer = window.buffer
        match = _CANDIDATE.search(buffer, start + CRC_SIZE)
        if match:
            position = match.start() - CRC_SIZE
        else:
            # The last bytes may yet become a candidate.
            position = len(buffer) if window.final else max(len(buffer) - _CANDIDATE_SIZE, start)
        self._skip(window, start, position, found)
        return position, match is not None

    def _step(self, window: Window, start: int, found: list[Row | Found | Damage]) -> int:
        if start == len(window.buffer):
            return start
        if unit := window.unit(start, self._trust):
            if self._gap:
                self._close_gap(unit.offset, found)
            found.append(unit)
            self._trust = Trust.IN_STEP
            return start + unit.size
        self._trust = Trust.SEARCHING
        self._skip(window, start, window.resume, found)
        return window.resume

    def _skip(
        self, window: Window, start: int, end: int, found: list[Row | Found | Damage]
    ) -> None:
        self._gap += window.buffer[start:end]
        while len(self._gap) >= DAMAGE_PIECE + _LOOK_BACK:
            self._give_damage(DAMAGE_PIECE, self._offset + end, found)

    def _give_damage(self, size: int, gap_end: int, found: list[Row | Found | Damage]) -> None:
        """Give the first ``size`` bytes of the gap."""
        while size:
            piece = bytes(self._gap[: min(size, DAMAGE_PIECE)])
            offset = gap_end - len(self._gap)
            found.append(Damage(data=piece, reason=fault_of(piece), offset=offset))
            del self._gap[: len(piece)]
            size -= len(piece)

    def _close_gap(self, end: int, found: list[Row | Found | Damage]) -> None:
        """A unit or the input ends the gap at ``end``, which confirms units that end there."""
        tail = bytes(self._gap[-_LOOK_BACK:])
        units: list[Found] = []
        while unit := last_unit(tail, end - len(tail)):
            tail, end = tail[: -unit.size], unit.offset
            del self._gap[-unit.size :]
            units.append(unit)
        self._give_damage(len(self._gap), end, found)
        found += reversed(units)
