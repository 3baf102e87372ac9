"""The C/NAV page of the Galileo E6-B signal."""

from __future__ import annotations

import datetime
from typing import Any

from gnsscodec.coding.crc import calculate_crc24q, crc24q_bits
from gnsscodec.errors import DecodeError
from gnsscodec.records import Record
from gnsscodec.schema import (
    BitString,
    Dissection,
    Group,
    OpenEnum,
    Row,
    Struct,
    constant,
    dissect,
    enum,
    label,
    octets,
    reserved,
    uint,
)
from gnsscodec.schema.codec import decoder_of, encode_int

CONTENT_BITS, CRC_BITS, TAIL_BITS = 462, 24, 6
CHECKED_BITS = CONTENT_BITS + CRC_BITS
CONTENT_BYTES, _CHECKED_BYTES = 58, 61
#: The bytes of a message that one page carries.
PAYLOAD_BYTES = 53
#: From just enough for the CRC to the 16 words in which receivers, and the ICD, give a page.
PAGE_SIZES = range(_CHECKED_BYTES, 65)
_DUMMY_HEADER = 0xAF3BC3

OPTIONAL_TIME: Any = datetime.datetime | None
OPTIONAL_SECONDS: Any = float | None
_OPTIONAL_TEXT: Any = str | None


class Status(OpenEnum):
    """The status of the service (Table 9)."""

    TEST = 0
    OPERATIONAL = 1
    DO_NOT_USE = 3


class _Received(Group):
    gps_time: datetime.datetime | None = label(
        OPTIONAL_TIME, default=None, doc="When the page ended."
    )
    receiver_seconds: float | None = label(
        OPTIONAL_SECONDS, default=None, doc="The same on a receiver's own clock, of any origin."
    )
    satellite: str | None = label(_OPTIONAL_TEXT, default=None, doc="The one that sent it.")
    reserved: int = uint(14, default=0x3FFF, doc="Reserved.")

    def for_columns(self) -> Record:
        from gnsscodec.has.tables import page_row

        return page_row(self)


class Page(_Received, Struct, type_name="has.page", ref="Tables 6 and 7", bits=CONTENT_BITS):
    """A C/NAV page that carries one encoded page of a message. A CRC-24Q and a tail follow."""

    status: Status = enum(2, Status, ref="HASS")
    header_reserved: int = reserved(2)
    message_type: int = uint(2, ref="MT")
    message_id: int = uint(5, ref="MID")
    message_size: int = uint(5, offset=1, unit="pages", ref="MS")
    page_id: int = uint(8, ref="PID")
    encoded: bytes = octets(PAYLOAD_BYTES)


class DummyPage(
    _Received, Struct, type_name="has.page", layout="dummy", ref="2.4.1", bits=CONTENT_BITS
):
    """What a satellite sends when it has no part of a message to send."""

    header = constant(24, _DUMMY_HEADER)
    filling: bytes = octets(PAYLOAD_BYTES, default=bytes(PAYLOAD_BYTES))


def _class_of(content: int) -> type[Page | DummyPage]:
    return DummyPage if content >> 8 * PAYLOAD_BYTES & 0xFFFFFF == _DUMMY_HEADER else Page


def page_of_content(content: int) -> Page | DummyPage:
    """The page with these 462 bits."""
    if not content:
        # Its CRC is zero too, so an empty buffer would pass for a page.
        raise DecodeError("the page is all zeros", "has.page")
    page: Page | DummyPage = decoder_of(_class_of(content))(content, CONTENT_BITS, None)[0]
    return page


def decode(page: bytes) -> Page | DummyPage:
    """Decode a C/NAV page of 61 to 64 bytes, or raise ``DecodeError``.

    What follows the CRC is not looked at, since receivers leave anything there.
    """
    if len(page) not in PAGE_SIZES:
        raise DecodeError(f"a page takes 61 to 64 bytes, not {len(page)}", "has.page")
    head = page[:_CHECKED_BYTES]
    content = int.from_bytes(head) >> 8 * _CHECKED_BYTES - CONTENT_BITS
    # Zeros after a good CRC leave it good, so whole bytes settle the usual case.
    if head[-1] & 3 or calculate_crc24q(head):
        sent, computed = _crc_of(page).value, crc24q_bits(content, CONTENT_BITS)
        if sent != computed:
            reason = f"the page says {sent:06X} but its bits give {computed:06X}"
            raise DecodeError(reason, "has.page", "crc", CONTENT_BITS)
    return page_of_content(content)


def _crc_of(page: bytes) -> BitString:
    return BitString(BitString.from_bytes(page, CHECKED_BITS).value % (1 << CRC_BITS), CRC_BITS)


def decode_without_crc(page: bytes) -> Page | DummyPage:
    """A page from a receiver that has checked its CRC and left it out."""
    if len(page) != CONTENT_BYTES:
        reason = f"a page without its CRC takes {CONTENT_BYTES} bytes, not {len(page)}"
        raise DecodeError(reason, "has.page")
    return page_of_content(int.from_bytes(page) >> 8 * CONTENT_BYTES - CONTENT_BITS)


def encode_page(page: Page | DummyPage) -> bytes:
    content = encode_int(page)[0]
    checked = content << CRC_BITS | crc24q_bits(content, CONTENT_BITS)
    return (checked << 8 * PAGE_SIZES[-1] - CHECKED_BITS).to_bytes(PAGE_SIZES[-1])


def explain_page(page: bytes) -> Dissection:
    content = BitString.from_bytes(page, CONTENT_BITS)
    result = dissect(_class_of(content.value), content)
    crc = _crc_of(page)
    result.rows.append(Row("crc", CONTENT_BITS, crc, crc.value, crc))
    try:
        decode(page)
    except DecodeError as error:
        result.message, result.error = None, error
    return result
