"""The time scales of the satellite systems, their weeks, and leap seconds.

A time is a naive ``datetime``: what a clock that keeps the scale reads. The scales differ here by
whole seconds only; the nanoseconds between them are broadcast data, and are not applied.
"""

from __future__ import annotations

import bisect
import enum
import warnings
from dataclasses import dataclass
from datetime import datetime, timedelta

__all__ = [
    "GPS_EPOCH",
    "LeapSeconds",
    "LeapSecondsExpiredWarning",
    "TimeScale",
    "convert",
    "from_glonass_day",
    "from_week",
    "leap_seconds",
    "resolve_time_of_day",
    "resolve_time_of_week",
    "resolve_week",
    "set_leap_seconds",
    "to_glonass_day",
    "to_week",
]

#: The start of GPS week 0.
GPS_EPOCH = datetime(1980, 1, 6)
DAY = timedelta(days=1)
WEEK = timedelta(weeks=1)
SECONDS_PER_DAY = 86400
SECONDS_PER_WEEK = 604800


class TimeScale(enum.StrEnum):
    """``GLONASS`` is Moscow time, three hours ahead of UTC."""

    GPS = "gps"
    GALILEO = "galileo"
    QZSS = "qzss"
    NAVIC = "navic"
    BEIDOU = "beidou"
    GLONASS = "glonass"
    UTC = "utc"
    TAI = "tai"


_AHEAD_OF_GPS = {TimeScale.BEIDOU: timedelta(seconds=-14), TimeScale.TAI: timedelta(seconds=19)}
_AHEAD_OF_UTC = {TimeScale.UTC: timedelta(), TimeScale.GLONASS: timedelta(hours=3)}
_FIRST_GPS_WEEK = {TimeScale.GALILEO: 1024, TimeScale.NAVIC: 1024, TimeScale.BEIDOU: 1356}


class LeapSecondsExpiredWarning(UserWarning):
    """A time lies past the leap-second table's expiry, so its conversion may be a second off."""


@dataclass(frozen=True)
class LeapSeconds:
    """A table of GPS time minus UTC."""

    #: In order, each UTC time from which the difference is the given number of seconds.
    steps: tuple[tuple[datetime, int], ...]
    #: The UTC time up to which no further step can come.
    expires: datetime

    def __post_init__(self) -> None:
        if list(self.steps) != sorted(self.steps):
            raise ValueError("the steps of a leap-second table must be in order of time")

    @classmethod
    def parse(cls, text: str) -> LeapSeconds:
        """The table in the text of an IERS ``leap-seconds.list``."""
        origin = datetime(1900, 1, 1)
        steps, expires = [], None
        for number, line in enumerate(text.removeprefix("\ufeff").splitlines(), 1):
            try:
                if line.startswith("#@"):
                    expires = origin + timedelta(seconds=int(line[2:]))
                elif words := line.partition("#")[0].split():
                    seconds, tai_minus_utc = map(int, words)
                    steps.append((origin + timedelta(seconds=seconds), tai_minus_utc - 19))
            except (ValueError, OverflowError):
                raise ValueError(f"line {number} is not of a leap-seconds.list") from None
        if expires is None or not steps:
            raise ValueError("a leap-seconds.list has steps, and its expiry in a #@ line")
        return cls(tuple(step for step in steps if step[0] > GPS_EPOCH), expires)

    def at_utc(self, utc_time: datetime) -> int:
        """GPS time minus UTC, in seconds."""
        return self._after(bisect.bisect(self.steps, utc_time, key=lambda s: s[0]), utc_time)

    def at_gps(self, gps_time: datetime) -> int:
        """The same at a GPS time."""
        count = bisect.bisect(self.steps, gps_time, key=lambda s: s[0] + timedelta(seconds=s[1]))
        return self._after(count, gps_time)

    def _after(self, count: int, time: datetime) -> int:
        seconds = self.steps[count - 1][1] if count else 0
        if time > self.expires:
            warnings.warn(
                f"the leap-second table expired on {self.expires:%Y-%m-%d}: GPS time is taken to "
                f"stay {seconds} s ahead of UTC (see gnsscodec.timescales.set_leap_seconds)",
                LeapSecondsExpiredWarning,
                stacklevel=1,
            )
        return seconds


# IERS Bulletin C: the months that began just after a leap second.
_LEAP_MONTHS = (
    (1981, 7), (1982, 7), (1983, 7), (1985, 7), (1988, 1), (1990, 1), (1991, 1), (1992, 7),
    (1993, 7), (1994, 7), (1996, 1), (1997, 7), (1999, 1), (2006, 1), (2009, 1), (2012, 7),
    (2015, 7), (2017, 1),
)  # fmt: skip
_BUILT_IN = LeapSeconds(
    tuple((datetime(year, month, 1), n) for n, (year, month) in enumerate(_LEAP_MONTHS, 1)),
    expires=datetime(2027, 6, 28),
)
_table = _BUILT_IN


def leap_seconds() -> LeapSeconds:
    """The table in use."""
    return _table


def set_leap_seconds(table: LeapSeconds | None) -> None:
    """Use another table throughout this process; ``None`` restores the built-in one."""
    global _table
    _table = table or _BUILT_IN


def convert(time: datetime, source: TimeScale | str, target: TimeScale | str) -> datetime:
    """The same instant in another scale.

    A ``datetime`` has no second 60, so a leap second reads as the second that follows it.

    >>> print(convert(datetime(2020, 1, 1), "utc", "gps"))
    2020-01-01 00:00:18
    """
    source, target = TimeScale(source), TimeScale(target)
    if time.tzinfo is not None:
        raise ValueError("give a time without a zone: its scale says how it is counted")
    if source in _AHEAD_OF_UTC:
        time -= _AHEAD_OF_UTC[source]
        if target in _AHEAD_OF_UTC:
            return time + _AHEAD_OF_UTC[target]
        time += timedelta(seconds=_table.at_utc(time))
    elif source in _AHEAD_OF_GPS:
        time -= _AHEAD_OF_GPS[source]
    if target in _AHEAD_OF_UTC:
        return time - timedelta(seconds=_table.at_gps(time)) + _AHEAD_OF_UTC[target]
    return time + _AHEAD_OF_GPS[target] if target in _AHEAD_OF_GPS else time


def _week_zero(scale: TimeScale | str) -> datetime:
    """The GPS time at which a scale's first week began."""
    scale = TimeScale(scale)
    if scale in _AHEAD_OF_UTC or scale is TimeScale.TAI:
        raise ValueError(f"{scale.name} has no week numbers")
    return GPS_EPOCH + _FIRST_GPS_WEEK.get(scale, 0) * WEEK - _AHEAD_OF_GPS.get(scale, timedelta())


def from_week(week: int, seconds: float, scale: TimeScale | str = TimeScale.GPS) -> datetime:
    """The **GPS time** of a full week number and its seconds, both as ``scale`` counts them.

    >>> print(from_week(0, 0, "beidou"))
    2006-01-01 00:00:14
    """
    return _week_zero(scale) + timedelta(7 * week, seconds)


def to_week(gps_time: datetime, scale: TimeScale | str = TimeScale.GPS) -> tuple[int, float]:
    """The inverse of ``from_week``."""
    week, rest = divmod(gps_time - _week_zero(scale), WEEK)
    return week, rest.total_seconds()


def resolve_week(
    week: int, bits: int, reference_time: datetime, scale: TimeScale | str = TimeScale.GPS
) -> int:
    """The full week nearest a GPS time, of those whose low ``bits`` are the same as ``week``'s.

    >>> resolve_week(38, 10, datetime(2020, 6, 1))
    2086
    """
    period = 1 << bits
    near = to_week(reference_time, scale)[0]
    return max(near + (week - near + period // 2) % period - period // 2, week % period)


def _nearest(seconds: float, period: timedelta, reference: datetime) -> datetime:
    first = GPS_EPOCH + timedelta(seconds=seconds)
    return first + (reference - first + period / 2) // period * period


def resolve_time_of_week(
    seconds: float, reference_time: datetime, scale: TimeScale | str = TimeScale.GPS
) -> datetime:
    """The **GPS time** nearest another at which ``scale`` is ``seconds`` into a week."""
    near = convert(reference_time, TimeScale.GPS, scale)
    return convert(_nearest(seconds, WEEK, near), scale, TimeScale.GPS)


def resolve_time_of_day(
    seconds: float, reference_time: datetime, scale: TimeScale | str = TimeScale.GPS
) -> datetime:
    """The **GPS time** nearest another at which ``scale`` is ``seconds`` into a day."""
    near = convert(reference_time, TimeScale.GPS, scale)
    return convert(_nearest(seconds, DAY, near), scale, TimeScale.GPS)


def from_glonass_day(four_year_interval: int, day: int, seconds: float = 0) -> datetime:
    """The **UTC** of N4 (1 is 1996-1999), a day in it (from 1), and seconds of that Moscow day."""
    start = datetime(1992 + 4 * four_year_interval, 1, 1)
    return start + timedelta(day - 1, seconds) - _AHEAD_OF_UTC[TimeScale.GLONASS]


def to_glonass_day(utc_time: datetime) -> tuple[int, int, float]:
    """The inverse of ``from_glonass_day``."""
    moscow = utc_time + _AHEAD_OF_UTC[TimeScale.GLONASS]
    interval = (moscow.year - 1992) // 4
    days, rest = divmod(moscow - datetime(1992 + 4 * interval, 1, 1), DAY)
    return interval, days + 1, rest.total_seconds()
