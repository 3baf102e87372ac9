"""RTCM 3 streams."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.formats import Format, Head, Option, batches_of
from gnsscodec.framing.scanner import Run
from gnsscodec.records import Record, Verbatim

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection
    from gnsscodec.schema.columnar.table import Tables


def _sniff(head: Head) -> float:
    if b"\xd3" not in head.data:
        return 0
    from gnsscodec.rtcm3.framer import new_scanner

    runs = [item for item in new_scanner().scan(head.data, final=True) if isinstance(item, Run)]
    share = sum(run.bounds[-1] - run.bounds[0] for run in runs) / len(head.data)
    # A lone frame that is cut or damaged is still better named than called foreign.
    looks_like_one = head.data[0] == 0xD3 and head.data[1:2] <= b"\x03" and len(head.data) <= 1029
    return max(share, 0.01 * looks_like_one)


def _read(chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    from gnsscodec.rtcm3 import Framer

    return batches_of(Framer(**options), chunks)


def _write(records: Iterable[Any]) -> Iterator[bytes]:
    from gnsscodec.rtcm3 import encode

    return (record.data if isinstance(record, Verbatim) else encode(record) for record in records)


def _columns(chunks: Iterable[bytes], **options: Any) -> Iterator[Tables]:
    from gnsscodec.rtcm3.bulk import column_chunks

    return column_chunks(chunks, **options)


def _explain(chunks: Iterable[bytes], **options: Any) -> Iterator[Dissection]:
    from gnsscodec.rtcm3.framer import explain_stream

    return explain_stream(chunks, **options)


FORMATS = [
    Format(
        name="rtcm3",
        summary="A stream of RTCM 3 frames.",
        sniff=_sniff,
        read=_read,
        modules=("gnsscodec.rtcm3",),
        options=(Option("messages", "Declarations to use beside the registered ones."),),
        owns=lambda record: str(record.type_name).startswith("rtcm3."),
        write=_write,
        columns=_columns,
        explain=_explain,
    )
]
