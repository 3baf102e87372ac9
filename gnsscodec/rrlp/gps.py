"""GPS assistance."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Choice,
    Sequence,
    addition,
    alternative,
    boolean,
    enumerated,
    integer,
    like,
    lookup,
    nested,
    null,
    optional,
    sequence_of,
)
from gnsscodec.rrlp.ephemeris_extension import GpsCheck, GpsExtension
from gnsscodec.rrlp.quantities import (
    ALMANAC_ANGLE,
    ALMANAC_BIAS,
    ALMANAC_DRIFT,
    ALMANAC_NODE_RATE,
    ALMANAC_SQRT_A,
    ALMANAC_TILT,
    ALMANAC_TIME,
    ANGLE,
    ANGLE_HARMONIC,
    ECCENTRICITY,
    FINE_ANGLE,
    FLAG,
    GPS_PRN,
    INCLINATION_RATE,
    LEAP_SECONDS,
    LNAV_BIAS,
    LNAV_DRIFT,
    LNAV_DRIFT_RATE,
    LNAV_GROUP_DELAY,
    LNAV_TIME,
    MEAN_MOTION_DIFFERENCE,
    NODE_RATE,
    PLACE,
    PSEUDORANGE_CORRECTION,
    RADIUS_HARMONIC,
    RANGE_RATE_CORRECTION,
    SHORT_WEEK,
    SQRT_A,
    UDRE_GROWTH,
    UDRE_INDEX,
    UDRE_VALIDITY,
    UTC_A0,
    UTC_A1,
)
from gnsscodec.rrlp.shapes import Shape
from gnsscodec.schema import OpenEnum

_SEARCH_WINDOW = lookup([512, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192], unit="chip")


class CorrectionStatus(OpenEnum):
    """The factor on the UDRE of differential corrections, or why they are not to be trusted."""

    SCALE_1 = 0
    SCALE_0_75 = 1
    SCALE_0_5 = 2
    SCALE_0_3 = 3
    SCALE_0_2 = 4
    SCALE_0_1 = 5
    NOT_MONITORED = 6
    INVALID = 7


class WideDopplerUncertainty(OpenEnum):
    """An uncertainty above 200 Hz."""

    HZ_300 = 0
    HZ_400 = 1
    HZ_500 = 2
    HZ_600 = 3
    NO_INFORMATION = 4


class GpsAssistanceKind(OpenEnum):
    """What a handset can take, or asks for."""

    ALMANAC = 0
    UTC = 1
    IONOSPHERE = 2
    NAVIGATION_MODEL = 3
    DIFFERENTIAL_CORRECTIONS = 4
    REFERENCE_LOCATION = 5
    REFERENCE_TIME = 6
    ACQUISITION = 7
    INTEGRITY = 8
    EPHEMERIS_EXTENSION = 9
    EPHEMERIS_EXTENSION_CHECK = 10
    ACQUISITION_RELEASE_12 = 11


class GsmTime(Sequence, ref="GSMTime"):
    """An instant in the transmission of one cell."""

    carrier: int = integer(0, 1023, ref="bcchCarrier")
    bsic: int = integer(0, 63, ref="bsic")
    frame_number: int = integer(0, 2097151, ref="frameNumber")
    time_slot: int = integer(0, 7, ref="timeSlot")
    bit_number: int = integer(0, 156, ref="bitNumber")


class TelemetryAssistance(Sequence, ref="GPSTOWAssistElement"):
    """The first words of a satellite's subframes, so that a handset can predict them."""

    prn: int = like(GPS_PRN, ref="satelliteID")
    message: int = integer(0, 16383, ref="tlmWord")
    anti_spoof: bool = like(FLAG, ref="antiSpoof")
    alert: bool = like(FLAG, ref="alert")
    reserved: int = integer(0, 3, ref="tlmRsvdBits")


class ReferenceTime(Sequence, ref="ReferenceTime"):
    """GPS time, and its tie to GSM time."""

    gps_time_of_week: float = integer(0, 7559999, scale="0.08", unit="s", ref="gpsTime.gpsTOW23b")
    week: int = integer(0, 1023, ref="gpsTime.gpsWeek", doc="Modulo 1024.")
    gsm_time: GsmTime | None = optional(GsmTime, ref="gsmTime")
    telemetry: tuple[TelemetryAssistance, ...] | None = optional(
        sequence_of(TelemetryAssistance, 1, 12), ref="gpsTowAssist"
    )


class DifferentialCorrection(Sequence, ref="SatElement"):
    """The correction of one satellite. Its last four members are no longer used."""

    prn: int = like(GPS_PRN, ref="satelliteID")
    issue_of_data: int = integer(0, 239, ref="iode")
    udre_index: int = like(UDRE_INDEX, ref="udre")
    pseudorange_correction: float = like(PSEUDORANGE_CORRECTION, ref="pseudoRangeCor")
    range_rate_correction: float = like(RANGE_RATE_CORRECTION, ref="rangeRateCor")
    pseudorange_delta_2_raw: int = integer(-127, 127, default=0, ref="deltaPseudoRangeCor2")
    range_rate_delta_2_raw: int = integer(-7, 7, default=0, ref="deltaRangeRateCor2")
    pseudorange_delta_3_raw: int = integer(-127, 127, default=0, ref="deltaPseudoRangeCor3")
    range_rate_delta_3_raw: int = integer(-7, 7, default=0, ref="deltaRangeRateCor3")


class DifferentialCorrections(Sequence, ref="DGPSCorrections"):
    """DGPS corrections at one time."""

    gps_time_of_week: int = integer(0, 604799, unit="s", ref="gpsTOW")
    status: CorrectionStatus = lookup(CorrectionStatus, ref="status")
    satellites: tuple[DifferentialCorrection, ...] = sequence_of(
        DifferentialCorrection, 1, 16, ref="satList"
    )


class Ephemeris(Sequence, ref="UncompressedEphemeris"):
    """Subframes 1 to 3 of the legacy message."""

    l2_codes: int = integer(0, 3, ref="ephemCodeOnL2")
    ura_index: int = integer(0, 15, ref="ephemURA")
    health: int = integer(0, 63, ref="ephemSVhealth")
    issue_of_clock: int = integer(0, 1023, ref="ephemIODC")
    l2p_flag: int = integer(0, 1, ref="ephemL2Pflag")
    reserved_1: int = integer(0, 8388607, default=0, ref="ephemSF1Rsvd.reserved1")
    reserved_2: int = integer(0, 16777215, default=0, ref="ephemSF1Rsvd.reserved2")
    reserved_3: int = integer(0, 16777215, default=0, ref="ephemSF1Rsvd.reserved3")
    reserved_4: int = integer(0, 65535, default=0, ref="ephemSF1Rsvd.reserved4")
    group_delay: float = like(LNAV_GROUP_DELAY, ref="ephemTgd")
    toc: float = like(LNAV_TIME, ref="ephemToc")
    clock_drift_rate: float = like(LNAV_DRIFT_RATE, ref="ephemAF2")
    clock_drift: float = like(LNAV_DRIFT, ref="ephemAF1")
    clock_bias: float = like(LNAV_BIAS, ref="ephemAF0")
    crs: float = like(RADIUS_HARMONIC, ref="ephemCrs")
    mean_motion_difference: float = like(MEAN_MOTION_DIFFERENCE, ref="ephemDeltaN")
    mean_anomaly: float = like(ANGLE, ref="ephemM0")
    cuc: float = like(ANGLE_HARMONIC, ref="ephemCuc")
    eccentricity: float = like(ECCENTRICITY, ref="ephemE")
    cus: float = like(ANGLE_HARMONIC, ref="ephemCus")
    sqrt_a: float = like(SQRT_A, ref="ephemAPowerHalf")
    toe: float = like(LNAV_TIME, ref="ephemToe")
    long_fit_interval: bool = like(FLAG, ref="ephemFitFlag")
    age_of_data_offset: float = integer(0, 31, scale=900, unit="s", ref="ephemAODA")
    cic: float = like(ANGLE_HARMONIC, ref="ephemCic")
    right_ascension: float = like(ANGLE, ref="ephemOmegaA0")
    cis: float = like(ANGLE_HARMONIC, ref="ephemCis")
    inclination: float = like(ANGLE, ref="ephemI0")
    crc: float = like(RADIUS_HARMONIC, ref="ephemCrc")
    argument_of_perigee: float = like(ANGLE, ref="ephemW")
    right_ascension_rate: float = like(NODE_RATE, ref="ephemOmegaADot")
    inclination_rate: float = like(INCLINATION_RATE, ref="ephemIDot")


class SatelliteStatus(Choice, ref="SatStatus", extensible=True):
    """An ephemeris, unless the handset has it already."""

    new_satellite: Ephemeris | None = alternative(Ephemeris, ref="newSatelliteAndModelUC")
    unchanged: bool | None = alternative(null(), ref="oldSatelliteAndModel")
    new_model: Ephemeris | None = alternative(Ephemeris, ref="newNaviModelUC")


class NavigationModel(Sequence, ref="NavModelElement"):
    """The ephemeris of one satellite."""

    prn: int = like(GPS_PRN, ref="satelliteID")
    status: SatelliteStatus = nested(SatelliteStatus, ref="satStatus")


class Ionosphere(Sequence, ref="IonosphericModel"):
    """The Klobuchar coefficients."""

    alpha0: float = integer(-128, 127, scale=2**-30, unit="s", ref="alfa0")
    alpha1: float = integer(-128, 127, scale=2**-27, unit="s/semicircle", ref="alfa1")
    alpha2: float = integer(-128, 127, scale=2**-24, unit="s/semicircle^2", ref="alfa2")
    alpha3: float = integer(-128, 127, scale=2**-24, unit="s/semicircle^3", ref="alfa3")
    beta0: float = integer(-128, 127, scale=2**11, unit="s", ref="beta0")
    beta1: float = integer(-128, 127, scale=2**14, unit="s/semicircle", ref="beta1")
    beta2: float = integer(-128, 127, scale=2**16, unit="s/semicircle^2", ref="beta2")
    beta3: float = integer(-128, 127, scale=2**16, unit="s/semicircle^3", ref="beta3")


class UtcModel(Sequence, ref="UTCModel"):
    """GPS time minus UTC."""

    a1: float = like(UTC_A1, ref="utcA1")
    a0: float = like(UTC_A0, ref="utcA0")
    tot: float = like(ALMANAC_TIME, ref="utcTot")
    week: int = like(SHORT_WEEK, ref="utcWNt")
    leap_seconds: int = like(LEAP_SECONDS, ref="utcDeltaTls")
    leap_week: int = like(SHORT_WEEK, ref="utcWNlsf")
    leap_day: int = integer(-128, 127, ref="utcDN")
    next_leap_seconds: int = like(LEAP_SECONDS, ref="utcDeltaTlsf")


class SatelliteAlmanac(Sequence, ref="AlmanacElement"):
    """The almanac of one satellite."""

    prn: int = like(GPS_PRN, ref="satelliteID")
    eccentricity: float = integer(0, 65535, scale=2**-21, ref="almanacE")
    toa: float = like(ALMANAC_TIME, ref="alamanacToa")
    inclination_offset: float = like(ALMANAC_TILT, ref="almanacKsii", doc="From 0.3 semicircles.")
    right_ascension_rate: float = like(ALMANAC_NODE_RATE, ref="almanacOmegaDot")
    health: int = integer(0, 255, ref="almanacSVhealth")
    sqrt_a: float = like(ALMANAC_SQRT_A, ref="almanacAPowerHalf")
    right_ascension: float = like(ALMANAC_ANGLE, ref="almanacOmega0")
    argument_of_perigee: float = like(ALMANAC_ANGLE, ref="almanacW")
    mean_anomaly: float = like(ALMANAC_ANGLE, ref="almanacM0")
    clock_bias: float = like(ALMANAC_BIAS, ref="almanacAF0")
    clock_drift: float = like(ALMANAC_DRIFT, ref="almanacAF1")


class Almanac(Sequence, ref="Almanac"):
    """Almanacs of one week."""

    week: int = like(SHORT_WEEK, ref="alamanacWNa")
    satellites: tuple[SatelliteAlmanac, ...] = sequence_of(
        SatelliteAlmanac, 1, 64, ref="almanacList"
    )


class AcquisitionTime(Sequence, ref="TimeRelation"):
    """The time that acquisition assistance holds for."""

    gps_time_of_week: float = integer(0, 7559999, scale="0.08", unit="s", ref="gpsTOW")
    gsm_time: GsmTime | None = optional(GsmTime, ref="gsmTime")


class DopplerDetail(Sequence, ref="AddionalDopplerFields"):
    """How the Doppler shift changes, and how sure it is."""

    rate: float = integer(0, 63, scale="1/42", offset=-1, unit="Hz/s", ref="doppler1")
    uncertainty_index: int = integer(0, 7, ref="dopplerUncertainty")

    @property
    def uncertainty(self) -> float | None:
        """In hertz; ``None`` for a reserved index."""
        return 200 / (1 << self.uncertainty_index) if self.uncertainty_index <= 4 else None


class Direction(Sequence, ref="AddionalAngleFields"):
    """Where a satellite is in the sky: the lower edges of its intervals."""

    azimuth: float = integer(0, 31, scale="11.25", unit="deg", ref="azimuth")
    elevation: float = integer(0, 7, scale="11.25", unit="deg", ref="elevation")


class SatelliteAcquisition(Sequence, ref="AcquisElement"):
    """Where to search for one signal."""

    prn: int = like(GPS_PRN, ref="svid")
    doppler: float = integer(-2048, 2047, scale="2.5", unit="Hz", ref="doppler0")
    doppler_detail: DopplerDetail | None = optional(DopplerDetail, ref="addionalDoppler")
    code_phase: int = integer(0, 1022, unit="chip", ref="codePhase")
    integer_code_phase: int = integer(0, 19, unit="ms", ref="intCodePhase")
    bit_number: int = integer(0, 3, ref="gpsBitNumber")
    search_window: int = like(_SEARCH_WINDOW, ref="codePhaseSearchWindow")
    direction: Direction | None = optional(Direction, ref="addionalAngle")


class Acquisition(Sequence, ref="AcquisAssist"):
    """Where to search for each visible satellite."""

    time: AcquisitionTime = nested(AcquisitionTime, ref="timeRelation")
    satellites: tuple[SatelliteAcquisition, ...] = sequence_of(
        SatelliteAcquisition, 1, 16, ref="acquisList"
    )


class GpsAssistance(Sequence, ref="ControlHeader"):
    """The GPS assistance that every release has."""

    reference_time: ReferenceTime | None = optional(ReferenceTime, ref="referenceTime")
    reference_location: Shape | None = optional(PLACE, ref="refLocation.threeDLocation")
    differential_corrections: DifferentialCorrections | None = optional(
        DifferentialCorrections, ref="dgpsCorrections"
    )
    navigation_models: tuple[NavigationModel, ...] | None = optional(
        sequence_of(NavigationModel, 1, 16), ref="navigationModel.navModelList"
    )
    ionosphere: Ionosphere | None = optional(Ionosphere, ref="ionosphericModel")
    utc: UtcModel | None = optional(UtcModel, ref="utcModel")
    almanac: Almanac | None = optional(Almanac, ref="almanac")
    acquisition: Acquisition | None = optional(Acquisition, ref="acquisAssist")
    bad_prns: tuple[int, ...] | None = optional(
        sequence_of(GPS_PRN, 1, 16), ref="realTimeIntegrity"
    )


class CorrectionValidity(Sequence, ref="DGPSExtensionSatElement", extensible=True):
    """How the UDRE of a correction grows with its age."""

    prn: int = like(GPS_PRN, ref="satelliteID")
    udre_growth: float = like(UDRE_GROWTH, ref="udreGrowthRate")
    validity_time: int = like(UDRE_VALIDITY, ref="udreValidityTime")


class FineDirection(Sequence, ref="GPSAcquisAssist-R10-Ext-Element"):
    """The low bits of a satellite's direction."""

    prn: int = like(GPS_PRN, ref="satelliteID")
    azimuth: float = like(FINE_ANGLE, ref="azimuthLSB")
    elevation: float = like(FINE_ANGLE, ref="elevationLSB")


class WideDoppler(Sequence, ref="GPSAcquisAssist-R12-Ext-Element"):
    """Replaces a satellite's Doppler uncertainty."""

    prn: int = like(GPS_PRN, ref="satelliteID")
    uncertainty: WideDopplerUncertainty = enumerated(
        WideDopplerUncertainty, root=5, ref="dopplerUncertaintyExt"
    )


class AcquisitionConfidence(Sequence, ref="GPSAcquisAssist-R12-Ext"):
    """How far the search windows can be trusted."""

    confidence: int | None = optional(integer(0, 100, unit="%"), ref="confidence")
    satellites: tuple[WideDoppler, ...] | None = optional(
        sequence_of(WideDoppler, 1, 16), ref="acquisList"
    )


class AdditionalGpsAssistance(Sequence, ref="Add-GPS-ControlHeader", extensible=True):
    """The GPS assistance of Release 7 and later."""

    ephemeris_extension: GpsExtension | None = optional(GpsExtension, ref="gpsEphemerisExtension")
    ephemeris_extension_check: GpsCheck | None = optional(
        GpsCheck, ref="gpsEphemerisExtensionCheck"
    )
    correction_validity: tuple[CorrectionValidity, ...] | None = addition(
        sequence_of(CorrectionValidity, 1, 16), ref="dgpsCorrectionsValidityPeriod"
    )
    week_cycles: int | None = addition(
        integer(0, 7),
        ref="gpsReferenceTime-R10-Ext.gpsWeekCycleNumber",
        doc="Whole periods of 1024 weeks.",
    )
    fine_directions: tuple[FineDirection, ...] | None = addition(
        sequence_of(FineDirection, 1, 16), ref="gpsAcquisAssist-R10-Ext"
    )
    almanac_is_complete: bool | None = addition(
        boolean(), ref="gpsAlmanac-R10-Ext.completeAlmanacProvided"
    )
    acquisition_confidence: AcquisitionConfidence | None = addition(
        AcquisitionConfidence, ref="gpsAcquisAssist-R12-Ext"
    )
