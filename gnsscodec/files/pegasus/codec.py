"""Whole files: which kind one is, and its records in and out."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator

from gnsscodec.errors import DecodeError
from gnsscodec.files.pegasus.almanacs import (
    AlmanacHeader,
    AlmanacReader,
    AlmanacWriter,
    starts_almanac,
)
from gnsscodec.files.pegasus.ephemerides import (
    EphemerisHeader,
    EphemerisReader,
    EphemerisWriter,
    starts_ephemerides,
)
from gnsscodec.files.pegasus.table_reader import TableReader, header_in, track_delimiter
from gnsscodec.files.pegasus.table_writer import TableWriter
from gnsscodec.files.pegasus.text import TITLE_LINES, Line, Options
from gnsscodec.framing.lines import LINE_LIMIT, LineSplitter
from gnsscodec.navigation import GeoAlmanac, GeoEphemeris, GlonassAlmanac
from gnsscodec.records import Damage, Record, Verbatim

_Reader = TableReader | AlmanacReader | EphemerisReader


def reader_for(line: str) -> type[_Reader] | None:
    """The reader of a file that has this line near its start."""
    if starts_ephemerides(line):
        return EphemerisReader
    if starts_almanac(line):
        return AlmanacReader
    return TableReader if header_in(line) or track_delimiter(line) else None


class Framer:
    """Turns the bytes of any of these files into records, whatever their chunks.

    With ``reference_time``, a week below 1024 is taken as truncated. With ``check_ranges``, a
    ``Damage`` without data comes before a record for each value outside the ICD's range.
    """

    def __init__(
        self, *, reference_time: datetime.datetime | None = None, check_ranges: bool = False
    ) -> None:
        self._options = Options(reference_time, check_ranges)
        self._splitter = LineSplitter()
        self._reader: _Reader | None = None
        #: The lines before the one that shows the kind of file.
        self._opening: list[Line] = []
        self._overlong_line = 0

    def feed(self, data: bytes) -> list[Record]:
        """The records that ``data`` completes."""
        return self._records(self._splitter.feed(data))

    def close(self) -> list[Record]:
        """The records that the end of the input completes."""
        records = self._records(self._splitter.feed(b"", final=True))
        if not self._reader:
            records += self._start(TableReader)
        return records + (self._reader.close() if self._reader else [])

    def _records(self, lines: list[tuple[int, bytes]]) -> list[Record]:
        records: list[Record] = []
        for number, data in lines:
            if len(data) >= LINE_LIMIT or number == self._overlong_line:
                self._overlong_line = number
                reason = f"the line is longer than {LINE_LIMIT - 1} bytes"
                records.append(Damage(data=data, reason=reason, line=number))
            elif self._reader:
                records += self._reader.take(Line.of(number, data))
            elif data.strip():
                self._opening.append(Line.of(number, data))
                kind = reader_for(self._opening[-1].text)
                if kind or len(self._opening) > TITLE_LINES:
                    records += self._start(kind or TableReader)
        return records

    def _start(self, kind: type[_Reader]) -> list[Record]:
        self._reader = reader = kind(self._options)
        return [record for line in self._opening for record in reader.take(line)]


def decode(data: bytes, *, reference_time: datetime.datetime | None = None) -> list[Record]:
    """The records of a whole file, or ``DecodeError`` at the first line that cannot be read."""
    framer = Framer(reference_time=reference_time)
    records = framer.feed(data) + framer.close()
    for record in records:
        if isinstance(record, Damage) and record.data:
            raise DecodeError(str(record))
    if not records:
        raise DecodeError("it is empty")
    return records


def encode(records: Iterable[Record], *, delimiter: str = ";") -> bytes:
    """One file in its standard form. The first record says which kind.

    ``delimiter`` is ``";"``, ``","``, a tab or a blank; the reference track always has a blank.
    """
    return b"".join(encoded(records, delimiter))


def encoded(records: Iterable[Record], delimiter: str = ";") -> Iterator[bytes]:
    writer: TableWriter | AlmanacWriter | EphemerisWriter | None = None
    line_is_open = False
    for record in records:
        if isinstance(record, Verbatim):
            if record.data:
                line_is_open = not record.data.endswith((b"\n", b"\r"))
            yield record.data
            continue
        if writer is None:
            if isinstance(record, AlmanacHeader | GeoAlmanac | GlonassAlmanac):
                writer = AlmanacWriter()
            elif isinstance(record, EphemerisHeader | GeoEphemeris):
                writer = EphemerisWriter()
            else:
                writer = TableWriter(delimiter)
        yield b"\n" * line_is_open + writer.write(record)
        line_is_open = False
