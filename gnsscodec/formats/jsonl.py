"""The JSON Lines that ``decode`` prints, as an input for every other verb."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from gnsscodec.errors import EncodeError, FormatError
from gnsscodec.formats import Format, Head, import_all_types
from gnsscodec.framing.lines import Transcoder
from gnsscodec.records import Damage, Record

#: Far above the longest record that ``decode`` prints.
LONGEST_LINE = 1 << 22

_TYPE = re.compile(rb'"type"\s*:\s*"[a-z]')


def record_of(text: str | bytes) -> Record:
    from gnsscodec.schema.json import from_json

    try:
        return from_json(text)
    except EncodeError:
        # The type may belong to a format that is not imported yet.
        import_all_types()
    return from_json(text)


def numbered_lines(chunks: Iterable[bytes]) -> Iterator[list[tuple[int, bytes]]]:
    """For each chunk, the lines that it completes and that are not blank."""
    transcoder, pending, number = Transcoder(), bytearray(), 1
    for chunk in chunks:
        first, *others = transcoder.feed(chunk).split(b"\n")
        pending += first
        if len(pending) > LONGEST_LINE:
            raise FormatError(f"line {number} is longer than {LONGEST_LINE} bytes")
        if others:
            lines = enumerate([bytes(pending), *others[:-1]], number)
            yield [(each, line) for each, line in lines if line.strip()]
            pending, number = bytearray(others[-1]), number + len(others)
    if (last := bytes(pending) + transcoder.feed(b"", final=True)).strip():
        yield [(number, last)]


def _leniently(number: int, line: bytes) -> Record:
    try:
        return record_of(line)
    except EncodeError as error:
        # A report only: the line's bytes must not end up in a file of another format.
        return Damage(data=b"", reason=str(error), line=number)


def _read(chunks: Iterable[bytes]) -> Iterator[list[Record]]:
    return ([_leniently(*line) for line in lines] for lines in numbered_lines(chunks))


def _write(records: Iterable[Record]) -> Iterator[bytes]:
    from gnsscodec.schema.json import to_json_lines

    return (to_json_lines([record]) for record in records)


def _sniff(head: Head) -> float:
    return head.share_of_lines(lambda line: line.startswith(b"{") and _TYPE.search(line))


FORMATS = [
    Format(
        name="jsonl",
        summary="Records as JSON, one in each line, as decode prints them.",
        sniff=_sniff,
        read=_read,
        modules=(),
        write=_write,
    )
]
