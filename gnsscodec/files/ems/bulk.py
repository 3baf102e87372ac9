"""Many EMS lines at once: as records, or as tables."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.files.ems.framer import Splitter
from gnsscodec.files.ems.line import EmsLine
from gnsscodec.files.ems.reader import LineReader
from gnsscodec.files.ems.scan import Scan, scan
from gnsscodec.records import Record
from gnsscodec.sbas import bulk
from gnsscodec.sbas.frame import encode
from gnsscodec.sbas.message import FRAME_BYTES
from gnsscodec.schema.columnar.from_records import tables_of
from gnsscodec.schema.columnar.table import Table, Tables

_BANDS = np.array(["L1", "L5"], object)
#: Tables are made from this many lines at a time, since each type has a cost of its own.
_TABLE_LINES = 1 << 17
_SCAN_BYTES = 1 << 20


def _in_order(text: bytes, found: Scan, reader: LineReader) -> Iterator[slice | list[Record]]:
    """Runs of the sound lines, and between them the records of the others."""
    changes = np.flatnonzero(found.is_sound[1:] != found.is_sound[:-1]) + 1
    taken = 0
    for first, last in itertools.pairwise([0, *changes.tolist(), len(found.ends)]):
        if found.is_sound[first]:
            rows = slice(taken, taken := taken + last - first)
            reader.pass_over(last - first, crlf=bool(found.crlf[taken - 1]))
            yield rows
        else:
            yield reader.feed(text[found.ends[first - 1] if first else 0 : found.ends[last - 1]])


def _kinds(found: Scan, reader: LineReader) -> NDArray[np.int16]:
    return bulk.kinds_of(found.is_l5, found.number, found.prn, reader.choices)


def records_of(text: bytes, reader: LineReader) -> list[Record]:
    """What ``reader`` would give for some whole lines."""
    found = scan(text)
    kinds = _kinds(found, reader)
    prns, times = found.prn.tolist(), found.gps_time.tolist()
    wanted = np.ones(len(kinds), bool)
    if reader.wanted_reception:
        wanted[:] = list(map(reader.wanted_reception, prns, times))
    for kind in np.flatnonzero(np.bincount(kinds)).tolist():
        if not reader.wants_type(EmsLine, *bulk.meaning(kind)[:2]):
            wanted[kinds == kind] = False
    messages = np.empty(len(kinds), object)
    messages[wanted] = bulk.messages_of(found.frames[wanted], kinds[wanted])
    bands, none = _BANDS[found.is_l5.view(np.uint8)].tolist(), itertools.repeat(None)
    positional: Any = EmsLine
    lines = list(
        map(positional, prns, times, bands, messages.tolist(), none, none, found.crlf.tolist())
    )
    records: list[Record] = []
    for part in _in_order(text, found, reader):
        if isinstance(part, slice):
            records += itertools.compress(lines[part], wanted[part].tolist())
        else:
            records += part
    return records


class _Rows:
    """The lines that are waiting to become tables."""

    def __init__(self, reader: LineReader) -> None:
        self._reader = reader
        #: PRNs, times, bands, frames and kinds.
        self._pieces: list[tuple[NDArray[Any], ...]] = []
        #: Damage, and lines whose messages have no fields to locate.
        self._others: list[Record] = []
        self.size = 0

    def add_text(self, text: bytes) -> None:
        found = scan(text)
        kinds = _kinds(found, self._reader)
        columns = found.prn, found.gps_time, _BANDS[found.is_l5.view(np.uint8)], found.frames, kinds
        for part in _in_order(text, found, self._reader):
            if isinstance(part, slice):
                self._pieces.append(tuple(column[part] for column in columns))
            else:
                self.add_records(part)
        self.size += len(kinds)

    def add_records(self, records: list[Record]) -> None:
        self.size += len(records)
        lines, kinds = [], []
        for record in records:
            kind = bulk.NO_KIND
            if isinstance(record, EmsLine):
                kind = bulk.kind_of(record.message, self._reader.choices.layout(record.prn))
                lines.append(record)
                kinds.append(kind)
            if kind == bulk.NO_KIND:
                self._others.append(record)
        if lines:
            frames = b"".join(encode(x.message)[:FRAME_BYTES].ljust(FRAME_BYTES) for x in lines)
            self._pieces.append(
                (
                    np.array([line.prn for line in lines], np.int64),
                    np.array([line.gps_time for line in lines], "datetime64[us]"),
                    np.array([line.band for line in lines], object),
                    np.frombuffer(frames, f"V{FRAME_BYTES}"),
                    np.array(kinds, np.int16),
                )
            )

    def tables(self, wanted: Callable[[str], bool] | None) -> Iterator[Tables]:
        if self._pieces:
            prn, time, band, frames, kinds = map(np.concatenate, zip(*self._pieces, strict=True))
            lines = Table(len(prn))
            lines.update(prn=prn, gps_time=time, band=band)
            yield {"ems.line": lines}
            yield from bulk.tables_of_frames(frames, kinds, lines, wanted)
        others = tables_of(self._others)
        others.pop("ems.line", None)
        yield others


def _joined(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Larger chunks, which end with a line where they can."""
    held: list[bytes] = []
    size = 0
    for chunk in chunks:
        size += len(chunk)
        if size >= _SCAN_BYTES:
            end = chunk.rfind(b"\n") + 1 or len(chunk)
            yield b"".join([*held, memoryview(chunk)[:end]])
            held, size = [chunk[end:]], 0
        else:
            held.append(chunk)
    yield b"".join(held)


def column_chunks(chunks: Iterable[bytes], **options: Any) -> Iterator[Tables]:
    """The tables of a file, piece by piece."""
    wanted = options.pop("wanted", None)
    options.pop("wanted_reception", None)
    reader = LineReader(**options)
    splitter, rows = Splitter(reader), _Rows(reader)
    for chunk in _joined(chunks):
        records, lines, rest = splitter.feed(chunk)
        rows.add_records(records)
        if lines:
            rows.add_text(lines)
            rows.add_records(reader.feed(rest))
        if rows.size >= _TABLE_LINES:
            yield from rows.tables(wanted)
            rows = _Rows(reader)
    rows.add_records(reader.close())
    yield from rows.tables(wanted)
