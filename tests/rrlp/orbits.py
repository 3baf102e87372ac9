"""Made-up orbits of a realistic size."""

from datetime import datetime

from gnsscodec import navigation as nav
from gnsscodec import timescales

NOON = datetime(2020, 6, 25, 12)


def ephemeris(satellite, **changes):
    number = int(satellite[1:])
    galileo = satellite[0] == "E"
    terms = {
        "clock_bias": 1e-4, "clock_drift": -3e-12, "clock_drift_rate": 0.0, "issue_of_data": 7,
        "sqrt_a": 5440.6 if galileo else 5153.7, "eccentricity": 0.003, "inclination": 0.97,
        "inclination_rate": 2e-10, "right_ascension": 1.0, "right_ascension_rate": -7e-9,
        "argument_of_perigee": -2.0, "mean_anomaly": 0.2 * number, "mean_motion_difference": 4e-9,
        "cuc": 2e-6, "cus": 7e-6, "crc": 230.0, "crs": 40.0, "cic": 5e-8, "cis": -9e-8,
        "health": 0, "data_source": nav.KeplerianEphemeris.INAV if galileo else None,
    }  # fmt: skip
    times = {"gps_time": NOON, "clock_gps_time": NOON}
    return nav.KeplerianEphemeris(satellite=satellite, **times | terms | changes)


def almanac_of(source):
    """The almanac that has an ephemeris's main elements."""
    names = set(nav.KeplerianAlmanac.__struct_fields__) & set(source.__struct_fields__)
    week, seconds = timescales.to_week(source.gps_time)
    terms = {name: getattr(source, name) for name in names}
    return nav.KeplerianAlmanac(week=week, time_of_applicability=seconds, **terms)
