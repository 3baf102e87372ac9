"""From the lines of one record to its ephemeris."""

from __future__ import annotations

import functools
import re
from datetime import datetime, timedelta

from gnsscodec.files.fortran import parse_number
from gnsscodec.files.rinex_nav.header import RinexHeader
from gnsscodec.files.rinex_nav.header_lines import full_year
from gnsscodec.files.rinex_nav.layouts import LAYOUTS, Layout, NumberFault
from gnsscodec.files.rinex_nav.standard_form import WIDTH, numbers_of
from gnsscodec.framing.lines import quoted
from gnsscodec.navigation import System
from gnsscodec.navigation.ephemerides import Ephemeris

#: A satellite, then a year, month, day, hour, minute and second.
EPOCH = re.compile(
    rb"\s*(?:([A-Za-z]) ?)?(\d{1,3})\s+(\d{1,4}(?:\s+\d\d?){4}\s+\d\d?(?:\.\d*(?=[\s+-]|$))?)"
)

_STANDARD_START = re.compile(rb"[A-Z]\d\d \d|[ \d]\d [ \d]\d ").match
# Without columns, only a whole exponent shows that a number was not cut short.
_LOOSE_NUMBER = re.compile(
    rb"\s*([+-]?(?:\d+\.\d*|\.\d+)(?:[DdEe][+-]?\d\d\d?|[+-]\d\d\d?)(?![\d.]))"
)


class LineFault(ValueError):
    """``row`` counts the record's lines from 0, and ``column`` from 1."""

    def __init__(self, row: int, column: int, reason: str) -> None:
        super().__init__(f"column {column}: {reason}")
        self.row = row


class UnknownSystem(Exception):
    """Its argument is the name of a satellite whose letter has no layout."""


@functools.lru_cache(maxsize=64)
def _epoch(text: bytes) -> datetime:
    *whole, seconds = text.split()
    year, month, day, hour, minute = map(int, whole)
    if not 1980 <= full_year(year) < 2200 or float(seconds) >= 61:
        raise ValueError("the year or the second is out of range")
    return datetime(full_year(year), month, day, hour, minute) + timedelta(seconds=float(seconds))


class BodyParser:
    """Reads the records that follow one header."""

    def __init__(self, header: RinexHeader) -> None:
        self._system = header.system
        self._indent = 3 if header.version < 3 else 4
        self._five_glonass_lines = header.version >= 3.05
        self._names: dict[bytes, tuple[str, Layout, int]] = {}
        self._epochs: dict[bytes, datetime] = {}

    def parse(self, lines: list[bytes], blank_follows: bool) -> tuple[Ephemeris, LineFault | None]:
        """The record, and any doubt about it. Raises ``LineFault``, or ``UnknownSystem``."""
        satellite, layout, epoch, first = self._start(lines[0])
        self._check_length(layout, satellite, len(lines), blank_follows)
        numbers = doubt = None
        if first == self._indent + WIDTH:
            numbers = numbers_of(b"".join(lines)[first:], self._indent)
        if numbers is None:
            numbers, doubt = self._in_any_form(layout, lines, first)
        try:
            return layout.to_record(satellite, epoch, numbers), doubt
        except NumberFault as fault:
            row, place = divmod(fault.index + 1, 4)
            raise LineFault(row, self._indent + WIDTH * place + 1, str(fault)) from None

    def parse_run(self, lines: list[bytes], index: int) -> tuple[list[Ephemeris], int]:
        """A shortcut to what ``parse`` gives for the faultless records from ``index`` on.

        It also says where it stopped. A record counts only if the next is seen to start after it.
        """
        records, indent, first = [], self._indent, self._indent + WIDTH
        try:
            while True:
                line = lines[index]
                name, time = line[: indent - 1], line[indent - 1 : first]
                if name not in self._names or time not in self._epochs:
                    self._learn(line)
                satellite, layout, count = self._names[name]
                if not _STANDARD_START(lines[index + count]):
                    break
                numbers = numbers_of(b"".join(lines[index : index + count])[first:], indent)
                if numbers is None:
                    break
                records.append(layout.to_record(satellite, self._epochs[time], numbers))
                index += count
        except (IndexError, KeyError, LineFault, NumberFault, UnknownSystem):
            pass
        return records, index

    def _learn(self, line: bytes) -> None:
        """Note the satellite and the epoch of a line that has them in their columns."""
        if not _STANDARD_START(line):
            return
        satellite, layout, epoch, first = self._start(line)
        if first == self._indent + WIDTH and line[self._indent - 1 : self._indent] == b" ":
            if len(self._epochs) > 4096:
                self._epochs.clear()
            self._names[line[: self._indent - 1]] = satellite, layout, self._line_count(layout)
            self._epochs[line[self._indent - 1 : first]] = epoch

    def _start(self, line: bytes) -> tuple[str, Layout, datetime, int]:
        """What a record's first line says, and where its numbers begin."""
        start = EPOCH.match(line)
        if not start:
            raise LineFault(0, 1, f"{quoted(line.strip())} is no satellite and epoch")
        satellite, layout = self._satellite(start[1], start[2])
        try:
            return satellite, layout, _epoch(start[3]), start.end()
        except ValueError as error:
            raise LineFault(0, start.start(3) + 1, f"the epoch is no time: {error}") from None

    def _line_count(self, layout: Layout) -> int:
        short = layout.system is System.GLONASS and not self._five_glonass_lines
        return 4 if short else layout.line_count

    def _satellite(self, letter: bytes | None, digits: bytes) -> tuple[str, Layout]:
        system = letter.decode().upper() if letter else self._system
        if system is None:
            raise LineFault(0, 1, "the satellite has no system letter, and the file is mixed")
        if system not in LAYOUTS:
            raise UnknownSystem(f"{system}{int(digits):02}")
        layout, number = LAYOUTS[system], int(digits)
        if number > 99:
            number -= {System.SBAS: 100, System.QZSS: 192}.get(layout.system, 0)
        if not 0 <= number <= 99:
            raise LineFault(0, 1, f"{layout.system.name} has no satellite {int(digits)}")
        return f"{system}{number:02}", layout

    def _check_length(self, layout: Layout, name: str, count: int, blank_follows: bool) -> None:
        wanted = 4 if layout.system is System.GLONASS and count == 4 else self._line_count(layout)
        # A Keplerian record's last line has nothing that is required, so it can be blank.
        if count != wanted and not (count == 7 == wanted - 1 and blank_follows):
            raise LineFault(0, 1, f"the record of {name} has {count} lines, not {wanted}")

    def _in_any_form(
        self, layout: Layout, lines: list[bytes], first: int
    ) -> tuple[list[float | None], LineFault | None]:
        numbers: list[float | None] = []
        loose_rows = []
        for row, line in enumerate(lines):
            count, start = (4, 0) if row else (3, first)
            line = (b" " * start + line[start:]).replace(b"\xc2\xa0", b" ").rstrip().expandtabs()
            found = _by_column(line, start, self._indent + (4 - count) * WIDTH, count)
            if found is None:
                loose_rows.append(row)
                found = _one_after_another(line, row, start, count)
                names = layout.names[len(numbers) :][:count]
                last = row == layout.line_count - 1 and row > 4
                if len(found) < count and not last and set(names[len(found) :]) != {"-"}:
                    reason = "a number is missing, and the others are out of their columns"
                    raise LineFault(row, len(line) + 1, reason)
            numbers += found + [None] * (count - len(found))
        # A file that lost its columns lost them in every line; one line alone may lack a digit.
        if loose_rows and len({0, *loose_rows}) < len(lines):
            return numbers, LineFault(
                loose_rows[0], 1, "unlike the record's other lines, this one is out of its columns"
            )
        return numbers, None


def _by_column(line: bytes, start: int, first: int, count: int) -> list[float | None] | None:
    """The numbers of a line if each ends where its column does."""
    if start > first or line[start:first].strip() or len(line) > first + count * WIDTH:
        return None
    cells = [line[at : at + WIDTH] for at in range(first, len(line), WIDTH)]
    if any(len(cell.rstrip()) not in (0, WIDTH) for cell in cells):
        return None
    try:
        return [parse_number(cell) if cell.strip() else None for cell in cells]
    except ValueError:
        return None


def _one_after_another(line: bytes, row: int, at: int, count: int) -> list[float | None]:
    numbers: list[float | None] = []
    while at < len(line):
        match = _LOOSE_NUMBER.match(line, at)
        column = len(line) - len(line[at:].lstrip()) + 1
        word = match[1] if match else line[at:].split()[0][:WIDTH]
        try:
            numbers.append(parse_number(word))
        except ValueError as error:
            raise LineFault(row, column, str(error)) from None
        if not match:
            raise LineFault(row, column, f"{quoted(word)} is cut short, or out of its column")
        if len(numbers) > count:
            raise LineFault(row, column, f"the line has more than {count} numbers")
        at = match.end()
    return numbers
