import json
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import navigation as nav
from gnsscodec import timescales
from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError
from gnsscodec.navigation import lnav
from gnsscodec.testing import messages
from tests.navigation.samples import DATA, expected_lines, of_type, rows
from tests.support import run, shared_file, shared_files

LOGS = shared_files("nav/raw/lnav_2025*.hex", "nav/raw/lnav_ublox*.hex")
RECEIVED = of_type(lnav.ReceivedSubframe, gnsscodec.read(DATA / "subframes.hex"))
FIRST, SECOND, THIRD, FOURTH, FIFTH = (each.message for each in RECEIVED[:5])
NOON = datetime(2024, 3, 14, 12)
ANY_SUBFRAME = st.one_of(*(messages(getattr(lnav, f"Subframe{n}")) for n in range(1, 6)))
RTKLIB_NAMES = {
    "iode": "issue_of_data", "iodc": "issue_of_clock", "e": "eccentricity", "i0": "inclination",
    "omega0": "right_ascension", "omega": "argument_of_perigee", "m0": "mean_anomaly",
    "delta_n": "mean_motion_difference", "omega_dot": "right_ascension_rate",
    "idot": "inclination_rate", "af0": "clock_bias", "af1": "clock_drift",
    "af2": "clock_drift_rate", "tgd": "group_delay",
    **{x: x for x in ("health", "l2_codes", "l2p_flag", "toe", "sqrt_a")},
    **{x: x for x in ("crc", "crs", "cuc", "cus", "cic", "cis")},
}  # fmt: skip
GPSD_NAMES = {
    "Health": "health", "e": "eccentricity", "toa": "time_of_applicability",
    "deltai": "inclination_offset", "Omegad": "right_ascension_rate", "sqrtA": "sqrt_a",
    "Omega0": "right_ascension", "omega": "argument_of_perigee", "M0": "mean_anomaly",
    "af0": "clock_bias", "af1": "clock_drift",
}  # fmt: skip


def derived(*subframes, time=NOON, reference=None, satellite="G02"):
    assembler = lnav.Assembler(reference)
    return [r for x in subframes for r in assembler.add(satellite, time, lnav.encode(x))[1:]]


@pytest.mark.parametrize("path", LOGS)
def test_real_subframes_give_the_peers_values(path):
    records = list(gnsscodec.read(path, strict=True))
    received = of_type(lnav.ReceivedSubframe, records)
    for each, (_, _, words, sent) in zip(received, rows(path), strict=True):
        assert lnav.encode(each).hex() == sent.lower() + "0"
        logged = [int(words[at : at + 8], 16) for at in range(0, 80, 8)]
        assert lnav.from_receiver_words(logged).value == int(sent, 16)

    ephemerides = of_type(nav.KeplerianEphemeris, records)
    peers = expected_lines(path, "ephemeris")
    assert len(ephemerides) == len(peers)
    for peer in peers:
        [ours] = (
            x for x in ephemerides if (int(x.satellite[1:]), x.toe) == (peer["prn"], peer["toe"])
        )
        for key, name in RTKLIB_NAMES.items():
            assert getattr(ours, name) == pytest.approx(peer[key], rel=1e-14, abs=0), name
        assert timescales.to_week(ours.clock_gps_time) == (int(rows(path)[0][0]), peer["toc"])

    def pages(kind):
        return [(x, received[x["row"] - 1].message.page) for x in expected_lines(path, kind)]

    assert len(pages("almanac")) > 30
    for peer, page in pages("almanac"):
        for key, name in GPSD_NAMES.items():
            assert getattr(page, name) == pytest.approx(peer[key], rel=1e-13, abs=0), name
    for peer, page in pages("health"):
        assert (page.time_of_applicability, page.week) == (peer["toa"], peer["wna"])
        assert list(page.health) == peer["health_1_24"]
    for peer, page in pages("config_health"):
        assert [list(page.configurations), list(page.health)] == [
            peer["config"],
            peer["health_25_32"],
        ]
    for peer, page in pages("iono_utc"):
        [klobuchar] = of_type(nav.KlobucharParameters, records)
        assert [*klobuchar.alpha, *klobuchar.beta] == pytest.approx(
            peer["alpha"] + peer["beta"], abs=0
        )
        ours = [page.a0, page.a1, page.tot, page.week, page.leap_seconds, page.next_leap_week,
                page.next_leap_day, page.next_leap_seconds]  # fmt: skip
        keys = ("a0", "a1", "tot", "wnt", "dt_ls", "wn_lsf", "dn", "dt_lsf")
        assert ours == pytest.approx([peer[key] for key in keys], rel=1e-14, abs=0)

    known = nav.Ephemerides(ephemerides)
    almanacs = [
        x for x in of_type(nav.KeplerianAlmanac, records) if x.satellite in known.satellites
    ]
    assert almanacs
    for almanac in almanacs:
        time = received[0].gps_time
        ephemeris = known.find(almanac.satellite, time, max_age=1e4)
        assert np.linalg.norm(almanac.position(time) - ephemeris.position(time)) < 5000


def test_parity_and_polarity_as_demodulated():
    path = shared_file("nav/raw/lnav_onair_2015-03-18.hex")
    wanted = json.loads(path.with_suffix(".expected.json").read_text())
    records = of_type((lnav.ReceivedSubframe, gnsscodec.Damage), gnsscodec.read(path))
    for number, (record, (_, sent)) in enumerate(zip(records, rows(path), strict=True), 1):
        bad = number in wanted["bad_rows"]
        assert isinstance(record, gnsscodec.Damage) == bad != lnav.is_valid(int(sent, 16))
        if not bad:
            assert record.inverted == (number in wanted["inverted_rows"])
            assert lnav.encode(record).hex()[:75] == sent.lower()


@given(ANY_SUBFRAME, st.integers(0, 299))
def test_round_trip_in_either_polarity_and_any_wrong_bit_is_found(subframe, place):
    sent = int.from_bytes(lnav.encode(subframe)) >> 4
    for value in (sent, sent ^ (1 << 300) - 1):
        assert lnav.is_valid(value)
        assert lnav.decode(BitString(value, 300)) == subframe
        damaged = BitString(value ^ 1 << place, 300)
        assert not lnav.is_valid(damaged.value)
        with pytest.raises(DecodeError, match=f"word {10 - place // 30} fails|preamble"):
            lnav.decode(damaged)
        assert lnav.explain(damaged).error


@given(ANY_SUBFRAME)
def test_words_2_and_10_end_in_zeros_after_an_edit(subframe):
    sent = int.from_bytes(lnav.encode(subframe.replace(word_2_ending=0, word_10_ending=0))) >> 4
    assert sent & 3 == sent >> 240 & 3 == 0


@given(st.lists(ANY_SUBFRAME, max_size=6), st.sampled_from(["G01", "J01"]))
def test_the_assembler_takes_any_content(subframes, satellite):
    for record in derived(*subframes, satellite=satellite):
        assert gnsscodec.from_json(gnsscodec.to_json(record)) == record


def test_data_bits_without_parity():
    shown = lnav.explain(lnav.encode(SECOND))
    data = 0
    for row in shown.rows:
        if not row.path.startswith("parity"):
            data = data << row.width | row.bits.value
    assert lnav.decode(BitString(data, 240)) == shown.message == SECOND
    assert {row.path: row.offset for row in shown.rows}["toe"] == 270
    with pytest.raises(DecodeError, match="300 bits, or 240"):
        lnav.decode(b"\x8b")


def test_only_one_issue_of_data_is_joined():
    new = {"issue_of_data": 43}
    assert not derived(FIRST, SECOND.replace(**new), THIRD)
    assert not derived(FIRST, SECOND.replace(**new), THIRD.replace(**new))
    cut_over = (FIRST, SECOND, THIRD.replace(**new), FIRST.replace(issue_of_clock=256 + 43))
    [ephemeris] = derived(*cut_over, SECOND.replace(crs=1.0, **new), THIRD.replace(**new))
    assert (ephemeris.issue_of_clock, ephemeris.crs) == (299, 1.0)


def test_an_issue_of_data_that_recurs_is_not_joined_to_stale_parts():
    assert not derived(
        FIRST, SECOND, THIRD.replace(gps_time_of_week=THIRD.gps_time_of_week + 21600)
    )
    assembler = lnav.Assembler()
    for subframe, weeks in ((FIRST, 0), (SECOND, 0), (THIRD, 1)):
        assert len(assembler.add("G02", NOON + timedelta(weeks=weeks), lnav.encode(subframe))) == 1


def test_the_week_needs_a_reference_and_rolls_over():
    assert not derived(FIRST, SECOND, THIRD, FIFTH, time=None)
    [found] = derived(FIRST, SECOND, THIRD, time=None, reference=datetime(2018, 1, 1))
    assert found.gps_time == NOON
    [found] = derived(
        SECOND.replace(gps_time_of_week=604782, toe=7200),
        THIRD.replace(gps_time_of_week=604788),
        FIRST.replace(gps_time_of_week=0, week=1023, toc=7200),
        time=None,
        reference=datetime(2020, 1, 1),
    )
    assert found.gps_time == found.clock_gps_time == datetime(2019, 4, 7, 2)


def test_pages():
    announced = FOURTH.page.replace(next_leap_seconds=19, next_leap_week=17, next_leap_day=1)
    _, quiet, loud = derived(FOURTH, FOURTH, FOURTH.replace(page=announced))
    assert (quiet.reference_gps_time, quiet.next_leap_utc_time) == (
        timescales.from_week(2305, 589824), None,
    )  # fmt: skip
    assert (loud.next_leap_seconds, loud.next_leap_utc_time) == (19, datetime(2024, 7, 1))
    [almanac] = derived(FIFTH.replace(page=FIFTH.page.replace(health=255)))
    assert (almanac.satellite, almanac.week, almanac.health) == ("G02", 2305, 63)
    dummy = FIFTH.replace(sv_id=0, page=lnav.OtherPage(data=BitString(1, 182)))
    assert not derived(dummy)


def test_fit_intervals():
    long_fit_interval = SECOND.replace(long_fit_interval=True)
    assert derived(FIRST, SECOND, THIRD)[0].fit_interval == 4
    assert derived(FIRST, long_fit_interval, THIRD)[0].fit_interval == 6
    assert derived(FIRST, long_fit_interval, THIRD, satellite="J01")[0].fit_interval == 1


def test_a_log_is_explained_and_its_bad_lines_are_named():
    assert "gps.lnav.4" in run("explain", DATA / "subframes.hex").stdout
    text = (DATA / "subframes.hex").read_bytes().replace(b" 5 ", b" 99 ", 1) + b"oops\n"
    assert [str(x) for x in of_type(gnsscodec.Damage, gnsscodec.read(text))] == [
        "line 7: 99 is no PRN of GPS or QZSS",
        "line 12: column 1: 'oops' is no line of a subframe or of a string",
    ]
