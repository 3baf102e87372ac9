"""Types 10 and 27, which shape the L1 error bounds."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gnsscodec.corrections.geometry import wrapped
from gnsscodec.corrections.timelines import NAN
from gnsscodec.sbas import l1

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats

_DELTA_UDRE = (1, 1.1, 1.25, 1.5, 2, 3, 4, 5, 6, 8, 10, 20, 30, 40, 50, 100)


class Parameters(NamedTuple):
    received: Any = NAN
    b_rrc: Any = NAN
    c_ltc_lsb: Any = NAN
    c_ltc_v1: Any = NAN
    i_ltc_v1: Any = NAN
    c_ltc_v0: Any = NAN
    i_ltc_v0: Any = NAN
    c_er: Any = NAN
    c_iono_step: Any = NAN
    i_iono: Any = NAN
    c_iono_ramp: Any = NAN
    rss_udre: Any = NAN
    rss_iono: Any = NAN
    c_covariance: Any = NAN

    @classmethod
    def of(cls, received: float, message: l1.DegradationParameters) -> Parameters:
        return cls(received, *(getattr(message, name) for name in cls._fields[1:]))


def steps(age: Any, interval: Any) -> Any:
    """The whole intervals in an age. An interval of 0 counts as one second, the worst case."""
    return np.floor(age / np.maximum(interval, 1))


def _share(offset: Floats, span: float) -> Any:
    return offset / span if span else np.where(offset == 0, 0.0, np.inf)


def _holds(region: l1.Region, latitude: Floats, longitude: Floats) -> Any:
    """A region spans less than 180 degrees of longitude, and includes its edges."""
    width = wrapped(region.longitude_2 - region.longitude_1)
    x = _share(wrapped(longitude - region.longitude_1), width)
    y = _share(latitude - region.latitude_1, region.latitude_2 - region.latitude_1)
    inside = (x >= 0) & (x <= 1) & (y >= 0) & (y <= 1)
    return inside & (y <= x) if region.shape == l1.RegionShape.TRIANGLE else inside


def regional_factor(
    messages: Sequence[l1.ServiceRegions], latitude: Floats, longitude: Floats
) -> Floats:
    """Delta UDRE by a whole set of type 27: the highest priority wins, then the lowest factor."""
    outside = max(message.delta_udre_outside for message in messages)
    factor = np.full(latitude.shape, float(_DELTA_UDRE[outside]))
    for message in sorted(messages, key=lambda each: (each.priority, -each.delta_udre_inside)):
        for region in message.regions[: message.region_count]:
            factor[_holds(region, latitude, longitude)] = _DELTA_UDRE[message.delta_udre_inside]
    return factor
