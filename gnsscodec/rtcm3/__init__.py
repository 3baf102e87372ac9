"""RTCM 3: frames, and the messages in them."""

from gnsscodec.rtcm3.frame import decode, encode, explain
from gnsscodec.rtcm3.framer import Framer
from gnsscodec.rtcm3.legacy import GpsL1L2ExtendedObservations, GpsL1L2ExtendedSatellite
from gnsscodec.rtcm3.message import Message, Undecoded

__all__ = [
    "Framer",
    "GpsL1L2ExtendedObservations",
    "GpsL1L2ExtendedSatellite",
    "Message",
    "Undecoded",
    "decode",
    "encode",
    "explain",
]
