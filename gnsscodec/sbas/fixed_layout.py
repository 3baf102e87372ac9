"""Locates the fields of frames whose layout never varies, as that of most SBAS types does not.

``schema.columnar.locate`` works out a position for every field of every row. Here a field lies at
the same bits in all rows, so it is read with a few shifts of whole columns, several times faster.
"""

from __future__ import annotations

import dataclasses
import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.sbas.message import FRAME_BYTES
from gnsscodec.schema import BitString, Struct, values
from gnsscodec.schema import nodes as n
from gnsscodec.schema.columnar.gather import Anchor, Integers
from gnsscodec.schema.columnar.leaf import Leaf
from gnsscodec.schema.columnar.locate import Block, Items

_WORD = 32


@functools.cache
def is_fixed(cls: type[Struct]) -> bool:
    """Whether ``locate_fixed`` serves a class, which then accepts any bits after the type."""
    return all(node.name in ("preamble", "number") or _is_fixed(node) for node in cls.nodes)


def _is_fixed(node: n.Node) -> bool:
    match node:
        case n.Field(kind=kind, length=int(width), step=1, parts=(), valid=None, times=None):
            narrow = isinstance(kind, values.Number | values.Flag | values.Enumeration)
            return width <= _WORD if narrow else isinstance(kind, values.Mask | values.Bits)
        case n.Repeat(count=int(), item=n.Field() | n.Nested() as item):
            return _is_fixed(item)
        case n.Nested(context=None):
            return all(map(_is_fixed, node.struct.nodes))
        case n.Label():
            return node.value is None or node.name == "layout"
    return False


class _Places(Anchor):
    """The same few bit positions in each frame. Rows run by frame, then by position."""

    def __init__(self, words: NDArray[np.uint32], starts: Integers) -> None:
        self.words, self.starts = words, starts
        self.size = words.shape[1] * len(starts)

    def within(self, offsets: Integers) -> _Places:
        return _Places(self.words, np.add.outer(self.starts, offsets).ravel())

    def narrow(self, offset: int, width: int, *, signed: bool = False) -> NDArray[Any]:
        """A field of up to 32 bits, by frame and position."""
        index, shift = np.divmod(self.starts + offset, _WORD)
        shift = shift.astype(np.uint32)[:, None]
        result = self.words[index]
        result <<= shift
        if shift.max() + width > _WORD:
            following = self.words[index + 1]
            following >>= _WORD - shift  # NumPy gives 0 for a shift by the whole word.
            result |= following
        if signed:
            result = result.view(np.int32)
        result >>= _WORD - width
        return result.T

    def read(self, offset: int, width: int, *, signed: bool = False) -> Integers:
        return self.narrow(offset, width, signed=signed).astype(np.int64, order="C").ravel()

    def pieces(self, offset: int, widths: int | Integers) -> Integers:
        assert isinstance(widths, int)
        sizes = {start: min(_WORD, widths - start) for start in range(0, widths, _WORD)}
        return np.stack(
            [self.read(offset + at, size) << _WORD - size for at, size in sizes.items()], axis=1
        )


class _Scaled(Leaf):
    """A number that is only multiplied, which can skip the pass through 64-bit integers."""

    _anchor: _Places

    def numbers(self) -> NDArray[Any]:
        kind = self.node.kind
        assert isinstance(kind, values.Number)
        a, b, c = kind.terms
        if not kind.is_float or kind.specials or kind.sign == "sign_magnitude" or b or a < 0:
            return super().numbers()
        raws = self._anchor.narrow(self._offset, kind.width, signed=kind.sign != "unsigned")
        result = raws.astype(np.float64, order="C").ravel()
        result *= a
        if c != 1:
            result /= c
        return result


class _Wide(Leaf):
    """A mask, or uninterpreted bits. A broadcast has few distinct ones, each decoded once."""

    @functools.cached_property
    def distinct(self) -> tuple[list[Any], Integers]:
        width = self.node.fixed_width or 0
        pieces = self.pieces.astype(">u4")
        rows = pieces.view(f"V{4 * pieces.shape[1]}")[:, 0]
        if (pieces == pieces[0]).all():
            rows, inverse = rows[:1], np.zeros(len(rows), np.int64)
        else:
            rows, inverse = np.unique(rows, return_inverse=True)
        codes = (BitString.from_bytes(row, width).value for row in rows.tolist())
        return [self.node.kind.decode(code, width) for code in codes], inverse

    def objects(self) -> list[Any]:
        distinct, inverse = self.distinct
        return list(map(distinct.__getitem__, inverse.tolist()))


class _Indexed:
    """Bits as an index into their distinct values, the form in which they make a column fastest."""

    def __init__(self, leaf: _Wide) -> None:
        distinct, self.codes = leaf.distinct
        self.node = dataclasses.replace(leaf.node, kind=values.Lookup(distinct))
        self.objects = leaf.objects


class _Same:
    """A label."""

    def __init__(self, value: Any, size: int) -> None:
        self.objects = lambda: [value] * size


def locate_fixed(cls: type[Struct], frames: NDArray[np.void]) -> Block:
    """The fields of some frames of 32 bytes, all of one type."""
    words = np.zeros((FRAME_BYTES // 4 + 1, len(frames)), np.uint32)
    words[:-1] = frames.view(">u4").reshape(len(frames), -1).T
    return _struct(cls, _Places(words, np.zeros(1, np.int64)), 0)


def _struct(cls: type[Struct], places: _Places, offset: int) -> Block:
    block = Block(cls, places.size)
    for node in cls.nodes:
        if node.stored:
            block.parts[node.name] = _part(node, places, offset)
        offset += node.fixed_width or 0
    return block


def _part(node: n.Node, places: _Places, offset: int) -> Any:
    width = node.fixed_width or 0
    match node:
        case n.Field(kind=values.Bits()):
            return _Indexed(_Wide(node, places, offset, width))
        case n.Field(kind=values.Mask()):
            return _Wide(node, places, offset, width)
        case n.Field():
            return _Scaled(node, places, offset, width)
        case n.Nested():
            return _struct(node.struct, places, offset)
        case n.Repeat(count=int(count)):
            rows = np.repeat(np.arange(places.size), count)
            return Items(np.full(places.size, count), rows, _items(node, count, places, offset))
    return _Same(node.default, places.size)


def _items(node: n.Repeat, count: int, places: _Places, offset: int) -> Any:
    steps = np.arange(count)
    if not node.by_column:
        return _part(node.item, places.within(steps * (node.item.fixed_width or 0)), offset)
    assert isinstance(node.item, n.Nested)
    block = Block(node.item.struct, places.size * count)
    for column in block.cls.nodes:
        width = column.fixed_width or 0
        block.parts[column.name] = _part(column, places.within(steps * width), offset)
        offset += count * width
    return block
