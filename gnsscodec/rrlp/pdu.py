"""The PDU of 3GPP TS 44.031 V13.1.0."""

from __future__ import annotations

from gnsscodec.asn1 import Choice, addition, alternative, nested, null
from gnsscodec.rrlp.capabilities import CapabilityRequest, CapabilityResponse
from gnsscodec.rrlp.envelope import PduBase
from gnsscodec.rrlp.request import AssistanceData, PositionRequest
from gnsscodec.rrlp.response import PositionResponse, ProtocolError


class Component(Choice, ref="RRLP-Component", extensible=True):
    """The one message that a PDU carries."""

    position_request: PositionRequest | None = alternative(PositionRequest, ref="msrPositionReq")
    position_response: PositionResponse | None = alternative(PositionResponse, ref="msrPositionRsp")
    assistance_data: AssistanceData | None = alternative(AssistanceData, ref="assistanceData")
    assistance_acknowledgement: bool | None = alternative(null(), ref="assistanceDataAck")
    protocol_error: ProtocolError | None = alternative(ProtocolError, ref="protocolError")
    capability_request: CapabilityRequest | None = addition(
        CapabilityRequest, ref="posCapabilityReq"
    )
    capability_response: CapabilityResponse | None = addition(
        CapabilityResponse, ref="posCapabilityRsp"
    )


class Pdu(PduBase, type_name="rrlp.pdu", layout="published", ref="PDU"):
    """One RRLP message, as 3GPP published it."""

    component: Component = nested(Component, ref="component")
