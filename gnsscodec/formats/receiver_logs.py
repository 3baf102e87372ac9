"""Receiver logs, which are read-only."""

from __future__ import annotations

import functools
import importlib
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from gnsscodec.formats import REFERENCE_TIME, Format, Head, batches_of
from gnsscodec.framing.scanner import Envelope, Run, Scanner
from gnsscodec.records import Record

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection

#: Until a live stream has shown this many bytes without an RTCM frame, it is not taken for UBX.
_UBX_PATIENCE, _UNSURE = 8192, 0.5

_SBF_TEXT = re.compile(
    rb'[\s"]*[\d.]+[,;\s"]+\d+[,;\s"]+(?:E\d\d?[,;\s"]+[a-z]+|\d+[,;\s"]+[01])(?:[,;\s"]+\w+){2,4}'
    rb'(?:[,;\s"]+[0-9a-f]{1,10}){16}[,;\s"]*',
    re.IGNORECASE,
)
_NOVATEL_ASCII = re.compile(rb"\s*(?:\[\w+\])*[#%]\w+,[^;]*;.*\*[0-9a-f]{8}", re.IGNORECASE)
# Unlike NMEA, it has no checksum.
_POCKET_SDR = re.compile(rb'[\s"]*\$[a-z0-9]+[,;\s"]+\d+(?:\.\d+)?[,;\s"][^*]*', re.IGNORECASE)


def _frames(head: Head, envelopes: Sequence[Envelope]) -> list[bytes]:
    runs = [
        item for item in Scanner(envelopes, "").scan(head.data, final=True) if type(item) is Run
    ]
    return [run.buffer[a:b] for run in runs for a, b in itertools.pairwise(run.bounds)]


def _share(head: Head, frames: list[bytes], sync: bytes) -> float:
    """NMEA counts too, but only beside the receiver's own frames."""
    if not any(frame.startswith(sync) for frame in frames):
        return 0
    return sum(map(len, frames)) / len(head.data)


def _sniff_sbf(head: Head) -> float:
    if b"$@" not in head.data:
        return 0
    from gnsscodec.files.log_envelopes import SBF_ENVELOPES

    return _share(head, _frames(head, SBF_ENVELOPES), b"$@")


def _sniff_novatel(head: Head) -> float:
    if b"\xaa\x44\x12" not in head.data:
        return 0
    from gnsscodec.files.log_envelopes import NOVATEL_ENVELOPES

    return _share(head, _frames(head, NOVATEL_ENVELOPES), b"\xaa\x44")


def _sniff_ubx(head: Head) -> float:
    from gnsscodec.framing import nmea, ubx

    if ubx.SYNC not in head.data:
        return 0
    from gnsscodec.rtcm3.frame import PREAMBLE, FrameEnvelope

    frames = _frames(head, [ubx.UbxEnvelope(), nmea.NmeaEnvelope(), FrameEnvelope()])
    if any(frame[0] == PREAMBLE for frame in frames):
        return 0
    share = _share(head, frames, ubx.SYNC)
    return share if head.complete or len(head.data) >= _UBX_PATIENCE else min(share, _UNSURE)


def _sniff_lines(pattern: re.Pattern[bytes]) -> Callable[[Head], float]:
    return lambda head: head.share_of_lines(pattern.fullmatch)


def _load(framer: str) -> Any:
    module, _, name = framer.partition(".")
    return getattr(importlib.import_module(f"gnsscodec.files.{module}"), name)


def _read(framer: str, chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    return batches_of(_load(framer)(**options), chunks)


def _explain(framer: str, chunks: Iterable[bytes], **options: Any) -> Iterator[Dissection]:
    records = itertools.chain.from_iterable(_read(framer, chunks, **options))
    return filter(None, map(_load(framer).explain, records))


def log_format(name: str, framer: str, sniff: Callable[[Head], float], summary: str) -> Format:
    """``framer`` is a module of ``gnsscodec.files`` and a class in it."""
    return Format(
        name=name,
        summary=summary,
        sniff=sniff,
        read=functools.partial(_read, framer),
        modules=("gnsscodec.files.receiver_log",),
        options=(REFERENCE_TIME,),
        explain=functools.partial(_explain, framer),
    )


FORMATS = [
    log_format("sbf", "sbf.SbfLog", _sniff_sbf, "Galileo HAS in a Septentrio binary log."),
    log_format(
        "sbf-text",
        "sbf.SbfTextLog",
        _sniff_lines(_SBF_TEXT),
        "Galileo HAS in a text export of Septentrio's GALRawCNAV block.",
    ),
    log_format(
        "ubx",
        "ubx.UbxLog",
        _sniff_ubx,
        "Galileo HAS, SBAS, GPS and GLONASS navigation data in a u-blox log.",
    ),
    log_format(
        "novatel", "novatel.NovatelLog", _sniff_novatel, "Galileo HAS in a NovAtel binary log."
    ),
    log_format(
        "novatel-ascii",
        "novatel.NovatelAsciiLog",
        _sniff_lines(_NOVATEL_ASCII),
        "Galileo HAS in a NovAtel ASCII log.",
    ),
    log_format(
        "pocketsdr",
        "pocketsdr.PocketSdrLog",
        _sniff_lines(_POCKET_SDR),
        "Galileo HAS in a Pocket SDR log.",
    ),
]
