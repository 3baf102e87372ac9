"""What a system broadcasts beside orbits: the ionosphere, and the offset of UTC."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from typing import ClassVar

from gnsscodec.navigation.satellites import System
from gnsscodec.records import Record


class KlobucharParameters(Record, type_name="navigation.klobuchar"):
    """The broadcast ionosphere, in seconds per power of semicircles."""

    system: System
    alpha: tuple[float, float, float, float]
    beta: tuple[float, float, float, float]


class UtcParameters(Record, type_name="navigation.utc"):
    """The system's time minus UTC: ``leap_seconds + a0 + a1 * (t - reference_gps_time)``."""

    system: System
    #: tot, in its week.
    reference_gps_time: datetime
    a0: float
    a1: float
    leap_seconds: int | None = None
    #: The count after an announced leap second, and the UTC midnight from which it holds.
    next_leap_seconds: int | None = None
    next_leap_utc_time: datetime | None = None

    units: ClassVar[Mapping[str, str]] = {"a0": "s", "a1": "s/s"}
