"""The L1 messages about satellites, tied to them by the PRN mask."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from gnsscodec.corrections.geo import FRAME_SECONDS, GeoDigest, Received, nearest_time
from gnsscodec.corrections.geometry import Shape
from gnsscodec.corrections.l1_parameters import Parameters
from gnsscodec.corrections.timelines import NAN
from gnsscodec.navigation import SPEED_OF_LIGHT
from gnsscodec.sbas import Udrei, l1

Names = Sequence[str | None]

#: The IODF of an alarm.
ALARM = 3
_BLOCK, _MOST_SATELLITES = 13, 51
#: By degradation factor indicator: a, in mm/s^2, and the time-out for precision approach.
_ACCELERATIONS = (0, 0.05, 0.09, 0.12, 0.15, 0.2, 0.3, 0.45, 0.6, 0.9, 1.5, 2.1, 2.7, 3.3, 4.6, 5.8)
_FAST_TIME_OUTS = (120, 120, 102, 90, 90, 78, 66, 54, 42, 30, 30, 18, 18, 18, 12, 12)
SHORTEST_FAST_TIME_OUT = min(_FAST_TIME_OUTS)
#: Enough fast corrections to reach half the longest time-out back, at one a second.
_HISTORY = 90


class Fast(NamedTuple):
    udrei: Any = NAN
    udrei_received: Any = NAN
    #: When the message came from which the correction's degradation counts.
    confirmed: Any = NAN
    received: Any = NAN
    prc: Any = NAN
    iodf: Any = NAN
    #: Seconds since the correction with which the rate is formed, and that one's value.
    interval: Any = NAN
    earlier_prc: Any = NAN
    #: That of the correction just before this one.
    earlier_iodf: Any = NAN


class Ageing(NamedTuple):
    received: Any = NAN
    acceleration: Any = NAN
    latency: Any = NAN
    #: For precision approach: the satellite's own, and the shortest in the mask.
    time_out: Any = NAN
    shortest_time_out: Any = NAN


class LongTerm(NamedTuple):
    received: Any = NAN
    iode: Any = NAN
    #: The IODE that was corrected before this one.
    earlier_iode: Any = NAN
    has_rates: Any = NAN
    #: The time of applicability.
    time: Any = NAN
    dx: Any = NAN
    dy: Any = NAN
    dz: Any = NAN
    clock: Any = NAN
    dvx: Any = 0.0
    dvy: Any = 0.0
    dvz: Any = 0.0
    clock_rate: Any = 0.0


class Regions(NamedTuple):
    received: Any = NAN
    #: Where the newest whole set stands in ``region_sets``; NaN while the first is incomplete.
    whole_set: Any = NAN


def _named(names: Names, mask_number: int) -> str | None:
    return names[mask_number - 1] if 0 < mask_number <= len(names) else None


class SatelliteDigest(GeoDigest):
    """A message that waited for its mask never replaces one that came after it."""

    def __init__(self, use_test_data: bool, patience: float) -> None:
        super().__init__(use_test_data)
        self._patience = patience
        self.fast = self.timelines(Fast)
        self.ageing = self.timelines(Ageing)
        #: By satellite, and by satellite and IODE.
        self.long_term = self.timelines(LongTerm)
        self.parameters = self.timelines(Parameters)
        self.shapes = self.timelines(Shape)
        self.any_shape = self.timelines(Received)
        self.regions = self.timelines(Regions)
        self.region_sets: list[tuple[l1.ServiceRegions, ...]] = []

    def forget(self) -> None:
        super().forget()
        #: Each satellite's last fast corrections: when they came, the PRC and the IODF.
        self._history: dict[str, list[tuple[float, float, int]]] = {}
        self._region_parts: dict[int, l1.ServiceRegions] = {}
        self._fast_iodp: int | None = None
        self._mask_iodp: int | None = None

    def accept(self, message: Any) -> None:
        if isinstance(message, l1.FastCorrections | l1.MixedCorrections):
            self._fast_iodp = message.iodp
            self.with_mask(message.iodp, self._fast, message)
        match message:
            case l1.PrnMask():
                self._mask_iodp = message.iodp
                self.define_satellites(message.iodp, message.satellites[:_MOST_SATELLITES])
            case l1.Integrity():
                # It has no IODP of its own.
                iodp = self._mask_iodp if self._fast_iodp is None else self._fast_iodp
                self.with_mask(iodp, self._integrity, message)
            case l1.FastDegradation():
                self.with_mask(message.iodp, self._ageing, message)
            case l1.DegradationParameters():
                self.parameters.add(None, self.now, Parameters.of(self.now, message))
            case l1.MixedCorrections():
                self.with_mask(message.half.body.iodp, self._long_term, message.half.body)
            case l1.LongTermCorrections():
                for half in message.halves:
                    self.with_mask(half.body.iodp, self._long_term, half.body)
            case l1.ServiceRegions():
                self._regions(message)
            case l1.Covariances():
                self.any_shape.add(None, self.now, Received(self.now))
                self.with_mask(message.iodp, self._shapes, message)

    def _fast(self, received: float, message: l1.FastCorrections, names: Names) -> None:
        block = names[_BLOCK * message.block :]
        for name, correction in zip(block, message.corrections, strict=False):
            if name is None or self.fast.latest(name).udrei_received > received:
                continue
            if correction.udrei >= Udrei.NOT_MONITORED:
                self._withdraw(name, received, correction.udrei, message.iodf)
                continue
            history = self._history.setdefault(name, [])
            del history[:-_HISTORY]
            if history and history[-1][0] == received:
                history.pop()
            # The frames that were lost could have withdrawn the satellite.
            if history and history[-1][0] < self.unbroken_since <= received:
                history.clear()
            row = Fast(correction.udrei, received, received, received, correction.prc, message.iodf)
            if history:
                time, prc, _ = self._earlier(name, received, message.iodf)
                row = Fast(*row[:6], received - time, prc, history[-1][2])
            history.append((received, correction.prc, message.iodf))
            self.fast.add(name, self.now, row)

    def _earlier(self, name: str, received: float, iodf: int) -> tuple[float, float, int]:
        """The correction to form the rate with. An alarm repeats too quickly to use the last."""
        history = self._history[name]
        if ALARM not in (iodf, history[-1][2]):
            return history[-1]
        time_out = self.ageing.latest(name).shortest_time_out
        if math.isnan(time_out):
            time_out = SHORTEST_FAST_TIME_OUT
        best = received - self._patience * time_out / 2
        return min(reversed(history), key=lambda earlier: abs(earlier[0] - best))

    def _withdraw(self, name: str, received: float, udrei: int, iodf: int) -> None:
        self._history.pop(name, None)
        self.fast.add(name, self.now, Fast(udrei, received, iodf=iodf))

    def _integrity(self, received: float, message: l1.Integrity, names: Names) -> None:
        for index, (name, udrei) in enumerate(zip(names, message.udrei, strict=False)):
            row, iodf = self.fast.latest(name), message.iodf[index // _BLOCK]
            if name is None or iodf not in (ALARM, row.iodf) or row.udrei_received > received:
                continue
            if udrei >= Udrei.NOT_MONITORED:
                self._withdraw(name, received, udrei, row.iodf)
            else:
                confirmed = row.received if iodf == ALARM else received
                self.fast.add(name, self.now, Fast(udrei, received, confirmed, *row[3:]))

    def _ageing(self, received: float, message: l1.FastDegradation, names: Names) -> None:
        shortest = _FAST_TIME_OUTS[max(message.ai[: len(names)], default=0)]
        for name, ai in zip(names, message.ai, strict=False):
            if name and not self.ageing.latest(name).received > received:
                acceleration, latency = _ACCELERATIONS[ai] / 1000, message.system_latency
                row = Ageing(received, acceleration, latency, _FAST_TIME_OUTS[ai], shortest)
                self.ageing.add(name, self.now, row)

    def _long_term(
        self, received: float, body: l1.WithRates | l1.WithoutRates, names: Names
    ) -> None:
        for sent in body.corrections:
            name = _named(names, sent.mask_number)
            last = self.long_term.latest(name)
            if name is None or last.received > received:
                continue
            time, rates = received - FRAME_SECONDS, []
            if isinstance(sent, l1.LongTermCorrectionWithRates):
                time = nearest_time(sent.time_of_day, received)
                rates = [sent.dvx, sent.dvy, sent.dvz, sent.daf1 * SPEED_OF_LIGHT]
            earlier_iode = last.earlier_iode if last.iode == sent.iode else last.iode
            values = [sent.dx, sent.dy, sent.dz, sent.daf0 * SPEED_OF_LIGHT, *rates]
            row = LongTerm(received, sent.iode, earlier_iode, bool(rates), time, *values)
            self.long_term.add(name, self.now, row)
            self.long_term.add((name, sent.iode), self.now, row)

    def _shapes(self, received: float, message: l1.Covariances, names: Names) -> None:
        for sent in message.covariances:
            name = _named(names, sent.mask_number)
            if name and not self.shapes.latest(name).received > received:
                self.shapes.add(name, self.now, Shape.of(received, sent))

    def _regions(self, message: l1.ServiceRegions) -> None:
        """The last whole set holds until the next is whole."""
        parts = {n: part for n, part in self._region_parts.items() if part.iods == message.iods}
        self._region_parts = parts | {message.message_number: message}
        numbers = range(1, message.message_count + 1)
        if all(number in self._region_parts for number in numbers):
            self.region_sets.append(tuple(self._region_parts[number] for number in numbers))
            self.regions.add(None, self.now, Regions(self.now, len(self.region_sets) - 1))
        elif math.isnan(self.regions.latest(None).received):
            self.regions.add(None, self.now, Regions(self.now))
