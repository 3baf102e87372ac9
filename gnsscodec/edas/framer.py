"""A stream of units to records, without I/O."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

from gnsscodec import rtcm3
from gnsscodec.edas.header import CRC_SIZE, Unit
from gnsscodec.edas.reassembly import CARRIERS, Reassembler
from gnsscodec.edas.scanner import Body, Found, UnitScanner
from gnsscodec.edas.unit import (
    Declarations,
    edas_catalog,
    explain_damage,
    explain_found,
    read_unit,
    surplus_reports,
    unit_fields,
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


def as_run(frames: list[bytes]) -> Run:
    """The frames as though no headers lay between them."""
    return Run(FrameEnvelope(), b"".join(frames), [0, *itertools.accumulate(map(len, frames))], 0)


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
        observations: bool = False,
        messages: Declarations = (),
    ) -> None:
        self._known = edas_catalog(messages)
        self._scanner = UnitScanner()
        self._reassembler = Reassembler(reference_time, prn)
        self._observer = Observer(reference_time) if observations else None

    def expect_unit(self) -> None:
        """Say that the next byte starts a unit, as the first of a connection does.

        Otherwise a status unit at the very start is held until what follows bears it out.
        """
        self._scanner.expect_unit()

    def feed(self, data: bytes) -> list[Record]:
        """Take more bytes, and return the records that they complete."""
        return self._records(self._scanner.scan(data))

    def close(self) -> list[Record]:
        """End the stream, and return what was still waiting. Another may then be fed."""
        return self._records(self._scanner.scan(b"", final=True)) + self._reassembler.close()

    def _records(self, found: list[Found | Damage]) -> list[Record]:
        sound = Body.FRAMES
        frames = [x for item in found if type(item) is tuple and item[3] is sound for x in item[2]]
        if len(frames) < _BULK_FRAMES:
            records = [record for item in found for record in self._read_alone(item)]
        else:
            records = self._read_together(found, frames)
        return records if self._observer is None else list(_observed(records, self._observer))

    def _read_alone(
        self, item: Found | Damage, ready: Iterable[Record | None] = ()
    ) -> list[Record]:
        if isinstance(item, Damage):
            return [item]
        reports, unit = read_unit(item, self._known, ready)
        return [*reports, *with_derived(unit, item[0], self._reassembler)]

    def _read_together(self, found: list[Found | Damage], frames: list[bytes]) -> list[Record]:
        from gnsscodec.rtcm3.bulk import decode_runs

        ready = tuple(decode_runs([as_run(frames)], self._known))
        # The places of the messages that need more than a place in their unit.
        kinds = list(map(type, ready))
        special = {kind for kind in set(kinds) if issubclass(kind, (type(None), *CARRIERS))}
        places = itertools.compress(itertools.count(), map(special.__contains__, kinds))
        next_special = next(places, len(ready))
        records: list[Record] = []
        new_unit: Any = Unit
        sound, end = Body.FRAMES, 0
        for item in found:
            if type(item) is not tuple or item[3] is not sound:
                records += self._read_alone(item)
                continue
            start, end = end, end + len(item[2])
            if end <= next_special:
                records.append(new_unit(*unit_fields(item[1][CRC_SIZE:]), 0, ready[start:end]))
                continue
            records += self._read_alone(item, ready[start:end])
            while next_special < end:
                next_special = next(places, len(ready))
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
