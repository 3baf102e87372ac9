"""Choosing records, and rows of tables, by type, satellite and time."""

from __future__ import annotations

import datetime
import fnmatch
import functools
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec import clocks
from gnsscodec.errors import FormatError
from gnsscodec.records import Record, walk

if TYPE_CHECKING:
    from gnsscodec.schema.columnar.table import Table, Tables

_SATELLITE = re.compile(r"([GRESJCI])([0-9]{1,3})?|(1[2-5][0-9])")
_HALF_WEEK = datetime.timedelta(days=3.5)


def satellite_name(text: str | int) -> str:
    """``"G07"`` from ``"g7"``, ``"S20"`` from the SBAS PRN 120, or a system's letter alone."""
    match = _SATELLITE.fullmatch(str(text).strip().upper())
    if not match:
        raise ValueError(
            f"{str(text)!a} is no satellite: give G07, a system's letter, or an SBAS PRN"
        )
    system, number = (match[1], match[2]) if match[1] else ("S", match[3])
    if number is None:
        return system
    return f"{system}{int(number) % 100 if system == 'S' else int(number):02}"


def _several(values: Any) -> list[Any]:
    return [values] if isinstance(values, str | int) else list(values)


class Selection:
    """Each criterion applies where the data has it: a record without a time passes any span."""

    def __init__(
        self,
        types: str | Iterable[str] | None = None,
        satellites: str | Iterable[str | int] | None = None,
        start: datetime.datetime | None = None,
        end: datetime.datetime | None = None,
        reference_time: datetime.datetime | None = None,
    ) -> None:
        self._patterns = None if types is None else _several(types)
        if not all(isinstance(pattern, str) for pattern in self._patterns or ()):
            raise TypeError('types are names or globs, such as "rtcm3.1004"')
        self._satellites = (
            None if satellites is None else set(map(satellite_name, _several(satellites)))
        )
        for time in (start, end):
            if time is not None and (not isinstance(time, datetime.datetime) or time.tzinfo):
                raise TypeError("start and end are GPS times: datetimes without a zone")
        if start and end and end <= start:
            raise ValueError("the end must be later than the start")
        self._start, self._end = start, end
        self._reference = reference_time
        self.wants_type = functools.cache(self._matches)
        self._shown = functools.cache(clocks.shown_at)

    def __bool__(self) -> bool:
        return self._patterns is not None or self._by_content

    @property
    def _by_content(self) -> bool:
        return self._satellites is not None or bool(self._start or self._end)

    def shortcuts(self) -> dict[str, Callable[..., bool]]:
        """Options with which a format can drop a frame before it decodes it."""
        shortcuts: dict[str, Callable[..., bool]] = {}
        if self._patterns is not None:
            shortcuts["wanted"] = self.wants_type
        if self._by_content:
            shortcuts["wanted_reception"] = self._wants_reception
        return shortcuts

    def _matches(self, name: str | None) -> bool:
        return self._patterns is None or any(
            fnmatch.fnmatchcase(str(name), p) for p in self._patterns
        )

    def _wants_satellite(self, name: str) -> bool:
        return self._satellites is None or name in self._satellites or name[:1] in self._satellites

    def _wants_reception(self, prn: int | None, gps_time: datetime.datetime | None) -> bool:
        return (prn is None or self._wants_satellite(_geo_name(prn))) and (
            gps_time is None or self._wants_time("gps_time", gps_time)
        )

    def _wants_time(self, clock: str, value: Any) -> Any:
        """For one reading of a clock, or an array of them."""
        if not (self._start or self._end):
            return True
        if period := clocks.PERIODS[clock]:
            # A truncated time is wanted if any of the times that it can mean is.
            start, end = self._closed_span(clock)
            # The microsecond absorbs rounding; these clocks count milliseconds at best.
            since_start = (value - self._shown(clock, start) + 1e-6) % period
            return since_start < (end - start).total_seconds()
        low, high = (limit and self._shown(clock, limit) for limit in (self._start, self._end))
        if not isinstance(value, datetime.datetime):
            low, high = (limit and value.dtype.type(limit) for limit in (low, high))
        return (True if low is None else value >= low) & (True if high is None else value < high)

    def _closed_span(self, clock: str) -> tuple[datetime.datetime, datetime.datetime]:
        start, end = self._start, self._end
        if self._reference:
            earliest, latest = self._reference - _HALF_WEEK, self._reference + _HALF_WEEK
            return max(start or earliest, earliest), min(end or latest, latest)
        if start and end:
            return start, end
        raise FormatError(f"its {clock} tells no date: give --start and --end, or --reference-time")

    def keeps(self, record: Record) -> bool:
        """An envelope or a message is kept whole if anything in it is wanted."""
        wanted = any(self.wants_type(each.type_name) for each in walk(record))
        return wanted and self.keeps_content(record)

    def keeps_content(self, record: Record) -> bool:
        """By its time and satellites, whatever its type."""
        if not self._by_content:
            return True
        reading = next(filter(None, map(clocks.reading_of, walk(record))), None)
        if reading and not self._wants_time(*reading):
            return False
        names = [] if self._satellites is None else list(_satellites_in(record))
        return not names or any(map(self._wants_satellite, names))

    def narrow(self, tables: Tables) -> Tables:
        """The wanted rows. Unlike a record, a table also loses the unwanted items of a list."""
        import numpy as np

        from gnsscodec.schema.columnar.table import keep_rows

        tables = {name: t for name, t in tables.items() if self.wants_type(_type_of(name, t))}
        if not self._by_content:
            return tables
        keep = {name: self._rows_in_time(table) for name, table in tables.items()}
        wanted_items: dict[str, Any] = {}
        for name, table in tables.items():
            root = table.links.get("message", name)
            if (rows := self._rows_of_satellites(table, tables[root])) is None:
                continue
            keep[name] &= rows
            if root != name:
                found = wanted_items.setdefault(root, np.zeros(tables[root].size, bool))
                found[table["message"][rows]] = True
        for root, found in wanted_items.items():
            keep[root] &= found
        return keep_rows(tables, keep)

    def _rows_in_time(self, table: Table) -> Any:
        import numpy as np

        keep, undecided = np.ones(table.size, bool), np.ones(table.size, bool)
        for clock in () if table.links else clocks.PERIODS:
            if clock in table and (rows := undecided & ~np.isnan(table[clock])).any():
                keep[rows] = self._wants_time(clock, table[clock][rows])
                undecided &= ~rows
        return keep

    def _rows_of_satellites(self, table: Table, root: Table) -> Any:
        import numpy as np

        # The satellite that sent a message comes before those that it speaks of.
        if self._satellites is None or (table is not root and root.keys() & {"satellite", "prn"}):
            return None
        if "satellite" in table:
            names = table["satellite"].tolist()
        elif "prn" in table and table is root:
            names = [_geo_name(int(prn)) if prn >= 0 else None for prn in table["prn"].tolist()]
        else:
            return None
        verdicts = {name: name is None or self._wants_satellite(name) for name in set(names)}
        return np.fromiter(map(verdicts.__getitem__, names), bool, table.size)


def _geo_name(prn: int) -> str:
    return f"S{prn - 100:02}"


def _type_of(name: str, table: Table) -> str:
    return table.links.get("message", name).removesuffix(".undecoded")


def _satellites_in(value: object, *, outermost: bool = True) -> Iterator[str]:
    if isinstance(value, tuple):
        for item in value:
            yield from _satellites_in(item, outermost=False)
    elif isinstance(value, Record):
        if isinstance(name := getattr(value, "satellite", None), str):
            yield name
        elif outermost and isinstance(prn := getattr(value, "prn", None), int):
            yield _geo_name(prn)
        elif (names := getattr(value, "satellite_names", None)) is not None:
            yield from names
        else:
            for field in value.__struct_fields__:
                yield from _satellites_in(getattr(value, field), outermost=False)
