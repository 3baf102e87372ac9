"""Writing records in the standard's columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import datetime

from gnsscodec import timescales
from gnsscodec.errors import EncodeError
from gnsscodec.files.fortran import format_number
from gnsscodec.files.rinex_nav.header import RinexHeader, contradicts, with_parameters
from gnsscodec.files.rinex_nav.header_lines import VERSION_2_SYSTEMS, header_lines
from gnsscodec.files.rinex_nav.layouts import LAYOUTS
from gnsscodec.files.rinex_nav.standard_form import WIDTH
from gnsscodec.navigation import (
    GlonassEphemeris,
    KlobucharParameters,
    System,
    UtcParameters,
    split_satellite,
)
from gnsscodec.navigation.ephemerides import Ephemeris
from gnsscodec.records import Record, Verbatim
from gnsscodec.timescales import SECONDS_PER_DAY

_USUAL_VERSIONS: dict[float, float] = {2: 2.10, 3: 3.04}


def encode(records: Iterable[Record], *, version: float | None = None) -> bytes:
    """A whole file, from ephemerides and perhaps a ``RinexHeader`` before them.

    ``KlobucharParameters`` and ``UtcParameters`` fill what the header lacks. ``version`` is 2
    (written as 2.10), 3 (3.04), or an exact one such as 3.05. Without it the header's holds; with
    no header either, it is 2 for GPS, GLONASS or SBAS alone, and else 3.
    """
    if version is not None and not 2 <= version < 4:
        raise EncodeError(f"RINEX {version} cannot be written: only versions 2 and 3 can")
    return b"".join(pieces(records, version))


def pieces(records: Iterable[Record], version: float | None = None) -> Iterator[bytes]:
    """Each further header starts a file of its own, as in files that were joined."""
    header: RinexHeader | None = None
    held: list[Record] = []
    for record in records:
        if isinstance(record, RinexHeader):
            if header or not all(isinstance(each, Verbatim) for each in held):
                yield from _file(header, held, version)
            else:
                yield from (_verbatim(each) for each in held if isinstance(each, Verbatim))
            header, held = record, []
        elif isinstance(record, Ephemeris | KlobucharParameters | UtcParameters | Verbatim):
            held.append(record)
        else:
            raise EncodeError("RINEX navigation cannot hold it", record.table_name())
    yield from _file(header, held, version)


def _verbatim(record: Verbatim) -> bytes:
    return record.data if record.data[-1:] in b"\r\n" else record.data + b"\n"


def _system(record: Ephemeris) -> System:
    try:
        system = split_satellite(record.satellite)[0]
    except ValueError as error:
        raise EncodeError(str(error), record.type_name, "satellite") from None
    if not isinstance(record, LAYOUTS[system].cls):
        raise EncodeError(f"{system.name} has no such ephemeris", record.type_name, "satellite")
    return system


def _fit_version_2(systems: set[System]) -> bool:
    return len(systems) == 1 and systems <= VERSION_2_SYSTEMS


def usual_version(ephemerides: Iterable[Ephemeris]) -> int:
    return 2 if _fit_version_2(set(map(_system, ephemerides))) else 3


def _settled(given: RinexHeader | None, systems: set[System], version: float | None) -> RinexHeader:
    """A header whose version and system suit the records."""
    if not systems:
        systems = {given.system or System.GPS if given else System.GPS}
    fits_2 = _fit_version_2(systems)
    if version is not None:
        version = _USUAL_VERSIONS.get(version, version)
    elif given and (given.version >= 3 or given.system in VERSION_2_SYSTEMS):
        version = given.version
    else:
        version = _USUAL_VERSIONS[2 if fits_2 else 3]
    if not 2 <= version < 4:
        raise EncodeError("only versions 2 and 3 can be written", "rinex_nav.header", "version")
    if version < 3 and not fits_2:
        names = " and ".join(sorted(system.name for system in systems))
        raise EncodeError(f"a RINEX 2 file holds GPS, GLONASS or SBAS alone, not {names}")
    header = given or RinexHeader(version=version, program="gnsscodec")
    mixed = len(systems) > 1 or (given and not given.system and version >= 3)
    return header.replace(version=version, system=None if mixed else min(systems))


def _file(given: RinexHeader | None, held: list[Record], version: float | None) -> Iterator[bytes]:
    header = _settled(given, {_system(x) for x in held if isinstance(x, Ephemeris)}, version)
    # A conversion takes the first of many; in a file that is written back, an edit would be lost.
    for record in held if given and version is None else ():
        if contradicts(header, record):
            reason = "the header says otherwise: edit the header, and leave this record out"
            raise EncodeError(reason, record.type_name)
    try:
        yield _joined(header_lines(with_parameters(header, held)))
    except (ValueError, TypeError, OverflowError) as error:
        raise EncodeError(str(error), "rinex_nav.header") from None
    # A file that is only written back keeps its frame times, however odd.
    recount = not given or version is not None
    for record in held:
        if isinstance(record, Verbatim):
            yield _verbatim(record)
        elif isinstance(record, Ephemeris):
            if recount and isinstance(record, GlonassEphemeris):
                record = _with_frame_time_for(header.version, record)
            try:
                yield _joined(_record_lines(record, header.version))
            except EncodeError:
                raise
            except (ValueError, TypeError, OverflowError) as error:
                raise EncodeError(str(error), record.type_name) from None


def _joined(lines: Iterable[str]) -> bytes:
    return "".join(line.rstrip() + "\n" for line in lines).encode()


def _with_frame_time_for(version: float, record: GlonassEphemeris) -> GlonassEphemeris:
    """Version 2 counts it from the start of the day, and version 3 from that of the week."""
    if not isinstance(record.frame_time, int | float) or not abs(record.frame_time) < 1e9:
        return record
    seconds = record.frame_time % SECONDS_PER_DAY
    if version >= 3:
        seconds = timescales.to_week(timescales.resolve_time_of_day(seconds, record.utc_time))[1]
    return record.replace(frame_time=seconds)


def _record_lines(record: Ephemeris, version: float) -> Iterator[str]:
    layout = LAYOUTS[_system(record)]
    epoch, numbers = layout.from_record(record)
    letter = "D" if version < 3 and layout.system is not System.SBAS else "E"
    cells = [_start(record.satellite, epoch, version)]
    for name, number in zip(layout.names, numbers, strict=True):
        try:
            cells.append(
                " " * WIDTH if number is None else format_number(number, WIDTH, 12, letter)
            )
        except (ValueError, TypeError, OverflowError) as error:
            raise EncodeError(str(error), record.type_name, name) from None
    count = 4 if layout.system is System.GLONASS and version < 3.05 else layout.line_count
    indent = " " * (3 if version < 3 else 4)
    for row in range(count):
        yield indent * bool(row) + "".join(cells[4 * row : 4 * row + 4])


def _start(satellite: str, epoch: datetime, version: float) -> str:
    if epoch.microsecond % (100_000 if version < 3 else 1_000_000):
        raise ValueError(f"the epoch {epoch} is finer than RINEX {version:.2f} can hold")
    last_year = 2079 if version < 3 else 2199
    if not 1980 <= epoch.year <= last_year:
        raise ValueError(f"the year {epoch.year} is outside 1980..{last_year}")
    if version >= 3:
        return f"{satellite} {epoch:%Y %m %d %H %M %S}"
    parts = "".join(f"{n:3}" for n in (epoch.month, epoch.day, epoch.hour, epoch.minute))
    return f"{int(satellite[1:]):2} {epoch:%y}{parts}{epoch.second + epoch.microsecond / 1e6:5.1f}"
