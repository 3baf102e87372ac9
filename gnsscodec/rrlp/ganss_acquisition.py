"""What helps a handset to find and track GANSS signals."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Choice,
    Sequence,
    addition,
    alternative,
    bit_string,
    boolean,
    enumerated,
    integer,
    like,
    lookup,
    named_bits,
    optional,
    sequence_of,
)
from gnsscodec.bits import BitString
from gnsscodec.rrlp.gps import Direction
from gnsscodec.rrlp.quantities import FINE_ANGLE, SV_ID
from gnsscodec.schema import OpenEnum

_WINDOWS = (
    2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 164, 200, 250, 300, 360, 420, 480, 540, 600, 660, 720,
    780, 850, 1000, 1150, 1300, 1450, 1600, 1800, 2000,
)  # fmt: skip
_SEARCH_WINDOW: float | None = lookup([None, *(each / 1000 for each in _WINDOWS)], unit="ms")
_DOPPLER_UNCERTAINTY = lookup([40.0, 20.0, 10.0, 5.0, 2.5], unit="m/s")


class WideDopplerUncertainty(OpenEnum):
    """An uncertainty above 40 m/s."""

    M_S_60 = 0
    M_S_80 = 1
    M_S_100 = 2
    M_S_120 = 3
    NO_INFORMATION = 4


class SignalBits(Sequence, ref="GANSSDataBitsSgnElement", extensible=True):
    """The coming data bits of one signal."""

    signal_id: int = integer(0, 7, ref="ganssSignalType")
    bits: BitString = bit_string(1, 1024, ref="ganssDataBits")


class SatelliteBits(Sequence, ref="GanssDataBitsElement", extensible=True):
    """The coming data bits of one satellite."""

    sv_id: int = like(SV_ID, ref="svID")
    signals: tuple[SignalBits, ...] = sequence_of(SignalBits, 1, 8, ref="ganssDataBitsSgnList")


class DataBits(Sequence, ref="GANSSDataBitAssist", extensible=True):
    """Data bits for a handset to wipe off."""

    time_of_minute: int = integer(0, 59, unit="s", ref="ganssTOD")
    satellites: tuple[SatelliteBits, ...] = sequence_of(
        SatelliteBits, 1, 32, ref="ganssDataBitsSatList"
    )


class DopplerDetail(Sequence, ref="AdditionalDopplerFields"):
    """How the Doppler shift changes, and how sure it is."""

    rate: float = integer(0, 63, scale="1/210", offset="-0.2", unit="m/s^2", ref="doppler1")
    uncertainty: float = like(_DOPPLER_UNCERTAINTY, ref="dopplerUncertainty")


class SignalSearch(Sequence, extensible=True):
    """Where to search for one signal."""

    sv_id: int = like(SV_ID, ref="svID")
    doppler: float = integer(-2048, 2047, scale="0.5", unit="m/s", ref="doppler0")
    doppler_detail: DopplerDetail | None = optional(DopplerDetail, ref="additionalDoppler")
    code_phase: float = integer(0, 1022, scale=2**-10, unit="ms", ref="codePhase")
    integer_code_phase: int = integer(0, 127, unit="ms", ref="intCodePhase")
    search_window: float | None = like(_SEARCH_WINDOW, ref="codePhaseSearchWindow")
    direction: Direction | None = optional(Direction, ref="additionalAngle")


class SatelliteAcquisition(SignalSearch, ref="GANSSRefMeasurementElement"):
    """The same, with the one code phase that the range leaves out."""

    code_phase_is_1023: bool | None = addition(boolean(), ref="codePhase1023")


class Acquisition(Sequence, ref="GANSSRefMeasurementAssist"):
    """Where to search for each visible satellite."""

    signal_id: int = integer(0, 7, ref="ganssSignalID")
    satellites: tuple[SatelliteAcquisition, ...] = sequence_of(
        SatelliteAcquisition, 1, 16, ref="ganssRefMeasAssistList"
    )


class FineDirection(Sequence, ref="GANSSRefMeasurement-R10-Ext-Element"):
    """The low bits of a satellite's direction."""

    sv_id: int = like(SV_ID, ref="svID")
    azimuth: float = like(FINE_ANGLE, ref="azimuthLSB")
    elevation: float = like(FINE_ANGLE, ref="elevationLSB")


class WideDoppler(Sequence, ref="GANSSRefMeasurement-R12-Ext-Element"):
    """Replaces a satellite's Doppler uncertainty."""

    sv_id: int = like(SV_ID, ref="svID")
    uncertainty: WideDopplerUncertainty = enumerated(
        WideDopplerUncertainty, root=5, ref="dopplerUncertaintyExt"
    )


class AcquisitionConfidence(Sequence, ref="GANSSRefMeasurementAssist-R12-Ext"):
    """How far the search windows can be trusted."""

    signal_id: int = integer(0, 7, ref="ganssSignalID")
    confidence: int | None = optional(integer(0, 100, unit="%"), ref="confidence")
    satellites: tuple[WideDoppler, ...] | None = optional(
        sequence_of(WideDoppler, 1, 16), ref="ganssRefMeasAssistList"
    )


class GpsSignals(Sequence, ref="GANSS-ID1-element", extensible=True):
    """The signals that a GPS satellite sends."""

    sv_id: int = like(SV_ID, ref="svID")
    signal_ids: tuple[int, ...] = named_bits(int, 1, 8, ref="signalsAvailable")


class GlonassSignals(Sequence, ref="GANSS-ID3-element", extensible=True):
    """The signals that a GLONASS satellite sends, and its channel."""

    sv_id: int = like(SV_ID, ref="svID")
    signal_ids: tuple[int, ...] = named_bits(int, 1, 8, ref="signalsAvailable")
    frequency_channel: int = integer(-7, 13, ref="channelNumber")


class AvailableSignals(Choice, ref="GANSSAuxiliaryInformation", extensible=True):
    """The signals of each satellite of one system."""

    gps: tuple[GpsSignals, ...] | None = alternative(sequence_of(GpsSignals, 1, 64), ref="ganssID1")
    glonass: tuple[GlonassSignals, ...] | None = alternative(
        sequence_of(GlonassSignals, 1, 64), ref="ganssID3"
    )
