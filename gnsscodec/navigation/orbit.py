"""What all ephemerides and almanacs have in common."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeAlias

from gnsscodec.errors import Error
from gnsscodec.navigation.satellites import System
from gnsscodec.records import Record
from gnsscodec.timescales import TimeScale

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Floats: TypeAlias = NDArray[np.float64]
    Times: TypeAlias = datetime | np.datetime64 | Sequence[datetime] | NDArray[np.datetime64]


class OrbitError(Error, ValueError):
    """A record does not describe an orbit that can be computed."""


class Orbit(Record):
    """The base of ephemerides and almanacs.

    Every method takes **GPS time**, whatever the system: one ``datetime`` or ``datetime64``, or a
    sequence or array of them. It raises ``OrbitError`` unless ``has_orbit``. Neither age nor
    health is checked.
    """

    #: Such as ``"G07"``.
    satellite: str

    @property
    def system(self) -> System | None:
        """``None`` if the source has only a number for the satellite, which tells no system."""
        return System(self.satellite[0]) if self.satellite[:1] in tuple(System) else None

    @property
    def time_scale(self) -> TimeScale:
        """The scale that ``clock`` is the offset from."""
        return (self.system or System.GPS).time_scale

    @property
    def has_orbit(self) -> bool:
        """False for a placeholder, such as a position of zero, and for impossible elements."""
        return self._fault() is None

    def position(self, gps_time: Times) -> Floats:
        """Metres, in the system's Earth-fixed frame at that instant. The last axis is x, y, z."""
        self._require_orbit()
        return self._state(gps_time)[0]

    def velocity(self, gps_time: Times) -> Floats:
        """The rate of ``position``, in metres per second."""
        self._require_orbit()
        return self._state(gps_time)[1]

    def clock(self, gps_time: Times, *, relativistic: bool = True) -> Any:
        """Seconds by which the satellite's clock is ahead, without any group delay.

        ``relativistic`` adds the eccentricity term to a Keplerian ephemeris. The other records
        have no separate term, and ignore it. The result is a float, or an array for many times.
        """
        self._require_orbit()
        offset = self._clock(gps_time, relativistic)
        return offset if offset.ndim else float(offset)

    def _require_orbit(self) -> None:
        if fault := self._fault():
            raise OrbitError(f"the orbit of {self.satellite} cannot be computed: {fault}")

    def _fault(self) -> str | None:
        raise NotImplementedError

    def _state(self, times: Times) -> tuple[Floats, Floats]:
        raise NotImplementedError

    def _clock(self, times: Times, relativistic: bool) -> Floats:
        raise NotImplementedError


_EARTH_RADIUS = 6.35e6


def ellipse_fault(semi_major_axis: float, eccentricity: float) -> str | None:
    if not 0 <= eccentricity < 1:
        return f"its eccentricity is {eccentricity}"
    if not _EARTH_RADIUS < semi_major_axis < 1e10:
        return f"its semi-major axis is {semi_major_axis:.0f} m"
    return None


def position_fault(x: float, y: float, z: float) -> str | None:
    return None if x * x + y * y + z * z > _EARTH_RADIUS**2 else "its position is inside the Earth"
