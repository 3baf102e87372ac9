"""Real broadcasts, against the values that other programs got from them."""

import datetime
import functools

import numpy as np
import pytest

import gnsscodec
from gnsscodec import corrections, navigation, sbas, timescales
from gnsscodec.corrections import Status
from tests.support import json_lines, shared_file

C = navigation.SPEED_OF_LIGHT


def rows(name):
    return json_lines(shared_file(name).read_text())


@functools.cache
def recording(name):
    return list(gnsscodec.read(shared_file(name)))


@functools.cache
def l1_state(name, prn):
    return corrections.SbasL1State(recording(f"sbas/{name}"), prn=prn, use_test_data=True)


def state_and_time(row):
    midnight = recording(f"sbas/{row['file']}")[0].gps_time.replace(hour=0, minute=0, second=0)
    return l1_state(row["file"], row["geo"]), midnight + datetime.timedelta(seconds=row["sod"])


def test_has_orbits_and_clocks_are_cssrlibs():
    state = corrections.HasState(recording("has/hour-20230708.txt"))
    ephemerides = navigation.Ephemerides(recording("has/hour-20230708.nav"))
    expected = rows("has/hour-20230708.corrected.jsonl")
    assert len(expected) == 92
    for row in expected:
        time = timescales.from_week(row["week"], row["tow"])
        sent, orbit = state.correction(row["sat"], time), state.orbit(row["sat"], time, ephemerides)
        assert [sent.radial, sent.in_track, sent.cross_track] == pytest.approx(row["orbit_corr"])
        assert sent.orbit_age == row["tow"] - row["orbit_ref_tow"]
        assert sent.clock_age == row["tow"] - row["clock_ref_tow"]
        assert orbit.issue_of_data == row["iod"]
        assert np.linalg.norm(orbit.position - row["pos"]) < 1e-3
        assert abs(orbit.clock - row["clock"] - row["rel_eq24"]) * C < 1e-3
        bare = state.orbit(row["sat"], time, ephemerides, relativistic=False)
        assert abs(bare.clock - row["clock"]) * C < 1e-3


def test_one_missing_component_leaves_no_has_orbit():
    records = recording("has/partial-na-20250215.txt")
    answer = corrections.HasState(records).correction("G07", records[-1].gps_time)
    assert (answer.status, answer.in_track) == (Status.NOT_AVAILABLE, None)


def test_l1_corrections_and_their_bounds_are_glabs():
    expected = rows("sbas/satellite.expected.jsonl")
    assert len(expected) == 60
    sight = {"latitude": 40, "longitude": 0, "azimuth": 0, "elevation": 40}
    names = "prc", "rrc_term", "dx", "dy", "dz", "clock_m", "sigma_udre"
    for row in expected:
        (state, time), name = state_and_time(row), f"G{row['gps_prn']:02}"
        fix = state.correction(name, time, issue_of_data=row["iode"])
        bound = state.error_bound(name, time, issue_of_data=row["iode"], **sight)
        ours = [fix.fast, fix.range_rate_term, *fix.position, fix.clock, bound.sigma_udre]
        assert ours == pytest.approx([row[each] for each in names], abs=1e-3)
        ours = [bound.fast, bound.range_rate, bound.long_term]
        assert ours == pytest.approx([row["eps_fc"], row["eps_rrc"], row["eps_ltc"]], abs=1e-3)


def test_slant_delays_are_glabs():
    expected = rows("sbas/iono.expected.jsonl")
    assert len(expected) == 121
    for row in expected:
        state, time = state_and_time(row)
        answer = state.ionospheric_delay(
            time, latitude=row["lat"], longitude=row["lon"], azimuth=row["az"], elevation=row["el"]
        )
        assert answer.delay == pytest.approx(row["slant"], abs=3e-3)
        assert answer.variance**0.5 == pytest.approx(row["sigma_slant"], rel=4e-3)
        assert answer.obliquity == pytest.approx(row["obliquity"], abs=1e-3)
        assert answer.pierce_latitude == pytest.approx(row["ipp_lat"], abs=0.01)
        assert abs((answer.pierce_longitude - row["ipp_lon"] + 180) % 360 - 180) < 0.01


def test_types_18_and_26_alone_give_rtklibs_vertical_delays():
    expected = rows("sbas/iono-vertical.expected.jsonl")
    assert len(expected) == 12
    for row in expected:
        state, time = state_and_time(row)
        answer = state.ionospheric_delay(time, latitude=row["lat"], longitude=row["lon"])
        assert answer.delay == pytest.approx(row["vertical"], abs=1e-5)
        assert answer.variance is None
        assert answer.variance_status == (Status.NO_DATA if answer.valid else Status.NOT_IN_MASK)


def test_a_system_under_test_is_not_used_unasked():
    records = recording("sbas/southpan-prn122-l1l5-20231104-0200.ems")[:1200]
    for cls in corrections.SbasL1State, corrections.SbasDfmcState:
        assert cls(records).correction("G05", records[-1].gps_time).status == Status.DO_NOT_USE


def test_dfmc_corrections_follow_from_glabs_fields():
    name = "sbas/southpan-prn122-l1l5-20231104-0200"
    frames = [each for each in recording(f"{name}.ems") if isinstance(each, sbas.ReceivedFrame)]
    state = corrections.SbasDfmcState(frames[:100], use_test_data=True)
    # The expected values are from the first seconds, so the mask and type 37 are put before them.
    for kind in sbas.dfmc.SatelliteMask, sbas.dfmc.DegradationParameters:
        frame = next(each for each in frames if isinstance(each.message, kind))
        state.add(frame.replace(gps_time=frames[0].gps_time))
    compared = 0
    for row in rows(f"{name}.expected.jsonl"):
        if (row["kind"], row["type"]) != ("dfmc", 32) or not row["fields"]["slot"]:
            continue
        frame, sent = frames[row["line"] - 1], row["fields"]
        time = frame.gps_time + datetime.timedelta(seconds=1)
        if answer := state.correction(frame.message.satellite, time):
            age = timescales.to_week(time)[1] % 86_400 - sent["t0"]
            position = [sent[f"d{axis}"] + sent[f"dv{axis}"] * age for axis in "xyz"]
            assert answer.position == pytest.approx(position)
            assert answer.clock == pytest.approx(sent["db"] + sent["dbdot"] * age)
            assert answer.issue_of_data == sent["iodn"]
            compared += 1
    assert compared == 8


def test_dfmc_corrections_are_cssrlibs():
    gnss, peer = pytest.importorskip("cssrlib.gnss"), pytest.importorskip("cssrlib.sbas").sbasDec()
    frames = recording("sbas/southpan-prn122-l1l5-20231104-0200.ems")[:1200]
    state, compared = corrections.SbasDfmcState(frames, use_test_data=True), 0
    peer.monlevel = 0
    for count, frame in enumerate(each for each in frames if each.band == "L5"):
        peer.time = gnss.gpst2time(*timescales.to_week(frame.gps_time))
        peer.decode_cssr(sbas.encode(frame.message), src=1)
        time, sent = frame.gps_time + datetime.timedelta(seconds=1), peer.lc[0]
        for name in state.satellites if count % 60 == 0 else ():
            if answer := state.correction(name, time):
                number = gnss.id2sat(name)
                age = gnss.timediff(peer.time, next(iter(sent.t0[number].values()))) + 1
                # cssrlib keeps the orbit's corrections negated.
                assert answer.position == pytest.approx(
                    -sent.dorb[number] - sent.dvel[number] * age
                )
                assert answer.clock == pytest.approx(sent.dclk[number] + sent.ddft[number] * age)
                assert answer.issue_of_data == sent.iode[number]
                compared += 1
    assert compared > 200
