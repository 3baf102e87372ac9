"""The Reed-Solomon (255,32) code of Galileo HAS, applied down the columns of a stack of pages.

A message is up to 32 pages of one length. Of its 255 encoded pages, numbered from 1, the first
32 are the message itself, filled with pages of zeros.
"""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from gnsscodec.coding.gf256 import POLYNOMIAL, PRODUCTS, add, gf256_power, solve
from gnsscodec.errors import DecodeError, import_extra

LENGTH, DIMENSION = 255, 32


@functools.cache
def reed_solomon_generator() -> tuple[bytes, ...]:
    """The systematic generator matrix, 255 rows of 32; row ``i`` makes encoded page ``i + 1``.

    >>> list(reed_solomon_generator()[32][:4])
    [19, 143, 180, 59]
    """
    # The product of (x + 2^i) for i in 1..223, highest power first.
    polynomial = b"\1"
    for exponent in range(1, LENGTH - DIMENSION + 1):
        times_root = polynomial.translate(PRODUCTS[gf256_power(2, exponent)])
        polynomial = add(polynomial + b"\0", b"\0" + times_root)
    # Column j holds the remainder of x^(254 - j); each is x times that of the next column.
    lower_terms = remainder = polynomial[1:]
    columns = []
    for column in reversed(range(DIMENSION)):
        columns.append(bytes(row == column for row in range(DIMENSION)) + remainder)
        remainder = add(remainder[1:] + b"\0", lower_terms.translate(PRODUCTS[remainder[0]]))
    return tuple(map(bytes, zip(*reversed(columns), strict=True)))


def is_informative(page_id: int, size: int) -> bool:
    """False for ID 0, and for the pages of zeros that fill a message of ``size`` pages."""
    return 0 < page_id <= size or DIMENSION < page_id <= LENGTH


def combine(pages: Sequence[bytes], page_id: int) -> bytes:
    """``reed_solomon_encode`` for arguments that are known to be right."""
    total = 0
    for page, factor in zip(pages, reed_solomon_generator()[page_id - 1], strict=False):
        total ^= int.from_bytes(page.translate(PRODUCTS[factor]))
    return total.to_bytes(len(pages[0]))


class _TermGetters(dict[int, Callable[[list[int]], Iterable[int]]]):
    """By page ID, what picks from a ``Codeword``'s table the terms that add up to that page."""

    def __init__(self, size: int) -> None:
        self._size = size

    def __missing__(self, page_id: int) -> Callable[[list[int]], Iterable[int]]:
        factors = reed_solomon_generator()[page_id - 1][: self._size]
        nibbles = [nibble for factor in factors for nibble in divmod(factor, 16)]
        self[page_id] = operator.itemgetter(*(16 * n + nibble for n, nibble in enumerate(nibbles)))
        return self[page_id]


_term_getters = functools.cache(_TermGetters)


class Codeword:
    """The encoded pages of one message, for when many of them are wanted.

    Multiplying is linear, so a page times a factor is the sum of two entries of a small table,
    one for each half of the factor.
    """

    __slots__ = ("_getters", "_table")

    def __init__(self, pages: Sequence[bytes]) -> None:
        self._getters = _term_getters(len(pages))
        self._table: list[int] = []
        for page in pages:
            self._table += _multiples(page, 16)
            self._table += _multiples(page, 1)

    def page(self, page_id: int) -> int:
        """An encoded page as a big-endian integer."""
        return functools.reduce(operator.xor, self._getters[page_id](self._table))


def _multiples(page: bytes, unit: int) -> list[int]:
    """``page`` times ``n * unit``, for ``n`` in 0..15."""
    a = int.from_bytes(page.translate(PRODUCTS[unit]))
    b = int.from_bytes(page.translate(PRODUCTS[2 * unit]))
    c = int.from_bytes(page.translate(PRODUCTS[4 * unit]))
    d = int.from_bytes(page.translate(PRODUCTS[8 * unit]))
    ab, cd = a ^ b, c ^ d
    return [
        0, a, b, ab, c, a ^ c, b ^ c, ab ^ c,
        d, a ^ d, b ^ d, ab ^ d, cd, a ^ cd, b ^ cd, ab ^ cd,
    ]  # fmt: skip


def _check(size: int, page_ids: Sequence[int], pages: Sequence[bytes]) -> None:
    if not 1 <= size <= DIMENSION:
        raise ValueError(f"a message has 1..{DIMENSION} pages, not {size}")
    for page_id in page_ids:
        if not 1 <= page_id <= LENGTH:
            raise ValueError(f"a page ID is 1..{LENGTH}, not {page_id}")
    if len(set(map(len, pages))) > 1:
        raise ValueError("the pages differ in length")


def reed_solomon_encode(pages: Sequence[bytes], page_id: int) -> bytes:
    """Encoded page ``page_id``, 1 to 255, of a message of 1 to 32 ``pages`` of one length."""
    _check(len(pages), [page_id], pages)
    return combine(pages, page_id)


def _informative_ids(received: Mapping[int, bytes], size: int, needed: int) -> list[int]:
    _check(size, list(received), list(received.values()))
    page_ids = [page_id for page_id in received if is_informative(page_id, size)]
    if len(page_ids) < needed:
        raise DecodeError(
            f"{needed} pages with IDs in 1..{size} or 33..255 are needed, "
            f"and there are {len(page_ids)}"
        )
    return page_ids


def recover(received: Mapping[int, bytes]) -> list[bytes]:
    """The message of as many pages as were received, which are known to be informative."""
    generator, size = reed_solomon_generator(), len(received)
    return solve([generator[page_id - 1][:size] + page for page_id, page in received.items()])


def reed_solomon_decode(received: Mapping[int, bytes], size: int) -> list[bytes]:
    """The ``size`` pages of a message, from encoded pages by their IDs.

    Any ``size`` pages with IDs in 1..size or 33..255 will do. Further ones are checked;
    ``DecodeError`` says that they disagree, or that there are too few.

    >>> received = {n: reed_solomon_encode([b"Gali", b"leo!"], n) for n in (77, 200)}
    >>> reed_solomon_decode(received, 2)
    [b'Gali', b'leo!']
    """
    used = _informative_ids(received, size, size)[:size]
    pages = recover({page_id: received[page_id] for page_id in used})
    for page_id in sorted(received.keys() - used):
        if combine(pages, page_id) != received[page_id]:
            raise DecodeError(f"page {page_id} does not agree with the pages {used}")
    return pages


@functools.cache
def _galois_code() -> Any:
    galois = import_extra("galois", "galois")
    field = galois.GF(2**8, irreducible_poly=POLYNOMIAL, primitive_element=2, verify=False)
    # Compiling what is needed only to set the code up takes several times longer than running it.
    mode = field.ufunc_mode
    field.compile("python-calculate")
    try:
        return galois.ReedSolomon(LENGTH, DIMENSION, field=field)
    finally:
        field.compile(mode)


def reed_solomon_correct(received: Mapping[int, bytes], size: int) -> tuple[list[bytes], list[int]]:
    """As ``reed_solomon_decode``, but some pages may be wrong: their IDs come second.

    Each wrong page takes two surplus ones. With more wrong pages than that, ``DecodeError`` is
    the likely result, but a wrong message is possible. This needs the ``galois`` extra, whose
    first call in a process takes seconds.
    """
    page_ids = _informative_ids(received, size, size + 1)
    code = _galois_code()
    import numpy as np

    rows = [page_id - 1 for page_id in page_ids]
    words = np.zeros((LENGTH, len(received[page_ids[0]])), np.uint8)
    words[rows] = [list(received[page_id]) for page_id in page_ids]
    lost = np.ones(words.shape, bool)
    lost[rows] = lost[size:DIMENSION] = False
    decoded = np.asarray(code.decode(code.field(words.T), erasures=lost.T), np.uint8)
    pages = [page.tobytes() for page in decoded.T[:size]]
    # galois knows neither that whole pages go wrong nor that the filling is zero, so judge here.
    wrong = sorted(n for n, page in received.items() if combine(pages, n) != page)
    correctable = (len(page_ids) - size) // 2
    if len(set(wrong).intersection(page_ids)) > correctable:
        raise DecodeError(f"more than {correctable} of the {len(page_ids)} pages are wrong")
    return pages, wrong
