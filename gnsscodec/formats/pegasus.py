"""PEGASUS's tables, its SBAS and GLONASS almanacs, and its SBAS ephemerides."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.formats import REFERENCE_TIME, Format, Head, Option, batches_of
from gnsscodec.records import Record

if TYPE_CHECKING:
    pass

#: A line that matches neither of these is not worth importing the reader for.
_NAMED = re.compile(
    rb"(?i)(?:G|RX|REF).?(?:WEEK|SEC)|ACUTC|medll|Sample|SVN.?0|MT\W+17|Slot\W+nA"
    rb"|^\W*2[.\d]*\W+S.*RINEX"
)
_TRACK_ROW = re.compile(rb'[\s"]*\d{1,4}(?:[\s;,"]+[+-]?\d[\d.]*){4,8}[\s"]*$')


def _sniff(head: Head) -> float:
    opening = [line for line in head.lines[:21] if _NAMED.search(line) or _TRACK_ROW.match(line)]
    if not opening:
        return 0
    from gnsscodec.files.pegasus.codec import reader_for
    from gnsscodec.files.pegasus.text import Line

    for line in opening:
        if reader_for(Line.of(0, line).text):
            # Under a header that may say anything, only its numbers show a reference track.
            return head.share_of_lines(_TRACK_ROW.match) / 2 if _TRACK_ROW.match(line) else 1
    return 0


def _read(chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    from gnsscodec.files.pegasus import Framer

    return batches_of(Framer(**options), chunks)


def _write(records: Iterable[Record]) -> Iterator[bytes]:
    from gnsscodec.files.pegasus.codec import encoded

    return encoded(records)


def _owns(record: Record) -> bool:
    name = str(record.type_name)
    return name.startswith("pegasus.") or name in (
        "navigation.geo_almanac",
        "navigation.glonass_almanac",
    )


FORMATS = [
    Format(
        name="pegasus",
        summary="A PEGASUS table, SBAS or GLONASS almanac, or SBAS ephemeris file.",
        sniff=_sniff,
        read=_read,
        modules=("gnsscodec.files.pegasus",),
        options=(
            REFERENCE_TIME,
            Option(
                "check_ranges",
                "In PEGASUS files, report each value outside the ICD's range as damage.",
                bool,
            ),
        ),
        owns=_owns,
        write=_write,
    )
]
