"""Almanacs, in SI units and radians. They place a satellite to some kilometres."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from typing import TYPE_CHECKING, Any, ClassVar

from gnsscodec import timescales
from gnsscodec.navigation.ephemerides import (
    CLOCK_UNITS,
    ELEMENT_UNITS,
    STATE_UNITS,
    KeplerianEphemeris,
)
from gnsscodec.navigation.orbit import Orbit, ellipse_fault, position_fault
from gnsscodec.navigation.satellites import System

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats, Times


class KeplerianAlmanac(Orbit, type_name="navigation.keplerian_almanac"):
    """The almanac of a GPS satellite, or of another in the same form.

    A truncated week is resolved against the time for which a position is asked.
    """

    #: The GPS week, for every system.
    week: int
    #: toa, in seconds of that week.
    time_of_applicability: float
    clock_bias: float
    clock_drift: float
    sqrt_a: float
    eccentricity: float
    #: The whole inclination, not its broadcast offset.
    inclination: float
    #: The longitude of the ascending node at the start of the week.
    right_ascension: float
    right_ascension_rate: float
    argument_of_perigee: float
    mean_anomaly: float
    #: 0 is healthy.
    health: int = 0
    #: Whether ``week`` is known only modulo 1024.
    week_is_truncated: bool = False

    units: ClassVar[Mapping[str, str]] = {
        **CLOCK_UNITS,
        **ELEMENT_UNITS,
        "time_of_applicability": "s",
    }
    property_columns: ClassVar[Mapping[str, Any]] = {"gps_time": datetime | None}

    @property
    def gps_time(self) -> datetime | None:
        """The time of applicability; ``None`` while the week is truncated."""
        if self.week_is_truncated:
            return None
        return timescales.from_week(self.week, self.time_of_applicability)

    def _fault(self) -> str | None:
        return ellipse_fault(self.sqrt_a * self.sqrt_a, self.eccentricity)

    def _age(self, times: Times) -> Floats:
        from gnsscodec.navigation import motion

        age = motion.seconds_since(
            timescales.from_week(self.week, self.time_of_applicability), times
        )
        period = 1024 * timescales.SECONDS_PER_WEEK
        return age - period * (age / period).round() if self.week_is_truncated else age

    def _state(self, times: Times) -> tuple[Floats, Floats]:
        from gnsscodec.navigation import motion

        toa = self.time_of_applicability
        if self.system is System.BEIDOU:
            toa = timescales.to_week(timescales.from_week(self.week, toa), "beidou")[1]
        shared = set(self.__struct_fields__) & set(KeplerianEphemeris.__struct_fields__)
        values: dict[str, Any] = dict.fromkeys(KeplerianEphemeris.__struct_fields__, 0)
        values.update({name: getattr(self, name) for name in shared})
        return motion.keplerian_state(
            KeplerianEphemeris(**values), self._age(times), toa, almanac=True
        )

    def _clock(self, times: Times, relativistic: bool) -> Floats:
        return self.clock_bias + self.clock_drift * self._age(times)


class GlonassAlmanac(Orbit, type_name="navigation.glonass_almanac"):
    """A GLONASS orbit at its first ascending node of a day.

    An unknown ``four_year_interval`` is resolved against the time for which a position is asked.
    """

    #: NA, counted from 1 in the four-year interval.
    day: int
    #: t_lambda, in seconds of the Moscow day, and lambda.
    node_time: float
    node_longitude: float
    #: From 63 degrees.
    inclination_offset: float
    eccentricity: float
    argument_of_perigee: float
    #: Delta T, the draconic period less 43200 s, and its rate.
    period_offset: float
    period_rate: float
    #: **Minus** tau_n.
    clock_bias: float
    #: Cn.
    healthy: bool
    frequency_channel: int
    #: N4; 1 is 1996 to 1999.
    four_year_interval: int | None = None
    #: UTC(SU) plus three hours, minus GLONASS time.
    tau_c: float | None = None

    units: ClassVar[Mapping[str, str]] = {
        **dict.fromkeys(("node_time", "period_offset", "clock_bias", "tau_c"), "s"),
        **dict.fromkeys(("node_longitude", "inclination_offset", "argument_of_perigee"), "rad"),
        "period_rate": "s/orbit^2",
    }
    property_columns: ClassVar[Mapping[str, Any]] = {"utc_time": datetime | None}

    @property
    def utc_time(self) -> datetime | None:
        """The time of the node; ``None`` without a ``four_year_interval``."""
        if self.four_year_interval is None:
            return None
        return timescales.from_glonass_day(self.four_year_interval, self.day, self.node_time)

    def _fault(self) -> str | None:
        if not 1 <= self.day <= 1461:
            return f"its day is {self.day}"
        if not abs(self.period_offset) <= 4096:
            return f"its period offset is {self.period_offset} s"
        return ellipse_fault(25.5e6, self.eccentricity)

    def _state(self, times: Times) -> tuple[Floats, Floats]:
        from gnsscodec.navigation import motion

        interval = self.four_year_interval
        if interval is None:
            age = motion.seconds_since(timescales.from_glonass_day(1, self.day), times)
            interval = (
                1 + round(age.mean() / (1461 * timescales.SECONDS_PER_DAY)) if age.size else 1
            )
        node = timescales.from_glonass_day(interval, self.day, self.node_time)
        age = motion.seconds_since(timescales.convert(node, "utc", "gps"), times)
        return motion.glonass_almanac_state(self, age)

    def _clock(self, times: Times, relativistic: bool) -> Floats:
        from gnsscodec.navigation import motion

        return self.clock_bias + 0 * motion.seconds_since(timescales.GPS_EPOCH, times)


class GeoAlmanac(Orbit, type_name="navigation.geo_almanac"):
    """One SBAS satellite of message type 17. It has no clock terms, so ``clock`` is zero."""

    #: The time of applicability.
    gps_time: datetime
    x: float
    y: float
    z: float
    vx: float
    vy: float
    vz: float
    #: The health and status byte, whose first four bits name the service provider.
    health: int = 0
    data_id: int = 0
    #: When it was received, and from which GEO.
    reception_gps_time: datetime | None = None
    sender_prn: int | None = None

    units: ClassVar[Mapping[str, str]] = {k: v for k, v in STATE_UNITS.items() if k[0] != "a"}

    def _fault(self) -> str | None:
        return position_fault(self.x, self.y, self.z)

    def _state(self, times: Times) -> tuple[Floats, Floats]:
        from gnsscodec.navigation import motion

        return motion.polynomial_state(
            (self.x, self.y, self.z),
            (self.vx, self.vy, self.vz),
            (0, 0, 0),
            motion.seconds_since(self.gps_time, times),
        )

    def _clock(self, times: Times, relativistic: bool) -> Floats:
        from gnsscodec.navigation import motion

        return 0 * abs(motion.seconds_since(self.gps_time, times))
