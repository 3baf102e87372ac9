"""The parts of assistance data, from navigation records."""

from __future__ import annotations

import bisect
import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from gnsscodec import navigation as nav
from gnsscodec import timescales
from gnsscodec.navigation import System
from gnsscodec.rrlp import ganss_almanacs, gps, systems
from gnsscodec.rrlp import ganss_models as models
from gnsscodec.rrlp.ganss import SystemAssistance
from gnsscodec.rrlp.ganss_acquisition import AvailableSignals, GlonassSignals
from gnsscodec.rrlp.systems import part_from, sv_id_of

# IS-GPS-200 20.3.3.3.1.3: the most metres that each URA index stands for.
_URA_BOUNDS = (2.4, 3.4, 4.85, 6.85, 9.65, 13.65, *(24 << n for n in range(9)))
_GALILEO_GM, _GPS_GM = 3.986004418e14, 3.986005e14


def _ura_index(metres: float | None) -> int:
    return len(_URA_BOUNDS) if metres is None else bisect.bisect_left(_URA_BOUNDS, metres)


def _on_grid(seconds: float, step: int) -> float:
    """An orbit's time cannot be rounded: a second moves the satellite by kilometres."""
    if seconds % step:
        raise ValueError(f"its time, {seconds} s, is no multiple of {step} s")
    return seconds


def times_of(ephemeris: nav.KeplerianEphemeris, step: int) -> dict[str, float]:
    toc = timescales.to_week(ephemeris.clock_gps_time, ephemeris.time_scale)[1]
    return {"toe": _on_grid(ephemeris.toe, step), "toc": _on_grid(toc, step)}


def _second_of_day(time: datetime) -> float:
    return timescales.to_week(time)[1] % timescales.SECONDS_PER_DAY


def almanac_terms(almanac: nav.KeplerianAlmanac, step: int) -> tuple[int, dict[str, Any]]:
    """The week, and the elements carried back to a time that is a multiple of ``step``."""
    week, toa = systems.almanac_epoch(almanac)
    back = toa % step
    motion = math.sqrt(_GPS_GM if almanac.system is System.GPS else _GALILEO_GM) / almanac.sqrt_a**3
    return week % 256, {
        "sv_id": sv_id_of(almanac.satellite),
        "toa": toa - back,
        "mean_anomaly": almanac.mean_anomaly - motion * back,
        "right_ascension": almanac.right_ascension - almanac.right_ascension_rate * back,
        "clock_bias": almanac.clock_bias - almanac.clock_drift * back,
        "inclination_offset": almanac.inclination - systems.nominal_inclination(almanac.satellite),
        "sqrt_a_offset": almanac.sqrt_a - systems.GALILEO_SQRT_A,
        "inav_health": almanac.health & 15,
        "fnav_health": almanac.health >> 4,
    }


def _lnav_terms(ephemeris: nav.KeplerianEphemeris) -> dict[str, Any]:
    # Only the IODC is sent, and a handset takes its low bits for the IODE.
    issue = ephemeris.issue_of_clock
    if issue is None or issue & 0xFF != ephemeris.issue_of_data:
        issue = ephemeris.issue_of_data
    usual_fit = 0 if ephemeris.system is System.QZSS else 4
    return {
        **times_of(ephemeris, 16),
        "issue_of_clock": issue,
        "ura_index": _ura_index(ephemeris.accuracy),
        "long_fit_interval": (ephemeris.fit_interval or 0) > usual_fit,
    }


def gps_time(time: datetime) -> gps.GpsAssistance:
    week, seconds = timescales.to_week(time)
    sent = gps.ReferenceTime(week=week % 1024, gps_time_of_week=min(seconds, 604799.92))
    return gps.GpsAssistance(reference_time=sent)


def gps_ephemeris(ephemeris: nav.KeplerianEphemeris) -> gps.GpsAssistance:
    sent = part_from(gps.Ephemeris, ephemeris, age_of_data_offset=0, **_lnav_terms(ephemeris))
    status = gps.SatelliteStatus(new_satellite=sent)
    model = gps.NavigationModel(prn=sv_id_of(ephemeris.satellite) + 1, status=status)
    return gps.GpsAssistance(navigation_models=(model,))


def gps_almanac(almanac: nav.KeplerianAlmanac) -> gps.GpsAssistance:
    week, terms = almanac_terms(almanac, 4096)
    # Of six bits, the first sums up the three that the almanac has for the data.
    health = almanac.health | 0xE0 if 32 <= almanac.health < 64 else almanac.health
    sent = part_from(gps.SatelliteAlmanac, almanac, prn=terms["sv_id"] + 1, health=health, **terms)
    return gps.GpsAssistance(almanac=gps.Almanac(week=week, satellites=(sent,)))


def gps_ionosphere(model: nav.KlobucharParameters) -> gps.GpsAssistance:
    terms: dict[str, Any] = dict(
        zip(gps.Ionosphere.__struct_fields__, model.alpha + model.beta, strict=True)
    )
    return gps.GpsAssistance(ionosphere=gps.Ionosphere(**terms))


def gps_utc(model: nav.UtcParameters) -> gps.GpsAssistance:
    table = timescales.leap_seconds()
    count = (
        table.at_gps(model.reference_gps_time) if model.leap_seconds is None else model.leap_seconds
    )
    next_count, midnight = model.next_leap_seconds, model.next_leap_utc_time
    if next_count is None or midnight is None:
        past = [time for time, _ in table.steps if time <= model.reference_gps_time]
        next_count, midnight = count, max(past, default=model.reference_gps_time)
    leap_week, leap_second = timescales.to_week(midnight - timedelta(days=1))
    week, tot = timescales.to_week(model.reference_gps_time)
    sent = gps.UtcModel(
        a1=model.a1,
        a0=model.a0 - model.a1 * (tot % 4096),
        tot=tot - tot % 4096,
        week=week % 256,
        leap_seconds=count,
        leap_week=leap_week % 256,
        leap_day=int(leap_second // timescales.SECONDS_PER_DAY) + 1,
        next_leap_seconds=next_count,
    )
    return gps.GpsAssistance(utc=sent)


def clock_terms(ephemeris: nav.KeplerianEphemeris) -> dict[str, Any]:
    """What tells a Galileo clock of I/NAV from one of F/NAV."""
    message = ephemeris.navigation_message
    delays = {"INAV": ephemeris.second_group_delay, "FNAV": ephemeris.group_delay}
    return {
        "source": message and models.ClockSource[message],
        "group_delay": delays.get(message or ""),
    }


def _galileo(twins: Sequence[nav.KeplerianEphemeris]) -> dict[str, Any]:
    known = [each.health for each in twins if each.health is not None]
    health = (known[0] | known[-1]) if known else 0
    clocks = (part_from(models.GalileoClock, e, **times_of(e, 60), **clock_terms(e)) for e in twins)
    return {
        "health": systems.gather(health, systems.GALILEO_HEALTH),
        "health_extension": systems.gather(health, systems.GALILEO_HEALTH_EXTENSION)
        if known
        else None,
        "issue_of_data": twins[0].issue_of_data,
        "clock": models.ClockModel(galileo=tuple(clocks)),
        "orbit": models.OrbitModel(
            galileo=part_from(models.GalileoOrbit, twins[0], toe=twins[0].toe)
        ),
    }


def _qzss(ephemeris: nav.KeplerianEphemeris) -> dict[str, Any]:
    terms = _lnav_terms(ephemeris)
    high, low = divmod(ephemeris.health or 0, 32)
    return {
        "health": low,
        "health_high_bit": high,
        "issue_of_data": terms["issue_of_clock"],
        "clock": models.ClockModel(lnav=part_from(models.LnavClock, ephemeris, **terms)),
        "orbit": models.OrbitModel(lnav=part_from(models.LnavOrbit, ephemeris, **terms)),
    }


def _beidou(ephemeris: nav.KeplerianEphemeris) -> dict[str, Any]:
    terms = {**times_of(ephemeris, 8), "ura_index": _ura_index(ephemeris.accuracy)}
    high, low = divmod(int(ephemeris.toe) // 512, 1024)
    return {
        "health": bool(ephemeris.health) << 4,
        "issue_of_data": low,
        "issue_of_data_high_bit": high,
        "clock": models.ClockModel(beidou=part_from(models.BeidouClock, ephemeris, **terms)),
        "orbit": models.OrbitModel(beidou=part_from(models.BeidouOrbit, ephemeris, **terms)),
    }


def _glonass(ephemeris: nav.GlonassEphemeris) -> dict[str, Any]:
    tb = int(_on_grid(timescales.to_glonass_day(ephemeris.utc_time)[2], 900)) // 900
    flags, accuracy, delay = (
        ephemeris.status_flags or 0,
        ephemeris.accuracy_index,
        ephemeris.group_delay,
    )
    clock = models.GlonassClock(
        tau=-ephemeris.clock_bias, gamma=ephemeris.clock_drift, delta_tau=delay
    )
    known = {"p1": flags >> 2 & 3, "p2": tb % 2 == 1, "satellite_type": flags >> 7 & 3}
    return {
        "health": bool(ephemeris.health) << 4 | (15 if accuracy is None else accuracy),
        "issue_of_data": tb,
        "clock": models.ClockModel(glonass=clock),
        "orbit": models.OrbitModel(glonass=part_from(models.GlonassOrbit, ephemeris, **known)),
    }


def _geo(ephemeris: nav.GeoEphemeris) -> dict[str, Any]:
    clock = part_from(
        models.SbasClock, ephemeris, t0=_on_grid(_second_of_day(ephemeris.gps_time), 16)
    )
    orbit = part_from(models.SbasOrbit, ephemeris, ura_index=_ura_index(ephemeris.accuracy))
    return {
        "health": systems.gather(ephemeris.health or 0, systems.SBAS_HEALTH),
        "issue_of_data": ephemeris.issue_of_data or 0,
        "clock": models.ClockModel(sbas=clock),
        "orbit": models.OrbitModel(sbas=orbit),
    }


_MODELS: dict[System, Any] = {
    System.QZSS: _qzss,
    System.BEIDOU: _beidou,
    System.GLONASS: _glonass,
    System.SBAS: _geo,
}


def ganss_ephemeris(twins: Sequence[Any]) -> SystemAssistance:
    """One ephemeris; or for Galileo, those of I/NAV and F/NAV that have the same orbit."""
    first = twins[0]
    terms = _galileo(twins) if first.system is System.GALILEO else _MODELS[first.system](first)
    model = models.SatelliteModel(sv_id=sv_id_of(first.satellite), **terms)
    signals = None
    if getattr(first, "frequency_channel", None) in range(-7, 14):
        channel = first.frequency_channel
        l1 = GlonassSignals(sv_id=model.sv_id, signal_ids=(0,), frequency_channel=channel)
        signals = AvailableSignals(glonass=(l1,))
    return SystemAssistance(
        ganss_id=systems.GANSS_IDS[first.system],
        navigation_model=models.NavigationModel(not_broadcast=False, satellites=(model,)),
        available_signals=signals,
    )


def ganss_almanac(almanac: Any) -> SystemAssistance:
    week, toa_raw, extended = 0, None, None
    choice, sv_id = ganss_almanacs.SatelliteAlmanac, sv_id_of(almanac.satellite)
    if isinstance(almanac, nav.GlonassAlmanac):
        terms = {
            "slot": sv_id + 1,
            "tau": -almanac.clock_bias,
            "channel_code": almanac.frequency_channel % 32,
        }
        sent = choice(glonass=part_from(ganss_almanacs.GlonassAlmanac, almanac, **terms))
    elif isinstance(almanac, nav.GeoAlmanac):
        t0 = _second_of_day(almanac.gps_time) // 64 * 64
        sent = choice(sbas=part_from(ganss_almanacs.SbasAlmanac, almanac, sv_id=sv_id, t0=t0))
    elif almanac.system is System.BEIDOU:
        week, terms = almanac_terms(almanac, 4096)
        toa_raw = int(terms.pop("toa")) // 4096
        sent = choice(beidou=part_from(ganss_almanacs.BeidouAlmanac, almanac, **terms))
    else:
        week, terms = almanac_terms(almanac, 600)
        sent = choice(galileo=part_from(ganss_almanacs.GalileoAlmanac, almanac, **terms))
        if (toa_raw := int(terms["toa"]) // 600) > 255:
            toa_raw, extended = None, ganss_almanacs.AlmanacRange(toa=terms["toa"])
    return SystemAssistance(
        ganss_id=systems.GANSS_IDS[almanac.system],
        almanac=ganss_almanacs.Almanac(week=week, toa_raw=toa_raw, satellites=(sent,)),
        almanac_range=extended,
    )
