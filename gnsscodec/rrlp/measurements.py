"""What a handset reports of satellites: a position, or the measurements for one."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Sequence,
    enumerated,
    integer,
    like,
    lookup,
    named_bits,
    optional,
    sequence_of,
)
from gnsscodec.records import Special
from gnsscodec.rrlp.ganss import GanssId
from gnsscodec.rrlp.ganss_time import TimeId
from gnsscodec.rrlp.quantities import (
    DIMENSIONS,
    FLAG,
    GPS_PRN,
    GSM_FRAME,
    GSM_FRAME_CYCLES,
    PLACE,
    RMS_ERROR,
    SV_ID,
    TIME_UNCERTAINTY,
)
from gnsscodec.rrlp.shapes import Shape
from gnsscodec.schema import OpenEnum


class Multipath(OpenEnum):
    """The error that reflections cause."""

    NOT_MEASURED = 0
    LOW = 1
    MEDIUM = 2
    HIGH = 3


class PositionSource(OpenEnum):
    """What a position was computed from."""

    EOTD = 0
    GPS = 1
    GALILEO = 2
    SBAS = 3
    MODERNISED_GPS = 4
    QZSS = 5
    GLONASS = 6
    BEIDOU = 7


class Location(Sequence, ref="LocationInfo"):
    """A position from GPS or E-OTD."""

    frame_number: int = like(GSM_FRAME, ref="refFrame")
    gps_time_modulo_4h: float | None = optional(
        integer(0, 14399999, scale="0.001", unit="s"), ref="gpsTOW"
    )
    dimensions: int = like(DIMENSIONS, ref="fixType")
    estimate: Shape = like(PLACE, ref="posEstimate")


class GpsMeasurement(Sequence, ref="GPS-MsrElement"):
    """The measurement of one GPS satellite."""

    prn: int = like(GPS_PRN, ref="satelliteID")
    cnr: int = integer(0, 63, unit="dB-Hz", ref="cNo")
    doppler: float = integer(-32768, 32767, scale="0.2", unit="Hz", ref="doppler")
    whole_chips: int = integer(0, 1022, unit="chip", ref="wholeChips")
    fractional_chips: float | None = integer(
        0, 1024, scale=2**-10, missing=1024, unit="chip", ref="fracChips"
    )
    multipath: Multipath = enumerated(Multipath, ref="mpathIndic")
    rms_error: float | Special = like(RMS_ERROR, ref="pseuRangeRMSErr")


class GpsMeasurementSet(Sequence, ref="GPS-MsrSetElement"):
    """GPS measurements at one time."""

    frame_number: int | None = optional(GSM_FRAME, ref="refFrame")
    gps_time_modulo_4h: float = integer(0, 14399999, scale="0.001", unit="s", ref="gpsTOW")
    satellites: tuple[GpsMeasurement, ...] = sequence_of(GpsMeasurement, 1, 16, ref="gps-msrList")


class GpsTimeMeasurement(Sequence, ref="GPSTimeAssistanceMeasurements"):
    """A closer tie between GPS time and GSM time."""

    frame_cycles: int | None = optional(GSM_FRAME_CYCLES, ref="referenceFrameMSB")
    submillisecond: float | None = optional(
        integer(0, 9999, scale="1e-7", unit="s"), ref="gpsTowSubms"
    )
    time_difference: int | None = optional(integer(0, 127, unit="ms"), ref="deltaTow")
    uncertainty: float | Special | None = optional(
        TIME_UNCERTAINTY, ref="gpsReferenceTimeUncertainty"
    )


class GsmFrame(Sequence, ref="ReferenceFrame"):
    """The GSM frame in which a GANSS measurement was made."""

    frame_number: int = like(GSM_FRAME, ref="referenceFN")
    frame_cycles: int | None = optional(GSM_FRAME_CYCLES, ref="referenceFNMSB")


class GanssLocation(Sequence, ref="GANSSLocationInfo", extensible=True):
    """A position from GANSS."""

    frame: GsmFrame | None = optional(GsmFrame, ref="referenceFrame")
    time_of_hour: float | None = optional(
        integer(0, 3599999, scale="0.001", unit="s"), ref="ganssTODm"
    )
    submillisecond: float | None = optional(
        integer(0, 16384, scale=2**-14, unit="ms"), ref="ganssTODFrac"
    )
    time_uncertainty: float | Special | None = optional(TIME_UNCERTAINTY, ref="ganssTODUncertainty")
    time_id: TimeId | None = optional(lookup(map(TimeId, range(8))), ref="ganssTimeID")
    dimensions: int = like(DIMENSIONS, ref="fixType")
    sources: tuple[PositionSource, ...] = named_bits(PositionSource, 3, 16, ref="posData")
    stationary: bool | None = optional(FLAG, ref="stationaryIndication")
    estimate: Shape = like(PLACE, ref="posEstimate")


class GanssMeasurement(Sequence, ref="GANSS-SgnElement"):
    """The measurement of one signal of one satellite."""

    sv_id: int = like(SV_ID, ref="svID")
    cnr: int = integer(0, 63, unit="dB-Hz", ref="cNo")
    multipath: Multipath = enumerated(Multipath, ref="mpathDet")
    carrier_quality: int | None = optional(
        integer(0, 3), ref="carrierQualityInd", doc="Adds 1 if inverted and 2 if continuous."
    )
    code_phase: float = integer(0, 2097151, scale=2**-21, unit="ms", ref="codePhase")
    integer_code_phase: int | None = optional(integer(0, 127, unit="ms"), ref="integerCodePhase")
    rms_error: float | Special = like(RMS_ERROR, ref="codePhaseRMSError")
    doppler: float | None = optional(
        integer(-32768, 32767, scale="0.04", unit="m/s"), ref="doppler"
    )
    accumulated_delta_range: float | None = optional(
        integer(0, 33554431, scale=2**-10, unit="m"), ref="adr"
    )


class SignalMeasurements(Sequence, ref="GANSS-SgnTypeElement", extensible=True):
    """The measurements of one type of signal."""

    signal_id: int = integer(0, 7, ref="ganssSignalID")
    code_phase_ambiguity: int | None = optional(
        integer(0, 127, unit="ms"), ref="ganssCodePhaseAmbiguity"
    )
    satellites: tuple[GanssMeasurement, ...] = sequence_of(
        GanssMeasurement, 1, 16, ref="ganss-SgnList"
    )


class SystemMeasurements(Sequence, ref="GANSS-MsrElement"):
    """The measurements of one system."""

    ganss_id: GanssId | None = optional(lookup(map(GanssId, range(8))), ref="ganssID")
    signals: tuple[SignalMeasurements, ...] = sequence_of(
        SignalMeasurements, 1, 8, ref="ganss-SgnTypeList"
    )


class GanssMeasurementSet(Sequence, ref="GANSS-MsrSetElement"):
    """GANSS measurements at one time."""

    frame: GsmFrame | None = optional(GsmFrame, ref="referenceFrame")
    time_of_hour: float | None = optional(
        integer(0, 3599999, scale="0.001", unit="s"), ref="ganssTODm"
    )
    time_difference: int | None = optional(integer(0, 127, unit="ms"), ref="deltaGANSSTOD")
    time_uncertainty: float | Special | None = optional(TIME_UNCERTAINTY, ref="ganssTODUncertainty")
    systems: tuple[SystemMeasurements, ...] = sequence_of(
        SystemMeasurements, 1, 8, ref="ganss-MsrElementList"
    )
