"""From subframes to ephemerides, almanacs, and the ionosphere and UTC parameters."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from datetime import datetime, timedelta
from typing import Any

from gnsscodec import timescales
from gnsscodec.bits import BitString
from gnsscodec.navigation.accuracy import ura_metres
from gnsscodec.navigation.almanacs import KeplerianAlmanac
from gnsscodec.navigation.ephemerides import KeplerianEphemeris
from gnsscodec.navigation.fit import gps_fit_interval
from gnsscodec.navigation.lnav import parity
from gnsscodec.navigation.lnav.codec import ReceivedSubframe, as_bits, decode
from gnsscodec.navigation.lnav.subframes import (
    AlmanacPage,
    HealthPage,
    IonosphereUtcPage,
    Subframe1,
    Subframe2,
    Subframe3,
    Subframe4,
    Subframe5,
)
from gnsscodec.navigation.novelty import Novelty
from gnsscodec.navigation.parameters import KlobucharParameters, UtcParameters
from gnsscodec.navigation.satellites import SEMICIRCLE, System, satellite_name
from gnsscodec.records import Record
from gnsscodec.timescales import SECONDS_PER_WEEK

# Seconds for which a subframe may be joined to others. An issue of data recurs after six hours.
_SHELF_LIFE = 3600
_HEALTH_PAGE = 51


class Assembler:
    """Joins the subframes of any number of GPS and QZSS satellites. It does no I/O.

    An ephemeris comes only from subframes 1 to 3 of one issue of data, received within an hour.
    Whatever needs a week number waits until a subframe's time, or ``reference_time`` (GPS time,
    within nine years), settles it. Content that was given before is not given again.
    """

    def __init__(self, reference_time: datetime | None = None) -> None:
        self._reference_time = reference_time
        self._held: dict[str, dict[int, ReceivedSubframe]] = {}
        self._novelty = Novelty()

    def add(
        self, satellite: str, gps_time: datetime | None, bits: bytes | BitString
    ) -> list[Record]:
        """A ``ReceivedSubframe``, then the records that it completes.

        ``bits`` are as for ``decode``, whose ``DecodeError`` this raises too.
        """
        bits = as_bits(bits)
        inverted = bits.length == parity.SENT_BITS and parity.is_inverted(bits.value)
        received = ReceivedSubframe(
            satellite=satellite, gps_time=gps_time, message=decode(bits), inverted=inverted
        )
        if received.message.gps_time_of_week >= SECONDS_PER_WEEK:
            return [received]
        return [received, *(r for key, r in self._join(received) if self._novelty.is_new(key))]

    def _join(self, received: ReceivedSubframe) -> Iterator[tuple[Hashable, Record]]:
        satellite, message = received.satellite, received.message
        held = {k: v for k, v in self._held.get(satellite, {}).items() if _close(v, received)}
        self._held[satellite] = held
        if not isinstance(message, Subframe4 | Subframe5):
            held[message.number] = received
        elif isinstance(message.page, HealthPage):
            held[_HEALTH_PAGE] = received
        parts: dict[int, Any] = {key: each.message for key, each in held.items()}
        now = self._now(received, parts.get(1))
        if isinstance(message, Subframe4 | Subframe5):
            if isinstance(message.page, IonosphereUtcPage):
                yield from ((r, r) for r in _parameters(System(satellite[0]), message.page, now))
            elif isinstance(message.page, AlmanacPage) and now and satellite[0] == System.GPS:
                almanac = _almanac(message.sv_id, message.page, parts.get(_HEALTH_PAGE), now)
                if almanac.has_orbit:
                    yield almanac, almanac
        elif now and _one_issue(parts):
            ephemeris = _ephemeris(satellite, parts[1], parts[2], parts[3], now)
            yield ephemeris.replace(transmission_time=None), ephemeris

    def _now(self, received: ReceivedSubframe, first: Subframe1 | None) -> datetime | None:
        near = received.gps_time or self._reference_time
        if near and first:
            # The week is that in which the subframe starts, six seconds before its time of week.
            start = (first.gps_time_of_week - 6) % SECONDS_PER_WEEK
            near = timescales.from_week(timescales.resolve_week(first.week, 10, near), start)
        elif received.gps_time is None:
            return None
        return near and timescales.resolve_time_of_week(received.message.gps_time_of_week, near)


def _close(one: ReceivedSubframe, other: ReceivedSubframe) -> bool:
    if one.gps_time and other.gps_time:
        apart = (one.gps_time - other.gps_time).total_seconds()
        if abs(apart) > _SHELF_LIFE:
            return False
    apart = abs(one.message.gps_time_of_week - other.message.gps_time_of_week)
    return min(apart, SECONDS_PER_WEEK - apart) <= _SHELF_LIFE


def _one_issue(parts: dict[int, Any]) -> bool:
    return parts.keys() >= {1, 2, 3} and bool(
        parts[1].issue_of_clock & 0xFF == parts[2].issue_of_data == parts[3].issue_of_data
    )


def _ephemeris(
    satellite: str, first: Subframe1, second: Subframe2, third: Subframe3, now: datetime
) -> KeplerianEphemeris:
    toe = timescales.resolve_time_of_week(second.toe, now)
    sent = timescales.resolve_time_of_week(first.gps_time_of_week, now)
    if satellite[0] == System.QZSS:
        fit_interval = float(second.long_fit_interval)
    else:
        fit_interval = gps_fit_interval(second.long_fit_interval, first.issue_of_clock)
    return KeplerianEphemeris(
        satellite=satellite,
        gps_time=toe,
        clock_gps_time=timescales.resolve_time_of_week(first.toc, now),
        clock_bias=first.clock_bias,
        clock_drift=first.clock_drift,
        clock_drift_rate=first.clock_drift_rate,
        issue_of_data=second.issue_of_data,
        sqrt_a=second.sqrt_a,
        eccentricity=second.eccentricity,
        inclination=third.inclination * SEMICIRCLE,
        inclination_rate=third.inclination_rate * SEMICIRCLE,
        right_ascension=third.right_ascension * SEMICIRCLE,
        right_ascension_rate=third.right_ascension_rate * SEMICIRCLE,
        argument_of_perigee=third.argument_of_perigee * SEMICIRCLE,
        mean_anomaly=second.mean_anomaly * SEMICIRCLE,
        mean_motion_difference=second.mean_motion_difference * SEMICIRCLE,
        cuc=second.cuc,
        cus=second.cus,
        crc=third.crc,
        crs=second.crs,
        cic=third.cic,
        cis=third.cis,
        health=first.health,
        accuracy=ura_metres(first.ura_index),
        group_delay=first.group_delay,
        issue_of_clock=first.issue_of_clock,
        l2_codes=first.l2_codes,
        l2p_flag=first.l2p_flag,
        fit_interval=fit_interval,
        transmission_time=timescales.to_week(toe)[1] + (sent - toe).total_seconds(),
    )


def _almanac(prn: int, page: AlmanacPage, health_subframe: Any, now: datetime) -> KeplerianAlmanac:
    toa = page.time_of_applicability
    # Two generations can be on the air at once, so WNa counts only beside its own toa.
    if health_subframe and health_subframe.page.time_of_applicability == toa:
        week = timescales.resolve_week(health_subframe.page.week, 8, now)
    else:
        week = timescales.to_week(timescales.resolve_time_of_week(toa, now))[0]
    return KeplerianAlmanac(
        satellite=satellite_name(System.GPS, prn),
        week=week,
        time_of_applicability=toa,
        clock_bias=page.clock_bias,
        clock_drift=page.clock_drift,
        sqrt_a=page.sqrt_a,
        eccentricity=page.eccentricity,
        inclination=(0.3 + page.inclination_offset) * SEMICIRCLE,
        right_ascension=page.right_ascension * SEMICIRCLE,
        right_ascension_rate=page.right_ascension_rate * SEMICIRCLE,
        argument_of_perigee=page.argument_of_perigee * SEMICIRCLE,
        mean_anomaly=page.mean_anomaly * SEMICIRCLE,
        # In the six bits of YUMA and of the health pages, one bit sums up the data.
        health=(page.health > 31) << 5 | page.health & 31,
    )


def _parameters(system: System, page: IonosphereUtcPage, now: datetime | None) -> Iterator[Record]:
    yield KlobucharParameters(
        system=system,
        alpha=(page.alpha0, page.alpha1, page.alpha2, page.alpha3),
        beta=(page.beta0, page.beta1, page.beta2, page.beta3),
    )
    if now is None:
        return
    # With no change announced, WNLSF is that of a past leap second, too old to resolve.
    announced = page.next_leap_seconds != page.leap_seconds
    leap_week = timescales.from_week(timescales.resolve_week(page.next_leap_week, 8, now), 0)
    yield UtcParameters(
        system=system,
        reference_gps_time=timescales.from_week(
            timescales.resolve_week(page.week, 8, now), page.tot
        ),
        a0=page.a0,
        a1=page.a1,
        leap_seconds=page.leap_seconds,
        next_leap_seconds=page.next_leap_seconds if announced else None,
        next_leap_utc_time=leap_week + timedelta(page.next_leap_day) if announced else None,
    )
