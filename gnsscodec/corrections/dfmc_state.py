"""The corrections of one SBAS satellite's dual-frequency, multi-constellation signal."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gnsscodec.corrections.answers import CorrectedOrbit, DfmcCorrection, DfmcErrorBound, Status
from gnsscodec.corrections.broadcast import BroadcastOrbit, check_satellite
from gnsscodec.corrections.geo import (
    FRAME_SECONDS,
    INTEGRITY_TIME_OUT,
    SLOW_TIME_OUT,
    GeoDigest,
    GeoState,
    nearest_time,
)
from gnsscodec.corrections.geometry import Shape, Sight
from gnsscodec.corrections.query import Query
from gnsscodec.corrections.timelines import NAN
from gnsscodec.sbas import Dfreci, Dfrei, dfmc

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from gnsscodec.navigation import Ephemerides
    from gnsscodec.navigation.orbit import Floats, Times

Names = Sequence[str | None]

#: The order of the constellations in type 37.
_SYSTEMS = "GRECS"
_MOST_SATELLITES, _FIRST_OF_36 = 92, 53
#: Seconds by which the system's time lags GPS time, by time reference, where that is not 0.
_LAGS = {1: math.nan, 3: 14.0}


class _Integrity(NamedTuple):
    received: Any = NAN
    #: NaN if it has changed to a value that was not sent.
    dfrei: Any = NAN
    #: The last value that was sent in full.
    sent: Any = NAN


class _Correction(NamedTuple):
    received: Any = NAN
    iodn: Any = NAN
    earlier_iodn: Any = NAN
    #: The time of applicability, in the system's own time.
    time: Any = NAN
    r_corr_factor: Any = NAN
    dx: Any = NAN
    dy: Any = NAN
    dz: Any = NAN
    db: Any = NAN
    dvx: Any = NAN
    dvy: Any = NAN
    dvz: Any = NAN
    db_rate: Any = NAN


class _Parameters(NamedTuple):
    received: Any = NAN
    lag: Any = NAN
    validity: Any = NAN
    c_er: Any = NAN
    c_covariance: Any = NAN
    other_equation: Any = NAN
    i_corr: Any = NAN
    c_corr: Any = NAN
    r_corr: Any = NAN


class _Level(NamedTuple):
    variance: Any = NAN


class _Digest(GeoDigest):
    def __init__(self, use_test_data: bool, patience: float) -> None:
        super().__init__(use_test_data)
        self._patience = patience
        self.integrity = self.timelines(_Integrity)
        #: By satellite, and by satellite and IODN.
        self.corrections = self.timelines(_Correction)
        #: By satellite and IODN.
        self.shapes = self.timelines(Shape)
        #: By constellation.
        self.parameters = self.timelines(_Parameters)
        self.levels = self.timelines(_Level)

    def accept(self, message: Any) -> None:
        match message:
            case dfmc.SatelliteMask():
                self.define_satellites(message.iodm, message.satellites[:_MOST_SATELLITES])
            case dfmc.ClockEphemeris(satellite=str(name)):
                self._correction(name, message)
            case dfmc.Integrity34():
                self.with_mask(message.iodm, self._changes, message)
            case dfmc.Integrity35() | dfmc.Integrity36():
                self.with_mask(message.iodm, self._values, message)
            case dfmc.DegradationParameters() | dfmc.DegradationParametersC():
                self._parameters(message)

    def _set(self, name: str | None, row: _Integrity) -> None:
        if name and not self.integrity.latest(name).received > row.received:
            self.integrity.add(name, self.now, row)

    def _correction(self, name: str, message: dfmc.ClockEphemeris) -> None:
        last = self.corrections.latest(name)
        row = _Correction(
            self.now,
            message.iodn,
            last.earlier_iodn if last.iodn == message.iodn else last.iodn,
            nearest_time(message.time_of_day, self.now),
            *(getattr(message, field) for field in _Correction._fields[4:]),
        )
        self.corrections.add(name, self.now, row)
        self.corrections.add((name, message.iodn), self.now, row)
        self.shapes.add((name, message.iodn), self.now, Shape.of(self.now, message))
        self._set(name, _Integrity(self.now, message.dfrei, message.dfrei))

    def _values(
        self, received: float, message: dfmc.Integrity35 | dfmc.Integrity36, names: Names
    ) -> None:
        first = _FIRST_OF_36 if isinstance(message, dfmc.Integrity36) else 0
        for name, dfrei in zip(names[first:], message.dfrei, strict=False):
            self._set(name, _Integrity(received, dfrei, dfrei))

    def _changes(self, received: float, message: dfmc.Integrity34, names: Names) -> None:
        new_values = iter(message.dfrei)
        for name, change in zip(names, message.dfreci, strict=False):
            last = self.integrity.latest(name)
            if change == Dfreci.NEW_VALUE:
                dfrei = next(new_values, math.nan)
                self._set(name, _Integrity(received, dfrei, dfrei))
            elif change == Dfreci.DO_NOT_USE:
                self._set(name, _Integrity(received, Dfrei.DO_NOT_USE, Dfrei.DO_NOT_USE))
            # "Unchanged" and "increased" say nothing if the last value may have been missed.
            elif (
                received - last.received <= INTEGRITY_TIME_OUT * self._patience
                and last.received >= self.unbroken_since
            ):
                increased = min(last.sent + 1, Dfrei.DO_NOT_USE)
                dfrei = increased if change == Dfreci.INCREASED else last.dfrei
                self._set(name, _Integrity(received, dfrei, last.sent))

    def _parameters(
        self, message: dfmc.DegradationParameters | dfmc.DegradationParametersC
    ) -> None:
        for letter, system in zip(_SYSTEMS, message.systems, strict=False):
            row = _Parameters(
                received=self.now,
                lag=_LAGS.get(message.time_reference, 0),
                validity=message.validity_32,
                c_er=message.c_er,
                c_covariance=message.c_covariance,
                other_equation=getattr(message, "equation_selector", False),
                i_corr=system.i_corr,
                c_corr=system.c_corr,
                r_corr=system.r_corr,
            )
            self.parameters.add(letter, self.now, row)
        for dfrei in range(Dfrei.DO_NOT_USE):
            self.levels.add((None, dfrei), self.now, _Level(message.variance(dfrei)))


def _values(row: _Correction, seconds: Floats, parameters: _Parameters) -> tuple[Floats, Floats]:
    age = seconds - parameters.lag - row.time
    position = [row.dx + row.dvx * age, row.dy + row.dvy * age, row.dz + row.dvz * age]
    return np.stack(position, axis=1), row.db + row.db_rate * age


class SbasDfmcState(GeoState):
    """The DFMC frames of one GEO among some records. Other records are passed over.

    :param prn: The GEO. Without it, frames of a second GEO raise ``FormatError``.
    :param precision_approach: ``False`` takes the longer time-outs of en-route flight.
    :param use_test_data: Read a type 0 that holds a type 34, 35 or 36 as that, and not as
        "do not use".
    """

    _standard, _band = "dfmc", "L5"

    def correction(
        self, satellite: str, gps_time: Times, *, issue_of_data: int | None = None
    ) -> DfmcCorrection:
        """The correction for the ephemeris with this IODN; by default for the newest."""
        query = self._query(gps_time)
        row, _, parameters = self._in_force(query, satellite, issue_of_data)
        position, clock = _values(row, query.seconds, parameters)
        return query.answer(DfmcCorrection, issue_of_data=row.iodn, position=position, clock=clock)

    def orbit(
        self,
        satellite: str,
        gps_time: Times,
        ephemerides: Ephemerides,
        *,
        relativistic: bool = True,
    ) -> CorrectedOrbit:
        """The corrected position and clock, from GPS LNAV or Galileo F/NAV ephemerides.

        ``relativistic`` adds the eccentricity term to the clock.
        """
        check_satellite(satellite, "GE")
        query, timelines = self._query(gps_time), self._timelines().corrections
        newest, _, parameters = self._in_force(query, satellite, None)
        earlier = timelines.at_each(satellite, newest.earlier_iodn, query.seconds)
        orbit = BroadcastOrbit(query, satellite, ephemerides, "FNAV")
        for row in newest, earlier:
            is_fresh = query.seconds - row.received <= parameters.validity * self._patience
            issues = np.where(is_fresh & ~np.isnan(row.time), row.iodn, np.nan)
            orbit.fill(issues, row.received, by_iodc=satellite[0] == "G")
        used = timelines.at_each(satellite, orbit.issues, query.seconds)
        return orbit.corrected(*_values(used, query.seconds, parameters), relativistic)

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
    ) -> DfmcErrorBound:
        """The bound for a user at this place who sees the satellite there, all in degrees."""
        query = self._query(
            gps_time, latitude=latitude, longitude=longitude, azimuth=azimuth, elevation=elevation
        )
        digest, sight, seconds = self._timelines(), Sight(query), query.seconds
        row, integrity, parameters = self._in_force(query, satellite, issue_of_data)
        query.refuse(parameters.other_equation == 1, Status.NOT_AVAILABLE)
        sigma_dfre = np.sqrt(digest.levels.at_each(None, integrity.dfrei, seconds).variance)
        shape = digest.shapes.at_each(satellite, row.iodn, seconds)
        delta_dfre = shape.factor(sight, parameters.c_covariance)
        age = seconds - row.received + FRAME_SECONDS
        rate = parameters.r_corr * np.where(age <= parameters.i_corr, row.r_corr_factor, 1)
        degradation = np.floor(age / parameters.i_corr) * parameters.c_corr + age * rate
        too_old_for_approach = (
            (seconds - row.received > parameters.validity)
            | (seconds - integrity.received > INTEGRITY_TIME_OUT)
            | (seconds - parameters.received > SLOW_TIME_OUT)
        )
        en_route = np.where(too_old_for_approach, parameters.c_er, 0)
        return query.answer(
            DfmcErrorBound,
            sigma=np.linalg.norm([sigma_dfre * delta_dfre, degradation, en_route], axis=0),
            sigma_dfre=sigma_dfre,
            delta_dfre=delta_dfre,
            correction=degradation,
            en_route=en_route,
        )

    def _timelines(self) -> _Digest:
        return self._digest(_Digest, self._use_test_data, self._patience)

    def _in_force(
        self, query: Query, satellite: str, issue_of_data: int | None
    ) -> tuple[_Correction, _Integrity, _Parameters]:
        check_satellite(satellite)
        digest, seconds = self._timelines(), query.seconds
        digest.check_mask(query, satellite)
        integrity = digest.integrity.at(satellite, seconds)
        query.refuse(integrity.dfrei == Dfrei.DO_NOT_USE, Status.DO_NOT_USE)
        query.require(integrity.received, INTEGRITY_TIME_OUT * self._patience)
        digest.check_frames(query, integrity.received)
        query.refuse(np.isnan(integrity.dfrei), Status.NO_DATA)
        parameters = digest.parameters.at(satellite[0], seconds)
        query.require(parameters.received, SLOW_TIME_OUT * self._patience)
        row, time_out = (
            digest.corrections.at(satellite, seconds),
            parameters.validity * self._patience,
        )
        query.require(row.received, time_out)
        if issue_of_data is not None:
            row = digest.corrections.at((satellite, issue_of_data), seconds)
            query.refuse(~(seconds - row.received <= time_out), Status.ISSUE_MISMATCH)
        query.refuse(np.isnan(row.time + parameters.lag), Status.NOT_AVAILABLE)
        return row, integrity, parameters
