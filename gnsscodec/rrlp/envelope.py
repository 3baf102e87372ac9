"""What the PDUs of both layouts have in common."""

from __future__ import annotations

from datetime import datetime
from typing import TYPE_CHECKING, Any

from gnsscodec.asn1 import Sequence, integer, label, rest
from gnsscodec.bits import BitString
from gnsscodec.records import Record


class PduBase(Sequence):
    """The base of ``rrlp.Pdu`` and ``rrlp.draft.Pdu``."""

    line: int | None = label(int, doc="Where it stood, if it was read from lines of hex.")
    reference_number: int = integer(0, 7, ref="referenceNumber", doc="0 stands for unknown.")
    trailing: BitString = rest(doc="Whatever follows the PDU, unless that is the usual padding.")

    if TYPE_CHECKING:

        @property
        def layout(self) -> str:
            """``"published"`` or ``"draft"``."""

    def to_navigation(self, reference_time: datetime) -> tuple[Record, ...]:
        """The ephemerides, almanacs, GPS ionosphere and GPS UTC model of its assistance.

        Truncated times are taken near the PDU's own reference time if it has one, and else near
        ``reference_time``, which is in GPS time.
        """
        from gnsscodec.rrlp.to_navigation import records_of

        pdu: Any = self
        message = pdu.component.assistance_data or pdu.component.position_request
        return tuple(records_of(message, reference_time)) if message else ()
