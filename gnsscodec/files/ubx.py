"""u-blox logs, of which the navigation data in UBX-RXM-SFRBX is read."""

from __future__ import annotations

import datetime
import math
import struct

from gnsscodec import has
from gnsscodec.errors import DecodeError
from gnsscodec.files.receiver_log import (
    BinaryLog,
    Skipped,
    galileo,
    skipped_sentence,
    stamp,
    swap_words,
)
from gnsscodec.framing import ubx
from gnsscodec.framing.nmea import NmeaEnvelope
from gnsscodec.records import Record
from gnsscodec.rtcm3.frame import PREAMBLE, FrameEnvelope

_RXM_SFRBX, _RXM_RAWX, _NAV_TIMEGPS = b"\x02\x13", b"\x02\x15", b"\x01\x20"
#: Seconds of week, and week.
_RAWX = struct.Struct("<dH")
#: Milliseconds of week, week, and flags of which the lowest two say that those are valid.
_TIMEGPS = struct.Struct("<I4xhxB")
#: gnssId, svId, sigId, freqId and numWords.
_SFRBX = struct.Struct("<5B3x")
#: By gnssId and sigId.
_GALILEO_E6B = 2, 8


class UbxLog(BinaryLog):
    """Navigation data has no time of its own: it gets the whole second nearest the last epoch."""

    name = "UBX"
    envelopes = (ubx.UbxEnvelope(), NmeaEnvelope(), FrameEnvelope())

    def __init__(self, *, reference_time: datetime.datetime | None = None) -> None:
        super().__init__(reference_time=reference_time)
        self._time: datetime.datetime | None = None

    def read_frame(self, frame: bytes) -> list[Record]:
        if frame[0] == PREAMBLE:
            return [Skipped(block="rtcm3")]
        if not frame.startswith(ubx.SYNC):
            return [skipped_sentence(frame)]
        kind, payload = frame[2:4], frame[ubx.HEADER : -ubx.CHECKSUM]
        if kind == _RXM_SFRBX and (records := self._navigation_data(payload)):
            return records
        if kind == _RXM_RAWX and len(payload) >= _RAWX.size:
            seconds, week = _RAWX.unpack_from(payload)
            self._set_time(week, seconds)
        elif kind == _NAV_TIMEGPS and len(payload) >= _TIMEGPS.size:
            milliseconds, week, valid = _TIMEGPS.unpack_from(payload)
            if valid & 3 == 3:
                self._set_time(week, milliseconds / 1000)
        return [Skipped(block=f"ubx.{kind.hex('.')}")]

    def _set_time(self, week: int, seconds: float) -> None:
        self._time = stamp(week, round(seconds) if math.isfinite(seconds) else seconds)

    def _navigation_data(self, payload: bytes) -> list[Record]:
        if len(payload) < _SFRBX.size or len(payload) != _SFRBX.size + 4 * payload[4]:
            raise DecodeError(f"the {len(payload)} bytes of an RXM-SFRBX do not fit its word count")
        system, number, signal, _, _ = _SFRBX.unpack_from(payload)
        data = swap_words(payload[_SFRBX.size :])
        if (system, signal) == _GALILEO_E6B:
            return self.received(has.decode(data), galileo(number), self._time)
        return []
