"""The L1 ionospheric grid, and the delay along a line of sight."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gnsscodec.corrections.answers import IonosphericDelay, Status
from gnsscodec.corrections.cells import Cells, point_number
from gnsscodec.corrections.geo import FRAME_SECONDS, SLOW_TIME_OUT, GeoDigest, Received
from gnsscodec.corrections.geometry import Sight
from gnsscodec.corrections.l1_parameters import Parameters, steps
from gnsscodec.corrections.query import Query
from gnsscodec.corrections.timelines import NAN, Row, Timelines
from gnsscodec.records import Special
from gnsscodec.sbas import l1

_DELAY_TIME_OUT = 600
_BLOCK = 15


class _Delay(NamedTuple):
    received: Any = NAN
    #: NaN where the point is not monitored.
    variance: Any = NAN
    #: NaN where it must not be used.
    delay: Any = NAN


def _at_corners(timelines: Timelines[Row], points: Any, seconds: Any) -> list[Any]:
    row = timelines.at_each(None, points.ravel(), seconds.repeat(4))
    return [column.reshape(-1, 4) for column in row]


class GridDigest(GeoDigest):
    """Points go by their place, since one can be in two bands."""

    mask_time_out = 1200

    def __init__(self, use_test_data: bool, patience: float) -> None:
        super().__init__(use_test_data)
        self._patience = patience
        self._delays = self.timelines(_Delay)
        self._parameters = self.timelines(Parameters)

    def forget(self) -> None:
        super().forget()
        #: The newest mask of each band, and when it came.
        self._bands: dict[int, tuple[float, set[int]]] = {}

    def accept(self, message: Any) -> None:
        if isinstance(message, l1.IonosphericDelays):
            self.with_mask((message.band, message.iodi), self._take_delays, message)
        elif isinstance(message, l1.IgpMask):
            self._take_mask(message)
        elif isinstance(message, l1.DegradationParameters):
            self._parameters.add(None, self.now, Parameters.of(self.now, message))

    def _take_mask(self, message: l1.IgpMask) -> None:
        numbers = [point and point_number(*point) for point in message.points]
        points = {number for number in numbers if number is not None}
        _, before = self._bands.get(message.band, (0, set()))
        self._bands[message.band] = self.now, points
        for point in before | points:
            times = (time for time, band in self._bands.values() if point in band)
            self.listed.add((None, point), self.now, Received(max(times, default=math.nan)))
        self.listed.add(None, self.now, Received(self.now))
        self.define((message.band, message.iodi), numbers)

    def _take_delays(
        self, received: float, message: l1.IonosphericDelays, points: Sequence[int | None]
    ) -> None:
        for point, sent in zip(points[_BLOCK * message.block :], message.delays, strict=False):
            if point is not None and not self._delays.latest((None, point)).received > received:
                delay = math.nan if isinstance(sent.delay, Special) else sent.delay
                row = _Delay(received, sent.givei.variance or math.nan, delay)
                self._delays.add((None, point), self.now, row)

    def _is_listed(self, points: Any, seconds: Any) -> Any:
        (received,) = _at_corners(self.listed, points, seconds)
        return seconds[:, None] - received <= self.mask_time_out

    def delay(self, query: Query) -> IonosphericDelay:
        seconds = query.seconds
        latitude, longitude, obliquity = Sight(query).pierce_point()
        self.check_mask(query)
        cells = Cells(
            latitude, longitude, query.open, lambda points, at: self._is_listed(points, seconds[at])
        )
        query.refuse(~cells.found, Status.NOT_IN_MASK)

        corners = _Delay(*_at_corners(self._delays, cells.points, seconds))
        age = seconds[:, None] - corners.received
        fresh = cells.listed & (age <= _DELAY_TIME_OUT)
        usable = fresh & ~np.isnan(corners.variance)
        query.refuse((usable & np.isnan(corners.delay)).any(axis=1), Status.DO_NOT_USE)
        weights, holds = cells.weights(usable)
        for faulty, status in (
            (fresh & ~usable, Status.NOT_MONITORED),
            (cells.listed & (age > _DELAY_TIME_OUT), Status.TIMED_OUT),
        ):
            query.refuse(~holds & faulty.any(axis=1), status)
        query.refuse(~holds, Status.NO_DATA)

        def interpolated(values: Any) -> Any:
            return np.where(usable, weights * values, 0).sum(axis=1)

        vertical = interpolated(corners.delay)
        fields = query.fields(
            delay=obliquity * vertical,
            undegraded_variance=obliquity**2 * interpolated(corners.variance),
            vertical_delay=vertical,
            obliquity=obliquity,
            pierce_latitude=latitude,
            pierce_longitude=longitude,
        )
        parameters = self._parameters.at(None, seconds)
        query.require(parameters.received, SLOW_TIME_OUT * self._patience)
        degraded = _degraded(corners.variance.T, age.T + FRAME_SECONDS, parameters).T
        variance = query.shaped(obliquity**2 * interpolated(degraded))
        return IonosphericDelay(**fields, variance=variance, variance_status=query.status())


def _degraded(variance: Any, age: Any, parameters: Parameters) -> Any:
    growth = parameters.c_iono_step * steps(age, parameters.i_iono) + parameters.c_iono_ramp * age
    return np.where(parameters.rss_iono, variance + growth**2, (np.sqrt(variance) + growth) ** 2)
