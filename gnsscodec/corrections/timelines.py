"""Values that hold from one message to the next, looked up for many times at once."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Hashable, Iterator
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

import numpy as np

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats

Row = TypeVar("Row", bound=tuple[Any, ...])
NAN: Any = math.nan


def groups(keys: Any) -> Iterator[tuple[Any, Any]]:
    """Each distinct number in an array, NaN apart, with the indexes at which it stands."""
    order = np.argsort(keys, kind="stable")[: np.count_nonzero(keys == keys)]
    if order.size:
        for indexes in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
            yield keys[indexes[0]].item(), indexes


class Timelines(Generic[Row]):
    """For each key, a series of rows, each of which holds until the next.

    A row is a ``NamedTuple`` of numbers that default to NaN. A look-up returns one of arrays,
    with NaN for the times before the first row.
    """

    def __init__(self, row: Callable[..., Row], *, at_once: bool = False) -> None:
        """``at_once`` makes a row hold at its own time, and not only after it."""
        self._row, self._blank = row, row()
        self._side: Literal["left", "right"] = "right" if at_once else "left"
        self._series: dict[Hashable, tuple[array[float], array[float]]] = {}
        self._latest: dict[Hashable, Row] = {}

    def _append(self, key: Hashable, time: float, row: Row) -> None:
        if key not in self._series:
            self._series[key] = array("d", [-math.inf]), array("d", self._blank)
        times, values = self._series[key]
        times.append(time)
        values.extend(row)

    def add(self, key: Hashable, time: float, row: Row) -> None:
        """``time`` is never before that of an earlier call."""
        self._append(key, time, row)
        self._latest[key] = row

    def latest(self, key: Hashable) -> Row:
        return self._latest.get(key, self._blank)

    def clear(self, time: float) -> None:
        """From ``time`` on, it is as if nothing had been added."""
        for key in self._latest:
            self._append(key, time, self._blank)
        self._latest.clear()

    def _rows(self, key: Hashable, seconds: Floats) -> Floats:
        if key not in self._series:
            return np.full((len(seconds), len(self._blank)), np.nan)
        times, values = self._series[key]
        found = np.frombuffer(times).searchsorted(seconds, self._side) - 1
        return np.frombuffer(values).reshape(len(times), -1)[found]

    def at(self, key: Hashable, seconds: Floats) -> Row:
        return self._row(*self._rows(key, seconds).T)

    def at_each(self, prefix: Hashable, numbers: Any, seconds: Floats) -> Row:
        """Each time has a key of its own: ``(prefix, number)``."""
        rows = np.full((len(seconds), len(self._blank)), np.nan)
        for number, indexes in groups(numbers):
            rows[indexes] = self._rows((prefix, number), seconds[indexes])
        return self._row(*rows.T)
