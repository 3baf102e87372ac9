"""A line of sight, given by a place and a direction in degrees."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gnsscodec.corrections.answers import Status
from gnsscodec.corrections.query import Query

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats
    from gnsscodec.sbas.common import Covariance

_EARTH_RADIUS, _SHELL_HEIGHT = 6_378_136.3, 350_000.0
#: Rounding to this keeps a vertical ray on the grid line that it starts from.
_DECIMALS = 9


def wrapped(longitude: Any) -> Any:
    return (longitude + 180) % 360 - 180


class Sight:
    """That of each element of a query. Those that are not in view are refused."""

    def __init__(self, query: Query) -> None:
        names = "latitude", "longitude", "azimuth", "elevation"
        for name in "latitude", "elevation":
            if (beyond := np.abs(query.numbers[name]) > 90).any():
                raise ValueError(
                    f"{name} is -90 to 90 degrees, not {query.numbers[name][beyond][0]}"
                )
        angles = np.array([query.numbers[name] for name in names])
        hidden = ~np.isfinite(angles).all(axis=0) | (angles[3] < 0)
        query.refuse(hidden, Status.NOT_IN_VIEW)
        angles[:, hidden] = 0
        self.latitude, self.longitude = angles[:2]
        self._latitude, self._longitude, self._azimuth, self._elevation = np.radians(angles)

    def _earth_fixed(self, level: Floats, up: Floats) -> tuple[Floats, Floats, Floats]:
        """A vector with these parts along the azimuth and upwards, at longitude 0."""
        north, east = level * np.cos(self._azimuth), level * np.sin(self._azimuth)
        sine, cosine = np.sin(self._latitude), np.cos(self._latitude)
        return up * cosine - north * sine, east, up * sine + north * cosine

    def direction(self) -> tuple[Floats, Floats, Floats]:
        """The Earth-fixed unit vector towards the satellite."""
        x, y, z = self._earth_fixed(np.cos(self._elevation), np.sin(self._elevation))
        sine, cosine = np.sin(self._longitude), np.cos(self._longitude)
        return x * cosine - y * sine, x * sine + y * cosine, z

    def pierce_point(self) -> tuple[Floats, Floats, Floats]:
        """Its latitude and longitude in degrees, and the obliquity factor."""
        sine = _EARTH_RADIUS / (_EARTH_RADIUS + _SHELL_HEIGHT) * np.cos(self._elevation)
        arc = np.pi / 2 - self._elevation - np.arcsin(sine)
        x, y, z = self._earth_fixed(np.sin(arc), np.cos(arc))
        latitude = np.degrees(np.arctan2(z, np.hypot(x, y))).round(_DECIMALS)
        longitude = (self.longitude + np.degrees(np.arctan2(y, x))).round(_DECIMALS)
        return latitude, wrapped(longitude), 1 / np.sqrt(1 - sine**2)


class Shape(NamedTuple):
    """A satellite's clock-ephemeris covariance, as it is sent: a scale and a Cholesky factor."""

    received: Any = np.nan
    scale: Any = np.nan
    e11: Any = np.nan
    e12: Any = np.nan
    e13: Any = np.nan
    e14: Any = np.nan
    e22: Any = np.nan
    e23: Any = np.nan
    e24: Any = np.nan
    e33: Any = np.nan
    e34: Any = np.nan
    e44: Any = np.nan

    @classmethod
    def of(cls, received: float, sent: Covariance) -> Shape:
        elements = (getattr(sent, name) for name in cls._fields[2:])
        return cls(received, 2.0 ** (sent.scale_exponent - 5), *elements)

    def factor(self, sight: Sight, c_covariance: Any) -> Any:
        """Delta UDRE or delta DFRE."""
        x, y, z = sight.direction()
        rows = (
            self.e11 * x + self.e12 * y + self.e13 * z + self.e14,
            self.e22 * y + self.e23 * z + self.e24,
            self.e33 * z + self.e34,
            self.e44,
        )
        return self.scale * (np.linalg.norm(rows, axis=0) + c_covariance)
