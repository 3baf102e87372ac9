import json
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

import gnsscodec
from gnsscodec import navigation as nav
from gnsscodec import timescales
from tests.navigation.samples import DATA, GEO, GLONASS, expected, gps, of_type
from tests.support import run_python, shared_file, shared_files

GPS = gps()
GLONASS_ALMANAC = nav.GlonassAlmanac(
    satellite="R21", day=1275, four_year_interval=7, node_time=21507.6, node_longitude=0.52,
    inclination_offset=0.047, eccentricity=0.0006, argument_of_perigee=2.7, period_offset=-2656.5,
    period_rate=0.001, clock_bias=-1.5e-5, healthy=True, frequency_channel=4,
)  # fmt: skip
ORBITS = [
    (GPS, GPS.gps_time),
    (GPS.replace(satellite="C01", sqrt_a=6493.4), GPS.gps_time),
    (GPS.replace(satellite="E14", eccentricity=0.7), GPS.gps_time),
    (GLONASS, GLONASS.gps_time),
    (GEO.replace(ax=0.001), GEO.gps_time),
    (next(gnsscodec.read(DATA / "gps.alm")), GPS.gps_time),
    (GLONASS_ALMANAC, GLONASS.gps_time),
    (nav.GeoAlmanac("S20", GEO.gps_time, 4e7, 1e7, 0, 10, 0, 60), GEO.gps_time),
]


def after(time, seconds):
    return time + timedelta(seconds=seconds)


@pytest.mark.parametrize("path", shared_files("nav/rinex/*[0-9][ngh]", "nav/rinex/*.rnx"))
def test_positions_and_clocks_are_rtklibs(path):
    records = of_type(nav.Orbit, gnsscodec.read(path, strict=True))
    cases = expected(path)["rtklib_positions"]
    assert cases
    for case in cases:
        toe = timescales.from_week(*case["toe"])
        wanted = np.array(case["pos"])
        times = [after(toe, seconds) for seconds in wanted[:, 0]]
        same = [r for r in records if (r.satellite, r.gps_time) == (case["sat"], toe)]
        if case["sat"][0] == "E":
            same = [r for r in same if r.data_source == case["code"]]
        if not wanted[:, 1:4].any():
            assert not all(r.has_orbit for r in same)
            continue
        assert any(
            abs(r.position(times) - wanted[:, 1:4]).max() < 1e-3
            and abs(r.clock(times) - wanted[:, 4]).max() < 1e-15
            for r in same
        ), case["sat"]


def test_positions_are_near_the_igs_precise_orbits():
    path = shared_file("nav/rinex/igs_precise_positions.expected.jsonl")
    cases = list(map(json.loads, path.read_text().splitlines()))
    names = {case["file"] for case in cases}
    found = {name: nav.Ephemerides(gnsscodec.read(path.with_name(name))) for name in names}
    assert len(found) == 2
    for case in cases:
        ephemeris = found[case["file"]].find(
            case["sat"], datetime.fromisoformat(case["record_epoch"])
        )
        position = ephemeris.position(datetime.fromisoformat(case["gps_time"]))
        assert np.linalg.norm(position - case["xyz"]) < (3 if case["sat"][0] == "G" else 15)


def test_every_keplerian_system_agrees_with_cssrlib(monkeypatch):
    path = shared_file("nav/rinex/ESBC00DNK_R_20201770000_01D_MN.rnx")
    gnss = pytest.importorskip("cssrlib.gnss")
    from cssrlib.ephemeris import eph2pos
    from cssrlib.rinex import rnxdec

    def converged(mean, eccentricity):
        anomaly = mean
        for _ in range(30):
            anomaly = mean + eccentricity * np.sin(anomaly)
        return anomaly, np.sin(anomaly)

    # cssrlib stops after ten such steps, which is centimetres off for E14 and E18.
    monkeypatch.setattr("cssrlib.ephemeris.eccentricAnomaly", converged)
    theirs = rnxdec().decode_nav(path, gnss.Nav()).eph
    ours = of_type(nav.KeplerianEphemeris, gnsscodec.read(path))
    assert {"C05", "J01"} <= {record.satellite for record in ours}
    for record, peer in zip(ours, theirs, strict=True):
        time = after(record.gps_time, 1234)
        position, clock = eph2pos(gnss.gpst2time(*timescales.to_week(time)), peer)
        assert abs(record.position(time) - position).max() < 1e-3, record.satellite
        assert record.clock(time) == pytest.approx(clock, abs=1e-14)


def test_a_circular_orbit_by_hand():
    flat = dict.fromkeys(("cuc", "cus", "crc", "crs", "cic", "cis", "eccentricity"), 0.0)
    rates = ("inclination_rate", "right_ascension_rate", "mean_motion_difference")
    sunday = datetime(2024, 3, 10)
    orbit = GPS.replace(
        **flat, **dict.fromkeys(rates, 0.0), gps_time=sunday, sqrt_a=5000.0, right_ascension=0.0,
        inclination=np.pi / 2, mean_anomaly=0.0,
    )  # fmt: skip
    assert orbit.position(sunday) == pytest.approx([25e6, 0, 0], abs=1e-6)
    speed = (3.986005e14 / 25e6) ** 0.5
    assert orbit.velocity(sunday) == pytest.approx([0, -25e6 * 7.2921151467e-5, speed], abs=1e-9)


@pytest.mark.parametrize(("orbit", "epoch"), ORBITS, ids=lambda x: getattr(x, "satellite", ""))
def test_velocity_is_the_rate_of_position_and_arrays_equal_single_times(orbit, epoch):
    times = [after(epoch, seconds) for seconds in (-850.5, 0, 30, 601)]
    array = np.array(times, "datetime64[ns]").reshape(2, 2)
    assert orbit.position(array).shape == orbit.velocity(array).shape == (2, 2, 3)
    for index, time in enumerate(times):
        before, later = orbit.position([after(time, -0.05), after(time, 0.05)])
        assert orbit.velocity(time) == pytest.approx((later - before) * 10, abs=2e-5)
        assert orbit.position(time) == pytest.approx(orbit.position(times)[index], abs=1e-6)
        assert orbit.clock(time) == pytest.approx(orbit.clock(array).flat[index], abs=1e-18)
    assert isinstance(orbit.clock(epoch), float)
    assert orbit.position([]).shape == (0, 3)
    assert gnsscodec.from_json(gnsscodec.to_json(orbit)) == orbit


def test_the_relativistic_term_is_minus_2_r_v_over_c_squared():
    time = after(GPS.gps_time, 3000)
    term = GPS.clock(time) - GPS.clock(time, relativistic=False)
    product = GPS.position(time) @ GPS.velocity(time)
    assert term == pytest.approx(-2 * product / nav.SPEED_OF_LIGHT**2, rel=0.02, abs=0)
    assert GPS.clock(time, relativistic=False) == GPS.clock_bias + 3000 * GPS.clock_drift


def test_glonass_is_asked_in_gps_time():
    assert GLONASS.time_scale == "glonass"
    assert GLONASS.issue_of_data == 71
    at_epoch = GLONASS.position(datetime(2023, 6, 28, 14, 45, 18))
    assert list(at_epoch) == [GLONASS.x, GLONASS.y, GLONASS.z]
    with pytest.raises(nav.OrbitError, match="over a day"):
        GLONASS.position(after(GLONASS.gps_time, 90_000))


def test_an_almanacs_missing_era_is_that_of_the_time_asked():
    almanac, time = ORBITS[5]
    truncated = almanac.replace(week=almanac.week % 1024, week_is_truncated=True)
    assert truncated.gps_time is None
    assert truncated.position(time) == pytest.approx(almanac.position(time), abs=1e-3)
    assert np.linalg.norm(almanac.position(time) - GPS.position(time)) < 2000
    undated = GLONASS_ALMANAC.replace(four_year_interval=None)
    time = GLONASS.gps_time
    assert list(undated.position(time)) == list(GLONASS_ALMANAC.position(time))


@pytest.mark.parametrize(
    ("orbit", "cause"),
    [
        (GEO.replace(x=0.0, y=0.0, z=0.0), "inside the Earth"),
        (GPS.replace(sqrt_a=0.0), "semi-major axis is 0 m"),
        (GPS.replace(eccentricity=1.5), "eccentricity is 1.5"),
        (GPS.replace(satellite="R01"), "no Keplerian ephemeris"),
        (GLONASS_ALMANAC.replace(day=3270), "day is 3270"),
    ],
)
def test_an_orbit_that_cannot_be_computed_says_so(orbit, cause):
    assert not orbit.has_orbit
    for method in (orbit.position, orbit.velocity, orbit.clock):
        with pytest.raises(nav.OrbitError, match=cause):
            method(GPS.gps_time)


@pytest.mark.parametrize("time", [388800.0, "2024-03-14", datetime(2024, 3, 14, tzinfo=UTC)])
def test_only_gps_time_is_taken(time):
    with pytest.raises(TypeError, match="GPS time"):
        GPS.position(time)


def test_selection():
    noon = GPS.gps_time
    later = GPS.replace(gps_time=after(noon, 7200), issue_of_data=9)
    inav = GPS.replace(satellite="E01", data_source=GPS.INAV)
    fnav = inav.replace(data_source=GPS.FNAV)
    known = nav.Ephemerides([later, GPS, GPS, inav, fnav, GLONASS, GEO.replace(x=0, y=0, z=0)])
    assert known.satellites == ("E01", "G01", "R03")
    assert known.find("G01", after(noon, 3599)) is GPS
    assert known.find("G01", after(noon, 3601), navigation_message="INAV") is later
    assert known.find("G01", noon, issue_of_data=9) is later
    assert known.find("G01", after(noon, -1), issue_of_data=9) is None
    assert known.find("G01", after(noon, -1), issue_of_data=9, max_age=1e4) is later
    assert known.find("E01", noon, navigation_message="INAV") is inav
    assert known.find("E01", noon, navigation_message="FNAV") is fnav
    assert known.find("R03", GLONASS.gps_time, issue_of_data=71) is GLONASS
    assert known.find("G02", noon) is None
    with pytest.raises(ValueError, match="'INAV' or 'FNAV'"):
        known.find("E01", noon, navigation_message="I/NAV")


def test_reading_needs_no_numpy():
    script = (
        "import sys; from gnsscodec.files import rinex_nav; from gnsscodec.navigation import lnav;"
        "rinex_nav.decode(open('examples/data/gps.24n', 'rb').read());"
        "print('numpy' in sys.modules)"
    )
    assert run_python("-c", script) == "False\n"
