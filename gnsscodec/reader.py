"""One opened input: its format, and its content as records, tables or dissections."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Self

from gnsscodec import formats
from gnsscodec.errors import DecodeError, FormatError
from gnsscodec.formats import Format, Head
from gnsscodec.records import Damage, Record
from gnsscodec.streams import Chunks, Source

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection
    from gnsscodec.schema.columnar.table import Tables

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
        options: Mapping[str, Any] | None = None,
        progress: Callable[[int], object] | None = None,
    ) -> None:
        options = options or {}
        if unknown := options.keys() - formats.all_options().keys():
            raise TypeError(f"no format takes the option {unknown.pop()!r}")
        self._strict = strict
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
        self._options = self.format.pick(options)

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
            if len(data) >= max(_EARLY_BYTES, 2 * tried):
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

    def batches(self) -> Iterator[list[Record]]:
        """The records, in lists as they become known."""
        if self._scheme:
            batches = self.format.schemes[self._scheme](self._source, **self._options)
        else:
            batches = self.format.read(self._chunks, **self._options)
        with self:
            for batch in batches:
                yield from self._checked(batch)
            yield from self._checked(self._last_report())

    def _checked(self, batch: list[Record]) -> Iterator[list[Record]]:
        if self._strict:
            for index, record in enumerate(batch):
                if isinstance(record, Damage):
                    yield batch[:index]
                    raise DecodeError(str(record))
        if batch:
            yield batch

    def column_chunks(self) -> Iterator[Tables]:
        """The tables, in pieces that each count their rows from 0."""
        from gnsscodec.schema.columnar.from_records import tables_of

        if self._scheme or not self.format.columns:
            yield from map(tables_of, self.batches())
            return
        with self:
            for chunk in self.format.columns(self._chunks, **self._options):
                if self._strict and "damage" in chunk:
                    raise DecodeError(str(_first_damage(chunk)))
                yield chunk
            yield from map(tables_of, self._checked(self._last_report()))

    def dissections(self) -> Iterator[Dissection]:
        with self:
            if self._scheme or not self.format.explain:
                raise FormatError(
                    f"{self._scheme or self.format.name} input has no frames to explain"
                )
            yield from self.format.explain(self._chunks, **self._options)


def _first_damage(chunk: Tables) -> Damage:
    table = chunk["damage"]
    places = {name: table[name][0] for name in ("offset", "line")}
    known = {name: int(place) for name, place in places.items() if place >= 0}
    return Damage(data=b"", reason=table["reason"][0], **known)


def _for_scheme(scheme: str, format: str | None) -> Format:
    for each in [formats.named(format)] if format else formats.all_formats().values():
        if scheme in each.schemes:
            return each
    raise FormatError(f"{scheme}:// addresses cannot be read" + (f" as {format}" if format else ""))
