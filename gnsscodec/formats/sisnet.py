"""The answers of a SISNeT server."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.formats import PRN, REFERENCE_TIME, Format, batches_of
from gnsscodec.records import Record

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection

_ANSWER = re.compile(
    rb"\s*\*(?:(?:GET)?MSG\s*,|GPS_IONO\s*,|ERR\s*,\s*\d|(?:AUTH|START|STOP)$)", re.IGNORECASE
)


def _read(chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    from gnsscodec.files.sisnet import Framer

    return batches_of(Framer(**options), chunks)


def _write(records: Iterable[Record]) -> Iterator[bytes]:
    from gnsscodec.files.sbas_lines import write_lines
    from gnsscodec.files.sisnet import OtherLine, encode

    return write_lines(records, encode, also=(OtherLine,))


def _explain(chunks: Iterable[bytes], **options: Any) -> Iterator[Dissection]:
    from gnsscodec.files.sbas_lines import dissections

    return dissections(_read(chunks, **options))


FORMATS = [
    Format(
        name="sisnet",
        summary="SBAS frames in the *MSG lines of a SISNeT server.",
        sniff=lambda head: head.share_of_lines(_ANSWER.match),
        read=_read,
        modules=("gnsscodec.files.sisnet",),
        options=(PRN, REFERENCE_TIME),
        owns=lambda record: str(record.type_name).startswith("sisnet."),
        write=_write,
        explain=_explain,
    )
]
