"""What a server sends: position requests and assistance data."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Choice,
    Sequence,
    addition,
    alternative,
    enumerated,
    integer,
    like,
    lookup,
    named_bits,
    nested,
    null,
    optional,
    sequence_of,
)
from gnsscodec.records import Special
from gnsscodec.rrlp.eotd import ExpectedDifferences, ListedCellEntry, NeighbourCell, ReferenceCell
from gnsscodec.rrlp.extensions import ExtensionContainer, Release5Reference
from gnsscodec.rrlp.ganss import GanssAssistance
from gnsscodec.rrlp.gps import AdditionalGpsAssistance, GpsAssistance
from gnsscodec.rrlp.quantities import ACCURACY, FLAG, TIME_UNCERTAINTY
from gnsscodec.schema import OpenEnum

_RESPONSE_TIME = lookup([1 << code for code in range(8)], unit="s")


class Method(OpenEnum):
    """The way of positioning, where GPS stands for any satellites."""

    EOTD = 0
    GPS = 1
    GPS_OR_EOTD = 2


class Environment(OpenEnum):
    """How badly the surroundings reflect and block signals."""

    BAD_AREA = 0
    NOT_BAD_AREA = 1
    MIXED_AREA = 2


class SatelliteMethod(OpenEnum):
    """A system that a handset may use."""

    GPS = 0
    GALILEO = 1
    SBAS = 2
    MODERNISED_GPS = 3
    QZSS = 4
    GLONASS = 5
    BEIDOU = 6


class OptionalAccuracy(Sequence, ref="AccuracyOpt"):
    """The accuracy wanted of measurements, if any is."""

    accuracy: float | None = optional(ACCURACY, ref="accuracy")


class MethodType(Choice, ref="MethodType"):
    """Who is to compute the position, with the accuracy wanted."""

    handset_assisted: OptionalAccuracy | None = alternative(OptionalAccuracy, ref="msAssisted")
    handset_based: float | None = alternative(ACCURACY, ref="msBased")
    handset_based_preferred: float | None = alternative(ACCURACY, ref="msBasedPref")
    handset_assisted_preferred: float | None = alternative(ACCURACY, ref="msAssistedPref")


class Instructions(Sequence, ref="PositionInstruct"):
    """How a handset is to be positioned."""

    method_type: MethodType = nested(MethodType, ref="methodType")
    method: Method = enumerated(Method, ref="positionMethod")
    response_time: int = like(_RESPONSE_TIME, ref="measureResponseTime")
    one_set_only: bool = like(FLAG, ref="useMultipleSets")
    environment: Environment | None = optional(
        enumerated(Environment, root=3), ref="environmentCharacter"
    )


class Release98Assistance(Sequence, ref="Rel98-MsrPosition-Req-Extension", extensible=True):
    """What Release 98 adds to a request and to assistance data."""

    expected_differences: ExpectedDifferences | None = optional(
        ExpectedDifferences, ref="rel98-Ext-ExpOTD"
    )
    time_measurement_wanted: bool | None = addition(
        null(), ref="gpsTimeAssistanceMeasurementRequest"
    )
    gps_time_uncertainty: float | Special | None = addition(
        TIME_UNCERTAINTY, ref="gpsReferenceTimeUncertainty"
    )


class Release7Request(Sequence, ref="Rel7-MsrPosition-Req-Extension", extensible=True):
    """What Release 7 and later add to a request."""

    velocity_wanted: bool | None = optional(null(), ref="velocityRequested")
    systems: tuple[SatelliteMethod, ...] | None = optional(
        named_bits(SatelliteMethod, 2, 16), ref="ganssPositionMethod"
    )
    ganss: GanssAssistance | None = optional(
        GanssAssistance, ref="ganss-AssistData.ganss-controlHeader"
    )
    carrier_phase_wanted: bool | None = optional(null(), ref="ganssCarrierPhaseMeasurementRequest")
    time_association_wanted: bool | None = optional(
        null(), ref="ganssTODGSMTimeAssociationMeasurementRequest"
    )
    response_time: int | None = optional(integer(1, 128, unit="s"), ref="requiredResponseTime")
    additional_gps: AdditionalGpsAssistance | None = optional(
        AdditionalGpsAssistance, ref="add-GPS-AssistData.add-GPS-controlHeader"
    )
    multiple_frequencies_wanted: bool | None = optional(
        null(), ref="ganssMultiFreqMeasurementRequest"
    )


class Release7Assistance(Sequence, ref="Rel7-AssistanceData-Extension", extensible=True):
    """What Release 7 and later add to assistance data."""

    ganss: GanssAssistance | None = optional(
        GanssAssistance, ref="ganss-AssistData.ganss-controlHeader"
    )
    carrier_phase_wanted: bool | None = optional(null(), ref="ganssCarrierPhaseMeasurementRequest")
    time_association_wanted: bool | None = optional(
        null(), ref="ganssTODGSMTimeAssociationMeasurementRequest"
    )
    additional_gps: AdditionalGpsAssistance | None = optional(
        AdditionalGpsAssistance, ref="add-GPS-AssistData.add-GPS-controlHeader"
    )


class RequestBase(Sequence, extensible=True):
    """The members of a request that both layouts have."""

    instructions: Instructions = nested(Instructions, ref="positionInstruct")
    reference_cell: ReferenceCell | None = optional(ReferenceCell, ref="referenceAssistData")
    neighbours: tuple[NeighbourCell, ...] | None = optional(
        sequence_of(NeighbourCell, 1, 15), ref="msrAssistData.msrAssistList"
    )
    listed_neighbours: tuple[ListedCellEntry, ...] | None = optional(
        sequence_of(ListedCellEntry, 1, 32), ref="systemInfoAssistData.systemInfoAssistList"
    )
    gps: GpsAssistance | None = optional(GpsAssistance, ref="gps-AssistData.controlHeader")
    extensions: ExtensionContainer | None = optional(ExtensionContainer, ref="extensionContainer")
    release_98: Release98Assistance | None = addition(
        Release98Assistance, ref="rel98-MsrPosition-Req-extension"
    )
    release_5: Release5Reference | None = addition(
        Release5Reference, ref="rel5-MsrPosition-Req-extension"
    )


class PositionRequest(RequestBase, ref="MsrPosition-Req"):
    """Asks a handset for its position, or for measurements."""

    release_7: Release7Request | None = addition(
        Release7Request, ref="rel7-MsrPosition-Req-extension"
    )


class AssistanceBase(Sequence, extensible=True):
    """The members of assistance data that both layouts have."""

    reference_cell: ReferenceCell | None = optional(ReferenceCell, ref="referenceAssistData")
    neighbours: tuple[NeighbourCell, ...] | None = optional(
        sequence_of(NeighbourCell, 1, 15), ref="msrAssistData.msrAssistList"
    )
    listed_neighbours: tuple[ListedCellEntry, ...] | None = optional(
        sequence_of(ListedCellEntry, 1, 32), ref="systemInfoAssistData.systemInfoAssistList"
    )
    gps: GpsAssistance | None = optional(GpsAssistance, ref="gps-AssistData.controlHeader")
    more_to_come: bool | None = optional(FLAG, ref="moreAssDataToBeSent")
    extensions: ExtensionContainer | None = optional(ExtensionContainer, ref="extensionContainer")
    release_98: Release98Assistance | None = addition(
        Release98Assistance, ref="rel98-AssistanceData-Extension"
    )
    release_5: Release5Reference | None = addition(
        Release5Reference, ref="rel5-AssistanceData-Extension"
    )


class AssistanceData(AssistanceBase, ref="AssistanceData"):
    """Assistance that comes without a request."""

    release_7: Release7Assistance | None = addition(
        Release7Assistance, ref="rel7-AssistanceData-Extension"
    )
