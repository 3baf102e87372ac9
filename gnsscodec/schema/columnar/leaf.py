"""One field across all rows, read only when it is asked for."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.schema import nodes as n
from gnsscodec.schema import values
from gnsscodec.schema.columnar.gather import WORD_BITS, Anchor, Integers

#: Up to this width, the value of every code is made once and shared.
_TABLE_BITS = 10


class Leaf:
    def __init__(
        self,
        node: n.Field,
        anchor: Anchor,
        offset: int,
        widths: int | Integers,
        leading: Integers | None = None,
    ) -> None:
        self.node = node
        self._anchor = anchor
        self._offset = offset
        #: The bits that are sent here, which leaves out the ``leading`` ones.
        self._widths = widths
        self._leading = leading

    @property
    def codes(self) -> Integers:
        assert isinstance(self._widths, int)
        codes = self._anchor.read(self._offset, self._widths)
        return codes if self._leading is None else self._leading << self._widths | codes

    @property
    def raws(self) -> Integers:
        kind = self.node.kind
        if not isinstance(kind, values.Number) or kind.sign == "unsigned":
            return self.codes
        half = kind.highest + 1
        if kind.sign == "sign_magnitude":
            codes = self.codes
            return np.where(codes < half, codes, half - codes)
        if self._leading is None:
            return self._anchor.read(self._offset, kind.width, signed=True)
        return (self.codes ^ half) - half

    def numbers(self) -> NDArray[Any]:
        """The values of a ``Number``, by the same arithmetic as one at a time; NaN if special."""
        kind = self.node.kind
        assert isinstance(kind, values.Number)
        a, b, c = kind.terms
        raws = self.raws
        if not kind.is_float and not kind.specials:
            return raws + b if b else raws
        result = raws.astype(np.float64)
        if a != 1:
            result *= a
        if b:
            result += b
        if math.frexp(c)[0] != 0.5:
            result /= c
        elif c != 1:
            result *= 1 / c  # For a power of two, this is exact and quicker.
        if kind.sign == "sign_magnitude":
            result[self.codes == kind.highest + 1] = -0.0
        for raw in kind.specials:
            result[raws == raw] = np.nan
        return result

    @functools.cached_property
    def pieces(self) -> Integers:
        return self._anchor.pieces(self._offset, self._widths)

    @functools.cached_property
    def sizes(self) -> Integers:
        """What ``len`` gives for each value."""
        if isinstance(self.node.kind, values.Mask):
            # NumPy sums along a short last axis very slowly.
            counts = np.bitwise_count(self.pieces).astype(np.int64)
            sizes: Integers = functools.reduce(np.add, counts.T)
            return sizes
        return np.array([len(value) for value in self.objects()], np.int64)

    def set_bits(self) -> tuple[Integers, Integers]:
        """The row and the position, from 0, of every set bit of a mask."""
        bits = np.unpackbits(self.pieces.astype(">u4").view(np.uint8))
        positions = np.flatnonzero(bits.view(bool))
        rows = np.repeat(np.arange(len(self.sizes)), self.sizes)
        if (width := 32 * self.pieces.shape[1]).bit_count() == 1:
            positions &= width - 1
        else:
            positions -= rows * width
        return rows, positions

    def stream(self) -> Iterable[Any]:
        """As ``objects``, but wide numbers are made only as they are taken."""
        kind = self.node.kind
        if isinstance(kind, values.Number) and kind.width > _TABLE_BITS:
            numbers = self.numbers()
            if not kind.specials or (kind.is_float and not np.isnan(numbers).any()):
                return numbers.data
            return self._with_specials(kind, numbers)
        return self.objects()

    def _with_specials(self, kind: values.Number, numbers: NDArray[Any]) -> list[Any]:
        raws = self.raws
        result: list[Any] = (numbers if kind.is_float else raws + kind.terms[1]).tolist()
        for raw, meaning in kind.specials.items():
            for row in np.flatnonzero(raws == raw).tolist():
                result[row] = meaning
        return result

    def objects(self) -> list[Any]:
        """The values as the scalar decoder gives them."""
        kind, width = self.node.kind, self.node.length
        result: list[Any]
        plain = isinstance(kind, values.Number) and not kind.is_float and not kind.specials
        # Python keeps one object for each small integer, and the table does so for the rest.
        if isinstance(width, int) and self.node.step == 1 and 8 * plain < width <= _TABLE_BITS:
            result = _object_table(kind, width).take(self.codes).tolist()
        elif plain:
            result = self.numbers().tolist()
        elif isinstance(kind, values.Number):
            result = self._with_specials(kind, self.numbers())
        else:
            result = self._decode_each()
        return result

    def _decode_each(self) -> list[Any]:
        widths: Any = self._widths
        each = itertools.repeat(widths) if isinstance(widths, int) else widths.tolist()
        if isinstance(widths, int) and 0 < widths <= WORD_BITS:
            codes = self.codes.tolist()
            each = itertools.repeat(widths + sum(part.width for part in self.node.parts))
        elif np.max(widths, initial=0) <= 64:
            pieces = self.pieces.view(np.uint64)
            whole = pieces[:, 0] << 32 | (pieces[:, 1] if pieces.shape[1] > 1 else 0)
            codes = (whole >> np.asarray(64 - widths, np.uint64)).tolist()
        else:
            positions = (self._anchor.positions + self._offset).tolist()
            codes = list(map(self._anchor.buffer.integer, positions, each))
        kind = self.node.kind
        if isinstance(kind, values.Mask):
            return list(map(values.set_positions, codes, each, itertools.repeat(kind.first)))
        return list(map(kind.decode, codes, each))


@functools.cache
def _object_table(kind: values.Kind, width: int) -> NDArray[Any]:
    return np.fromiter(values.table_of(kind, width), object, 1 << width)
