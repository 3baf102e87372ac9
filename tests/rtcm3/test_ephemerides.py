import random
from datetime import datetime, timedelta

import numpy as np
import pytest

from gnsscodec import rtcm3
from gnsscodec.rtcm3 import ephemerides
from tests.rtcm3.support import frame_at, random_message, records_of, rtklib_values
from tests.support import shared_file, shared_files

#: RTKLIB's names for ours.
KEPLERIAN = {
    "af0": "clock_bias", "af1": "clock_drift", "af2": "clock_drift_rate", "Crs": "crs",
    "Crc": "crc", "Cus": "cus", "Cuc": "cuc", "Cis": "cis", "Cic": "cic", "e": "eccentricity",
    "dn": "mean_motion_difference", "M0": "mean_anomaly", "sqrtA": "sqrt_a", "toe": "toe",
    "OMEGA0": "right_ascension", "OMEGAdot": "right_ascension_rate", "i0": "inclination",
    "IDOT": "inclination_rate", "omega": "argument_of_perigee", "tgd": "group_delay",
}  # fmt: skip
GLONASS = {
    "minus_taun": "clock_bias", "gamma": "clock_drift", "k": "frequency_channel",
    "health": "health", "age": "age",
}  # fmt: skip
IN_KILOMETRES = [prefix + axis for prefix in ("", "v", "a") for axis in "xyz"]
RECORDED = datetime(2022, 12, 13, 1, 10)


@pytest.mark.parametrize(
    "path", shared_files("rtcm3/msm7_[aeg]*.jsonl", "rtcm3/legacy_testglo*.jsonl")
)
def test_records_equal_rtklib(path):
    recording, rows = rtklib_values(path, "eph")
    assert rows
    for row in rows:
        message = rtcm3.decode(frame_at(recording.read_bytes(), row["offset"]))
        (record,) = message.to_navigation(RECORDED)
        assert record.satellite == row["sat"]
        names = GLONASS if row["type"] == 1020 else KEPLERIAN
        ours = {theirs: getattr(record, name) for theirs, name in names.items()}
        if row["type"] == 1020:
            ours |= {name: getattr(record, name) / 1000 for name in IN_KILOMETRES}
        assert ours == pytest.approx({name: row[name] for name in ours}, rel=1e-11, abs=0)


def test_orbits_explain_the_pseudoranges_of_the_same_stream():
    """This checks weeks, dates and time scales, for every system, against the sky."""
    records = records_of(shared_file("rtcm3/msm7_all_oem729.rtcm3"))
    station = next(each for each in records if each.type_name in ("rtcm3.1005", "rtcm3.1006"))
    reference = RECORDED + timedelta(days=2)
    ranges = {
        each.satellite: each
        for record in records[-30:]
        for each in rtcm3.observations(record, reference_time=reference)
        if each.pseudorange
    }
    errors = {}
    for message in records:
        if hasattr(message, "to_navigation") and (seen := ranges.get(message.satellite)):
            (orbit,) = message.to_navigation(reference)
            sent = seen.gps_time - timedelta(seconds=seen.pseudorange / 299_792_458)
            distance = np.linalg.norm(orbit.position(sent) - (station.x, station.y, station.z))
            errors[message.number] = seen.pseudorange - distance + orbit.clock(sent) * 299_792_458
    assert errors.keys() >= {1019, 1020, 1041, 1042, 1044, 1045, 1046}
    assert max(errors.values()) - min(errors.values()) < 200


def made(cls, **fields):
    return random_message(cls, random.Random(1)).replace(**fields)


def toe_of(week, toe, reference):
    (record,) = made(ephemerides.GpsEphemeris, week=week, toe=toe, toc=toe).to_navigation(reference)
    assert record.gps_time == record.clock_gps_time
    return record.gps_time


@pytest.mark.parametrize(
    "reference", [datetime(2020, 1, 1), datetime(2024, 3, 23), datetime(2024, 3, 17)]
)
def test_a_distant_reference_only_settles_the_rollover(reference):
    assert toe_of(258, 0, reference) == datetime(2024, 3, 17)


@pytest.mark.parametrize(
    ("week", "toe", "expected"),
    [(257, 0, datetime(2024, 3, 17)), (258, 604_784, datetime(2024, 3, 16, 23, 59, 44))],
)
def test_the_week_of_transmission_is_corrected_with_a_warning(week, toe, expected):
    with pytest.warns(UserWarning, match="although its week number says"):
        assert toe_of(week, toe, datetime(2024, 3, 16, 23, 30)) == expected


def test_a_long_fit_follows_from_the_iodc():
    message = made(
        ephemerides.GpsEphemeris, toe=0, toc=0, long_fit_interval=True, issue_of_clock=240
    )
    assert message.to_navigation(RECORDED)[0].fit_interval == 8


def test_glonass_flags_are_packed_as_in_rinex():
    health = {"malfunction": True, "has_almanac_health": True, "almanac_healthy": False}
    status = {"satellite_type": 1, "updated": False, "five_almanacs": True, "tb_is_odd": False}
    message = made(
        ephemerides.GlonassEphemeris,
        tb=900.0,
        update_interval=45,
        time_source=3,
        **health,
        **status,
    )
    (record,) = message.to_navigation(RECORDED)
    assert (record.health_flags, record.status_flags) == (0b110, 0b01_0_1_0_10_11)


@pytest.mark.parametrize(
    ("day", "reference"), [(73, datetime(2023, 1, 1)), (0, datetime(2024, 3, 13, 5))]
)
def test_glonass_takes_its_date_from_its_day_or_else_the_reference(day, reference):
    message = made(ephemerides.GlonassEphemeris, day=day, tb=900.0, tk=1)
    (record,) = message.to_navigation(reference)
    assert (record.utc_time, record.frame_time) == (datetime(2024, 3, 12, 21, 15), 75_630)


def test_galileo_health_is_packed_as_in_rinex():
    flags = {"e5b_without_guarantee": False, "e1b_without_guarantee": True}
    message = made(
        ephemerides.GalileoInavEphemeris, toe=0, toc=0, e5b_health=3, e1b_health=2, **flags
    )
    assert message.to_navigation(RECORDED)[0].health == 0b110_000_101


def test_an_impossible_time_is_refused():
    with pytest.raises(ValueError, match="past the end of the week"):
        made(ephemerides.GpsEphemeris, toe=604_800).to_navigation(RECORDED)
