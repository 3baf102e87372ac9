"""The Galileo High Accuracy Service: symbols, pages, messages and corrections, both ways."""

from typing import TYPE_CHECKING, Any

from gnsscodec.has.assembler import Assembler
from gnsscodec.has.blocks import (
    Clock,
    ClockFullSetBlock,
    ClockSubset,
    ClockSubsetBlock,
    CodeBias,
    CodeBiasBlock,
    Orbit,
    OrbitBlock,
    PhaseBias,
    PhaseBiasBlock,
)
from gnsscodec.has.codec import decode_message, encode, explain, to_pages
from gnsscodec.has.composition import compose
from gnsscodec.has.mask import SIGNALS, Mask, SystemMask
from gnsscodec.has.message import Mt1, Undecoded
from gnsscodec.has.page import DummyPage, Page, Status, decode

if TYPE_CHECKING:
    from gnsscodec.has.symbols import SymbolFramer, to_symbols
else:

    def __getattr__(name: str) -> Any:
        # Only symbols need NumPy.
        if name not in ("SymbolFramer", "to_symbols"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from gnsscodec.has import symbols

        return getattr(symbols, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "SIGNALS",
    "Assembler",
    "Clock",
    "ClockFullSetBlock",
    "ClockSubset",
    "ClockSubsetBlock",
    "CodeBias",
    "CodeBiasBlock",
    "DummyPage",
    "Mask",
    "Mt1",
    "Orbit",
    "OrbitBlock",
    "Page",
    "PhaseBias",
    "PhaseBiasBlock",
    "Status",
    "SymbolFramer",
    "SystemMask",
    "Undecoded",
    "compose",
    "decode",
    "decode_message",
    "encode",
    "explain",
    "to_pages",
    "to_symbols",
]
