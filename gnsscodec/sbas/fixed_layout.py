"""Locates the fields of frames whose layout never varies, as that of most SBAS types does not.

``schema.columnar.locate`` works out a position for every field of every row. Here a field lies at
the same bits in all rows, so it is read with a few shifts of whole columns, several times faster.
"""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.sbas.message import FRAME_BYTES
from gnsscodec.schema import BitString, Struct, values
from gnsscodec.schema import nodes as n
from gnsscodec.schema.columnar.gather import Anchor, Integers
from gnsscodec.schema.columnar.leaf import Leaf
from gnsscodec.schema.columnar.locate import Block, Cases, Items

_WORD = 32
_START = np.zeros(1, np.int64)


@functools.cache
def is_fixed(cls: type[Struct]) -> bool:
    """Whether ``locate_fixed`` serves a class, which then accepts any bits after the type."""
    return _are_fixed([node for node in cls.nodes if node.name not in ("preamble", "number")])


def _are_fixed(nodes: Sequence[n.Node]) -> bool:
    tags = {node.of: node for node in nodes if isinstance(node, n.Announcer) and node.role == "tag"}
    for node in nodes:
        if isinstance(node, n.Choice) and node.name in tags and node.fixed_width:
            is_complete = node.cases.keys() == set(range(1 << tags[node.name].width))
            if not is_complete or not all(_are_fixed(case.nodes) for case in node.structs):
                return False
        elif node not in tags.values() and not _is_fixed(node):
            return False
    return True


def _is_fixed(node: n.Node) -> bool:
    match node:
        case n.Field(kind=kind, length=int(width), step=1, parts=(), valid=None, times=None):
            narrow = isinstance(kind, values.Number | values.Flag | values.Enumeration)
            return width <= _WORD if narrow else isinstance(kind, values.Mask | values.Bits)
        case n.Repeat(count=int(), item=n.Field() | n.Nested() as item):
            return _is_fixed(item)
        case n.Nested(context=None):
            return _are_fixed(node.struct.nodes)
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

    def cut(self, offset: int, width: int) -> NDArray[np.uint32]:
        """Any number of bits, by word and row, with zeros after them."""
        words = np.zeros((-(-width // _WORD) + 1, self.size), np.uint32)
        for index, start in enumerate(range(0, width, _WORD)):
            size = min(_WORD, width - start)
            words[index] = (self.narrow(offset + start, size) << _WORD - size).ravel()
        return words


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

    _anchor: _Places

    @functools.cached_property
    def distinct(self) -> tuple[list[Any], Integers]:
        width = self.node.fixed_width or 0
        words = self._anchor.cut(self._offset, width)
        starts_run = np.ones(words.shape[1], bool)
        starts_run[1:] = (words[:, 1:] != words[:, :-1]).any(axis=0)
        runs = words.T[starts_run].astype(">u4", order="C").view(f"V{4 * len(words)}")[:, 0]
        rows, inverse = np.unique(runs, return_inverse=True)
        codes = (BitString.from_bytes(row, width).value for row in rows.tolist())
        decoded = [self.node.kind.decode(code, width) for code in codes]
        return decoded, inverse[np.cumsum(starts_run) - 1]

    def set_bits(self) -> tuple[Integers, Integers]:
        assert isinstance(self.node.kind, values.Mask)
        distinct, inverse = self.distinct
        positions = [np.array(each, np.int64) - self.node.kind.first for each in distinct]
        rows = np.repeat(np.arange(len(inverse)), np.array(list(map(len, distinct)), int)[inverse])
        return rows, np.concatenate([rows[:0], *map(positions.__getitem__, inverse.tolist())])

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
    return _struct(cls, _Places(words, _START), 0)


def _struct(cls: type[Struct], places: _Places, offset: int) -> Block:
    block = Block(cls, places.size)
    tags = {}
    for node in cls.nodes:
        if isinstance(node, n.Announcer):
            tags[node.of] = places.read(offset, node.width)
        elif isinstance(node, n.Choice):
            block.parts[node.name] = _cases(node, tags[node.name], places, offset)
        elif node.stored:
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


def _cases(node: n.Choice, tags: Integers, places: _Places, offset: int) -> Cases:
    words = places.cut(offset, node.fixed_width or 0)
    result = Cases(places.size, [])
    for tag, case in node.cases.items():
        rows = np.flatnonzero(tags == tag)
        result.cases.append((rows, _struct(case, _Places(words.take(rows, axis=1), _START), 0)))
    return result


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
