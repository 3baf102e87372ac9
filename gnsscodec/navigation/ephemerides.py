"""Ephemerides, in SI units and radians, whatever they were read from."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from typing import TYPE_CHECKING, ClassVar

from gnsscodec import timescales
from gnsscodec.navigation.orbit import Orbit, ellipse_fault, position_fault
from gnsscodec.navigation.satellites import System

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats, Times

CLOCK_UNITS = {"clock_bias": "s", "clock_drift": "s/s"}
ELEMENT_UNITS = {
    "sqrt_a": "m^0.5",
    "right_ascension_rate": "rad/s",
    **dict.fromkeys(
        ("inclination", "right_ascension", "argument_of_perigee", "mean_anomaly"), "rad"
    ),
}
STATE_UNITS = {
    prefix + axis: unit
    for prefix, unit in (("", "m"), ("v", "m/s"), ("a", "m/s^2"))
    for axis in "xyz"
}


class KeplerianEphemeris(Orbit, type_name="navigation.keplerian_ephemeris"):
    """The orbit and clock of a GPS, Galileo, QZSS, BeiDou or NavIC satellite.

    ``None`` is a value that the source does not give, or that the system does not have.
    """

    #: The usual values of ``data_source``.
    INAV: ClassVar[int] = 517
    FNAV: ClassVar[int] = 258

    #: toe, the reference time of the orbit. It is in GPS time for BeiDou too.
    gps_time: datetime
    #: toc, the reference time of the clock.
    clock_gps_time: datetime
    #: af0, af1 and af2.
    clock_bias: float
    clock_drift: float
    clock_drift_rate: float
    #: IODE; Galileo's IODnav, BeiDou's AODE, NavIC's IODEC.
    issue_of_data: int
    sqrt_a: float
    eccentricity: float
    #: i0 and IDOT.
    inclination: float
    inclination_rate: float
    #: OMEGA0, the longitude of the ascending node at the start of the week, and OMEGA DOT.
    right_ascension: float
    right_ascension_rate: float
    argument_of_perigee: float
    #: M0 and Delta n.
    mean_anomaly: float
    mean_motion_difference: float
    cuc: float
    cus: float
    crc: float
    crs: float
    cic: float
    cis: float
    #: The system's health bits as RINEX packs them; 0 is healthy.
    health: int | None = None
    #: URA or SISA. Some old RINEX files have the index here.
    accuracy: float | None = None
    #: TGD; Galileo's BGD(E1,E5a), BeiDou's TGD1.
    group_delay: float | None = None
    #: Galileo's BGD(E1,E5b), BeiDou's TGD2.
    second_group_delay: float | None = None
    #: IODC; BeiDou's AODC.
    issue_of_clock: int | None = None
    #: Galileo only: the bits of RINEX that tell I/NAV from F/NAV.
    data_source: int | None = None
    l2_codes: int | None = None
    l2p_flag: int | None = None
    #: Hours for GPS, where 0 is unknown; the flag for QZSS.
    fit_interval: float | None = None
    #: Seconds from the start of the week that ``toe`` counts from; it can be negative.
    transmission_time: float | None = None

    units: ClassVar[Mapping[str, str]] = {
        **CLOCK_UNITS,
        **ELEMENT_UNITS,
        **dict.fromkeys(("cuc", "cus", "cic", "cis"), "rad"),
        **dict.fromkeys(("crc", "crs", "accuracy"), "m"),
        **dict.fromkeys(("inclination_rate", "mean_motion_difference"), "rad/s"),
        **dict.fromkeys(("group_delay", "second_group_delay", "transmission_time"), "s"),
        "clock_drift_rate": "s/s^2",
    }

    @property
    def toe(self) -> float:
        """``gps_time`` as it is broadcast: seconds of the system's own week."""
        return timescales.to_week(self.gps_time, self.time_scale)[1]

    @property
    def navigation_message(self) -> str | None:
        """``"INAV"`` or ``"FNAV"`` for Galileo, where ``data_source`` tells; else ``None``."""
        source = self.data_source or 0
        # The clock's pair of signals decides; older files give only the signal that was read.
        return {0x200: "INAV", 0x100: "FNAV"}.get(source & 0x300) or (
            "INAV" if source & 0b101 else "FNAV" if source & 0b010 else None
        )

    def _fault(self) -> str | None:
        if self.system in (None, System.GLONASS, System.SBAS):
            return "its system broadcasts no Keplerian ephemeris"
        return ellipse_fault(self.sqrt_a * self.sqrt_a, self.eccentricity)

    def _state(self, times: Times) -> tuple[Floats, Floats]:
        from gnsscodec.navigation import motion

        return motion.keplerian_state(self, motion.seconds_since(self.gps_time, times), self.toe)

    def _clock(self, times: Times, relativistic: bool) -> Floats:
        from gnsscodec.navigation import motion

        age = motion.seconds_since(self.clock_gps_time, times)
        offset = self.clock_bias + age * (self.clock_drift + age * self.clock_drift_rate)
        if relativistic:
            return offset + motion.relativity(self, motion.seconds_since(self.gps_time, times))
        return offset


class GlonassEphemeris(Orbit, type_name="navigation.glonass_ephemeris"):
    """A state vector in PZ-90. The acceleration is that of the Sun and the Moon only.

    It is integrated for at most a day either way; a time further off raises ``OrbitError``.
    """

    #: tb.
    utc_time: datetime
    #: **Minus** tau_n, and gamma_n.
    clock_bias: float
    clock_drift: float
    x: float
    y: float
    z: float
    vx: float
    vy: float
    vz: float
    ax: float
    ay: float
    az: float
    #: The first bit of Bn; 0 is healthy.
    health: int | None = None
    #: -7 to 6, or 1 to 24 before 2005.
    frequency_channel: int | None = None
    #: En.
    age: int | None = None
    #: tk, in seconds of the UTC day. From a file it is as written, so in RINEX 3 of the week.
    frame_time: float | None = None
    #: Delta tau_n, from L1 to L2.
    group_delay: float | None = None
    #: FT.
    accuracy_index: int | None = None
    #: As RINEX 3.05 packs them.
    status_flags: int | None = None
    health_flags: int | None = None

    units: ClassVar[Mapping[str, str]] = {
        **CLOCK_UNITS,
        **STATE_UNITS,
        "age": "d",
        "frame_time": "s",
        "group_delay": "s",
    }

    @property
    def gps_time(self) -> datetime:
        return timescales.convert(self.utc_time, "utc", "gps")

    @property
    def issue_of_data(self) -> int:
        """tb as it is broadcast, in quarters of an hour of the Moscow day."""
        return int(timescales.to_glonass_day(self.utc_time)[2] // 900)

    def _fault(self) -> str | None:
        return position_fault(self.x, self.y, self.z)

    def _state(self, times: Times) -> tuple[Floats, Floats]:
        from gnsscodec.navigation import motion

        return motion.glonass_state(self, motion.seconds_since(self.gps_time, times))

    def _clock(self, times: Times, relativistic: bool) -> Floats:
        from gnsscodec.navigation import motion

        return self.clock_bias + self.clock_drift * motion.seconds_since(self.gps_time, times)


class GeoEphemeris(Orbit, type_name="navigation.geo_ephemeris"):
    """The state vector of an SBAS satellite, as in message type 9."""

    #: t0.
    gps_time: datetime
    #: aGf0 and aGf1.
    clock_bias: float
    clock_drift: float
    x: float
    y: float
    z: float
    vx: float
    vy: float
    vz: float
    ax: float
    ay: float
    az: float
    #: The bits of RINEX, which come from message type 17; 0 is healthy.
    health: int | None = None
    #: URA; 32767 means that the satellite is not for ranging.
    accuracy: float | None = None
    #: IODN.
    issue_of_data: int | None = None
    #: Seconds of the GPS week.
    transmission_time: float | None = None

    units: ClassVar[Mapping[str, str]] = {
        **CLOCK_UNITS,
        **STATE_UNITS,
        "accuracy": "m",
        "transmission_time": "s",
    }

    def _fault(self) -> str | None:
        return position_fault(self.x, self.y, self.z)

    def _state(self, times: Times) -> tuple[Floats, Floats]:
        from gnsscodec.navigation import motion

        return motion.polynomial_state(
            (self.x, self.y, self.z),
            (self.vx, self.vy, self.vz),
            (self.ax, self.ay, self.az),
            motion.seconds_since(self.gps_time, times),
        )

    def _clock(self, times: Times, relativistic: bool) -> Floats:
        from gnsscodec.navigation import motion

        return self.clock_bias + self.clock_drift * motion.seconds_since(self.gps_time, times)


Ephemeris = KeplerianEphemeris | GlonassEphemeris | GeoEphemeris
