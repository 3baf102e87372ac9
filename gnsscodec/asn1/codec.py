"""Decoding and encoding complete values, through code that is generated at first use."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, Literal, TypeVar

from gnsscodec.asn1 import decoder_source, encoder_source
from gnsscodec.asn1.declaration import Declared, name_of
from gnsscodec.asn1.interpreter import dissect, with_rest
from gnsscodec.asn1.lengths import padded
from gnsscodec.asn1.limits import MOST_OCTETS
from gnsscodec.bits import BitString
from gnsscodec.errors import EncodeError

D = TypeVar("D", bound=Declared)


class Codec:
    """The generated functions of one type. A type that no message holds is never compiled."""

    def __init__(self, cls: type[Declared]) -> None:
        self._cls = cls
        # What generated source calls this object.
        self.__name__ = f"{cls.__name__}Codec"
        self.decode: Callable[[int, int], tuple[Any, int]] = self._first_decode
        self.encode: Callable[[Any, int], int] = self._first_encode

    def _first_decode(self, bits: int, left: int) -> tuple[Any, int]:
        self.decode = decoder_source.build(self._cls, codec_of)
        result: tuple[Any, int] = self.decode(bits, left)
        return result

    def _first_encode(self, value: Any, out: int) -> int:
        self.encode = encoder_source.build(self._cls, codec_of)
        return int(self.encode(value, out))


codec_of: Callable[[type[Declared]], Codec] = functools.cache(Codec)


def decode(cls: type[D], data: bytes) -> D:
    """The value of type ``cls`` that ``data`` encodes, or ``DecodeError``.

    Unless the type has a ``rest``, the bits that fill the last octet are ignored, and further
    octets are an error.
    """
    value: D
    if 0 < len(data) <= MOST_OCTETS:
        bits = int.from_bytes(data)
        try:
            value, left = codec_of(cls).decode(bits, 8 * len(data))
            if left < 8 and not bits & (1 << left) - 1:
                return value
            return with_rest(value, BitString(bits & (1 << left) - 1, left), len(data))
        except (ValueError, IndexError):
            pass
    error = dissect(cls, data).error
    assert error is not None, "the interpreter accepts what the generated decoder refuses"
    raise error


def encode(value: Declared) -> bytes:
    """The complete encoding of a value, or ``EncodeError``."""
    if not isinstance(value, Declared):
        raise EncodeError(f"{type(value).__name__} is no Sequence or Choice")
    cls = type(value)
    try:
        out = codec_of(cls).encode(value, 1)
        if rest := cls.shape.rest:
            bits = getattr(value, rest.name)
            if not isinstance(bits, BitString):
                raise EncodeError("expected a BitString", path=rest.name)
            out = out << bits.length | bits.value
    except encoder_source.REFUSALS as error:
        found = encoder_source.placed(error, "")
        raise EncodeError(found.reason, name_of(cls), found.path or None) from None
    code, width = padded(out)
    if width > 8 * MOST_OCTETS:
        raise EncodeError(f"it takes more than {MOST_OCTETS} octets", name_of(cls))
    return code.to_bytes(width // 8)


def source_of(cls: type[Declared], function: Literal["decode", "encode"] = "decode") -> str:
    """The generated Python source of a type's decoder or encoder."""
    build = {"decode": decoder_source.build, "encode": encoder_source.build}[function]
    return str(build(cls, codec_of).source)
