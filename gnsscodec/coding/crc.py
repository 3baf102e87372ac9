"""CRC-24Q (RTCM 3, SBAS, Galileo) and CRC-32 (EDAS)."""

from __future__ import annotations

import functools
import zlib
from collections.abc import Callable
from typing import TYPE_CHECKING

import anycrc

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Buffer = bytes | bytearray | memoryview

#: CRC-24Q is in anycrc's catalogue under LTE's name. Hot loops call this directly.
calculate_crc24q: Callable[[Buffer], int] = anycrc.Model("CRC24-LTE-A").calc


def crc24q(data: Buffer) -> int:
    """CRC-24Q: polynomial 0x1864CFB, start 0, no reflection, no final XOR.

    It is 0 over a frame that ends in its own CRC.

    >>> hex(crc24q(b"123456789"))
    '0xcde703'
    """
    return calculate_crc24q(data)


def crc24q_bits(value: int, length: int) -> int:
    """CRC-24Q of the ``length`` bits of ``value``, most significant first."""
    if length < 0 or value >> length:
        raise ValueError(f"{value:#x} does not fit in {length} bits")
    # The register starts at 0, so zero bits in front change nothing.
    return calculate_crc24q(value.to_bytes((length + 7) // 8))


def crc24q_many(frames: NDArray[np.uint8], length: int | None = None) -> NDArray[np.uint32]:
    """CRC-24Q of the first ``length`` bits (or all) of each row of a 2-D array of bytes."""
    import numpy as np

    if frames.ndim != 2 or frames.dtype != np.uint8:
        raise ValueError("expected a 2-D array of uint8, one frame in each row")
    if length is None:
        length = 8 * frames.shape[1]
    if not 0 <= length <= 8 * frames.shape[1]:
        raise ValueError(f"rows of {frames.shape[1]} bytes do not hold {length} bits")
    result = np.zeros(len(frames), np.uint32)
    for column, table in enumerate(_share_of_each_byte(length)):
        result ^= table.take(frames[:, column], mode="wrap")  # Spares the bounds check.
    return result


@functools.lru_cache(maxsize=8)
def _share_of_each_byte(length: int) -> NDArray[np.uint32]:
    """The CRC is linear: a frame's is the XOR of what each byte gives alone in its place."""
    import numpy as np

    tables = np.zeros(((length + 7) // 8, 256), np.uint32)
    octets = np.arange(256)
    share = calculate_crc24q(b"\x01")
    for bit in reversed(range(length)):
        tables[bit // 8, octets & 0x80 >> bit % 8 != 0] ^= share
        share = share << 1 ^ (0x1864CFB if share >> 23 else 0)
    return tables


def crc32(data: Buffer, previous: int = 0) -> int:
    """The CRC-32 of RFC 1662 and zip. ``previous`` continues from earlier bytes."""
    return zlib.crc32(data, previous)
