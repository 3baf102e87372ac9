"""What L1 and DFMC share: the frames of one GEO, its type 0, its masks and its lost frames."""

from __future__ import annotations

import collections
import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from gnsscodec import sbas
from gnsscodec.corrections.answers import Status
from gnsscodec.corrections.query import Query
from gnsscodec.corrections.state import State, seconds_of
from gnsscodec.corrections.timelines import NAN, Row, Timelines
from gnsscodec.errors import FormatError
from gnsscodec.records import Record, walk

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats

#: A frame is dated by its last bit, and applies from its first.
FRAME_SECONDS = 1
MASK_TIME_OUT = 600
#: These are for precision approach. Other operations allow ``EN_ROUTE`` times as long.
INTEGRITY_TIME_OUT, SLOW_TIME_OUT = 12, 240
EN_ROUTE = 1.5
DAY = 86_400
_BAN = 60
_MOST_LOST = 4
_NO_TIME = "the SBAS frames have no full time; if they have times of week, give reference_time"


def nearest_time(time_of_day: float, seconds: float) -> float:
    """The time with this time of day that is nearest to ``seconds``; NaN if no day has it."""
    if time_of_day >= DAY:
        return math.nan
    return time_of_day + DAY * round((seconds - time_of_day) / DAY)


class Received(NamedTuple):
    time: Any = NAN


class _Signal(NamedTuple):
    latest: Any = NAN
    #: When the frames began again after their last outage.
    since: Any = NAN


class _Mask(NamedTuple):
    received: float
    entries: Sequence[Any]


class GeoDigest:
    """A subclass gets each message that no type 0 forbids, in ``accept``."""

    mask_time_out: ClassVar[int] = MASK_TIME_OUT

    def __init__(self, use_test_data: bool) -> None:
        self._use_test_data = use_test_data
        self._voidable: list[Timelines[Any]] = []
        self._bans = Timelines(Received)
        self._signal = Timelines(_Signal)
        #: Under ``None``, when the newest mask came; under a satellite, the same if it is in it.
        self.listed = self.timelines(Received)
        self.now = -math.inf
        self.forget()

    def timelines(self, row: Callable[..., Row]) -> Timelines[Row]:
        """Timelines that a type 0 clears."""
        self._voidable.append(Timelines(row))
        return self._voidable[-1]

    def forget(self) -> None:
        self._masks: dict[Hashable, _Mask] = {}
        self._waiting: dict[Hashable, collections.deque[Any]] = {}
        self._satellites: Sequence[str | None] = ()

    def take(self, time: float, message: Any) -> None:
        self.now, signal = time, self._signal.latest(None)
        # Half a second allows for time tags that are not whole.
        unbroken = time - signal.latest < _MOST_LOST + 0.5
        self._signal.add(None, time, _Signal(time, signal.since if unbroken else time))
        if isinstance(message, sbas.l1.DoNotUse | sbas.dfmc.DoNotUse):
            message = message.embedded_message() if self._use_test_data else None
            if message is None:
                self._bans.add(None, time, Received(time))
                for each in self._voidable:
                    each.clear(time)
                self.forget()
        if not time - self._bans.latest(None).time <= _BAN:
            self.accept(message)

    def accept(self, message: Any) -> None:
        raise NotImplementedError

    @property
    def unbroken_since(self) -> float:
        return float(self._signal.latest(None).since)

    def define(self, issue: Hashable, entries: Sequence[Any]) -> None:
        """Keep a mask, and apply the messages that have waited for it."""
        self._masks[issue] = _Mask(self.now, entries)
        for received, apply, content in self._waiting.pop(issue, ()):
            if self.now - received <= MASK_TIME_OUT:
                apply(received, content, entries)

    def define_satellites(self, issue: int, satellites: Sequence[str | None]) -> None:
        for name in set(self._satellites).difference(satellites, [None]):
            self.listed.add(name, self.now, Received())
        for name in {None, *satellites}:
            self.listed.add(name, self.now, Received(self.now))
        self._satellites = satellites
        self.define(issue, satellites)

    def with_mask(
        self, issue: Hashable, apply: Callable[[float, Any, Any], None], content: Any
    ) -> None:
        """Call ``apply(time of reception, content, mask's entries)`` once that mask is there."""
        mask = self._masks.get(issue)
        if mask and self.now - mask.received <= self.mask_time_out:
            apply(self.now, content, mask.entries)
            return
        waiting = self._waiting.setdefault(issue, collections.deque())
        waiting.append((self.now, apply, content))
        while self.now - waiting[0][0] > MASK_TIME_OUT:
            waiting.popleft()

    def check_mask(self, query: Query, satellite: str | None = None) -> None:
        query.refuse(
            query.seconds - self._bans.at(None, query.seconds).time <= _BAN, Status.DO_NOT_USE
        )
        query.require(self.listed.at(None, query.seconds).time, self.mask_time_out, Status.NO_MASK)
        if satellite:
            absent = np.isnan(self.listed.at(satellite, query.seconds).time)
            query.refuse(absent, Status.NOT_IN_MASK)

    def check_frames(self, query: Query, integrity_received: Floats) -> None:
        signal = self._signal.at(None, query.seconds)
        lost = (query.seconds - signal.latest > _MOST_LOST) | (integrity_received < signal.since)
        query.refuse(lost, Status.FRAMES_LOST)


class GeoState(State):
    _standard: ClassVar[str]
    _band: ClassVar[str]

    def __init__(
        self,
        records: Iterable[Record] = (),
        *,
        prn: int | None = None,
        precision_approach: bool = True,
        use_test_data: bool = False,
    ) -> None:
        super().__init__()
        self._prn, self._is_chosen = prn, prn is not None
        self._precision_approach, self._use_test_data = precision_approach, use_test_data
        #: The factor on the time-outs of precision approach.
        self._patience = 1 if precision_approach else EN_ROUTE
        self._satellites: set[str] = set()
        for record in records:
            self.add(record)

    @property
    def prn(self) -> int | None:
        """The GEO: the one that was asked for, or else that of the frames."""
        return self._prn

    @property
    def satellites(self) -> tuple[str, ...]:
        """All that have been in a mask."""
        return tuple(sorted(self._satellites))

    def add(self, record: Record) -> None:
        """Take one more record. Frames may come in any order."""
        if isinstance(record, sbas.ReceivedFrame):
            self._add_frame(record)
        elif isinstance(record, sbas.Message):
            self._lack = "a bare SBAS message has no time: put it in an sbas.ReceivedFrame"
        else:
            for each in walk(record):
                if isinstance(each, sbas.ReceivedFrame):
                    self._add_frame(each)

    def _add_frame(self, frame: sbas.ReceivedFrame) -> None:
        message = frame.message
        if isinstance(message, sbas.BadFrame) or message.standard != self._standard:
            return
        # Some GEOs send a second stream in the L1 format on L5.
        if frame.band not in (None, self._band):
            return
        if frame.prn != self._prn:
            if self._is_chosen:
                return
            if self._prn is not None or self._log:
                raise FormatError(
                    f"there are frames of PRN {self._prn} and of PRN {frame.prn}, "
                    "which must not be mixed: choose one with prn="
                )
            self._prn = frame.prn
        if frame.gps_time is None:
            self._lack = _NO_TIME
            return
        if isinstance(message, sbas.l1.PrnMask | sbas.dfmc.SatelliteMask):
            self._satellites.update(filter(None, message.satellites))
        self._keep(seconds_of(frame.gps_time), message)

    def _lifetime(self, message: Any) -> float:
        # A type 27 holds for a day, unless a type 0 voids it.
        return DAY if message.number in (0, 27) else 1800
