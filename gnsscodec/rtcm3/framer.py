"""A stream of frames to records, without I/O."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime

from gnsscodec.errors import DecodeError
from gnsscodec.framing.scanner import Run, Scanner
from gnsscodec.records import Damage, Record
from gnsscodec.rtcm3 import company
from gnsscodec.rtcm3.catalog import Catalog, catalog
from gnsscodec.rtcm3.chunked import Dechunker
from gnsscodec.rtcm3.frame import CRC, HEADER, PREAMBLE, FrameEnvelope, decode_checked, explain_with
from gnsscodec.rtcm3.message import Message, Undecoded, key_of_payload, type_name_of
from gnsscodec.rtcm3.observables import Observer
from gnsscodec.schema import Dissection

#: With fewer frames in hand, NumPy costs more than it saves, and is not even imported.
_BULK_FRAMES = 200
#: A chunk below this size shows that the source has no more at hand, and so ends a piece.
_FULL_CHUNK = 1 << 17
_FRAMES = FrameEnvelope()

Wanted = Callable[[str | None], bool]


def gathered(chunks: Iterable[bytes], size: int) -> Iterator[bytes]:
    """Pieces of ``size`` bytes, since each type costs NumPy a fixed time in every piece."""
    held: list[bytes] = []
    for chunk in chunks:
        held.append(chunk)
        if len(chunk) < _FULL_CHUNK or sum(map(len, held)) >= size:
            yield b"".join(held)
            held = []
    yield b"".join(held)


def new_scanner() -> Scanner:
    """Finds frames and nothing else."""
    return Scanner([_FRAMES], "RTCM 3")


class Splitter:
    """Cuts a stream into runs of frames, and the records that lie between them."""

    def __init__(self, known: Catalog, wanted: Wanted | None = None) -> None:
        self._dechunker = Dechunker()
        self._scanner = Scanner([_FRAMES, *company.ENVELOPES], "RTCM 3")
        self._known, self._wanted = known, wanted
        self._wants_key = functools.cache(self._wants)

    def split(self, data: bytes, *, final: bool = False) -> list[Run | Record]:
        found: list[Run | Record] = []
        for item in self._scanner.scan(self._dechunker.feed(data, final=final), final=final):
            if isinstance(item, Damage):
                found.append(item)
            elif item.envelope is _FRAMES:
                found += self._wanted_runs(item) if self._wanted else [item]
            else:
                for start, end in itertools.pairwise(item.bounds):
                    record = company.record_of(item.envelope, item.buffer[start:end])
                    if not self._wanted or self._wanted(record.type_name):
                        found.append(record)
        return found

    def split_all(self, chunks: Iterable[bytes]) -> Iterator[list[Run | Record]]:
        yield from map(self.split, chunks)
        yield self.split(b"", final=True)

    def _wants(self, key: int) -> bool:
        # A payload that does not fit its declaration is named after its number.
        names = [type_name_of(key), *(str(cls.type_name) for cls in self._known.get(key, ()))]
        return any(map(self._wanted, names)) if self._wanted else True

    def _wanted_runs(self, run: Run) -> list[Run]:
        runs: list[Run] = []
        for start, end in itertools.pairwise(run.bounds):
            first_bytes = run.buffer[start + HEADER : min(start + HEADER + 3, end - CRC)]
            if self._wants_key(key_of_payload(first_bytes)):
                if not runs or runs[-1].bounds[-1] != start:
                    runs.append(run._replace(bounds=[start]))
                runs[-1].bounds.append(end)
        return runs


def decode_leniently(frame: bytes, offset: int, known: Catalog) -> list[Record]:
    """The message of a sound frame; or, if the payload does not fit, a report and the payload."""
    try:
        return [decode_checked(frame, known)]
    except DecodeError as error:
        kept = Undecoded(
            undecoded=frame[HEADER:-CRC], reason=str(error), frame_reserved=frame[1] >> 2
        )
        return [Damage(data=b"", reason=str(error), offset=offset), kept]


def decode_found(found: list[Run | Record], known: Catalog) -> list[Record]:
    runs = [item for item in found if isinstance(item, Run)]
    ready: Iterable[Record | None] = itertools.repeat(None)
    if sum(len(run.bounds) - 1 for run in runs) >= _BULK_FRAMES:
        from gnsscodec.rtcm3.bulk import decode_runs

        ready = decode_runs(runs, known)
    messages = iter(ready)
    records: list[Record] = []
    for item in found:
        if not isinstance(item, Run):
            records.append(item)
            continue
        for (start, end), message in zip(itertools.pairwise(item.bounds), messages, strict=False):
            if message is None:
                records += decode_leniently(item.buffer[start:end], item.offset + start, known)
            else:
                records.append(message)
    return records


class Framer:
    """Turns a byte stream into records, however it is cut into chunks.

    ``messages``, ``layouts``
        As for ``decode``.
    ``observations``
        Follow each legacy message and MSM with its ``Observation`` records.
    ``reference_time``
        A GPS time near the first epoch, which gives the observations their ``gps_time``.
    ``wanted``
        Says from a type name whether to give such records. ``Damage`` is always given.
    """

    def __init__(
        self,
        *,
        messages: Iterable[type[Message]] = (),
        layouts: Iterable[str] = (),
        observations: bool = False,
        reference_time: datetime | None = None,
        wanted: Wanted | None = None,
    ) -> None:
        self._known = catalog(messages, layouts)
        self._observer = Observer(reference_time) if observations else None
        self._wanted = wanted
        # Observations come from messages that may themselves be unwanted.
        self._splitter = Splitter(self._known, None if observations else wanted)

    def feed(self, data: bytes) -> list[Record]:
        """Take more bytes, and return the records that they complete."""
        return self._records(self._splitter.split(data))

    def close(self) -> list[Record]:
        """End the stream, and return what was still waiting."""
        return self._records(self._splitter.split(b"", final=True))

    def _records(self, found: list[Run | Record]) -> list[Record]:
        records = decode_found(found, self._known)
        if self._observer is None:
            return records
        observe, wanted = self._observer.observe, self._wanted
        records = [each for record in records for each in (record, *observe(record))]
        if wanted is None:
            return records
        return [each for each in records if isinstance(each, Damage) or wanted(each.type_name)]


def explain_stream(
    chunks: Iterable[bytes], *, messages: Iterable[type[Message]] = (), layouts: Iterable[str] = ()
) -> Iterator[Dissection]:
    """A dissection of each frame of a stream, and of the damage between them."""
    known = catalog(messages, layouts)
    for item in itertools.chain.from_iterable(Splitter(known).split_all(chunks)):
        if isinstance(item, Run):
            for start, end in itertools.pairwise(item.bounds):
                yield explain_with(item.buffer[start:end], known)
        elif isinstance(item, Damage) and item.data[0] == PREAMBLE:
            yield explain_with(item.data, known)
        elif isinstance(item, Damage):
            yield Dissection("damage", error=DecodeError(str(item)))
