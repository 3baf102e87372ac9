"""The tables of a stream. Messages from which nothing is derived never become objects."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from datetime import datetime

import numpy as np

from gnsscodec.edas.boundaries import Body, Found
from gnsscodec.edas.framer import with_derived
from gnsscodec.edas.header import Unit
from gnsscodec.edas.reassembly import CARRIERS, Reassembler
from gnsscodec.edas.scanner import UnitScanner
from gnsscodec.edas.unit import Declarations, edas_catalog, read_unit
from gnsscodec.framing.scanner import Run
from gnsscodec.records import Damage, Record
from gnsscodec.rtcm3.bulk import Frames
from gnsscodec.rtcm3.frame import Catalog, FrameEnvelope
from gnsscodec.schema.columnar.from_bits import tables_of_block
from gnsscodec.schema.columnar.from_records import inherit, tables_of
from gnsscodec.schema.columnar.gather import Integers
from gnsscodec.schema.columnar.locate import Block
from gnsscodec.schema.columnar.table import Table, Tables

#: Stands for a message that goes into its table by another way.
_IN_BULK = Record()


def column_chunks(
    chunks: Iterable[bytes],
    *,
    reference_time: datetime | None = None,
    prn: int | None = None,
    time_tag_epoch: datetime | None = None,
    messages: Declarations = (),
) -> Iterator[Tables]:
    """The tables of a stream, piece by piece."""
    known, reassembler = edas_catalog(messages), Reassembler(reference_time, prn, time_tag_epoch)
    for found in UnitScanner().scan_all(chunks):
        yield from _tables(found, known, reassembler)
    yield tables_of(reassembler.close())


def _blocks(units: list[Found], known: Catalog) -> list[tuple[Integers, Block]]:
    """The messages that need not be objects, with their places among the parts of all units."""
    # The frames of a damaged unit go one by one, and the rows of a table must stay in order.
    if any(unit.body in (Body.FAULTY_FRAMES, Body.EXCUSED_FRAMES) for unit in units):
        return []
    parts = [part if unit.body is Body.FRAMES else None for unit in units for part in unit.parts]
    places = np.flatnonzero([part is not None for part in parts])
    if not places.size:
        return []
    frames = list(filter(None, parts))
    bounds = [0, *itertools.accumulate(map(len, frames))]
    blocks = Frames([Run(FrameEnvelope(), b"".join(frames), bounds, 0)]).blocks(known, 1)
    return [(places[rows], block) for rows, block in blocks if not issubclass(block.cls, CARRIERS)]


def _tables(
    found: list[Found | Damage], known: Catalog, reassembler: Reassembler
) -> Iterator[Tables]:
    units = [item for item in found if not isinstance(item, Damage)]
    owners = np.repeat(np.arange(len(units)), [len(unit.parts) for unit in units])
    blocks = _blocks(units, known)
    in_bulk = np.zeros(len(owners), bool)
    for places, _ in blocks:
        in_bulk[places] = True
    skipped, end = in_bulk.tolist(), 0
    records: list[Record] = []
    bare_units: dict[bytes, Unit] = {}
    for item in found:
        if isinstance(item, Damage):
            records.append(item)
            continue
        offset, control, parts, _, _ = item
        start, end = end, end + len(parts)
        if all(skipped[start:end]) and (unit := bare_units.get(control)):
            records.append(unit)
            continue
        ready = [_IN_BULK if is_skipped else None for is_skipped in skipped[start:end]]
        reports, unit = read_unit(item, known, ready)
        unit = unit.replace(messages=tuple(x for x in unit.messages if x is not _IN_BULK))
        if not unit.messages:
            bare_units[control] = unit
        records += (*reports, *with_derived(unit, offset, reassembler))
    tables = tables_of(records)
    # The caller may change a table once it has it.
    pieces = []
    for places, block in blocks:
        inherit(table := Table(block.size), tables["edas.unit"], owners[places])
        pieces.append(tables_of_block(block, table))
    yield from (tables, *pieces)
