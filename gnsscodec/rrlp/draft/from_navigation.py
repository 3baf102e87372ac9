"""The parts of the change request's assistance data, from Galileo's navigation records."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gnsscodec.bits import BitString
from gnsscodec.navigation import KeplerianAlmanac, KeplerianEphemeris
from gnsscodec.rrlp.draft import models
from gnsscodec.rrlp.draft.almanac_corrections import AlmanacCorrections
from gnsscodec.rrlp.draft.ganss import SystemAssistance
from gnsscodec.rrlp.from_navigation import almanac_terms, clock_terms, times_of
from gnsscodec.rrlp.systems import part_from, sv_id_of

_MASK_BITS = 36


def _split(value: float, high_step: float, low_step: float) -> tuple[float, float]:
    high, low = divmod(round(value / low_step), round(high_step / low_step))
    return high * high_step, low * low_step


def ganss_ephemeris(twins: Sequence[KeplerianEphemeris]) -> SystemAssistance:
    first, times = twins[0], [times_of(each, 60) for each in twins]
    time_high = min(min(each.values()) for each in times) // 21600 * 21600
    eccentricity_high, eccentricity_low = _split(first.eccentricity, 2**-8, 2**-33)
    sqrt_a_high, sqrt_a_low = _split(first.sqrt_a, 128, 2**-19)
    clocks = (
        part_from(models.GalileoClock, each, toc_low=own["toc"] - time_high, **clock_terms(each))
        for each, own in zip(twins, times, strict=True)
    )
    orbit = part_from(
        models.GalileoOrbit,
        first,
        toe_low=first.toe - time_high,
        eccentricity_low=eccentricity_low,
        sqrt_a_low=sqrt_a_low,
    )
    satellite = models.SatelliteModel(
        sv_id=sv_id_of(first.satellite),
        health_raw=0,
        issue_of_data=first.issue_of_data,
        clock=models.ClockModel(galileo=tuple(clocks)),
        orbit=models.OrbitModel(galileo=orbit),
    )
    model = models.NavigationModel(
        not_broadcast=False,
        time_high=time_high,
        eccentricity_high=eccentricity_high,
        sqrt_a_high=sqrt_a_high,
        satellites=(satellite,),
    )
    return SystemAssistance(navigation_model=model)


def ganss_almanac(almanac: KeplerianAlmanac) -> SystemAssistance:
    week, terms = almanac_terms(almanac, 4096)
    if not 0 <= terms["sv_id"] < _MASK_BITS:
        raise ValueError(f"the mask has room for {_MASK_BITS} satellites")
    sent = models.SatelliteAlmanac(galileo=part_from(models.GalileoAlmanac, almanac, **terms))
    # The issue of data must come with the toa, and no record has one.
    return SystemAssistance(
        almanac=models.Almanac(
            week=week,
            satellite_mask=BitString(1 << terms["sv_id"], _MASK_BITS),
            toa=terms["toa"],
            issue_of_data=0,
            satellites=(sent,),
        )
    )


def by_satellite(corrections: AlmanacCorrections) -> Iterator[SystemAssistance]:
    for interval in corrections.sets:
        for satellite in interval.satellites:
            alone = corrections.replace(sets=(interval.replace(satellites=(satellite,)),))
            yield SystemAssistance(almanac_corrections=alone)
