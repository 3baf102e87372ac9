"""SBAS: the 250-bit frames of EGNOS, WAAS and their kin, single-frequency and dual-frequency."""

from gnsscodec.sbas import dfmc, l1
from gnsscodec.sbas.common import Provider
from gnsscodec.sbas.frame import StreamDecoder, decode, encode, encode_bits, explain
from gnsscodec.sbas.framer import Framer
from gnsscodec.sbas.grid import IGP_BANDS
from gnsscodec.sbas.indicators import Dfreci, Dfrei, Givei, Udrei
from gnsscodec.sbas.message import PREAMBLES, BadFrame, DfmcMessage, L1Message, Message, Undecoded
from gnsscodec.sbas.received import ReceivedFrame
from gnsscodec.sbas.symbols import SymbolFrame, SymbolFramer, decode_symbols, encode_symbols

__all__ = [
    "IGP_BANDS",
    "PREAMBLES",
    "BadFrame",
    "DfmcMessage",
    "Dfreci",
    "Dfrei",
    "Framer",
    "Givei",
    "L1Message",
    "Message",
    "Provider",
    "ReceivedFrame",
    "StreamDecoder",
    "SymbolFrame",
    "SymbolFramer",
    "Udrei",
    "Undecoded",
    "decode",
    "decode_symbols",
    "dfmc",
    "encode",
    "encode_bits",
    "encode_symbols",
    "explain",
    "l1",
]
