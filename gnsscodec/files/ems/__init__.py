"""EMS files: one SBAS frame on each line, in the classic form or the multi-band one."""

from gnsscodec.files.ems.framer import Framer
from gnsscodec.files.ems.line import EmsLine, encode
from gnsscodec.files.ems.reader import decode, explain

__all__ = ["EmsLine", "Framer", "decode", "encode", "explain"]
