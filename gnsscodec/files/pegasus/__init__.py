"""The input files of EUROCONTROL's PEGASUS (PEG-ICD-01, issue L), and gLAB's dialect of them."""

from gnsscodec.files.pegasus.almanacs import AlmanacHeader
from gnsscodec.files.pegasus.catalogue import TABLES
from gnsscodec.files.pegasus.codec import Framer, decode, encode
from gnsscodec.files.pegasus.ephemerides import EphemerisHeader
from gnsscodec.files.pegasus.ranges import OutOfRange, check_ranges
from gnsscodec.files.pegasus.status import ChannelStatus, MedllStatus, ReceiverMode, ReceiverStatus
from gnsscodec.files.pegasus.table import Column, EmptyTable, Row, Table

__all__ = [
    "TABLES",
    "AlmanacHeader",
    "ChannelStatus",
    "Column",
    "EmptyTable",
    "EphemerisHeader",
    "Framer",
    "MedllStatus",
    "OutOfRange",
    "ReceiverMode",
    "ReceiverStatus",
    "Row",
    "Table",
    "check_ranges",
    "decode",
    "encode",
]
