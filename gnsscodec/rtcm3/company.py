"""What else arrives in a stream of frames: NMEA, UBX and a caster's response."""

from __future__ import annotations

import re

from gnsscodec.framing.nmea import NmeaEnvelope
from gnsscodec.framing.scanner import Envelope
from gnsscodec.framing.ubx import UbxEnvelope
from gnsscodec.records import Verbatim

#: A response may have this many header lines, each of this length.
_MOST_LINES, _LONGEST_LINE = 64, 1024
_STATUS_STARTS = (b"ICY 200", b"HTTP/1.0 200", b"HTTP/1.1 200")
_TEXT = rb"[\t\x20-\x7e\xa0-\xd2\xd4-\xff]{0,%d}+" % _LONGEST_LINE
_NAME = rb"[A-Za-z][A-Za-z0-9_-]{0,63}"
_STATUS = re.compile(rb"(?:ICY|HTTP/1\.[01]) 200%s(\r?\n|\r?\Z)" % _TEXT)
_HEADER = re.compile(rb"%s:%s\r?\n" % (_NAME, _TEXT))
_UNFINISHED_HEADER = re.compile(rb"(?:%s(?::%s)?)?\r?\Z" % (_NAME, _TEXT))
_BLANK = re.compile(rb"(?:\r?\n)?")


class NmeaSentence(Verbatim, type_name="nmea"):
    """An NMEA 0183 sentence with a good checksum, kept as it came."""

    #: Its talker and type, such as ``"GNGGA"``. Only ``data`` is written.
    name: str


class UbxFrame(Verbatim, type_name="ubx"):
    """A u-blox frame with a good checksum, kept as it came."""

    #: Its class and ID in hex, such as ``"01-07"``. Only ``data`` is written.
    name: str


class NtripResponse(Verbatim, type_name="ntrip_response"):
    """The status line and headers with which a caster starts a stream, kept as they came."""


def response_end(buffer: bytes, start: int = 0) -> int | None:
    """Where a response of status 200 ends: ``start`` if there is none, ``None`` if too soon to say.

    NTRIP 1 casters differ in whether they send headers, and a blank line, after the status.
    """
    status = _STATUS.match(buffer, start)
    if not status:
        head = buffer[start : start + len(_STATUS_STARTS[-1])]
        return None if any(each.startswith(head) for each in _STATUS_STARTS) else start
    if not status[1].endswith(b"\n"):
        return None
    end = status.end()
    for _ in range(_MOST_LINES):
        if not (header := _HEADER.match(buffer, end)):
            break
        end = header.end()
    else:
        return end
    if _UNFINISHED_HEADER.match(buffer, end):
        return None
    return _BLANK.match(buffer, end).end()  # type: ignore[union-attr]


class ResponseEnvelope:
    """Finds a caster's response for the scanner."""

    first_bytes = b"IH"

    def take(self, buffer: bytes, start: int, ends: list[int]) -> bool:
        end = response_end(buffer, start)
        if end is not None and end > start:
            ends.append(end)
        return end is None

    def fault(self, data: bytes) -> str | None:
        return "an NTRIP response is cut short" if data.startswith(_STATUS_STARTS) else None


ENVELOPES: tuple[Envelope, ...] = (NmeaEnvelope(), UbxEnvelope(), ResponseEnvelope())


def record_of(envelope: Envelope, data: bytes) -> Verbatim:
    if isinstance(envelope, NmeaEnvelope):
        return NmeaSentence(data=data, name=re.split(rb"[,*]", data[1:], maxsplit=1)[0].decode())
    if isinstance(envelope, UbxEnvelope):
        return UbxFrame(data=data, name=data[2:4].hex("-"))
    return NtripResponse(data=data)
