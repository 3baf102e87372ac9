"""Collects what the modules of a package declare, so that adding one needs no list edited."""

from __future__ import annotations

import importlib
import pkgutil
from typing import Any


def module_names(package: str) -> list[str]:
    path = importlib.import_module(package).__path__
    return sorted(module.name for module in pkgutil.iter_modules(path))


def collect(package: str, attribute: str) -> list[Any]:
    """The items of the sequence ``attribute`` of every module in ``package`` that has it."""
    modules = (importlib.import_module(f"{package}.{name}") for name in module_names(package))
    return [item for module in modules for item in getattr(module, attribute, ())]
