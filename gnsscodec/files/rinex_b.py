"""RINEX-B: the GEO broadcast files of RINEX 2.10, with each frame on three lines or more."""

from __future__ import annotations

import datetime
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.files import sbas_lines as text
from gnsscodec.framing.lines import quoted
from gnsscodec.records import Damage, Record
from gnsscodec.sbas.frame import encode_bits, padded, read_frame
from gnsscodec.sbas.message import FRAME_BITS, FRAME_BYTES, PADDING_BITS, AnyMessage
from gnsscodec.sbas.received import ReceivedFrame

__all__ = ["Framer", "RinexBFrame", "RinexBHeader", "encode"]

_FIRST_LABEL, _LAST_LABEL = "RINEX VERSION / TYPE", "END OF HEADER"
_MOST_HEADER_LINES = 1000
#: Enough for the 999 bytes that a count can announce.
_MOST_RECORD_LINES = 60
_BYTES_PER_LINE = 18
_SECOND = datetime.timedelta(seconds=1)
_BAND = re.compile(r"[A-Za-z][!-~]")
_SOURCE = re.compile(r"[!-~]{0,3}")


class RinexBHeader(Record, type_name="rinex_b.header"):
    """The header, as text."""

    #: From the version to the line before ``END OF HEADER``, without blanks at their ends.
    lines: tuple[str, ...] = (
        f"{'     2.10           B SBAS DATA':60}{_FIRST_LABEL}",
        f"{'gnsscodec':60}PGM / RUN BY / DATE",
    )


class RinexBFrame(text.StatedFrame, type_name="rinex_b.frame"):
    """One frame. The file dates its first bit; ``gps_time`` is the whole second after that."""

    not_in_columns: ClassVar[frozenset[str]] = text.StatedFrame.not_in_columns | {"tenths"}

    prn: int
    gps_time: datetime.datetime
    band: str
    message: AnyMessage
    #: The receiver in the header; 0 for none.
    receiver_index: int = 0
    #: ``"SBA"`` for a satellite, ``"SNT"`` for SISNeT, ``"CDG"`` for CDGPS, ``"000"`` if unknown.
    source: str = "000"
    #: What the receiver appended to the frame's 32 bytes.
    extra_bytes: bytes = b""
    #: The tenths of a second in the file's time.
    tenths: int = 1


class Framer(text.LineFramer):
    """Turns chunks of a RINEX-B file into records; its options are ``sbas.StreamDecoder``'s."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        #: The lines of the header or frame in hand, each with its number and its fields.
        self._held: list[tuple[int, bytes, list[bytes]]] = []
        self._in_header = False

    def close(self) -> list[Record]:
        return super().close() + self._release()

    def _refuse(self, number: int, line: bytes, reason: str) -> list[Record]:
        return self._release() + super()._refuse(number, line, reason)

    def _read_fields(self, number: int, line: bytes, fields: list[bytes]) -> list[Record]:
        words = b" ".join(fields).upper().decode("latin-1")
        starts_header = words.endswith(_FIRST_LABEL)
        starts_frame = len(fields) in (10, 11) and fields[0].isdigit() and b"." in fields[6]
        if self._in_header and words.endswith(_LAST_LABEL):
            return self._release(is_complete=True)
        limit = _MOST_HEADER_LINES if self._in_header else _MOST_RECORD_LINES
        records = []
        if starts_header or (starts_frame and len(fields[7]) == 2) or len(self._held) >= limit:
            records = self._release()
            self._in_header = starts_header
        elif not self._held and self._is_remark(line, fields):
            return []
        self._held.append((number, line, fields))
        return records + self._release() if self._holds_whole_frame() else records

    def _holds_whole_frame(self) -> bool:
        if self._in_header:
            return False
        after_type = sum(len(fields) for _, _, fields in self._held[1:]) - 1
        return self._held[0][2][8:9] == [b"%d" % after_type]

    def _release(self, *, is_complete: bool = False) -> list[Record]:
        held, self._held = self._held, []
        in_header, self._in_header = self._in_header, False
        if not held:
            return []
        number = held[0][0]
        if in_header:
            header = RinexBHeader(lines=tuple(_header_text(line) for _, line, _ in held))
            report = Damage(data=b"", reason=f"the header has no {_LAST_LABEL}", line=number)
            return [header] if is_complete else [report, header]
        try:
            return self._frame(number, held[0][2], [x for each in held[1:] for x in each[2]])
        except DecodeError as error:
            return [Damage(data=b"".join(x[1] for x in held), reason=error.reason, line=number)]

    def _frame(self, number: int, first: list[bytes], rest: list[bytes]) -> list[Record]:
        if len(first) not in (10, 11):
            raise DecodeError(f"a frame's first line has 11 fields, and this has {len(first)}")
        prn = text.whole_number(first[0], "PRN", 3)
        minute, second = text.start_of_minute(first[1:6]), text.seconds(first[6], "second", 61)
        time = minute + (second.seconds + 1) * _SECOND
        band, source = (b"".join(x).decode("latin-1").upper() for x in (first[7:8], first[10:]))
        if not _BAND.fullmatch(band) or not _SOURCE.fullmatch(source):
            raise DecodeError(f"{quoted(band)} and {quoted(source)} are no band and source")
        size = text.whole_number(first[8], "byte count", 3)
        receiver_index = text.whole_number(first[9], "receiver index", 3)
        if size < FRAME_BYTES:
            raise DecodeError(f"a frame fills {FRAME_BYTES} bytes, not {size}")
        if len(rest) != size + 1:
            raise DecodeError(f"{size} bytes are announced, and {len(rest[1:])} follow")
        stated = text.whole_number(rest[0], "type", 2)
        data = bytes(text.hexadecimal(field, "byte", 2) for field in rest[1:])
        frame, padding = divmod(int.from_bytes(data[:FRAME_BYTES]), 1 << PADDING_BITS)
        standard = self.choices.standard(frame, prn, band, stated)
        if self._is_unwanted(RinexBFrame, prn, time, frame, standard, stated):
            return []
        message = read_frame(frame, padding, standard, self.choices.layout(prn))
        type_column, type_column_for = text.column_fields(message, stated)
        record = RinexBFrame(
            prn=prn,
            gps_time=time,
            band=band,
            message=message,
            type_column=type_column,
            type_column_for=type_column_for,
            receiver_index=receiver_index,
            source=source,
            extra_bytes=data[FRAME_BYTES:],
            tenths=second.microseconds // 100_000,
        )
        return text.with_report(record, number)


def _header_text(line: bytes) -> str:
    try:
        return line.rstrip().decode()
    except UnicodeDecodeError:
        return line.rstrip().decode("latin-1")


def encode(record: RinexBHeader | ReceivedFrame) -> bytes:
    """The lines of a header, or of a frame of any carrier, or ``EncodeError``."""
    if isinstance(record, RinexBHeader):
        if any("\n" in line or "\r" in line for line in record.lines):
            raise EncodeError("a line holds a line end", record.type_name, "lines")
        lines = [*record.lines, f"{'':60}{_LAST_LABEL}"]
    else:
        lines = _frame_lines(record)
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")


def _frame_lines(frame: ReceivedFrame) -> list[str]:
    prn, time = text.prn_and_time(frame)
    message, bits = frame.message, encode_bits(frame.message)
    if len(bits) != FRAME_BITS:
        raise EncodeError(f"a frame has {FRAME_BITS} bits, not {len(bits)}", frame.type_name)
    if not isinstance(frame, RinexBFrame):
        band = frame.band or ("L5" if message.standard == "dfmc" else "L1")
        frame = RinexBFrame(prn=prn, gps_time=time, band=band, message=message)
    for path, pattern in (("band", _BAND), ("source", _SOURCE)):
        if not pattern.fullmatch(value := getattr(frame, path)):
            raise EncodeError(f"{value!a} does not fit its columns", frame.type_name, path)
    data = padded(bits, message) + frame.extra_bytes
    size = text.checked(len(data), range(1000), frame, "extra_bytes")
    receiver = text.checked(frame.receiver_index, range(1000), frame, "receiver_index")
    tenths = text.checked(frame.tenths, range(10), frame, "tenths")
    stated = text.checked(text.type_column(frame), range(100), frame, "type_column")
    start = max(time, datetime.datetime.min + _SECOND) - _SECOND
    first = (
        f"{prn:3} {text.calendar_fields(start, frame)}{start.second:3}.{tenths}"
        f"  {frame.band}   {size:3}   {receiver:3}   {frame.source}"
    )
    rows = (data[at : at + _BYTES_PER_LINE] for at in range(0, size, _BYTES_PER_LINE))
    margins = itertools.chain([f"{stated:3}"], itertools.repeat(""))
    return [first, *(f"{m:7}{row.hex(' ').upper()}" for m, row in zip(margins, rows, strict=False))]


def write(records: Iterable[Record]) -> Iterator[bytes]:
    """A whole file. It gets a header unless the frames follow one."""
    has_header = False

    def encode_after_header(record: RinexBHeader | ReceivedFrame) -> bytes:
        nonlocal has_header
        is_missing = not has_header and not isinstance(record, RinexBHeader)
        has_header = True
        return (encode(RinexBHeader()) if is_missing else b"") + encode(record)

    return text.write_lines(records, encode_after_header, also=(RinexBHeader,))
