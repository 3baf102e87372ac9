"""The broadcast orbits to which corrections are applied."""

from __future__ import annotations

from datetime import timedelta
from typing import TYPE_CHECKING, Any

import numpy as np

from gnsscodec.corrections.answers import CorrectedOrbit, Status
from gnsscodec.corrections.query import Query
from gnsscodec.corrections.timelines import groups
from gnsscodec.navigation import SPEED_OF_LIGHT, Ephemerides
from gnsscodec.navigation.satellites import split_satellite
from gnsscodec.timescales import GPS_EPOCH

if TYPE_CHECKING:
    from gnsscodec.navigation.ephemerides import Ephemeris
    from gnsscodec.navigation.orbit import Floats

_IODE_BITS = 0xFF


def check_satellite(satellite: str, systems: str | None = None) -> None:
    if not isinstance(satellite, str):
        raise TypeError(f"a satellite is a name such as 'G07', not {satellite!r}")
    system = split_satellite(satellite)[0]
    if systems and system not in systems:
        letters = " or ".join(systems)
        raise ValueError(f"this needs a satellite whose name starts with {letters}: {satellite}")


class BroadcastOrbit:
    """One satellite at the times of a query; NaN until ``fill`` finds an ephemeris."""

    def __init__(
        self,
        query: Query,
        satellite: str,
        ephemerides: Ephemerides,
        navigation_message: str | None = None,
    ) -> None:
        if not isinstance(ephemerides, Ephemerides):
            raise TypeError("give the ephemerides as navigation.Ephemerides(records)")
        self._query, self._satellite = query, satellite
        self._ephemerides, self._navigation_message = ephemerides, navigation_message
        self.position = np.full((query.seconds.size, 3), np.nan)
        self.velocity = self.position.copy()
        self.clock = np.full(query.seconds.size, np.nan)
        #: The relativistic term as the interface documents of GPS and Galileo give it.
        self.relativity = self.clock.copy()
        self.issues = self.clock.copy()

    def fill(self, issues: Floats, sent: Floats, *, by_iodc: bool = False) -> None:
        """Use the ephemerides with these issues that were current at the times ``sent``."""
        wanted = self._query.open & np.isnan(self.issues) & ~np.isnan(issues)
        served: dict[Ephemeris, list[Any]] = {}
        for time, indexes in groups(np.where(wanted, sent, np.nan)):
            for issue, chosen in groups(issues[indexes]):
                if ephemeris := self._find(int(issue), time, by_iodc):
                    served.setdefault(ephemeris, []).append(indexes[chosen])
        for ephemeris, parts in served.items():
            where = np.concatenate(parts)
            times = self._query.times[where]
            self.position[where] = ephemeris.position(times)
            self.velocity[where] = ephemeris.velocity(times)
            self.clock[where] = ephemeris.clock(times, relativistic=False)
            self.relativity[where] = ephemeris.clock(times) - self.clock[where]
            self.issues[where] = issues[where]

    def _find(self, issue: int, seconds: float, by_iodc: bool) -> Ephemeris | None:
        found = self._ephemerides.find(
            self._satellite,
            GPS_EPOCH + timedelta(seconds=seconds),
            issue_of_data=issue & _IODE_BITS if by_iodc else issue,
            navigation_message=self._navigation_message,
            # A GPS ephemeris is first sent two hours before its toe, or a little more.
            max_age=14_400,
        )
        if by_iodc and getattr(found, "issue_of_clock", None) not in (None, issue):
            return None
        return found

    def corrected(self, position: Floats, clock: Floats, relativistic: bool) -> CorrectedOrbit:
        """With these corrections added, both of which are in metres."""
        self._query.refuse(np.isnan(self.issues), Status.NO_EPHEMERIS)
        return self._query.answer(
            CorrectedOrbit,
            position=self.position + position,
            clock=self.clock + clock / SPEED_OF_LIGHT + (self.relativity if relativistic else 0),
            issue_of_data=self.issues,
        )
