"""Where the ionospheric grid points lie (DO-229, appendix A)."""

from __future__ import annotations

Point = tuple[int, int]


def _meridian(longitude: int) -> list[Point]:
    latitudes = list(range(-55, 60, 5))
    if longitude % 10 == 0:
        latitudes += [-75, -65, 65, 75]
    if longitude % 90 == 0:
        latitudes.append(85)
    if longitude % 90 == 40:
        latitudes.append(-85)
    return [(latitude, longitude) for latitude in sorted(latitudes)]


def _strip(band: int) -> tuple[Point, ...]:
    west = -180 + 40 * band
    return tuple(point for longitude in range(west, west + 40, 5) for point in _meridian(longitude))


def _cap(sign: int, first_at_85: int) -> tuple[Point, ...]:
    rows = ((60, -180, 5), (65, -180, 10), (70, -180, 10), (75, -180, 10), (85, first_at_85, 30))
    return tuple(
        (sign * latitude, longitude)
        for latitude, first, step in rows
        for longitude in range(first, 180, step)
    )


#: ``IGP_BANDS[band][bit - 1]`` is the (latitude, longitude), in degrees, of a bit of type 18.
IGP_BANDS: tuple[tuple[Point, ...], ...] = (*map(_strip, range(9)), _cap(1, -180), _cap(-1, -170))
