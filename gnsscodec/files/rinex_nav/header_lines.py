"""The lines of the header, both ways."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from gnsscodec import timescales
from gnsscodec.errors import FormatError
from gnsscodec.files.fortran import format_number, parse_number
from gnsscodec.files.rinex_nav.header import IonosphereCorrection, RinexHeader, TimeCorrection
from gnsscodec.framing.lines import quoted
from gnsscodec.navigation import System

FIRST_LABEL, LAST_LABEL = b"RINEX VERSION / TYPE", b"END OF HEADER"

_LABEL = re.compile(
    rb"(RINEX VERSION / TYPE|PGM / RUN BY / DATE|COMMENT|ION ALPHA|ION BETA|IONOSPHERIC CORR"
    rb"|DELTA-UTC: A0,A1,T,W|TIME SYSTEM CORR|CORR TO SYSTEM TIME|LEAP SECONDS|END OF HEADER)"
)
_LABEL_AT_END = re.compile(_LABEL.pattern + b"$")
_FIRST_LINE = re.compile(rb"\s*(\d+(?:\.\d*)?)\s+([A-Z])")
# Numbers may touch, so one ends with the two digits of its exponent.
_WORD = re.compile(rb"[+-]?\d*\.\d*[DdEe][+-]\d\d(?!\d(?!\d*\.))|\S+")
_FILE_SYSTEMS = {b"N": System.GPS, b"G": System.GLONASS, b"H": System.SBAS}
# Version 2 has no more in its standard, but converters write these too.
_FILE_SYSTEMS |= {b"J": System.QZSS, b"L": System.GALILEO, b"E": System.GALILEO}
_VERSION_2_TYPES = {
    System.GPS: "N: GPS NAV DATA",
    System.GLONASS: "G: GLONASS NAV DATA",
    System.SBAS: "H: GEO NAV MSG DATA",
}
VERSION_2_SYSTEMS = frozenset(_VERSION_2_TYPES)


def split_label(line: bytes) -> tuple[bytes, bytes | None]:
    """The content, and the label if it is a known one."""
    line = line.rstrip()
    upper = line.upper()
    # The label is out of its column where blanks were lost, or a character takes several bytes.
    match = _LABEL.match(upper, 60) or _LABEL_AT_END.search(upper, max(len(line) - 20, 0))
    return (line[: match.start()], match[1]) if match else (line, None)


def _text(content: bytes) -> str:
    """Nothing names a legacy code page, so its bytes show as escapes."""
    return content.decode(errors="backslashreplace").rstrip()


def first_line(content: bytes) -> RinexHeader:
    match = _FIRST_LINE.match(content.upper())
    if not match:
        raise FormatError(f"{quoted(content.strip())} gives no RINEX version and file type")
    version, kind = float(match[1]), match[2]
    if not 2 <= version < 4:
        raise FormatError(f"it is RINEX {match[1][:8].decode()}: only versions 2 and 3 are read")
    if kind not in _FILE_SYSTEMS:
        raise FormatError(f"its RINEX type is {quoted(kind)}, which is not navigation data")
    if version < 3 or kind != b"N":
        return RinexHeader(version=version, system=_FILE_SYSTEMS[kind])
    letter = content[match.start(2) + 20 :][:1].decode("latin-1").upper()
    return RinexHeader(version=version, system=System(letter) if letter in tuple(System) else None)


def _numbers(content: bytes, start: int, kinds: str) -> tuple[list[Any], str]:
    """A float for each ``f`` and an integer for each ``i``, and the text after them."""
    numbers: list[Any] = []
    for kind in kinds:
        match = _WORD.search(content, start)
        try:
            numbers.append(parse_number(match[0] if match else b""))
            if kind == "i":
                if not (numbers[-1].is_integer() and abs(numbers[-1]) < 1e9):
                    raise ValueError(f"{numbers[-1]} is no whole number of nine digits or fewer")
                numbers[-1] = int(numbers[-1])
        except ValueError as error:
            raise ValueError(f"column {(match.start() if match else start) + 1}: {error}") from None
        start = match.end() if match else start
    return numbers, _text(content[start:].removeprefix(b" "))


def add_line(fields: dict[str, Any], content: bytes, label: bytes) -> None:
    """Put a line into the header's fields, where those that repeat are lists; or ``ValueError``."""
    kind = _text(content[:4]).upper()
    if label == b"COMMENT":
        fields["comments"].append(_text(content))
    elif label == b"PGM / RUN BY / DATE" and "program" not in fields:
        program, run_by, date = (
            _text(x).strip() for x in (content[:20], content[20:40], content[40:])
        )
        fields.update(program=program, run_by=run_by, date=date)
    elif label in (b"ION ALPHA", b"ION BETA"):
        values = tuple(_numbers(content, 0, "ffff")[0])
        kind = "GPS" + chr(label[4])
        fields["ionosphere"].append(IonosphereCorrection(kind=kind, values=values))
    elif label == b"IONOSPHERIC CORR":
        three = kind == "GAL" and not content[41:53].strip()
        numbers, rest = _numbers(content, 4, "fff" if three else "ffff")
        fields["ionosphere"].append(
            IonosphereCorrection(kind=kind, values=tuple(numbers), source=rest)
        )
    elif label in (b"DELTA-UTC: A0,A1,T,W", b"TIME SYSTEM CORR"):
        kind, start = ("GPUT", 0) if label.startswith(b"DELTA") else (kind, 4)
        # GLONASS has no reference time, which may then be blank.
        undated = kind.startswith("GL") and not content[38:50].strip()
        numbers, rest = _numbers(content, start, "ff" if undated else "ffii")
        a0, a1, seconds, week = [*numbers, 0, 0][:4]
        source = _text(content[51:]) if undated else rest
        fields["time_corrections"].append(
            TimeCorrection(kind=kind, a0=a0, a1=a1, time_of_week=seconds, week=week, source=source)
        )
    elif label == b"CORR TO SYSTEM TIME" and fields["system"] is not System.SBAS:
        (year, month, day, a0), _ = _numbers(content, 0, "iiif")
        try:
            midnight = datetime(full_year(year), month, day)
        except ValueError as error:
            raise ValueError(f"column 1: {error}") from None
        week, seconds = timescales.to_week(midnight)
        fields["time_corrections"].append(
            TimeCorrection(kind="GLUT", a0=a0, a1=0.0, time_of_week=int(seconds), week=week)
        )
    elif label == b"LEAP SECONDS" and "leap_seconds" not in fields:
        system = re.search(rb"[A-Za-z]{3}", content)
        counts = content[: system.start()] if system else content
        numbers, _ = _numbers(counts, 0, "iiii" if len(counts.split()) == 4 else "i")
        fields.update(
            leap_seconds=tuple(numbers),
            leap_seconds_system=system[0].decode().upper() if system else "",
        )
    else:
        keep_line(fields, content + label)


def keep_line(fields: dict[str, Any], line: bytes) -> None:
    fields["other_lines"].append(_text(line))


def full_year(year: int) -> int:
    return year if year >= 100 else year + (1900 if year >= 80 else 2000)


def _line(content: str, label: str | bytes) -> str:
    return f"{_plain(content):60.60}{label if isinstance(label, str) else label.decode()}"


def _plain(text: str) -> str:
    """RINEX is ASCII, and a character of several bytes would shift the label."""
    return "".join(c if " " <= c <= "~" else "?" for c in text)


def header_lines(header: RinexHeader) -> Iterator[str]:
    """Corrections that a file of version 2 has no line for become comments."""
    old, system = header.version < 3, header.system
    if old and system:
        kind = _VERSION_2_TYPES[system]
    else:
        kind = f"{'N: GNSS NAV DATA':20}" + (f"{system}: {system.name}" if system else "M: MIXED")
    yield _line(f"{header.version:9.2f}{'':11}{kind}", FIRST_LABEL)
    yield _line(f"{header.program:20.20}{header.run_by:20.20}{header.date}", "PGM / RUN BY / DATE")
    for comment in header.comments:
        for start in range(0, len(comment) or 1, 60):
            yield _line(comment[start : start + 60], "COMMENT")
    for line in header.ionosphere:
        numbers = "".join(format_number(x, 12, 4, "D" if old else "E") for x in line.values)
        if old and system is System.GPS and line.kind in ("GPSA", "GPSB"):
            yield _line("  " + numbers, "ION ALPHA" if line.kind == "GPSA" else "ION BETA")
        else:
            label = "COMMENT" if old else "IONOSPHERIC CORR"
            yield _line(f"{line.kind:4.4} {numbers:48} {line.source}", label)
    for correction in header.time_corrections:
        yield _time_line(correction, system if old else None)
    yield from map(_plain, header.other_lines)
    if header.leap_seconds and not old:
        counts = "".join(f"{count:6}" for count in header.leap_seconds)
        yield _line(f"{counts:24}{header.leap_seconds_system}", "LEAP SECONDS")
    elif header.leap_seconds:
        count = header.leap_seconds[0] + 14 * (header.leap_seconds_system == "BDS")
        yield _line(f"{count:6}", "LEAP SECONDS")
    yield _line("", LAST_LABEL)


def _time_line(line: TimeCorrection, version_2_system: System | None) -> str:
    a0, a1 = (format_number(x, 19, 12, "D") for x in (line.a0, line.a1))
    if (version_2_system, line.kind) == (System.GPS, "GPUT"):
        return _line(f"   {a0}{a1}{line.time_of_week:9}{line.week:9}", "DELTA-UTC: A0,A1,T,W")
    if (version_2_system, line.kind) == (System.GLONASS, "GLUT") and line.week:
        day = timescales.from_week(line.week, line.time_of_week)
        return _line(f"{day.year:6}{day.month:6}{day.day:6}   {a0}", "CORR TO SYSTEM TIME")
    numbers = format_number(line.a0, 17, 10) + format_number(line.a1, 16, 9)
    return _line(
        f"{line.kind:4.4} {numbers}{line.time_of_week:7}{line.week:5} {line.source}",
        "COMMENT" if version_2_system else "TIME SYSTEM CORR",
    )
