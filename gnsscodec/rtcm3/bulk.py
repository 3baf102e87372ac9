"""Many frames at once, type by type, with NumPy."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from gnsscodec.framing.scanner import Run
from gnsscodec.records import Damage, Record
from gnsscodec.rtcm3.catalog import Catalog, catalog
from gnsscodec.rtcm3.frame import CRC, HEADER
from gnsscodec.rtcm3.framer import Splitter, Wanted, decode_leniently, gathered
from gnsscodec.rtcm3.message import IGS, Message
from gnsscodec.schema.columnar.from_bits import tables_of_block
from gnsscodec.schema.columnar.from_records import tables_of
from gnsscodec.schema.columnar.gather import Anchor, Buffer, Integers
from gnsscodec.schema.columnar.locate import Block, can_locate, locate
from gnsscodec.schema.columnar.table import Tables

#: Rarer types are quicker to decode one by one.
_FEWEST = 24
#: The bytes of a file that make one set of tables, which take about ten times as much.
_PIECE = 1 << 22


class Frames:
    """The frames of the runs of one scan, which share a buffer."""

    def __init__(self, runs: list[Run]) -> None:
        self.buffer = Buffer(runs[0].buffer)
        bounds = itertools.chain.from_iterable(run.bounds[:-1] for run in runs)
        self.starts = np.fromiter(bounds, np.int64)
        header = Anchor(self.buffer, 8 * self.starts)
        self.reserved = header.read(8, 6)
        self.lengths = header.read(14, 10)
        numbers = np.where(self.lengths > 1, header.read(24, 12), -1)
        has_subtype = (numbers == IGS) & (self.lengths > 2)
        self.keys = np.where(has_subtype, IGS << 8 | header.read(39, 8), numbers)

    def blocks(self, known: Catalog, fewest: int) -> Iterator[tuple[Integers, Block]]:
        """For each type that can be read in bulk, its valid frames and where their fields lie."""
        keys, counts = np.unique(self.keys, return_counts=True)
        for key in keys[counts >= fewest].tolist():
            layouts = known.get(key)
            if layouts and all(map(can_locate, layouts)):
                yield from self._block(layouts, np.flatnonzero(self.keys == key))

    def _block(
        self, layouts: tuple[type[Message], ...], rows: Integers
    ) -> Iterator[tuple[Integers, Block]]:
        """Of several layouts, only one that all frames fill, and no earlier one, is read here."""
        starts = 8 * (self.starts[rows] + HEADER)
        for cls in layouts:
            block, valid = locate(cls, self.buffer, starts, starts + 8 * self.lengths[rows])
            filled = np.count_nonzero(block.parts["trailing"].lengths < 8)
            if block.size and (len(layouts) == 1 or filled == len(rows)):
                yield rows[valid], block
            if filled:
                return


def decode_runs(runs: list[Run], known: Catalog) -> list[Record | None]:
    """A message for each frame, or ``None`` where it is left to be decoded alone."""
    frames = Frames(runs)
    messages = np.full(len(frames.starts), None, object)
    for rows, block in frames.blocks(known, _FEWEST):
        messages[rows] = np.fromiter(block.stream(), object, block.size)
    messages[frames.reserved != 0] = None
    result: list[Record | None] = messages.tolist()
    return result


def column_chunks(
    chunks: Iterable[bytes],
    *,
    messages: Iterable[type[Message]] = (),
    layouts: Iterable[str] = (),
    wanted: Wanted | None = None,
) -> Iterator[Tables]:
    """The tables of a stream, piece by piece."""
    known = catalog(messages, layouts)
    for found in Splitter(known, wanted).split_all(gathered(chunks, _PIECE)):
        yield from _tables(found, known)


def _tables(found: list[Run | Record], known: Catalog) -> Iterator[Tables]:
    others = [item for item in found if not isinstance(item, Run)]
    if runs := [item for item in found if isinstance(item, Run)]:
        frames = Frames(runs)
        alone = np.ones(len(frames.starts), bool)
        for rows, block in frames.blocks(known, 1):
            alone[rows] = False
            yield tables_of_block(block)
        for start, length in zip(
            frames.starts[alone].tolist(), frames.lengths[alone].tolist(), strict=True
        ):
            frame = frames.buffer.data[start : start + HEADER + length + CRC]
            others += decode_leniently(frame, runs[0].offset + start, known)
    damage = sorted((x for x in others if isinstance(x, Damage)), key=lambda x: x.offset or 0)
    yield from tables_in_order([*(x for x in others if not isinstance(x, Damage)), *damage])


def tables_in_order(records: list[Record]) -> Iterator[Tables]:
    """Where layouts of one type alternate, each stretch makes tables of its own."""
    by_table = sorted(records, key=lambda record: record.table_name())
    for _, stretch in itertools.groupby(by_table, lambda x: (x.table_name(), type(x))):
        yield tables_of(stretch)
