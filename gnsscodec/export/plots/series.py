"""The time axis and the series that the pictures share."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from typing import Any

from gnsscodec import clocks
from gnsscodec.records import Record

_LABELS = {
    "gps_time": "GPS time",
    "utc_time": "UTC",
    "gps_time_of_week": "GPS time of week (s)",
    "galileo_time_of_week": "Galileo time of week (s)",
    "beidou_time_of_week": "BeiDou time of week (s)",
    "glonass_time_of_day": "GLONASS time of day (s)",
    "receiver_seconds": "Receiver time (s)",
}


class TimeAxis:
    """Follows the first clock that a stream shows; other records get its latest reading."""

    def __init__(self) -> None:
        self.clock: str | None = None
        self._origin: Any = None
        self._reading: Any = None
        #: Seconds since the first reading, and records since the start.
        self.now = 0.0
        self.records = 0

    def advance(self, parts: Sequence[Record]) -> None:
        self.records += 1
        for part in parts:
            clock = self.clock or next(
                (c for c in _LABELS if getattr(part, c, None) is not None), None
            )
            if clock and (reading := getattr(part, clock, None)) is not None:
                if self.clock is None:
                    self.clock, self._origin, self._reading = clock, reading, reading
                if clock in clocks.PERIODS:
                    self.now += clocks.seconds_between(clock, self._reading, reading)
                else:
                    self.now = reading - self._origin
                self._reading = reading
                return

    def place(self) -> tuple[float, int]:
        return self.now, self.records

    def values(self, places: Sequence[tuple[float, float]]) -> list[Any]:
        """Where to draw: at the time, or in a stream without one, at the record's number."""
        if self.clock is None:
            return [number for _, number in places]
        if isinstance(self._origin, datetime.datetime):
            return [self._origin + datetime.timedelta(seconds=seconds) for seconds, _ in places]
        return [self._origin + seconds for seconds, _ in places]

    def label(self, axes: Any) -> None:
        axes.set_xlabel(_LABELS.get(self.clock or "", "Record number"))
        if isinstance(self._origin, datetime.datetime):
            from matplotlib.dates import ConciseDateFormatter

            formatter: Any = ConciseDateFormatter
            axes.xaxis.set_major_formatter(formatter(axes.xaxis.get_major_locator()))
        else:
            axes.ticklabel_format(axis="x", style="plain", useOffset=False)


class Series:
    """Values over time. When it is full, every second point goes."""

    LIMIT = 4000

    def __init__(self) -> None:
        self.places: list[tuple[float, int]] = []
        self.values: list[Any] = []
        self.count = 0
        self._stride = 1

    def add(self, place: tuple[float, int], value: Any = None) -> None:
        if self.count % self._stride == 0:
            self.places.append(place)
            self.values.append(value)
            if len(self.places) == self.LIMIT:
                del self.places[1::2], self.values[1::2]
                self._stride *= 2
        self.count += 1
