"""The almanac and ephemeris files of a set: which record goes into which, under what name."""

from __future__ import annotations

import collections
import datetime
from collections.abc import Iterator
from typing import Any

from gnsscodec import timescales
from gnsscodec.files import rinex_nav, yuma
from gnsscodec.files.pegasus.almanacs import AlmanacHeader, glonass_week
from gnsscodec.files.pegasus.codec import encode
from gnsscodec.files.pegasus.dialects import Lose
from gnsscodec.files.pegasus.table import Dialect
from gnsscodec.navigation import (
    GeoAlmanac,
    GeoEphemeris,
    GlonassAlmanac,
    GlonassEphemeris,
    KeplerianAlmanac,
    KeplerianEphemeris,
    KlobucharParameters,
    System,
    UtcParameters,
)
from gnsscodec.records import Record

#: What gLAB gives as a GEO's health until a type 17 tells it.
_HEALTH_NOT_KNOWN = 1
_HEALTH_BITS = 0x0F
_EPHEMERIS_LIFE = datetime.timedelta(hours=6)

_Almanac = KeplerianAlmanac | GlonassAlmanac


def _applicability(almanac: _Almanac) -> tuple[float, ...]:
    if isinstance(almanac, KeplerianAlmanac):
        return (almanac.time_of_applicability,)
    return almanac.four_year_interval or 0, almanac.day, almanac.node_time


def _day(epoch: datetime.datetime, recorded: datetime.datetime | None) -> datetime.date:
    """Files are named for the day of recording, whose last ephemerides are for the next day."""
    return (recorded if recorded and abs(epoch - recorded) <= _EPHEMERIS_LIFE else epoch).date()


class NavigationFiles:
    """Collects records, since a file's header and order depend on all of them."""

    def __init__(self, dialect: Dialect, lose: Lose) -> None:
        self._dialect, self._lose = dialect, lose
        #: By the last letter of their file's name, and its day; a dict drops repeats.
        self._ephemerides: dict[tuple[str, datetime.date], dict[Record, None]]
        self._ephemerides = collections.defaultdict(dict)
        #: By the word in their file's name, and its week; then by what makes one replace another.
        self._almanacs: dict[tuple[str, int], dict[object, Record]] = collections.defaultdict(dict)
        self._parameters: dict[type, Record] = {}
        self._geo_health: dict[str, int] = {}

    def add(self, record: Record, recorded: datetime.datetime | None) -> None:
        """``recorded`` is the GPS time that the input has reached, if it tells one."""
        is_gps = getattr(record, "system", None) == System.GPS
        if isinstance(record, GeoEphemeris) and self._dialect == "glab":
            if record.health is None:
                health = self._geo_health.get(record.satellite, _HEALTH_NOT_KNOWN)
                record = record.replace(health=health)
            self._ephemerides["H", record.gps_time.date()][record] = None
        elif isinstance(record, GeoEphemeris):
            if record.health:
                self._lose("a GEO's bad health, for which the ICD's ephemeris file has no place")
            self._ephemerides["E", _day(record.gps_time, recorded)][record] = None
        elif isinstance(record, GlonassEphemeris):
            self._ephemerides["G", _day(record.utc_time, recorded)][record] = None
        elif isinstance(record, KeplerianEphemeris) and is_gps:
            self._ephemerides["N", _day(record.gps_time, recorded)][record] = None
        elif isinstance(record, GeoAlmanac):
            self._geo_health[record.satellite] = record.health & _HEALTH_BITS
            week, _ = timescales.to_week(record.reception_gps_time or record.gps_time)
            self._almanacs["GEO", week][record] = record
        elif isinstance(record, GlonassAlmanac):
            self._add_glonass_almanac(record, recorded)
        elif isinstance(record, KeplerianAlmanac) and is_gps:
            week = record.week
            if record.week_is_truncated and recorded:
                week = timescales.resolve_week(week, 10, recorded)
            self._keep_newest(self._almanacs["GPS", week], record)
        elif isinstance(record, KlobucharParameters | UtcParameters) and is_gps:
            self._parameters[type(record)] = record
        else:
            system = getattr(getattr(record, "system", None), "name", "that system")
            self._lose(f"{record.type_name} of {system}, for which PEGASUS has no file")

    def _add_glonass_almanac(
        self, almanac: GlonassAlmanac, recorded: datetime.datetime | None
    ) -> None:
        week = timescales.to_week(recorded)[0] if recorded else glonass_week(almanac)
        if week is None:
            self._lose("a GLONASS almanac whose year is not known (give --reference-time)")
        else:
            self._keep_newest(self._almanacs["GLO", week], almanac)

    def _keep_newest(self, almanacs: dict[object, Record], almanac: _Almanac) -> None:
        """Two generations can be on the air at once, so the last to come may be the older."""
        known: Any = almanacs.setdefault(almanac.satellite, almanac)
        if known != almanac:
            self._lose("an almanac that a newer one of the same satellite and week replaces")
            almanacs[almanac.satellite] = max(almanac, known, key=_applicability)

    def files(self) -> Iterator[tuple[str, bytes]]:
        """The end of each file's name, and its content."""
        if not any(letter == "N" for letter, _ in self._ephemerides):
            for each in self._parameters.values():
                self._lose(f"{each.type_name}, which goes only into a file of GPS ephemerides")
        for (letter, day), records in self._ephemerides.items():
            opening = list(self._parameters.values()) if letter == "N" else []
            content = (
                encode(records)
                if letter == "E"
                else rinex_nav.encode([*opening, *records], version=2)
            )
            yield f"_BRDC{day:%j}0.{day:%y}{letter}", content
        for (word, week), almanacs in self._almanacs.items():
            is_glab = word == "GEO" and self._dialect == "glab"
            keys = almanacs if word == "GEO" else sorted(almanacs, key=str)
            entries = [almanacs[key] for key in keys]
            header = AlmanacHeader(dialect="glab") if is_glab else AlmanacHeader(week=week)
            content = yuma.encode(entries) if word == "GPS" else encode([header, *entries])
            yield f"_{word}{week:04}.{'alm' if is_glab else 'ALM'}", content
