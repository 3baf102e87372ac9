"""Messages about the system as a whole."""

from __future__ import annotations

from gnsscodec.sbas.dfmc.integrity import Integrity34, Integrity35, Integrity36
from gnsscodec.sbas.message import DfmcMessage
from gnsscodec.schema import BitString, bits, uint
from gnsscodec.schema.codec import decode_int

_EMPTY = BitString(0, 216)
_INTEGRITY: dict[int, type[Integrity34 | Integrity35 | Integrity36]] = {
    1: Integrity34,
    2: Integrity35,
    3: Integrity36,
}


class DoNotUse(DfmcMessage, number=0, ref="ED-259"):
    """This satellite must not be used where safety is at stake."""

    data: BitString = bits(212, default=BitString(0, 212))
    content: int = uint(2, default=0, doc="1, 2 or 3 if the data is that of type 34, 35 or 36.")
    iodm: int = uint(2, default=0, ref="IODM", doc="Of that data.")

    def embedded_message(self) -> Integrity34 | Integrity35 | Integrity36 | None:
        """The integrity message that a system under test sends this way, if there is one."""
        cls = _INTEGRITY.get(self.content)
        if cls is None:
            return None
        start = self.preamble << 6 | cls.number
        return decode_int(cls, (start << 212 | self.data.value) << 4 | self.iodm, 226)[0]


class InternalTest(DfmcMessage, number=62, ref="ED-259"):
    """For the operator's own use."""

    data: BitString = bits(216, default=_EMPTY)


class Null(DfmcMessage, number=63, ref="ED-259"):
    """Sent when there is nothing else to send."""

    data: BitString = bits(216, default=_EMPTY)
