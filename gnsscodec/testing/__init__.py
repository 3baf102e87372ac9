"""Tools for testing other decoders. The strategies need the ``testing`` extra."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gnsscodec.testing.damage import Fault
    from gnsscodec.testing.strategies import faults, frames, messages

__all__ = ["Fault", "faults", "frames", "messages"]

# Imported on first use, since the conformance kit lives here too and runs without Hypothesis.
_MODULES = {
    "Fault": "damage",
    "faults": "strategies",
    "frames": "strategies",
    "messages": "strategies",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
