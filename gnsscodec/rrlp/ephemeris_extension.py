"""Predicted orbits for days ahead: a reference set, then packed differences from it."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Sequence,
    bit_string,
    integer,
    like,
    nested,
    octet_string,
    optional,
    sequence_of,
)
from gnsscodec.bits import BitString
from gnsscodec.rrlp.ganss_models import ClockModel
from gnsscodec.rrlp.quantities import (
    ANGLE,
    ANGLE_HARMONIC,
    ECCENTRICITY,
    GPS_PRN,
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


class ReferenceOrbit(Sequence, ref="ReferenceNavModel"):
    """The orbit that the differences start from."""

    toe: float = like(LNAV_TIME, ref="keplerToe")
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


class WidthsBase(Sequence, extensible=True):
    """The bits in the difference of each orbital element."""

    argument_of_perigee: int = integer(1, 32, ref="bitsize-delta-omega")
    mean_motion_difference: int = integer(1, 16, ref="bitsize-delta-deltaN")
    mean_anomaly: int = integer(1, 32, ref="bitsize-delta-m0")
    right_ascension_rate: int = integer(1, 24, ref="bitsize-delta-omegadot")
    eccentricity: int = integer(1, 32, ref="bitsize-delta-e")
    inclination_rate: int = integer(1, 14, ref="bitsize-delta-idot")
    sqrt_a: int = integer(1, 32, ref="bitsize-delta-sqrtA")
    inclination: int = integer(1, 32, ref="bitsize-delta-i0")
    right_ascension: int = integer(1, 32, ref="bitsize-delta-omega0")
    crs: int = integer(1, 16, ref="bitsize-delta-crs")
    cis: int = integer(1, 16, ref="bitsize-delta-cis")
    cus: int = integer(1, 16, ref="bitsize-delta-cus")
    crc: int = integer(1, 16, ref="bitsize-delta-crc")
    cic: int = integer(1, 16, ref="bitsize-delta-cic")
    cuc: int = integer(1, 16, ref="bitsize-delta-cuc")


class ExponentsBase(Sequence, extensible=True):
    """The power of two on the usual scale of each orbital element's difference."""

    argument_of_perigee: int = integer(-16, 15, ref="scale-delta-omega")
    mean_motion_difference: int = integer(-16, 15, ref="scale-delta-deltaN")
    mean_anomaly: int = integer(-16, 15, ref="scale-delta-m0")
    right_ascension_rate: int = integer(-16, 15, ref="scale-delta-omegadot")
    eccentricity: int = integer(-16, 15, ref="scale-delta-e")
    inclination_rate: int = integer(-16, 15, ref="scale-delta-idot")
    sqrt_a: int = integer(-16, 15, ref="scale-delta-sqrtA")
    inclination: int = integer(-16, 15, ref="scale-delta-i0")
    right_ascension: int = integer(-16, 15, ref="scale-delta-omega0")
    crs: int = integer(-16, 15, ref="scale-delta-crs")
    cis: int = integer(-16, 15, ref="scale-delta-cis")
    cus: int = integer(-16, 15, ref="scale-delta-cus")
    crc: int = integer(-16, 15, ref="scale-delta-crc")
    cic: int = integer(-16, 15, ref="scale-delta-cic")
    cuc: int = integer(-16, 15, ref="scale-delta-cuc")


class GpsTime(Sequence, ref="GPSEphemerisExtensionTime", extensible=True):
    """An instant in GPS time."""

    week: int = integer(0, 1023, ref="gpsWeek", doc="Modulo 1024.")
    gps_time_of_week: int = integer(0, 604799, unit="s", ref="gpsTOW")


class GpsHeader(Sequence, ref="GPSEphemerisExtensionHeader", extensible=True):
    """When a GPS prediction was made, and how long it lasts."""

    estimated_at: GpsTime = nested(GpsTime, ref="timeofEstimation")
    validity_period: int = integer(1, 8, unit="h", ref="validityPeriod")
    duration: int = integer(1, 512, unit="h", ref="ephemerisExtensionDuration")


class GpsClock(Sequence, ref="GPSClockModel"):
    """The clock of a GPS reference set."""

    clock_drift_rate: float = like(LNAV_DRIFT_RATE, ref="af2")
    clock_drift: float = like(LNAV_DRIFT, ref="af1")
    clock_bias: float = like(LNAV_BIAS, ref="af0")
    group_delay: float = like(LNAV_GROUP_DELAY, ref="tgd")


class GpsReference(Sequence, ref="GPSReferenceOrbit", extensible=True):
    """The reference set of one GPS satellite."""

    prn: int = like(GPS_PRN, ref="svID")
    orbit: ReferenceOrbit = nested(ReferenceOrbit, ref="gpsOrbitModel")
    clock: GpsClock = nested(GpsClock, ref="gpsClockModel")


class GpsWidths(WidthsBase, ref="GPSEphemerisDeltaBitSizes"):
    """The bits in each difference of a GPS satellite."""

    group_delay: int = integer(1, 10, ref="bitsize-delta-tgd")


class GpsExponents(ExponentsBase, ref="GPSEphemerisDeltaScales"):
    """The scale of each difference of a GPS satellite."""

    group_delay: int = integer(-16, 15, ref="scale-delta-tgd")


class GpsEpochHeader(Sequence, ref="GPSDeltaEpochHeader", extensible=True):
    """How one epoch of GPS differences departs from the defaults."""

    validity_period: int | None = optional(integer(1, 8, unit="h"), ref="validityPeriod")
    widths: GpsWidths | None = optional(GpsWidths, ref="ephemerisDeltaSizes")
    exponents: GpsExponents | None = optional(GpsExponents, ref="ephemerisDeltaScales")


class GpsEpoch(Sequence, ref="GPSEphemerisDeltaEpoch", extensible=True):
    """One epoch of GPS differences, still packed."""

    header: GpsEpochHeader | None = optional(GpsEpochHeader, ref="gpsDeltaEpochHeader")
    differences: tuple[bytes, ...] = sequence_of(
        octet_string(1, 47), 1, 32, ref="gpsDeltaElementList"
    )


class GpsExtension(Sequence, ref="GPSEphemerisExtension", extensible=True):
    """A GPS prediction, or a part of one."""

    header: GpsHeader | None = optional(GpsHeader, ref="gpsEphemerisHeader")
    references: tuple[GpsReference, ...] | None = optional(
        sequence_of(GpsReference, 1, 32), ref="gpsReferenceSet"
    )
    epochs: tuple[GpsEpoch, ...] | None = optional(
        sequence_of(GpsEpoch, 1, 128), ref="gpsephemerisDeltaMatrix"
    )


class GpsEvents(Sequence, ref="GPSSatEventsInfo", extensible=True):
    """A bit for each GPS satellite that has manoeuvred, or will."""

    past: BitString = bit_string(32, ref="eventOccured")
    planned: BitString = bit_string(32, ref="futureEventNoted")


class GpsCheck(Sequence, ref="GPSEphemerisExtensionCheck", extensible=True):
    """Which satellites of a stored GPS prediction still hold."""

    start: GpsTime = nested(GpsTime, ref="gpsBeginTime")
    end: GpsTime = nested(GpsTime, ref="gpsEndTime")
    events: GpsEvents = nested(GpsEvents, ref="gpsSatEventsInfo")


class GanssTime(Sequence, ref="GANSSEphemerisExtensionTime", extensible=True):
    """An instant in the time of one system."""

    day: int = integer(0, 8191, ref="ganssEphExtDay", doc="From the system's origin, modulo 8192.")
    time_of_day: int = integer(0, 86399, unit="s", ref="ganssEphExtTOD")


class GanssHeader(Sequence, ref="GANSSEphemerisExtensionHeader", extensible=True):
    """When a GANSS prediction was made, and how long it lasts."""

    estimated_at: GanssTime = nested(GanssTime, ref="timeAtEstimation")
    validity_period: int = integer(1, 8, unit="h", ref="validityPeriod")
    duration: int = integer(1, 512, unit="h", ref="ephemerisExtensionDuration")


class GanssReference(Sequence, ref="GANSSReferenceOrbit", extensible=True):
    """The reference set of one GANSS satellite."""

    sv_id: int = like(SV_ID, ref="svID")
    orbit: ReferenceOrbit = nested(ReferenceOrbit, ref="ganssOrbitModel")
    clock: ClockModel = nested(ClockModel, ref="ganssClockModel")


class GanssWidths(WidthsBase, ref="GANSSEphemerisDeltaBitSizes"):
    """The bits in each difference of a GANSS satellite."""

    group_delay: int = integer(1, 10, ref="bitsize-delta-tgd1")
    second_group_delay: int = integer(1, 10, ref="bitsize-delta-tgd2")


class GanssExponents(ExponentsBase, ref="GANSSEphemerisDeltaScales"):
    """The scale of each difference of a GANSS satellite."""

    group_delay: int = integer(-16, 15, ref="scale-delta-tgd1")
    second_group_delay: int = integer(-16, 15, ref="scale-delta-tgd2")


class GanssEpochHeader(Sequence, ref="GANSSDeltaEpochHeader", extensible=True):
    """How one epoch of GANSS differences departs from the defaults."""

    validity_period: int | None = optional(integer(1, 8, unit="h"), ref="validityPeriod")
    widths: GanssWidths | None = optional(GanssWidths, ref="ephemerisDeltaSizes")
    exponents: GanssExponents | None = optional(GanssExponents, ref="ephemerisDeltaScales")


class GanssEpoch(Sequence, ref="GANSSEphemerisDeltaEpoch", extensible=True):
    """One epoch of GANSS differences, still packed."""

    header: GanssEpochHeader | None = optional(GanssEpochHeader, ref="ganssDeltaEpochHeader")
    differences: tuple[bytes, ...] = sequence_of(
        octet_string(1, 49), 1, 32, ref="ganssDeltaElementList"
    )


class GanssExtension(Sequence, ref="GANSSEphemerisExtension", extensible=True):
    """A GANSS prediction, or a part of one."""

    header: GanssHeader | None = optional(GanssHeader, ref="ganssEphemerisHeader")
    references: tuple[GanssReference, ...] | None = optional(
        sequence_of(GanssReference, 1, 32), ref="ganssReferenceSet"
    )
    epochs: tuple[GanssEpoch, ...] | None = optional(
        sequence_of(GanssEpoch, 1, 128), ref="ganssephemerisDeltasMatrix"
    )


class GanssEvents(Sequence, ref="GANSSSatEventsInfo", extensible=True):
    """A bit for each GANSS satellite that has manoeuvred, or will."""

    past: BitString = bit_string(64, ref="eventOccured")
    planned: BitString = bit_string(64, ref="futureEventNoted")


class GanssCheck(Sequence, ref="GANSSEphemerisExtensionCheck", extensible=True):
    """Which satellites of a stored GANSS prediction still hold."""

    start: GanssTime = nested(GanssTime, ref="ganssBeginTime")
    end: GanssTime = nested(GanssTime, ref="ganssEndTime")
    events: GanssEvents = nested(GanssEvents, ref="ganssSatEventsInfo")
