"""The envelope that every carrier of SBAS frames shares."""

from __future__ import annotations

import datetime

from gnsscodec.records import Record
from gnsscodec.sbas.message import BadFrame, Message, Undecoded


class ReceivedFrame(Record, type_name="sbas.frame"):
    """A frame received from a satellite at a time. Each carrier's record is one of these."""

    #: ``None`` if the input does not say.
    prn: int | None
    #: When its last bit arrived; ``None`` if the input does not say.
    gps_time: datetime.datetime | None
    #: ``"L1"``, ``"L5"`` or another flag of the multi-band format; ``None`` if unknown.
    band: str | None
    message: Message | Undecoded | BadFrame
