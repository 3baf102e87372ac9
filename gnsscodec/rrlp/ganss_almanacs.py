"""The almanacs of GANSS satellites."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Choice,
    Sequence,
    addition,
    alternative,
    boolean,
    integer,
    like,
    optional,
    sequence_of,
)
from gnsscodec.rrlp.quantities import (
    ALMANAC_ANGLE,
    ALMANAC_BIAS,
    ALMANAC_DRIFT,
    ALMANAC_NODE_RATE,
    ALMANAC_SQRT_A,
    ALMANAC_TILT,
    ALMANAC_TIME,
    COARSE_ANGLE,
    COARSE_NODE_RATE,
    COARSE_TILT,
    FLAG,
    SHORT_WEEK,
    SV_ID,
)


class GalileoAlmanac(Sequence, ref="Almanac-KeplerianSet"):
    """Almanac model 1."""

    sv_id: int = like(SV_ID, ref="svID")
    eccentricity: float = integer(0, 2047, scale=2**-16, ref="kepAlmanacE")
    inclination_offset: float = like(COARSE_TILT, ref="kepAlmanacDeltaI", doc="From 56 degrees.")
    right_ascension_rate: float = like(COARSE_NODE_RATE, ref="kepAlmanacOmegaDot")
    inav_health: int = integer(0, 15, ref="kepSVStatusINAV")
    fnav_health: int | None = optional(integer(0, 3), ref="kepSVStatusFNAV")
    sqrt_a_offset: float = integer(
        -4096,
        4095,
        scale=2**-9,
        unit="m^0.5",
        ref="kepAlmanacAPowerHalf",
        doc="From the root of 29600 km.",
    )
    right_ascension: float = like(COARSE_ANGLE, ref="kepAlmanacOmega0")
    argument_of_perigee: float = like(COARSE_ANGLE, ref="kepAlmanacW")
    mean_anomaly: float = like(COARSE_ANGLE, ref="kepAlmanacM0")
    clock_bias: float = integer(-32768, 32767, scale=2**-19, unit="s", ref="kepAlmanacAF0")
    clock_drift: float = integer(-4096, 4095, scale=2**-38, unit="s/s", ref="kepAlmanacAF1")


class LnavAlmanac(Sequence, ref="Almanac-NAVKeplerianSet"):
    """Almanac model 2, as in the legacy message of GPS and QZSS."""

    sv_id: int = like(SV_ID, ref="svID")
    eccentricity: float = integer(0, 65535, scale=2**-21, ref="navAlmE")
    inclination_offset: float = like(ALMANAC_TILT, ref="navAlmDeltaI")
    right_ascension_rate: float = like(ALMANAC_NODE_RATE, ref="navAlmOMEGADOT")
    health: int = integer(0, 255, ref="navAlmSVHealth")
    sqrt_a: float = like(ALMANAC_SQRT_A, ref="navAlmSqrtA")
    right_ascension: float = like(ALMANAC_ANGLE, ref="navAlmOMEGAo")
    argument_of_perigee: float = like(ALMANAC_ANGLE, ref="navAlmOmega")
    mean_anomaly: float = like(ALMANAC_ANGLE, ref="navAlmMo")
    clock_bias: float = like(ALMANAC_BIAS, ref="navAlmaf0")
    clock_drift: float = like(ALMANAC_DRIFT, ref="navAlmaf1")


class ReducedAlmanac(Sequence, ref="Almanac-ReducedKeplerianSet"):
    """Almanac model 3."""

    sv_id: int = like(SV_ID, ref="svID")
    semi_major_axis_offset: float = integer(-128, 127, scale=512, unit="m", ref="redAlmDeltaA")
    right_ascension: float = integer(-64, 63, scale=2**-6, unit="semicircles", ref="redAlmOmega0")
    argument_of_latitude: float = integer(
        -64, 63, scale=2**-6, unit="semicircles", ref="redAlmPhi0"
    )
    l1_health: bool = boolean(ref="redAlmL1Health")
    l2_health: bool = boolean(ref="redAlmL2Health")
    l5_health: bool = boolean(ref="redAlmL5Health")


class MidiAlmanac(Sequence, ref="Almanac-MidiAlmanacSet"):
    """Almanac model 4."""

    sv_id: int = like(SV_ID, ref="svID")
    eccentricity: float = integer(0, 2047, scale=2**-16, ref="midiAlmE")
    inclination_offset: float = like(COARSE_TILT, ref="midiAlmDeltaI")
    right_ascension_rate: float = like(COARSE_NODE_RATE, ref="midiAlmOmegaDot")
    sqrt_a: float = integer(0, 131071, scale=2**-4, unit="m^0.5", ref="midiAlmSqrtA")
    right_ascension: float = like(COARSE_ANGLE, ref="midiAlmOmega0")
    argument_of_perigee: float = like(COARSE_ANGLE, ref="midiAlmOmega")
    mean_anomaly: float = like(COARSE_ANGLE, ref="midiAlmMo")
    clock_bias: float = like(ALMANAC_BIAS, ref="midiAlmaf0")
    clock_drift: float = integer(-512, 511, scale=2**-37, unit="s/s", ref="midiAlmaf1")
    l1_health: bool = boolean(ref="midiAlmL1Health")
    l2_health: bool = boolean(ref="midiAlmL2Health")
    l5_health: bool = boolean(ref="midiAlmL5Health")


class GlonassAlmanac(Sequence, ref="Almanac-GlonassAlmanacSet"):
    """Almanac model 5."""

    day: int = integer(1, 1461, ref="gloAlmNA")
    slot: int = integer(1, 24, ref="gloAlmnA")
    channel_code: int = integer(0, 31, ref="gloAlmHA", doc="25 to 31 are channels -7 to -1.")
    node_longitude: float = integer(
        -1048576, 1048575, scale=2**-20, unit="semicircles", ref="gloAlmLambdaA"
    )
    node_time: float = integer(0, 2097151, scale=2**-5, unit="s", ref="gloAlmtlambdaA")
    inclination_offset: float = integer(
        -131072,
        131071,
        scale=2**-20,
        unit="semicircles",
        ref="gloAlmDeltaIa",
        doc="From 63 degrees.",
    )
    period_offset: float = integer(-2097152, 2097151, scale=2**-9, unit="s", ref="gloAlmDeltaTA")
    period_rate: float = integer(-64, 63, scale=2**-14, unit="s/orbit^2", ref="gloAlmDeltaTdotA")
    eccentricity: float = integer(0, 32767, scale=2**-20, ref="gloAlmEpsilonA")
    argument_of_perigee: float = like(COARSE_ANGLE, ref="gloAlmOmegaA")
    tau: float = integer(-512, 511, scale=2**-18, unit="s", ref="gloAlmTauA")
    healthy: bool = like(FLAG, ref="gloAlmCA")
    satellite_type: int | None = optional(integer(0, 3), ref="gloAlmMA")


class SbasAlmanac(Sequence, ref="Almanac-ECEFsbasAlmanacSet"):
    """Almanac model 6, as in SBAS message type 17."""

    data_id: int = integer(0, 3, ref="sbasAlmDataID")
    sv_id: int = like(SV_ID, ref="svID")
    health: int = integer(0, 255, ref="sbasAlmHealth")
    x: float = integer(-16384, 16383, scale=2600, unit="m", ref="sbasAlmXg")
    y: float = integer(-16384, 16383, scale=2600, unit="m", ref="sbasAlmYg")
    z: float = integer(-256, 255, scale=26000, unit="m", ref="sbasAlmZg")
    vx: float = integer(-4, 3, scale=10, unit="m/s", ref="sbasAlmXgdot")
    vy: float = integer(-4, 3, scale=10, unit="m/s", ref="sbasAlmYgDot")
    vz: float = integer(-8, 7, scale="40.96", unit="m/s", ref="sbasAlmZgDot")
    t0: float = integer(0, 2047, scale=64, unit="s", ref="sbasAlmTo")


class BeidouAlmanac(Sequence, ref="Almanac-BDSAlmanacSet-r12"):
    """Almanac model 7."""

    sv_id: int = like(SV_ID, ref="svID")
    toa: float | None = optional(ALMANAC_TIME, ref="bdsAlmToa-r12")
    sqrt_a: float = like(ALMANAC_SQRT_A, ref="bdsAlmSqrtA-r12")
    eccentricity: float = integer(0, 131071, scale=2**-21, ref="bdsAlmE-r12")
    argument_of_perigee: float = like(ALMANAC_ANGLE, ref="bdsAlmW-r12")
    mean_anomaly: float = like(ALMANAC_ANGLE, ref="bdsAlmM0-r12")
    right_ascension: float = like(ALMANAC_ANGLE, ref="bdsAlmOmega0-r12")
    right_ascension_rate: float = integer(
        -65536, 65535, scale=2**-38, unit="semicircles/s", ref="bdsAlmOmegaDot-r12"
    )
    inclination_offset: float = like(ALMANAC_TILT, ref="bdsAlmDeltaI-r12")
    clock_bias: float = like(ALMANAC_BIAS, ref="bdsAlmA0-r12")
    clock_drift: float = like(ALMANAC_DRIFT, ref="bdsAlmA1-r12")
    health: int | None = optional(integer(0, 511), ref="bdsSvHealth-r12")


class SatelliteAlmanac(Choice, ref="GANSSAlmanacElement", extensible=True):
    """The almanac of one satellite, in the form of its system."""

    galileo: GalileoAlmanac | None = alternative(GalileoAlmanac, ref="keplerianAlmanacSet")
    lnav: LnavAlmanac | None = addition(LnavAlmanac, ref="keplerianNAVAlmanac")
    reduced: ReducedAlmanac | None = addition(ReducedAlmanac, ref="keplerianReducedAlmanac")
    midi: MidiAlmanac | None = addition(MidiAlmanac, ref="keplerianMidiAlmanac")
    glonass: GlonassAlmanac | None = addition(GlonassAlmanac, ref="keplerianGLONASS")
    sbas: SbasAlmanac | None = addition(SbasAlmanac, ref="ecefSBASAlmanac")
    beidou: BeidouAlmanac | None = addition(BeidouAlmanac, ref="keplerianBDSAlmanac-r12")


class Almanac(Sequence, ref="GANSSAlmanacModel"):
    """The almanacs of one system."""

    week: int = like(SHORT_WEEK, ref="weekNumber")
    toa_raw: int | None = optional(
        integer(0, 255), ref="toa", doc="In steps of 600 s for Galileo, else of 4096 s."
    )
    issue_of_data: int | None = optional(integer(0, 3), ref="ioda")
    satellites: tuple[SatelliteAlmanac, ...] = sequence_of(
        SatelliteAlmanac, 1, 36, ref="ganssAlmanacList"
    )


class AlmanacRange(Sequence, ref="GANSSAlmanacModel-R12-Ext"):
    """Galileo's time and issue, where they are too large for the almanac itself."""

    toa: float | None = optional(integer(256, 1023, scale=600, unit="s"), ref="toa-ext")
    issue_of_data: int | None = optional(integer(4, 15), ref="ioda-ext")
