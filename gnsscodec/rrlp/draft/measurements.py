"""The change request's reports from a handset."""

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
from gnsscodec.rrlp.ganss_time import TimeId
from gnsscodec.rrlp.measurements import GsmFrame, Multipath, PositionSource
from gnsscodec.rrlp.quantities import (
    DIMENSIONS,
    FLAG,
    GSM_FRAME_CYCLES,
    PLACE,
    RMS_ERROR,
    SV_ID,
    TIME_UNCERTAINTY,
)
from gnsscodec.rrlp.shapes import Shape


class GpsTimeMeasurement(Sequence, ref="GPSTimeAssistanceMeasurements"):
    """A closer tie between GPS time and GSM time."""

    frame_cycles: int = like(GSM_FRAME_CYCLES, ref="referenceFrameMSB")
    submillisecond: float | None = optional(
        integer(0, 9999, scale="1e-7", unit="s"), ref="gpsTowSubms"
    )
    time_difference: int | None = optional(integer(0, 127, unit="ms"), ref="deltaTow")
    uncertainty: float | Special | None = optional(
        TIME_UNCERTAINTY, ref="gpsReferenceTimeUncertainty"
    )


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
    time_id: TimeId | None = optional(lookup(map(TimeId, range(4))), ref="ganssTimeID")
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
    integer_code_phase: int | None = optional(integer(0, 63, unit="ms"), ref="integerCodePhase")
    rms_error: float | Special = like(RMS_ERROR, ref="codePhaseRMSError")
    doppler: float | None = optional(
        integer(-32768, 32767, scale="0.04", unit="m/s"), ref="doppler"
    )
    accumulated_delta_range: float | None = optional(
        integer(0, 33554431, scale=2**-10, unit="m"), ref="adr"
    )


class SignalMeasurements(Sequence, ref="GANSS-SgnTypeElement"):
    """The measurements of one type of signal."""

    signal_id: int = integer(0, 15, ref="ganssSignalID")
    satellites: tuple[GanssMeasurement, ...] = sequence_of(
        GanssMeasurement, 1, 16, ref="ganss-SgnList"
    )


class GanssMeasurementSet(Sequence, ref="GANSS-MsrSetElement"):
    """GANSS measurements at one time."""

    frame: GsmFrame | None = optional(GsmFrame, ref="referenceFrame")
    time_of_hour: float | None = optional(
        integer(0, 3599999, scale="0.001", unit="s"), ref="ganssTODm"
    )
    time_difference: int | None = optional(integer(0, 127, unit="ms"), ref="deltaGNASSTOD")
    time_uncertainty: float | Special | None = optional(TIME_UNCERTAINTY, ref="ganssTODUncertainty")
    signals: tuple[SignalMeasurements, ...] = sequence_of(
        SignalMeasurements, 1, 6, ref="ganss-SgnTypeList"
    )
