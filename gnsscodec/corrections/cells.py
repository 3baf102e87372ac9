"""Choosing the cell of the ionospheric grid around a pierce point, and weighting its corners.

The corners come in this order: the origin, the next along x, the next along y, the opposite one.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from gnsscodec.corrections.geometry import wrapped

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats

_ALONG_X, _ALONG_Y = np.array([0, 1, 0, 1]), np.array([0, 0, 1, 1])
#: So that a point on the long side of a triangle is inside it.
_SLACK = 1e-9


def point_number(latitude: Any, longitude: Any) -> Any:
    return (latitude + 90) * 360 + wrapped(longitude) + 180


def corner_weights(x: Floats, y: Floats, usable: Any) -> tuple[Floats, Any]:
    """Those of a square, or of the triangle without one corner; and whether they interpolate."""
    x, y = x[:, None], y[:, None]
    square = np.where(_ALONG_X, x, 1 - x) * np.where(_ALONG_Y, y, 1 - y)
    # Taking away a multiple of the square's twist leaves the plane through three corners.
    twist = np.array([1, -1, -1, 1])
    weights = square - twist * (square * twist * ~usable).sum(axis=1, keepdims=True)
    return weights, (usable.sum(axis=1) >= 3) & (weights >= -_SLACK).all(axis=1)


def _floor(angle: Floats, step: Any, first: Any = 0) -> Any:
    return (angle - first) // step * step + first


def _below(angle: Floats, step: Any) -> Any:
    """As ``_floor``, but an angle on a grid line belongs to the cell before it."""
    return np.ceil(angle / step) * step - step


class Cells:
    """The cell of each pierce point. The choice goes by the masks alone, never by the delays."""

    def __init__(
        self, latitude: Floats, longitude: Floats, wanted: Any, is_listed: Callable[[Any, Any], Any]
    ) -> None:
        """``is_listed(point numbers, indexes)`` tells if corners are in those elements' masks."""
        count = len(latitude)
        self._latitude, self._longitude, self._is_listed = latitude, longitude, is_listed
        self.found = np.zeros(count, bool)
        self.points = np.full((count, 4), np.nan)
        self.listed = np.zeros((count, 4), bool)
        self._x, self._y = np.zeros((2, count))
        #: The corners without which there is no triangle.
        self._needed = np.zeros((count, 4), bool)
        #: Where the last two corners lie between the last two points. They differ at 85 degrees.
        self._between = np.tile([0.0, 1.0], (count, 1))

        away = np.abs(latitude)
        self._choose_ordinary(wanted & (away <= 75))
        for step in 30, 90:
            self._choose_polar(
                np.flatnonzero(wanted & ~self.found & (away > 75) & (away <= 85)), step
            )
        self._choose_cap(np.flatnonzero(wanted & (away > 85)))

    def weights(self, usable: Any) -> tuple[Floats, Any]:
        """The weight of each of ``points``, and whether the usable ones hold the pierce point."""
        weights, holds = corner_weights(self._x, self._y, usable)
        last = (weights[:, 2:] * self._between).sum(axis=1)
        weights[:, 2] += weights[:, 3] - last
        weights[:, 3] = last
        return weights, holds & (usable | ~self._needed).all(axis=1)

    def _try(self, indexes: Any, points: Any, x: Any, y: Any, needs_all: bool) -> Any:
        """Give these elements this cell if the mask has enough of it; return where it has."""
        listed = self._is_listed(points, indexes)
        fits = listed.all(axis=1) if needs_all else corner_weights(x, y, listed)[1]
        chosen = indexes[fits]
        self.found[chosen], self.points[chosen], self.listed[chosen] = (
            True,
            points[fits],
            listed[fits],
        )
        self._x[chosen], self._y[chosen] = x[fits], y[fits]
        return fits

    def _candidates(self) -> Iterator[list[tuple[Any, Any, int, Any]]]:
        """The small cells and then the large ones: south, west, height and width."""
        latitude, longitude = self._latitude, self._longitude
        is_high = np.abs(latitude) > 60
        width = np.where(is_high, 10, 5)
        rows = _floor(latitude, 5), _below(latitude, 5)
        columns = _floor(longitude, width), _below(longitude, width)
        yield [(south, west, 5, width) for south in rows for west in columns]

        tens = np.full(len(latitude), 10)
        south, other_south, west = rows[0], rows[0] - 5, columns[0]
        other_west = np.where(is_high, west, west - 5)
        corners = (south, west), (south, other_west), (other_south, other_west), (other_south, west)
        # These differ from the others only for a point on a grid line.
        on_edge = itertools.product(
            (south, other_south, rows[1] - 5), (west, _below(longitude, 10))
        )
        yield [(*corner, 10, tens) for corner in (*corners, *on_edge)]

    def _choose_ordinary(self, wanted: Any) -> None:
        for cells in self._candidates():
            for needs_all in True, False:
                for south, west, height, width in cells:
                    at = np.flatnonzero(wanted & ~self.found)
                    if not at.size:
                        return
                    points = point_number(
                        south[at, None] + height * _ALONG_Y,
                        west[at, None] + width[at, None] * _ALONG_X,
                    )
                    x = (self._longitude[at] - west[at]) / width[at]
                    self._try(at, points, x, (self._latitude[at] - south[at]) / height, needs_all)

    def _polar_row(self, at: Any, step: int) -> tuple[Any, Any]:
        """The hemisphere, and the nearest point to the west at 85 degrees."""
        side = np.sign(self._latitude[at])
        return side[:, None], _floor(self._longitude[at], step, np.where(side > 0, 0, 40))

    def _choose_polar(self, at: Any, step: int) -> None:
        """Two points at 75 degrees, and two that are interpolated along the row at 85."""
        if not at.size:
            return
        side, far_west = self._polar_row(at, step)
        west = _floor(self._longitude[at], 10)
        longitudes = np.stack([west, west + 10, far_west, far_west + step], axis=1)
        points = point_number(side * (75 + 10 * _ALONG_Y), longitudes)
        x, y = (self._longitude[at] - west) / 10, (np.abs(self._latitude[at]) - 75) / 10
        fits = self._try(at, points, x, y, needs_all=True)
        self._needed[at[fits]] = _ALONG_Y == 1
        self._between[at[fits]] = ((longitudes[:, :2] - far_west[:, None]) / step)[fits]

    def _choose_cap(self, at: Any) -> None:
        """The four points around the pole."""
        if not at.size:
            return
        side, west = self._polar_row(at, 90)
        points = point_number(85 * side, west[:, None] + [0, 90, 270, 180])
        y = (np.abs(self._latitude[at]) - 85) / 10
        x = (self._longitude[at] - west) / 90 * (1 - 2 * y) + y
        self._needed[at[self._try(at, points, x, y, needs_all=True)]] = True
