"""The ASN.1 messages of Service Level 0 (EDAS manual, annex A)."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar

from gnsscodec.asn1 import (
    Choice,
    Sequence,
    alternative,
    bit_string,
    boolean,
    enumerated,
    integer,
    like,
    nested,
    real,
    rest,
    sequence_of,
)
from gnsscodec.bits import BitString
from gnsscodec.schema import OpenEnum


def _steps(low: int, high: int, exponent: int, unit: str | None) -> float:
    """A REAL whose mantissa runs from ``low`` to ``high``, in base 2."""
    step = 2.0**exponent
    member = real(bounds=(low * step, high * step), resolution=step)
    return like(member, unit=unit) if unit else member


_PRN = integer(0, 211, doc="GPS 1-37, GLONASS 38-61, GEO 120-138; 211 is a calibration signal.")
_PSEUDORANGE = _steps(-(2**39), 2**39 - 1, -7, "m")
_DOPPLER = like(_steps(-(2**31), 2**31 - 1, -9, "cycles"), doc="It wraps at 2**22 cycles.")
_CNR = _steps(0, 120, -1, "dB-Hz")
_COHERENCE = like(_steps(-128, 127, -1, None), doc="The manual gives both m and dB-Hz as its unit.")

_GPS = {prn: f"G{prn:02}" for prn in range(1, 38)}
#: The manual gives the range 38 to 61, which is read as the slot plus this.
_GLONASS_BASE = 37
_GLONASS = {slot + _GLONASS_BASE: f"R{slot:02}" for slot in range(1, 25)}
_GEO = {prn: f"S{prn - 100}" for prn in range(120, 159)}


class Assignment(OpenEnum):
    """How a channel or a satellite was assigned."""

    FORCED = 0
    AUTO = 1


class TrackingState(OpenEnum):
    """How far a channel has locked on to its signal."""

    ACQUISITION = 0
    REACQUISITION = 1
    CODE_LOCKED = 2
    CODE_AND_PHASE_LOCKED = 3


class CorrelatorSpacing(OpenEnum):
    """The kind of correlator."""

    STANDARD = 0
    NARROW = 1
    OTHER = 2
    SPARE = 3


class SignalValidity(OpenEnum):
    """The receiver's verdict on a signal."""

    VALID = 0
    UNHEALTHY = 1
    INVALID = 2
    SPARE = 3


class CycleSlip(OpenEnum):
    """Whether the carrier phase slipped. The manual's stray brace is read as a misprint."""

    NOTHING_DETECTED = 0
    DETECTED = 1
    REPAIRED = 2
    SPARE = 3


class BiasCompensation(OpenEnum):
    """The state of the compensation for the bias between frequencies."""

    ACTIVATED = 0
    INACTIVATED = 1
    UNSUCCESSFUL = 2
    SPARE = 3


class SignalStatus(Sequence, ref="ReceiverSignalStatus"):
    """The state of one receiver channel."""

    channel_assignment: Assignment = enumerated(Assignment, ref="channelAssignmentMode")
    tracking_state: TrackingState = enumerated(TrackingState, ref="trackingState")
    satellite_assignment: Assignment = enumerated(Assignment, ref="satelliteAssignment")
    correlator_spacing: CorrelatorSpacing = enumerated(CorrelatorSpacing, ref="correlatorSpacing")


class Validity(Sequence, ref="RawMeasurementsValidity"):
    """Which measurements can be used. The others are sent all the same."""

    pseudorange: bool = boolean(ref="primaryPseudorangeValidity")
    l1: bool = boolean(ref="l1DataValidity")
    l2: bool = boolean(ref="l2DataValidity")
    raw_data: bool = boolean(ref="navigationMessageValidity")


class PrimaryPseudorange(Choice, ref="PseudorangeAlternative"):
    """That of L1 if it is valid, or else that of L2."""

    l1: float | None = alternative(_PSEUDORANGE, ref="l1Pseudorange")
    l2: float | None = alternative(_PSEUDORANGE, ref="l2Pseudorange")


class _OfSatellite(Sequence):
    property_columns: ClassVar[Mapping[str, Any]] = {"satellite": str | None}
    _names: ClassVar[Mapping[int, str]]

    prn: int = like(_PRN)

    @property
    def satellite(self) -> str | None:
        """The satellite as RINEX names it; ``None`` if the number is not of one."""
        return self._names.get(self.prn)


class GpsMeasurements(_OfSatellite, ref="GPSReceiverMeasurements"):
    """One second of a GPS satellite."""

    _names: ClassVar[Mapping[int, str]] = _GPS

    prn: int = like(_PRN, ref="gpsPRN")
    l1_status: SignalStatus = nested(SignalStatus, ref="gpsL1SignalStatus")
    l2_status: SignalStatus = nested(SignalStatus, ref="gpsL2SignalStatus")
    valid: Validity = nested(Validity, ref="gpsDataValidity")
    pseudorange: PrimaryPseudorange = nested(PrimaryPseudorange, ref="gpsPrimaryPseudorange")
    l1_accumulated_doppler: float = like(_DOPPLER, ref="gpsL1AccumulatedDoppler")
    l1_cnr: float = like(_CNR, ref="gpsL1CN0")
    l1_code_carrier_coherence: float = like(_COHERENCE, ref="gpsL1CCC")
    l2_minus_l1_range: float = like(_steps(-19968, 45567, -7, "m"), ref="gpsL2-L1Pseudorange")
    l2_accumulated_doppler: float = like(_DOPPLER, ref="gpsL2AccumulatedDoppler")
    l2_cnr: float = like(_CNR, ref="gpsL2CN0")
    l2_code_carrier_coherence: float = like(_COHERENCE, ref="gpsL2CCC")
    raw_data: BitString = bit_string(50, ref="gpsRawData")


class GlonassMeasurements(_OfSatellite, ref="GLONASSReceiverMeasurements"):
    """One second of a GLONASS satellite."""

    _names: ClassVar[Mapping[int, str]] = _GLONASS

    prn: int = like(_PRN, ref="glonassSlotNumber")
    l1_status: SignalStatus = nested(SignalStatus, ref="glonassL1SignalStatus")
    valid: Validity = nested(Validity, ref="glonassDataValidity")
    pseudorange: float = like(_PSEUDORANGE, ref="glonassPrimaryPseudorange")
    l1_accumulated_doppler: float = like(_DOPPLER, ref="glonassL1AccumulatedDoppler")
    l1_cnr: float = like(_CNR, ref="glonassL1CN0")
    l1_code_carrier_coherence: float = like(_COHERENCE, ref="glonassL1CCC")
    raw_data: BitString = bit_string(50, ref="glonassRawData")

    @property
    def slot(self) -> int | None:
        """``None`` if ``prn`` is not in GLONASS's range."""
        return self.prn - _GLONASS_BASE if self.prn in _GLONASS else None


class GeoMeasurements(_OfSatellite, ref="GEOReceiverMeasurements"):
    """One second of a GEO."""

    _names: ClassVar[Mapping[int, str]] = _GEO

    prn: int = like(_PRN, ref="geoSlotNumber")
    l1_status: SignalStatus = nested(SignalStatus, ref="geoL1SignalStatus")
    valid: Validity = nested(Validity, ref="geoDataValidity")
    pseudorange: float = like(_PSEUDORANGE, ref="geoPrimaryPseudorange")
    l1_accumulated_doppler: float = like(_DOPPLER, ref="geoL1AccumulatedDoppler")
    l1_cnr: float = like(_CNR, ref="geoL1CN0")
    l1_code_carrier_coherence: float = like(_COHERENCE, ref="geoL1CCC")
    raw_data: BitString = bit_string(250, ref="geoRawData")


class SignalQuality(Sequence, ref="ReceiverSignalQuality"):
    """What the receiver noticed in one signal."""

    validity: SignalValidity = enumerated(SignalValidity, ref="signalValidity")
    # Each of these two is an ENUMERATED {nothingDetected, detected}, which is sent as a BOOLEAN is.
    jammer: bool = boolean(ref="jammer")
    multipath: bool = boolean(ref="multipath")
    cycle_slip: CycleSlip = enumerated(CycleSlip, ref="cycleSlip")
    bias_compensation: BiasCompensation = enumerated(
        BiasCompensation, ref="interfrequencyBiasCompensation"
    )


class SatelliteQuality(_OfSatellite, ref="SVSignalQuality"):
    """The quality of one satellite's signals."""

    _names: ClassVar[Mapping[int, str]] = _GPS | _GLONASS | _GEO

    prn: int = like(_PRN, ref="svNumber")
    l1: SignalQuality = nested(SignalQuality, ref="l1SignalQuality")
    l2: SignalQuality = nested(SignalQuality, ref="l2SignalQuality")


# A SEQUENCE without optional members adds no bits, so those that only group others are left out.
class Product(Sequence, ref="EGNOSProductHeader"):
    """The base of both messages."""

    origin_address: int = integer(0, 65535, ref="originAddress")
    time_tag: float = like(
        _steps(0, 2**48, -16, "s"), ref="messageTimeTag", doc="The manual names no epoch."
    )
    trailing: BitString = rest(doc="Spare bits after the last member.")


class ReceiverMeasurements(
    Product, type_name="edas.receiver_measurements", ref="EGNOSReceiversMeasurements"
):
    """All that one station measured in one second."""

    gps: tuple[GpsMeasurements, ...] = sequence_of(
        GpsMeasurements, 0, 12, ref="listOfGpsReceiverMeasurements"
    )
    glonass: tuple[GlonassMeasurements, ...] = sequence_of(
        GlonassMeasurements, 0, 12, ref="listOfGlonassReceiverMeasurements"
    )
    geo: tuple[GeoMeasurements, ...] = sequence_of(
        GeoMeasurements, 0, 4, ref="listOfGeoReceiverMeasurements"
    )
    # Annex B puts the next member last, but the schema governs.
    quality: tuple[SatelliteQuality, ...] = sequence_of(
        SatelliteQuality, 0, 28, ref="signalQualityOfTrackedSV"
    )
    pps_offset_valid: bool = boolean(ref="delta1ppsMeasurementValidity")
    # The schema says base 10, but the compiler that the manual names can write only base 2.
    pps_offset: float = real(
        bounds=(-2e-6, 2e-6),
        unit="s",
        ref="delta1ppsMeasurement",
        doc="The Paris station's pulse per second minus that of UTC(OP).",
    )


class NavigationCorrection(
    Product, type_name="edas.navigation_correction", ref="EGNOSNavigationCorrectionMessage"
):
    """The last four GEO messages of an uplink station. It does not say for which GEO."""

    valid: tuple[bool, ...] = sequence_of(
        boolean(), 4, ref="navigationCorrectionMessageValidity", doc="For cycles N to N-3."
    )
    raw_data: tuple[BitString, ...] = sequence_of(
        bit_string(250), 4, ref="geoMessageSelectedForUplink", doc="Those of cycles N to N-3."
    )

    @property
    def uplinks(self) -> tuple[BitString | None, ...]:
        """The GEO messages of cycles N to N-3, with ``None`` for those that are not valid."""
        pairs = zip(self.raw_data, self.valid, strict=True)
        return tuple(data if valid else None for data, valid in pairs)
