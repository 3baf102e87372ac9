"""From the times of week and time tags of EDAS to GPS time."""

from __future__ import annotations

from datetime import datetime

from gnsscodec.timescales import SECONDS_PER_WEEK, resolve_time_of_week

_HALF_WEEK = SECONDS_PER_WEEK / 2
#: Seconds by which a time tag may miss the end of its subframe: a piece, and the station's delay.
_TAG_TOLERANCE = 3
#: Seconds within which two times bear each other out.
_AGREEMENT = 60


def elapsed(earlier: float, later: float) -> float:
    """Seconds between two times of week, the shorter way round."""
    return (later - earlier + _HALF_WEEK) % SECONDS_PER_WEEK - _HALF_WEEK


class Calendar:
    """Gives times of week their week, and follows a stream from one week into the next."""

    def __init__(self, reference_time: datetime | None) -> None:
        self._reference = reference_time
        self._last: tuple[float, datetime] | None = None
        self._tag_offset = 0

    def suggest(self, time: datetime) -> None:
        """A date from the data. It counts only where the caller gave none."""
        self._reference = self._reference or time

    def gps_time(self, time_of_week: float) -> datetime | None:
        if self._reference is None or time_of_week >= SECONDS_PER_WEEK:
            return None
        if self._last and self._last[0] == time_of_week:
            return self._last[1]
        try:
            time = resolve_time_of_week(time_of_week, self._reference)
        except OverflowError:
            return None
        # A lone wild time must not drag the reference into another week.
        if self._last and abs(elapsed(self._last[0], time_of_week)) < _AGREEMENT:
            self._reference = time
        self._last = time_of_week, time
        return time

    def time_of_week(self, time_tag: float) -> float:
        """The second of a Service Level 0 time tag, whose epoch the manual does not give.

        It is taken for the start of some GPS week, until a subframe shows otherwise.
        """
        return (time_tag // 1 + self._tag_offset) % SECONDS_PER_WEEK

    def calibrate(self, time_tag: float, subframe_end: float) -> None:
        """A subframe that ends at this time of week came with this tag."""
        error = elapsed(self.time_of_week(time_tag), subframe_end)
        if abs(error) > _TAG_TOLERANCE:
            self._tag_offset += round(error)
