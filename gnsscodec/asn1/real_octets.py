"""The contents octets of a REAL (X.690 8.5), which PER sends after a length."""

from __future__ import annotations

import math
import re
from fractions import Fraction

_SPECIALS = {b"": 0.0, b"\x40": math.inf, b"\x41": -math.inf, b"\x42": math.nan, b"\x43": -0.0}
_DECIMAL = re.compile(rb" *[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_BITS_PER_DIGIT = (1, 3, 4)
# Beyond this binary exponent no mantissa that fits the contents gives a finite, non-zero float.
_EXPONENT_BOUND = 2200
_TOO_LARGE = "the REAL is too large for a float"


def from_octets(data: bytes) -> float:
    """The value of any legal form, padded or decimal ones included."""
    if data in _SPECIALS:
        return _SPECIALS[data]
    if data[0] & 0x80:
        return _binary(data)
    if data[0] not in (1, 2, 3):
        raise ValueError(f"a REAL cannot start with {data[:2].hex()}")
    if not _DECIMAL.fullmatch(data, 1):
        raise ValueError("the decimal REAL is no number")
    value = float(data[1:].replace(b",", b"."))
    if math.isinf(value):
        raise ValueError(_TOO_LARGE)
    return value


def _binary(data: bytes) -> float:
    base, shift, form = data[0] >> 4 & 3, data[0] >> 2 & 3, data[0] & 3
    if base == 3:
        raise ValueError("the REAL has a reserved base")
    start, size = (1, form + 1) if form < 3 else (2, int.from_bytes(data[1:2]))
    if not size or len(data) < start + size:
        raise ValueError("the REAL ends before its exponent does")
    exponent = int.from_bytes(data[start : start + size], signed=True) * _BITS_PER_DIGIT[base]
    exponent = max(-_EXPONENT_BOUND, min(exponent + shift, _EXPONENT_BOUND))
    try:
        magnitude = float(int.from_bytes(data[start + size :]) * Fraction(2) ** exponent)
    except OverflowError:
        raise ValueError(_TOO_LARGE) from None
    return -magnitude if data[0] & 0x40 else magnitude


def to_octets(value: float) -> bytes:
    """The canonical form: base 2, an odd mantissa and the fewest octets."""
    if not value:
        return b"\x43" if math.copysign(1, value) < 0 else b""
    if not math.isfinite(value):
        return b"\x42" if math.isnan(value) else b"\x40" if value > 0 else b"\x41"
    mantissa, denominator = abs(value).as_integer_ratio()
    zeros = (mantissa & -mantissa).bit_length() - 1
    mantissa, exponent = mantissa >> zeros, zeros + 1 - denominator.bit_length()
    long = not -128 <= exponent < 128
    head = bytes([0x80 | (value < 0) << 6 | long]) + exponent.to_bytes(1 + long, signed=True)
    return head + mantissa.to_bytes((mantissa.bit_length() + 7) // 8)
