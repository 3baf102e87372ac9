"""YUMA almanacs: for each satellite a title, then thirteen lines of ``label: value``."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

from gnsscodec import timescales
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.files.fortran import parse_number
from gnsscodec.framing.lines import LineSplitter, quoted
from gnsscodec.navigation import KeplerianAlmanac, System, satellite_name, split_satellite
from gnsscodec.records import Damage, Record, Verbatim

__all__ = ["Framer", "decode", "encode"]

# Each field's label, and how the label starts once it is in lower case and without blanks.
_LABELS = {
    "satellite": ("ID", b"id"),
    "health": ("Health", b"health"),
    "eccentricity": ("Eccentricity", b"ecc"),
    "time_of_applicability": ("Time of Applicability(s)", b"timeofappl"),
    "inclination": ("Orbital Inclination(rad)", b"orbitalincl"),
    "right_ascension_rate": ("Rate of Right Ascen(r/s)", b"rateofright"),
    "sqrt_a": ("SQRT(A)  (m 1/2)", b"sqrt"),
    "right_ascension": ("Right Ascen at Week(rad)", b"rightascen"),
    "argument_of_perigee": ("Argument of Perigee(rad)", b"argumentofper"),
    "mean_anomaly": ("Mean Anom(rad)", b"meananom"),
    "clock_bias": ("Af0(s)", b"af0"),
    "clock_drift": ("Af1(s/s)", b"af1"),
    "week": ("week", b"week"),
}
_LABEL = re.compile(b"|".join(b"(?P<%s>%s)" % (k.encode(), v[1]) for k, v in _LABELS.items()))
_OTHER_UNIT = re.compile(rb"deg|semi|\(sc|\(km|\([mun]s")
_WHOLE_NUMBERS = {"satellite": 999, "health": 255, "week": 9999}
_DECIMALS = {
    "time_of_applicability": "11.4f",
    "inclination": " .10f",
    "sqrt_a": " .6f",
    "argument_of_perigee": " .9f",
}
# The IDs of each system, as in the SBAS mask, and how far they lie above its PRNs or slots.
_IDS = {
    System.GPS: (range(1, 38), 0),
    System.GLONASS: (range(38, 62), 37),
    System.SBAS: (range(120, 159), 0),
    System.QZSS: (range(193, 203), 0),
}
_LONGEST_ENTRY = 40


class Framer:
    """From the bytes of a file, cut anywhere, to ``KeplerianAlmanac`` and ``Damage`` records.

    A week below 1024 is taken as truncated, and ``reference_time`` (GPS time) resolves it.
    """

    def __init__(self, *, reference_time: datetime | None = None) -> None:
        self._reference_time = reference_time
        self._splitter = LineSplitter()
        self._lines: list[tuple[int, bytes]] = []
        self._values: dict[str, Any] = {}
        self._fault: tuple[int, str] | None = None

    def feed(self, data: bytes) -> list[Record]:
        return [record for line in self._splitter.feed(data) for record in self._take(*line)]

    def close(self) -> list[Record]:
        lines = self._splitter.feed(b"", final=True)
        return [*(record for line in lines for record in self._take(*line)), *self._finish()]

    def _take(self, number: int, line: bytes) -> Iterator[Record]:
        # A spreadsheet adds quotes and empty cells; DOS ends a file with Control-Z.
        text = line.replace(b"\xc2\xa0", b"  ").replace(b'"', b" ").rstrip(b" \t\r\n,;\x1a")
        if not text:
            return
        label, colon, value = text.partition(b":")
        label = b"".join(label.lower().split())
        match = _LABEL.match(label) if colon else None
        name = match and match.lastgroup
        is_title = name is None and (label.startswith(b"*") or b"***" in label)
        starts = is_title or name in self._values or (name == "satellite" and bool(self._values))
        if starts or len(self._lines) >= _LONGEST_ENTRY:
            yield from self._finish()
        if name is None and not is_title and not self._values:
            yield Damage(data=line, reason=f"column 1: {quoted(text)} is no YUMA line", line=number)
            return
        self._lines.append((number, line))
        if name:
            try:
                self._values[name] = _value(name, label, value)
            except ValueError as error:
                self._values[name] = None
                column = len(text) - len(value.lstrip()) + 1
                self._fault = self._fault or (number, f"column {column}: {error}")
        elif not is_title:
            self._fault = self._fault or (number, f"column 1: {quoted(text)} is no YUMA line")
        if len(self._values) == len(_LABELS):
            yield from self._finish()

    def _finish(self) -> Iterator[Record]:
        lines, values, fault = self._lines, self._values, self._fault
        self._lines, self._values, self._fault = [], {}, None
        if not lines:
            return
        missing = [label for name, (label, _) in _LABELS.items() if name not in values]
        if missing and not fault:
            fault = lines[0][0], f"the almanac that starts here has no {missing[0]!r} line"
        if not fault and _week_is_cut(lines[0][1], lines[-1][1]):
            fault = lines[-1][0], f"column {len(lines[-1][1])}: the file ends inside the week"
        if fault:
            yield Damage(data=b"".join(line for _, line in lines), reason=fault[1], line=fault[0])
            return
        truncated = values["week"] < 1024
        if truncated and self._reference_time:
            values["week"] = timescales.resolve_week(values["week"], 10, self._reference_time)
        values["satellite"] = _name(values["satellite"])
        yield KeplerianAlmanac(**values, week_is_truncated=truncated and not self._reference_time)


def _week_is_cut(title: bytes, last_line: bytes) -> bool:
    """Only the title can show that a last line without an end has lost digits."""
    week = re.fullmatch(rb"(?i)\s*week\s*:\s*(\d+)", last_line)
    return bool(week and re.search(rb"(?i)week\s+%s\d" % week[1], title))


def _value(name: str, label: bytes, text: bytes) -> float:
    if _OTHER_UNIT.search(label):
        raise ValueError(f"the unit is not that of {_LABELS[name][0]!r}")
    number = parse_number(text)
    if name in _WHOLE_NUMBERS:
        if not (number.is_integer() and 0 <= number <= _WHOLE_NUMBERS[name]):
            raise ValueError(f"{quoted(text.strip())} is no {_LABELS[name][0]}")
        return int(number)
    if name == "time_of_applicability" and not 0 <= number <= timescales.SECONDS_PER_WEEK:
        raise ValueError(f"{quoted(text.strip())} is no time of week")
    return number


def _name(identifier: int) -> str:
    for system, (identifiers, offset) in _IDS.items():
        if identifier in identifiers:
            return satellite_name(system, identifier - offset)
    return str(identifier)


def _identifier(satellite: str) -> int:
    if satellite.isdecimal():
        return int(satellite)
    system, prn = split_satellite(satellite)
    identifiers, offset = _IDS.get(system, (range(0), 0))
    if prn + offset not in identifiers:
        raise ValueError(f"YUMA has no ID for {satellite}")
    return prn + offset


def decode(data: bytes, *, reference_time: datetime | None = None) -> list[KeplerianAlmanac]:
    """The almanacs of a whole file. Damage raises ``DecodeError``."""
    framer = Framer(reference_time=reference_time)
    almanacs = []
    for record in framer.feed(data) + framer.close():
        if not isinstance(record, KeplerianAlmanac):
            raise DecodeError(str(record))
        almanacs.append(record)
    return almanacs


def encode(almanacs: Iterable[Record]) -> bytes:
    """A file in the US Coast Guard's layout. Each week is written as its record has it."""
    return b"".join(map(entry, almanacs))


def entry(record: Record) -> bytes:
    if isinstance(record, Verbatim):
        return record.data if record.data[-1:] in b"\r\n" else record.data + b"\n"
    if not isinstance(record, KeplerianAlmanac):
        raise EncodeError("YUMA holds only Keplerian almanacs", record.table_name())
    texts = {}
    for name in _LABELS:
        try:
            texts[name] = _text(name, getattr(record, name))
        except (ValueError, TypeError, AttributeError) as error:
            raise EncodeError(str(error), record.type_name, name) from None
    lines = [f"******** Week {record.week} almanac for PRN-{texts['satellite'].strip()} ********"]
    lines += [f"{_LABELS[name][0] + ':':27}{text}" for name, text in texts.items()]
    return "\n".join([*lines, "", ""]).encode()


def _text(name: str, value: Any) -> str:
    value = _identifier(value) if name == "satellite" else value
    if not math.isfinite(value):
        raise ValueError(f"{value} cannot be written")
    _value(name, b"", b"%r" % float(value))
    if name in _WHOLE_NUMBERS:
        return format(int(value), {"satellite": " 03", "health": " 04", "week": " 5"}[name])
    # The layout's precision, but for a value that was evidently typed or printed with more.
    exact = [n for n in range(10, 15) if float(f"{value:.{n - 1}e}") == value]
    if name in _DECIMALS:
        text = format(value, _DECIMALS[name])
        if not exact or float(text) == value:
            return text
    mantissa, exponent = f"{abs(value):.{min(exact, default=10) - 1}e}".split("e")
    sign = "-" if math.copysign(1, value) < 0 else " "
    return f"{sign}0.{mantissa.replace('.', '')}E{int(exponent) + bool(value):+04}"
