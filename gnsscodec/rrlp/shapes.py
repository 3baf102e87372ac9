"""Places and velocities (3GPP TS 23.032), which RRLP carries as octet strings.

Positions are on the WGS 84 ellipsoid. A code stands for the lower edge of its interval, so new
coordinates are rounded down; new uncertainties are rounded up.
"""

from __future__ import annotations

import bisect
import math
from collections.abc import Callable, Mapping
from typing import Any, get_args

from gnsscodec import schema
from gnsscodec.errors import EncodeError
from gnsscodec.records import Record
from gnsscodec.rrlp.uncertainty import geometric
from gnsscodec.schema import (
    Group,
    Struct,
    constant,
    count,
    flag,
    like,
    lookup,
    repeat,
    reserved,
    sign_magnitude,
    sint,
    uint,
)
from gnsscodec.schema.codec import decoder_of
from gnsscodec.schema.nodes import fixed_width

_LATITUDE_STEP, _LONGITUDE_STEP = 90 / 2**23, 360 / 2**24
_HORIZONTAL, _VERTICAL = geometric("10", "1.1", 128), geometric("45", "1.025", 128)
_DISTANCE = lookup(7, _HORIZONTAL, unit="m")
_CONFIDENCE = uint(7, missing=0, valid=range(101), unit="%")
_SPEED_UNCERTAINTY = uint(8, missing=255, unit="km/h")


class _Header(Struct):
    shape_type = constant(4)


class _Coordinates(Group):
    latitude: float = sign_magnitude(24, scale=_LATITUDE_STEP, unit="deg")
    longitude: float = sint(24, scale=_LONGITUDE_STEP, unit="deg")


class _Spare(Group):
    spare: int = reserved(4)


class _Altitude(Group):
    altitude: float = sign_magnitude(16, unit="m", doc="Above the ellipsoid.")


class _Axes(Group):
    major_spare: int = reserved(1)
    semi_major_axis: float = like(_DISTANCE)
    minor_spare: int = reserved(1)
    semi_minor_axis: float = like(_DISTANCE)
    orientation: int = uint(
        8, valid=range(180), unit="deg", doc="Of the major axis, from north towards east."
    )


class Point(_Header, _Spare, _Coordinates, shape_type=0, case="point"):
    """A point."""


class Circle(_Header, _Spare, _Coordinates, shape_type=1, case="circle"):
    """A point with a circle of uncertainty."""

    uncertainty_spare: int = reserved(1)
    uncertainty: float = like(_DISTANCE)


class Ellipse(_Header, _Spare, _Coordinates, _Axes, shape_type=3, case="ellipse"):
    """A point with an ellipse of uncertainty."""

    confidence_spare: int = reserved(1)
    confidence: int | None = like(_CONFIDENCE)


class Corner(Struct, _Coordinates):
    """One point of a polygon."""


class Polygon(_Header, shape_type=5, case="polygon"):
    """An area given by its corners."""

    corner_count = count(4, of="corners")
    corners: tuple[Corner, ...] = repeat(Corner)


class PointWithAltitude(
    _Header, _Spare, _Coordinates, _Altitude, shape_type=8, case="point_with_altitude"
):
    """A point in three dimensions."""


class Ellipsoid(_Header, _Spare, _Coordinates, _Altitude, _Axes, shape_type=9, case="ellipsoid"):
    """A point in three dimensions with an ellipsoid of uncertainty."""

    altitude_spare: int = reserved(1)
    altitude_uncertainty: float = lookup(7, _VERTICAL, unit="m")
    confidence_spare: int = reserved(1)
    confidence: int | None = like(_CONFIDENCE)


class Arc(_Header, _Spare, _Coordinates, shape_type=10, case="arc"):
    """A part of a ring round a point."""

    inner_radius: float = uint(16, scale=5, unit="m")
    uncertainty_spare: int = reserved(1)
    uncertainty: float = like(_DISTANCE, doc="The width of the ring.")
    offset_angle: float = uint(8, scale=2, valid=range(180), unit="deg")
    included_angle: float = uint(8, scale=2, offset=2, valid=range(180), unit="deg")
    confidence_spare: int = reserved(1)
    confidence: int | None = like(_CONFIDENCE)


class _Motion(Struct):
    velocity_type = constant(4)
    spare: int = reserved(2)
    downward: bool = flag(default=False, doc="The sense of the vertical speed, if there is one.")
    bearing: int = uint(9, valid=range(360), unit="deg")
    horizontal_speed: int = uint(16, unit="km/h")


class HorizontalVelocity(_Motion, velocity_type=0, case="horizontal"):
    """A bearing and a speed."""


class SpatialVelocity(_Motion, velocity_type=1, case="spatial"):
    """A velocity in three dimensions."""

    vertical_speed: int = uint(8, unit="km/h")


class UncertainHorizontalVelocity(_Motion, velocity_type=2, case="uncertain_horizontal"):
    """A bearing and a speed, with its uncertainty."""

    horizontal_uncertainty: int | None = like(_SPEED_UNCERTAINTY)


class UncertainSpatialVelocity(_Motion, velocity_type=3, case="uncertain_spatial"):
    """A velocity in three dimensions, with its uncertainties."""

    vertical_speed: int = uint(8, unit="km/h")
    horizontal_uncertainty: int | None = like(_SPEED_UNCERTAINTY)
    vertical_uncertainty: int | None = like(_SPEED_UNCERTAINTY)


class Unrecognised(Record, case="unrecognised"):
    """Octets of an unknown type, of the wrong length, or with a value out of its range."""

    data: bytes


Shape = Point | Circle | Ellipse | Polygon | PointWithAltitude | Ellipsoid | Arc | Unrecognised
Velocity = (
    HorizontalVelocity
    | SpatialVelocity
    | UncertainHorizontalVelocity
    | UncertainSpatialVelocity
    | Unrecognised
)


def _latitude(degrees: float) -> float:
    if not abs(degrees) <= 90:
        return degrees
    steps = min(abs(degrees) // _LATITUDE_STEP, 2**23 - 1)
    return math.copysign(steps * _LATITUDE_STEP, degrees)


def _longitude(degrees: float) -> float:
    return -180.0 if degrees == 180 else degrees // _LONGITUDE_STEP * _LONGITUDE_STEP


def _rounded_up(table: tuple[float, ...]) -> Callable[[float], float]:
    def rounded(metres: float) -> float:
        if not 0 <= metres <= table[-1]:
            raise ValueError(f"{metres} is outside 0..{table[-1]:.0f} m")
        return table[bisect.bisect_left(table, metres)]

    return rounded


def _on_grid(shape: Any) -> Any:
    changes = {}
    for name in filter(_ROUNDING.__contains__, shape.__struct_fields__):
        try:
            changes[name] = _ROUNDING[name](getattr(shape, name))
        except (ValueError, TypeError, AttributeError) as error:
            raise EncodeError(str(error), path=name) from None
    return shape.replace(**changes)


_ROUNDING: Mapping[str, Callable[[Any], Any]] = {
    "latitude": _latitude,
    "longitude": _longitude,
    "altitude": lambda metres: math.modf(metres)[1],
    "altitude_uncertainty": _rounded_up(_VERTICAL),
    "corners": lambda corners: tuple(map(_on_grid, corners)),
    **dict.fromkeys(
        ("uncertainty", "semi_major_axis", "semi_minor_axis"), _rounded_up(_HORIZONTAL)
    ),
}


class _Family:
    """The codec of a union whose members are told apart by their first four bits."""

    def __init__(self, union: Any, tag: str) -> None:
        self._union = union
        self._by_type = {getattr(x, tag): x for x in get_args(union) if x is not Unrecognised}
        self._sizes = {cls: (fixed_width(cls) or 0) // 8 for cls in self._by_type.values()}

    def decode(self, data: bytes) -> Any:
        cls = self._by_type.get(data[0] >> 4)
        if cls and len(data) == (1 + 6 * (data[0] & 15) if cls is Polygon else self._sizes[cls]):
            try:
                return decoder_of(cls)(int.from_bytes(data), 8 * len(data), None)[0]
            except ValueError:
                pass
        return Unrecognised(data=data)

    def encode(self, value: Any) -> bytes:
        if not isinstance(value, self._union):
            names = ", ".join(cls.__name__ for cls in get_args(self._union))
            raise TypeError(f"expected one of {names}; got {type(value).__name__}")
        return value.data if isinstance(value, Unrecognised) else schema.encode(_on_grid(value))


SHAPES = _Family(Shape, "shape_type")
VELOCITIES = _Family(Velocity, "velocity_type")
