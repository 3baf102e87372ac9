"""What is particular to each family: how the bits of a message become a sound frame."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from gnsscodec import has, rtcm3, sbas
from gnsscodec.bits import BitString
from gnsscodec.coding import crc24q_bits
from gnsscodec.navigation import glonass, lnav
from gnsscodec.navigation.glonass.strings import declaration
from gnsscodec.navigation.lnav.parity import add_parity
from gnsscodec.sbas.message import MESSAGE_BITS, PREAMBLES, Standard
from gnsscodec.schema import Struct, decode


@dataclass(frozen=True, kw_only=True)
class Carrier:
    """An envelope. It takes any bits, so that a lie can be sealed in it."""

    #: The most bits that a message may have.
    capacity: int
    #: From a message that is ``filled`` to its frame.
    wrap: Callable[[BitString], BitString] = lambda bits: bits
    #: From an offset in the message to the offset in the frame.
    place: Callable[[int], int] = lambda offset: offset
    #: A message is filled to a multiple of this many bits.
    unit: int = 1
    #: From a number of bits to the filling.
    filling: Callable[[int], int] = lambda length: 0
    #: How many flipped bits its CRC or parity must refuse; empty if it has none.
    flips: Sequence[int] = ()
    #: Bits at the end of the frame that no check covers.
    tail_bits: int = 0
    #: Where frames state their length and are sought in a stream: from a length to a header.
    header: Callable[[int], BitString] | None = None
    #: The codes of those fields of a message that allow fewer than their declarations say.
    only: Mapping[str, Sequence[int]] = field(default_factory=dict)
    #: Those of ``only`` in which another code makes a bad frame.
    enforced: tuple[str, ...] = ()
    #: Fields whose code means nothing above that of an earlier field beside them.
    at_most: Mapping[str, str] = field(default_factory=dict)
    #: Fields that are not sent as they are declared, and that no other decoder has.
    internal: tuple[str, ...] = ()
    #: From an earlier message to the context of a later one.
    context_of: Callable[[Any], Any] | None = None

    def filled(self, bits: BitString) -> BitString:
        length = -bits.length % self.unit
        return _joined(bits, BitString(self.filling(length), length))

    def frame(self, bits: BitString) -> BitString:
        return self.wrap(self.filled(bits))


def _joined(*parts: BitString) -> BitString:
    value = 0
    for part in parts:
        value = value << part.length | part.value
    return BitString(value, sum(part.length for part in parts))


def _with_crc24q(*parts: BitString) -> BitString:
    body = _joined(*parts)
    return _joined(body, BitString(crc24q_bits(body.value, body.length), 24))


def _rtcm3_header(size: int) -> BitString:
    return BitString(0xD3 << 16 | size, 24)


def _glonass_string(bits: BitString) -> BitString:
    """Any bits are valid after the number, so the encoder can add the check."""
    string = decode(declaration(bits.value >> 72, None), bits)
    return BitString.from_bytes(glonass.encode(string), 85)


def _sbas(standard: Standard) -> Carrier:
    return Carrier(
        capacity=MESSAGE_BITS,
        wrap=_with_crc24q,
        flips=(1, 2, 3),
        only={"preamble": PREAMBLES[standard]},
        enforced=("preamble",),
    )


_HAS_PAGE = Carrier(
    capacity=462,
    wrap=lambda bits: _joined(_with_crc24q(bits), BitString(0, 26)),
    flips=(1, 2, 3),
    tail_bits=26,
    only={"page_id": range(1, 256)},
)
_LNAV_ENDINGS = ("word_2_ending", "word_10_ending")

#: By the base class of their messages.
_CARRIERS: Mapping[type, Carrier] = {
    rtcm3.Message: Carrier(
        capacity=8 * 1023,
        wrap=lambda bits: _with_crc24q(_rtcm3_header(bits.length // 8), bits),
        place=lambda offset: offset + 24,
        unit=8,
        flips=(1, 2, 3),
        header=_rtcm3_header,
        at_most={"order": "degree"},
    ),
    sbas.L1Message: _sbas("l1"),
    sbas.DfmcMessage: _sbas("dfmc"),
    has.Page: _HAS_PAGE,
    has.DummyPage: _HAS_PAGE,
    has.Mt1: Carrier(
        capacity=32 * 424,
        unit=424,
        filling=lambda length: (1 << length) // 3,
        context_of=lambda message: message.mask,
    ),
    lnav.Subframe: Carrier(
        capacity=240,
        wrap=lambda bits: BitString(add_parity(bits.value), 300),
        place=lambda offset: offset + offset // 24 * 6,
        flips=(1, 2, 3),
        only=dict.fromkeys(_LNAV_ENDINGS, (0,)),
        internal=_LNAV_ENDINGS,
    ),
    # A decoder may correct one wrong bit, and so take three for one.
    glonass.String: Carrier(capacity=77, wrap=_glonass_string, flips=(2,)),
    Struct: Carrier(capacity=1 << 16, unit=8),
}


def carrier_of(cls: type[Struct]) -> Carrier:
    return next(_CARRIERS[base] for base in cls.__mro__ if base in _CARRIERS)
