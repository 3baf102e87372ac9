"""Navigation records from the assistance in a message."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from gnsscodec import navigation as nav
from gnsscodec import timescales
from gnsscodec.navigation import System
from gnsscodec.navigation.fit import gps_fit_interval
from gnsscodec.records import Record
from gnsscodec.rrlp import ganss, ganss_almanacs, ganss_models, gps, systems
from gnsscodec.rrlp.ganss_models import ClockSource
from gnsscodec.rrlp.ganss_time import SystemTime, TimeId
from gnsscodec.rrlp.systems import record_from

_SOURCES = {
    ClockSource.INAV: nav.KeplerianEphemeris.INAV,
    ClockSource.FNAV: nav.KeplerianEphemeris.FNAV,
}
_DAY_CYCLE = timedelta(days=8192)
_UNUSED_ACCURACY = 15


def records_of(message: Any, reference_time: datetime) -> Iterator[Record]:
    assistance = message.release_7 and message.release_7.ganss
    near = reference_time
    if message.gps and (time := message.gps.reference_time):
        near = timescales.from_week(
            timescales.resolve_week(time.week, 10, near), time.gps_time_of_week
        )
    elif assistance and assistance.common and assistance.common.reference_time:
        near = _ganss_time(assistance.common.reference_time.time, near)
    if message.gps:
        yield from _gps(message.gps, near)
    for part in (assistance and assistance.systems) or ():
        if isinstance(part, ganss.SystemAssistance):
            yield from _ganss(part, near)
        elif part.ganss_id is None:
            yield from _draft_ephemerides(part.navigation_model, near)
            yield from _draft_almanacs(part.almanac, near)


def _ganss_time(time: SystemTime, near: datetime) -> datetime:
    """Good to some seconds, which is all that choosing a day or a week needs."""
    if time.day is None or time.time_id not in (None, *TimeId):
        return near
    if time.time_id is TimeId.GLONASS:
        origin = timescales.from_glonass_day(1, 1)
    else:
        origin = timescales.from_week(
            0, 0, "galileo" if time.time_id is None else time.time_id.name.lower()
        )
    first = origin + timedelta(time.day, time.time_of_day)
    return first + round((near - first) / _DAY_CYCLE) * _DAY_CYCLE


def _keplerian(
    satellite: str, toe: float, toc: float, near: datetime, *parts: Any, **others: Any
) -> nav.KeplerianEphemeris:
    if max(toe, toc) >= timescales.SECONDS_PER_WEEK:
        raise ValueError(f"the toe or toc of {satellite} is past the end of the week")
    scale = System(satellite[0]).time_scale
    time = timescales.resolve_time_of_week(toe, near, scale)
    return record_from(
        nav.KeplerianEphemeris,
        *parts,
        satellite=satellite,
        gps_time=time,
        clock_gps_time=timescales.resolve_time_of_week(toc, time, scale),
        **others,
    )


def _almanac(
    satellite: str, week: int, toa: float, near: datetime, part: Any, **others: Any
) -> nav.KeplerianAlmanac:
    if toa >= timescales.SECONDS_PER_WEEK:
        raise ValueError(f"the toa of {satellite} is past the end of the week")
    scale = System(satellite[0]).time_scale
    time = timescales.from_week(timescales.resolve_week(week, 8, near, scale), toa, scale)
    gps_week, seconds = timescales.to_week(time)
    offset = part.inclination_offset * nav.SEMICIRCLE
    return record_from(
        nav.KeplerianAlmanac,
        part,
        satellite=satellite,
        week=gps_week,
        time_of_applicability=seconds,
        inclination=systems.nominal_inclination(satellite) + offset,
        **others,
    )


def _summary_health(health: int) -> int:
    """A GPS almanac's eight bits as the six of YUMA, where one bit sums up the data."""
    return (health > 31) << 5 | health & 31


def _lnav_terms(satellite: str, orbit: Any, issue_of_clock: int) -> dict[str, Any]:
    hours = gps_fit_interval(orbit.long_fit_interval, issue_of_clock)
    return {
        "issue_of_clock": issue_of_clock,
        "issue_of_data": issue_of_clock & 0xFF,
        "accuracy": nav.ura_metres(orbit.ura_index),
        "fit_interval": float(orbit.long_fit_interval) if satellite[0] == System.QZSS else hours,
    }


def _gps(assistance: gps.GpsAssistance, near: datetime) -> Iterator[Record]:
    for model in assistance.navigation_models or ():
        if sent := model.status.new_satellite or model.status.new_model:
            name = nav.satellite_name(System.GPS, model.prn)
            terms = _lnav_terms(name, sent, sent.issue_of_clock)
            yield _keplerian(name, sent.toe, sent.toc, near, sent, **terms)
    if almanac := assistance.almanac:
        for each in almanac.satellites:
            name, health = nav.satellite_name(System.GPS, each.prn), _summary_health(each.health)
            yield _almanac(name, almanac.week, each.toa, near, each, health=health)
    if iono := assistance.ionosphere:
        yield nav.KlobucharParameters(
            system=System.GPS,
            alpha=(iono.alpha0, iono.alpha1, iono.alpha2, iono.alpha3),
            beta=(iono.beta0, iono.beta1, iono.beta2, iono.beta3),
        )
    if utc := assistance.utc:
        # With no change announced, the leap week is that of a past one, too old to resolve.
        announced = utc.next_leap_seconds != utc.leap_seconds
        leap_week = timescales.from_week(timescales.resolve_week(utc.leap_week, 8, near), 0)
        yield record_from(
            nav.UtcParameters,
            utc,
            system=System.GPS,
            reference_gps_time=timescales.from_week(
                timescales.resolve_week(utc.week, 8, near), utc.tot
            ),
            next_leap_seconds=utc.next_leap_seconds if announced else None,
            next_leap_utc_time=leap_week + timedelta(utc.leap_day) if announced else None,
        )


def _ganss(part: ganss.SystemAssistance, near: datetime) -> Iterator[Record]:
    system = next((s for s, number in systems.GANSS_IDS.items() if number == part.ganss_id), None)
    if system is None:
        return
    signals = (part.available_signals and part.available_signals.glonass) or ()
    channels = {each.sv_id: each.frequency_channel for each in signals}
    for model in part.navigation_model.satellites if part.navigation_model else ():
        yield from _ephemerides(system, model, near, channels.get(model.sv_id))
    if almanac := part.almanac:
        toa = part.almanac_range.toa if part.almanac_range else None
        if almanac.toa_raw is not None:
            toa = almanac.toa_raw * (600 if system is System.GALILEO else 4096)
        for each in almanac.satellites:
            if record := _ganss_almanac(system, each.chosen, almanac.week, toa, near):
                yield record


def _galileo(
    name: str, toe: float, toc: float, near: datetime, clock: Any, *parts: Any, **others: Any
) -> nav.KeplerianEphemeris:
    # The delay belongs to the clock's pair of signals, so it has no place if that is not known.
    return _keplerian(
        name,
        toe,
        toc,
        near,
        clock,
        *parts,
        data_source=_SOURCES.get(clock.source),
        group_delay=clock.group_delay if clock.source == ClockSource.FNAV else None,
        second_group_delay=clock.group_delay if clock.source == ClockSource.INAV else None,
        **others,
    )


def _galileo_health(model: ganss_models.SatelliteModel) -> int | None:
    health = systems.spread(model.health, systems.GALILEO_HEALTH)
    if model.health_extension is None:
        return health or None
    return health | systems.spread(model.health_extension, systems.GALILEO_HEALTH_EXTENSION)


def _time_of_day(name: str, seconds: float, near: datetime, scale: str = "gps") -> datetime:
    if seconds >= timescales.SECONDS_PER_DAY:
        raise ValueError(f"the time of {name} is past the end of the day")
    return timescales.resolve_time_of_day(seconds, near, scale)


def _ephemerides(
    system: System, model: ganss_models.SatelliteModel, near: datetime, channel: int | None
) -> Iterator[Record]:
    name, issue = systems.satellite_of(system, model.sv_id), model.issue_of_data
    clock, orbit = model.clock.chosen, model.orbit.chosen
    match system, clock, orbit:
        case System.GALILEO, tuple(), ganss_models.GalileoOrbit():
            known: dict[str, Any] = {"issue_of_data": issue, "health": _galileo_health(model)}
            for each in clock:
                yield _galileo(name, orbit.toe, each.toc, near, each, orbit, **known)
        case System.QZSS, ganss_models.LnavClock(), ganss_models.LnavOrbit():
            health = (model.health_high_bit or 0) << 5 | model.health
            terms = _lnav_terms(name, orbit, issue)
            yield _keplerian(name, orbit.toe, clock.toc, near, clock, orbit, health=health, **terms)
        case System.BEIDOU, ganss_models.BeidouClock(), ganss_models.BeidouOrbit():
            known = {"health": model.health >> 4, "accuracy": nav.ura_metres(orbit.ura_index)}
            yield _keplerian(name, orbit.toe, clock.toc, near, clock, orbit, **known)
        case System.GLONASS, ganss_models.GlonassClock(), ganss_models.GlonassOrbit():
            accuracy = model.health & 15
            yield record_from(
                nav.GlonassEphemeris,
                orbit,
                satellite=name,
                utc_time=timescales.convert(
                    _time_of_day(name, 900 * issue, near, "glonass"), "gps", "utc"
                ),
                clock_bias=-clock.tau,
                clock_drift=clock.gamma,
                group_delay=clock.delta_tau,
                health=model.health >> 4,
                accuracy_index=None if accuracy == _UNUSED_ACCURACY else accuracy,
                frequency_channel=channel,
            )
        case System.SBAS, ganss_models.SbasClock(), ganss_models.SbasOrbit():
            yield record_from(
                nav.GeoEphemeris,
                clock,
                orbit,
                satellite=name,
                gps_time=_time_of_day(name, clock.t0 if orbit.t0 is None else orbit.t0, near),
                health=systems.spread(model.health, systems.SBAS_HEALTH),
                accuracy=nav.ura_metres(orbit.ura_index, geo=True),
                issue_of_data=issue,
            )


def _ganss_almanac(
    system: System, sent: Any, week: int, toa: float | None, near: datetime
) -> Record | None:
    if system is System.GLONASS and isinstance(sent, ganss_almanacs.GlonassAlmanac):
        interval, day, _ = timescales.to_glonass_day(near)
        return record_from(
            nav.GlonassAlmanac,
            sent,
            satellite=nav.satellite_name(system, sent.slot),
            clock_bias=-sent.tau,
            frequency_channel=sent.channel_code - 32 * (sent.channel_code >= 25),
            four_year_interval=interval + round((day - sent.day) / 1461),
        )
    name = systems.satellite_of(system, getattr(sent, "sv_id", 0))
    match system, sent:
        case System.SBAS, ganss_almanacs.SbasAlmanac():
            time = _time_of_day(name, sent.t0, near)
            return record_from(nav.GeoAlmanac, sent, satellite=name, gps_time=time)
        case System.BEIDOU, ganss_almanacs.BeidouAlmanac():
            toa = toa if sent.toa is None else sent.toa
            others: dict[str, Any] = {}
        case System.GALILEO, ganss_almanacs.GalileoAlmanac():
            others = _galileo_almanac_terms(sent, sent.fnav_health or 0)
        case System.GPS, ganss_almanacs.LnavAlmanac():
            others = {"health": _summary_health(sent.health)}
        case System.GPS, ganss_almanacs.MidiAlmanac():
            others = {"health": sent.l1_health << 2 | sent.l2_health << 1 | sent.l5_health}
        case _:
            return None
    return None if toa is None else _almanac(name, week, toa, near, sent, **others)


def _galileo_almanac_terms(sent: Any, fnav_health: int = 0) -> dict[str, Any]:
    return {
        "sqrt_a": systems.GALILEO_SQRT_A + sent.sqrt_a_offset,
        "health": fnav_health << 4 | sent.inav_health,
    }


def _draft_ephemerides(model: Any, near: datetime) -> Iterator[Record]:
    if model is None or None in (model.time_high, model.eccentricity_high, model.sqrt_a_high):
        return
    for each in model.satellites:
        orbit = each.orbit.galileo
        for clock in (orbit and each.clock.galileo) or ():
            yield _galileo(
                systems.satellite_of(System.GALILEO, each.sv_id),
                model.time_high + orbit.toe_low,
                model.time_high + clock.toc_low,
                near,
                clock,
                orbit,
                issue_of_data=each.issue_of_data,
                eccentricity=model.eccentricity_high + orbit.eccentricity_low,
                sqrt_a=model.sqrt_a_high + orbit.sqrt_a_low,
            )


def _draft_almanacs(almanac: Any, near: datetime) -> Iterator[Record]:
    if almanac is None or almanac.toa is None:
        return
    mask = almanac.satellite_mask
    sv_ids = [sv_id for sv_id in range(mask.length) if mask.value >> sv_id & 1]
    if len(sv_ids) != len(almanac.satellites):
        raise ValueError(
            f"the mask names {len(sv_ids)} satellites for {len(almanac.satellites)} almanacs"
        )
    for sv_id, each in zip(sv_ids, almanac.satellites, strict=True):
        if sent := each.galileo:
            name, terms = systems.satellite_of(System.GALILEO, sv_id), _galileo_almanac_terms(sent)
            yield _almanac(name, almanac.week, almanac.toa, near, sent, **terms)
