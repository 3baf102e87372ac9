"""The clock and orbit models of GANSS satellites."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Choice,
    Sequence,
    addition,
    alternative,
    boolean,
    integer,
    like,
    lookup,
    nested,
    optional,
    sequence_of,
)
from gnsscodec.rrlp.quantities import (
    ANGLE,
    ANGLE_HARMONIC,
    ECCENTRICITY,
    FLAG,
    INCLINATION_RATE,
    LNAV_BIAS,
    LNAV_DRIFT,
    LNAV_DRIFT_RATE,
    LNAV_GROUP_DELAY,
    LNAV_TIME,
    MEAN_MOTION_DIFFERENCE,
    NODE_RATE,
    RADIUS_HARMONIC,
    SQRT_A,
    SV_ID,
)
from gnsscodec.schema import OpenEnum

_CNAV_TIME = integer(0, 2015, scale=300, unit="s")
_CNAV_DELAY = integer(-4096, 4095, scale=2**-35, unit="s")
_CNAV_ANGLE = integer(-(2**32), 2**32 - 1, scale=2**-32, unit="semicircles")
_GLONASS_POSITION = integer(-(2**26), 2**26 - 1, scale=2**-11, unit="km")
_GLONASS_VELOCITY = integer(-(2**23), 2**23 - 1, scale=2**-20, unit="km/s")
_GLONASS_ACCELERATION = integer(-16, 15, scale=2**-30, unit="km/s^2")
_BEIDOU_RADIUS_HARMONIC = integer(-(2**17), 2**17 - 1, scale=2**-6, unit="m")
_BEIDOU_ANGLE_HARMONIC = integer(-(2**17), 2**17 - 1, scale=2**-31, unit="rad")


class ClockSource(OpenEnum):
    """The Galileo message that a clock model comes from."""

    INAV = 0
    FNAV = 1


class GalileoClock(Sequence, ref="StandardClockModelElement", extensible=True):
    """Clock model 1."""

    toc: float = integer(0, 16383, scale=60, unit="s", ref="stanClockToc")
    clock_drift_rate: float = integer(-32, 31, scale=2**-59, unit="s/s^2", ref="stanClockAF2")
    clock_drift: float = integer(-1048576, 1048575, scale=2**-46, unit="s/s", ref="stanClockAF1")
    clock_bias: float = integer(-1073741824, 1073741823, scale=2**-34, unit="s", ref="stanClockAF0")
    group_delay: float | None = optional(
        integer(-512, 511, scale=2**-32, unit="s"), ref="stanClockTgd"
    )
    source: ClockSource | None = optional(lookup(ClockSource), ref="stanModelID")


class LnavClock(Sequence, ref="NAVclockModel"):
    """Clock model 2, as in the legacy message of GPS and QZSS."""

    toc: float = like(LNAV_TIME, ref="navToc")
    clock_drift_rate: float = like(LNAV_DRIFT_RATE, ref="navaf2")
    clock_drift: float = like(LNAV_DRIFT, ref="navaf1")
    clock_bias: float = like(LNAV_BIAS, ref="navaf0")
    group_delay: float = like(LNAV_GROUP_DELAY, ref="navTgd")


class CnavClock(Sequence, ref="CNAVclockModel"):
    """Clock model 3, as in CNAV and CNAV-2, with the inter-signal corrections."""

    toc: float = like(_CNAV_TIME, ref="cnavToc")
    top: float = like(_CNAV_TIME, ref="cnavTop")
    ura_index: int = integer(-16, 15, ref="cnavURA0")
    ura_change_index: int = integer(0, 7, ref="cnavURA1")
    ura_change_rate_index: int = integer(0, 7, ref="cnavURA2")
    clock_drift_rate: float = integer(-512, 511, scale=2**-60, unit="s/s^2", ref="cnavAf2")
    clock_drift: float = integer(-524288, 524287, scale=2**-48, unit="s/s", ref="cnavAf1")
    clock_bias: float = integer(-33554432, 33554431, scale=2**-35, unit="s", ref="cnavAf0")
    group_delay: float = like(_CNAV_DELAY, ref="cnavTgd")
    isc_l1cp: float | None = optional(_CNAV_DELAY, ref="cnavISCl1cp")
    isc_l1cd: float | None = optional(_CNAV_DELAY, ref="cnavISCl1cd")
    isc_l1ca: float | None = optional(_CNAV_DELAY, ref="cnavISCl1ca")
    isc_l2c: float | None = optional(_CNAV_DELAY, ref="cnavISCl2c")
    isc_l5i: float | None = optional(_CNAV_DELAY, ref="cnavISCl5i5")
    isc_l5q: float | None = optional(_CNAV_DELAY, ref="cnavISCl5q5")


class GlonassClock(Sequence, ref="GLONASSclockModel"):
    """Clock model 4."""

    tau: float = integer(
        -2097152, 2097151, scale=2**-30, unit="s", ref="gloTau", doc="Minus the clock's bias."
    )
    gamma: float = integer(-1024, 1023, scale=2**-40, unit="s/s", ref="gloGamma")
    delta_tau: float | None = optional(integer(-16, 15, scale=2**-30, unit="s"), ref="gloDeltaTau")


class SbasClock(Sequence, ref="SBASclockModel"):
    """Clock model 5."""

    t0: float = integer(0, 5399, scale=16, unit="s", ref="sbasTo")
    clock_bias: float = integer(-2048, 2047, scale=2**-31, unit="s", ref="sbasAgfo")
    clock_drift: float = integer(-128, 127, scale=2**-40, unit="s/s", ref="sbasAgf1")


class BeidouClock(Sequence, ref="BDSClockModel-r12"):
    """Clock model 6."""

    issue_of_clock: int = integer(0, 31, ref="bdsAODC-r12")
    toc: float = integer(0, 131071, scale=8, unit="s", ref="bdsToc-r12")
    clock_bias: float = integer(-8388608, 8388607, scale=2**-33, unit="s", ref="bdsA0-r12")
    clock_drift: float = integer(-2097152, 2097151, scale=2**-50, unit="s/s", ref="bdsA1-r12")
    clock_drift_rate: float = integer(-1024, 1023, scale=2**-66, unit="s/s^2", ref="bdsA2-r12")
    group_delay: float = integer(-512, 511, scale="1e-10", unit="s", ref="bdsTgd1-r12")


class ClockModel(Choice, ref="GANSSClockModel", extensible=True):
    """A satellite's clock, in the form of its system."""

    galileo: tuple[GalileoClock, ...] | None = alternative(
        sequence_of(GalileoClock, 1, 2), ref="standardClockModelList"
    )
    lnav: LnavClock | None = addition(LnavClock, ref="navClockModel")
    cnav: CnavClock | None = addition(CnavClock, ref="cnavClockModel")
    glonass: GlonassClock | None = addition(GlonassClock, ref="glonassClockModel")
    sbas: SbasClock | None = addition(SbasClock, ref="sbasClockModel")
    beidou: BeidouClock | None = addition(BeidouClock, ref="bdsClockModel-r12")


class GalileoOrbit(Sequence, ref="NavModel-KeplerianSet"):
    """Orbit model 1."""

    toe: float = integer(0, 16383, scale=60, unit="s", ref="keplerToe")
    argument_of_perigee: float = like(ANGLE, ref="keplerW")
    mean_motion_difference: float = like(MEAN_MOTION_DIFFERENCE, ref="keplerDeltaN")
    mean_anomaly: float = like(ANGLE, ref="keplerM0")
    right_ascension_rate: float = like(NODE_RATE, ref="keplerOmegaDot")
    eccentricity: float = like(ECCENTRICITY, ref="keplerE")
    inclination_rate: float = like(INCLINATION_RATE, ref="keplerIDot")
    sqrt_a: float = like(SQRT_A, ref="keplerAPowerHalf")
    inclination: float = like(ANGLE, ref="keplerI0")
    right_ascension: float = like(ANGLE, ref="keplerOmega0")
    crs: float = like(RADIUS_HARMONIC, ref="keplerCrs")
    cis: float = like(ANGLE_HARMONIC, ref="keplerCis")
    cus: float = like(ANGLE_HARMONIC, ref="keplerCus")
    crc: float = like(RADIUS_HARMONIC, ref="keplerCrc")
    cic: float = like(ANGLE_HARMONIC, ref="keplerCic")
    cuc: float = like(ANGLE_HARMONIC, ref="keplerCuc")


class LnavOrbit(Sequence, ref="NavModel-NAVKeplerianSet"):
    """Orbit model 2, as in the legacy message of GPS and QZSS."""

    ura_index: int = integer(0, 15, ref="navURA")
    long_fit_interval: bool = like(FLAG, ref="navFitFlag")
    toe: float = like(LNAV_TIME, ref="navToe")
    argument_of_perigee: float = like(ANGLE, ref="navOmega")
    mean_motion_difference: float = like(MEAN_MOTION_DIFFERENCE, ref="navDeltaN")
    mean_anomaly: float = like(ANGLE, ref="navM0")
    right_ascension_rate: float = like(NODE_RATE, ref="navOmegaADot")
    eccentricity: float = like(ECCENTRICITY, ref="navE")
    inclination_rate: float = like(INCLINATION_RATE, ref="navIDot")
    sqrt_a: float = like(SQRT_A, ref="navAPowerHalf")
    inclination: float = like(ANGLE, ref="navI0")
    right_ascension: float = like(ANGLE, ref="navOmegaA0")
    crs: float = like(RADIUS_HARMONIC, ref="navCrs")
    cis: float = like(ANGLE_HARMONIC, ref="navCis")
    cus: float = like(ANGLE_HARMONIC, ref="navCus")
    crc: float = like(RADIUS_HARMONIC, ref="navCrc")
    cic: float = like(ANGLE_HARMONIC, ref="navCic")
    cuc: float = like(ANGLE_HARMONIC, ref="navCuc")


class CnavOrbit(Sequence, ref="NavModel-CNAVKeplerianSet"):
    """Orbit model 3, as in CNAV and CNAV-2."""

    top: float = like(_CNAV_TIME, ref="cnavTop")
    ura_index: int = integer(-16, 15, ref="cnavURAindex")
    semi_major_axis_offset: float = integer(
        -33554432, 33554431, scale=2**-9, unit="m", ref="cnavDeltaA"
    )
    semi_major_axis_rate: float = integer(
        -16777216, 16777215, scale=2**-21, unit="m/s", ref="cnavAdot"
    )
    mean_motion_difference: float = integer(
        -65536, 65535, scale=2**-44, unit="semicircles/s", ref="cnavDeltaNo"
    )
    mean_motion_difference_rate: float = integer(
        -4194304, 4194303, scale=2**-57, unit="semicircles/s^2", ref="cnavDeltaNoDot"
    )
    mean_anomaly: float = like(_CNAV_ANGLE, ref="cnavMo")
    eccentricity: float = integer(0, 8589934591, scale=2**-34, ref="cnavE")
    argument_of_perigee: float = like(_CNAV_ANGLE, ref="cnavOmega")
    right_ascension: float = like(_CNAV_ANGLE, ref="cnavOMEGA0")
    right_ascension_rate_offset: float = integer(
        -65536, 65535, scale=2**-44, unit="semicircles/s", ref="cnavDeltaOmegaDot"
    )
    inclination: float = like(_CNAV_ANGLE, ref="cnavIo")
    inclination_rate: float = integer(
        -16384, 16383, scale=2**-44, unit="semicircles/s", ref="cnavIoDot"
    )
    cis: float = integer(-32768, 32767, scale=2**-30, unit="rad", ref="cnavCis")
    cic: float = integer(-32768, 32767, scale=2**-30, unit="rad", ref="cnavCic")
    crs: float = integer(-8388608, 8388607, scale=2**-8, unit="m", ref="cnavCrs")
    crc: float = integer(-8388608, 8388607, scale=2**-8, unit="m", ref="cnavCrc")
    cus: float = integer(-1048576, 1048575, scale=2**-30, unit="rad", ref="cnavCus")
    cuc: float = integer(-1048576, 1048575, scale=2**-30, unit="rad", ref="cnavCuc")


class GlonassOrbit(Sequence, ref="NavModel-GLONASSecef"):
    """Orbit model 4: a state vector in PZ-90."""

    age: int = integer(0, 31, unit="d", ref="gloEn")
    p1: int = integer(0, 3, ref="gloP1")
    p2: bool = boolean(ref="gloP2")
    satellite_type: int = integer(0, 3, ref="gloM")
    x: float = like(_GLONASS_POSITION, ref="gloX")
    vx: float = like(_GLONASS_VELOCITY, ref="gloXdot")
    ax: float = like(_GLONASS_ACCELERATION, ref="gloXdotdot")
    y: float = like(_GLONASS_POSITION, ref="gloY")
    vy: float = like(_GLONASS_VELOCITY, ref="gloYdot")
    ay: float = like(_GLONASS_ACCELERATION, ref="gloYdotdot")
    z: float = like(_GLONASS_POSITION, ref="gloZ")
    vz: float = like(_GLONASS_VELOCITY, ref="gloZdot")
    az: float = like(_GLONASS_ACCELERATION, ref="gloZdotdot")


class SbasOrbit(Sequence, ref="NavModel-SBASecef"):
    """Orbit model 5, as in SBAS message type 9."""

    t0: float | None = optional(
        integer(0, 5399, scale=16, unit="s"), ref="sbasTo", doc="Absent if the clock model has it."
    )
    ura_index: int = integer(0, 15, ref="sbasAccuracy")
    x: float = integer(-536870912, 536870911, scale="0.08", unit="m", ref="sbasXg")
    y: float = integer(-536870912, 536870911, scale="0.08", unit="m", ref="sbasYg")
    z: float = integer(-16777216, 16777215, scale="0.4", unit="m", ref="sbasZg")
    vx: float = integer(-65536, 65535, scale="0.000625", unit="m/s", ref="sbasXgDot")
    vy: float = integer(-65536, 65535, scale="0.000625", unit="m/s", ref="sbasYgDot")
    vz: float = integer(-131072, 131071, scale="0.004", unit="m/s", ref="sbasZgDot")
    ax: float = integer(-512, 511, scale="0.0000125", unit="m/s^2", ref="sbasXgDotDot")
    ay: float = integer(-512, 511, scale="0.0000125", unit="m/s^2", ref="sbagYgDotDot")
    az: float = integer(-512, 511, scale="0.0000625", unit="m/s^2", ref="sbasZgDotDot")


class BeidouOrbit(Sequence, ref="NavModel-BDSKeplerianSet-r12"):
    """Orbit model 6."""

    issue_of_data: int = integer(0, 31, ref="bdsAODE-r12")
    ura_index: int = integer(0, 15, ref="bdsURAI-r12")
    toe: float = integer(0, 131071, scale=8, unit="s", ref="bdsToe-r12")
    sqrt_a: float = like(SQRT_A, ref="bdsAPowerHalf-r12")
    eccentricity: float = like(ECCENTRICITY, ref="bdsE-r12")
    argument_of_perigee: float = like(ANGLE, ref="bdsW-r12")
    mean_motion_difference: float = like(MEAN_MOTION_DIFFERENCE, ref="bdsDeltaN-r12")
    mean_anomaly: float = like(ANGLE, ref="bdsM0-r12")
    right_ascension: float = like(ANGLE, ref="bdsOmega0-r12")
    right_ascension_rate: float = like(NODE_RATE, ref="bdsOmegaDot-r12")
    inclination: float = like(ANGLE, ref="bdsI0-r12")
    inclination_rate: float = like(INCLINATION_RATE, ref="bdsIDot-r12")
    cuc: float = like(_BEIDOU_ANGLE_HARMONIC, ref="bdsCuc-r12")
    cus: float = like(_BEIDOU_ANGLE_HARMONIC, ref="bdsCus-r12")
    crc: float = like(_BEIDOU_RADIUS_HARMONIC, ref="bdsCrc-r12")
    crs: float = like(_BEIDOU_RADIUS_HARMONIC, ref="bdsCrs-r12")
    cic: float = like(_BEIDOU_ANGLE_HARMONIC, ref="bdsCic-r12")
    cis: float = like(_BEIDOU_ANGLE_HARMONIC, ref="bdsCis-r12")


class OrbitModel(Choice, ref="GANSSOrbitModel", extensible=True):
    """A satellite's orbit, in the form of its system."""

    galileo: GalileoOrbit | None = alternative(GalileoOrbit, ref="keplerianSet")
    lnav: LnavOrbit | None = addition(LnavOrbit, ref="navKeplerianSet")
    cnav: CnavOrbit | None = addition(CnavOrbit, ref="cnavKeplerianSet")
    glonass: GlonassOrbit | None = addition(GlonassOrbit, ref="glonassECEF")
    sbas: SbasOrbit | None = addition(SbasOrbit, ref="sbasECEF")
    beidou: BeidouOrbit | None = addition(BeidouOrbit, ref="bdsKeplerianSet-r12")


class SatelliteModel(Sequence, ref="GANSSSatelliteElement", extensible=True):
    """The clock and orbit of one satellite."""

    sv_id: int = like(SV_ID, ref="svID")
    health: int = integer(0, 31, ref="svHealth", doc="Packed by system, as in Table A.48.1.")
    issue_of_data: int = integer(0, 1023, ref="iod", doc="By system, as in Table A.48.2.")
    clock: ClockModel = nested(ClockModel, ref="ganssClockModel")
    orbit: OrbitModel = nested(OrbitModel, ref="ganssOrbitModel")
    health_high_bit: int | None = addition(integer(0, 1), ref="svHealthMSB")
    issue_of_data_high_bit: int | None = addition(integer(0, 1), ref="iodMSB")
    health_extension: int | None = addition(
        integer(0, 15), ref="svHealthExt", doc="Galileo's E5b and E1-B health."
    )


class NavigationModel(Sequence, ref="GANSSNavModel"):
    """The clocks and orbits of one system."""

    not_broadcast: bool = like(FLAG, ref="nonBroadcastIndFlag")
    satellites: tuple[SatelliteModel, ...] = sequence_of(
        SatelliteModel, 1, 32, ref="ganssSatelliteList"
    )
