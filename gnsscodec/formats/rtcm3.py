"""RTCM 3 streams."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.formats import REFERENCE_TIME, Format, Head, Option, batches_of
from gnsscodec.formats.network import NETWORK_OPTIONS, offline
from gnsscodec.framing.scanner import Run
from gnsscodec.records import Damage, Record, Verbatim

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection
    from gnsscodec.schema.columnar.table import Tables

#: Records take far more memory than columns, so fewer bytes are read at a time.
_PIECE_OF_RECORDS = 1 << 20


def _sniff(head: Head) -> float:
    """NMEA, UBX and chunking count for this format too, but only beside a frame."""
    if b"\xd3" not in head.data:
        return 0
    from gnsscodec.rtcm3.framer import Splitter

    found = Splitter({}).split(head.data, final=True)
    if not any(isinstance(item, Run) for item in found):
        # A lone frame that is cut or damaged is still better named than called foreign.
        return 0.01 * (
            head.data[0] == 0xD3 and head.data[1:2] <= b"\x03" and len(head.data) <= 1029
        )
    if not head.complete and isinstance(found[-1], Damage) and len(found[-1].data) < 1029:
        found.pop()  # The head ends in the middle of a frame.
    unexplained = sum(len(item.data) for item in found if isinstance(item, Damage))
    return max(1 - unexplained / len(head.data), 0.01)


def _read(chunks: Iterable[bytes], **options: Any) -> Iterator[list[Record]]:
    from gnsscodec.rtcm3.framer import Framer, gathered

    return batches_of(Framer(**_of_framer(options)), gathered(chunks, _PIECE_OF_RECORDS))


def _of_framer(options: dict[str, Any], *unused: str) -> dict[str, Any]:
    unused += tuple(option.name for option in _NTRIP_OPTIONS)
    return {name: value for name, value in offline(options).items() if name not in unused}


def _write(records: Iterable[Any]) -> Iterator[bytes]:
    from gnsscodec.rtcm3 import Observation, encode

    for record in records:
        if isinstance(record, Verbatim):
            yield record.data
        elif not isinstance(record, Observation):
            yield encode(record)


def _columns(chunks: Iterable[bytes], **options: Any) -> Iterator[Tables]:
    from gnsscodec.rtcm3 import bulk

    if options.get("observations"):
        return (each for batch in _read(chunks, **options) for each in bulk.tables_in_order(batch))
    return bulk.column_chunks(chunks, **_of_framer(options, "observations", "reference_time"))


def _explain(chunks: Iterable[bytes], **options: Any) -> Iterator[Dissection]:
    from gnsscodec.rtcm3.framer import explain_stream

    return explain_stream(chunks, **_of_framer(options, "observations", "reference_time", "wanted"))


def _ntrip(url: str, **options: Any) -> Iterator[list[Record]]:
    from gnsscodec.net.ntrip import NtripClient

    if "ntrip_version" in options:
        options["version"] = options.pop("ntrip_version")
    return NtripClient(url, **options).batches()


def _layouts(text: str) -> str:
    from gnsscodec.rtcm3.catalog import catalog

    catalog(layouts=text)
    return text


def _position(text: str) -> tuple[float, ...]:
    numbers = tuple(map(float, text.split(",")))
    if len(numbers) != 3:
        raise ValueError("give latitude and longitude in degrees, and height in metres")
    return numbers


_NTRIP_OPTIONS = (
    Option("ntrip_version", "The version of NTRIP to ask for. The default is 2.", int, "1|2"),
    Option(
        "position",
        "Where the rover is, for a caster that needs to know.",
        _position,
        "LAT,LON,HEIGHT",
    ),
)

FORMATS = [
    Format(
        name="rtcm3",
        summary="A stream of RTCM 3 frames, with any NMEA, UBX or NTRIP framing around them.",
        sniff=_sniff,
        read=_read,
        modules=("gnsscodec.rtcm3", "gnsscodec.net"),
        options=(
            Option("messages", "Declarations to use beside the registered ones."),
            Option("wanted", "Says from a type name whether to decode a frame."),
            Option(
                "layouts",
                "The layouts of RTCM 3 SSR to read, in place of those that fit best: count6 or "
                "count4 for QZSS, iod8 or iod24 for BeiDou.",
                _layouts,
                "NAME,...",
            ),
            Option(
                "observations",
                "Follow each RTCM 3 observation message with a record for each signal.",
                bool,
            ),
            REFERENCE_TIME,
            *NETWORK_OPTIONS,
            *_NTRIP_OPTIONS,
        ),
        owns=lambda record: str(record.type_name).startswith("rtcm3."),
        write=_write,
        columns=_columns,
        explain=_explain,
        tried_first=True,
        schemes={"ntrip": _ntrip, "ntrips": _ntrip},
    )
]
