"""The carriers of SBAS frames: EMS, RTKLIB's log, RINEX-B, logs in hex, and bare frames."""

from __future__ import annotations

import functools
import importlib
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.coding.crc import calculate_crc24q
from gnsscodec.formats import PRN, REFERENCE_TIME, Format, Head, Option, batches_of
from gnsscodec.records import Damage, Record, Verbatim

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection
    from gnsscodec.schema.columnar.table import Tables


def _parse_standard(text: str) -> str:
    if text.lower() not in ("l1", "dfmc"):
        raise ValueError("give l1 or dfmc")
    return text.lower()


def _parse_layout(text: str) -> str | dict[int, str]:
    text = text.upper().replace(" ", "")
    if re.fullmatch("[ABC]", text):
        return text
    if not re.fullmatch("[0-9]{1,3}=[ABC](,[0-9]{1,3}=[ABC])*", text):
        raise ValueError("give A, B or C, or a layout for each PRN, as in 130=A,131=C")
    return {int(item[:-2]): item[-1] for item in text.split(",")}


STANDARD = Option(
    "standard", "What SBAS frames follow, where the file does not say.", _parse_standard, "l1|dfmc"
)
DFMC_LAYOUT = Option(
    "dfmc_layout",
    "The edition of DFMC SBAS, for all or by PRN (130=A,131=C). Default: A for BDSBAS, else B.",
    _parse_layout,
    "A|B|C",
)
_TEXT_OPTIONS = (
    STANDARD,
    DFMC_LAYOUT,
    Option("wanted", "A predicate on type names; lines that it refuses may be left out."),
    Option("wanted_reception", "A predicate on PRN and GPS time, to the same end."),
)

_EMS = re.compile(
    rb"\s*\d{1,3}\s+\d{1,4}(?:\s+\d\d?){4}\s+\d\d?(?:\.\d*)?\s+(?:\S\S\s+\S{4}\s+)?\d+\s+\w+"
)
_SBS = re.compile(rb"\s*\d{1,4}\s+\d{1,6}(?:\.\d*)?\s+\d{1,3}\s+\d\d?\s*:\s*([0-9A-Fa-f]{1,60})")
_LOG = re.compile(rb"\s*(?:[\d.]{1,20}\s+){0,5}(?::\s*)?([0-9A-Fa-f]{64})")
_RINEX_B = re.compile(rb"\s*\d\.\d+\s+B\b.{0,60}RINEX\sVERSION\s/\sTYPE", re.IGNORECASE)


def _has_good_crc(frame: bytes) -> bool:
    bits = int.from_bytes(frame) >> 6
    return bits != 0 and not calculate_crc24q(bits.to_bytes(32))


def _spaced(line: bytes) -> bytes:
    return line[:300].replace(b"\xc2\xa0", b" ").replace(b"\xa0", b" ")


def _is_log_line(line: bytes) -> bool:
    match = _LOG.fullmatch(_spaced(line))
    return match is not None and _has_good_crc(bytes.fromhex(match[1].decode()))


def _sniff_frames(head: Head) -> float:
    data = head.data
    frames = [data[at : at + 32] for at in range(0, min(len(data), 2048) - 31, 32)]
    share = sum(map(_has_good_crc, frames)) / (len(frames) or 1)
    # A lone frame with a bad CRC is still better named than called foreign.
    return max(
        share, 0.005 * (len(data) == 32 and not data.isascii() and data[0] in b"\x53\x9a\xc6")
    )


def _read(module: str, chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    return batches_of(importlib.import_module(module).Framer(**options), chunks)


def _write(module: str, records: Iterable[Record]) -> Iterator[bytes]:
    from gnsscodec.files.sbas_lines import write_lines

    return write_lines(records, importlib.import_module(module).encode)


def _ems_columns(chunks: Iterable[bytes], **options: Any) -> Iterator[Tables]:
    from gnsscodec.files.ems.bulk import column_chunks

    return column_chunks(chunks, **options)


def _write_rinex_b(records: Iterable[Record]) -> Iterator[bytes]:
    from gnsscodec.files.rinex_b import write

    return write(records)


def _explain(module: str, chunks: Iterable[bytes], **options: Any) -> Iterator[Dissection]:
    from gnsscodec.files.sbas_lines import dissections

    return dissections(_read(module, chunks, **options), options.get("dfmc_layout"))


def _write_frames(records: Iterable[Any]) -> Iterator[bytes]:
    from gnsscodec.files.sbas_lines import frames_in
    from gnsscodec.sbas import encode

    for record in records:
        if isinstance(record, Verbatim):
            yield record.data
        else:
            yield from map(encode, [frame.message for frame in frames_in(record)] or [record])


def _explain_frames(chunks: Iterable[bytes], **options: Any) -> Iterator[Dissection]:
    from gnsscodec.errors import DecodeError
    from gnsscodec.sbas.frame import Choices, explain, explain_message
    from gnsscodec.schema import Dissection

    standard = options.get("standard")
    layout = Choices(standard, options.get("dfmc_layout")).layout(options.get("prn"))
    record: Any
    for batch in _read("gnsscodec.sbas", chunks, **options):
        for record in batch:
            if not isinstance(record, Damage):
                yield explain_message(record)
            elif len(record.data) == 32:
                yield explain(record.data, standard=standard, dfmc_layout=layout)
            else:
                yield Dissection("damage", error=DecodeError(str(record)))


def _text_format(module: str, *options: Option, **fields: Any) -> Format:
    return Format(
        read=functools.partial(_read, module),
        explain=functools.partial(_explain, module),
        modules=(module,),
        options=(*_TEXT_OPTIONS, *options),
        **fields,
    )


FORMATS = [
    _text_format(
        "gnsscodec.files.ems",
        name="ems",
        summary="SBAS frames in an EMS file, classic or multi-band.",
        sniff=lambda head: head.share_of_lines(lambda line: _EMS.fullmatch(_spaced(line))),
        # Frames from a log have no form of their own to go back to.
        owns=lambda record: record.type_name in ("ems.line", "sbas.frame", "sbas_log.line"),
        write=functools.partial(_write, "gnsscodec.files.ems"),
        columns=_ems_columns,
        tried_first=True,
    ),
    _text_format(
        "gnsscodec.files.sbs",
        name="sbs",
        summary="SBAS frames in RTKLIB's log.",
        sniff=lambda head: head.share_of_lines(lambda line: _SBS.fullmatch(_spaced(line))),
        owns=lambda record: record.type_name == "sbs.line",
        write=functools.partial(_write, "gnsscodec.files.sbs"),
    ),
    _text_format(
        "gnsscodec.files.rinex_b",
        name="rinex-b",
        summary="SBAS frames in a RINEX GEO broadcast file.",
        sniff=lambda head: float(any(_RINEX_B.match(_spaced(line)) for line in head.lines[:4])),
        owns=lambda record: str(record.type_name).startswith("rinex_b."),
        write=_write_rinex_b,
    ),
    _text_format(
        "gnsscodec.files.sbas_log",
        PRN,
        REFERENCE_TIME,
        name="sbas-log",
        summary="SBAS frames in hex, one on each line, as GNSS-SDR and others log them.",
        sniff=lambda head: head.share_of_lines(_is_log_line),
    ),
    Format(
        name="sbas",
        summary="Bare SBAS frames of 32 bytes each.",
        sniff=_sniff_frames,
        read=functools.partial(_read, "gnsscodec.sbas"),
        modules=("gnsscodec.sbas",),
        options=(STANDARD, DFMC_LAYOUT, PRN),
        owns=lambda record: (
            str(record.type_name).startswith("sbas.") and record.type_name != "sbas.frame"
        ),
        write=_write_frames,
        explain=_explain_frames,
    ),
]
