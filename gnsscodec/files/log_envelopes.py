"""The envelopes of Septentrio's and NovAtel's binary logs, apart so that detection loads little."""

from __future__ import annotations

import anycrc

from gnsscodec.coding.crc import crc32
from gnsscodec.framing.nmea import NmeaEnvelope

#: The length fields allow 64 KiB, but the largest blocks, which hold the measurements of every
#: signal, take some kilobytes. The limit bounds the work that a false sync can cause.
MAX_BLOCK = 1 << 14

_crc16 = anycrc.Model("CRC16-XMODEM").calc


def novatel_crc(data: bytes) -> int:
    """CRC-32 without its first and last inversion."""
    return crc32(data, 0xFFFFFFFF) ^ 0xFFFFFFFF


class _SizedEnvelope:
    """Frames that start with a sync and give their size in the first ``header`` bytes."""

    name: str
    sync: bytes
    first_bytes: bytes
    header: int

    def size(self, header: bytes) -> int | None:
        raise NotImplementedError

    def is_intact(self, frame: bytes) -> bool:
        raise NotImplementedError

    def take(self, buffer: bytes, start: int, ends: list[int]) -> bool:
        while self.sync.startswith(buffer[start : start + len(self.sync)]):
            if start + self.header > len(buffer):
                return True
            size = self.size(buffer[start : start + self.header])
            if size is None or size > MAX_BLOCK:
                break
            if start + size > len(buffer):
                return True
            if not self.is_intact(buffer[start : start + size]):
                break
            start += size
            ends.append(start)
        return False

    def fault(self, data: bytes) -> str | None:
        if not data.startswith(self.sync):
            return None
        size = self.size(data) if len(data) >= self.header else self.header
        if size is None or size > MAX_BLOCK:
            return f"{self.name} has a length that is impossible, or over {MAX_BLOCK} bytes"
        if len(data) < size:
            return f"{self.name} is cut short after {len(data)} bytes"
        return f"{self.name} of {size} bytes has a bad CRC"


class SbfEnvelope(_SizedEnvelope):
    """Also finds NMEA sentences, which start with the same byte."""

    name, sync, first_bytes, header = "an SBF block", b"$@", b"$", 8
    _nmea = NmeaEnvelope()

    def size(self, header: bytes) -> int | None:
        size = int.from_bytes(header[6:8], "little")
        return size if size >= self.header and size % 4 == 0 else None

    def is_intact(self, frame: bytes) -> bool:
        return bool(_crc16(frame[4:]) == int.from_bytes(frame[2:4], "little"))

    def take(self, buffer: bytes, start: int, ends: list[int]) -> bool:
        if buffer[start + 1 : start + 2] in (b"@", b""):
            return super().take(buffer, start, ends)
        return self._nmea.take(buffer, start, ends)

    def fault(self, data: bytes) -> str | None:
        return super().fault(data) or self._nmea.fault(data)


class NovatelEnvelope(_SizedEnvelope):
    name, sync, first_bytes, header = "a NovAtel log", b"\xaa\x44", b"\xaa", 10
    LONG, SHORT = 0x12, 0x13
    LONG_HEADER, SHORT_HEADER, CRC = 28, 12, 4

    def size(self, header: bytes) -> int | None:
        if header[2] == self.SHORT:
            return self.SHORT_HEADER + header[3] + self.CRC
        if header[2] == self.LONG and header[3] >= self.LONG_HEADER:
            return header[3] + int.from_bytes(header[8:10], "little") + self.CRC
        return None

    def is_intact(self, frame: bytes) -> bool:
        return novatel_crc(frame) == 0


SBF_ENVELOPES = (SbfEnvelope(),)
NOVATEL_ENVELOPES = (NovatelEnvelope(), NmeaEnvelope())
