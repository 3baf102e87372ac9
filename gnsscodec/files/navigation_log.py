"""Text logs of GPS subframes or GLONASS strings, one in hex on each line. They are read-only."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from gnsscodec import timescales
from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError
from gnsscodec.framing.lines import LineSplitter, quoted
from gnsscodec.navigation import System, glonass, lnav, satellite_name
from gnsscodec.records import Damage, Record
from gnsscodec.schema import Dissection

# [week] prn [the ten words as the receiver logged them] the 300 bits
_SUBFRAME = re.compile(
    rb"(?:(\d{1,4}) )?(\d{1,3}) (?:[0-9a-fA-F]{80} )?([0-9a-fA-F]{75})0?",
)
# week second slot channel frame the 85 bits
_STRING = re.compile(
    rb"(\d{1,4}) (\d{1,6}(?:\.\d*)?) (\d{1,3}) ([+-]?\d\d?) (\d) ([0-9a-fA-F]{22})"
)


class _Row(NamedTuple):
    bits: BitString
    satellite: str | None
    week: int | None
    seconds: float = 0
    channel: int | None = None
    frame: int | None = None


def _parse(line: bytes) -> _Row | None:
    text = b" ".join(line.replace(b"\xc2\xa0", b" ").split())
    if not text or text.startswith((b"#", b"\x1a")):
        return None
    if match := _SUBFRAME.fullmatch(text):
        week, prn = int(match[1]) if match[1] else None, int(match[2])
        if not (1 <= prn <= 63 or 193 <= prn <= 202):
            raise DecodeError(f"{prn} is no PRN of GPS or QZSS")
        name = satellite_name(System.QZSS if prn > 63 else System.GPS, prn)
        return _Row(BitString(int(match[3], 16), 300), name, week)
    if match := _STRING.fullmatch(text):
        slot = int(match[3])
        return _Row(
            BitString(int(match[6], 16) >> 3, 85),
            satellite_name(System.GLONASS, slot) if 1 <= slot <= 31 else None,
            int(match[1]),
            float(match[2]),
            int(match[4]),
            int(match[5]),
        )
    raise DecodeError(f"column 1: {quoted(text)} is no line of a subframe or of a string")


class Framer:
    """From bytes, cut anywhere, to what the two assemblers give."""

    def __init__(self, *, reference_time: datetime | None = None) -> None:
        self._splitter = LineSplitter()
        self._reference_time = reference_time
        self._lnav = lnav.Assembler(reference_time)
        self._glonass = glonass.Assembler(reference_time)

    def feed(self, data: bytes) -> list[Record]:
        return list(self._records(self._splitter.feed(data)))

    def close(self) -> list[Record]:
        return list(self._records(self._splitter.feed(b"", final=True)))

    def _records(self, lines: list[tuple[int, bytes]]) -> Iterator[Record]:
        for number, line in lines:
            try:
                if row := _parse(line):
                    yield from self._assemble(row)
            except DecodeError as error:
                yield Damage(data=line, reason=str(error), line=number)

    def _assemble(self, row: _Row) -> list[Record]:
        week = row.week
        if week is not None and week < 1024:
            near = self._reference_time
            week = timescales.resolve_week(week, 10, near) if near else None
        if row.bits.length == 85:
            time = None if week is None else timescales.from_week(week, row.seconds)
            return self._glonass.add(
                row.satellite, time, row.bits, frequency_channel=row.channel, frame=row.frame
            )
        time = None
        if week is not None:
            start = (lnav.decode(row.bits).gps_time_of_week - 6) % timescales.SECONDS_PER_WEEK
            time = timescales.from_week(week, start)
        return self._lnav.add(str(row.satellite), time, row.bits)


def explain_stream(chunks: Iterable[bytes]) -> Iterator[Dissection]:
    splitter = LineSplitter()
    for chunk in chunks:
        yield from _explain(splitter.feed(chunk))
    yield from _explain(splitter.feed(b"", final=True))


def _explain(lines: list[tuple[int, bytes]]) -> Iterator[Dissection]:
    for _, line in lines:
        try:
            row = _parse(line)
        except DecodeError as error:
            yield Dissection("damage", error=error)
            continue
        if row and row.bits.length == 85:
            yield glonass.explain(row.bits, frame=row.frame)
        elif row:
            yield lnav.explain(row.bits)
