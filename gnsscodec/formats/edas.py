"""EDAS streams, and their RTCM 3 frames without the control headers."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.formats import (
    PRN,
    REFERENCE_TIME,
    Format,
    Head,
    Option,
    batches_of,
    parse_time,
    rtcm3,
)
from gnsscodec.formats.network import NETWORK_OPTIONS, offline
from gnsscodec.records import Damage, Record, Verbatim

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection
    from gnsscodec.schema.columnar.table import Tables

_MODULES = ("gnsscodec.edas.framer", "gnsscodec.net.edas")
_OPTIONS = (
    REFERENCE_TIME,
    PRN,
    *(option for option in rtcm3.FORMATS[0].options if option.name in ("messages", "observations")),
)
_TIME_TAG_EPOCH = Option(
    "time_tag_epoch",
    "For EDAS Service Level 0: the GPS time at which its time tags were 0.",
    parse_time,
    REFERENCE_TIME.metavar,
)
# A first look, which spares most other files the import of the scanner.
_LIKE_A_HEADER = re.compile(
    rb"(?s)\A....[\x01\x02]|[\x01\x03\x04]...\xd3|\x02...[\x00-\x0f\x80-\x8f]|\x00{5}"
)
_IN_UNITS = ("edas.unit", "edas.receiver_measurements", "edas.navigation_correction")


def _sniff(head: Head) -> float:
    # Every header has a type from 0 to 4, and text has no such byte.
    if not any(byte in head.data for byte in range(5)) or not _LIKE_A_HEADER.search(head.data):
        return 0
    from gnsscodec.edas.scanner import UnitScanner

    found = UnitScanner().scan(head.data, final=True)
    units = [item for item in found if not isinstance(item, Damage)]
    # One good CRC-32 settles it, however many bare RTCM 3 frames lie in the damage around it.
    if any(unit.parts and not unit.crc_error for unit in units):
        return 1
    return float(bool(units) and not isinstance(found[0], Damage) and len(found) <= len(units) + 1)


def _read(chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    from gnsscodec.edas import Framer

    return batches_of(Framer(**offline(options)), chunks)


def _columns(chunks: Iterable[bytes], **options: Any) -> Iterator[Tables]:
    from gnsscodec.edas.bulk import column_chunks
    from gnsscodec.schema.columnar.from_records import tables_of

    if options.pop("observations", False):
        return map(tables_of, _read(chunks, observations=True, **options))
    return column_chunks(chunks, **offline(options))


def _read_live(url: str, **options: Any) -> Iterator[list[Record]]:
    from gnsscodec.net.edas import client_for

    return client_for(url, **options).batches()


def _explain(chunks: Iterable[bytes], **options: Any) -> Iterator[Dissection]:
    from gnsscodec.edas.framer import explain_stream

    return explain_stream(chunks, messages=options.get("messages", ()))


def _written(records: Iterable[Record], encode: Callable[[Any], bytes]) -> Iterator[bytes]:
    from gnsscodec.edas.derived import is_derived

    has_source = False
    for record in records:
        if isinstance(record, Verbatim):
            yield record.data
        # With nothing before it to be derived from, a record would be lost: let it be refused.
        elif not (has_source and is_derived(record)):
            has_source = True
            yield encode(record)


def _write(records: Iterable[Record]) -> Iterator[bytes]:
    from gnsscodec.edas import encode

    return _written(records, encode)


def _read_bare(chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    from gnsscodec.edas.framer import read_bare

    return read_bare(chunks, **options)


def _write_bare(records: Iterable[Record]) -> Iterator[bytes]:
    from gnsscodec.rtcm3 import encode

    return _written(records, encode)


def _explain_bare(chunks: Iterable[bytes], **options: Any) -> Iterator[Dissection]:
    from gnsscodec.edas.unit import open_geo_frames, with_ours
    from gnsscodec.rtcm3.framer import explain_stream

    messages = with_ours(options.get("messages", ()))
    return map(open_geo_frames, explain_stream(chunks, messages=messages))


FORMATS = [
    Format(
        name="edas",
        summary="The stream of the EDAS Client Software, Service Level 0 or 1.",
        sniff=_sniff,
        read=_read,
        modules=_MODULES,
        options=(*_OPTIONS, _TIME_TAG_EPOCH, *NETWORK_OPTIONS),
        owns=lambda record: record.type_name in _IN_UNITS,
        write=_write,
        columns=_columns,
        explain=_explain,
        schemes={"tcp": _read_live},
    ),
    Format(
        name="edas-rtcm3",
        summary="RTCM 3 frames in which 4088 to 4092 are EDAS's. It is read only when named.",
        sniff=lambda head: 0,
        read=_read_bare,
        modules=_MODULES,
        options=_OPTIONS,
        owns=lambda record: str(record.type_name).startswith("edas.40"),
        write=_write_bare,
        explain=_explain_bare,
    ),
]
