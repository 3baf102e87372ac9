"""Septentrio's binary format, of which the block GALRawCNAV is read, and its text exports."""

from __future__ import annotations

import datetime
import re
import struct

from gnsscodec import has
from gnsscodec.errors import DecodeError
from gnsscodec.files.log_envelopes import SBF_ENVELOPES, SbfEnvelope
from gnsscodec.files.receiver_log import (
    BinaryLog,
    Skipped,
    TextLog,
    decimal,
    fields_of,
    from_hex,
    galileo,
    integer,
    skipped_sentence,
    stamp,
    swap_words,
)
from gnsscodec.records import Record

_GAL_RAW_CNAV = 4024
#: After the header: milliseconds of week, week, SVID, five bytes of status, and the page.
_BODY = struct.Struct("<8xIHB5x64s")
_NO_MILLISECONDS, _NO_WEEK = 0xFFFFFFFF, 0xFFFF
_SVID_OF_PRN_0 = 70
_WORDS = 16


def _stamp(week: int, milliseconds: int) -> datetime.datetime | None:
    if week == _NO_WEEK or milliseconds == _NO_MILLISECONDS:
        return None
    return stamp(week, milliseconds / 1000)


class SbfLog(BinaryLog):
    name = "SBF"
    envelopes = SBF_ENVELOPES

    def read_frame(self, frame: bytes) -> list[Record]:
        if not frame.startswith(SbfEnvelope.sync):
            return [skipped_sentence(frame)]
        # The top three bits are the block's revision.
        number = int.from_bytes(frame[4:6], "little") & 0x1FFF
        if number != _GAL_RAW_CNAV:
            return [Skipped(block=f"sbf.{number}")]
        if len(frame) < _BODY.size:
            raise DecodeError(f"a GALRawCNAV block takes {_BODY.size} bytes, not {len(frame)}")
        milliseconds, week, svid, words = _BODY.unpack_from(frame)
        page = has.decode(swap_words(words))
        return self.received(page, galileo(svid - _SVID_OF_PRN_0), _stamp(week, milliseconds))


class SbfTextLog(TextLog):
    """With names (``E24``): seconds, and words in hex. With numbers: ms, and words in decimal."""

    def read_line(self, line: bytes) -> list[Record]:
        fields = fields_of(line)
        named = len(fields) > 2 and re.fullmatch(rb"[Ee](\d\d?)", fields[2])
        expected = _WORDS + (8 if named else 6)
        if len(fields) != expected:
            raise DecodeError(f"expected {expected} fields and words, got {len(fields)}")
        week, words = integer(fields[1], "week"), fields[-_WORDS:]
        if named:
            prn, milliseconds = int(named[1]), round(1000 * decimal(fields[0], "time of week"))
            data = from_hex(b"".join(word.zfill(8) for word in words))
        else:
            prn = integer(fields[2], "SVID") - _SVID_OF_PRN_0
            milliseconds = integer(fields[0], "time of week in milliseconds")
            values = [integer(word, "word") for word in words]
            if max(values) >> 32:
                raise DecodeError(f"the word {max(values)} does not fit in 32 bits")
            data = b"".join(value.to_bytes(4) for value in values)
        return self.received(has.decode(data), galileo(prn), _stamp(week, milliseconds))
