"""The legacy navigation message (LNAV) of GPS and QZSS."""

from gnsscodec.navigation.lnav.assembler import Assembler
from gnsscodec.navigation.lnav.codec import ReceivedSubframe, decode, encode, explain
from gnsscodec.navigation.lnav.parity import from_receiver_words, is_valid
from gnsscodec.navigation.lnav.subframes import (
    AlmanacPage,
    ConfigurationPage,
    HealthPage,
    IonosphereUtcPage,
    OtherPage,
    Subframe,
    Subframe1,
    Subframe2,
    Subframe3,
    Subframe4,
    Subframe5,
    TextPage,
)

__all__ = [
    "AlmanacPage",
    "Assembler",
    "ConfigurationPage",
    "HealthPage",
    "IonosphereUtcPage",
    "OtherPage",
    "ReceivedSubframe",
    "Subframe",
    "Subframe1",
    "Subframe2",
    "Subframe3",
    "Subframe4",
    "Subframe5",
    "TextPage",
    "decode",
    "encode",
    "explain",
    "from_receiver_words",
    "is_valid",
]
