"""Galileo HAS corrections, applied as section 7 of the ICD says."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gnsscodec import has
from gnsscodec.corrections import has_links
from gnsscodec.corrections.answers import CodeBias, CorrectedOrbit, HasCorrection, PhaseBias, Status
from gnsscodec.corrections.broadcast import BroadcastOrbit, check_satellite
from gnsscodec.corrections.query import CODES, Query
from gnsscodec.corrections.state import State, seconds_of
from gnsscodec.corrections.timelines import NAN, Timelines
from gnsscodec.navigation import SPEED_OF_LIGHT, Ephemerides
from gnsscodec.records import Record

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats, Times

_LONGEST_VALIDITY = 3600


class _Service(NamedTuple):
    stopped: Any = NAN
    #: Where the newest mask stands in ``_Digest.masks``.
    mask: Any = NAN


class _Pair(NamedTuple):
    status: Any = NAN
    #: Until when the newest orbit and the newest clock are both valid, linked or not.
    newest_end: Any = NAN
    end: Any = NAN
    iod: Any = NAN
    orbit_time: Any = NAN
    clock_time: Any = NAN
    radial: Any = NAN
    in_track: Any = NAN
    cross_track: Any = NAN
    clock: Any = NAN


class _Bias(NamedTuple):
    time: Any = NAN
    end: Any = NAN
    bias: Any = NAN
    discontinuity: Any = NAN


def _pair_row(satellite: has_links.Satellite) -> _Pair:
    pair, newest = satellite.pair(), (satellite.orbits.newest, satellite.clocks.newest)
    newest_end = min(part.end for part in newest if part)
    if isinstance(pair, Status):
        return _Pair(CODES[pair], newest_end)
    orbit, clock = pair
    return _Pair(
        CODES[Status.VALID],
        newest_end,
        min(orbit.end, clock.end),
        orbit.iod,
        orbit.time,
        clock.time,
        *(orbit.values or ()),
        *(clock.values or ()),
    )


class _Digest:
    def __init__(self) -> None:
        self.service = Timelines(_Service, at_once=True)
        self.pairs = Timelines(_Pair, at_once=True)
        self.biases = Timelines(_Bias, at_once=True)
        #: The satellites and the cells of each mask.
        self.masks: list[frozenset[object]] = []
        self._mask: has.Mask | None = None
        self._links = has_links.Links()

    def take(self, time: float, message: has.Mt1 | None) -> None:
        """``None`` stands for the status "do not use"."""
        if message is None or message.gps_time is None:
            self._links = has_links.Links()
            self.pairs.clear(time)
            self.biases.clear(time)
            self.service.add(None, time, _Service(stopped=True))
            return
        mask = message.mask or message.referenced_mask
        if mask is None:
            return
        if mask != self._mask:
            self._mask = mask
            self.masks.append(frozenset((*mask.satellites, *mask.cells)))
        self.service.add(None, time, _Service(False, len(self.masks) - 1))
        reference = seconds_of(message.gps_time)
        for name in self._links.take(message, reference):
            self.pairs.add(name, time, _pair_row(self._links.satellites[name]))
        for kind, name, signal, part in has_links.biases(message, reference):
            if not self.biases.latest((kind, name, signal)).time > reference:
                row = _Bias(reference, part.end, *(part.values or ()))
                self.biases.add((kind, name, signal), time, row)


def _unit(vectors: Floats) -> Floats:
    unit: Floats = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return unit


def _signal_name(satellite: str, signal: str) -> str:
    codes = has_links.RINEX_CODES[satellite[0]]
    for name, code in codes.items():
        if signal in (name, code):
            return name
    known = ", ".join(f"{name} ({code})" for name, code in codes.items())
    raise ValueError(f"HAS knows no signal {signal!a} of {satellite}, only {known}")


class HasState(State):
    """The corrections in some HAS messages. Other records are passed over.

    Give it the pages too, as ``read`` yields them: only they carry the status "do not use".
    """

    def __init__(self, records: Iterable[Record] = ()) -> None:
        super().__init__()
        self._satellites: set[str] = set()
        self._newest = -math.inf
        for record in records:
            self.add(record)

    def add(self, record: Record) -> None:
        """Take one more record. Messages may come in any order."""
        if not isinstance(record, has.Page | has.Mt1):
            return
        stamps = record.gps_time, getattr(record, "reception_gps_time", None)
        if has_links.stops_service(record):
            time = max((seconds_of(each) for each in stamps if each), default=self._newest)
            self._keep(time, None)
        elif isinstance(record, has.Mt1) and has_links.is_sound(record):
            if record.gps_time is None:
                self._lack = has_links.NO_TIME.format("read() a reference_time")
                return
            time = max(seconds_of(each) for each in stamps if each)
            self._newest = max(self._newest, time)
            self._keep(time, record)
            self._satellites.update(record.satellite_names)

    @property
    def satellites(self) -> tuple[str, ...]:
        """All that have been in a mask."""
        return tuple(sorted(self._satellites))

    def correction(self, satellite: str, gps_time: Times) -> HasCorrection:
        """The orbit and clock corrections in force, as they were sent."""
        query = self._query(gps_time)
        pair = self._pair(query, satellite)
        return query.answer(
            HasCorrection,
            issue_of_data=pair.iod,
            radial=pair.radial,
            in_track=pair.in_track,
            cross_track=pair.cross_track,
            clock=pair.clock,
            orbit_age=query.seconds - pair.orbit_time,
            clock_age=query.seconds - pair.clock_time,
        )

    def orbit(
        self,
        satellite: str,
        gps_time: Times,
        ephemerides: Ephemerides,
        *,
        relativistic: bool = True,
    ) -> CorrectedOrbit:
        """The corrected position and clock (Eq. 22 and 23), from LNAV or I/NAV ephemerides.

        ``relativistic`` adds the term of Eq. 24 to the clock.
        """
        query = self._query(gps_time)
        pair = self._pair(query, satellite)
        orbit = BroadcastOrbit(query, satellite, ephemerides, "INAV")
        orbit.fill(pair.iod, pair.orbit_time)
        in_track = _unit(orbit.velocity)
        cross_track = _unit(np.cross(orbit.position, orbit.velocity))
        shift = (
            np.cross(in_track, cross_track) * pair.radial[:, None]
            + in_track * pair.in_track[:, None]
            + cross_track * pair.cross_track[:, None]
        )
        orbit.relativity = -2 * np.vecdot(orbit.position, orbit.velocity) / SPEED_OF_LIGHT**2
        return orbit.corrected(shift, pair.clock, relativistic)

    def code_bias(self, satellite: str, signal: str, gps_time: Times) -> CodeBias:
        """``signal`` is the ICD's name (``"E5b-Q"``) or the RINEX code (``"7Q"``)."""
        query = self._query(gps_time)
        return query.answer(CodeBias, bias=self._bias(query, "code", satellite, signal).bias)

    def phase_bias(self, satellite: str, signal: str, gps_time: Times) -> PhaseBias:
        """``signal`` is as for ``code_bias``."""
        query = self._query(gps_time)
        row = self._bias(query, "phase", satellite, signal)
        return query.answer(PhaseBias, bias=row.bias, discontinuity=row.discontinuity)

    def _lifetime(self, message: Any) -> float:
        return _LONGEST_VALIDITY

    def _check_mask(self, query: Query, entry: object, end: Floats) -> None:
        """What has left the mask stays valid until its ``end``."""
        digest = self._digest(_Digest)
        service = digest.service.at(None, query.seconds)
        query.refuse(service.stopped == 1, Status.DO_NOT_USE)
        query.refuse(np.isnan(service.mask), Status.NO_MASK)
        lacking = [index for index, entries in enumerate(digest.masks) if entry not in entries]
        query.refuse(np.isin(service.mask, lacking) & ~(query.seconds <= end), Status.NOT_IN_MASK)

    def _pair(self, query: Query, satellite: str) -> _Pair:
        check_satellite(satellite)
        pair = self._digest(_Digest).pairs.at(satellite, query.seconds)
        self._check_mask(query, satellite, np.fmax(pair.end, pair.newest_end))
        query.refuse(np.isnan(pair.status), Status.NO_DATA)
        unlinked = pair.status == CODES[Status.ISSUE_MISMATCH]
        query.refuse_as(np.where(unlinked, np.nan, pair.status))
        unpaired = ~(query.seconds <= pair.end)
        query.refuse(unpaired & (query.seconds <= pair.newest_end), Status.ISSUE_MISMATCH)
        query.refuse(unpaired, Status.TIMED_OUT)
        return pair

    def _bias(self, query: Query, kind: str, satellite: str, signal: str) -> _Bias:
        check_satellite(satellite, "GE")
        cell, digest = (satellite, _signal_name(satellite, signal)), self._digest(_Digest)
        row = digest.biases.at((kind, *cell), query.seconds)
        self._check_mask(query, cell, row.end)
        status = digest.pairs.at(satellite, query.seconds).status
        query.refuse(status == CODES[Status.DO_NOT_USE], Status.DO_NOT_USE)
        query.refuse(np.isnan(row.time), Status.NO_DATA)
        query.refuse(np.isnan(row.bias), Status.NOT_AVAILABLE)
        query.refuse(query.seconds > row.end, Status.TIMED_OUT)
        return row
