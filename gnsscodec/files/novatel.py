"""NovAtel's binary and ASCII logs, of which GALCNAVRAWPAGE is read."""

from __future__ import annotations

import re
import struct

from gnsscodec.errors import DecodeError
from gnsscodec.files.log_envelopes import NOVATEL_ENVELOPES, NovatelEnvelope, novatel_crc
from gnsscodec.files.receiver_log import (
    BinaryLog,
    Skipped,
    TextLog,
    decimal,
    from_hex,
    galileo,
    integer,
    skipped_sentence,
    stamp,
)
from gnsscodec.has.page import decode_without_crc
from gnsscodec.records import Record

_GALCNAVRAWPAGE = 2239
#: Message ID, time status, week and milliseconds of week.
_HEADER = struct.Struct("<4xH7xBHI")
_UNKNOWN_TIME = 20
#: Channel, PRN, message ID, page ID and page.
_BODY = struct.Struct("<4xI4x58s")
#: NovAtel stamps the start of a page, and we its end.
_PAGE_SECONDS = 1

_PROMPTS = re.compile(rb"(?:\[\w+\])*")
_LOG = re.compile(rb"[#%]((\w{1,32}),([^;]*);(.*))\*([0-9A-Fa-f]{8})")


class NovatelLog(BinaryLog):
    name = "NovAtel"
    envelopes = NOVATEL_ENVELOPES

    def read_frame(self, frame: bytes) -> list[Record]:
        if not frame.startswith(NovatelEnvelope.sync):
            return [skipped_sentence(frame)]
        number = int.from_bytes(frame[4:6], "little")
        if number != _GALCNAVRAWPAGE or frame[2] != NovatelEnvelope.LONG:
            return [Skipped(block=f"novatel.{number}")]
        body = frame[frame[3] : -NovatelEnvelope.CRC]
        if len(body) != _BODY.size:
            raise DecodeError(f"GALCNAVRAWPAGE is known with {_BODY.size} bytes, not {len(body)}")
        _, time_status, week, milliseconds = _HEADER.unpack_from(frame)
        prn, page = _BODY.unpack(body)
        week = 0 if time_status == _UNKNOWN_TIME else week
        time = stamp(week, milliseconds / 1000 + _PAGE_SECONDS)
        return self.received(decode_without_crc(page), galileo(prn), time)


class NovatelAsciiLog(TextLog):
    def read_line(self, line: bytes) -> list[Record]:
        line = line[_PROMPTS.match(line).end() :]  # type: ignore[union-attr]
        if not line or line.startswith(b"<"):
            return [Skipped(block="novatel.response")]
        if line.startswith(b"$"):
            return [skipped_sentence(line)]
        log = _LOG.fullmatch(line)
        if not log:
            raise DecodeError("expected #NAME,header;fields*crc")
        if (computed := novatel_crc(log[1])) != int(log[5], 16):
            raise DecodeError(f"the line says CRC {log[5].decode()} but gives {computed:08x}")
        if log[2] != b"GALCNAVRAWPAGEA":
            return [Skipped(block=f"novatel.{log[2].decode()}")]
        # The fields between the PRN and the page depend on the firmware.
        header, body = log[3].split(b","), log[4].split(b",")
        if len(header) != 9 or len(body) < 3:
            raise DecodeError("GALCNAVRAWPAGEA has 9 fields in its header, and 3 or more after it")
        week = 0 if header[3] == b"UNKNOWN" else integer(header[4], "week")
        time = stamp(week, decimal(header[5], "time of week") + _PAGE_SECONDS)
        page = decode_without_crc(from_hex(body[-1]))
        return self.received(page, galileo(integer(body[1], "PRN")), time)
