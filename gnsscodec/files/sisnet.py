"""The lines that a SISNeT server sends: SBAS frames in hex, with runs of a digit shortened."""

from __future__ import annotations

import functools
import operator
import re
from datetime import datetime
from typing import ClassVar, Literal

from gnsscodec import sbas, timescales
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.files.sbas_lines import LineFramer, checked, whole_number, with_report
from gnsscodec.framing.lines import quoted
from gnsscodec.records import Damage, Record

__all__ = ["Framer", "MessageLine", "OtherLine", "decode", "encode"]

_DIGITS = 64
#: Until 2038, a week number this high cannot have been cut short.
_FULL_WEEKS = 2048
_RUN = re.compile(r"([0-9A-F])(?:\|([0-9A-F])|/([0-9A-F]{2}))")
_WORTH_SHORTENING = re.compile(r"(.)\1{3,}")
_OTHER = re.compile(rb"\*([A-Za-z][A-Za-z_]*)(?:,([\x20-\x7e]*))?")
_LOGIN = re.compile(rb"(?<![*A-Za-z])AUTH\s*,", re.IGNORECASE)


class MessageLine(sbas.ReceivedFrame, type_name="sisnet.message"):
    """A ``*MSG`` or ``*GETMSG`` line. ``prn`` and ``gps_time`` are not written back."""

    not_in_columns: ClassVar[frozenset[str]] = frozenset({"digits"})

    #: As sent: servers give the full GPS week, or that less 1024.
    week: int
    #: The end of the second in which the frame was broadcast.
    gps_time_of_week: int
    keyword: Literal["MSG", "GETMSG"] = "MSG"
    #: Some servers send 63 hex digits, which is just enough for 250 bits.
    digits: int = _DIGITS


class OtherLine(Record, type_name="sisnet.other"):
    """Any other answer, such as ``*AUTH``, ``*ERR`` or ``*GPS_IONO``."""

    keyword: str
    #: What follows the first comma, if there is one.
    text: str | None = None


def expand(payload: str) -> str:
    """Undo the run-length code: ``0|5`` is five zeros, and ``0/12`` eighteen."""
    digits = _RUN.sub(
        lambda run: run[1] * int(run[2] or run[3], 16), payload[: 4 * _DIGITS].upper()
    )
    if stray := re.search("[^0-9A-F]", digits):
        raise DecodeError(f"the frame has a misplaced {quoted(stray[0])}")
    if len(digits) not in (_DIGITS - 1, _DIGITS) or len(payload) > 4 * _DIGITS:
        raise DecodeError(f"the frame expands to {len(digits)} hex digits, and needs 63 or 64")
    return digits


def shorten(digits: str) -> str:
    def code(run: re.Match[str]) -> str:
        length = len(run[0])
        return f"{run[1]}|{length:X}" if length < 16 else f"{run[1]}/{length:02X}"

    return _WORTH_SHORTENING.sub(code, digits)


def checksum(digits: str) -> int:
    """The XOR of the bytes. A lone last digit counts as a low nibble."""
    pairs = (int(digits[start : start + 2], 16) for start in range(0, len(digits), 2))
    return functools.reduce(operator.xor, pairs)


class Framer(LineFramer):
    """Turns a server's answers into records and ``Damage``, however they are cut into chunks.

    No line names its GEO: ``prn`` does. A week below 2048 gets a ``gps_time`` only with
    ``reference_time``, a GPS time within nine years.
    """

    def __init__(self, *, prn: int | None = None, reference_time: datetime | None = None) -> None:
        super().__init__()
        self._prn, self._reference_time = prn, reference_time
        self._decoder = sbas.StreamDecoder()

    def _read_line(self, number: int, line: bytes) -> list[Record]:
        if _LOGIN.search(line):
            reason = "a client's AUTH line is left out, since it holds a password"
            return [Damage(data=b"", reason=reason, line=number)]
        return super()._read_line(number, line)

    def _is_remark(self, line: bytes, fields: list[bytes]) -> bool:
        return b"MSG" not in line.upper() and super()._is_remark(line, fields)

    def _read_fields(self, number: int, line: bytes, fields: list[bytes]) -> list[Record]:
        record = self._record(line, fields)
        return with_report(record, number) if isinstance(record, MessageLine) else [record]

    def _record(self, line: bytes, fields: list[bytes]) -> MessageLine | OtherLine:
        keyword, *values = [cell.strip() for cell in b" ".join(fields).split(b",")]
        if keyword.upper() not in (b"*MSG", b"*GETMSG"):
            match = _OTHER.fullmatch(b" ".join(fields))
            if not match:
                raise DecodeError(f"{quoted(line.strip())} is no answer of a SISNeT server")
            return OtherLine(
                keyword=match[1].decode().upper(),
                text=None if match[2] is None else match[2].decode(),
            )
        if len(values) != 3:
            raise DecodeError(f"it has {len(values)} fields, and needs week, time and frame")
        week = whole_number(values[0], "week", 4)
        seconds = whole_number(values[1], "time of week", 6)
        if seconds > timescales.SECONDS_PER_WEEK:
            raise DecodeError(f"the time of week {seconds} is past the end of a week")
        digits = _checked_digits(values[2])
        return MessageLine(
            prn=self._prn,
            gps_time=self._gps_time(week, seconds),
            band="L1",
            message=self._decoder.decode(bytes.fromhex(digits.ljust(_DIGITS, "0")), band="L1"),
            week=week,
            gps_time_of_week=seconds,
            keyword="MSG" if keyword.upper() == b"*MSG" else "GETMSG",
            digits=len(digits),
        )

    def _gps_time(self, week: int, seconds: int) -> datetime | None:
        if self._reference_time:
            week = timescales.resolve_week(week, 10, self._reference_time)
        elif week < _FULL_WEEKS:
            return None
        try:
            return timescales.from_week(week, seconds)
        except OverflowError:
            return None


def _checked_digits(field: bytes) -> str:
    payload, _, sent = field.decode("utf-8", "replace").partition("*")
    if not re.fullmatch("[0-9A-Fa-f]{1,2}", sent):
        raise DecodeError("the frame must end in * and a checksum of one or two hex digits")
    digits = expand(payload)
    if int(sent, 16) != checksum(digits):
        raise DecodeError(f"the checksum is {sent} but the frame gives {checksum(digits):02X}")
    return digits


def decode(
    line: bytes | str, *, prn: int | None = None, reference_time: datetime | None = None
) -> MessageLine | OtherLine:
    """Decode one line, or raise ``DecodeError``. The keywords are those of ``Framer``."""
    framer = Framer(prn=prn, reference_time=reference_time)
    data = line.encode(errors="replace") if isinstance(line, str) else line
    match framer.feed(data) + framer.close():
        case [MessageLine() | OtherLine() as record]:
            return record
        case [Damage(reason=reason), *_]:
            raise DecodeError(reason, "sisnet")
    raise DecodeError("expected one answer of a SISNeT server", "sisnet")


def encode(line: sbas.ReceivedFrame | OtherLine) -> bytes:
    """One line with its CR LF, or ``EncodeError``. Another carrier's frame gets the full week."""
    if isinstance(line, OtherLine):
        text = f"*{line.keyword}" + ("" if line.text is None else f",{line.text}")
        if not _OTHER.fullmatch(data := text.encode(errors="backslashreplace")):
            raise EncodeError("it must be a keyword and printable ASCII", line.type_name)
        return data + b"\r\n"
    if not isinstance(line, sbas.ReceivedFrame):
        raise EncodeError(f"{type(line).__name__} is no SISNeT line")
    if line.message.standard != "l1":
        raise EncodeError("SISNeT carries L1 frames only", line.type_name, "message")
    digits = sbas.encode(line.message).hex().upper()
    if isinstance(line, MessageLine):
        keyword, week, seconds = line.keyword, line.week, line.gps_time_of_week
        if checked(line.digits, range(_DIGITS - 1, _DIGITS + 1), line, "digits") < _DIGITS:
            digits = digits.removesuffix("0")
    elif line.gps_time is None:
        raise EncodeError("a line needs the frame's time", line.type_name, "gps_time")
    else:
        week, exact = timescales.to_week(line.gps_time)
        keyword, seconds = "MSG", int(exact)
    week = checked(week, range(10_000), line, "week")
    seconds = checked(seconds, range(timescales.SECONDS_PER_WEEK + 1), line, "gps_time_of_week")
    return f"*{keyword},{week},{seconds},{shorten(digits)}*{checksum(digits):02X}\r\n".encode()
