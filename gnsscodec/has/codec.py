"""Whole messages to bytes and pages, and back."""

from __future__ import annotations

import functools
from collections.abc import Iterable

from gnsscodec.coding.reed_solomon import DIMENSION, LENGTH, combine, is_informative
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.has.mask import Mask
from gnsscodec.has.message import Mt1, Undecoded
from gnsscodec.has.page import (
    PAGE_SIZES,
    PAYLOAD_BYTES,
    DummyPage,
    Page,
    Status,
    encode_page,
    explain_page,
)
from gnsscodec.schema import BitString, Dissection, Row, dissect
from gnsscodec.schema.codec import decode_int, encode_int

MESSAGE_SIZES = range(PAYLOAD_BYTES, (DIMENSION + 1) * PAYLOAD_BYTES, PAYLOAD_BYTES)
_PAYLOAD_BITS = 8 * PAYLOAD_BYTES


@functools.lru_cache(maxsize=64)
def _padding(used: int) -> BitString:
    """0101... up to a whole page."""
    length = -used % _PAYLOAD_BITS
    return BitString((1 << length) // 3, length)


def _size_fault(size: int) -> str:
    return f"a message is 1 to {DIMENSION} pages of {PAYLOAD_BYTES} bytes, not {size} bytes"


def decode_message(data: bytes, *, mask: Mask | None = None) -> Mt1:
    """Decode a whole message of type 1, padding included, or raise ``DecodeError``.

    One without a mask block needs the ``mask`` that its ``mask_id`` names. Nothing in the bits
    tells a wrong mask, but it usually leaves ``trailing`` bits where the padding should be.
    """
    if len(data) not in MESSAGE_SIZES:
        raise DecodeError(_size_fault(len(data)), "has.mt1")
    value, length = int.from_bytes(data), 8 * len(data)
    message, left = decode_int(Mt1, value, length, mask)
    rest = value & (1 << left) - 1
    if left >= _PAYLOAD_BITS or rest != _padding(length - left).value:
        message = message.replace(trailing=BitString(rest, left))
    return message if message.mask else message.replace(referenced_mask=mask)


def _encode_message(message: Mt1) -> bytes:
    if message.referenced_mask is not None:
        # The layout is computed from it, so it must be sound although it is not sent.
        try:
            encode_int(message.referenced_mask)
        except EncodeError as error:
            raise EncodeError(error.reason, "has.mt1", f"referenced_mask.{error.path}") from None
    value, length = encode_int(message)
    for rest in message.trailing, _padding(length + message.trailing.length):
        value, length = value << rest.length | rest.value, length + rest.length
    return value.to_bytes(length // 8)


def encode(record: Page | DummyPage | Mt1 | Undecoded) -> bytes:
    """The bytes of a page or of a message, or ``EncodeError``.

    A page gets its CRC, then zeros up to 64 bytes. A message is padded to whole pages.
    """
    if isinstance(record, Page | DummyPage):
        return encode_page(record)
    if not isinstance(record, Mt1 | Undecoded):
        raise EncodeError(f"{type(record).__name__} is no HAS page or message")
    data = _encode_message(record) if isinstance(record, Mt1) else record.undecoded
    if len(data) not in MESSAGE_SIZES:
        raise EncodeError(_size_fault(len(data)), record.type_name)
    return data


def to_pages(
    message: Mt1 | Undecoded,
    page_ids: Iterable[int] | None = None,
    *,
    message_id: int | None = None,
    status: Status | None = None,
) -> list[Page]:
    """The pages of a message that have these IDs, 1 to 255; by default, all that are of use.

    ``message_id`` and ``status`` are the message's own, unless given. One that never was
    received has no ID, and its status is ``Status.TEST``.
    """
    data = encode(message)
    parts = [data[start : start + PAYLOAD_BYTES] for start in range(0, len(data), PAYLOAD_BYTES)]
    message_id = message.message_id if message_id is None else message_id
    status = (message.status or Status.TEST) if status is None else status
    if message_id is None or message_id not in range(32):
        raise EncodeError(f"give one in 0..31, not {message_id}", "has.page", "message_id")
    if page_ids is None:
        page_ids = (n for n in range(1, LENGTH + 1) if is_informative(n, len(parts)))
    pages = []
    for page_id in page_ids:
        if page_id not in range(1, LENGTH + 1):
            raise EncodeError(f"{page_id!r} is outside 1..{LENGTH}", "has.page", "page_id")
        pages.append(
            Page(
                status=status,
                message_type=message.message_type if isinstance(message, Undecoded) else 1,
                message_id=int(message_id),
                message_size=len(parts),
                page_id=int(page_id),
                encoded=combine(parts, int(page_id)),
            )
        )
    return pages


def explain(
    item: bytes | Page | DummyPage | Mt1 | Undecoded, *, mask: Mask | None = None
) -> Dissection:
    """Every field of a page or a message, or of their bytes, which the length tells apart.

    Of a damaged one, as many as can be read. ``mask`` is that of ``decode_message``.
    """
    if isinstance(item, Undecoded) and item.message_type != 1:
        bits = BitString.from_bytes(item.undecoded)
        return Dissection(item.type_name, [Row("undecoded", 0, bits, None, bits)], item)
    if isinstance(item, Mt1):
        mask = item.referenced_mask
    data = bytes(item) if isinstance(item, bytes | bytearray | memoryview) else encode(item)
    if len(data) in PAGE_SIZES:
        return explain_page(data)
    if len(data) not in MESSAGE_SIZES:
        reason = f"a page takes 61 to 64 bytes; {_size_fault(len(data))}"
        return Dissection("has", error=DecodeError(reason, "has"))
    result = dissect(Mt1, BitString.from_bytes(data), context=mask)
    if isinstance(item, Undecoded) and item.mask_missing:
        result.message = item
    elif not result.error:
        result.message = message = decode_message(data, mask=mask)
        used = result.rows[-1].offset + result.rows[-1].width
        name, rest = (
            ("trailing", message.trailing) if message.trailing else ("padding", _padding(used))
        )
        result.rows.append(Row(name, used, rest, None, rest))
    return result
