"""Choosing the ephemeris for a satellite and a time."""

from __future__ import annotations

import bisect
from collections.abc import Iterable
from datetime import datetime, timedelta

from gnsscodec.navigation.ephemerides import Ephemeris
from gnsscodec.records import Record, walk

# Half the usual fit interval or more, and far less than the time before an issue of data recurs.
_MAX_AGE = {"G": 7200, "J": 7200, "I": 7200, "E": 14400, "C": 21600, "R": 1800, "S": 360}


def _time(ephemeris: Ephemeris) -> datetime:
    return ephemeris.gps_time


class Ephemerides:
    """The ephemerides among some records, by satellite. Other records are passed over."""

    def __init__(self, records: Iterable[Record] = ()) -> None:
        self._by_satellite: dict[str, list[Ephemeris]] = {}
        for record in records:
            self.add(record)

    def add(self, record: Record) -> None:
        for each in walk(record):
            if isinstance(each, Ephemeris) and each.has_orbit:
                known = self._by_satellite.setdefault(each.satellite, [])
                start = bisect.bisect_left(known, each.gps_time, key=_time)
                end = bisect.bisect_right(known, each.gps_time, key=_time)
                if each not in known[start:end]:
                    known.insert(end, each)

    @property
    def satellites(self) -> tuple[str, ...]:
        return tuple(sorted(self._by_satellite))

    def find(
        self,
        satellite: str,
        gps_time: datetime,
        *,
        issue_of_data: int | None = None,
        navigation_message: str | None = None,
        max_age: float | None = None,
    ) -> Ephemeris | None:
        """The one nearest in time of those that match, healthy or not; ``None`` if there is none.

        ``navigation_message`` is ``"INAV"`` or ``"FNAV"``, and concerns Galileo only. ``max_age``
        is in seconds either way. It is 2 hours by default; 4 for Galileo, 6 for BeiDou,
        30 minutes for GLONASS and 6 minutes for a GEO.
        """
        if navigation_message not in (None, "INAV", "FNAV"):
            raise ValueError(f"navigation_message is 'INAV' or 'FNAV', not {navigation_message!r}")
        known = self._by_satellite.get(satellite, [])
        limit = timedelta(seconds=_MAX_AGE.get(satellite[:1], 0) if max_age is None else max_age)
        start = bisect.bisect_left(known, gps_time - limit, key=_time)
        end = bisect.bisect_right(known, gps_time + limit, key=_time)
        wanted = navigation_message if satellite.startswith("E") else None
        matches = (
            each
            for each in reversed(known[start:end])
            if issue_of_data in (None, each.issue_of_data)
            and wanted in (None, getattr(each, "navigation_message", None))
        )
        return min(matches, key=lambda each: abs(each.gps_time - gps_time), default=None)
