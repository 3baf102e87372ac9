"""Where units start and end, which no sync word and no length field says.

The end of a unit comes from its body, and the CRC-32 confirms it. A unit without a body has
nothing to confirm it, and looks like any run of zeros in the data; so it counts only where a unit
must start (after another), or where one must end (before another, or at the end).
"""

from __future__ import annotations

import enum
from typing import NamedTuple
from zlib import crc32

from gnsscodec.coding.crc import calculate_crc24q
from gnsscodec.edas.header import (
    ASN1_HEADER_SIZE,
    CRC_SIZE,
    HEADER_SIZE,
    MAX_FRAMES,
    MAX_RAW_ATC,
    BodyType,
    Control,
    Quota,
    control_of,
)
from gnsscodec.edas.row import frame_end
from gnsscodec.rtcm3.frame import CRC, HEADER, PREAMBLE

#: Where a unit is only suspected, the longest ASN.1 message to wait for. The fullest message of
#: annex A takes about 1,400 bytes.
_LIKELY_ASN1 = 4095

_FRAMED = frozenset({BodyType.ATC, BodyType.RTCM, BodyType.APC})


class Body(enum.Enum):
    """How the parts of a unit are to be read."""

    EMPTY = enum.auto()
    #: RTCM 3 frames with good CRCs.
    FRAMES = enum.auto()
    #: RTCM 3 frames of which some have a bad CRC.
    FAULTY_FRAMES = enum.auto()
    #: The good frames of a unit whose header excuses its bad CRC-32.
    EXCUSED_FRAMES = enum.auto()
    ASN1 = enum.auto()
    RAW_ATC = enum.auto()


class Found(NamedTuple):
    """A unit whose body is not yet decoded."""

    #: Its place in the stream.
    offset: int
    #: Its header after the CRC.
    control: bytes
    parts: list[bytes]
    body: Body
    #: The CRC-32 that was sent, XOR the right one.
    crc_error: int = 0

    @property
    def size(self) -> int:
        return HEADER_SIZE + sum(map(len, self.parts))


class Trust(enum.Enum):
    """What is known of the position in hand."""

    #: A unit starts here.
    IN_STEP = enum.auto()
    #: One may well do so, as at the start of a recording.
    HOPEFUL = enum.auto()
    SEARCHING = enum.auto()


class Incomplete(Exception):
    """Nothing can be said before the buffer has this size."""

    def __init__(self, size: int) -> None:
        self.size = size


def _is_status(header: bytes) -> bool:
    """Whether this is the header of a unit that is sent for its flags alone."""
    return not any(header[:CRC_SIZE]) and control_of(header[CRC_SIZE:]).is_flagged


def _is_plain_status(header: bytes) -> bool:
    """Whether it is one with no other bit set, as the manual has them."""
    control = control_of(header[CRC_SIZE:])
    return _is_status(header) and not (control.spare or control.body_type)


class Window:
    """The bytes in hand, and the rules that say whether a unit starts at a position in them."""

    def __init__(self, buffer: bytes, offset: int, final: bool) -> None:
        self.buffer, self.offset, self.final = buffer, offset, final
        #: After a failure, where the search can go on: no unit starts inside a good frame.
        self.resume = 0

    def has(self, size: int) -> bool:
        if size > len(self.buffer) and not self.final:
            raise Incomplete(size)
        return size <= len(self.buffer)

    def unit(self, start: int, trust: Trust) -> Found | None:
        self.resume = start + 1
        if not self.has(start + HEADER_SIZE):
            return None
        header = self.buffer[start : start + HEADER_SIZE]
        if header[CRC_SIZE] > BodyType.APC:
            return None
        sent = int.from_bytes(header[:CRC_SIZE], "little")
        if header[CRC_SIZE] == BodyType.SYSTEM_INFORMATION or not sent:
            empty = self._is_empty_unit(start, header, trust)
            return (
                Found(self.offset + start, header[CRC_SIZE:], [], Body.EMPTY, sent)
                if empty
                else None
            )
        control = control_of(header[CRC_SIZE:])
        parts, body, crc = self._body(start + HEADER_SIZE, control, sent, trust)
        if crc != sent:
            if not _may_fail_crc(control, trust, parts):
                return None
            body = Body.EXCUSED_FRAMES if parts else Body.EMPTY
        return Found(self.offset + start, header[CRC_SIZE:], parts, body, crc ^ sent)

    def _is_empty_unit(self, start: int, header: bytes, trust: Trust) -> bool:
        plain, after = _is_plain_status(header), start + HEADER_SIZE
        if trust is Trust.IN_STEP:
            return plain or self._is_boundary(after)
        # A search stops only at three in a row, which is confirmation enough.
        return plain and (trust is Trust.SEARCHING or self._is_boundary(after))

    def _is_boundary(self, position: int) -> bool:
        """Whether the input ends here, or a unit starts that needs no other to confirm it."""
        if not self.has(position + HEADER_SIZE):
            return position == len(self.buffer)
        if _is_status(self.buffer[position : position + HEADER_SIZE]):
            return True
        resume = self.resume
        found = self.unit(position, Trust.HOPEFUL)
        self.resume = resume
        return found is not None

    def _body(
        self, start: int, control: Control, sent: int, trust: Trust
    ) -> tuple[list[bytes], Body, int]:
        """The parts that give the CRC ``sent``, or else the good frames; and their CRC."""
        sure = trust is Trust.IN_STEP and not control.upstream_crc_failed
        if control.body_type == BodyType.ASN1:
            frame = self._asn1_frame(start, sure)
            return ([frame], Body.ASN1, sent) if crc32(frame) == sent else ([], Body.ASN1, 0)
        if control.body_type == BodyType.ATC and trust is not Trust.SEARCHING:
            return self._atc(start, sent, sure)
        return self._frames(start, sent, sure)

    def _asn1_frame(self, start: int, sure: bool) -> bytes:
        first = start + ASN1_HEADER_SIZE
        if not self.has(first):
            return b""
        length = int.from_bytes(self.buffer[start:first]) & 0x7FFF
        whole = (sure or length <= _LIKELY_ASN1) and self.has(first + length)
        return self.buffer[start : first + length] if whole else b""

    def _frames(self, start: int, sent: int, sure: bool) -> tuple[list[bytes], Body, int]:
        # The next header may start with D3 too, so only the CRC-32 can tell the last frame.
        buffer = self.buffer
        frames: list[bytes] = []
        crc = good = 0
        while len(frames) < MAX_FRAMES and self.has(start + HEADER) and buffer[start] == PREAMBLE:
            end = frame_end(buffer, start)
            if not self.has(end):
                break
            frame = buffer[start:end]
            if good == len(frames) and not calculate_crc24q(frame):
                good += 1
                self.resume = end
            elif not sure:
                break
            frames.append(frame)
            if (crc := crc32(frame, crc)) == sent:
                return frames, Body.FRAMES if good == len(frames) else Body.FAULTY_FRAMES, crc
            start = end
        return frames[:good], Body.FRAMES, crc32(b"".join(frames[:good]))

    def _atc(self, start: int, sent: int, sure: bool) -> tuple[list[bytes], Body, int]:
        """The manual says both that ATC comes as message 4091, and that it comes raw."""
        try:
            framed = self._frames(start, sent, sure)
        except Incomplete:
            framed = None
        if framed and framed[2] == sent:
            return framed
        crc, stop = 0, min(start + MAX_RAW_ATC, len(self.buffer))
        for end in range(start + 1, stop + 1):
            if (crc := crc32(self.buffer[end - 1 : end], crc)) == sent:
                body = self.buffer[start:end]
                return [body], Body.RAW_ATC, crc
        if framed is None or (stop < start + MAX_RAW_ATC and not self.final):
            raise Incomplete(len(self.buffer) + 1)
        return framed


def _may_fail_crc(control: Control, trust: Trust, good_frames: list[bytes]) -> bool:
    """Whether the header itself says that its body is damaged or left out."""
    excused = control.upstream_crc_failed or control.quota == Quota.EXCEEDED
    believed = trust is Trust.IN_STEP or (trust is Trust.HOPEFUL and bool(good_frames))
    return excused and believed and not control.spare


def last_unit(gap: bytes, offset: int) -> Found | None:
    """A status or raw ATC unit that ends where ``gap``, which starts at ``offset``, does."""
    start = len(gap) - HEADER_SIZE
    if start >= 0 and _is_plain_status(gap[start:]):
        return Found(offset + start, gap[start + CRC_SIZE :], [], Body.EMPTY)
    first = max(start - MAX_RAW_ATC, 0)
    while start > first:
        start = gap.rfind(BodyType.ATC, first + CRC_SIZE, start + CRC_SIZE) - CRC_SIZE
        if start < 0:
            break
        header, body = gap[start : start + HEADER_SIZE], gap[start + HEADER_SIZE :]
        if crc32(body) == int.from_bytes(header[:CRC_SIZE], "little"):
            return Found(offset + start, header[CRC_SIZE:], [body], Body.RAW_ATC)
    return None


def _missing_bytes(data: bytes) -> int | None:
    """How many more its lengths ask for; ``None`` if ``data`` does not start like a unit."""
    body_type, body = data[CRC_SIZE : CRC_SIZE + 1], data[HEADER_SIZE:]
    if body_type == bytes([BodyType.ASN1]) and len(body) >= ASN1_HEADER_SIZE:
        size = ASN1_HEADER_SIZE + (int.from_bytes(body[:ASN1_HEADER_SIZE]) & 0x7FFF)
    elif body[:1] == bytes([PREAMBLE]) and body_type[0] in _FRAMED:
        size = 0
        while body[size : size + 1] == bytes([PREAMBLE]):
            size += (int.from_bytes(body[size + 1 : size + HEADER]) & 0x3FF) + HEADER + CRC
    else:
        return None
    return max(size - len(body), 0)


def is_cut_unit(data: bytes) -> bool:
    return bool(_missing_bytes(data))


def fault_of(data: bytes) -> str:
    """Why ``data`` does not start with a unit."""
    missing = _missing_bytes(data)
    if missing is None:
        return f"{len(data)} bytes that are no EDAS unit"
    if missing:
        return f"an EDAS unit is cut short after {len(data)} bytes"
    return "an EDAS unit does not match its CRC-32"
