"""General lengths, small numbers, open types and extension bitmaps, for the generated code.

Readers take the input as one integer and the number of its bits that are left; reading past the
end raises ``ValueError``. Writers take and give an integer whose leading 1 marks where its bits
start.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any

from gnsscodec.asn1.declaration import UnknownExtension
from gnsscodec.asn1.limits import MOST_ADDITIONS

FRAGMENT = 16384


def read_octets(bits: int, left: int) -> tuple[int, int, int]:
    """The code and width of the octets after a general length, and the bits then left."""
    code = width = 0
    while True:
        count = first = bits >> (left := left - 8) & 0xFF
        if first >= 0xC0:
            if not 0xC1 <= first <= 0xC4:
                raise ValueError
            count = (first & 7) * FRAGMENT
        elif first >= 0x80:
            count = bits >> (left := left - 8) & 0x3FFF
        count *= 8
        code = code << count | bits >> (left := left - count) & (1 << count) - 1
        width += count
        if first < 0xC0:
            return code, width, left


def read_small(bits: int, left: int) -> tuple[int, int]:
    """The index of an addition, and the bits then left."""
    if not bits >> left - 1 & 1:
        return bits >> left - 7 & 0x3F, left - 7
    index, width, left = read_octets(bits, left - 1)
    if not width or index >= MOST_ADDITIONS:
        raise ValueError
    return index, left


def read_additions(
    bits: int, left: int, known: int
) -> tuple[list[tuple[int, int, int]], int | None, int]:
    """Each addition's index, code and width; the bitmap's length if unusual; the bits left."""
    length = (bits >> (left := left - 7) & 0x7F) + 1
    if length > 64:
        if (length := bits >> (left := left - 2) & 0xFF) >= 0x80:
            length = bits >> (left := left - 8) & 0x7FFF
        if not 0 < length <= MOST_ADDITIONS:
            raise ValueError
    bitmap = bits >> (left := left - length) & (1 << length) - 1
    found, index = [], 0
    while bitmap:
        position = bitmap.bit_length()
        bitmap ^= 1 << position - 1
        index = length - position
        if (width := 8 * (bits >> left - 8 & 0xFF)) < 8 * 0x80:
            code = bits >> (left := left - 8 - width) & (1 << width) - 1
        else:
            code, width, left = read_octets(bits, left)
        found.append((index, code, width))
    usual = known if index < known else index + 1
    return found, length if found and length != usual else None, left


def _write_length(out: int, count: int) -> int:
    return out << 8 | count if count < 0x80 else out << 16 | 0x8000 | count


def write_octets(out: int, code: int, width: int) -> int:
    while fragments := min(width // (8 * FRAGMENT), 4):
        size = 8 * FRAGMENT * fragments
        width -= size
        out = (out << 8 | 0xC0 | fragments) << size | code >> width
        code &= (1 << width) - 1
    return _write_length(out, width // 8) << width | code


def write_small(out: int, index: int) -> int:
    if index < 64:
        return out << 7 | index
    return write_octets(out << 1 | 1, index, (index.bit_length() + 7) // 8 * 8)


def padded(out: int) -> tuple[int, int]:
    """The code and width of a complete encoding: whole octets, and at least one."""
    width = out.bit_length() - 1
    padding = -width % 8 if width else 8
    return (out ^ 1 << width) << padding, width + padding


def unknown_addition(extension: Any, known: int) -> tuple[int, int, int]:
    if not isinstance(extension, UnknownExtension) or not isinstance(extension.data, bytes):
        raise TypeError("expected an UnknownExtension that holds bytes")
    index = operator.index(extension.index)
    if not known <= index < MOST_ADDITIONS:
        raise ValueError(
            f"an unknown addition's index is {known}..{MOST_ADDITIONS - 1}, not {index}"
        )
    return index, int.from_bytes(extension.data), 8 * len(extension.data)


def write_additions(
    out: int, found: list[tuple[int, int, int]], unknown: Iterable[Any], length: Any, known: int
) -> int:
    """The bitmap and the open types. The sender's ``length`` holds if all of them fit in it."""
    if unknown:
        found = sorted([*found, *(unknown_addition(each, known) for each in unknown)])
        if len({index for index, _, _ in found}) != len(found):
            raise ValueError("two unknown additions have the same index")
    needed = found[-1][0] + 1
    if length is None or (length := operator.index(length)) < needed:
        length = max(known, needed)
    if length > MOST_ADDITIONS:
        raise ValueError(f"an extension bitmap has at most {MOST_ADDITIONS} bits, not {length}")
    out = out << 7 | length - 1 if length <= 64 else _write_length(out << 1 | 1, length)
    out <<= length
    for index, _, _ in found:
        out |= 1 << length - 1 - index
    for _, code, width in found:
        if width < 8 * 0x80:
            out = (out << 8 | width >> 3) << width | code
        else:
            out = write_octets(out, code, width)
    return out
