"""One string, to and from its 85 bits."""

from __future__ import annotations

from datetime import datetime

from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.navigation.glonass.strings import String, declaration
from gnsscodec.records import Record
from gnsscodec.schema import Dissection, Row, dissect
from gnsscodec.schema.codec import decode_int, encode_int

SENT_BITS, DATA_BITS = 85, 77

# GLONASS ICD 5.1, 4.7. From the last, data bits take the Hamming positions that are no power of 2.
_POSITIONS = [n for n in range(1, SENT_BITS) if n & n - 1]
_CHECKS = [sum((n >> bit & 1) << i for i, n in enumerate(_POSITIONS)) for bit in range(7)]


class ReceivedString(Record, type_name="glonass.string"):
    """A string with what is known of its sender. Each field but ``message`` may be unknown."""

    satellite: str | None
    #: When it was received.
    gps_time: datetime | None
    message: String
    frequency_channel: int | None = None
    #: 1 to 5.
    frame: int | None = None


def with_check(data: int) -> int:
    value = data << 8 | sum(((data & c).bit_count() & 1) << bit for bit, c in enumerate(_CHECKS))
    return value | (value.bit_count() & 1) << 7


def is_valid(value: int) -> bool:
    """Whether 85 bits have the idle bit, a string number and a good Hamming check."""
    return 0 < value >> 80 < 16 and not value.bit_count() & 1 and value == with_check(value >> 8)


def as_value(data: bytes | BitString) -> int:
    if not isinstance(data, BitString):
        data = BitString.from_bytes(data, SENT_BITS if len(data) == 11 else None)
    if data.length != SENT_BITS:
        raise DecodeError(f"a string has 85 bits, not {data.length}", "glonass.nav")
    return data.value


def checked_number(value: int) -> int:
    if value != with_check(value >> 8):
        raise DecodeError("it fails its Hamming check", "glonass.nav", "check", DATA_BITS)
    if value >> 84:
        raise DecodeError("its idle bit is 1", "glonass.nav", "idle", 0)
    if not value >> 80:
        raise DecodeError("there is no string 0", "glonass.nav", "number", 1)
    return value >> 80


def decode(data: bytes | BitString, *, frame: int | None = None) -> String:
    """The string in 85 bits (11 bytes). A failed check raises ``DecodeError``.

    Strings 14 and 15 stay bits unless their ``frame``, 1 to 5, is given; ``layout`` says which.
    """
    value = as_value(data)
    return decode_int(declaration(checked_number(value), frame), value >> 8, DATA_BITS)[0]


def encode(string: String | ReceivedString) -> bytes:
    """The 85 bits, with the check, followed by three zeros."""
    message = string.message if isinstance(string, ReceivedString) else string
    if not isinstance(message, String):
        raise EncodeError(f"{type(message).__name__} is no GLONASS string")
    return bytes(BitString(with_check(encode_int(message)[0]), SENT_BITS))


def explain(data: bytes | BitString, *, frame: int | None = None) -> Dissection:
    """Every field of a string, even if its check fails."""
    result = Dissection("glonass.nav")
    try:
        value = as_value(data)
        if number := value >> 80 & 15:
            result = dissect(declaration(number, frame), BitString(value, SENT_BITS))
        check = value & 0xFF
        result.rows.append(Row("check", DATA_BITS, BitString(check, 8), check, check, ref="KX"))
        checked_number(value)
    except DecodeError as error:
        result.message, result.error = None, error
    return result
