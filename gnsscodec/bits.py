"""A string of bits whose length need not be a whole number of bytes."""

from __future__ import annotations

import re
import weakref
from typing import Any, NoReturn

__all__ = ["BitString"]

_TEXT = re.compile(r"((?:[0-9a-fA-F]{2})*)(?:/([0-9]{1,9}))?")
# All-zero strings are shared, since JSON leaves out a default only if it is the very same object.
_ZEROS: weakref.WeakValueDictionary[int, BitString] = weakref.WeakValueDictionary()


class BitString:
    """``length`` bits; the first is the most significant bit of ``value``.

    As text, and in JSON, it is hex filled with zeros to whole bytes, followed by ``/length``
    if any filling was needed.

    >>> str(BitString(0b10101, 5))
    'a8/5'
    """

    __slots__ = ("__weakref__", "length", "value")
    value: int
    length: int

    def __new__(cls, value: int = 0, length: int = 0) -> BitString:
        if length < 0 or value >> length:
            raise ValueError(f"{value:#x} does not fit in {length} bits")
        if not value and (zeros := _ZEROS.get(length)) is not None:
            return zeros
        self = object.__new__(cls)
        object.__setattr__(self, "value", int(value))
        object.__setattr__(self, "length", int(length))
        if not value:
            _ZEROS[length] = self
        return self

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a BitString is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return BitString, (self.value, self.length)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, BitString):
            return NotImplemented
        return self.value == other.value and self.length == other.length

    def __hash__(self) -> int:
        return hash((self.value, self.length))

    @classmethod
    def from_bytes(cls, data: bytes, length: int | None = None) -> BitString:
        """The first ``length`` bits of ``data``, or all of them."""
        if length is None:
            length = 8 * len(data)
        if length > 8 * len(data):
            raise ValueError(f"{len(data)} bytes hold fewer than {length} bits")
        return cls(int.from_bytes(data) >> 8 * len(data) - length, length)

    @classmethod
    def from_text(cls, text: str) -> BitString:
        """The inverse of ``str``."""
        match = _TEXT.fullmatch(text)
        if not match:
            raise ValueError("expected hex bytes, then /length if the last byte is not full")
        data = bytes.fromhex(match[1])
        bits = cls.from_bytes(data, int(match[2]) if match[2] else None)
        if bytes(bits) != data:
            raise ValueError(f"the hex holds more than {bits.length} bits")
        return bits

    def __bytes__(self) -> bytes:
        return (self.value << -self.length % 8).to_bytes((self.length + 7) // 8)

    def __len__(self) -> int:
        return self.length

    def __str__(self) -> str:
        return bytes(self).hex() + (f"/{self.length}" if self.length % 8 else "")

    def __repr__(self) -> str:
        return f"BitString({self.value:#x}, {self.length})"
