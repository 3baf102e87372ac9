"""One opened input: its format, and its content as records, tables or dissections."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Self

from gnsscodec import formats
from gnsscodec.errors import DecodeError, FormatError
from gnsscodec.formats import Format, Head
from gnsscodec.records import Damage, Record, Verbatim
from gnsscodec.selection import Selection
from gnsscodec.streams import Chunks, Source

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection
    from gnsscodec.schema.columnar.table import Table, Tables

#: The format is told from this many bytes at most.
HEAD_BYTES = 1 << 16
#: A live input need not fill the head: this much of it, this well explained, is enough.
_EARLY_BYTES, _EARLY_SHARE = 1024, 0.75

_URL = re.compile(r"([A-Za-z][A-Za-z0-9+.-]+)://")


def url_scheme(source: object) -> str | None:
    match = _URL.match(source) if isinstance(source, str) else None
    return match[1].lower() if match else None


class Reader:
    """Opens a source and settles its format. Its content can then be taken once."""

    def __init__(
        self,
        source: Source,
        format: str | None = None,
        *,
        strict: bool = False,
        selection: Selection | None = None,
        options: Mapping[str, Any] | None = None,
        progress: Callable[[int], object] | None = None,
    ) -> None:
        options = formats.checked(options or {})
        self._strict = strict
        self._selection = selection or Selection()
        #: What has been met so far, whether it was selected or not.
        self.damage = 0
        self.first_damage: Damage | None = None
        self.met_message = False
        self._source, self._scheme = source, url_scheme(source)
        self._input: Chunks | None = None
        if self._scheme:
            self.format = _for_scheme(self._scheme, format)
        else:
            self._input = Chunks(source, progress)
            self._chunks = iter(self._input)
            try:
                self.format = formats.named(format) if format else self._detect()
            except BaseException:
                self.close()
                raise
        self._options = self.format.pick({**self._selection.shortcuts(), **options})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        if self._input:
            self._input.close()

    def _detect(self) -> Format:
        data, tried = b"", 0
        for chunk in self._chunks:
            data += chunk
            if len(data) >= HEAD_BYTES:
                break
            if len(data) >= max(_EARLY_BYTES, 2 * tried) and self._input and self._input.is_live:
                tried = len(data)
                found, share = formats.best_match(Head(data, complete=False))
                if share >= _EARLY_SHARE:
                    self._chunks = itertools.chain([data], self._chunks)
                    return found
        self._chunks = itertools.chain([data], self._chunks)
        head = Head(data[:HEAD_BYTES], complete=len(data) < HEAD_BYTES)
        found, share = formats.best_match(head) if data else (formats.named("rtcm3"), 0)
        if share > 0:
            return found
        if self._input and self._input.fault:
            raise FormatError(self._input.fault)
        if not head.lines and head.complete:
            raise FormatError("it is empty")
        raise FormatError("its format is not recognised; if you know it, name it with --format")

    def _last_report(self) -> list[Record]:
        fault = self._input and self._input.fault
        return [Damage(data=b"", reason=fault)] if fault else []

    def _all_batches(self) -> Iterator[list[Record]]:
        if self._scheme:
            yield from self.format.schemes[self._scheme](self._source, **self._options)
        else:
            yield from self.format.read(self._chunks, **self._options)
        yield self._last_report()

    def _note_damage(self, count: int, first: Damage) -> None:
        self.damage += count
        self.first_damage = self.first_damage or first
        if self._strict:
            raise DecodeError(str(first))

    def batches(self) -> Iterator[list[Record]]:
        """The records, in lists as they become known."""
        with self:
            for batch in self._all_batches():
                self.met_message = self.met_message or any(
                    not isinstance(r, Verbatim) for r in batch
                )
                damage = [record for record in batch if type(record) is Damage]
                if damage and self._strict:
                    del batch[batch.index(damage[0]) :]
                if (
                    selected := list(filter(self._selection.keeps, batch))
                    if self._selection
                    else batch
                ):
                    yield selected
                if damage:
                    self._note_damage(len(damage), damage[0])

    def _all_tables(self) -> Iterator[Tables]:
        from gnsscodec.schema.columnar.from_records import tables_of

        if self._scheme or not self.format.columns:
            yield from map(tables_of, self._all_batches())
        else:
            yield from self.format.columns(self._chunks, **self._options)
            yield tables_of(self._last_report())

    def column_chunks(self) -> Iterator[Tables]:
        """The tables, in pieces that each count their rows from 0."""
        with self:
            for chunk in self._all_tables():
                self.met_message = self.met_message or bool(chunk.keys() - {"damage"})
                if "damage" in chunk:
                    self._note_damage(chunk["damage"].size, _first_row(chunk["damage"]))
                if selected := self._selection.narrow(chunk) if self._selection else chunk:
                    yield selected

    def dissections(self) -> Iterator[Dissection]:
        with self:
            if self._scheme or not self.format.explain:
                raise FormatError(
                    f"{self._scheme or self.format.name} input has no frames to explain"
                )
            for dissection in self.format.explain(self._chunks, **self._options):
                if dissection.message:
                    self.met_message = True
                    wanted = not self._selection or self._selection.keeps(dissection.message)
                else:
                    self.met_message = self.met_message or not dissection.error
                    wanted = self._selection.wants_type(dissection.type_name)
                if wanted:
                    yield dissection
                if dissection.error and not dissection.message:
                    self._note_damage(1, Damage(data=b"", reason=str(dissection.error)))


def _first_row(damage: Table) -> Damage:
    places = {name: damage[name][0] for name in ("offset", "line")}
    known = {name: int(place) for name, place in places.items() if place >= 0}
    return Damage(data=b"", reason=damage["reason"][0], **known)


def _for_scheme(scheme: str, format: str | None) -> Format:
    for each in [formats.named(format)] if format else formats.all_formats().values():
        if scheme in each.schemes:
            return each
    raise FormatError(f"{scheme}:// addresses cannot be read" + (f" as {format}" if format else ""))
