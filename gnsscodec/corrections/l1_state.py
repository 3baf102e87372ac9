"""The corrections of one SBAS satellite's L1 signal, with their error bounds."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gnsscodec.corrections.answers import (
    CorrectedOrbit,
    IonosphericDelay,
    L1Correction,
    L1ErrorBound,
    Status,
)
from gnsscodec.corrections.broadcast import BroadcastOrbit, check_satellite
from gnsscodec.corrections.geo import (
    DAY,
    FRAME_SECONDS,
    INTEGRITY_TIME_OUT,
    SLOW_TIME_OUT,
    GeoState,
)
from gnsscodec.corrections.geometry import Sight
from gnsscodec.corrections.ionosphere import GridDigest
from gnsscodec.corrections.l1_parameters import Parameters, regional_factor, steps
from gnsscodec.corrections.l1_satellites import (
    ALARM,
    SHORTEST_FAST_TIME_OUT,
    Ageing,
    Fast,
    LongTerm,
    SatelliteDigest,
)
from gnsscodec.corrections.query import Query
from gnsscodec.corrections.timelines import groups
from gnsscodec.sbas import Udrei
from gnsscodec.sbas.indicators import udre_variance

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from gnsscodec.navigation import Ephemerides
    from gnsscodec.navigation.orbit import Floats, Times

#: A rate serves for this many times the interval over which it was formed.
_RATE_REACH = 8
#: Seconds after its last type 28 for which a GEO is taken to send one for every satellite.
_SHAPES_EXPECTED = 1200


class _FastState(NamedTuple):
    row: Fast
    ageing: Ageing
    parameters: Parameters
    #: Seconds since the correction's time of applicability.
    age: Floats
    has_rate: Any

    @property
    def range_rate_term(self) -> Any:
        rate = (self.row.prc - self.row.earlier_prc) / self.row.interval
        return np.where(self.has_rate, rate * self.age, 0)


def _long_term_values(row: LongTerm, seconds: Floats) -> tuple[Floats, Floats]:
    age = seconds - row.time
    position = [row.dx + row.dvx * age, row.dy + row.dvy * age, row.dz + row.dvz * age]
    return np.stack(position, axis=1), row.clock + row.clock_rate * age


def _long_term_degradation(row: LongTerm, seconds: Floats, parameters: Parameters) -> Any:
    age = seconds - row.time
    beyond = np.maximum(-age, age - parameters.i_ltc_v1)
    with_rates = np.where(beyond < 0, 0, parameters.c_ltc_lsb + parameters.c_ltc_v1 * beyond)
    return np.where(
        row.has_rates, with_rates, parameters.c_ltc_v0 * steps(age, parameters.i_ltc_v0)
    )


class SbasL1State(GeoState):
    """The L1 frames of one GEO among some records. Other records are passed over.

    :param prn: The GEO. Without it, frames of a second GEO raise ``FormatError``.
    :param precision_approach: ``False`` takes the laxer rules of en-route flight.
    :param use_test_data: Read a type 0 that holds a type 2 as that, and not as "do not use".
    """

    _standard, _band = "l1", "L1"

    def correction(
        self, satellite: str, gps_time: Times, *, issue_of_data: int | None = None
    ) -> L1Correction:
        """The corrections for the ephemeris with this IODE; by default for the newest."""
        query = self._query(gps_time)
        fast = self._fast(query, satellite)
        long_term = self._long_term(query, satellite, issue_of_data)
        position, clock = _long_term_values(long_term, query.seconds)
        return query.answer(
            L1Correction,
            issue_of_data=long_term.iode,
            position=position,
            clock=clock,
            fast=fast.row.prc,
            range_rate_term=fast.range_rate_term,
        )

    def orbit(
        self,
        satellite: str,
        gps_time: Times,
        ephemerides: Ephemerides,
        *,
        relativistic: bool = True,
    ) -> CorrectedOrbit:
        """The corrected position and clock of a GPS satellite.

        The clock includes the fast and range-rate corrections, so they are not to be added to the
        pseudorange as well. ``relativistic`` adds the eccentricity term.
        """
        check_satellite(satellite, "G")
        query, timelines = self._query(gps_time), self._satellite_digest().long_term
        fast, newest = self._fast(query, satellite), self._long_term(query, satellite, None)
        orbit = BroadcastOrbit(query, satellite, ephemerides)
        orbit.fill(newest.iode, newest.received)
        earlier = timelines.at_each(satellite, newest.earlier_iode, query.seconds)
        is_fresh = query.seconds - earlier.received <= SLOW_TIME_OUT * self._patience
        orbit.fill(
            np.where(is_fresh & ~np.isnan(earlier.time), earlier.iode, np.nan), earlier.received
        )
        used = timelines.at_each(satellite, orbit.issues, query.seconds)
        position, clock = _long_term_values(used, query.seconds)
        return orbit.corrected(position, clock + fast.row.prc + fast.range_rate_term, relativistic)

    def error_bound(
        self,
        satellite: str,
        gps_time: Times,
        *,
        latitude: ArrayLike,
        longitude: ArrayLike,
        azimuth: ArrayLike,
        elevation: ArrayLike,
        issue_of_data: int | None = None,
    ) -> L1ErrorBound:
        """The bound for a user at this place who sees the satellite there, all in degrees."""
        query = self._query(
            gps_time, latitude=latitude, longitude=longitude, azimuth=azimuth, elevation=elevation
        )
        sight, seconds = Sight(query), query.seconds
        fast = self._fast(query, satellite, needs_parameters=True)
        long_term = self._long_term(query, satellite, issue_of_data)
        row, ageing, parameters = fast.row, fast.ageing, fast.parameters
        delta_udre, shape_received = self._delta_udre(query, satellite, sight, parameters)
        sigma_udre = np.sqrt(udre_variance(np.nan_to_num(row.udrei).astype(int)))
        slow = [long_term.received, ageing.received, parameters.received, shape_received]
        too_old_for_approach = (
            (seconds - row.received > ageing.time_out)
            | (seconds - row.udrei_received > INTEGRITY_TIME_OUT)
            | (seconds - np.array(slow) > SLOW_TIME_OUT).any(axis=0)
        )
        unconfirmed = seconds - row.confirmed + FRAME_SECONDS + ageing.latency
        degradations = {
            "fast": ageing.acceleration * unconfirmed**2 / 2,
            "range_rate": self._range_rate_degradation(fast),
            "long_term": _long_term_degradation(long_term, seconds, parameters),
            "en_route": np.where(too_old_for_approach, parameters.c_er, 0),
        }
        terms = np.array([sigma_udre * delta_udre, *degradations.values()])
        sigma = np.where(parameters.rss_udre, np.linalg.norm(terms, axis=0), terms.sum(axis=0))
        return query.answer(
            L1ErrorBound, sigma=sigma, sigma_udre=sigma_udre, delta_udre=delta_udre, **degradations
        )

    def ionospheric_delay(
        self,
        gps_time: Times,
        *,
        latitude: ArrayLike,
        longitude: ArrayLike,
        azimuth: ArrayLike = 0.0,
        elevation: ArrayLike = 90.0,
    ) -> IonosphericDelay:
        """The delay for a user at this place who looks this way, all in degrees; by default, up."""
        query = self._query(
            gps_time, latitude=latitude, longitude=longitude, azimuth=azimuth, elevation=elevation
        )
        return self._digest(GridDigest, self._use_test_data, self._patience).delay(query)

    def _satellite_digest(self) -> SatelliteDigest:
        return self._digest(SatelliteDigest, self._use_test_data, self._patience)

    def _fast(self, query: Query, satellite: str, *, needs_parameters: bool = False) -> _FastState:
        check_satellite(satellite)
        digest, seconds, patience = self._satellite_digest(), query.seconds, self._patience
        digest.check_mask(query, satellite)
        row, ageing = digest.fast.at(satellite, seconds), digest.ageing.at(satellite, seconds)
        parameters = digest.parameters.at(None, seconds)
        query.refuse(row.udrei == Udrei.DO_NOT_USE, Status.DO_NOT_USE)
        query.refuse(row.udrei == Udrei.NOT_MONITORED, Status.NOT_MONITORED)
        query.require(row.udrei_received, INTEGRITY_TIME_OUT * patience)
        digest.check_frames(query, row.udrei_received)
        if self._precision_approach:
            query.refuse(row.udrei >= Udrei.LEVEL_12, Status.TOO_INACCURATE)
            query.refuse(np.isnan(row.interval), Status.NO_DATA)
        if self._precision_approach or needs_parameters:
            query.require(ageing.received, SLOW_TIME_OUT * patience)
            query.require(parameters.received, SLOW_TIME_OUT * patience)

        # Without a current type 7, the worst that it could say holds.
        known = seconds - ageing.received <= SLOW_TIME_OUT * patience
        own, shortest = patience * np.where(
            known, [ageing.time_out, ageing.shortest_time_out], SHORTEST_FAST_TIME_OUT
        )
        query.require(row.received, own)
        has_rate = ~np.isnan(row.interval) & ~(known & (ageing.acceleration == 0))
        is_stale = (row.interval > shortest) | (seconds - row.received > _RATE_REACH * row.interval)
        query.refuse(has_rate & is_stale, Status.TIMED_OUT)
        return _FastState(row, ageing, parameters, seconds - row.received + FRAME_SECONDS, has_rate)

    def _long_term(self, query: Query, satellite: str, issue_of_data: int | None) -> LongTerm:
        timelines, time_out = self._satellite_digest().long_term, SLOW_TIME_OUT * self._patience
        row = timelines.at(satellite, query.seconds)
        query.require(row.received, time_out)
        if issue_of_data is not None:
            row = timelines.at((satellite, issue_of_data), query.seconds)
            query.refuse(~(query.seconds - row.received <= time_out), Status.ISSUE_MISMATCH)
        query.refuse(np.isnan(row.time), Status.NOT_AVAILABLE)
        return row

    def _range_rate_degradation(self, fast: _FastState) -> Any:
        row, acceleration = fast.row, fast.ageing.acceleration
        time_out = fast.ageing.shortest_time_out * self._patience
        is_alarm = (row.iodf == ALARM) | (row.earlier_iodf == ALARM)
        off_centre = np.abs(row.interval - time_out / 2)
        is_exact = np.where(is_alarm, off_centre == 0, (row.iodf - row.earlier_iodf) % 3 == 1)
        drift = acceleration * np.where(is_alarm, off_centre / 2, time_out / 4)
        growth = (drift + fast.parameters.b_rrc / row.interval) * fast.age
        return np.where(fast.has_rate & ~is_exact, growth, 0)

    def _delta_udre(
        self, query: Query, satellite: str, sight: Sight, parameters: Parameters
    ) -> tuple[Floats, Floats]:
        """The factor, and when the type 28 came that it rests on, if it does."""
        digest, seconds = self._satellite_digest(), query.seconds
        regions, by_region = digest.regions.at(None, seconds), np.full(seconds.size, np.nan)
        query.refuse(~np.isnan(regions.received) & np.isnan(regions.whole_set), Status.NO_DATA)
        query.refuse(seconds - regions.received > DAY, Status.TIMED_OUT)
        for index, at in groups(regions.whole_set):
            messages = digest.region_sets[int(index)]
            by_region[at] = regional_factor(messages, sight.latitude[at], sight.longitude[at])

        shape = digest.shapes.at(satellite, seconds)
        expected = seconds - digest.any_shape.at(None, seconds).time <= _SHAPES_EXPECTED
        query.require(np.where(expected, shape.received, seconds), SLOW_TIME_OUT * self._patience)
        by_shape = np.where(expected, shape.factor(sight, parameters.c_covariance), np.nan)
        factor = np.nan_to_num(np.fmax(by_region, by_shape), nan=1)
        return factor, np.where(expected, shape.received, np.nan)
