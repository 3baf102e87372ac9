"""RINEX navigation files, YUMA almanacs, and hex logs of subframes and strings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.formats import REFERENCE_TIME, Format, Head, batches_of
from gnsscodec.records import Record

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection

_RINEX = re.compile(rb"(?i)\s*(?:[\d.]+\s+([A-Z]))?.{0,80}RINEX VERSION / TYPE")
_YUMA_LABELS = [
    re.compile(rb'(?i)[\s"]*' + label)
    for label in (rb"ID\s*:", rb"SQRT", rb"Time\s+of\s+Appl", rb"Mean\s+Anom", rb"Af0")
]
_LOG_LINE = re.compile(
    rb"\s*(\d{1,4}\s+){1,2}([0-9a-fA-F]{80}\s+)?(8[bB]|74)[0-9a-fA-F]{73}0?$"
    rb"|\s*\d{1,4}\s+[\d.]{1,16}\s+\d{1,3}\s+[+-]?\d\d?\s+\d\s+[0-9a-fA-F]{22}$"
)
_RINEX_TYPES = {
    "rinex_nav.header",
    "navigation.keplerian_ephemeris",
    "navigation.glonass_ephemeris",
    "navigation.geo_ephemeris",
    "navigation.klobuchar",
    "navigation.utc",
}


def _sniff_rinex(head: Head) -> float:
    for line in head.lines[:10]:
        if match := _RINEX.match(line[:300].replace(b"\xc2\xa0", b" ")):
            kind = (match[1] or b"?").upper()
            # Type S is PEGASUS's. Of any other, the reader can at least say what it is.
            return 1 if kind in b"NGHJLE" else 0 if kind == b"S" else 0.01
    return 0


def _read_rinex(chunks: Iterable[bytes]) -> Iterator[list[Record]]:
    from gnsscodec.files.rinex_nav import Framer

    return batches_of(Framer(), chunks)


def _write_rinex(records: Iterable[Record]) -> Iterator[bytes]:
    from gnsscodec.files.rinex_nav.writer import pieces

    return pieces(records)


def _sniff_yuma(head: Head) -> float:
    lines = [line[:80] for line in head.lines[:40] if b":" in line]
    return float(sum(any(map(label.match, lines)) for label in _YUMA_LABELS) >= 3)


def _read_yuma(chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    from gnsscodec.files.yuma import Framer

    return batches_of(Framer(**options), chunks)


def _write_yuma(records: Iterable[Record]) -> Iterator[bytes]:
    from gnsscodec.files.yuma import entry

    return map(entry, records)


def _sniff_log(head: Head) -> float:
    matches = [bool(_LOG_LINE.match(line[:300])) for line in head.lines[:40]]
    return sum(matches) / (len(matches) or 1)


def _read_log(chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    from gnsscodec.files.navigation_log import Framer

    return batches_of(Framer(**options), chunks)


def _explain_log(chunks: Iterable[bytes], **options: Any) -> Iterator[Dissection]:
    from gnsscodec.files.navigation_log import explain_stream

    return explain_stream(chunks)


FORMATS = [
    Format(
        name="rinex-nav",
        summary="A RINEX navigation file, version 2 or 3.",
        sniff=_sniff_rinex,
        read=_read_rinex,
        modules=("gnsscodec.files.rinex_nav",),
        owns=lambda record: record.type_name in _RINEX_TYPES,
        write=_write_rinex,
    ),
    Format(
        name="yuma",
        summary="A YUMA almanac.",
        sniff=_sniff_yuma,
        read=_read_yuma,
        modules=("gnsscodec.navigation",),
        options=(REFERENCE_TIME,),
        owns=lambda record: record.type_name == "navigation.keplerian_almanac",
        write=_write_yuma,
    ),
    Format(
        name="nav-hex",
        summary="GPS subframes or GLONASS strings, one in hex on each line.",
        sniff=_sniff_log,
        read=_read_log,
        modules=("gnsscodec.navigation.lnav", "gnsscodec.navigation.glonass"),
        options=(REFERENCE_TIME,),
        explain=_explain_log,
    ),
]
