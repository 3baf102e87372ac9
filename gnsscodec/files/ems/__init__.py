"""EMS files: one SBAS frame on each line, in the classic form or the multi-band one."""

from gnsscodec.files.ems.framer import Framer, decode, explain
from gnsscodec.files.ems.line import EmsLine, encode

__all__ = ["EmsLine", "Framer", "decode", "encode", "explain"]
