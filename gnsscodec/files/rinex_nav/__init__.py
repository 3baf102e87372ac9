"""RINEX navigation files, versions 2 and 3."""

from gnsscodec.files.rinex_nav.header import IonosphereCorrection, RinexHeader, TimeCorrection
from gnsscodec.files.rinex_nav.reader import Framer, SkippedRecord, decode
from gnsscodec.files.rinex_nav.writer import encode

__all__ = [
    "Framer",
    "IonosphereCorrection",
    "RinexHeader",
    "SkippedRecord",
    "TimeCorrection",
    "decode",
    "encode",
]
