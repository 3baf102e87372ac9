"""The almanac files of ``label : value`` lines: ICD 5.1 and 6.1, and gLAB's GEO almanac."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from gnsscodec import timescales
from gnsscodec.errors import EncodeError
from gnsscodec.files.pegasus import cells
from gnsscodec.files.pegasus.ranges import range_fault
from gnsscodec.files.pegasus.table import Dialect, Spec, real, whole
from gnsscodec.files.pegasus.text import (
    LINE_ENDS,
    Line,
    Options,
    damage_of,
    name_key,
    sbas_prn,
    seconds_of_day,
)
from gnsscodec.framing.lines import quoted
from gnsscodec.navigation import GeoAlmanac, GlonassAlmanac, satellite_name, split_satellite
from gnsscodec.records import Damage, Record


class AlmanacHeader(Record, type_name="pegasus.almanac_header"):
    """Comes before the almanacs of a file, and says how they are to be written."""

    dialect: Literal["icd", "glab"] = "icd"
    #: The GPS week in the titles of GLONASS almanacs. Without it, each gets its own week.
    week: int | None = None


class _Layout(NamedTuple):
    dialect: Dialect
    title: str
    #: By the keys that the conversions below use. A ``format`` is given the value.
    lines: dict[str, Spec]
    label_width: int


def _geo_lines(labels: Sequence[str], formats: Sequence[str], state: str) -> dict[str, Spec]:
    """ICD Table 8."""
    described = {
        "reception_week": whole("", "", 0, optional=True),
        "reception_second": real("", "", 0, 604799.99, optional=True),
        "sender": whole("", "", 120, 138, optional=True),
        "prn": whole("", "", 120, 138),
        "data_id": whole("", "", 0, 3),
        "health": whole("", "", 0),
        "time_of_day": real("", "", 0, 86336),
        "day": whole("", "", 1, 7),
        "week": whole("", "", 0),
        **dict.fromkeys(("x", "y"), real("", "", -42595800, 42595800)),
        "z": real("", "", -6630000, 6630000),
        **dict.fromkeys(("vx", "vy"), real("", "", -40, 40)),
        "vz": real("", "", -480, 480),
    }
    return {
        key: spec._replace(column=spec.column._replace(name=label), format=format)
        for (key, spec), label, format in zip(
            described.items(), labels, [*formats, *[state] * 6], strict=True
        )
        if label
    }


_ICD_GEO = _Layout(
    "icd",
    "SBAS*** Week {week} almanac for PRN-{prn} *****",
    _geo_lines(
        [
            *("Week of MT 17", "Seconds of MT 17", "", "PRN number", "Data ID"),
            *("Health and Status", "Daytime of Appl. (s)", "Day of week (days)", "week number"),
            *(f"{axis}Geo (m)" for axis in "XYZ"),
            *(f"{axis}Geo rate (m/s)" for axis in "XYZ"),
        ],
        ["", ".2f", *[""] * 7],
        ".10E",
    ),
    23,
)

_GLAB_GEO = _Layout(
    "glab",
    "*** Week {week:4} almanac for PRN-{prn:3} *******",
    _geo_lines(
        [
            *("RX_WEEK", "RX_TOM", "PRN", "DATA_PRN", "DATA_ID", "HEALTH"),
            *("DAYTIME_APPLICABILITY", "DAY_OF_WEEK", "WEEK_APPLICABILITY"),
            *(f"{axis}GEO" for axis in "XYZ"),
            *(f"{axis}GEO_RATE" for axis in "XYZ"),
        ],
        ["<4", "<9.2f", "<3", "<3", "", "<3", "<5.0f", "", "<4"],
        "19.12E",
    ),
    22,
)

#: ICD Table 10.
_GLONASS = _Layout(
    "icd",
    "GLO**** Week {week} almanac for Slot-{slot:02} *****",
    {
        "slot": whole("Number of Slot nA", ""),
        "frequency_channel": whole("Frequency Number", ""),
        "healthy": whole("Health", ""),
        "day": whole("GLONASS Days NA", ""),
        "eccentricity": real("Eccentricity", "", format=".10E"),
        "argument_of_perigee": real("omega (rad)", "", format=".10E"),
        "inclination_offset": real("Delta Inclination(rad)", "", format=".10E"),
        "node_longitude": real("Lamda (rad)", "", format=".10E", aliases=("Lambda (rad)",)),
        "node_time": real("Time of Lambda pass (s)", "", 0, 86399, format=".6f"),
        "period_offset": real("Delta T dracon (s/rev)", "", format=".10E"),
        "period_rate": real("Delta T Drift (s/rev2)", "", format=".10E"),
        "tau_n": real("Tau nA - satellite (s)", "", format=".10E"),
        "tau_c": real("Tau C - system (s)", "", format=".10E", optional=True),
    },
    23,
)

_LAYOUTS = (_ICD_GEO, _GLAB_GEO, _GLONASS)
_KEYS = [
    {
        name_key(label): key
        for key, spec in layout.lines.items()
        for label in (spec.column.name, *spec.aliases)
    }
    for layout in _LAYOUTS
]
#: The labels that no YUMA file has.
_OWN_LABELS = {label for keys in _KEYS for label in keys} - {"HEALTH", "ECCENTRICITY", "PRN"}

_TITLE = re.compile(r"week\s*(\d{1,5})\s*almanac\s+for", re.I | re.A)
_EXPONENT = re.compile(r"[\d.][EeDd][+-]?(\d+)\s*$")
_STATE = ("x", "y", "z", "vx", "vy", "vz")
#: The channels -7 to -1 are broadcast as 25 to 31.
_CHANNEL_CODES = 32
#: A GLONASS day that is further than this from the title's week does not settle the year.
_ALMANAC_LIFE = datetime.timedelta(days=90)


def starts_almanac(line: str) -> bool:
    label, colon, _ = line.partition(":")
    return bool(colon) and name_key(label) in _OWN_LABELS


def _geo_almanac(values: dict[str, Any], dialect: Dialect) -> GeoAlmanac:
    week, day, seconds = values["week"], values["day"], values["time_of_day"]
    time = timescales.from_week(week, (day - 1) * timescales.SECONDS_PER_DAY + seconds)
    reception = None
    if None not in (stamp := (values["reception_week"], values["reception_second"])):
        reception = timescales.from_week(*stamp)
        # gLAB gives the day of reception, even for an almanac of the day before or after.
        if dialect == "glab" and _week_and_day(reception) == (week, day):
            time = timescales.resolve_time_of_day(seconds, reception)
    return GeoAlmanac(
        satellite=satellite_name("S", values["prn"]),
        gps_time=time,
        reception_gps_time=reception,
        sender_prn=values.get("sender"),
        **{key: values[key] for key in (*_STATE, "health", "data_id")},
    )


def _geo_values(almanac: GeoAlmanac, dialect: Dialect) -> dict[str, Any]:
    time, reception = almanac.gps_time, almanac.reception_gps_time
    seconds = seconds_of_day(time)
    week, day = _week_and_day(time)
    if (
        dialect == "glab"
        and reception
        and timescales.resolve_time_of_day(seconds, reception) == time
    ):
        week, day = _week_and_day(reception)
    stamp = timescales.to_week(reception) if reception else (None, None)
    return {
        **{key: getattr(almanac, key) for key in (*_STATE, "health", "data_id")},
        **dict(zip(("reception_week", "reception_second"), stamp, strict=True)),
        "sender": almanac.sender_prn,
        "prn": sbas_prn(almanac.satellite),
        "time_of_day": seconds,
        "day": day,
        "week": week,
    }


def _week_and_day(time: datetime.datetime) -> tuple[int, int]:
    """Sunday is day 1."""
    week, seconds = timescales.to_week(time)
    return week, int(seconds // timescales.SECONDS_PER_DAY) + 1


def _glonass_almanac(values: dict[str, Any], week: int | None) -> GlonassAlmanac:
    fields = dict(values)
    if fields["healthy"] not in (0, 1):
        raise ValueError(f"its Health is {fields['healthy']}, not 1 (healthy) or 0")
    if _CHANNEL_CODES - 7 <= fields["frequency_channel"] < _CHANNEL_CODES:
        fields["frequency_channel"] -= _CHANNEL_CODES
    if week is not None and 1 <= fields["day"] <= 1461:
        since = timescales.from_week(week, 0) - timescales.from_glonass_day(1, fields["day"])
        intervals, off = divmod(since + _ALMANAC_LIFE, datetime.timedelta(days=1461))
        if intervals >= 0 and off < 2 * _ALMANAC_LIFE:
            fields["four_year_interval"] = intervals + 1
    return GlonassAlmanac(
        satellite=satellite_name("R", fields.pop("slot")),
        healthy=bool(fields.pop("healthy")),
        clock_bias=0 - fields.pop("tau_n"),
        **fields,
    )


def glonass_week(almanac: GlonassAlmanac) -> int | None:
    time = almanac.utc_time
    return timescales.to_week(timescales.convert(time, "utc", "gps"))[0] if time else None


def _glonass_values(almanac: GlonassAlmanac, week: int | None) -> dict[str, Any]:
    system, slot = split_satellite(almanac.satellite)
    if system != "R":
        raise ValueError(f"{quoted(almanac.satellite)} is no GLONASS satellite")
    if week is None and (week := glonass_week(almanac)) is None:
        raise ValueError("its title needs a week: give four_year_interval, or an AlmanacHeader")
    channel = almanac.frequency_channel
    return {
        **{key: getattr(almanac, key) for key in _GLONASS.lines if hasattr(almanac, key)},
        "slot": slot,
        "frequency_channel": channel + _CHANNEL_CODES if -7 <= channel < 0 else channel,
        "tau_n": 0 - almanac.clock_bias,
        "week": week,
    }


class AlmanacWriter:
    """Almanacs to entries, in the form that the last header asked for."""

    def __init__(self) -> None:
        self._header = AlmanacHeader()

    def write(self, record: Record) -> bytes:
        if isinstance(record, AlmanacHeader):
            self._header = record
            return b""
        return _entry(record, self._header)


def _entry(almanac: Record, header: AlmanacHeader) -> bytes:
    try:
        if isinstance(almanac, GeoAlmanac):
            layout = _GLAB_GEO if header.dialect == "glab" else _ICD_GEO
            values = _geo_values(almanac, header.dialect)
        elif isinstance(almanac, GlonassAlmanac):
            layout, values = _GLONASS, _glonass_values(almanac, header.week)
        else:
            raise ValueError("it is no SBAS or GLONASS almanac")
    except (ValueError, OverflowError) as error:
        raise EncodeError(str(error), almanac.table_name()) from None
    lines = [layout.title.format(**values)]
    for key, spec in layout.lines.items():
        try:
            spelled = _spell(spec, values[key], layout.dialect)
        except ValueError as error:
            raise EncodeError(str(error), almanac.type_name, key) from None
        lines.append(f"{spec.column.name:{layout.label_width}}: {spelled}")
    return LINE_ENDS[layout.dialect].join([*lines, "", ""]).encode()


def _spell(spec: Spec, value: Any, dialect: Dialect) -> str:
    if value is None and spec.optional:
        return ""
    if spec.column.type is int:
        return format(cells.spell_whole(value), spec.format)
    text = cells.spell_real(value, spec.format)
    # The ICD's examples have exponents of three digits.
    return re.sub(r"(?<=E[+-])(?=\d\d$)", "0", text) if dialect == "icd" else text


class AlmanacReader:
    """Lines to almanacs. An entry ends at the next title, or where a label comes again."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._header: AlmanacHeader | None = None
        self._title: Line | None = None
        self._entry: dict[str, Line] = {}
        self._started = False

    def take(self, line: Line) -> list[Record]:
        label, colon, _ = line.text.partition(":")
        key = name_key(label)
        if colon and any(key in keys for keys in _KEYS):
            records = self.close() if key in self._entry else []
            self._entry[key], self._started = line, True
            return records
        if _TITLE.search(line.text):
            records = self.close()
            self._title, self._started = line, True
            return records
        if not self._started or not key or line.text.lstrip().startswith("#"):
            return []
        return [line.damage(f"column 1: {quoted(label.strip())} is no label of an almanac")]

    def close(self) -> list[Record]:
        title, entry = self._title, self._entry
        self._title, self._entry = None, {}
        lines = [title, *entry.values()] if title else [*entry.values()]
        if not lines:
            return []
        layout, keys = max(
            zip(_LAYOUTS, _KEYS, strict=True), key=lambda pair: len(entry.keys() & pair[1].keys())
        )
        by_key = {keys[label]: line for label, line in entry.items() if label in keys}
        values: dict[str, Any] = {}
        reports: list[Record] = []
        place = lines[0]
        try:
            if len(by_key) < len(entry):
                place = next(line for line in entry.values() if line not in by_key.values())
                raise ValueError("column 1: this label does not belong with the others")
            if lacking := [spec for key, spec in layout.lines.items() if key not in by_key]:
                raise ValueError(f"the almanac has no line {lacking[0].column.name!r}")
            if _is_cut(place := lines[-1], lines[-2]):
                raise ValueError(f"column {len(place.text) + 1}: the file ends inside a number")
            for key, spec in layout.lines.items():
                place = by_key[key]
                values[key] = _value(spec, place)
                if self._options.check_ranges and (fault := range_fault(spec.column, values[key])):
                    reason = f"{spec.column.name}: {fault}"
                    reports.append(Damage(data=b"", reason=reason, line=place.number))
            place = lines[0]
            header, almanac = self._almanac(layout, values, title)
        except (ValueError, OverflowError) as error:
            return [damage_of(lines, place, str(error))]
        is_new, self._header = header != self._header, header
        return [*[header] * is_new, *reports, almanac]

    def _almanac(
        self, layout: _Layout, values: dict[str, Any], title: Line | None
    ) -> tuple[AlmanacHeader, Record]:
        if layout is _GLONASS:
            named = title and _TITLE.search(title.text)
            week = self._options.full_week(int(named[1])) if named else None
            return AlmanacHeader(week=week), _glonass_almanac(values, week)
        for key in ("week", "reception_week"):
            values[key] = self._options.full_week(values[key])
        return AlmanacHeader(dialect=layout.dialect), _geo_almanac(values, layout.dialect)


def _is_cut(last: Line, before: Line) -> bool:
    """Whether a line without an end has less of an exponent than the line before it."""
    ours, theirs = (_EXPONENT.search(line.text) for line in (last, before))
    if last.data.endswith((b"\n", b"\r")) or not theirs:
        return False
    return not ours or len(ours[1]) < len(theirs[1])


def _value(spec: Spec, line: Line) -> float | None:
    after_label = line.text.partition(":")[2]
    cell = after_label.strip()
    column = len(line.text) - len(after_label.lstrip()) + 1
    numbers = cells.Numbers(fortran=True)
    try:
        if not cell and spec.optional:
            return None
        return numbers.whole(cell) if spec.column.type is int else numbers.real(cell)
    except ValueError as error:
        raise ValueError(f"column {column} ({spec.column.name}): {error}") from None
