"""u-blox logs, of which the navigation data in UBX-RXM-SFRBX is read."""

from __future__ import annotations

import datetime
import math
import struct

from gnsscodec import has, sbas
from gnsscodec.bits import BitString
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
from gnsscodec.navigation import glonass, lnav
from gnsscodec.records import Damage, Record
from gnsscodec.rtcm3.frame import PREAMBLE, FrameEnvelope
from gnsscodec.sbas.frame import explain_message
from gnsscodec.schema import Dissection

_RXM_SFRBX, _RXM_RAWX, _NAV_TIMEGPS = b"\x02\x13", b"\x02\x15", b"\x01\x20"
#: Seconds of week, and week.
_RAWX = struct.Struct("<dH")
#: Milliseconds of week, week, and flags of which the lowest two say that those are valid.
_TIMEGPS = struct.Struct("<I4xhxB")
#: gnssId, svId, sigId, freqId and numWords.
_SFRBX = struct.Struct("<5B3x")

_GPS, _SBAS, _GALILEO, _QZSS, _GLONASS = 0, 1, 2, 5, 6
_L1, _GLONASS_L2, _E6B = 0, 2, 8
#: Older firmware gives sigId 0 for CNAV too, whose words have no two spare bits in front.
_CNAV_PREAMBLE = b"\x8b"
_LNAV_SATELLITES = {_GPS: ("G", range(1, 33)), _QZSS: ("J", range(1, 11))}
_SBAS_PRNS, _GLONASS_SLOTS, _UNKNOWN_SLOT = range(120, 159), range(1, 33), 255
_FREQ_ID_OF_CHANNEL_0, _CHANNELS = 7, range(-7, 7)


def _check(what: str, data: bytes, words: range, number: int, numbers: range) -> None:
    if len(data) // 4 not in words:
        raise DecodeError(f"{what} takes {words[0]} words, not {len(data) // 4}")
    if number not in numbers:
        raise DecodeError(f"{what} names satellite {number}, not {numbers[0]}..{numbers[-1]}")


class UbxLog(BinaryLog):
    """Navigation data has no time of its own: it gets the whole second nearest the last epoch."""

    name = "UBX"
    envelopes = (ubx.UbxEnvelope(), NmeaEnvelope(), FrameEnvelope())

    def __init__(self, *, reference_time: datetime.datetime | None = None) -> None:
        super().__init__(reference_time=reference_time)
        self._time: datetime.datetime | None = None
        self._sbas = sbas.StreamDecoder()
        self._lnav = lnav.Assembler(reference_time=reference_time)
        self._glonass = glonass.Assembler(reference_time=reference_time)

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

    @staticmethod
    def explain(record: Record) -> Dissection | None:
        if isinstance(record, sbas.ReceivedFrame):
            return explain_message(record.message)
        if isinstance(record, lnav.ReceivedSubframe):
            return lnav.explain(lnav.encode(record))
        if isinstance(record, glonass.ReceivedString):
            return glonass.explain(glonass.encode(record), frame=record.frame)
        return BinaryLog.explain(record)

    def _set_time(self, week: int, seconds: float) -> None:
        self._time = stamp(week, round(seconds) if math.isfinite(seconds) else seconds)

    def _navigation_data(self, payload: bytes) -> list[Record]:
        if len(payload) < _SFRBX.size or len(payload) != _SFRBX.size + 4 * payload[4]:
            raise DecodeError(f"the {len(payload)} bytes of an RXM-SFRBX do not fit its word count")
        system, number, signal, frequency_id, _ = _SFRBX.unpack_from(payload)
        data = swap_words(payload[_SFRBX.size :])
        if system == _GALILEO and signal == _E6B:
            return self.received(has.decode(data), galileo(number), self._time)
        if system == _SBAS and signal == _L1:
            return self._sbas_frame(number, data)
        if system in _LNAV_SATELLITES and signal == _L1 and not data.startswith(_CNAV_PREAMBLE):
            return self._subframe(system, number, data)
        if system == _GLONASS and signal in (_L1, _GLONASS_L2):
            return self._string(number, frequency_id - _FREQ_ID_OF_CHANNEL_0, data)
        return []

    def _sbas_frame(self, prn: int, data: bytes) -> list[Record]:
        # Some receivers add a ninth word, which is no part of the frame.
        _check("an SBAS frame", data, range(8, 10), prn, _SBAS_PRNS)
        message = self._sbas.decode(BitString.from_bytes(data, 250), prn=prn, band="L1")
        frame = sbas.ReceivedFrame(prn=prn, gps_time=self._time, band="L1", message=message)
        if isinstance(message, sbas.BadFrame):
            return [Damage(data=b"", reason=message.reason), frame]
        return [frame]

    def _subframe(self, system: int, number: int, data: bytes) -> list[Record]:
        letter, numbers = _LNAV_SATELLITES[system]
        _check("an LNAV subframe", data, range(10, 11), number, numbers)
        bits = lnav.from_receiver_words(struct.unpack(">10I", data))
        return self._lnav.add(f"{letter}{number:02}", self._time, bits)

    def _string(self, slot: int, channel: int, data: bytes) -> list[Record]:
        is_known = slot != _UNKNOWN_SLOT
        _check("a GLONASS string", data, range(4, 5), slot if is_known else 1, _GLONASS_SLOTS)
        if channel not in _CHANNELS:
            raise DecodeError(f"a GLONASS string names channel {channel}, not -7..6")
        return self._glonass.add(
            f"R{slot:02}" if is_known else None,
            self._time,
            BitString.from_bytes(data, 85),
            frequency_channel=channel,
            frame=data[-1],
        )
