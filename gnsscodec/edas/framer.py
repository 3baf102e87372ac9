"""A stream of units to records, without I/O."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Iterable, Iterator
from datetime import datetime
from types import NoneType
from typing import Any

from gnsscodec import rtcm3
from gnsscodec.edas.boundaries import Found
from gnsscodec.edas.header import Unit
from gnsscodec.edas.reassembly import CARRIERS, Reassembler
from gnsscodec.edas.row import Row
from gnsscodec.edas.scanner import UnitScanner, one_by_one, unit_of
from gnsscodec.edas.unit import (
    Declarations,
    edas_catalog,
    explain_damage,
    explain_found,
    read_unit,
    surplus_reports,
    unit_maker,
    with_ours,
)
from gnsscodec.errors import DecodeError
from gnsscodec.framing.scanner import Run
from gnsscodec.records import Damage, Record
from gnsscodec.rtcm3.frame import FrameEnvelope
from gnsscodec.rtcm3.observables import Observer
from gnsscodec.schema import Dissection

#: With fewer frames in hand, NumPy costs more than it saves, and is not even imported.
_BULK_FRAMES = 200
#: What a unit holds if it needs a second look: a frame to decode, or bits to reassemble.
_UNFINISHED = (NoneType, *CARRIERS)


def as_runs(rows: list[Row]) -> list[Run]:
    """For ``rtcm3.bulk``, which asks only where frames start, and so skips the headers between."""
    return [Run(FrameEnvelope(), row.buffer, row.starts, row.offset) for row in rows]


def with_derived(unit: Unit, offset: int, reassembler: Reassembler) -> list[Record]:
    records: list[Record] = [*surplus_reports(unit.messages, offset), unit]
    for message in unit.messages:
        records += reassembler.add(message, offset)
    return records


class Framer:
    """Turns a byte stream into units, what they complete, and ``Damage``, however it is cut.

    ``reference_time``
        A GPS time within three days of the stream's start, which gives it its week.
    ``prn``
        The GEO of the uplinked frames.
    ``time_tag_epoch``
        The GPS time at which the time tags of Service Level 0 were 0.
    ``observations``
        Follow each unit with an ``rtcm3.Observation`` for each signal of 1004, 1010 and 4089.
    ``messages``
        RTCM 3 declarations to use beside, or in place of, the usual ones.
    """

    def __init__(
        self,
        *,
        reference_time: datetime | None = None,
        prn: int | None = None,
        time_tag_epoch: datetime | None = None,
        observations: bool = False,
        messages: Declarations = (),
    ) -> None:
        self._known = edas_catalog(messages)
        self._scanner = UnitScanner()
        self._reassembler = Reassembler(reference_time, prn, time_tag_epoch)
        self._observer = Observer(reference_time) if observations else None

    def expect_unit(self) -> None:
        """Say that the next byte starts a unit, as the first of a connection does.

        Otherwise a status unit at the very start is held until what follows bears it out.
        """
        self._scanner.expect_unit()

    def feed(self, data: bytes) -> list[Record]:
        """Take more bytes, and return the records that they complete."""
        return self._records(self._scanner.scan_rows(data))

    def close(self) -> list[Record]:
        """End the stream, and return what was still waiting. Another may then be fed."""
        return self._records(self._scanner.scan_rows(b"", final=True)) + self._reassembler.close()

    def _records(self, found: list[Row | Found | Damage]) -> list[Record]:
        rows = [item for item in found if isinstance(item, Row)]
        records: list[Record] = []
        if sum(row.cuts[-1] for row in rows) < _BULK_FRAMES:
            records += itertools.chain.from_iterable(map(self._read_alone, one_by_one(found)))
        else:
            from gnsscodec.rtcm3.bulk import decode_runs

            ready = iter(decode_runs(as_runs(rows), self._known))
            for item in found:
                if isinstance(item, Row):
                    records += self._read_row(item, tuple(itertools.islice(ready, item.cuts[-1])))
                else:
                    records += self._read_alone(item)
        return records if self._observer is None else list(_observed(records, self._observer))

    def _read_alone(
        self, item: Found | Damage, ready: Iterable[Record | None] = ()
    ) -> list[Record]:
        if isinstance(item, Damage):
            return [item]
        reports, unit = read_unit(item, self._known, ready)
        return [*reports, *with_derived(unit, item.offset, self._reassembler)]

    def _read_row(self, row: Row, messages: tuple[Record | None, ...]) -> Iterable[Record]:
        """``messages`` has ``None`` for each frame that is yet to be decoded."""
        bodies: Iterable[tuple[Any, ...]] = zip(messages, strict=True)
        if len(messages) != len(row.controls):
            bodies = map(messages.__getitem__, map(slice, row.cuts, row.cuts[1:]))
        if len(set(row.controls)) == 1:
            units = list(map(unit_maker(row.controls[0]), bodies))
        else:
            units = list(map(operator.call, map(unit_maker, row.controls), bodies))
        if not any(issubclass(kind, _UNFINISHED) for kind in set(map(type, messages))):
            return units
        records: list[Record] = []
        for index, unit in enumerate(units):
            if any(map(isinstance, unit.messages, itertools.repeat(_UNFINISHED))):
                records += self._read_alone(unit_of(row, index), unit.messages)
            else:
                records.append(unit)
        return records


def _observed(records: list[Record], observer: Observer) -> Iterator[Record]:
    for record in records:
        yield record
        for message in record.messages if isinstance(record, Unit) else ():
            yield from observer.observe(message)


def read_bare(
    chunks: Iterable[bytes],
    *,
    reference_time: datetime | None = None,
    prn: int | None = None,
    observations: bool = False,
    messages: Declarations = (),
) -> Iterator[list[Record]]:
    """The RTCM 3 frames of EDAS without their control headers, and what they complete."""
    framer = rtcm3.Framer(
        messages=with_ours(messages), observations=observations, reference_time=reference_time
    )
    reassembler = Reassembler(reference_time, prn)

    def completed(batch: list[Record]) -> list[Record]:
        return [
            each
            for record in batch
            for each in (*surplus_reports([record], None), record, *reassembler.add(record))
        ]

    for chunk in chunks:
        yield completed(framer.feed(chunk))
    yield completed(framer.close()) + reassembler.close()


def explain_stream(chunks: Iterable[bytes], *, messages: Declarations = ()) -> Iterator[Dissection]:
    """A dissection of each unit of a stream, and of the damage between them."""
    messages = tuple(messages)
    for item in itertools.chain.from_iterable(UnitScanner().scan_all(chunks)):
        if isinstance(item, Damage):
            yield explain_damage(item.data, DecodeError(str(item)), messages)
        else:
            yield explain_found(item, messages)
