"""Hypothesis strategies for testing other decoders. They need the ``testing`` extra."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from gnsscodec.errors import import_extra

if TYPE_CHECKING:
    from gnsscodec.testing.damage import Fault
    from gnsscodec.testing.envelopes import edas_streams, ems_lines
    from gnsscodec.testing.signals import NoisySymbols, PageSet, has_page_sets, noisy_symbols
    from gnsscodec.testing.strategies import faults, frames, messages
else:

    def __getattr__(name: str) -> Any:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        import_extra("hypothesis", "testing")
        return getattr(importlib.import_module(f"{__name__}.{_ON_FIRST_USE[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


# The conformance kit lives in this package too, and runs without Hypothesis.
_ON_FIRST_USE = {
    "Fault": "damage",
    "NoisySymbols": "signals",
    "PageSet": "signals",
    "edas_streams": "envelopes",
    "ems_lines": "envelopes",
    "faults": "strategies",
    "frames": "strategies",
    "has_page_sets": "signals",
    "messages": "strategies",
    "noisy_symbols": "signals",
}

__all__ = [
    "Fault",
    "NoisySymbols",
    "PageSet",
    "edas_streams",
    "ems_lines",
    "faults",
    "frames",
    "has_page_sets",
    "messages",
    "noisy_symbols",
]
