"""Broadcast ephemerides. Angles are in semicircles, as sent; ``to_navigation`` gives radians."""

from __future__ import annotations

import warnings
from datetime import datetime, timedelta
from typing import Any, ClassVar

from gnsscodec import navigation, timescales
from gnsscodec.navigation import KeplerianEphemeris, System
from gnsscodec.navigation.fit import gps_fit_interval
from gnsscodec.rtcm3.message import Message
from gnsscodec.rtcm3.signals import GPS_OR_SBAS, named_in
from gnsscodec.schema import derived, flag, like, lookup, reserved, sign_magnitude, sint, uint

__all__ = [
    "BeidouDraftEphemeris", "BeidouEphemeris", "GalileoFnavEphemeris", "GalileoInavEphemeris",
    "GlonassEphemeris", "GpsEphemeris", "NavicEphemeris", "QzssEphemeris",
]  # fmt: skip

_ANGLE = sint(32, scale=2**-31, unit="semicircles")
_MEAN_MOTION = sint(16, scale=2**-43, unit="semicircles/s")
_NODE_RATE = sint(24, scale=2**-43, unit="semicircles/s")
_INCLINATION_RATE = sint(14, scale=2**-43, unit="semicircles/s")
_ECCENTRICITY = uint(32, scale=2**-33)
_SQRT_A = uint(32, scale=2**-19, unit="m^0.5")
_RADIAL_TERM = sint(16, scale=2**-5, unit="m")
_ANGULAR_TERM = sint(16, scale=2**-29, unit="rad")

_IN_SEMICIRCLES = (
    "inclination", "inclination_rate", "right_ascension", "right_ascension_rate",
    "argument_of_perigee", "mean_anomaly", "mean_motion_difference",
)  # fmt: skip
_UNCHANGED = (
    "satellite", "clock_bias", "clock_drift", "clock_drift_rate", "issue_of_data", "sqrt_a",
    "eccentricity", "cuc", "cus", "crc", "crs", "cic", "cis", "group_delay",
)  # fmt: skip
_WEEK, _DAY = timedelta(weeks=1), timedelta(days=1)
#: How far from its transmission an ephemeris may have its reference time.
_FURTHEST_TOE = timedelta(hours=4)


class _Keplerian(Message):
    _system: ClassVar[System]
    _week_bits: ClassVar[int]

    def to_navigation(self, reference_time: datetime) -> tuple[KeplerianEphemeris, ...]:
        """The ephemeris in SI units. ``reference_time`` is a GPS time that settles the week."""
        sent: Any = self
        if max(sent.toe, sent.toc) >= _WEEK.total_seconds():
            raise ValueError(f"{sent.satellite}: toe or toc lies past the end of the week")
        toe = self._toe(sent.week, sent.toe, reference_time)
        toc = timescales.resolve_time_of_week(sent.toc, toe, self._system.time_scale)
        fields = {name: getattr(self, name) for name in _UNCHANGED}
        fields |= {name: getattr(self, name) * navigation.SEMICIRCLE for name in _IN_SEMICIRCLES}
        return (KeplerianEphemeris(gps_time=toe, clock_gps_time=toc, **fields, **self._status()),)

    def _toe(self, week: int, seconds: float, reference_time: datetime) -> datetime:
        scale = self._system.time_scale
        week = timescales.resolve_week(week, self._week_bits, reference_time, scale)
        toe = timescales.from_week(week, seconds, scale)
        # Some senders give the week of toe, and others that of transmission.
        if min(seconds, _WEEK.total_seconds() - seconds) > _FURTHEST_TOE.total_seconds():
            return toe
        moved = toe + _WEEK if seconds <= _FURTHEST_TOE.total_seconds() else toe - _WEEK
        if abs(moved - reference_time) > _FURTHEST_TOE:
            return toe
        warnings.warn(
            f"{self.type_name}: toe is taken as {moved}, by the reference time, although its "
            f"week number says {toe}",
            stacklevel=3,
        )
        return moved

    def _status(self) -> dict[str, Any]:
        """The fields of the record that differ from system to system."""
        raise NotImplementedError


class GpsEphemeris(_Keplerian, number=1019):
    """A GPS LNAV ephemeris."""

    _system, _week_bits = System.GPS, 10

    satellite_id: int = uint(6, ref="DF009")
    week: int = uint(10, ref="DF076", doc="Modulo 1024.")
    ura_index: int = uint(4, ref="DF077")
    l2_codes: int = uint(2, ref="DF078")
    inclination_rate: float = like(_INCLINATION_RATE, ref="DF079")
    issue_of_data: int = uint(8, ref="DF071")
    toc: float = uint(16, scale=16, unit="s", ref="DF081")
    clock_drift_rate: float = sint(8, scale=2**-55, unit="s/s^2", ref="DF082")
    clock_drift: float = sint(16, scale=2**-43, unit="s/s", ref="DF083")
    clock_bias: float = sint(22, scale=2**-31, unit="s", ref="DF084")
    issue_of_clock: int = uint(10, ref="DF085")
    crs: float = like(_RADIAL_TERM, ref="DF086")
    mean_motion_difference: float = like(_MEAN_MOTION, ref="DF087")
    mean_anomaly: float = like(_ANGLE, ref="DF088")
    cuc: float = like(_ANGULAR_TERM, ref="DF089")
    eccentricity: float = like(_ECCENTRICITY, ref="DF090")
    cus: float = like(_ANGULAR_TERM, ref="DF091")
    sqrt_a: float = like(_SQRT_A, ref="DF092")
    toe: float = uint(16, scale=16, unit="s", ref="DF093")
    cic: float = like(_ANGULAR_TERM, ref="DF094")
    right_ascension: float = like(_ANGLE, ref="DF095")
    cis: float = like(_ANGULAR_TERM, ref="DF096")
    inclination: float = like(_ANGLE, ref="DF097")
    crc: float = like(_RADIAL_TERM, ref="DF098")
    argument_of_perigee: float = like(_ANGLE, ref="DF099")
    right_ascension_rate: float = like(_NODE_RATE, ref="DF100")
    group_delay: float = sint(8, scale=2**-31, unit="s", ref="DF101")
    health: int = uint(6, ref="DF102")
    l2p_flag: bool = flag(ref="DF103")
    long_fit_interval: bool = flag(ref="DF137")

    satellite = GPS_OR_SBAS

    def _status(self) -> dict[str, Any]:
        return {
            "health": self.health,
            "accuracy": navigation.ura_metres(self.ura_index),
            "issue_of_clock": self.issue_of_clock,
            "l2_codes": self.l2_codes,
            "l2p_flag": int(self.l2p_flag),
            "fit_interval": gps_fit_interval(self.long_fit_interval, self.issue_of_clock),
        }


class NavicEphemeris(_Keplerian, number=1041):
    """A NavIC ephemeris."""

    _system, _week_bits = System.NAVIC, 10

    satellite_id: int = uint(6, ref="DF516")
    week: int = uint(10, ref="DF517", doc="Modulo 1024.")
    clock_bias: float = sint(22, scale=2**-31, unit="s", ref="DF518")
    clock_drift: float = sint(16, scale=2**-43, unit="s/s", ref="DF519")
    clock_drift_rate: float = sint(8, scale=2**-55, unit="s/s^2", ref="DF520")
    ura_index: int = uint(4, ref="DF521")
    toc: float = uint(16, scale=16, unit="s", ref="DF522")
    group_delay: float = sint(8, scale=2**-31, unit="s", ref="DF523")
    mean_motion_difference: float = sint(22, scale=2**-41, unit="semicircles/s", ref="DF524")
    issue_of_data: int = uint(8, ref="DF525")
    spare: int = reserved(10, ref="DF526")
    l5_unhealthy: bool = flag(ref="DF527")
    s_unhealthy: bool = flag(ref="DF528")
    cuc: float = sint(15, scale=2**-28, unit="rad", ref="DF529")
    cus: float = sint(15, scale=2**-28, unit="rad", ref="DF530")
    cic: float = sint(15, scale=2**-28, unit="rad", ref="DF531")
    cis: float = sint(15, scale=2**-28, unit="rad", ref="DF532")
    crc: float = sint(15, scale=2**-4, unit="m", ref="DF533")
    crs: float = sint(15, scale=2**-4, unit="m", ref="DF534")
    inclination_rate: float = like(_INCLINATION_RATE, ref="DF535")
    mean_anomaly: float = like(_ANGLE, ref="DF536")
    toe: float = uint(16, scale=16, unit="s", ref="DF537")
    eccentricity: float = like(_ECCENTRICITY, ref="DF538")
    sqrt_a: float = like(_SQRT_A, ref="DF539")
    right_ascension: float = like(_ANGLE, ref="DF540")
    argument_of_perigee: float = like(_ANGLE, ref="DF541")
    right_ascension_rate: float = sint(22, scale=2**-41, unit="semicircles/s", ref="DF542")
    inclination: float = like(_ANGLE, ref="DF543")
    second_spare: int = reserved(2, ref="DF544")
    third_spare: int = reserved(2, ref="DF545")

    satellite = named_in("I")

    def _status(self) -> dict[str, Any]:
        health = self.l5_unhealthy << 1 | self.s_unhealthy
        return {"health": health, "accuracy": navigation.ura_metres(self.ura_index)}


class BeidouEphemeris(_Keplerian, number=1042):
    """A BeiDou D1 or D2 ephemeris. Its week and times are BeiDou's."""

    _system, _week_bits = System.BEIDOU, 13

    satellite_id: int = uint(6, ref="DF488")
    week: int = uint(13, ref="DF489")
    ura_index: int = uint(4, ref="DF490")
    inclination_rate: float = like(_INCLINATION_RATE, ref="DF491")
    issue_of_data: int = uint(5, ref="DF492", doc="AODE.")
    toc: float = uint(17, scale=8, unit="s", ref="DF493")
    clock_drift_rate: float = sint(11, scale=2**-66, unit="s/s^2", ref="DF494")
    clock_drift: float = sint(22, scale=2**-50, unit="s/s", ref="DF495")
    clock_bias: float = sint(24, scale=2**-33, unit="s", ref="DF496")
    issue_of_clock: int = uint(5, ref="DF497", doc="AODC.")
    crs: float = sint(18, scale=2**-6, unit="m", ref="DF498")
    mean_motion_difference: float = like(_MEAN_MOTION, ref="DF499")
    mean_anomaly: float = like(_ANGLE, ref="DF500")
    cuc: float = sint(18, scale=2**-31, unit="rad", ref="DF501")
    eccentricity: float = like(_ECCENTRICITY, ref="DF502")
    cus: float = sint(18, scale=2**-31, unit="rad", ref="DF503")
    sqrt_a: float = like(_SQRT_A, ref="DF504")
    toe: float = uint(17, scale=8, unit="s", ref="DF505")
    cic: float = sint(18, scale=2**-31, unit="rad", ref="DF506")
    right_ascension: float = like(_ANGLE, ref="DF507")
    cis: float = sint(18, scale=2**-31, unit="rad", ref="DF508")
    inclination: float = like(_ANGLE, ref="DF509")
    crc: float = sint(18, scale=2**-6, unit="m", ref="DF510")
    argument_of_perigee: float = like(_ANGLE, ref="DF511")
    right_ascension_rate: float = like(_NODE_RATE, ref="DF512")
    group_delay: float = sint(10, scale="1e-10", unit="s", ref="DF513", doc="TGD1.")
    second_group_delay: float = sint(10, scale="1e-10", unit="s", ref="DF514", doc="TGD2.")
    health: int = uint(1, ref="DF515")

    satellite = named_in("C")

    def _status(self) -> dict[str, Any]:
        return {
            "health": self.health,
            "accuracy": navigation.ura_metres(self.ura_index),
            "issue_of_clock": self.issue_of_clock,
            "second_group_delay": self.second_group_delay,
        }


class BeidouDraftEphemeris(BeidouEphemeris, number=63):
    """1042 under the number that it had before it was standardised."""


class QzssEphemeris(_Keplerian, number=1044):
    """A QZSS LNAV ephemeris."""

    _system, _week_bits = System.QZSS, 10

    satellite_id: int = uint(4, ref="DF429", doc="The PRN minus 192.")
    toc: float = uint(16, scale=16, unit="s", ref="DF430")
    clock_drift_rate: float = sint(8, scale=2**-55, unit="s/s^2", ref="DF431")
    clock_drift: float = sint(16, scale=2**-43, unit="s/s", ref="DF432")
    clock_bias: float = sint(22, scale=2**-31, unit="s", ref="DF433")
    issue_of_data: int = uint(8, ref="DF434")
    crs: float = like(_RADIAL_TERM, ref="DF435")
    mean_motion_difference: float = like(_MEAN_MOTION, ref="DF436")
    mean_anomaly: float = like(_ANGLE, ref="DF437")
    cuc: float = like(_ANGULAR_TERM, ref="DF438")
    eccentricity: float = like(_ECCENTRICITY, ref="DF439")
    cus: float = like(_ANGULAR_TERM, ref="DF440")
    sqrt_a: float = like(_SQRT_A, ref="DF441")
    toe: float = uint(16, scale=16, unit="s", ref="DF442")
    cic: float = like(_ANGULAR_TERM, ref="DF443")
    right_ascension: float = like(_ANGLE, ref="DF444")
    cis: float = like(_ANGULAR_TERM, ref="DF445")
    inclination: float = like(_ANGLE, ref="DF446")
    crc: float = like(_RADIAL_TERM, ref="DF447")
    argument_of_perigee: float = like(_ANGLE, ref="DF448")
    right_ascension_rate: float = like(_NODE_RATE, ref="DF449")
    inclination_rate: float = like(_INCLINATION_RATE, ref="DF450")
    l2_codes: int = uint(2, ref="DF451")
    week: int = uint(10, ref="DF452", doc="Modulo 1024.")
    ura_index: int = uint(4, ref="DF453")
    health: int = uint(6, ref="DF454")
    group_delay: float = sint(8, scale=2**-31, unit="s", ref="DF455")
    issue_of_clock: int = uint(10, ref="DF456")
    long_fit_interval: bool = flag(ref="DF457")

    satellite = named_in("J")

    def _status(self) -> dict[str, Any]:
        return {
            "health": self.health,
            "accuracy": navigation.ura_metres(self.ura_index),
            "issue_of_clock": self.issue_of_clock,
            "l2_codes": self.l2_codes,
            "fit_interval": float(self.long_fit_interval),
        }


class _GalileoEphemeris(_Keplerian):
    _system, _week_bits = System.GALILEO, 12

    satellite_id: int = uint(6, ref="DF252")
    week: int = uint(12, ref="DF289", doc="The GPS week minus 1024.")
    issue_of_data: int = uint(10, ref="DF290")
    sisa_index: int = uint(8, ref="DF291")
    inclination_rate: float = like(_INCLINATION_RATE, ref="DF292")
    toc: float = uint(14, scale=60, unit="s", ref="DF293")
    clock_drift_rate: float = sint(6, scale=2**-59, unit="s/s^2", ref="DF294")
    clock_drift: float = sint(21, scale=2**-46, unit="s/s", ref="DF295")
    clock_bias: float = sint(31, scale=2**-34, unit="s", ref="DF296")
    crs: float = like(_RADIAL_TERM, ref="DF297")
    mean_motion_difference: float = like(_MEAN_MOTION, ref="DF298")
    mean_anomaly: float = like(_ANGLE, ref="DF299")
    cuc: float = like(_ANGULAR_TERM, ref="DF300")
    eccentricity: float = like(_ECCENTRICITY, ref="DF301")
    cus: float = like(_ANGULAR_TERM, ref="DF302")
    sqrt_a: float = like(_SQRT_A, ref="DF303")
    toe: float = uint(14, scale=60, unit="s", ref="DF304")
    cic: float = like(_ANGULAR_TERM, ref="DF305")
    right_ascension: float = like(_ANGLE, ref="DF306")
    cis: float = like(_ANGULAR_TERM, ref="DF307")
    inclination: float = like(_ANGLE, ref="DF308")
    crc: float = like(_RADIAL_TERM, ref="DF309")
    argument_of_perigee: float = like(_ANGLE, ref="DF310")
    right_ascension_rate: float = like(_NODE_RATE, ref="DF311")
    group_delay: float = sint(10, scale=2**-32, unit="s", ref="DF312", doc="BGD(E1,E5a).")

    satellite = named_in("E")


class GalileoFnavEphemeris(_GalileoEphemeris, number=1045):
    """A Galileo F/NAV ephemeris."""

    e5a_health: int = uint(2, ref="DF314")
    e5a_without_guarantee: bool = flag(ref="DF315")
    spare: int = reserved(7, ref="DF001")

    def _status(self) -> dict[str, Any]:
        return {
            "health": self.e5a_health << 4 | self.e5a_without_guarantee << 3,
            "accuracy": navigation.sisa_metres(self.sisa_index),
            "data_source": KeplerianEphemeris.FNAV,
        }


class GalileoInavEphemeris(_GalileoEphemeris, number=1046):
    """A Galileo I/NAV ephemeris."""

    sisa_index: int = uint(8, ref="DF286")
    second_group_delay: float = sint(10, scale=2**-32, unit="s", ref="DF313", doc="BGD(E1,E5b).")
    e5b_health: int = uint(2, ref="DF316")
    e5b_without_guarantee: bool = flag(ref="DF317")
    e1b_health: int = uint(2, ref="DF287")
    e1b_without_guarantee: bool = flag(ref="DF288")
    spare: int = reserved(2, ref="DF001")

    def _status(self) -> dict[str, Any]:
        e5b = self.e5b_health << 1 | self.e5b_without_guarantee
        return {
            "health": e5b << 6 | self.e1b_health << 1 | self.e1b_without_guarantee,
            "accuracy": navigation.sisa_metres(self.sisa_index),
            "second_group_delay": self.second_group_delay,
            "data_source": KeplerianEphemeris.INAV,
        }


_POSITION = sign_magnitude(27, scale=1000 * 2**-11, unit="m")
_VELOCITY = sign_magnitude(24, scale=1000 * 2**-20, unit="m/s")
_ACCELERATION = sign_magnitude(5, scale=1000 * 2**-30, unit="m/s^2")
_DAYS_IN_FOUR_YEARS = 1461
_INTERVALS = (0, 30, 45, 60)


class GlonassEphemeris(Message, number=1020):
    """A GLONASS ephemeris, in PZ-90. Its times are Moscow's."""

    satellite_id: int = uint(6, ref="DF038")
    frequency_channel: int = uint(5, offset=-7, ref="DF040")
    almanac_healthy: bool = flag(ref="DF104")
    has_almanac_health: bool = flag(ref="DF105")
    update_interval: int = lookup(2, _INTERVALS, unit="min", ref="DF106", doc="P1.")
    tk: int = uint(12, ref="DF107", doc="Hours (5 bits), minutes (6) and half a minute.")
    health: int = uint(1, ref="DF108", doc="The first bit of Bn; 0 is healthy.")
    tb_is_odd: bool = flag(ref="DF109", doc="P2.")
    tb: float = uint(7, scale=900, unit="s", ref="DF110")
    vx: float = like(_VELOCITY, ref="DF111")
    x: float = like(_POSITION, ref="DF112")
    ax: float = like(_ACCELERATION, ref="DF113")
    vy: float = like(_VELOCITY, ref="DF114")
    y: float = like(_POSITION, ref="DF115")
    ay: float = like(_ACCELERATION, ref="DF116")
    vz: float = like(_VELOCITY, ref="DF117")
    z: float = like(_POSITION, ref="DF118")
    az: float = like(_ACCELERATION, ref="DF119")
    five_almanacs: bool = flag(ref="DF120", doc="P3.")
    gamma_n: float = sign_magnitude(11, scale=2**-40, ref="DF121")
    time_source: int = uint(2, ref="DF122", doc="P.")
    malfunction: bool = flag(ref="DF123", doc="ln of string 3.")
    tau_n: float = sign_magnitude(22, scale=2**-30, unit="s", ref="DF124")
    delta_tau_n: float = sign_magnitude(5, scale=2**-30, unit="s", ref="DF125")
    age: int = uint(5, unit="d", ref="DF126", doc="En.")
    updated: bool = flag(ref="DF127", doc="P4.")
    accuracy_index: int = uint(4, ref="DF128", doc="FT.")
    day: int = uint(11, ref="DF129", doc="NT, the day of the four years, from 1.")
    satellite_type: int = uint(2, ref="DF130", doc="M; 1 is GLONASS-M.")
    has_string_5: bool = flag(ref="DF131", doc="The next five fields are valid.")
    almanac_day: int = uint(11, ref="DF132", doc="NA.")
    tau_c: float = sign_magnitude(32, scale=2**-31, unit="s", ref="DF133")
    four_year_interval: int = uint(5, ref="DF134", doc="N4; 1 is 1996-1999.")
    tau_gps: float = sign_magnitude(22, scale=2**-30, unit="s", ref="DF135")
    string_5_malfunction: bool = flag(ref="DF136", doc="ln of string 5.")
    spare: int = reserved(7, ref="DF001")

    satellite = named_in("R")
    glonass_frame_time = derived(
        lambda tk: 3600.0 * (tk >> 7) + 60 * (tk >> 1 & 63) + 30 * (tk & 1),
        on_arrays=False,
        unit="s",
        doc="tk as a time of the Moscow day.",
    )

    def to_navigation(self, reference_time: datetime) -> tuple[navigation.GlonassEphemeris, ...]:
        """The ephemeris with its date.

        ``reference_time`` is a GPS time within two years of it; if the message has no ``day``,
        within twelve hours.
        """
        if self.tb > _DAY.total_seconds():
            raise ValueError(f"{self.satellite}: tb lies past the end of the day")
        tb = timescales.resolve_time_of_day(self.tb, self._sent_near(reference_time), "glonass")
        state = ("x", "y", "z", "vx", "vy", "vz", "ax", "ay", "az")
        ephemeris = navigation.GlonassEphemeris(
            satellite=self.satellite,
            utc_time=timescales.convert(tb, "gps", "utc"),
            clock_bias=-self.tau_n,
            clock_drift=self.gamma_n,
            health=self.health,
            frequency_channel=self.frequency_channel,
            age=self.age,
            frame_time=((self.glonass_frame_time or 0) - 3 * 3600) % _DAY.total_seconds(),
            group_delay=self.delta_tau_n,
            accuracy_index=self.accuracy_index,
            status_flags=(
                self.satellite_type << 7
                | self.updated << 6
                | self.five_almanacs << 5
                | self.tb_is_odd << 4
                | _INTERVALS.index(self.update_interval) << 2
                | self.time_source
            ),
            health_flags=self.malfunction << 2
            | self.has_almanac_health << 1
            | self.almanac_healthy,
            **{name: getattr(self, name) for name in state},
        )
        return (ephemeris,)

    def _sent_near(self, reference_time: datetime) -> datetime:
        if not 1 <= self.day <= _DAYS_IN_FOUR_YEARS:
            return reference_time
        interval = timescales.to_glonass_day(reference_time)[0]
        dates = (timescales.from_glonass_day(interval + i, self.day, self.tb) for i in (-1, 0, 1))
        return min(dates, key=lambda date: abs(date - reference_time))
