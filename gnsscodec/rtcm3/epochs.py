"""The time tags of messages that exist for every system. Each counts in its system's own time."""

from __future__ import annotations

from typing import Any, ClassVar

from gnsscodec.rtcm3.message import Body
from gnsscodec.schema import Group, derived, uint

_WEEK_MILLISECONDS = 604_800_000
#: Seconds by which BeiDou time is behind GPS time.
BEIDOU_LAG = 14

TIME_FIELDS = {
    "G": "gps_time_of_week",
    "S": "gps_time_of_week",
    "R": "glonass_time_of_day",
    "E": "galileo_time_of_week",
    "J": "qzss_time_of_week",
    "C": "beidou_time_of_week",
    "I": "navic_time_of_week",
}


def shifted(time_of_week: float, seconds: int) -> float:
    """Worked in whole milliseconds, so that one epoch is the same float from every system."""
    return ((time_of_week * 1000 + 0.5) // 1 + 1000 * seconds) % _WEEK_MILLISECONDS / 1000


_TO_GPS: dict[str, Any] = {
    "E": lambda galileo_time_of_week: 1.0 * galileo_time_of_week,
    "J": lambda qzss_time_of_week: 1.0 * qzss_time_of_week,
    "I": lambda navic_time_of_week: 1.0 * navic_time_of_week,
    "C": lambda beidou_time_of_week: shifted(beidou_time_of_week, BEIDOU_LAG),
}


def epoch_group(system: str, width: int, **options: Any) -> type[Group]:
    """A time tag named after the time scale of ``system``, with GPS time where that follows."""
    name = TIME_FIELDS[system]
    body: dict[str, Any] = {name: uint(width, unit="s", **options), "time_field": name}
    if system in _TO_GPS:
        body["gps_time_of_week"] = derived(_TO_GPS[system], unit="s", doc="The epoch in GPS time.")
    return type("Epoch", (Group,), body)


class SystemMessage(Body):
    """A message that exists for several systems."""

    #: The system's RINEX letter.
    system: ClassVar[str]
    #: The name of the field that holds the time tag, such as ``"beidou_time_of_week"``.
    time_field: ClassVar[str]

    #: ``None`` where the time tag is GLONASS's.
    gps_time_of_week: float | None = None
    #: ``None`` unless the time tag is GLONASS's.
    glonass_time_of_day: float | None = None
