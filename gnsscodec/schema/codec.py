"""Decoding and encoding one struct: the generated code first, the plain path to name a fault."""

from __future__ import annotations

import functools
from typing import Any, Literal, TypeVar

from gnsscodec.bits import BitString
from gnsscodec.schema.decoder_source import generate_decoder
from gnsscodec.schema.encoder_source import generate_encoder
from gnsscodec.schema.interpreter import dissect
from gnsscodec.schema.nodes import RULE_FAULTS
from gnsscodec.schema.struct import Struct
from gnsscodec.schema.writer import write_checked

S = TypeVar("S", bound=Struct)

decoder_of = functools.cache(generate_decoder)
encoder_of = functools.cache(generate_encoder)


def decode_int(cls: type[S], value: int, length: int, context: Any = None) -> tuple[S, int]:
    """Decode the start of the ``length`` bits of ``value``, and say how many are left over."""
    decoder = decoder_of(cls)
    try:
        return decoder(value, length, context)
    except (ValueError, *RULE_FAULTS):
        error = dissect(cls, BitString(value, length), context=context).error
        if error is None:
            raise
        raise error from None


def encode_int(message: Struct, context: Any = None) -> tuple[int, int]:
    """The bits of a message as an integer, and their number."""
    encoder = encoder_of(type(message))
    try:
        return encoder(message, context)
    except (ValueError, AttributeError, *RULE_FAULTS):
        pass
    return write_checked(message, context)


def decode(cls: type[S], data: bytes | BitString, *, context: Any = None) -> S:
    """Decode the start of ``data``, or raise ``DecodeError``.

    What follows the last field is ignored, unless the struct keeps it with ``rest()``.
    """
    if isinstance(data, BitString):
        return decode_int(cls, data.value, data.length, context)[0]
    return decode_int(cls, int.from_bytes(data), 8 * len(data), context)[0]


def encode_bits(message: Struct, *, context: Any = None) -> BitString:
    """The bits of a message, or ``EncodeError``. A value between two steps takes the nearer."""
    return BitString(*encode_int(message, context))


def encode(message: Struct, *, context: Any = None) -> bytes:
    """As ``encode_bits``, filled with zeros to whole bytes."""
    value, length = encode_int(message, context)
    return (value << -length % 8).to_bytes((length + 7) // 8)


def source_of(cls: type[Struct], direction: Literal["decode", "encode"] = "decode") -> str:
    """The Python source that was generated for a struct."""
    function: Any = {"decode": decoder_of, "encode": encoder_of}[direction](cls)
    return str(function.source)
