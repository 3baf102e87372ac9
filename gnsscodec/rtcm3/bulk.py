"""Many frames at once, type by type, with NumPy."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from gnsscodec.framing.scanner import Run
from gnsscodec.records import Damage, Record
from gnsscodec.rtcm3.frame import CRC, HEADER, Catalog, catalog
from gnsscodec.rtcm3.framer import decode_leniently, new_scanner
from gnsscodec.rtcm3.message import Message
from gnsscodec.schema.columnar.from_bits import tables_of_block
from gnsscodec.schema.columnar.from_records import tables_of
from gnsscodec.schema.columnar.gather import Anchor, Buffer, Integers
from gnsscodec.schema.columnar.locate import Block, can_locate, locate
from gnsscodec.schema.columnar.table import Tables

#: Rarer types are quicker to decode one by one.
_FEWEST = 24


class _Frames:
    """The frames of the runs of one scan, which share a buffer."""

    def __init__(self, runs: list[Run]) -> None:
        self.buffer = Buffer(runs[0].buffer)
        self.starts = np.array([start for run in runs for start in run.bounds[:-1]], np.int64)
        header = Anchor(self.buffer, 8 * self.starts)
        self.reserved = header.read(8, 6)
        self.lengths = header.read(14, 10)
        self.numbers = np.where(self.lengths > 1, header.read(24, 12), -1)

    def blocks(self, known: Catalog, fewest: int) -> Iterator[tuple[Integers, Block]]:
        """For each type that can be read in bulk, its valid frames and where their fields lie."""
        numbers, counts = np.unique(self.numbers, return_counts=True)
        for number in numbers[counts >= fewest].tolist():
            cls = known.get(number)
            if cls and can_locate(cls):
                rows = np.flatnonzero(self.numbers == number)
                starts = 8 * (self.starts[rows] + HEADER)
                block, valid = locate(cls, self.buffer, starts, starts + 8 * self.lengths[rows])
                if block.size:
                    yield rows[valid], block


def decode_runs(runs: list[Run], known: Catalog) -> list[Record | None]:
    """A message for each frame, or ``None`` where it is left to be decoded alone."""
    frames = _Frames(runs)
    messages = np.full(len(frames.starts), None, object)
    for rows, block in frames.blocks(known, _FEWEST):
        messages[rows] = np.fromiter(block.objects(), object, block.size)
    messages[frames.reserved != 0] = None
    result: list[Record | None] = messages.tolist()
    return result


def column_chunks(
    chunks: Iterable[bytes], *, messages: Iterable[type[Message]] = ()
) -> Iterator[Tables]:
    """The tables of a stream, piece by piece."""
    known = catalog(messages)
    for found in new_scanner().scan_all(chunks):
        yield from _tables(found, known)


def _tables(found: list[Run | Damage], known: Catalog) -> Iterator[Tables]:
    damage = [item for item in found if isinstance(item, Damage)]
    others: list[Record] = []
    if runs := [item for item in found if isinstance(item, Run)]:
        frames = _Frames(runs)
        alone = np.ones(len(frames.starts), bool)
        for rows, block in frames.blocks(known, 1):
            alone[rows] = False
            yield tables_of_block(block)
        for start, length in zip(
            frames.starts[alone].tolist(), frames.lengths[alone].tolist(), strict=True
        ):
            frame = frames.buffer.data[start : start + HEADER + length + CRC]
            *reports, message = decode_leniently(frame, runs[0].offset + start, known)
            damage += (report for report in reports if isinstance(report, Damage))
            others.append(message)
    damage.sort(key=lambda item: item.offset or 0)
    yield tables_of([*others, *damage])
