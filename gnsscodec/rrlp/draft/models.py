"""The change request's navigation model and almanac."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Choice,
    Sequence,
    alternative,
    bit_string,
    integer,
    like,
    lookup,
    nested,
    optional,
    sequence_of,
)
from gnsscodec.bits import BitString
from gnsscodec.rrlp.ganss_models import ClockSource
from gnsscodec.rrlp.quantities import (
    ALMANAC_DRIFT,
    ALMANAC_TIME,
    ANGLE,
    ANGLE_HARMONIC,
    COARSE_ANGLE,
    COARSE_NODE_RATE,
    COARSE_TILT,
    FLAG,
    INCLINATION_RATE,
    MEAN_MOTION_DIFFERENCE,
    NODE_RATE,
    RADIUS_HARMONIC,
    SHORT_WEEK,
    SV_ID,
)


class GalileoClock(Sequence, ref="StandardClockModelElement", extensible=True):
    """A clock, whose time goes with the ``time_high`` of the navigation model."""

    toc_low: float = integer(0, 511, scale=60, unit="s", ref="stanClockTocLSB")
    clock_drift_rate: float = integer(-2048, 2047, scale=2**-65, unit="s/s^2", ref="stanClockAF2")
    clock_drift: float = integer(-131072, 131071, scale=2**-45, unit="s/s", ref="stanClockAF1")
    clock_bias: float = integer(-134217728, 134217727, scale=2**-33, unit="s", ref="stanClockAF0")
    group_delay: float | None = optional(
        integer(-512, 511, scale=2**-32, unit="s"), ref="stanClockTgd"
    )
    source: ClockSource | None = optional(lookup(ClockSource), ref="stanModelID")


class ClockModel(Choice, ref="GANSSClockModel", extensible=True):
    """A satellite's clock."""

    galileo: tuple[GalileoClock, ...] | None = alternative(
        sequence_of(GalileoClock, 1, 2), ref="standardClockModelList"
    )


class GalileoOrbit(Sequence, ref="NavModel-KeplerianSet"):
    """An orbit. Each ``_low`` member is added to a ``_high`` one of the navigation model."""

    toe_low: float = integer(0, 511, scale=60, unit="s", ref="keplerToeLSB")
    argument_of_perigee: float = like(ANGLE, ref="keplerW")
    mean_motion_difference: float = like(MEAN_MOTION_DIFFERENCE, ref="keplerDeltaN")
    mean_anomaly: float = like(ANGLE, ref="keplerM0")
    right_ascension_rate: float = like(NODE_RATE, ref="keplerOmegaDot")
    eccentricity_low: float = integer(0, 33554431, scale=2**-33, ref="keplerELSB")
    inclination_rate: float = like(INCLINATION_RATE, ref="keplerIDot")
    sqrt_a_low: float = integer(0, 67108863, scale=2**-19, unit="m^0.5", ref="keplerAPowerHalfLSB")
    inclination: float = like(ANGLE, ref="keplerI0")
    right_ascension: float = like(ANGLE, ref="keplerOmega0")
    crs: float = like(RADIUS_HARMONIC, ref="keplerCrs")
    cis: float = like(ANGLE_HARMONIC, ref="keplerCis")
    cus: float = like(ANGLE_HARMONIC, ref="keplerCus")
    crc: float = like(RADIUS_HARMONIC, ref="keplerCrc")
    cic: float = like(ANGLE_HARMONIC, ref="keplerCic")
    cuc: float = like(ANGLE_HARMONIC, ref="keplerCuc")


class OrbitModel(Choice, ref="GANSSOrbitModel", extensible=True):
    """A satellite's orbit."""

    galileo: GalileoOrbit | None = alternative(GalileoOrbit, ref="keplerianSet")


class SatelliteModel(Sequence, ref="GANSSSatelliteElement", extensible=True):
    """The clock and orbit of one satellite."""

    sv_id: int = like(SV_ID, ref="svID")
    health_raw: int = integer(
        -7, 13, ref="svHealth", doc="Its range does not fit the five bits of Table A.48.1."
    )
    issue_of_data: int = integer(0, 1023, ref="iod")
    clock: ClockModel = nested(ClockModel, ref="ganssClockModel")
    orbit: OrbitModel = nested(OrbitModel, ref="ganssOrbitModel")


class NavigationModel(Sequence, ref="GANSSNavModel"):
    """Clocks and orbits whose high bits are the same."""

    not_broadcast: bool = like(FLAG, ref="nonBroadcastIndFlag")
    time_high: float | None = optional(integer(0, 31, scale=21600, unit="s"), ref="toeMSB")
    eccentricity_high: float | None = optional(integer(0, 127, scale=2**-8), ref="eMSB")
    sqrt_a_high: float | None = optional(integer(0, 63, scale=128, unit="m^0.5"), ref="sqrtAMBS")
    satellites: tuple[SatelliteModel, ...] = sequence_of(
        SatelliteModel, 1, 32, ref="ganssSatelliteList"
    )


class GalileoAlmanac(Sequence, ref="Almanac-KeplerianSet"):
    """The almanac of one satellite."""

    eccentricity: float = integer(0, 2047, scale=2**-16, ref="kepAlmanacE")
    inclination_offset: float = like(COARSE_TILT, ref="kepAlmanacDeltaI", doc="From 56 degrees.")
    right_ascension_rate: float = like(COARSE_NODE_RATE, ref="kepAlmanacOmegaDot")
    inav_health: int = integer(0, 15, ref="kepSVHealth")
    sqrt_a_offset: float = integer(
        -65536,
        65535,
        scale=2**-9,
        unit="m^0.5",
        ref="kepAlmanacAPowerHalf",
        doc="From the root of 29600 km.",
    )
    right_ascension: float = like(COARSE_ANGLE, ref="kepAlmanacOmega0")
    argument_of_perigee: float = like(COARSE_ANGLE, ref="kepAlmanacW")
    mean_anomaly: float = like(COARSE_ANGLE, ref="kepAlmanacM0")
    clock_bias: float = integer(-8192, 8191, scale=2**-19, unit="s", ref="kepAlmanacAF0")
    clock_drift: float = like(ALMANAC_DRIFT, ref="kepAlmanacAF1")


class SatelliteAlmanac(Choice, ref="GANSSAlmanacElement", extensible=True):
    """The form of one satellite's almanac."""

    galileo: GalileoAlmanac | None = alternative(GalileoAlmanac, ref="keplerianAlmanacSet")


class Almanac(Sequence, ref="GANSSAlmanacModel"):
    """Almanacs, in the rising order of their satellites."""

    week: int = like(SHORT_WEEK, ref="weekNumber")
    satellite_mask: BitString = bit_string(
        1, 36, ref="svIDMask", doc="The last bit is the first satellite."
    )
    toa: float | None = optional(ALMANAC_TIME, ref="toa")
    issue_of_data: int | None = optional(integer(0, 3), ref="ioda")
    satellites: tuple[SatelliteAlmanac, ...] = sequence_of(
        SatelliteAlmanac, 1, 36, ref="ganssAlmanacList"
    )
