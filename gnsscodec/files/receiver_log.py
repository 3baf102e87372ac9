"""What the readers of receiver logs share. Each is a framer that also assembles HAS messages."""

from __future__ import annotations

import binascii
import datetime
import itertools
import re
import struct
from collections.abc import Sequence

from msgspec.structs import replace

from gnsscodec import has
from gnsscodec.errors import DecodeError
from gnsscodec.framing.lines import LineSplitter, quoted
from gnsscodec.framing.scanner import Envelope, Scanner
from gnsscodec.records import Damage, Record
from gnsscodec.schema import Dissection
from gnsscodec.timescales import GPS_EPOCH, SECONDS_PER_WEEK

__all__ = ["Skipped"]

#: A line without such a run of digits holds no page, however it is cut or broken.
_DATA = re.compile(rb"[0-9A-Fa-f]{6}")
_SEPARATORS = bytes.maketrans(b',;"', b"   ")
_GALILEO = {prn: f"E{prn:02}" for prn in range(1, 41)}
_LAST_WEEK = 9999
_TITLE_ROWS = 3


class Skipped(Record, type_name="skipped"):
    """A sound block or line of a receiver log that holds nothing for this package."""

    #: Its kind, such as ``"sbf.4242"``, ``"ubx.02.15"`` or ``"nmea.GNGGA"``.
    block: str
    #: Bytes from the start of the input, in a binary log.
    offset: int | None = None
    #: The line, counted from 1, in a text log.
    line: int | None = None


def skipped_sentence(sentence: bytes, family: str = "nmea") -> Skipped:
    name = re.match(rb"\$(\w{0,16})", sentence)
    return Skipped(block=f"{family}.{name[1].decode() if name else ''}")


def stamp(week: int, seconds: float) -> datetime.datetime | None:
    """The GPS time of a week and its seconds; week 0 says that the receiver has none."""
    if not (0 <= week <= _LAST_WEEK and 0 <= seconds <= SECONDS_PER_WEEK + 1):
        raise DecodeError(f"week {week}, second {seconds:g} is no GPS time")
    return GPS_EPOCH + datetime.timedelta(7 * week, seconds) if week else None


def galileo(prn: int) -> str:
    if prn not in _GALILEO:
        raise DecodeError(f"{prn} is not the PRN of a Galileo satellite")
    return _GALILEO[prn]


def swap_words(data: bytes) -> bytes:
    """Little-endian 32-bit words as a string of bits."""
    count = len(data) // 4
    return struct.pack(f">{count}I", *struct.unpack(f"<{count}I", data))


def fields_of(line: bytes) -> list[bytes]:
    """The fields of a line, whatever separates or quotes them."""
    return line.translate(_SEPARATORS).split()


def integer(field: bytes, name: str) -> int:
    if not field.isdigit() or len(field) > 12:
        raise DecodeError(f"the {name} {quoted(field)} is no whole number")
    return int(field)


def decimal(field: bytes, name: str) -> float:
    if not field.replace(b".", b"", 1).isdigit() or len(field) > 32:
        raise DecodeError(f"the {name} {quoted(field)} is no number")
    return float(field)


def from_hex(field: bytes) -> bytes:
    try:
        return binascii.unhexlify(field)
    except ValueError:
        raise DecodeError(f"{quoted(field)} is not whole bytes in hex") from None


class _Log:
    def __init__(self, *, reference_time: datetime.datetime | None = None) -> None:
        self.assembler = has.Assembler(reference_time=reference_time)

    def received(
        self,
        page: has.Page | has.DummyPage,
        satellite: str | None = None,
        gps_time: datetime.datetime | None = None,
    ) -> list[Record]:
        """A page with its place and time, and whatever follows from it."""
        page = replace(page, satellite=satellite, gps_time=gps_time)
        return [page, *self.assembler.feed(page)]

    @staticmethod
    def explain(record: Record) -> Dissection | None:
        """``None`` for a record that has no bits of its own."""
        if isinstance(record, has.Page | has.DummyPage | has.Mt1 | has.Undecoded):
            return has.explain(record)
        if isinstance(record, Damage):
            return Dissection("damage", error=DecodeError(str(record)))
        return None


def placed(records: list[Record], **place: int) -> list[Record]:
    return [replace(r, **place) if isinstance(r, Damage | Skipped) else r for r in records]


class BinaryLog(_Log):
    """A subclass names its envelopes, and reads one frame."""

    name: str
    envelopes: Sequence[Envelope]

    def __init__(self, *, reference_time: datetime.datetime | None = None) -> None:
        super().__init__(reference_time=reference_time)
        self._scanner = Scanner(self.envelopes, self.name)

    def read_frame(self, frame: bytes) -> list[Record]:
        """The records of a frame with a good checksum, or ``DecodeError``."""
        raise NotImplementedError

    def feed(self, data: bytes, *, final: bool = False) -> list[Record]:
        records: list[Record] = []
        for item in self._scanner.scan(data, final=final):
            if isinstance(item, Damage):
                records.append(item)
                continue
            for start, end in itertools.pairwise(item.bounds):
                frame, offset = item.buffer[start:end], item.offset + start
                try:
                    records += placed(self.read_frame(frame), offset=offset)
                except DecodeError as error:
                    records.append(Damage(data=frame, reason=str(error), offset=offset))
        return records

    def close(self) -> list[Record]:
        return self.feed(b"", final=True)


class TextLog(_Log):
    """A subclass reads one line. Blank lines, comments and a title row are passed over."""

    def __init__(self, *, reference_time: datetime.datetime | None = None) -> None:
        super().__init__(reference_time=reference_time)
        self._splitter = LineSplitter()
        self.titles_allowed = _TITLE_ROWS

    def read_line(self, line: bytes) -> list[Record]:
        """The records of a line that is not blank, or ``DecodeError``."""
        raise NotImplementedError

    def read_lines(self, lines: list[tuple[int, bytes]]) -> list[Record]:
        records: list[Record] = []
        for number, line in lines:
            if not (text := line.strip()):
                continue
            try:
                found = self.read_line(text)
            except DecodeError as error:
                records += self._unreadable(number, line, error)
                continue
            self.titles_allowed = 0
            is_plain = len(found) == 1 and type(found[0]) is not Skipped
            records += found if is_plain else placed(found, line=number)
        return records

    def _unreadable(self, number: int, line: bytes, error: DecodeError) -> list[Record]:
        if not fields_of(line):
            return []
        is_title = self.titles_allowed > 0 and not _DATA.search(line)
        self.titles_allowed -= is_title
        if is_title or line.lstrip().startswith(b"# "):
            return [Skipped(block="comment", line=number)]
        return [Damage(data=line, reason=str(error), line=number)]

    def feed(self, data: bytes) -> list[Record]:
        return self.read_lines(self._splitter.feed(data))

    def close(self) -> list[Record]:
        return self.read_lines(self._splitter.feed(b"", final=True))
