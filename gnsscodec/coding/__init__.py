"""Checksums and error-correcting codes, usable without the rest of the package."""

import importlib
from typing import TYPE_CHECKING, Any

from gnsscodec.coding.crc import crc24q, crc24q_bits, crc24q_many, crc32

if TYPE_CHECKING:
    from gnsscodec.coding.convolutional import ViterbiDecoder, convolutional_encode, viterbi_decode
else:

    def __getattr__(name: str) -> Any:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_ON_FIRST_USE[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


# These need NumPy, which a framer that only checks a CRC should not have to load.
_ON_FIRST_USE = {
    "ViterbiDecoder": "convolutional",
    "convolutional_encode": "convolutional",
    "viterbi_decode": "convolutional",
}

__all__ = [
    "ViterbiDecoder",
    "convolutional_encode",
    "crc24q",
    "crc24q_bits",
    "crc24q_many",
    "crc32",
    "viterbi_decode",
]
