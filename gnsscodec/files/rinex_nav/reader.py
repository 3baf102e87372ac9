"""Cutting a file into its header and records."""

from __future__ import annotations

import collections
import re
from typing import Any

from gnsscodec.errors import DecodeError, FormatError
from gnsscodec.files.rinex_nav import header_lines
from gnsscodec.files.rinex_nav.body import EPOCH, BodyParser, LineFault, UnknownSystem
from gnsscodec.files.rinex_nav.header import RinexHeader, klobuchar_parameters, utc_parameters
from gnsscodec.files.rinex_nav.header_lines import FIRST_LABEL, LAST_LABEL
from gnsscodec.framing.lines import LineSplitter, quoted
from gnsscodec.navigation import GlonassEphemeris
from gnsscodec.navigation.ephemerides import Ephemeris
from gnsscodec.records import Damage, Record, Verbatim

_LONGEST_HEADER, _LONGEST_RECORD, _LINES_BEFORE_HEADER = 10_000, 32, 100
_GOES_ON = re.compile(rb"\s{20,}\S|(?:\s|\xc2\xa0)*[+-]?\d*[.,]\d")
_NO_HEADER = f"it does not start with a {FIRST_LABEL.decode()} line"


def _cleaned(line: bytes) -> bytes:
    # A BOM can also stand inside files that were joined.
    return line.removeprefix(b"\xef\xbb\xbf").replace(b"\xc2\xa0", b" ").expandtabs()


def _starts_header(line: bytes) -> bool:
    return header_lines.split_label(_cleaned(line))[1] == FIRST_LABEL


class SkippedRecord(Verbatim, type_name="rinex_nav.skipped"):
    """The lines of a record whose system letter is unknown."""

    satellite: str


class Framer:
    """From the bytes of a file, cut anywhere, to its records.

    A ``RinexHeader`` comes first, then the ``KlobucharParameters`` and ``UtcParameters`` in it,
    then the ephemerides. A bad record is one ``Damage``. A file of another type or version raises
    ``FormatError``.
    """

    def __init__(self) -> None:
        self._splitter = LineSplitter()
        self._out: list[Record] = []
        self._fields: dict[str, Any] | None = None
        self._header_start = 0
        self._parser: BodyParser | None = None
        #: A header whose UTC parameters wait for an epoch to settle their week.
        self._undated: RinexHeader | None = None
        self._lines: list[bytes] = []
        self._numbers: list[int] = []
        self._blank_follows = False

    def feed(self, data: bytes) -> list[Record]:
        self._take(self._splitter.feed(data))
        out, self._out = self._out, []
        return out

    def close(self) -> list[Record]:
        self._take(self._splitter.feed(b"", final=True))
        if self._fields is not None:
            self._end_header(unended_at=self._header_start)
        if self._parser is None:
            raise FormatError(_NO_HEADER)
        self._end_record()
        out, self._out = self._out, []
        return out

    def _take(self, numbered: list[tuple[int, bytes]]) -> None:
        lines = [line for _, line in numbered]
        index = 0
        while index < len(lines):
            number, line = numbered[index]
            if self._parser and line[:3] != b"   ":
                records, end = self._parser.parse_run(lines, index)
                if records:
                    self._end_record()
                    self._add(records)
                    index = end
                    continue
            index += 1
            if not line.strip(b" \t\r\n\x1a"):
                # Without its end, it is rather the start of a line that was cut off.
                self._blank_follows |= line.endswith((b"\n", b"\r"))
            elif self._parser and not (b"/" in line and _starts_header(line)):
                self._body_line(number, line)
            else:
                self._header_line(number, line)

    def _add(self, records: list[Ephemeris]) -> None:
        if self._undated:
            first = records[0]
            near = first.utc_time if isinstance(first, GlonassEphemeris) else first.gps_time
            self._out += utc_parameters(self._undated, near)
            self._undated = None
        self._out += records

    def _body_line(self, number: int, line: bytes) -> None:
        if len(self._lines) >= _LONGEST_RECORD or not _GOES_ON.match(line):
            self._end_record()
        self._lines.append(line)
        self._numbers.append(number)
        self._blank_follows = False

    def _end_record(self) -> None:
        if not self._lines or not self._parser:
            return
        try:
            record, doubt = self._parser.parse(self._lines, self._blank_follows)
        except LineFault as fault:
            line = self._numbers[min(fault.row, len(self._numbers) - 1)]
            self._out.append(Damage(data=b"".join(self._lines), reason=str(fault), line=line))
        except UnknownSystem as unknown:
            self._out.append(SkippedRecord(data=b"".join(self._lines), satellite=str(unknown)))
        else:
            self._add([record])
            if doubt:
                report = Damage(data=b"", reason=str(doubt), line=self._numbers[doubt.row])
                self._out.insert(-1, report)
        self._lines.clear()
        self._numbers.clear()

    def _header_line(self, number: int, line: bytes) -> None:
        clean = _cleaned(line)
        content, label = header_lines.split_label(clean)
        if label == FIRST_LABEL:
            self._start_header(number, content)
        elif self._fields is None:
            if number > _LINES_BEFORE_HEADER:
                raise FormatError(_NO_HEADER)
            reason = f"column 1: {quoted(line.strip())} stands before the header"
            self._out.append(Damage(data=line, reason=reason, line=number))
        elif label == LAST_LABEL:
            self._end_header()
        elif number - self._header_start > _LONGEST_HEADER:
            raise FormatError(f"its header does not end within {_LONGEST_HEADER} lines")
        elif label:
            try:
                header_lines.add_line(self._fields, content, label)
            except ValueError as error:
                header_lines.keep_line(self._fields, clean)
                self._out.append(Damage(data=b"", reason=str(error), line=number))
        elif EPOCH.match(line) and not line[60:].strip()[:2].isalpha():
            self._end_header(unended_at=number)
            self._body_line(number, line)
        else:
            header_lines.keep_line(self._fields, clean)

    def _start_header(self, number: int, content: bytes) -> None:
        if self._fields is not None:
            self._end_header(unended_at=number)
        self._end_record()
        try:
            first = header_lines.first_line(content)
        except FormatError as error:
            raise FormatError(f"line {number}: {error}") from None
        self._fields = collections.defaultdict(list, version=first.version, system=first.system)
        self._header_start, self._parser = number, None

    def _end_header(self, unended_at: int | None = None) -> None:
        if unended_at:
            reason = f"the header has no {LAST_LABEL.decode()} line"
            self._out.append(Damage(data=b"", reason=reason, line=unended_at))
        fields: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in (self._fields or {}).items()
        }
        header = RinexHeader(**fields)
        self._out += [header, *klobuchar_parameters(header)]
        self._fields, self._parser, self._undated = None, BodyParser(header), header


def decode(data: bytes) -> list[Record]:
    """The records of a whole file, as ``Framer`` gives them. Damage raises ``DecodeError``."""
    framer = Framer()
    records = framer.feed(data) + framer.close()
    for record in records:
        if isinstance(record, Damage):
            raise DecodeError(str(record))
    return records
