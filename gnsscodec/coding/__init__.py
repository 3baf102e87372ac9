"""Checksums and error-correcting codes, usable without the rest of the package."""

import importlib
from typing import TYPE_CHECKING, Any

from gnsscodec.coding.crc import crc24q, crc24q_bits, crc24q_many, crc32

if TYPE_CHECKING:
    from gnsscodec.coding.convolutional import ViterbiDecoder, convolutional_encode, viterbi_decode
    from gnsscodec.coding.gf256 import gf256_multiply, gf256_power
    from gnsscodec.coding.interleaver import deinterleave, interleave
    from gnsscodec.coding.reed_solomon import (
        reed_solomon_correct,
        reed_solomon_decode,
        reed_solomon_encode,
        reed_solomon_generator,
    )
else:

    def __getattr__(name: str) -> Any:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_ON_FIRST_USE[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


# A framer that only checks a CRC should load neither NumPy nor the tables of these.
_ON_FIRST_USE = {
    "ViterbiDecoder": "convolutional",
    "convolutional_encode": "convolutional",
    "viterbi_decode": "convolutional",
    "gf256_multiply": "gf256",
    "gf256_power": "gf256",
    "deinterleave": "interleaver",
    "interleave": "interleaver",
    "reed_solomon_correct": "reed_solomon",
    "reed_solomon_decode": "reed_solomon",
    "reed_solomon_encode": "reed_solomon",
    "reed_solomon_generator": "reed_solomon",
}

__all__ = [
    "ViterbiDecoder",
    "convolutional_encode",
    "crc24q",
    "crc24q_bits",
    "crc24q_many",
    "crc32",
    "deinterleave",
    "gf256_multiply",
    "gf256_power",
    "interleave",
    "reed_solomon_correct",
    "reed_solomon_decode",
    "reed_solomon_encode",
    "reed_solomon_generator",
    "viterbi_decode",
]
