"""The ICD's SBAS ephemeris file (section 5.2). It resembles RINEX GEO, but is in metres."""

from __future__ import annotations

import datetime
import re
from typing import Any

from gnsscodec import timescales
from gnsscodec.errors import EncodeError
from gnsscodec.files.fortran import format_number
from gnsscodec.files.pegasus import cells
from gnsscodec.files.pegasus.ranges import range_fault
from gnsscodec.files.pegasus.table import Spec, full_year, real, whole
from gnsscodec.files.pegasus.text import (
    LINE_ENDS,
    Line,
    Options,
    damage_of,
    sbas_prn,
    seconds_of_day,
)
from gnsscodec.framing.lines import quoted
from gnsscodec.navigation import GeoEphemeris, satellite_name
from gnsscodec.records import Damage, Record


class EphemerisHeader(Record, type_name="pegasus.ephemeris_header"):
    """The header of an SBAS ephemeris file. It comes before the ephemerides."""

    program: str = "gnsscodec"
    agency: str = ""
    #: When the file was made, as written.
    date: str = ""
    comments: tuple[str, ...] = ()


def _both_ways(name: str, limit: float) -> Spec:
    return real(name, "", -limit, limit)


def _axis(axis: str, position: float, velocity: float, acceleration: float) -> list[Spec]:
    limits = {axis: position, f"v{axis}": velocity, f"a{axis}": acceleration}
    return [_both_ways(name, limit) for name, limit in limits.items()]


#: ICD Table 9, line by line, after the epoch. Only a line's last number may be blank.
_LINES = [
    [
        # The ICD prints 9.537e-6 for 2**11 steps of 2**-31 s.
        _both_ways("clock_bias", 9.537e-7),
        _both_ways("clock_drift", 1.1642e-10),
        real("frame_time", "", 0),
    ],
    [*_axis("x", 42949673, 40.96, 0.0064), real("accuracy", "")],
    [*_axis("y", 42949673, 40.96, 0.0064), real("t0", "", 0, 86384)],
    [*_axis("z", 6710886.4, 524.288, 0.032), whole("issue_of_data", "", 0, 255)],
]
_PRN = whole("prn", "", 120, 138)
#: Where each line ends if its last number is blank.
_WIDTHS_WITHOUT_LAST = (61, 60, 60, 60)
_LABEL_COLUMN = 60
_HEADER_LINES = 1000

_FIRST_LINE = re.compile(r"\s*2(\.\d*)?\s+S.*RINEX\s+VERSION\s*/\s*TYPE", re.I)
_HEADER_LINE = re.compile(r"(.*?)(PGM / RUN BY / DATE|COMMENT|END OF HEADER)\s*$", re.I)
_EPOCH = re.compile(r"\s*(\d{1,3})" + r"\s+(\d{1,4})" * 5 + r"\s+(\d\d?(?:\.\d+)?)(?![\d.])", re.A)
#: Numbers touch where the second is negative, and an exponent may lack its letter.
_NUMBER = re.compile(r"\s*([+-]?[\d.]+(?:[DdEe][+-]?\d{2,3}|[+-]\d{2,3})?)(?=[\s+-]|$)", re.A)
_HAS_EXPONENT = re.compile(r".[+-]\d\d+$")


def starts_ephemerides(line: str) -> bool:
    return bool(_FIRST_LINE.match(line))


def _week_start(time: datetime.datetime) -> datetime.datetime:
    return timescales.from_week(timescales.to_week(time)[0], 0)


class EphemerisWriter:
    """Ephemerides to lines, under a header of its own if none is given."""

    def __init__(self) -> None:
        self._has_header = False

    def write(self, record: Record) -> bytes:
        had_header, self._has_header = self._has_header, True
        if isinstance(record, EphemerisHeader):
            return _header_lines(record)
        return (b"" if had_header else _header_lines(EphemerisHeader())) + _entry(record)


def _header_lines(header: EphemerisHeader) -> bytes:
    makers = {"program": header.program, "agency": header.agency, "date": header.date}
    texts = [(name, text, 20) for name, text in makers.items()]
    for name, text, width in texts + [("comments", text, 60) for text in header.comments]:
        if len(text) > width or not text.isprintable():
            raise EncodeError(f"expected one line of {width} characters", header.type_name, name)
    lines = [
        (f"{2.01:9.2f}{'':11}SBAS NAV DATA", "RINEX VERSION / TYPE"),
        ("".join(f"{text:20}" for text in makers.values()), "PGM / RUN BY / DATE"),
        *((comment, "COMMENT") for comment in header.comments),
        ("", "END OF HEADER"),
    ]
    end = LINE_ENDS["icd"]
    return "".join(f"{text:{_LABEL_COLUMN}}{label}{end}" for text, label in lines).encode()


def _entry(ephemeris: Record) -> bytes:
    try:
        if not isinstance(ephemeris, GeoEphemeris):
            raise ValueError("it is no SBAS ephemeris")
        return "".join(line.rstrip() + LINE_ENDS["icd"] for line in _lines(ephemeris)).encode()
    except (ValueError, OverflowError) as error:
        raise EncodeError(str(error), ephemeris.table_name()) from None


def _lines(ephemeris: GeoEphemeris) -> list[str]:
    time = ephemeris.gps_time
    if full_year(time.year % 100) != time.year or time.microsecond % 100_000:
        raise ValueError(f"the epoch {time} is not in tenths of a second, from 1970 to 2069")
    values = {name: getattr(ephemeris, name) for name in ephemeris.__struct_fields__}
    values.update(t0=seconds_of_day(time), frame_time=None)
    if ephemeris.transmission_time is not None:
        sent = timescales.resolve_time_of_week(ephemeris.transmission_time, time)
        values["frame_time"] = seconds_of_day(timescales.convert(sent, "gps", "utc"))
    parts = (sbas_prn(ephemeris.satellite), time.year % 100, *time.timetuple()[1:5])
    epoch = "".join(f"{part:3}" for part in parts) + f"{time.second + time.microsecond / 1e6:5.1f}"
    return [
        start + "".join(_spell(spec, values[spec.column.name]) for spec in specs)
        for start, specs in zip((epoch, *[" " * 3] * 3), _LINES, strict=True)
    ]


def _spell(spec: Spec, value: Any) -> str:
    if value is None:
        return ""
    if spec.column.type is int:
        return f"{cells.spell_whole(value):>19}"
    width, digits = (18, 11) if spec.column.name == "frame_time" else (19, 12)
    return format_number(value, width, digits, "D")


class EphemerisReader:
    """Lines to a header and ephemerides. An ephemeris starts at each line that has an epoch."""

    def __init__(self, options: Options) -> None:
        self._options = options
        #: The header's fields, while it is being read.
        self._header: dict[str, Any] | None = None
        self._started = False
        self._lines: list[Line] = []

    def take(self, line: Line) -> list[Record]:
        line = line._replace(text=line.text.expandtabs().rstrip("\x1a "))
        if starts_ephemerides(line.text):
            records = self.close()
            self._header, self._started = {"program": "", "comments": ()}, True
            return records
        if not self._started or not line.text:
            return []
        if self._header is not None and (match := _HEADER_LINE.match(line.text)):
            return self._header_line(self._header, match[1].rstrip(), match[2].upper())
        if _EPOCH.match(line.text):
            records = self.close()
            self._lines = [line]
            return records
        if not self._lines:
            return [line.damage("column 1: it is no header line, and starts with no PRN and epoch")]
        self._lines.append(line)
        return self.close() if len(self._lines) == len(_LINES) else []

    def _header_line(self, header: dict[str, Any], text: str, label: str) -> list[Record]:
        text = "".join(each if each.isprintable() else " " for each in text[:_LABEL_COLUMN])
        if label == "COMMENT":
            header["comments"] += (text,)
        elif label != "END OF HEADER":
            for index, name in enumerate(("program", "agency", "date")):
                header[name] = text[20 * index : 20 * index + 20].strip()
        is_over = label == "END OF HEADER" or len(header["comments"]) >= _HEADER_LINES
        return self.close() if is_over else []

    def close(self) -> list[Record]:
        header, self._header = self._header, None
        lines, self._lines = self._lines, []
        if header is not None:
            return [EphemerisHeader(**header)]
        if not lines:
            return []
        values: dict[str, Any] = {}
        reports: list[Record] = []
        place = lines[0]
        try:
            if len(lines) < len(_LINES):
                raise ValueError(f"the ephemeris has {len(lines)} of its {len(_LINES)} lines")
            for index, place in enumerate(lines):
                values |= _numbers(place.text, index)
                if self._options.check_ranges:
                    reports += _range_reports([_PRN] * (index == 0) + _LINES[index], values, place)
            place = lines[0]
            t0 = values.pop("t0")
            ephemeris = _ephemeris(values)
        except (ValueError, OverflowError) as error:
            return [damage_of(lines, place, str(error))]
        if t0 is not None and abs(t0 - seconds_of_day(ephemeris.gps_time)) > 0.05:
            reason = (
                f"column 61: t0 is {t0} s, but the epoch, which is used, is {ephemeris.gps_time}"
            )
            reports.append(Damage(data=b"", reason=reason, line=lines[2].number))
        return [*reports, ephemeris]


def _range_reports(specs: list[Spec], values: dict[str, Any], line: Line) -> list[Damage]:
    return [
        Damage(data=b"", reason=f"{spec.column.name}: {fault}", line=line.number)
        for spec in specs
        if (fault := range_fault(spec.column, values[spec.column.name]))
    ]


def _numbers(text: str, index: int) -> dict[str, Any]:
    """The values in one line of an ephemeris. Columns may have slipped, as in the ICD's example."""
    values: dict[str, Any] = {}
    position, specs = 0, _LINES[index]
    if index == 0 and (epoch := _EPOCH.match(text)):
        prn, year, month, day, hour, minute = map(int, epoch.groups()[:6])
        try:
            start = datetime.datetime(full_year(year), month, day, hour, minute)
        except ValueError as error:
            raise ValueError(f"column {epoch.start(2) + 1}: the epoch's {error}") from None
        values = {"prn": prn, "gps_time": start + datetime.timedelta(seconds=float(epoch[7]))}
        position = epoch.end()
    numbers = cells.Numbers(fortran=True)
    for spec in specs:
        name, rest = spec.column.name, text[position:].lstrip()
        place = f"column {len(text) - len(rest) + 1} ({name})"
        if match := _NUMBER.match(text, position):
            position = match.end()
            try:
                values[name] = (numbers.whole if spec.column.type is int else numbers.real)(
                    match[1]
                )
            except ValueError as error:
                raise ValueError(f"{place}: {error}") from None
        elif rest:
            raise ValueError(f"{place}: {quoted(rest.split()[0])} is no number")
        elif spec is specs[-1] and _ends_before_last(text, index):
            values[name] = None
        else:
            raise ValueError(f"{place}: the line ends early")
    if rest := text[position:].strip():
        raise ValueError(f"column {position + 1}: {quoted(rest)} follows the last number")
    return values


def _ends_before_last(text: str, index: int) -> bool:
    """Whether it is the last number that a line lacks, and the one before it is whole."""
    return len(text) <= _WIDTHS_WITHOUT_LAST[index] and bool(_HAS_EXPONENT.search(text))


def _ephemeris(values: dict[str, Any]) -> GeoEphemeris:
    time, frame_time = values["gps_time"], values.pop("frame_time")
    if frame_time is not None:
        sent = timescales.resolve_time_of_day(frame_time, time, "utc")
        values["transmission_time"] = (sent - _week_start(time)).total_seconds()
    return GeoEphemeris(satellite=satellite_name("S", values.pop("prn")), **values)
