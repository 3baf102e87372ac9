"""Which of many navigation records a handset should get."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import Any

from gnsscodec import navigation as nav
from gnsscodec import timescales
from gnsscodec.records import Record
from gnsscodec.rrlp.draft.almanac_corrections import AlmanacCorrections

_KEPLERIAN_ALMANACS = (nav.System.GPS, nav.System.GALILEO, nav.System.BEIDOU)


def _age(almanac: Any, now: datetime) -> timedelta:
    if isinstance(almanac, nav.GlonassAlmanac):
        if almanac.utc_time:
            return abs(almanac.utc_time - now)
        days = (almanac.day - timescales.to_glonass_day(now)[1]) % 1461
        return timedelta(min(days, 1461 - days))
    time: datetime | None = almanac.gps_time
    if time is None:
        week = timescales.resolve_week(almanac.week, 10, now)
        time = timescales.from_week(week, almanac.time_of_applicability)
    return abs(time - now)


class Stock:
    """The navigation data among some records, as it stands at one GPS time."""

    def __init__(self, records: Iterable[Record], now: datetime) -> None:
        self.ionosphere: nav.KlobucharParameters | None = None
        self.utc: nav.UtcParameters | None = None
        self.corrections: list[AlmanacCorrections] = []
        self._now = now
        self._ephemerides = nav.Ephemerides()
        self._almanacs: dict[str, Any] = {}
        for record in records:
            if isinstance(record, AlmanacCorrections):
                self.corrections.append(record)
            for each in nav.extract(record, reference_time=now):
                self._add(each)

    def _add(self, record: Record) -> None:
        match record:
            case nav.KlobucharParameters(system=nav.System.GPS):
                self.ionosphere = record
            case nav.UtcParameters(system=nav.System.GPS):
                self.utc = record
            case nav.KeplerianAlmanac() if record.system not in _KEPLERIAN_ALMANACS:
                pass
            case nav.KeplerianAlmanac() | nav.GlonassAlmanac() | nav.GeoAlmanac():
                if record.has_orbit:
                    rivals = record, self._almanacs.get(record.satellite, record)
                    self._almanacs[record.satellite] = min(rivals, key=lambda x: _age(x, self._now))
            case _:
                self._ephemerides.add(record)

    def almanacs(self, system: str) -> list[Any]:
        return [self._almanacs[name] for name in sorted(self._almanacs) if name[0] == system]

    def ephemerides(self, system: str) -> Iterator[list[Any]]:
        """For each satellite one, or Galileo's two messages if they have the same orbit."""
        find = self._ephemerides.find
        for name in self._ephemerides.satellites:
            if name[0] != system or not (nearest := find(name, self._now)):
                continue
            issue, time = nearest.issue_of_data, nearest.gps_time
            twins = [
                find(name, time, issue_of_data=issue, navigation_message=message, max_age=0)
                for message in (("INAV", "FNAV") if system == nav.System.GALILEO else ())
            ]
            yield list(filter(None, twins)) or [nearest]
