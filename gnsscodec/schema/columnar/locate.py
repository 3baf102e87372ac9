"""Finds where every field of many messages of one type lies, with no loop over the messages."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.bits import BitString
from gnsscodec.schema import nodes as n
from gnsscodec.schema import values
from gnsscodec.schema.columnar.gather import WORD_BITS, Anchor, Buffer, Integers, Strides
from gnsscodec.schema.columnar.leaf import Leaf
from gnsscodec.schema.struct import Struct, check_complete


@dataclass
class Block:
    """One struct across all rows."""

    cls: type[Struct]
    size: int
    parts: dict[str, Any] = field(default_factory=dict)

    def objects(self) -> list[Any]:
        return list(self.stream())

    def stream(self) -> Iterable[Any]:
        """The objects, each made when it is taken, while its values are still in the cache."""
        columns = [_stream(self.parts[name]) for name in self.cls.__struct_fields__]
        return map(self.cls, *columns) if columns else [self.cls()] * self.size


def _stream(part: Any) -> Iterable[Any]:
    return part.stream() if hasattr(part, "stream") else part.objects()  # type: ignore[no-any-return]


@dataclass
class Items:
    """A list in each row. ``items`` holds those of all rows, and ``rows`` says whose each is."""

    counts: Integers
    rows: Integers
    items: Block | Leaf

    @property
    def sizes(self) -> Integers:
        return self.counts

    def objects(self) -> list[Any]:
        return list(self.stream())

    def stream(self) -> Iterable[Any]:
        items = itertools.repeat(iter(self.items.stream()))
        return map(tuple, map(itertools.islice, items, self.counts.tolist()))


@dataclass
class Cases:
    """A choice or an optional struct: for each case, the rows that take it."""

    size: int
    cases: list[tuple[Integers, Block]]

    def objects(self) -> list[Any]:
        result = [None] * self.size
        for rows, block in self.cases:
            for row, value in zip(rows.tolist(), block.objects(), strict=True):
                result[row] = value
        return result


@dataclass
class Known:
    """Values that need no conversion: counts, constants and labels."""

    values: NDArray[Any]

    def objects(self) -> list[Any]:
        objects: list[Any] = self.values.tolist()
        return objects


@dataclass
class Remainder:
    anchor: Anchor
    lengths: Integers

    def objects(self) -> list[Any]:
        result = [n.NO_BITS] * len(self.lengths)
        padding = self.anchor.read(0, 8) >> 8 - np.clip(self.lengths, 0, 8)
        for row in np.flatnonzero((self.lengths > 7) | (padding != 0)).tolist():
            position, length = int(self.anchor.positions[row]), int(self.lengths[row])
            result[row] = BitString(self.anchor.buffer.integer(position, length), length)
        return result


@functools.cache
def can_locate(cls: type[Struct]) -> bool:
    """False for layouts that need a context or another codec. Those go message by message."""
    check_complete(cls)
    return all(map(_can_locate, cls.nodes))


def _can_locate(node: n.Node) -> bool:
    if any("context" in rule.names for rule in node.rules()):
        return False
    match node:
        case n.Field(kind=kind):
            narrow = isinstance(node.length, int) and node.length * node.step <= WORD_BITS
            numeric = isinstance(kind, values.Number | values.Enumeration | values.Flag)
            plain = node.times is None and not isinstance(kind, values.Converted)
            return plain and (narrow if numeric else not node.parts)
        case n.Hidden():
            return node.width <= WORD_BITS
        case n.Nested():
            return node.context is None and can_locate(node.struct)
        case n.Repeat(item=item):
            simple = isinstance(item, n.Field | n.Nested) and not any(item.rules())
            return node.each is None and simple and _can_locate(item)
        case n.Optional(item=item):
            return isinstance(item, n.Nested) and _can_locate(item)
        case n.Choice():
            return all(map(can_locate, node.structs))
    return True


def locate(
    cls: type[Struct], buffer: Buffer, starts: Integers, ends: Integers
) -> tuple[Block, NDArray[np.bool_]]:
    """The messages between the bit positions ``starts`` and ``ends``, and which of them are valid.

    The block holds the valid ones alone: exactly those that the scalar decoder accepts.
    """
    locator = _Locator(buffer, ends)
    cursor = _Cursor(Anchor(buffer, starts), np.arange(len(starts)))
    block = locator.struct(cls, cursor)
    valid = ~locator.bad & (cursor.positions <= ends)
    if not valid.all():
        block = locate(cls, buffer, starts[valid], ends[valid])[0]
    return block, valid


@dataclass
class _Cursor:
    anchor: Anchor
    #: The message that each row belongs to.
    messages: Integers
    offset: int = 0

    @property
    def positions(self) -> Integers:
        return self.anchor.positions + self.offset

    def move_to(self, positions: Integers) -> None:
        self.anchor, self.offset = Anchor(self.anchor.buffer, positions), 0

    def take(self, width: int) -> Integers:
        self.offset += width
        return self.anchor.read(self.offset - width, width)


class _Locator:
    def __init__(self, buffer: Buffer, ends: Integers) -> None:
        self.buffer = buffer
        self.ends = ends
        self.bad = np.zeros(len(ends), bool)

    def refuse(self, cursor: _Cursor, rows: NDArray[np.bool_]) -> None:
        self.bad[cursor.messages[rows]] = True

    def refuse_outside(self, cursor: _Cursor, raws: Integers, valid: Sequence[int]) -> None:
        if len(valid) == valid[-1] - valid[0] + 1:
            self.refuse(cursor, (raws < valid[0]) | (raws > valid[-1]))
        else:
            self.refuse(cursor, ~np.isin(raws, valid))

    def struct(self, cls: type[Struct], cursor: _Cursor) -> Block:
        block = Block(cls, len(cursor.messages))
        for node in cls.nodes:
            block.parts[node.name] = self.part(node, block, cursor)
        return block

    def part(self, node: n.Node, block: Block, cursor: _Cursor) -> Any:
        match node:
            case n.Field():
                return self.field(node, block, cursor)
            case n.Hidden():
                return self.hidden(node, cursor)
            case n.Nested():
                return self.struct(node.struct, cursor)
            case n.Repeat():
                return self.repeat(node, block, cursor)
            case n.Optional(item=n.Nested(struct=struct)):
                return self.cases(
                    {struct: self.evaluate(node.when, block, cursor).astype(bool)}, cursor
                )
            case n.Choice():
                return self.choice(node, block, cursor)
            case n.Rest():
                positions, ends = cursor.positions, self.ends[cursor.messages]
                cursor.move_to(np.maximum(positions, ends))
                return Remainder(Anchor(self.buffer, positions), ends - positions)
            case n.Label(value=None):
                return Known(np.fromiter(itertools.repeat(node.default), object, block.size))
            case n.Label():
                return Known(self.evaluate(node.value, block, cursor))
        raise TypeError(f"{node.name} cannot stand here")

    def evaluate(self, rule: int | n.Rule | None, block: Block, cursor: _Cursor) -> NDArray[Any]:
        result: NDArray[Any]
        match rule:
            case n.Announced():
                result = block.parts[rule.name].values
            case n.SizeOf():
                result = functools.reduce(np.multiply, (block.parts[x].sizes for x in rule.names))
            case n.Computed():
                result = self.call(rule, block, cursor)
            case _:
                result = np.full(block.size, rule)
        return result

    def lengths(self, rule: int | n.Rule | None, block: Block, cursor: _Cursor) -> Integers:
        """-1 where a rule gives what cannot be a length."""
        lengths = self.evaluate(rule, block, cursor)
        if lengths.dtype == object:
            return np.array(
                [x if isinstance(x, int) and 0 <= x < 1 << 32 else -1 for x in lengths], np.int64
            )
        return lengths.astype(np.int64)

    def call(self, rule: n.Computed, block: Block, cursor: _Cursor) -> NDArray[Any]:
        """A rule is ordinary Python, so it runs once for each distinct set of arguments."""
        columns = [block.parts[name].objects() for name in rule.names]
        arguments = list(zip(*columns, strict=True)) if columns else [()] * block.size
        answers, refused = {}, set()
        for each in set(arguments):
            try:
                answers[each] = rule.function(*each)
            except (ValueError, *n.RULE_FAULTS):
                answers[each] = 0
                refused.add(each)
        if refused:
            self.refuse(cursor, np.array([each in refused for each in arguments]))
        return np.fromiter(map(answers.__getitem__, arguments), object, block.size)

    def hidden(self, node: n.Hidden, cursor: _Cursor) -> Known:
        codes = cursor.take(node.width)
        if isinstance(node, n.Constant):
            self.refuse(cursor, codes != node.value)
        elif isinstance(node, n.Announcer):
            if node.valid is not None:
                self.refuse_outside(cursor, codes, node.valid)
            codes += node.offset
        return Known(codes)

    def within(self, cursor: _Cursor, lengths: Integers, step: int) -> Integers:
        """``lengths``, but 0 where that many times ``step`` bits would overrun the message."""
        overrun = (lengths < 0) | (cursor.positions + lengths * step > self.ends[cursor.messages])
        self.refuse(cursor, overrun)
        return np.where(overrun, 0, lengths)

    def field(self, node: n.Field, block: Block, cursor: _Cursor) -> Leaf:
        if node.fixed_width is not None:
            leading = None
            for part in node.parts:
                codes = block.parts[part.name].values
                leading = codes if leading is None else leading << part.width | codes
            leaf = Leaf(node, cursor.anchor, cursor.offset, node.fixed_width, leading)
            cursor.offset += node.fixed_width
        else:
            lengths = self.lengths(node.length, block, cursor)
            if node.longest is not None:
                self.refuse(cursor, lengths > node.longest)
            widths = self.within(cursor, lengths, node.step) * node.step
            leaf = Leaf(node, cursor.anchor, cursor.offset, widths)
            cursor.move_to(cursor.positions + widths)
        if node.valid is not None:
            self.refuse_outside(cursor, leaf.raws, node.valid)
        return leaf

    def repeat(self, node: n.Repeat, block: Block, cursor: _Cursor) -> Items:
        width = node.item.fixed_width
        counts = self.lengths(node.count, block, cursor)
        counts = self.within(cursor, counts, width or 0)
        starts = cursor.positions
        rows = np.repeat(np.arange(block.size), counts)
        firsts = np.cumsum(counts) - counts
        messages = np.repeat(cursor.messages, counts)
        if width is None:
            positions = self.walk_items(node.item, counts, firsts, cursor)
        else:
            cursor.move_to(starts + counts * width)
            if node.by_column:
                return Items(counts, rows, self.columns(node, starts, counts, firsts, messages))
            positions = np.repeat(starts - firsts * width, counts) + np.arange(len(rows)) * width
        inner = _Cursor(Anchor(self.buffer, positions), messages)
        return Items(counts, rows, self.part(node.item, block, inner))

    def walk_items(
        self, item: n.Node, counts: Integers, firsts: Integers, cursor: _Cursor
    ) -> Integers:
        """Where items of varying size start: the first of all rows, then the second, and so on."""
        assert isinstance(item, n.Nested)
        ends = cursor.positions
        starts = np.empty(counts.sum(), np.int64)
        for index in range(counts.max(initial=0)):
            rows = np.flatnonzero(counts > index)
            starts[firsts[rows] + index] = ends[rows]
            inner = _Cursor(Anchor(self.buffer, ends[rows]), cursor.messages[rows])
            self.struct(item.struct, inner)
            ends[rows] = inner.positions
        cursor.move_to(ends)
        return starts

    def columns(
        self,
        node: n.Repeat,
        starts: Integers,
        counts: Integers,
        firsts: Integers,
        messages: Integers,
    ) -> Block:
        assert isinstance(node.item, n.Nested)
        block = Block(node.item.struct, len(messages))
        for column in block.cls.nodes:
            width = column.fixed_width or 0
            inner = _Cursor(Strides(self.buffer, starts - firsts * width, counts, width), messages)
            block.parts[column.name] = self.part(column, block, inner)
            starts = starts + counts * width
        return block

    def choice(self, node: n.Choice, block: Block, cursor: _Cursor) -> Cases:
        tags = self.evaluate(node.by, block, cursor)
        taken = {struct: np.zeros(block.size, bool) for struct in node.structs}
        unmatched = np.ones(block.size, bool)
        for tag, struct in node.cases.items():
            taken[struct] |= tags == tag
            unmatched &= tags != tag
        if node.otherwise:
            taken[node.otherwise] |= unmatched
        else:
            self.refuse(cursor, unmatched)
        return self.cases(taken, cursor)

    def cases(self, taken: dict[type[Struct], NDArray[np.bool_]], cursor: _Cursor) -> Cases:
        positions = cursor.positions
        result = Cases(len(positions), [])
        for struct, selected in taken.items():
            rows = np.flatnonzero(selected)
            inner = _Cursor(Anchor(self.buffer, positions[rows]), cursor.messages[rows])
            result.cases.append((rows, self.struct(struct, inner)))
            positions[rows] = inner.positions
        cursor.move_to(positions)
        return result
