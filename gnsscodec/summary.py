"""Counts, rates and gaps of a stream of records, in bounded memory."""

from __future__ import annotations

import collections
import re
from collections.abc import Iterable
from typing import Any

from gnsscodec import clocks
from gnsscodec.records import Damage, Record, walk

#: A step counts as a gap if it is this many times the commonest one.
GAP_FACTOR = 1.5
_DISTINCT_STEPS = 10_000
#: Seconds by which a record may lag before the input counts as not in time order.
_LATENESS = 120


def natural_order(name: str) -> list[Any]:
    return [int(part) if part.isdigit() else part for part in re.split(r"([0-9]+)", name)]


class Steps:
    """How often time has advanced by each amount."""

    def __init__(self) -> None:
        self._counts: collections.Counter[float] = collections.Counter()

    def add(self, seconds: float) -> None:
        crowded = len(self._counts) >= _DISTINCT_STEPS
        self._counts[float(f"{seconds:.2g}") if crowded else round(seconds, 3)] += 1

    def usual(self) -> float | None:
        return max(self._counts, key=lambda step: (self._counts[step], -step), default=None)

    def mean(self) -> float | None:
        total = sum(step * count for step, count in self._counts.items())
        return round(total / self._counts.total(), 3) if self._counts else None

    def gaps(self) -> int:
        longest_usual = GAP_FACTOR * (self.usual() or 0)
        return sum(count for step, count in self._counts.items() if step > longest_usual)


class Timeline:
    """The successive readings of one clock."""

    def __init__(self, clock: str, first: Any) -> None:
        self.clock = clock
        self.first = self.last = first
        self.steps = Steps()
        self.in_order = True
        self._span = 0.0
        self._longest: tuple[float, Any] = (0, None)

    def add(self, value: Any) -> None:
        if value == self.last:
            return
        step = round(clocks.seconds_between(self.clock, self.last, value), 3)
        if step > 0:
            self.steps.add(step)
            if step > self._longest[0]:
                self._longest = step, self.last
            self.last = value
            self._span += step
        else:
            self.in_order &= -step <= _LATENESS
            if -step > self._span:
                self.first, self._span = value, -step

    def as_json(self) -> dict[str, Any]:
        gaps = self.steps.gaps() if self.in_order else None
        return {
            "first": self.first,
            "last": self.last,
            "step": self.steps.usual() if self.in_order else None,
            "gaps": gaps,
            "longest_gap": {"seconds": self._longest[0], "after": self._longest[1]}
            if gaps
            else None,
        }


def _note(timelines: dict[str, Timeline], key: str, clock: str, value: Any) -> None:
    if key not in timelines:
        timelines[key] = Timeline(clock, value)
    elif timelines[key].clock == clock:
        timelines[key].add(value)


def summarise(records: Iterable[Record]) -> dict[str, Any]:
    """``counts`` and mean ``intervals`` by type, and for each clock its ``time`` span and gaps."""
    counts: collections.Counter[str] = collections.Counter()
    by_type: dict[str, Timeline] = {}
    by_clock: dict[str, Timeline] = {}
    # The epochs of ephemerides lie hours from the time of a log, so they count only alone.
    of_orbits: dict[str, Timeline] = {}
    for record in records:
        if isinstance(record, Damage):
            continue
        outer = clocks.reading_of(record)
        for each in walk(record):
            name = str(each.type_name)
            counts[name] += 1
            if reading := outer or clocks.reading_of(each):
                _note(by_type, name, *reading)
                of_orbit = name.startswith("navigation.")
                _note(of_orbits if of_orbit else by_clock, reading[0], *reading)
    names = sorted(counts, key=natural_order)
    intervals = {
        name: by_type[name].steps.mean()
        for name in names
        if name in by_type and by_type[name].in_order
    }
    return {
        "counts": {name: counts[name] for name in names},
        "intervals": {name: step for name, step in intervals.items() if step},
        "time": {clock: timeline.as_json() for clock, timeline in (by_clock or of_orbits).items()},
    }
