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


class _Sums:
    """Checksums within one buffer. Where false syncs are dense, running sums make each cheap."""

    def __init__(self, buffer: bytes) -> None:
        self.buffer = buffer
        self._wasted = 0
        self._running: tuple[bytes, bytes] | None = None

    def is_right(self, start: int, end: int) -> bool:
        right = self._checksum(start, end) == self.buffer[end : end + CHECKSUM]
        self._wasted += 0 if right else end - start
        return right

    def _checksum(self, start: int, end: int) -> bytes:
        if self._wasted <= 4 * len(self.buffer):
            return checksum(self.buffer[start:end])
        if self._running is None:
            first = bytes(x & 0xFF for x in itertools.accumulate(self.buffer, initial=0))
            self._running = first, bytes(x & 0xFF for x in itertools.accumulate(first))
        a, b = self._running
        sums = a[end] - a[start], b[end] - b[start] - (end - start) * a[start]
        return bytes(x & 0xFF for x in sums)


class UbxEnvelope:
    """Finds UBX frames for the scanner."""

    first_bytes = SYNC[:1]

    def __init__(self) -> None:
        self._sums = _Sums(b"")

    def take(self, buffer: bytes, start: int, ends: list[int]) -> bool:
        if (sums := self._sums).buffer is not buffer:
            sums = self._sums = _Sums(buffer)
        while SYNC.startswith(buffer[start : start + 2]):
            if start + HEADER > len(buffer):
                return True
            end = start + _claimed_size(buffer, start)
            if end - start > HEADER + MAX_PAYLOAD + CHECKSUM:
                break
            if end > len(buffer):
                return True
            if not sums.is_right(start + 2, end - CHECKSUM):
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
