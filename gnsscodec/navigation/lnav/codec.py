"""One subframe, to and from its bits."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime

from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.navigation.lnav import parity
from gnsscodec.navigation.lnav.parity import ALL_SENT, DATA_BITS, SENT_BITS
from gnsscodec.navigation.lnav.subframes import SUBFRAMES, Subframe
from gnsscodec.records import Record
from gnsscodec.schema import Dissection, Row, dissect
from gnsscodec.schema.codec import decode_int, encode_int


class ReceivedSubframe(Record, type_name="gps.subframe"):
    """A subframe with the satellite that sent it."""

    satellite: str
    #: When it was received, as far as the source says.
    gps_time: datetime | None
    message: Subframe
    #: Whether all its bits came inverted.
    inverted: bool = False


def as_bits(data: bytes | BitString) -> BitString:
    if not isinstance(data, BitString):
        data = BitString.from_bytes(data, SENT_BITS if len(data) == 38 else None)
    if data.length not in (SENT_BITS, DATA_BITS):
        raise DecodeError(
            f"a subframe has 300 bits, or 240 without parity, not {data.length}", "gps.lnav"
        )
    return data


def _declaration(data: int) -> type[Subframe]:
    number = data >> DATA_BITS - 46 & 7
    if number not in SUBFRAMES:
        raise DecodeError(f"there is no subframe {number}", "gps.lnav", "number", 49)
    return SUBFRAMES[number]


def decode(data: bytes | BitString) -> Subframe:
    """The subframe in 300 bits (38 bytes) of either polarity, or in its 240 data bits.

    Bad parity raises ``DecodeError``.
    """
    bits = as_bits(data)
    value = parity.remove_parity(bits.value) if bits.length == SENT_BITS else bits.value
    return decode_int(_declaration(value), parity.with_relative_endings(value), DATA_BITS)[0]


def encode(subframe: Subframe | ReceivedSubframe) -> bytes:
    """The 300 bits as they are sent, with parity, followed by four zeros."""
    message = subframe.message if isinstance(subframe, ReceivedSubframe) else subframe
    if not isinstance(message, Subframe):
        raise EncodeError(f"{type(message).__name__} is no LNAV subframe")
    sent = parity.add_parity(encode_int(message)[0])
    inverted = isinstance(subframe, ReceivedSubframe) and subframe.inverted
    return bytes(BitString(sent ^ ALL_SENT if inverted else sent, SENT_BITS))


def explain(data: bytes | BitString) -> Dissection:
    """Every field, with its offset among the bits given. Bits are shown upright."""
    try:
        bits = as_bits(data)
    except DecodeError as error:
        return Dissection("gps.lnav", error=error)
    sent = bits.length == SENT_BITS
    value = parity.data_bits(bits.value) if sent else bits.value
    try:
        result = dissect(_declaration(value), BitString(value, DATA_BITS))
    except DecodeError:
        result = Dissection("gps.lnav")
    try:
        result.message = decode(bits)
    except DecodeError as error:
        result.message, result.error = None, error
    if sent:
        rows = [replace(row, offset=row.offset + row.offset // 24 * 6) for row in result.rows]
        upright = bits.value ^ ALL_SENT if parity.is_inverted(bits.value) else bits.value
        for index in range(10):
            check = upright >> 270 - 30 * index & 63
            rows.append(Row(f"parity[{index}]", 30 * index + 24, BitString(check, 6), check, check))
        result.rows = sorted(rows, key=lambda row: row.offset)
    return result
