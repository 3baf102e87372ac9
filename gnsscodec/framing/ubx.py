"""The envelope of u-blox's UBX protocol."""

from __future__ import annotations

import itertools

SYNC = b"\xb5\x62"
#: Bytes before the payload (sync, class, ID, length), and after it.
HEADER, CHECKSUM = 6, 2
#: The length field allows 65,535, but the largest real message (RXM-RAWX with 255 signals) has
#: 8,176. The limit bounds the work that a false sync can cause.
MAX_PAYLOAD = 8192


def checksum(body: bytes) -> bytes:
    """The 8-bit Fletcher sum over class, ID, length and payload."""
    return bytes((sum(body) & 0xFF, sum(itertools.accumulate(body)) & 0xFF))


def _claimed_size(buffer: bytes, start: int) -> int:
    return HEADER + int.from_bytes(buffer[start + 4 : start + HEADER], "little") + CHECKSUM


class UbxEnvelope:
    """Finds UBX frames for the scanner."""

    first_bytes = SYNC[:1]

    def take(self, buffer: bytes, start: int, ends: list[int]) -> bool:
        while SYNC.startswith(buffer[start : start + 2]):
            if start + HEADER > len(buffer):
                return True
            end = start + _claimed_size(buffer, start)
            if end - start > HEADER + MAX_PAYLOAD + CHECKSUM:
                break
            if end > len(buffer):
                return True
            body = buffer[start + 2 : end - CHECKSUM]
            if sum(body) & 0xFF != buffer[end - 2] or checksum(body)[1] != buffer[end - 1]:
                break
            ends.append(end)
            start = end
        return False

    def fault(self, data: bytes) -> str | None:
        if not data.startswith(SYNC):
            return None
        size = _claimed_size(data, 0)
        if size > HEADER + MAX_PAYLOAD + CHECKSUM:
            return f"a UBX frame claims {size} bytes, and the limit for a payload is {MAX_PAYLOAD}"
        if len(data) < size:
            return f"a UBX frame is cut short after {len(data)} bytes"
        return f"a UBX frame of {size} bytes has a bad checksum"
