"""Many pages at once, with as little work for each as Python allows."""

from __future__ import annotations

import datetime
import functools
from collections.abc import Iterable, Sequence
from typing import Any

from msgspec.structs import astuple, replace

from gnsscodec.coding.crc import calculate_crc24q
from gnsscodec.has.page import (
    CHECKED_BITS,
    CONTENT_BYTES,
    PAGE_SIZES,
    PAYLOAD_BYTES,
    DummyPage,
    Page,
    page_of_content,
)

# With zeros in front to fill whole bytes, the page ID and the payload start at bytes of their own.
_PAYLOAD = slice(CONTENT_BYTES - PAYLOAD_BYTES, CONTENT_BYTES)
_PAGE_ID = _PAYLOAD.start - 1
_HEADER_FIELDS = slice(*map(Page.__struct_fields__.index, ("reserved", "page_id")))


@functools.lru_cache(maxsize=256)
def _header(start: bytes) -> tuple[Any, ...] | None:
    """The fields before the page ID, which pages share; ``None`` unless they say type 1."""
    page = page_of_content(int.from_bytes(start.ljust(CONTENT_BYTES, b"\1")))
    fields = astuple(page)[_HEADER_FIELDS]
    return fields if isinstance(page, Page) and page.message_type == 1 else None


@functools.lru_cache(maxsize=16)
def _whole(row: bytes) -> Page | DummyPage:
    """Cached, since dummy pages repeat."""
    return page_of_content(int.from_bytes(row[:CONTENT_BYTES]))


def decode_all(
    frames: Sequence[bytes],
    times: Iterable[datetime.datetime | None],
    satellites: Iterable[str],
) -> list[Page | DummyPage]:
    """Pages of one size with their times and senders; a bare ``ValueError`` if any is not sound."""
    [size] = set(map(len, frames))
    if size not in PAGE_SIZES:
        raise ValueError
    spare, length = 8 * size - CHECKED_BITS, PAGE_SIZES[0]
    from_bytes = int.from_bytes
    rows = [(from_bytes(frame) >> spare).to_bytes(length) for frame in frames]
    if any(map(calculate_crc24q, rows)):
        raise ValueError
    make: Any = Page
    return [
        make(time, None, satellite, *header, row[_PAGE_ID], row[_PAYLOAD])
        if (header := _header(row[:_PAGE_ID]))
        else replace(_whole(row), gps_time=time, satellite=satellite)
        for row, time, satellite in zip(rows, times, satellites, strict=True)
    ]
