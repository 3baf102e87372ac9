"""What is particular to each family: how the bits of a message become a sound frame."""

from __future__ import annotations

import fnmatch
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gnsscodec import formats, rtcm3
from gnsscodec.bits import BitString
from gnsscodec.coding import crc24q_bits
from gnsscodec.records import REGISTRY, Record
from gnsscodec.schema import Struct


@dataclass(frozen=True, kw_only=True)
class Carrier:
    """An envelope. It takes any bits, so that a lie can be sealed in it."""

    #: The most bits that a message may have.
    capacity: int
    #: From the bits of a message, filled as ``filled`` does, to the frame.
    wrap: Callable[[BitString], BitString] = lambda bits: bits
    #: Where the message starts in the frame.
    offset: int = 0
    #: A message is filled with zeros to a multiple of this.
    unit: int = 8
    has_crc: bool = False
    #: Whether the envelope states the length of the message.
    has_length: bool = False
    #: Bits at the end of the frame that the CRC does not cover.
    tail_bits: int = 0
    #: A message with fewer bits is not known to be of its type.
    type_bits: int = 0
    #: From a claimed length to a header, where frames are sought in a stream of bytes.
    false_start: Callable[[int], bytes] | None = None

    def filled(self, bits: BitString) -> BitString:
        return joined_bits(bits, BitString(0, -bits.length % self.unit))

    def frame(self, bits: BitString) -> BitString:
        return self.wrap(self.filled(bits))


def joined_bits(*parts: BitString) -> BitString:
    value = 0
    for part in parts:
        value = value << part.length | part.value
    return BitString(value, sum(part.length for part in parts))


def _with_crc24q(*parts: BitString) -> BitString:
    body = joined_bits(*parts)
    return joined_bits(body, BitString(crc24q_bits(body.value, body.length), 24))


def _rtcm3_header(size: int) -> BitString:
    return BitString(0xD3 << 16 | size, 24)


#: By the base class of their messages.
_CARRIERS: dict[type[Struct], Carrier] = {
    rtcm3.Message: Carrier(
        capacity=8 * 1023,
        wrap=lambda bits: _with_crc24q(_rtcm3_header(bits.length // 8), bits),
        offset=24,
        has_crc=True,
        has_length=True,
        type_bits=24,
        false_start=lambda size: bytes(_rtcm3_header(size)),
    ),
    Struct: Carrier(capacity=1 << 16),
}


def name_of(cls: type[Record]) -> str:
    name: Any = cls.type_name
    return str(name or cls.__name__)


def carrier_of(cls: type[Struct]) -> Carrier:
    return next(_CARRIERS[base] for base in cls.__mro__ if base in _CARRIERS)


def declarations(pattern: str = "*") -> list[type[Struct]]:
    """The registered bit layouts whose type names match."""
    formats.import_all_types()
    return [
        cls
        for name, layouts in REGISTRY.items()
        for cls in layouts.values()
        if fnmatch.fnmatchcase(name, pattern) and issubclass(cls, Struct)
    ]
