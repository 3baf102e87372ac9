"""What all states share: a log of messages, from which timelines are made when they are needed."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from datetime import datetime
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from gnsscodec.corrections.answers import Status
from gnsscodec.corrections.query import Query
from gnsscodec.errors import FormatError
from gnsscodec.timescales import GPS_EPOCH

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from gnsscodec.navigation.orbit import Times


class Digest(Protocol):
    """Turns messages, which it gets in the order of their times, into timelines."""

    def take(self, time: float, message: Any) -> None: ...


D = TypeVar("D", bound=Digest)


def seconds_of(gps_time: datetime) -> float:
    return (gps_time - GPS_EPOCH).total_seconds()


class State:
    def __init__(self) -> None:
        self._log: list[tuple[float, Any]] = []
        self._is_sorted = True
        #: Each with the number of messages that it has taken.
        self._digests: dict[object, tuple[Any, int]] = {}
        self._start = -math.inf
        #: Why messages were passed over, for a state that is left with none.
        self._lack: str | None = None

    def discard_before(self, gps_time: datetime) -> None:
        """Free the messages that only answers before this time need; those become ``NO_DATA``.

        A program that runs for days calls this every hour or so.
        """
        self._start = max(self._start, seconds_of(gps_time))
        self._log = [
            (time, message)
            for time, message in self._log
            if time + self._lifetime(message) >= self._start
        ]
        self._digests.clear()
        self._lack = None

    def _lifetime(self, message: Any) -> float:
        """Seconds for which a message can bear on an answer."""
        raise NotImplementedError

    def _keep(self, time: float, message: Any) -> None:
        if self._log and time < self._log[-1][0]:
            self._is_sorted = False
        self._log.append((time, message))

    def _digest(self, make: Callable[..., D], *settings: object) -> D:
        if not self._is_sorted:
            self._log.sort(key=operator.itemgetter(0))
            self._is_sorted = True
            self._digests.clear()
        digest: D
        digest, taken = self._digests.pop(make, None) or (make(*settings), 0)
        for time, message in self._log[taken:]:
            digest.take(time, message)
        self._digests[make] = digest, len(self._log)
        return digest

    def _query(self, gps_time: Times, **numbers: ArrayLike) -> Query:
        if self._lack and not self._log:
            raise FormatError(self._lack)
        query = Query(gps_time, **numbers)
        query.refuse(query.seconds < self._start, Status.NO_DATA)
        return query
