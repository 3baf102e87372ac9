"""The attributes in which records give their time. Each names its time scale."""

from __future__ import annotations

import datetime
from typing import Any

from gnsscodec import timescales
from gnsscodec.records import Record

_DAY = 86_400
#: The period in seconds after which each clock starts again; ``None`` if it never does.
PERIODS: dict[str, int | None] = {
    "gps_time": None,
    "utc_time": None,
    "gps_time_of_week": 7 * _DAY,
    "galileo_time_of_week": 7 * _DAY,
    "beidou_time_of_week": 7 * _DAY,
    "glonass_time_of_day": _DAY,
}

Reading = tuple[str, Any]


def reading_of(record: Record) -> Reading | None:
    """The name and value of a record's own clock, if it has one."""
    for clock in PERIODS:
        if (value := getattr(record, clock, None)) is not None:
            return clock, value
    return None


def seconds_between(clock: str, earlier: Any, later: Any) -> float:
    """On a clock that starts again, the shorter way round."""
    period = PERIODS[clock]
    if period is None:
        return float((later - earlier) / datetime.timedelta(seconds=1))
    return float((later - earlier + period / 2) % period - period / 2)


def shown_at(clock: str, gps_time: datetime.datetime) -> Any:
    """What a clock shows at a GPS time."""
    time = gps_time
    if clock in ("utc_time", "glonass_time_of_day"):
        time = timescales.convert(gps_time, "gps", "utc")
    if (period := PERIODS[clock]) is None:
        return time
    ahead = {"glonass_time_of_day": 3 * 3600, "beidou_time_of_week": -14}.get(clock, 0)
    return ((time - timescales.GPS_EPOCH).total_seconds() + ahead) % period
