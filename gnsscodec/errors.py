"""The exceptions that this package raises."""

from __future__ import annotations

import importlib
from typing import Any

__all__ = ["DecodeError", "EncodeError", "Error", "FormatError", "MissingExtraError"]


class Error(Exception):
    """The root of every exception of this package."""


class DecodeError(Error, ValueError):
    """The input is no valid message.

    ``type_name``, ``path`` and ``bit_offset`` say where, as far as that is known.
    """

    def __init__(
        self,
        reason: str,
        type_name: str | None = None,
        path: str | None = None,
        bit_offset: int | None = None,
    ) -> None:
        super().__init__(reason, type_name, path, bit_offset)
        self.reason = reason
        self.type_name = type_name
        self.path = path
        self.bit_offset = bit_offset

    def __str__(self) -> str:
        bit = None if self.bit_offset is None else f"at bit {self.bit_offset}"
        return _placed(self.reason, self.type_name, self.path, bit)


class EncodeError(Error, ValueError):
    """A value cannot be written. ``path`` names its field."""

    def __init__(self, reason: str, type_name: str | None = None, path: str | None = None) -> None:
        super().__init__(reason, type_name, path)
        self.reason = reason
        self.type_name = type_name
        self.path = path

    def __str__(self) -> str:
        return _placed(self.reason, self.type_name, self.path)


class FormatError(Error, ValueError):
    """The input as a whole cannot be read: it is empty, foreign, or needs an option."""


class MissingExtraError(Error, ImportError):
    """An optional dependency is not installed."""

    def __init__(self, package: str, extra: str) -> None:
        super().__init__(package, extra)
        self.package = package
        self.extra = extra

    def __str__(self) -> str:
        return f"this needs {self.package}: install gnsscodec with its [{self.extra}] extra"


def import_extra(module: str, extra: str) -> Any:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise MissingExtraError(module.partition(".")[0], extra) from None


def _placed(reason: str, *place: str | None) -> str:
    where = " ".join(part for part in place if part)
    return f"{where}: {reason}" if where else reason
