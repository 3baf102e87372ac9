"""What the readers and writers of all these text files share."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from typing import Any, NamedTuple

from gnsscodec import timescales
from gnsscodec.framing.lines import quoted
from gnsscodec.navigation import split_satellite
from gnsscodec.records import Damage

LINE_ENDS = {"icd": "\r\n", "glab": "\n"}
#: More lines than this above a header are no title.
TITLE_LINES = 20


class Options(NamedTuple):
    reference_time: datetime.datetime | None = None
    check_ranges: bool = False

    def full_week(self, week: Any) -> Any:
        """A week below 1024 may be truncated, but only a reference time can tell."""
        if self.reference_time is None or week is None or not 0 <= week < 1024:
            return week
        return timescales.resolve_week(week, 10, self.reference_time)


class Line(NamedTuple):
    number: int
    #: As read, with its end.
    data: bytes
    #: Without its end.
    text: str

    @classmethod
    def of(cls, number: int, data: bytes) -> Line:
        try:
            text = data.decode()
        except UnicodeError:
            # Numbers and names are ASCII, so a code page only matters to titles and remarks.
            text = data.decode("cp1252", "replace")
        # Files joined end to end have a byte-order mark in the middle.
        return cls(number, data, text.rstrip("\r\n").lstrip("\ufeff").replace("\xa0", " "))

    def damage(self, reason: str) -> Damage:
        return Damage(data=self.data, reason=reason, line=self.number)


def damage_of(lines: Sequence[Line], place: Line, reason: str) -> Damage:
    """An entry of several lines, which is faulty in one of them."""
    return Damage(data=b"".join(line.data for line in lines), reason=reason, line=place.number)


def name_key(name: str) -> str:
    """Neither case nor the marks between words matter in a column's name or a label."""
    return "".join(filter(str.isalnum, name.upper()))


def sbas_prn(satellite: str) -> int:
    system, prn = split_satellite(satellite)
    if system != "S":
        raise ValueError(f"{quoted(satellite)} is no SBAS satellite")
    return prn


def seconds_of_day(time: datetime.datetime) -> float:
    return (time - datetime.datetime.combine(time, datetime.time())).total_seconds()
