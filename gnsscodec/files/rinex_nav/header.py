"""The header's record, and its relation to the ionosphere and UTC records."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

from gnsscodec import timescales
from gnsscodec.navigation import KlobucharParameters, System, UtcParameters
from gnsscodec.records import Record

_IONOSPHERE_KINDS = {
    System.GPS: "GPS",
    System.QZSS: "QZS",
    System.BEIDOU: "BDS",
    System.NAVIC: "IRN",
}
_UTC_KINDS = {
    System.GPS: "GPUT",
    System.GALILEO: "GAUT",
    System.QZSS: "QZUT",
    System.BEIDOU: "BDUT",
    System.NAVIC: "IRUT",
}


class IonosphereCorrection(Record):
    """One line of coefficients."""

    #: As in version 3: ``"GPSA"``, ``"GPSB"``, ``"GAL"`` and so on.
    kind: str
    values: tuple[float, ...]
    #: What follows the numbers: a time mark and a satellite.
    source: str = ""


class TimeCorrection(Record):
    """A polynomial from one time scale to another."""

    #: As in version 3: ``"GPUT"``, ``"GAGP"``, ``"GLUT"`` (where ``a0`` is -tau_c) and so on.
    kind: str
    a0: float
    a1: float
    time_of_week: int
    #: As written, which is sometimes modulo 1024 or 256.
    week: int
    #: What follows the numbers: a provider and a UTC identifier.
    source: str = ""


class RinexHeader(Record, type_name="rinex_nav.header"):
    """The header of a navigation file."""

    version: float
    #: ``None`` in a mixed file.
    system: System | None = None
    program: str = ""
    run_by: str = ""
    date: str = ""
    comments: tuple[str, ...] = ()
    ionosphere: tuple[IonosphereCorrection, ...] = ()
    time_corrections: tuple[TimeCorrection, ...] = ()
    #: The current count; in version 3 perhaps also the next one, its week and its day.
    leap_seconds: tuple[int, ...] = ()
    #: ``"BDS"`` if those count from BeiDou time.
    leap_seconds_system: str = ""
    #: Whole lines with other labels.
    other_lines: tuple[str, ...] = ()


def klobuchar_parameters(header: RinexHeader) -> Iterator[KlobucharParameters]:
    for system, kind in _IONOSPHERE_KINDS.items():
        alphas, betas = ([c.values for c in header.ionosphere if c.kind == kind + x] for x in "AB")
        for (a0, a1, a2, a3), (b0, b1, b2, b3) in zip(alphas, betas, strict=False):
            yield KlobucharParameters(system=system, alpha=(a0, a1, a2, a3), beta=(b0, b1, b2, b3))


def _week_scale(system: System) -> str:
    """RINEX counts GPS weeks for all but BeiDou."""
    return "beidou" if system is System.BEIDOU else "gps"


def utc_parameters(header: RinexHeader, near: datetime) -> Iterator[UtcParameters]:
    """``near`` settles the weeks, of which only the eight broadcast bits can be trusted."""
    for system, kind in _UTC_KINDS.items():
        scale = _week_scale(system)
        counted = (system is System.BEIDOU) == (header.leap_seconds_system == "BDS")
        leap = header.leap_seconds if counted else ()
        next_count = next_time = None
        if len(leap) == 4 and leap[1] != leap[0] and leap[2] and 0 <= leap[3] <= 7:
            # BeiDou counts the days of the week from 0, and the others from 1.
            week, day = timescales.resolve_week(leap[2], 8, near, scale), leap[3]
            start = timescales.from_week(week, 0, scale).replace(second=0)
            next_count, next_time = leap[1], start + (day + (scale == "beidou")) * timescales.DAY
        for each in header.time_corrections:
            if each.kind == kind and 0 <= each.time_of_week <= timescales.SECONDS_PER_WEEK:
                week = timescales.resolve_week(each.week, 8, near, scale)
                yield UtcParameters(
                    system=system,
                    reference_gps_time=timescales.from_week(week, each.time_of_week, scale),
                    a0=each.a0,
                    a1=each.a1,
                    leap_seconds=leap[0] if leap else None,
                    next_leap_seconds=next_count,
                    next_leap_utc_time=next_time,
                )


def contradicts(header: RinexHeader, record: Record) -> bool:
    """Whether the header has other parameters of the record's kind and system."""
    stated: list[Any] = []
    if isinstance(record, KlobucharParameters):
        stated = list(klobuchar_parameters(header))
    elif isinstance(record, UtcParameters):
        stated = list(utc_parameters(header, record.reference_gps_time))
    stated = [each for each in stated if each.system == getattr(record, "system", None)]
    return bool(stated) and record not in stated


def with_parameters(header: RinexHeader, parameters: Iterable[Record]) -> RinexHeader:
    """A header that has, where it had none, the first parameters of each kind and system."""
    for each in parameters:
        if isinstance(each, KlobucharParameters) and each.system in _IONOSPHERE_KINDS:
            kind = _IONOSPHERE_KINDS[each.system]
            if not any(line.kind.startswith(kind) for line in header.ionosphere):
                alpha = IonosphereCorrection(kind=kind + "A", values=each.alpha)
                beta = IonosphereCorrection(kind=kind + "B", values=each.beta)
                header = header.replace(ionosphere=(*header.ionosphere, alpha, beta))
        elif isinstance(each, UtcParameters) and each.system in _UTC_KINDS:
            header = _with_utc(header, each)
    return header


def _with_utc(header: RinexHeader, utc: UtcParameters) -> RinexHeader:
    kind = _UTC_KINDS[utc.system]
    if any(line.kind == kind for line in header.time_corrections):
        return header
    week, seconds = timescales.to_week(utc.reference_gps_time, _week_scale(utc.system))
    line = TimeCorrection(kind=kind, a0=utc.a0, a1=utc.a1, time_of_week=round(seconds), week=week)
    header = header.replace(time_corrections=(*header.time_corrections, line))
    if header.leap_seconds or utc.leap_seconds is None or utc.system is System.BEIDOU:
        return header
    if utc.next_leap_seconds is None or utc.next_leap_utc_time is None:
        return header.replace(leap_seconds=(utc.leap_seconds,))
    week, seconds = timescales.to_week(utc.next_leap_utc_time - timescales.DAY)
    day = int(seconds // timescales.SECONDS_PER_DAY) + 1
    return header.replace(leap_seconds=(utc.leap_seconds, utc.next_leap_seconds, week, day))
