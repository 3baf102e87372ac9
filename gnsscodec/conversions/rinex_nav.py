"""``--to rinex-nav``: the ephemerides in any input."""

from __future__ import annotations

import collections
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.conversions import Job, Target
from gnsscodec.errors import DecodeError, FormatError
from gnsscodec.formats import Option
from gnsscodec.records import Record, walk

if TYPE_CHECKING:
    from gnsscodec.files.rinex_nav import RinexHeader
    from gnsscodec.navigation.ephemerides import Ephemeris, GeoEphemeris

_VERSIONS = ("2", "2.10", "2.11", "3", "3.02", "3.03", "3.04", "3.05")
# These say when or how a set was received, so they differ between its repeats.
_OF_RECEPTION = frozenset(("transmission_time", "frame_time", "status_flags", "frequency_channel"))
_UNDATED = "GPS subframes without a time do not tell their full date: give --reference-time"
_NO_EPOCH = "SBAS frames whose EDAS time tag no GPS subframe had calibrated: give --time-tag-epoch"


def _parse_version(text: str) -> float:
    if text not in _VERSIONS:
        raise ValueError(f"it is one of {', '.join(_VERSIONS)}")
    return float(text)


def _content(ephemeris: Ephemeris) -> Hashable:
    names = ephemeris.__struct_fields__
    return tuple(getattr(ephemeris, name) for name in names if name not in _OF_RECEPTION)


def _records(job: Job) -> Iterator[Record]:
    """Those of the input, with either the uplinked or the received frames of each EDAS GEO."""
    from gnsscodec.edas.conversion import FRAME_TYPES, OneKindOfTime

    ready: list[Record] = []
    dropped = collections.Counter[int | None]()
    frames = OneKindOfTime(ready.append, lambda frame: dropped.update([frame.prn]))
    record: Any
    for record in job.records():
        if record.type_name in FRAME_TYPES and record.gps_time:
            frames.add(record)
            yield from ready
            ready.clear()
        else:
            yield record
    frames.flush()
    yield from ready
    for prn, count in dropped.items():
        job.warn(f"{count} frames of PRN {prn} left out, so as not to mix uplink and reception")


def _navigation(job: Job, lacks: dict[str, None]) -> Iterator[Record]:
    """The navigation records and RINEX headers. ``lacks`` gets what an option would supply."""
    from gnsscodec.edas.conversion import has_uncalibrated_tag
    from gnsscodec.navigation import extract

    known = {name: job.options.get(name) for name in ("reference_time", "prn")}
    refusals = collections.Counter[str]()
    first_reasons: dict[str, str] = {}
    for record in _records(job):
        if record.type_name == "rinex_nav.header":
            yield record
        if has_uncalibrated_tag(record):
            # Their day would be taken from a reference time that may be three days off.
            if any(hasattr(each, "to_navigation") for each in walk(record)):
                lacks[_NO_EPOCH] = None
            continue
        try:
            yield from filter(job.is_selected, extract(record, **known))
        except DecodeError as error:
            refusals[str(error.type_name)] += 1
            first_reasons.setdefault(str(error.type_name), error.reason)
        except FormatError as error:
            lacks[str(error)] = None
        if not known["reference_time"] and any(map(_is_undated, walk(record))):
            lacks[_UNDATED] = None
    for name, count in refusals.items():
        job.warn(f"{count} of {name} left out, the first because {first_reasons[name]}")


def _is_undated(record: Record) -> bool:
    return record.type_name == "gps.subframe" and not getattr(record, "gps_time", None)


def _merged(header: RinexHeader, other: RinexHeader) -> RinexHeader:
    """The comments and corrections of two headers; of two of one kind, the first."""
    kinds = {x.kind for x in header.ionosphere} | {x.kind for x in header.time_corrections}
    counts = header if header.leap_seconds else other
    return header.replace(
        comments=header.comments or other.comments,
        ionosphere=(*header.ionosphere, *(x for x in other.ionosphere if x.kind not in kinds)),
        time_corrections=(
            *header.time_corrections,
            *(x for x in other.time_corrections if x.kind not in kinds),
        ),
        leap_seconds=counts.leap_seconds,
        leap_seconds_system=counts.leap_seconds_system,
    )


def _with_health(ephemeris: GeoEphemeris, status: int | None) -> GeoEphemeris:
    """RINEX's bits: four from message type 17, one for its absence, one for URA index 15."""
    from gnsscodec.navigation.accuracy import GEO_NOT_FOR_RANGING

    health = 0b11111 if status is None else status & 0b1111
    return ephemeris.replace(health=health | (ephemeris.accuracy == GEO_NOT_FOR_RANGING) << 5)


def _run(job: Job) -> None:
    from gnsscodec.files.rinex_nav import RinexHeader
    from gnsscodec.files.rinex_nav.writer import pieces, usual_version
    from gnsscodec.navigation import GeoAlmanac, GeoEphemeris, Orbit, System
    from gnsscodec.navigation.ephemerides import Ephemeris

    header = RinexHeader(version=3, system=System.GPS, program="gnsscodec")
    ephemerides: dict[Hashable, Ephemeris] = {}
    parameters: dict[Record, None] = {}
    lacks: dict[str, None] = {}
    geo_health: dict[str, int] = {}
    almanacs = other_lines = 0
    newest = 0.0
    for record in _navigation(job, lacks):
        if isinstance(record, Ephemeris):
            key = _content(record)
            if isinstance(record, GeoEphemeris) and record.health is None:
                record = _with_health(record, geo_health.get(record.satellite))
            first = ephemerides.setdefault(key, record)
            if getattr(first, "frequency_channel", 0) is None:
                ephemerides[key] = record
        elif isinstance(record, RinexHeader):
            header, newest = _merged(header, record), max(newest, record.version)
            other_lines += len(record.other_lines)
        elif isinstance(record, Orbit):
            almanacs += 1
            if isinstance(record, GeoAlmanac):
                geo_health[record.satellite] = record.health
        else:
            parameters[record] = None
    if not ephemerides:
        raise FormatError(next(iter(lacks), "it holds no whole ephemeris"))
    for lack in lacks:
        job.warn(f"left out: {lack}")
    if almanacs:
        job.warn(f"RINEX holds no almanacs: {almanacs} left out")
    if other_lines:
        job.warn(f"header lines that are not understood: {other_lines} left out")
    version = job.options.get("rinex_version")
    if version is None:
        # Only 3.05 has room for all that its GLONASS records hold.
        version = 3.05 if newest >= 3.05 else usual_version(ephemerides.values())
    records = [header, *parameters, *ephemerides.values()]
    with job.output() as file:
        file.writelines(pieces(records, version))


TARGETS = [
    Target(
        name="rinex-nav",
        summary="The ephemerides, each once, as a RINEX navigation file.",
        run=_run,
        options=(
            Option(
                "rinex_version",
                "By default 2 for GPS, GLONASS or SBAS alone, and else 3.",
                _parse_version,
                "2|3|3.05",
            ),
        ),
    )
]
