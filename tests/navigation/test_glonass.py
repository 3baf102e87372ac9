import math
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
from gnsscodec.navigation import glonass
from gnsscodec.testing import messages
from tests.navigation.samples import GLONASS, expected_lines, of_type, rows
from tests.support import shared_files

LOGS = shared_files("nav/raw/glonass*.hex")
START = datetime(2023, 6, 28, 14, 52, 48)


def axis(name):
    return {key + name: getattr(GLONASS, key + name) / 1000 for key in ("", "v", "a")}


HALF_1 = {"healthy": True, "satellite_type": 1, "tau_n": 2**-16, "node_longitude": 0.25,
          "inclination_offset": 2**-6, "eccentricity": 2**-11}  # fmt: skip
HALF_2 = {"argument_of_perigee": 0.5, "node_time": 100.0, "period_offset": -2656.0,
          "period_rate": -0.0, "frequency_channel": -7, "malfunction": False}  # fmt: skip
FRAME = [
    glonass.String1(update_interval=30, hour=17, minute=52, second=30, **axis("x")),
    glonass.String2(health=0, tb_is_odd=True, tb=71 * 900, **axis("y")),
    glonass.String3(
        five_almanacs=True, gamma_n=2**-40, time_source=3, malfunction=False, **axis("z")
    ),
    glonass.String4(
        tau_n=-GLONASS.clock_bias,
        delta_tau_n=0.0,
        age=0,
        updated=False,
        accuracy_index=3,
        day=1275,
        slot=3,
        satellite_type=1,
    ),
    glonass.String5(
        almanac_day=1275, tau_c=0.0, four_year_interval=7, tau_gps=0.0, malfunction=False
    ),
    *(
        getattr(glonass, f"String{n}")(**(HALF_2 if n % 2 else {"slot": n // 2 - 2, **HALF_1}))
        for n in range(6, 16)
    ),
]


def assemble(strings, *, seconds=None, satellite="R03", reference=None, **keywords):
    assembler = glonass.Assembler(reference)
    times = [START + timedelta(seconds=s) for s in seconds] if seconds else [None] * len(strings)
    return [
        record
        for string, time in zip(strings, times, strict=True)
        for record in assembler.add(satellite, time, glonass.encode(string), **keywords)
    ]


def ephemerides(*arguments, **keywords):
    return of_type(nav.GlonassEphemeris, assemble(*arguments, **keywords))


@pytest.mark.parametrize("path", LOGS)
def test_real_strings_give_the_peers_values(path):
    records = list(gnsscodec.read(path, strict=True))
    received = of_type(glonass.ReceivedString, records)
    assert [glonass.encode(x).hex() for x in received] == [row[5].lower() for row in rows(path)]
    for each in received:
        assert glonass.encode(gnsscodec.from_json(gnsscodec.to_json(each))) == glonass.encode(each)

    known = {(x.satellite, x.gps_time): x for x in of_type(nav.GlonassEphemeris, records)}
    peers = expected_lines(path, "ephemeris")
    assert len(known) == len(peers)
    for peer in peers:
        x = known[f"R{peer['slot']:02}", timescales.from_week(*peer["toe_gps"])]
        ours = [x.x, x.y, x.z, x.vx, x.vy, x.vz, x.ax, x.ay, x.az, -x.clock_bias, x.clock_drift,
                x.group_delay, x.issue_of_data, x.health, x.accuracy_index, x.age]  # fmt: skip
        keys = ("tau_n", "gamma_n", "dtau_n", "tb", "bn_msb", "ft", "en")
        theirs = [*peer["pos"], *peer["vel"], *peer["acc"], *(peer[key] for key in keys)]
        assert ours == pytest.approx(theirs, rel=1e-14, abs=0)

    for peer in expected_lines(path, "string5"):
        raw = received[peer["row"] - 1].message.raw()
        assert raw["four_year_interval"] == peer["n4"]
        message = received[peer["row"] - 1].message
        assert (message.tau_c * 2**31, message.tau_gps * 2**30) == (peer["tau_c"], peer["tau_gps"])
    assert expected_lines(path, "almanac")
    for peer in expected_lines(path, "almanac"):
        a, b = (received[row - 1].message for row in peer["rows"])
        ours = [
            a.healthy,
            a.slot,
            a.tau_n * 2**18,
            a.node_longitude * 2**20,
            a.inclination_offset * 2**20,
            a.eccentricity * 2**20,
            b.argument_of_perigee * 2**15,
            b.node_time * 32,
            b.period_offset * 512,
            b.frequency_channel % 32,
            b.malfunction,
        ]
        keys = [
            "cn",
            "slot",
            "tau",
            "lambda",
            "delta_i",
            "ecc",
            "omega",
            "t_lambda",
            "delta_t",
            "h",
            "ln",
        ]
        assert ours == [peer[key] for key in keys]


@pytest.mark.parametrize("path", LOGS)
def test_real_frames_are_told_from_the_strings_and_almanacs_fit_ephemerides(path):
    assembler = glonass.Assembler()
    records = []
    for _, _, slot, _, frame, bits in rows(path):
        records += (found := assembler.add(f"R{int(slot):02}", None, bytes.fromhex(bits)))
        assert found[0].frame in (int(frame), None)
    dated = nav.Ephemerides(gnsscodec.read(path))
    assert nav.Ephemerides(records).satellites == dated.satellites
    almanacs = of_type(nav.GlonassAlmanac, records)
    assert almanacs
    for ephemeris in of_type(nav.GlonassEphemeris, records):
        time = ephemeris.gps_time
        assert dated.find(ephemeris.satellite, time, max_age=0).x == ephemeris.x
        for almanac in (x for x in almanacs if x.satellite == ephemeris.satellite):
            assert np.linalg.norm(almanac.position(time) - ephemeris.position(time)) < 4000
            assert almanac.clock(time) == pytest.approx(ephemeris.clock(time), abs=4e-6)


@given(
    st.one_of(*(messages(type(string)) for string in FRAME)),
    st.sets(st.integers(0, 84), min_size=1, max_size=3),
)
def test_round_trip_and_up_to_three_wrong_bits_are_found(string, places):
    sent = glonass.encode(string)
    value = int.from_bytes(sent) >> 3
    assert glonass.is_valid(value)
    assert glonass.encode(glonass.decode(sent, frame=1)) == sent
    assert glonass.explain(sent, frame=1).message == string
    damaged = BitString(value ^ sum(1 << place for place in places), 85)
    assert not glonass.is_valid(damaged.value)
    with pytest.raises(DecodeError, match="Hamming"):
        glonass.decode(damaged)
    assert glonass.explain(damaged).error


def test_a_frame_gives_its_records_once():
    records = assemble(FRAME * 2, frequency_channel=5)
    [ephemeris] = of_type(nav.GlonassEphemeris, records)
    extras = ("group_delay", "accuracy_index", "status_flags", "health_flags")
    assert ephemeris.replace(**dict.fromkeys(extras)) == GLONASS
    assert math.copysign(1, ephemeris.ay) == -1
    almanacs = of_type(nav.GlonassAlmanac, records)
    assert [x.satellite for x in almanacs] == ["R01", "R02", "R03", "R04", "R05"]
    assert almanacs[0].utc_time == datetime(2023, 6, 27, 21, 1, 40)
    assert (almanacs[0].clock_bias, almanacs[0].frequency_channel) == (-(2**-16), -7)


def test_only_strings_of_one_frame_are_joined():
    assert ephemerides(FRAME[:4], seconds=[0, 2, 4, 6])
    assert not ephemerides(FRAME[:4], seconds=[0, 2, 34, 36])
    assert not ephemerides([*FRAME[:2], *FRAME[5:], *FRAME[2:5]])
    assert ephemerides([string for string in FRAME[:5] for _ in ("L1", "L2")])
    assert not ephemerides(FRAME[:5], satellite="R04")
    assembler = glonass.Assembler()
    order = [(0, "a"), (1, "a"), (0, "b"), (2, "a"), (1, "b"), (3, "a")]
    found = [assembler.add("R03", START, glonass.encode(FRAME[i]), receiver=r) for i, r in order]
    assert found[-1][1].x == GLONASS.x


def test_what_is_unknown_comes_from_the_strings_or_the_reference():
    [found] = ephemerides(FRAME[:5], satellite=None, frequency_channel=5)
    assert (found.satellite, found.utc_time) == ("R03", GLONASS.utc_time)
    assert [x.frequency_channel for x in ephemerides(FRAME * 2)] == [None, -7]
    old = [*FRAME[:3], FRAME[3].replace(day=0), FRAME[4].replace(four_year_interval=0)]
    assert not ephemerides(old)
    assert ephemerides(old, reference=datetime(2001, 2, 3, 9))[0].utc_time == datetime(
        2001, 2, 3, 14, 45
    )


def test_the_last_strings_of_frame_5_are_no_almanac():
    layouts = [glonass.decode(glonass.encode(FRAME[13]), frame=n).layout for n in (None, 4, 5)]
    assert layouts == ["unknown_frame", "almanac", "frame_5"]
    records = assemble([FRAME[0].replace(minute=52, second=0), *FRAME[1:]])
    assert len(of_type(nav.GlonassAlmanac, records)) == 4
    assert assemble([FRAME[11].replace(slot=24), *FRAME[12:]])[-1].message.layout == "frame_5"
    assert assemble(FRAME[13:])[-1].message.layout == "unknown_frame"


@given(st.tuples(*(messages(type(string)) for string in FRAME[:7])))
def test_the_assembler_takes_any_content(strings):
    records = assemble(strings, satellite=None, frequency_channel=1)
    assert len(of_type(glonass.ReceivedString, records)) == 7
