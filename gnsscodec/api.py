"""The verbs that work on every format."""

from __future__ import annotations

import contextlib
import datetime
import itertools
import os
from collections.abc import Iterable, Iterator
from typing import IO, TYPE_CHECKING, Any

from gnsscodec import formats
from gnsscodec.errors import EncodeError, FormatError
from gnsscodec.formats import jsonl
from gnsscodec.reader import Reader
from gnsscodec.records import Record, Verbatim
from gnsscodec.selection import Selection
from gnsscodec.streams import Source, whole_file

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection
    from gnsscodec.schema.columnar.table import Tables

_CRITERIA = ("types", "satellites", "start", "end")


def read(
    source: Source,
    *,
    format: str | None = None,
    strict: bool = False,
    types: str | Iterable[str] | None = None,
    satellites: str | Iterable[str | int] | None = None,
    start: datetime.datetime | None = None,
    end: datetime.datetime | None = None,
    **options: Any,
) -> Iterator[Record]:
    """The records of a path, bytes, binary file or URL, lazily and in order.

    Input that is no valid message comes as ``Damage``; with ``strict`` it raises ``DecodeError``.
    The format is told from the content unless it is named; ``FormatError`` says that it could not
    be. ``options`` are those of the format, such as ``reference_time``.

    ``types`` (globs), ``satellites`` (``"G07"``, ``"E"``, an SBAS PRN) and the GPS times ``start``
    and ``end`` (not included) select records, each where the data has it.
    """
    reader = _open(
        source,
        format=format,
        strict=strict,
        types=types,
        satellites=satellites,
        start=start,
        end=end,
        **options,
    )
    with reader:
        for batch in reader.batches():
            yield from batch


def _open(
    source: Source, *, format: str | None = None, strict: bool = False, **options: Any
) -> Reader:
    types, satellites, start, end = (options.pop(name, None) for name in _CRITERIA)
    options = formats.checked(options)
    selection = Selection(types, satellites, start, end, options.get("reference_time"))
    return Reader(source, format, strict=strict, selection=selection, options=options)


def columns(source: Source, **options: Any) -> Tables:
    """All of an input as ``{type name: {column name: array}}``. It takes the keywords of ``read``.

    A list inside a message is a table of its own, such as ``"rtcm3.1004.satellites"``, whose
    ``message`` column holds row numbers of the message's table. "Not available" is NaN.
    """
    from gnsscodec.schema.columnar.table import join

    return join(_open(source, **options).column_chunks())


def column_chunks(source: Source, **options: Any) -> Iterator[Tables]:
    """As ``columns``, in pieces of bounded size. Row numbers count through the whole input."""
    from gnsscodec.schema.columnar.table import renumber

    with _open(source, **options) as reader:
        yield from renumber(reader.column_chunks())


def write(
    target: str | os.PathLike[str] | IO[bytes],
    records: Iterable[Record],
    *,
    format: str | None = None,
) -> None:
    """The inverse of ``read``. The first message says which format, unless that is named.

    A path gets its file only once all is written.
    """
    with contextlib.ExitStack() as stack:
        is_path = isinstance(target, str | os.PathLike)
        file: Any = stack.enter_context(whole_file(target)) if is_path else target  # type: ignore[arg-type]
        for piece in encoded(records, format):
            file.write(piece)


def encoded(records: Iterable[Record], format: str | None = None) -> Iterator[bytes]:
    """The bytes that ``write`` would write, piece by piece."""
    chosen = formats.named(format) if format else None
    remaining = iter(records)
    if chosen is None:
        for record in remaining:
            if not isinstance(record, Verbatim):
                chosen, remaining = _owner(record), itertools.chain([record], remaining)
                break
            yield record.data
        else:
            return
    if chosen.write is None:
        raise FormatError(f"{chosen.name} is read-only")
    yield from chosen.write(remaining)


def _owner(record: Record) -> formats.Format:
    if not isinstance(record, Record):
        raise EncodeError(f"{type(record).__name__} is no record")
    for each in formats.all_formats().values():
        if each.write and each.owns(record):
            return each
    raise EncodeError(
        "no format writes this type: receiver logs, and what is derived from them, are read-only",
        record.table_name(),
    )


def explain(frame: bytes | Record, *, format: str | None = None, **options: Any) -> Dissection:
    """The bit-level dissection of a message, or of the first frame in some bytes. Print it."""
    from gnsscodec import schema

    owners = (each for each in formats.all_formats().values() if each.write)
    if isinstance(frame, schema.Struct) and not (format or any(o.owns(frame) for o in owners)):
        context = frame.own_context()
        bits = schema.encode_bits(frame, context=context)
        return schema.dissect(type(frame), bits, context=context)
    if isinstance(frame, Record):
        format = format or (None if isinstance(frame, Verbatim) else _owner(frame).name)
        frame = b"".join(encoded([frame], format))
    with Reader(frame, format, options=options) as reader:
        for dissection in reader.dissections():
            return dissection
    raise FormatError("it holds no frame")


def from_json(text: str | bytes) -> Record:
    """The record in one line of JSON, or ``EncodeError``. An unknown key is an error."""
    return jsonl.record_of(text)
