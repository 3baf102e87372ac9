"""RRLP (3GPP TS 44.031), the protocol between a GSM location server and a handset.

The parts of a message are declared in a module for each subject. ``gnsscodec.rrlp.draft`` has
those that the GANSS change request lays out differently.
"""

from gnsscodec.rrlp.assistance import assistance_pdus
from gnsscodec.rrlp.capabilities import CapabilityRequest, CapabilityResponse
from gnsscodec.rrlp.codec import decode, encode, explain
from gnsscodec.rrlp.pdu import Component, Pdu
from gnsscodec.rrlp.request import AssistanceData, PositionRequest
from gnsscodec.rrlp.response import PositionResponse, ProtocolError

__all__ = [
    "AssistanceData",
    "CapabilityRequest",
    "CapabilityResponse",
    "Component",
    "Pdu",
    "PositionRequest",
    "PositionResponse",
    "ProtocolError",
    "assistance_pdus",
    "decode",
    "encode",
    "explain",
]
