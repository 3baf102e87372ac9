"""One frame: preamble, length, payload and CRC-24Q."""

from __future__ import annotations

from collections.abc import Iterable

from gnsscodec.bits import BitString
from gnsscodec.coding.crc import calculate_crc24q
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.rtcm3.catalog import Catalog as Catalog
from gnsscodec.rtcm3.catalog import best_layout
from gnsscodec.rtcm3.catalog import catalog as catalog
from gnsscodec.rtcm3.message import REGISTERED, Message, Undecoded, key_of_payload
from gnsscodec.schema import Dissection, Row, Struct, constant, dissect, reserved, uint
from gnsscodec.schema.codec import decode_int, encode_int

PREAMBLE = 0xD3
MAX_PAYLOAD = 1023
#: Bytes before the payload, and after it.
HEADER = CRC = 3
_SIZE_BY_HIGH_BYTE = tuple(HEADER + (byte & 3) * 256 + CRC for byte in range(256))


class FrameEnvelope:
    """Finds frames for the scanner."""

    first_bytes = bytes([PREAMBLE])

    def take(self, buffer: bytes, start: int, ends: list[int]) -> bool:
        size = len(buffer)
        last_start = size - HEADER
        while start <= last_start:
            if buffer[start] != PREAMBLE:
                return False
            end = start + _SIZE_BY_HIGH_BYTE[buffer[start + 1]] + buffer[start + 2]
            if end > size:
                break
            if calculate_crc24q(buffer[start:end]):
                return False
            ends.append(end)
            start = end
        return True

    def fault(self, data: bytes) -> str | None:
        size = _claimed_size(data)
        if len(data) < size:
            return f"an RTCM 3 frame is cut short after {len(data)} bytes"
        return f"an RTCM 3 frame of {size} bytes has a bad CRC"


def _claimed_size(frame: bytes) -> int:
    return (int.from_bytes(frame[1:HEADER]) & MAX_PAYLOAD) + HEADER + CRC


def _frame_fault(frame: bytes) -> DecodeError | None:
    if frame[:1] != FrameEnvelope.first_bytes:
        return DecodeError("a frame starts with the byte D3", "rtcm3", "preamble", 0)
    if len(frame) != (size := _claimed_size(frame)):
        return DecodeError(
            f"the frame needs {size} bytes and has {len(frame)}", "rtcm3", "length", 14
        )
    sent, computed = int.from_bytes(frame[-CRC:]), calculate_crc24q(frame[:-CRC])
    if sent != computed:
        reason = f"the frame says {sent:06X} but its bytes give {computed:06X}"
        return DecodeError(reason, "rtcm3", "crc", 8 * (size - CRC))
    return None


def decode(
    frame: bytes, *, messages: Iterable[type[Message]] = (), layouts: Iterable[str] = ()
) -> Message | Undecoded:
    """Decode one whole frame, or raise ``DecodeError``; its bit offset counts from the preamble.

    ``messages`` are declarations to use beside, or in place of, the registered ones.
    ``layouts`` names those to read where a type has two, in place of the one that fits best.
    """
    size = len(frame) - HEADER - CRC
    if (
        size < 0
        or frame[0] != PREAMBLE
        or (frame[1] & 3) << 8 | frame[2] != size
        or calculate_crc24q(frame)
    ):
        raise _frame_fault(frame) or AssertionError
    return decode_checked(frame, catalog(messages, layouts) if messages or layouts else REGISTERED)


def decode_checked(frame: bytes, known: Catalog) -> Message | Undecoded:
    """Decode a frame whose length and CRC are known to be right."""
    payload = frame[HEADER:-CRC]
    layouts = known.get(key_of_payload(payload))
    if layouts is None:
        return Undecoded(undecoded=bytes(payload), frame_reserved=frame[1] >> 2)
    cls = layouts[0] if len(layouts) == 1 else best_layout(layouts, payload)
    try:
        message = decode_int(cls, int.from_bytes(payload), 8 * len(payload))[0]
    except DecodeError as error:
        offset = (error.bit_offset or 0) + 8 * HEADER
        raise DecodeError(error.reason, error.type_name, error.path, offset) from None
    return message.replace(frame_reserved=frame[1] >> 2) if frame[1] > 3 else message


def encode(message: Message | Undecoded) -> bytes:
    """One whole frame, with its length and CRC, or ``EncodeError``."""
    if isinstance(message, Message):
        value, length = encode_int(message)
    elif isinstance(message, Undecoded):
        value, length = int.from_bytes(message.undecoded), 8 * len(message.undecoded)
    else:
        raise EncodeError(f"{type(message).__name__} is no RTCM 3 message")
    size = (length + 7) // 8
    if size > MAX_PAYLOAD:
        raise EncodeError(
            f"it takes {size} bytes, and a frame holds {MAX_PAYLOAD}", message.type_name
        )
    if message.frame_reserved not in range(64):
        raise EncodeError(
            f"{message.frame_reserved!r} is outside 0..63", message.type_name, "frame_reserved"
        )
    header = PREAMBLE << 16 | int(message.frame_reserved) << 10 | size
    body = header.to_bytes(HEADER) + (value << -length % 8).to_bytes(size)
    return body + calculate_crc24q(body).to_bytes(CRC)


class _Header(Struct):
    preamble = constant(8, PREAMBLE)
    frame_reserved: int = reserved(6)
    length: int = uint(10, unit="bytes")


def explain(
    frame: bytes, *, messages: Iterable[type[Message]] = (), layouts: Iterable[str] = ()
) -> Dissection:
    """Every field of a frame; of a damaged one, as many as can be read."""
    return explain_with(frame, catalog(messages, layouts))


def explain_with(frame: bytes, known: Catalog) -> Dissection:
    result = dissect(_Header, BitString.from_bytes(frame[:HEADER]))
    result.type_name, result.message = "rtcm3", None
    if result.error:
        return result
    end = _claimed_size(frame) - CRC
    payload = BitString.from_bytes(frame[HEADER:end])
    opaque = Undecoded(undecoded=bytes(payload))
    layouts = known.get(key_of_payload(opaque.undecoded))
    if layouts is None:
        inner = Dissection(opaque.type_name, [Row("undecoded", 0, payload, None, payload)], opaque)
    else:
        inner = dissect(best_layout(layouts, opaque.undecoded), payload)
    result.type_name = inner.type_name
    result.include(inner, 8 * HEADER)
    if len(frame) >= end + CRC:
        crc = BitString.from_bytes(frame[end : end + CRC])
        result.rows.append(Row("crc", 8 * end, crc, crc.value, crc))
    result.error = _frame_fault(frame) or result.error
    if not result.error:
        result.message = decode_checked(frame, known)
    return result
