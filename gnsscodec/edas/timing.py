"""From the times of week and time tags of EDAS to GPS time."""

from __future__ import annotations

from datetime import datetime, timedelta

from gnsscodec.errors import FormatError
from gnsscodec.timescales import GPS_EPOCH, SECONDS_PER_WEEK, resolve_time_of_week, to_week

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


class TagClock:
    """Reads the time tags of Service Level 0, whose epoch the manual does not give.

    A tag has no time until the caller names the epoch, or a GPS subframe shows it, or a tag read
    whole as GPS seconds falls within half a week of the caller's reference time.
    """

    def __init__(
        self, calendar: Calendar, reference_time: datetime | None, epoch: datetime | None
    ) -> None:
        if epoch is not None and (not isinstance(epoch, datetime) or epoch.tzinfo):
            raise FormatError("the epoch of the time tags is a GPS time: a datetime without a zone")
        self._calendar, self._reference, self._epoch = calendar, reference_time, epoch
        #: From a tag to its time of week. Without the epoch, the calendar must give the week.
        self._offset = None if epoch is None else to_week(epoch)[1]

    def times(self, tag: float) -> tuple[float | None, datetime | None]:
        """The time of week and the GPS time of the second in which a tag falls."""
        if self._offset is None and self._is_near_reference(tag):
            self._epoch, self._offset = GPS_EPOCH, 0
        if self._offset is None:
            return None, None
        seconds = (tag // 1 + self._offset) % SECONDS_PER_WEEK
        if self._epoch is None:
            return seconds, self._calendar.gps_time(seconds)
        try:
            return seconds, self._epoch + timedelta(seconds=tag // 1)
        except OverflowError:
            return None, None

    def _is_near_reference(self, tag: float) -> bool:
        # Tags span 136 years, so one of an unrelated epoch does this once in 7,000.
        reference = self._reference
        return bool(reference and abs(tag - (reference - GPS_EPOCH).total_seconds()) < _HALF_WEEK)

    def calibrate(self, tag: float, subframe_end: float) -> int:
        """A subframe that ends at this time of week came with this tag.

        Gives the seconds by which that moves the times, if there were any before.
        """
        if subframe_end >= SECONDS_PER_WEEK:
            return 0
        was_known = self.times(tag)[0] is not None
        offset = self._offset or 0
        error = round(elapsed((tag // 1 + offset) % SECONDS_PER_WEEK, subframe_end))
        # Within the tolerance the subframe bears the tag out, and the tag is the more exact.
        if abs(error) <= _TAG_TOLERANCE:
            self._offset = offset
            return 0
        self._epoch, self._offset = None, offset + error
        return error * was_known
