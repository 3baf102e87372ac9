"""GF(256) with the polynomial 0x11D, in which 2 is primitive. Addition is XOR."""

from __future__ import annotations

POLYNOMIAL = 0x11D


def _powers_of_two() -> bytes:
    powers = [1]
    while len(powers) < 255:
        powers.append(powers[-1] << 1 ^ (POLYNOMIAL if powers[-1] & 0x80 else 0))
    return bytes(powers)


_POWERS = _powers_of_two()
# Zero has no logarithm; 255 stands for it, and picks the zero that ends each table below.
_LOGARITHMS = bytes([255, *map(_POWERS.index, range(1, 256))])

#: ``data.translate(PRODUCTS[c])`` multiplies every byte of ``data`` by ``c``.
PRODUCTS = (
    bytes(256),
    *(_LOGARITHMS.translate(_POWERS[n:] + _POWERS[:n] + b"\0") for n in _LOGARITHMS[1:]),
)


def _checked(element: int) -> int:
    if not 0 <= element <= 255:
        raise ValueError(f"an element of GF(256) is 0..255, not {element}")
    return element


def gf256_multiply(a: int, b: int) -> int:
    """The product in GF(256) with the polynomial 0x11D. The sum is ``a ^ b``.

    >>> gf256_multiply(128, 2)
    29
    """
    return PRODUCTS[_checked(a)][_checked(b)]


def gf256_power(base: int, exponent: int) -> int:
    """``base`` to any whole power in GF(256); -1 gives its inverse.

    >>> gf256_power(2, 240), gf256_power(2, -1)
    (44, 142)
    """
    if _checked(base):
        return _POWERS[_LOGARITHMS[base] * exponent % 255]
    if exponent < 0:
        raise ZeroDivisionError("0 has no inverse")
    return int(exponent == 0)


def add(a: bytes, b: bytes) -> bytes:
    """The sum of two vectors of one length."""
    return (int.from_bytes(a) ^ int.from_bytes(b)).to_bytes(len(a))


def solve(rows: list[bytes]) -> list[bytes]:
    """Gauss-Jordan elimination: rows ``A | B``, with ``A`` square and regular, give ``B / A``."""
    size, width = len(rows), len(rows[0])
    matrix = b"".join(rows)
    unused, pivots = list(range(size)), []
    for column in range(size):
        factors = bytearray(matrix[column::width])
        row = next(filter(factors.__getitem__, unused))
        unused.remove(row)
        pivots.append(row * width)
        pivot = matrix[row * width : (row + 1) * width]
        pivot = pivot.translate(PRODUCTS[_POWERS[-_LOGARITHMS[factors[row]]]])
        # Adding this multiple of the scaled row to its old self leaves the scaled row.
        factors[row] ^= 1
        matrix = add(matrix, b"".join([pivot.translate(PRODUCTS[f]) for f in factors]))
    return [matrix[start + size : start + width] for start in pivots]
