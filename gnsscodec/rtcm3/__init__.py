"""RTCM 3: frames, and the messages in them. The declarations are in the submodules."""

from gnsscodec.rtcm3 import ephemerides, legacy, msm, network, ssr, station, transformations
from gnsscodec.rtcm3.catalog import message_class
from gnsscodec.rtcm3.company import NmeaSentence, NtripResponse, UbxFrame
from gnsscodec.rtcm3.frame import decode, encode, explain
from gnsscodec.rtcm3.framer import Framer
from gnsscodec.rtcm3.message import Message, Undecoded
from gnsscodec.rtcm3.msm_builder import build_msm
from gnsscodec.rtcm3.observables import Observation, observations

__all__ = [
    "Framer",
    "Message",
    "NmeaSentence",
    "NtripResponse",
    "Observation",
    "UbxFrame",
    "Undecoded",
    "build_msm",
    "decode",
    "encode",
    "ephemerides",
    "explain",
    "legacy",
    "message_class",
    "msm",
    "network",
    "observations",
    "ssr",
    "station",
    "transformations",
]
