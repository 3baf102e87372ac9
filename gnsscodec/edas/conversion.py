"""What a conversion must know of the SBAS frames of EDAS. Other formats import it too."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gnsscodec.sbas import ReceivedFrame

FRAME_TYPES = ("edas.geo_frame", "edas.uplinked_frame")
#: Frames that may wait to see whether an uplinked GEO is also received: about an hour's.
_MOST_HELD = 16384


def is_uplinked(frame: ReceivedFrame) -> bool:
    return frame.type_name == "edas.uplinked_frame"


def has_uncalibrated_tag(frame: object) -> bool:
    """Whether it lacks even a time of week, since the epoch of its time tag was not known."""
    is_ours = getattr(frame, "type_name", None) in FRAME_TYPES
    return is_ours and getattr(frame, "gps_time_of_week", None) is None


class OneKindOfTime:
    """Passes on, in order, either the received frames of each PRN or its uplinked ones.

    A frame is uplinked seconds before it is received, so one file cannot hold both. Received frames
    are preferred; as the uplink comes first, frames wait until that is settled.
    """

    def __init__(
        self, keep: Callable[[ReceivedFrame], None], drop: Callable[[ReceivedFrame], None]
    ) -> None:
        self._keep, self._drop = keep, drop
        self._uses_uplink: dict[int | None, bool] = {}
        self._unsettled: set[int | None] = set()
        self._held: list[ReceivedFrame] = []

    def add(self, frame: ReceivedFrame) -> None:
        if not is_uplinked(frame):
            self._uses_uplink.setdefault(frame.prn, False)
            self._unsettled.discard(frame.prn)
        elif frame.prn not in self._uses_uplink:
            self._unsettled.add(frame.prn)
        self._held.append(frame)
        if not self._unsettled or len(self._held) >= _MOST_HELD:
            self.flush()

    def flush(self) -> None:
        """Stop waiting: a GEO that has not been received gets its uplinked frames."""
        held, self._held = self._held, []
        self._unsettled.clear()
        for frame in held:
            uplinked = is_uplinked(frame)
            is_wanted = self._uses_uplink.setdefault(frame.prn, uplinked) == uplinked
            (self._keep if is_wanted else self._drop)(frame)
