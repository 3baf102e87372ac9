"""The scale on which 3GPP codes an uncertainty."""

from __future__ import annotations

from fractions import Fraction


def geometric(factor: str, ratio: str, count: int) -> tuple[float, ...]:
    """``factor * (ratio ** k - 1)`` for each code, correctly rounded on every platform."""
    a, b = Fraction(factor).as_integer_ratio()
    p, q = Fraction(ratio).as_integer_ratio()
    return tuple(a * (p**k - q**k) / (b * q**k) for k in range(count))
