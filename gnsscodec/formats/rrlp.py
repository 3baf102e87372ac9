"""RRLP, in the published layout and in the change request's."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.formats import Format
from gnsscodec.records import Record

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection
    from gnsscodec.schema.columnar.table import Tables


def _format(name: str, layout: str, summary: str, module: str) -> Format:
    def read(chunks: Iterable[bytes]) -> Iterator[list[Record]]:
        from gnsscodec.rrlp import files

        return files.read(chunks, layout)

    def write(records: Iterable[Any]) -> Iterator[bytes]:
        from gnsscodec.rrlp import files

        return files.write(records, layout)

    def columns(chunks: Iterable[bytes]) -> Iterator[Tables]:
        from gnsscodec.schema.columnar.from_records import tables_of

        # Most of the hundreds of optional parts are in no PDU of a file.
        for tables in map(tables_of, read(chunks)):
            yield {name: table for name, table in tables.items() if table.size}

    def explain(chunks: Iterable[bytes]) -> Iterator[Dissection]:
        from gnsscodec.rrlp import files

        return files.dissections(chunks, layout)

    return Format(
        name=name,
        summary=summary,
        # A PDU has no mark, length or checksum, and many bytes decode by chance.
        sniff=lambda head: 0,
        read=read,
        modules=(module,),
        owns=lambda record: (
            record.type_name == "rrlp.pdu" and getattr(record, "layout", "") == layout
        ),
        write=write,
        columns=columns,
        explain=explain,
    )


FORMATS = [
    _format(
        "rrlp",
        "published",
        "One binary RRLP PDU, or lines of hex. Never detected.",
        "gnsscodec.rrlp",
    ),
    _format(
        "rrlp-draft",
        "draft",
        "The same in the layout of the GANSS change request.",
        "gnsscodec.rrlp.draft",
    ),
]
