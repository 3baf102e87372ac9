"""Galileo HAS outside a receiver's log: lines of hex, or the bytes of one page or message."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.errors import DecodeError, FormatError
from gnsscodec.formats import REFERENCE_TIME, Format
from gnsscodec.formats.receiver_logs import log_format
from gnsscodec.records import Damage, Record

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection

_LONGEST_MESSAGE = 32 * 53
#: Every page seen so far starts so: with fourteen ones, or as one of the two dummy pages.
_PAGE_START = re.compile(rb"\xff[\xfc-\xff]|\x2b\x26\xbc\xef")
_SYNC = (b"\xb7\x70", b"\x48\x8f")
_COLUMNS = re.compile(rb'[\s"]*\d{1,4}[,;\s"]+[\d.]+(?:[,;\s"]+[Ee]?\d+){1,3}[,;\s"]+(\w{116,})')


def _is_page(data: bytes) -> bool:
    """True also for one whose CRC fails, if it starts as pages do."""
    if len(data) not in range(61, 65):
        return False
    from gnsscodec.coding.crc import crc24q_bits

    checked = int.from_bytes(data[:61]) >> 2
    return bool(_PAGE_START.match(data) or (checked and not crc24q_bits(checked, 486)))


def _is_message(data: bytes) -> bool:
    if len(data) % 53 or not 0 < len(data) <= _LONGEST_MESSAGE:
        return False
    from gnsscodec import has

    message = has.Assembler().feed_message(data)[0]
    if isinstance(message, has.Undecoded):
        # Without its mask, only the reserved bits and the padding can be judged.
        return not data[2] & 0x3C and data[-1] in b"\x55\xaa"
    return isinstance(message, has.Mt1) and not message.trailing


def _is_line(line: bytes) -> bool:
    columns = _COLUMNS.match(line)
    digits = (columns[1] if columns else line.strip(b' \t",;')).lower().removeprefix(b"0x")
    try:
        data = bytes.fromhex(digits.decode() + "0" * (len(digits) == 123))
    except ValueError:
        return False
    if columns:
        return _is_page(data) or (len(data) == 58 and bool(_PAGE_START.match(data)))
    return _is_page(data) or _is_message(data) or (len(data) == 125 and data.startswith(_SYNC))


def _whole(chunks: Iterable[bytes]) -> bytes:
    data = b""
    for chunk in chunks:
        data += chunk
        if len(data) > _LONGEST_MESSAGE:
            raise FormatError(f"one HAS page or message takes at most {_LONGEST_MESSAGE} bytes")
    return data


def _read(chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    from gnsscodec import has

    data, assembler = _whole(chunks), has.Assembler(**options)
    if data and len(data) % 53 == 0:
        yield assembler.feed_message(data)
        return
    try:
        page = has.decode(data)
    except DecodeError as error:
        yield [Damage(data=data, reason=str(error), offset=0)]
    else:
        yield [page, *assembler.feed(page)]


def _explain(chunks: Iterable[bytes], **options: Any) -> Iterator[Dissection]:
    from gnsscodec import has

    yield has.explain(_whole(chunks))


FORMATS = [
    Format(
        name="has",
        summary="The bytes of one Galileo HAS page or message.",
        sniff=lambda head: (
            0.5 * (head.complete and (_is_page(head.data) or _is_message(head.data)))
        ),
        read=_read,
        modules=("gnsscodec.has",),
        options=(REFERENCE_TIME,),
        explain=_explain,
    ),
    log_format(
        "has-text",
        "has_text.HasTextLog",
        lambda head: head.share_of_lines(_is_line),
        "Galileo HAS pages, symbols or messages in hex, one on each line.",
    ),
]
