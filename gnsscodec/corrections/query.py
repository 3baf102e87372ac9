"""A question for one time or many: its arguments as flat arrays, and the status of each."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from gnsscodec.corrections.answers import Answer, Status
from gnsscodec.navigation.motion import seconds_since
from gnsscodec.timescales import GPS_EPOCH

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from gnsscodec.navigation.orbit import Floats, Times

A = TypeVar("A", bound=Answer)

#: A status as a number, so that it can stand in a row of a timeline.
CODES = {status: code for code, status in enumerate(Status)}
_STATUSES = np.array(list(Status), object)
_WHOLE_NUMBERS = frozenset(("issue_of_data", "discontinuity"))


class Query:
    """The first reason to refuse an element is the one that is reported."""

    def __init__(self, gps_time: Times, **numbers: ArrayLike) -> None:
        seconds = seconds_since(GPS_EPOCH, gps_time)
        if np.isnan(seconds).any():
            raise ValueError("gps_time holds NaT")
        times = np.asarray(gps_time)
        if times.dtype.kind != "M":
            times = times.astype("datetime64[us]")
        arrays = [np.asarray(each, float) for each in numbers.values()]
        arrays = list(np.broadcast_arrays(times, seconds, *arrays))
        self.shape = arrays[0].shape
        #: ``seconds`` is too coarse for a position, so ``times`` is kept too.
        self.times, self.seconds, *rest = (each.ravel() for each in arrays)
        self.numbers: dict[str, Floats] = dict(zip(numbers, rest, strict=True))
        self.codes = np.zeros(self.seconds.size, np.uint8)

    @property
    def open(self) -> Any:
        """Where nothing has been refused so far."""
        return self.codes == CODES[Status.VALID]

    def refuse(self, where: Any, status: Status) -> None:
        self.codes[where & self.open] = CODES[status]

    def refuse_as(self, codes: Any) -> None:
        """Take the status of each element from ``codes``, where that is not NaN."""
        where = self.open & ~np.isnan(codes)
        self.codes[where] = codes[where]

    def require(self, received: Any, time_out: Any, absent: Status = Status.NO_DATA) -> None:
        """Refuse where a message has not arrived (NaN), or did more than ``time_out`` ago."""
        self.refuse(np.isnan(received), absent)
        self.refuse(self.seconds - received > time_out, Status.TIMED_OUT)

    def status(self) -> Any:
        return _STATUSES[self.codes.reshape(self.shape)]

    def shaped(self, values: Any, kind: type = float) -> Any:
        """In the shape of the question, and blank where it is refused."""
        if not self.shape:
            if not self.open[0]:
                return None
            return values[0] if values.ndim > 1 else kind(values[0])
        blanked = np.where(self.open, values.T, np.nan).T
        return blanked.reshape(self.shape + values.shape[1:])

    def fields(self, **values: Any) -> dict[str, Any]:
        return {"status": self.status()} | {
            name: self.shaped(column, int if name in _WHOLE_NUMBERS else float)
            for name, column in values.items()
        }

    def answer(self, cls: type[A], **values: Any) -> A:
        return cls(**self.fields(**values))
