"""The change request's PDU."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Choice,
    Sequence,
    addition,
    alternative,
    named_bits,
    nested,
    null,
    optional,
    sequence_of,
)
from gnsscodec.rrlp.draft.ganss import GanssAssistance
from gnsscodec.rrlp.draft.measurements import GanssLocation, GanssMeasurementSet, GpsTimeMeasurement
from gnsscodec.rrlp.envelope import PduBase
from gnsscodec.rrlp.eotd import MoreMeasurements
from gnsscodec.rrlp.quantities import VELOCITY
from gnsscodec.rrlp.request import AssistanceBase, RequestBase, SatelliteMethod
from gnsscodec.rrlp.response import ProtocolError, Release5Response, ResponseBase
from gnsscodec.rrlp.shapes import Velocity


class Release7Request(Sequence, ref="Rel7-MsrPosition-Req-Extension", extensible=True):
    """What the change request adds to a request."""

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


class PositionRequest(RequestBase, ref="MsrPosition-Req"):
    """Asks a handset for its position, or for measurements."""

    release_7: Release7Request | None = addition(
        Release7Request, ref="rel7-MsrPosition-Req-extension"
    )


class Release7Assistance(Sequence, ref="Rel7-AssistanceData-Extension", extensible=True):
    """What the change request adds to assistance data."""

    ganss: GanssAssistance | None = optional(
        GanssAssistance, ref="ganss-AssistData.ganss-controlHeader"
    )
    carrier_phase_wanted: bool | None = optional(null(), ref="ganssCarrierPhaseMeasurementRequest")
    time_association_wanted: bool | None = optional(
        null(), ref="ganssTODGSMTimeAssociationMeasurementRequest"
    )


class AssistanceData(AssistanceBase, ref="AssistanceData"):
    """Assistance that comes without a request."""

    release_7: Release7Assistance | None = addition(
        Release7Assistance, ref="rel7-AssistanceData-Extension"
    )


class Release98Response(Sequence, ref="Rel-98-MsrPosition-Rsp-Extension", extensible=True):
    """What Release 98 adds to a response."""

    eotd: MoreMeasurements = nested(MoreMeasurements, ref="rel-98-Ext-MeasureInfo")
    gps_time_measurement: GpsTimeMeasurement | None = addition(
        GpsTimeMeasurement, ref="timeAssistanceMeasurements"
    )


class Release7Response(Sequence, ref="Rel-7-MsrPosition-Rsp-Extension", extensible=True):
    """What the change request adds to a response."""

    velocity: Velocity | None = optional(VELOCITY, ref="velEstimate")
    ganss_location: GanssLocation | None = optional(GanssLocation, ref="ganssLocationInfo")
    ganss_measurements: tuple[GanssMeasurementSet, ...] | None = optional(
        sequence_of(GanssMeasurementSet, 1, 3), ref="ganssMeasureInfo.ganssMsrSetList"
    )


class PositionResponse(ResponseBase, ref="MsrPosition-Rsp"):
    """A handset's position, its measurements, or why it has neither."""

    release_98: Release98Response | None = addition(
        Release98Response, ref="rel-98-MsrPosition-Rsp-Extension"
    )
    release_5: Release5Response | None = addition(
        Release5Response, ref="rel-5-MsrPosition-Rsp-Extension"
    )
    release_7: Release7Response | None = addition(
        Release7Response, ref="rel-7-MsrPosition-Rsp-Extension"
    )


class Component(Choice, ref="RRLP-Component", extensible=True):
    """The one message that a PDU carries."""

    position_request: PositionRequest | None = alternative(PositionRequest, ref="msrPositionReq")
    position_response: PositionResponse | None = alternative(PositionResponse, ref="msrPositionRsp")
    assistance_data: AssistanceData | None = alternative(AssistanceData, ref="assistanceData")
    assistance_acknowledgement: bool | None = alternative(null(), ref="assistanceDataAck")
    protocol_error: ProtocolError | None = alternative(ProtocolError, ref="protocolError")


class Pdu(PduBase, type_name="rrlp.pdu", layout="draft", ref="PDU"):
    """One RRLP message, as the change request lays it out."""

    component: Component = nested(Component, ref="component")
