"""Assistance data from navigation records, and back."""

import math
import random
from datetime import datetime, timedelta

import numpy as np
import pytest

import gnsscodec
from gnsscodec import navigation as nav
from gnsscodec import rrlp
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.files import yuma
from gnsscodec.rrlp.codec import pdu_class
from gnsscodec.testing.asn1 import Maker
from tests.rrlp.data import APRIL_2018, real_pdus
from tests.rrlp.orbits import NOON, almanac_of, ephemeris
from tests.support import ROOT, run_python, shared_file


def received(records, time, layout="published", **options):
    """What a handset has once the records went over the air."""
    sent = [rrlp.encode(x) for x in rrlp.assistance_pdus(records, time, layout=layout, **options)]
    assert max(map(len, sent)) <= options.get("size_limit", 242)
    pdus = [rrlp.decode(data, layout=layout) for data in sent]
    more = [pdu.component.assistance_data.more_to_come for pdu in pdus]
    assert more == [True] * (len(pdus) - 1) + [False]
    return [record for pdu in pdus for record in pdu.to_navigation(time)]


def of_type(records, cls):
    return [record for record in records if isinstance(record, cls)]


def distance(one, other, time):
    return np.linalg.norm(one.position(time) - other.position(time))


def test_an_operators_almanacs_and_ephemerides_agree():
    records = real_pdus()[0].to_navigation(datetime(2015, 1, 1))
    almanacs = {each.satellite: each for each in of_type(records, nav.KeplerianAlmanac)}
    both = [each for each in of_type(records, nav.KeplerianEphemeris) if each.satellite in almanacs]
    assert (len(almanacs), len(both)) == (31, 11)
    for each in both:
        assert each.gps_time.date().isoformat() == "2018-04-17"
        assert distance(each, almanacs[each.satellite], each.gps_time) < 3500
        assert abs(each.clock_bias - almanacs[each.satellite].clock(each.gps_time)) < 1e-6
    assert of_type(records, nav.UtcParameters)[0].leap_seconds == 18


def test_an_operators_records_are_sent_as_the_operator_sent_them():
    pdu = real_pdus()[0]
    theirs = pdu.component.assistance_data.gps
    time = datetime(2018, 4, 17, 14, 2, 58, 960000)
    (ours,) = rrlp.assistance_pdus(pdu.to_navigation(APRIL_2018), time, size_limit=2000)
    ours = rrlp.decode(rrlp.encode(ours)).component.assistance_data.gps
    assert ours.reference_time == theirs.reference_time.replace(telemetry=None)
    assert (ours.ionosphere, ours.utc) == (theirs.ionosphere, theirs.utc)
    assert set(ours.almanac.satellites) == set(theirs.almanac.satellites)
    unrecorded = dict.fromkeys([*(f"reserved_{n}" for n in (1, 2, 3, 4)), "age_of_data_offset"], 0)
    assert {m.prn: m.status.chosen for m in ours.navigation_models} == {
        m.prn: m.status.chosen.replace(**unrecorded) for m in theirs.navigation_models
    }


@pytest.mark.parametrize(
    ("name", "time", "layout", "systems"),
    [
        ("ESBC00DNK_R_20201770000_01D_MN.rnx", datetime(2020, 6, 25), "published", "CEGJRS"),
        ("ESBC00DNK_R_20201770000_01D_MN.rnx", datetime(2020, 6, 25), "draft", "EG"),
    ],
)
def test_broadcast_values_fit_the_fields_without_loss(name, time, layout, systems):
    """A wrong scale would round these values or overflow, since they lie on the broadcast grid."""
    records = list(gnsscodec.read(shared_file(f"nav/rinex/{name}")))
    orbits = of_type(received(records, time, layout), nav.Orbit)
    assert {each.system for each in orbits} == set(systems)
    known = nav.Ephemerides(records)
    for each in orbits:
        message = getattr(each, "navigation_message", None)
        source = known.find(each.satellite, each.gps_time, navigation_message=message, max_age=0)
        coarser = ("clock_bias", "clock_drift") if layout == "draft" and message else ()
        assert each.clock(time) == pytest.approx(
            source.clock(time), abs=3e-10 if coarser else 1e-13
        )
        assert distance(each, source, time) < 0.02
        for field in set(each.__struct_fields__) - {
            "data_source",
            "accuracy",
            "health",
            "fit_interval",
            *coarser,
        }:
            if isinstance(value := getattr(each, field), float | int):
                assert value == pytest.approx(getattr(source, field) or 0, rel=1e-9, abs=1e-21), (
                    each.satellite,
                    field,
                )
        assert each.health is None or bool(each.health) == bool(source.health)


def test_a_yuma_file():
    records = gnsscodec.read(shared_file("nav/yuma/alm01jan2020.txt"))
    time = datetime(2020, 1, 1)
    almanacs = {each.satellite: each for each in of_type(records, nav.Orbit) if each.has_orbit}
    found = received(almanacs.values(), time)
    assert len(found) == len(almanacs) > 20
    for each in found:
        assert distance(each, almanacs[each.satellite], time) < 10
        assert each.health == almanacs[each.satellite].health


@pytest.mark.parametrize("layout", ["published", "draft"])
def test_galileo_with_both_clocks_and_almanacs(layout):
    inav = ephemeris("E11", second_group_delay=2**-30)
    fnav = ephemeris("E11", data_source=nav.KeplerianEphemeris.FNAV, group_delay=2**-31)
    almanacs = [almanac_of(ephemeris(f"E{n:02}")) for n in range(1, 31)]
    found = received([fnav, inav, *almanacs], NOON, layout)
    first, second = of_type(found, nav.KeplerianEphemeris)
    assert (first.navigation_message, first.group_delay, first.second_group_delay) == (
        "INAV",
        None,
        2**-30,
    )
    assert (second.navigation_message, second.group_delay) == ("FNAV", 2**-31)
    assert distance(first, inav, NOON) < 0.1
    for sent, got in zip(almanacs, of_type(found, nav.KeplerianAlmanac), strict=True):
        assert got.satellite == sent.satellite
        assert distance(sent, got, NOON) < 6000


def test_galileos_health_bits_are_in_the_standards_order():
    e5a_invalid, e5b_out_of_service = 1 << 3, 1 << 7
    record = ephemeris("E11", health=e5a_invalid | e5b_out_of_service)
    (pdu,) = rrlp.assistance_pdus([record], NOON)
    (model,) = pdu.component.assistance_data.release_7.ganss.systems[0].navigation_model.satellites
    assert (model.sv_id, model.health, model.health_extension) == (10, 0b10000, 0b0100)
    assert pdu.to_navigation(NOON)[0].health == record.health
    assert received([record], NOON, "draft") == []


def test_almanacs_of_other_systems():
    beidou = [
        almanac_of(ephemeris("C01", inclination=0.02, sqrt_a=6493.4)),
        almanac_of(ephemeris("C11", sqrt_a=5282.6)),
    ]
    geo = nav.GeoAlmanac(
        satellite="S23",
        gps_time=NOON,
        x=2600.0 * 13800,
        y=2600.0 * 8400,
        z=0.0,
        vx=10.0,
        vy=0.0,
        vz=0.0,
        health=0x10,
    )
    glonass = nav.GlonassAlmanac(
        satellite="R04", day=177, node_time=1000.5, node_longitude=nav.SEMICIRCLE / 4,
        inclination_offset=0.0, eccentricity=2**-10, argument_of_perigee=0.0, period_offset=-2656.0,
        period_rate=2**-13, clock_bias=2**-15, healthy=True, frequency_channel=-3,
        four_year_interval=7,
    )  # fmt: skip
    first, *middle, last = received([geo, glonass, *beidou], NOON)
    assert (first, last) == (glonass, geo)
    assert all(distance(a, b, NOON) < 300 for a, b in zip(beidou, middle, strict=True))


def test_almanacs_of_different_times_do_not_share_a_heading():
    times = [NOON, NOON - timedelta(days=4), NOON - timedelta(days=7)]
    sent = [almanac_of(ephemeris(f"E0{n}", gps_time=t)) for n, t in enumerate(times, 1)]
    assert [each.gps_time for each in received(sent, NOON)] == times


def test_only_the_nearest_current_ephemeris_is_sent():
    times = [NOON + timedelta(hours=hours) for hours in (-2, 0, 2)]
    records = [ephemeris("G01", gps_time=t) for t in times]
    stale = ephemeris("G02", gps_time=NOON - timedelta(hours=4))
    no_form = [ephemeris("I02"), almanac_of(ephemeris("R01")), almanac_of(ephemeris("J01"))]
    (found,) = received([*records, stale, *no_form], NOON + timedelta(minutes=50))
    assert (found.satellite, found.gps_time) == ("G01", NOON)


def test_a_full_list_starts_another_pdu():
    records = [ephemeris(f"G{n:02}") for n in range(1, 21)]
    pdus = rrlp.assistance_pdus(records, NOON, size_limit=8192, reference_number=5)
    assert [len(p.component.assistance_data.gps.navigation_models) for p in pdus] == [16, 4]
    assert {pdu.reference_number for pdu in pdus} == {5}


@pytest.mark.parametrize(("issue", "hours"), [(7, 4), (7, 6), (240, 8)])
def test_a_long_fit_interval_survives(issue, hours):
    (found,) = received([ephemeris("G01", issue_of_data=issue, fit_interval=float(hours))], NOON)
    assert found.fit_interval == hours


def test_angles_are_wrapped():
    (found,) = received([ephemeris("G01", mean_anomaly=math.pi, right_ascension=4.0)], NOON)
    assert found.mean_anomaly == -nav.SEMICIRCLE
    assert found.right_ascension == pytest.approx(4 - 2 * math.pi)


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"crs": 2000.0}, {}, "the ephemeris of G01 crs: 2000.0 is outside"),
        (
            {"gps_time": NOON + timedelta(seconds=1)},
            {},
            "G01: its time, 388801.0 s, is no multiple of 16",
        ),
        ({}, {"size_limit": 40}, "G01: it needs 7. octets, over the limit of 40"),
    ],
)
def test_what_does_not_fit_is_refused(changes, options, message):
    with pytest.raises(EncodeError, match=message):
        rrlp.assistance_pdus([ephemeris("G01", **changes)], NOON, **options)


@pytest.mark.filterwarnings("ignore::gnsscodec.timescales.LeapSecondsExpiredWarning")
@pytest.mark.parametrize("layout", ["published", "draft"])
def test_any_assistance_converts_or_is_refused(layout):
    cls, pick, count = pdu_class(layout), random.Random(3).randint, 0
    for _ in range(400):
        pdu = Maker(pick).declared(cls)
        try:
            count += len(list(nav.extract(pdu, reference_time=NOON)))
        except DecodeError as error:
            assert "past the end" in str(error) or "mask" in str(error)  # noqa: PT017
    assert count > 50


def test_the_example(tmp_path):
    almanacs = [almanac_of(ephemeris(f"G{n:02}")) for n in range(1, 33)]
    (tmp_path / "almanac.alm").write_bytes(yuma.encode(almanacs))
    example = ROOT / "examples" / "rrlp_assistance.py"
    script = f"import runpy; runpy.run_path({str(example)!r}, run_name='__main__')"
    text = run_python("-c", script, NOON.isoformat(), tmp_path / "almanac.alm")
    assert all(len(line) <= 2 * 242 for line in text.split())
    pdus = list(gnsscodec.read(text.encode(), format="rrlp"))
    found = [each for pdu in pdus for each in pdu.to_navigation(NOON)]
    assert len(pdus) == 4
    assert all(distance(a, b, NOON) < 200 for a, b in zip(almanacs, found, strict=True))
