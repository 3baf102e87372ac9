"""What the text carriers of SBAS frames share: lines in, and envelopes out."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, ClassVar

from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.framing.lines import LINE_LIMIT, LineSplitter, quoted
from gnsscodec.records import Damage, Record, Verbatim, walk
from gnsscodec.sbas import standards
from gnsscodec.sbas.frame import Choices, LayoutChoice, explain_message, has_good_crc
from gnsscodec.sbas.message import FRAME_BITS, AnyMessage, BadFrame, Standard
from gnsscodec.sbas.received import ReceivedFrame
from gnsscodec.schema import Dissection

#: Two-digit years stand for the hundred from this one on.
FIRST_YEAR = 1970
#: No SBAS was on the air before this GPS week, so a lower number is cut or taken modulo 1024.
FIRST_WEEK = 1024
_WEEK = 604_800
#: A title, its underline and a row of column names.
_MOST_TITLE_LINES = 3

_HEX = re.compile(rb"[0-9A-Fa-f]*")
_SECONDS = re.compile(rb"([0-9]{1,6})(?:\.([0-9]{0,18}))?")
_LIKE_DATA = re.compile(rb"[0-9A-Fa-f]{16}|(?:[0-9]+[ \t]+){4}[0-9]|[\x00-\x08\x0e-\x1f]")
_LIKE_TITLE = re.compile(rb"[G-Zg-z][A-Za-z]|[A-Za-z][G-Zg-z]|[-=_*]{3}")


class StatedFrame(ReceivedFrame):
    """A frame whose carrier repeats its type in a column."""

    not_in_columns: ClassVar[frozenset[str]] = frozenset({"type_column", "type_column_for"})

    #: The column, where it is not the type in the frame's bits.
    type_column: int | None = None
    #: The type in those bits. ``type_column`` is written only for a message of that type.
    type_column_for: int | None = None


def type_column(frame: ReceivedFrame) -> int:
    """What to write in the type column."""
    number = frame.message.number
    stated = frame.type_column if isinstance(frame, StatedFrame) else None
    if stated is None or getattr(frame, "type_column_for", None) != number:
        return number or 0
    return checked(stated, range(1000), frame, "type_column")


def column_fields(message: AnyMessage, stated: int) -> tuple[int | None, int | None]:
    """``type_column`` and ``type_column_for`` of a frame that was read."""
    return (None, None) if stated == message.number else (stated, message.number)


def checked(value: int, allowed: range, record: Record, path: str) -> int:
    if value not in allowed:
        reason = f"{value!r} is outside {allowed[0]}..{allowed[-1]}"
        raise EncodeError(reason, record.type_name, path)
    return int(value)


def prn_and_time(frame: ReceivedFrame) -> tuple[int, datetime.datetime]:
    """What no line can be written without."""
    if frame.prn is None:
        raise EncodeError("the input names no satellite: give --prn", frame.type_name, "prn")
    if frame.gps_time is None:
        reason = "the input gives no full time; if it gives a time of week, add --reference-time"
        raise EncodeError(reason, frame.type_name, "gps_time")
    return checked(frame.prn, range(1000), frame, "prn"), frame.gps_time


def calendar_fields(time: datetime.datetime, record: Record) -> str:
    """``YY MM DD hh mm``."""
    year = checked(time.year, range(FIRST_YEAR, FIRST_YEAR + 100), record, "gps_time") % 100
    return f"{year:02} {time.month:02} {time.day:02} {time.hour:02} {time.minute:02}"


def whole_number(field: bytes, name: str, digits: int) -> int:
    if not field.isdigit() or len(field) > digits:
        raise DecodeError(f"the {name} {quoted(field)} is no number of up to {digits} digits")
    return int(field)


def seconds(field: bytes, name: str, limit: int) -> datetime.timedelta:
    """A decimal number of seconds below ``limit``, cut to microseconds."""
    match = _SECONDS.fullmatch(field)
    if not match or int(match[1]) >= limit:
        raise DecodeError(f"the {name} {quoted(field)} is no number from 0 to {limit - 1}")
    return datetime.timedelta(0, int(match[1]), int((match[2] or b"").ljust(6, b"0")[:6]))


def time_of_week(field: bytes) -> datetime.timedelta:
    # Receivers that round their clocks count up to the end of the week.
    return seconds(field, "time of week", _WEEK + 1)


def start_of_minute(fields: list[bytes]) -> datetime.datetime:
    """From year, month, day, hour and minute. The year has two digits, or else four."""
    year = whole_number(fields[0], "year", 4)
    if len(fields[0]) <= 2:
        year = FIRST_YEAR + (year - FIRST_YEAR) % 100
    elif not FIRST_YEAR <= year < FIRST_YEAR + 100:
        raise DecodeError(f"the year {year} is outside {FIRST_YEAR}..{FIRST_YEAR + 99}")
    names = ("month", "day", "hour", "minute")
    month, day, hour, minute = map(whole_number, fields[1:], names, (2, 2, 2, 2))
    try:
        return datetime.datetime(year, month, day, hour, minute)
    except ValueError:
        raise DecodeError(
            f"{year}-{month:02}-{day:02} {hour:02}:{minute:02} is no date and time"
        ) from None


def hexadecimal(field: bytes, name: str, digits: int) -> int:
    match = _HEX.match(field)
    assert match
    if (end := match.end()) < len(field):
        shown = quoted(field[end : end + 1])
        raise DecodeError(f"character {end + 1} of the {name}, {shown}, is no hex digit")
    if len(field) != digits:
        raise DecodeError(f"the {name} has {len(field)} hex digits, and needs {digits}")
    return int(field, 16)


def fields_of(line: bytes) -> list[bytes]:
    if not line.isascii():
        # No-break spaces come from web pages, and a BOM from joining files.
        line = line.replace(b"\xc2\xa0", b" ").removeprefix(b"\xef\xbb\xbf").replace(b"\xa0", b" ")
    return line.rstrip(b"\x1a").split()


class LineFramer:
    """Turns chunks of a text file into records. A subclass reads the fields of one line."""

    def __init__(
        self,
        *,
        standard: Standard | None = None,
        dfmc_layout: LayoutChoice = None,
        wanted: Callable[[str], bool] | None = None,
        wanted_reception: Callable[[int | None, datetime.datetime | None], bool] | None = None,
    ) -> None:
        self.choices = Choices(standard, dfmc_layout)
        self._wanted, self.wanted_reception = wanted, wanted_reception
        self._splitter = LineSplitter()
        self._title_lines_left = _MOST_TITLE_LINES
        self._last_number = 0

    def feed(self, data: bytes) -> list[Record]:
        """The records of the lines that ``data`` completes."""
        return self._read_lines(self._splitter.feed(data))

    def close(self) -> list[Record]:
        """What is left at the end of the input."""
        return self._read_lines(self._splitter.feed(b"", final=True))

    def _read_lines(self, lines: Iterable[tuple[int, bytes]]) -> list[Record]:
        return [record for number, line in lines for record in self._read_line(number, line)]

    def _read_line(self, number: int, line: bytes) -> list[Record]:
        is_piece = len(line) >= LINE_LIMIT or number == self._last_number
        self._last_number = number
        if is_piece:
            return self._refuse(number, line, f"the line is longer than {LINE_LIMIT - 1} bytes")
        fields = fields_of(line)
        if not fields:
            return []
        try:
            records = self._read_fields(number, line, fields)
        except DecodeError as error:
            if self._is_remark(line, fields):
                return []
            records = self._refuse(number, line, error.reason)
        self._title_lines_left = 0
        return records

    def _is_remark(self, line: bytes, fields: list[bytes]) -> bool:
        if _LIKE_DATA.search(line):
            return False
        if fields[0][0] in b"#;%":
            return True
        self._title_lines_left -= 1
        return self._title_lines_left >= 0 and bool(_LIKE_TITLE.search(line))

    def _refuse(self, number: int, line: bytes, reason: str) -> list[Record]:
        return [Damage(data=line, reason=reason, line=number)]

    def _read_fields(self, number: int, line: bytes, fields: list[bytes]) -> list[Record]:
        """The records of one line, or ``DecodeError``."""
        raise NotImplementedError

    def _is_unwanted(
        self,
        envelope: type[Record],
        prn: int | None,
        time: datetime.datetime | None,
        frame: int,
        standard: Standard,
        stated: int | None,
    ) -> bool:
        """Whether a frame can be dropped undecoded. One that needs a report cannot."""
        if not self._wanted and not self.wanted_reception:
            return False
        start = frame >> FRAME_BITS - 16
        number = standards.number_in(start, standard)
        is_sound = has_good_crc(frame) and standards.has_preamble(start, standard)
        if not is_sound or stated not in (None, number):
            return False
        if self.wanted_reception and not self.wanted_reception(prn, time):
            return True
        return not self.wants_type(envelope, standard, number)

    def wants_type(self, envelope: type[Record], standard: Standard, number: int) -> bool:
        names = (f"sbas.{standard}.{number}", str(envelope.type_name))
        return not self._wanted or any(map(self._wanted, names))


def with_report(frame: ReceivedFrame, number: int) -> list[Record]:
    """A frame, after a report if something in it is wrong."""
    message, faults = frame.message, []
    if isinstance(message, BadFrame):
        faults.append(message.reason)
    if isinstance(frame, StatedFrame) and frame.type_column_for is not None:
        faults.append(f"the type column says {frame.type_column} but the bits say {message.number}")
    return [Damage(data=b"", reason="; ".join(faults), line=number), frame] if faults else [frame]


def frames_in(record: Record) -> list[ReceivedFrame]:
    if isinstance(record, ReceivedFrame):
        return [record]
    return [each for each in walk(record) if isinstance(each, ReceivedFrame)]


def write_lines(
    records: Iterable[Record], encode: Callable[[Any], bytes], also: tuple[type, ...] = ()
) -> Iterator[bytes]:
    """The lines of frames and of records that are ``also`` known, and damage as it came."""
    is_mid_line = False
    for record in records:
        if isinstance(record, Verbatim):
            if record.data:
                is_mid_line = not record.data.endswith((b"\n", b"\r"))
                yield record.data
            continue
        if not isinstance(record, Record):
            raise EncodeError(f"{type(record).__name__} is no record")
        frames = [record] if isinstance(record, also) else frames_in(record)
        if not frames:
            raise EncodeError(
                "a line needs an SBAS frame with its PRN and time", record.table_name()
            )
        yield b"\n" * is_mid_line + b"".join(map(encode, frames))
        is_mid_line = False


def dissections(
    batches: Iterable[list[Record]], dfmc_layout: LayoutChoice = None
) -> Iterator[Dissection]:
    """One for each frame, and one for each line that holds none."""
    choices = Choices(None, dfmc_layout)
    for batch in batches:
        for record in batch:
            if isinstance(record, ReceivedFrame):
                yield explain_message(record.message, choices.layout(record.prn))
            elif isinstance(record, Damage) and record.data:
                yield Dissection("damage", error=DecodeError(str(record)))
