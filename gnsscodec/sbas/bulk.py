"""Many sound frames at once, type by type, with NumPy.

A frame's *kind* is one small number for its standard, type and layout.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.sbas.fixed_layout import is_fixed, locate_fixed
from gnsscodec.sbas.frame import LAYOUTS, Choices, class_of, read_frame
from gnsscodec.sbas.message import (
    FRAME_BYTES,
    MESSAGE_BITS,
    PADDING_BITS,
    AnyMessage,
    BadFrame,
    Standard,
)
from gnsscodec.schema.columnar.from_bits import tables_of_block
from gnsscodec.schema.columnar.from_records import inherit, make_room, tables_of
from gnsscodec.schema.columnar.gather import Buffer, Integers
from gnsscodec.schema.columnar.locate import Block, can_locate, locate
from gnsscodec.schema.columnar.table import Table, Tables

Frames = NDArray[np.void]
Kinds = NDArray[np.int16]

#: That of a frame which is not sound, or not of 250 bits.
NO_KIND = 64 * (1 + len(LAYOUTS))
#: Rarer types are quicker to decode one by one.
_FEWEST = 32


def kind_of(message: AnyMessage, layout: str) -> int:
    if isinstance(message, BadFrame) or message.number is None:
        return NO_KIND
    return message.number + (_first_kind(layout) if message.standard == "dfmc" else 0)


def _first_kind(layout: str) -> int:
    return 64 * (1 + LAYOUTS.index(layout))


def kinds_of(
    is_dfmc: NDArray[np.bool_], numbers: NDArray[np.uint8], prns: Integers, choices: Choices
) -> Kinds:
    kinds = numbers.astype(np.int16)
    for prn in np.flatnonzero(np.bincount(prns[is_dfmc])).tolist():
        kinds[is_dfmc & (prns == prn)] += _first_kind(choices.layout(prn))
    return kinds


def meaning(kind: int) -> tuple[Standard, int, str]:
    group, number = divmod(kind, 64)
    return ("dfmc", number, LAYOUTS[group - 1]) if group else ("l1", number, "B")


def _groups(kinds: Kinds) -> Iterator[tuple[int, Integers]]:
    """For each type and declaration, a kind that has them, and its rows in order."""
    merged, first = np.arange(NO_KIND + 1, dtype=np.int16), dict[Any, int]()
    counts = np.bincount(kinds)[:NO_KIND]
    for kind in np.flatnonzero(counts).tolist():
        merged[kind] = first.setdefault((meaning(kind)[:2], class_of(*meaning(kind))), kind)
    kinds = merged.take(kinds)
    order, start = np.argsort(kinds, kind="stable"), 0
    for kind in first.values():
        yield kind, order[start : (start := start + counts[merged[: len(counts)] == kind].sum())]


def _located(frames: Frames, kind: int) -> Block | None:
    """``None`` unless every frame can be read in bulk."""
    cls = class_of(*meaning(kind))
    if cls is None or not can_locate(cls):
        return None
    if is_fixed(cls):
        return locate_fixed(cls, frames)
    starts = 8 * FRAME_BYTES * np.arange(len(frames))
    block, valid = locate(cls, Buffer(frames.tobytes()), starts, starts + MESSAGE_BITS)
    return block if valid.all() else None


def _one_by_one(frames: Frames, kind: int) -> list[AnyMessage]:
    standard, _, layout = meaning(kind)
    return [
        read_frame(int.from_bytes(frame) >> PADDING_BITS, 0, standard, layout)
        for frame in frames.tolist()
    ]


def messages_of(frames: Frames, kinds: Kinds) -> NDArray[Any]:
    """A message for each frame, whose padding is taken to be zeros."""
    messages = np.empty(len(frames), object)
    for kind, rows in _groups(kinds):
        # A broadcast repeats itself, and messages are immutable, so equal frames can share one.
        distinct, inverse = np.unique(frames[rows], return_inverse=True)
        block = _located(distinct, kind) if len(distinct) >= _FEWEST else None
        decoded = block.objects() if block else _one_by_one(distinct, kind)
        messages[rows] = np.fromiter(decoded, object, len(distinct))[inverse]
    return messages


def tables_of_frames(
    frames: Frames, kinds: Kinds, envelopes: Table, wanted: Callable[[str], bool] | None
) -> Iterator[Tables]:
    """The tables of each type, with the columns of the frames' envelopes."""
    for kind, rows in _groups(kinds):
        standard, number, _ = meaning(kind)
        if wanted and not wanted(f"sbas.{standard}.{number}"):
            continue
        if block := _located(frames.take(rows), kind):
            table = Table(len(rows))
            inherit(table, envelopes, rows)
            yield tables_of_block(block, table)
        else:
            yield _tables_of_messages(_one_by_one(frames[rows], kind), envelopes, rows)


def _tables_of_messages(messages: list[AnyMessage], envelopes: Table, rows: Integers) -> Tables:
    tables, names = tables_of(messages), np.array([each.table_name() for each in messages])
    for name in set(names.tolist()):
        own = tables[name]
        table = tables[name] = Table(own.size)
        inherit(table, envelopes, rows[names == name])
        make_room(table, own)
        table.update(own)
        table.units.update(own.units)
    return tables
