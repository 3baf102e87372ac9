"""A file of bare frames, each filled to 32 bytes."""

from __future__ import annotations

from gnsscodec.records import Damage, Record
from gnsscodec.sbas import standards
from gnsscodec.sbas.frame import LayoutChoice, StreamDecoder, has_good_crc
from gnsscodec.sbas.message import FRAME_BYTES, PADDING_BITS, PREAMBLES, BadFrame, Standard

#: Longer damage comes in pieces.
_MOST_DAMAGE = 1 << 16


def is_sound(frame: bytes) -> bool:
    start = int.from_bytes(frame[:2])
    return any(standards.has_preamble(start, each) for each in PREAMBLES) and has_good_crc(
        int.from_bytes(frame) >> PADDING_BITS
    )


class Framer:
    """Turns chunks of 32-byte frames into messages and ``Damage``. It does no I/O.

    Its options are those of ``StreamDecoder``. ``prn`` serves the choice of a layout.
    """

    def __init__(
        self,
        *,
        standard: Standard | None = None,
        dfmc_layout: LayoutChoice = None,
        prn: int | None = None,
    ) -> None:
        self._decoder = StreamDecoder(standard=standard, dfmc_layout=dfmc_layout)
        self._prn = prn
        self._pending = b""
        #: Where the pending bytes lie in the input, and how many of them start no frame.
        self._offset = self._searched = 0

    def feed(self, data: bytes) -> list[Record]:
        """The records that ``data`` completes."""
        buffer, done, at = self._pending + data, 0, self._searched
        records: list[Record] = []
        while at + FRAME_BYTES <= len(buffer):
            frame = buffer[at : at + FRAME_BYTES]
            if is_sound(frame):
                records += self._damage(buffer[done:at], done)
                message = self._decoder.decode(frame, prn=self._prn)
                if isinstance(message, BadFrame):
                    records.append(
                        Damage(data=frame, reason=message.reason, offset=self._offset + at)
                    )
                else:
                    records.append(message)
                done = at = at + FRAME_BYTES
            elif (at := at + 1) - done == _MOST_DAMAGE:
                records += self._damage(buffer[done:at], done)
                done = at
        self._pending, self._searched = buffer[done:], at - done
        self._offset += done
        return records

    def close(self) -> list[Record]:
        """What is left at the end of the input."""
        records = self._damage(self._pending, 0)
        self._offset += len(self._pending)
        self._pending, self._searched = b"", 0
        return records

    def _damage(self, data: bytes, start: int) -> list[Record]:
        if not data:
            return []
        reason = f"{len(data)} bytes hold no SBAS frame with a good CRC"
        if len(data) == FRAME_BYTES:
            reason = getattr(self._decoder.decode(data, prn=self._prn), "reason", reason)
        return [Damage(data=data, reason=reason, offset=self._offset + start)]
