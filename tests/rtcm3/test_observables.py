import collections
import itertools
from datetime import datetime

import numpy as np
import pytest

import gnsscodec
from gnsscodec import EncodeError, rtcm3
from gnsscodec.rtcm3 import Observation, legacy, msm
from tests.rtcm3.support import SAMPLE, records_of, rtklib_values
from tests.support import run, shared_file, shared_files

QUANTITIES = {"C": "pseudorange", "L": "carrier_phase", "D": "doppler", "S": "cnr"}
LEAP_SECONDS = {"legacy_testglo": 15, "derived_1004_1010_rtklib": 15, "msm7_eph_draft63": 17}
L1 = 1575.42e6 / 299_792_458


def gps_ms_of_day(message, leap_seconds):
    seconds = getattr(message, "gps_time_of_week", None)
    if seconds is None:
        seconds = message.glonass_time_of_day - 3 * 3600 + leap_seconds
    return round(seconds * 1000) % 86_400_000


@pytest.mark.parametrize(
    "path", shared_files("rtcm3/[ld]*.jsonl", "rtcm3/msm[45]*.jsonl", "rtcm3/msm7_[aes]*.jsonl")
)
def test_observations_equal_rtklib(path):
    recording, epochs = rtklib_values(path, "obs")
    wanted, leap = {e["gps_ms_of_day"] for e in epochs}, LEAP_SECONDS.get(recording.stem, 18)
    channels = {
        each.satellite: each.frequency_channel
        for each in records_of(recording)
        if each.type_name == "rtcm3.1020"
    }
    ours = collections.defaultdict(list)
    for message in records_of(recording):
        if hasattr(message, "satellites") and (time := gps_ms_of_day(message, leap)) in wanted:
            for each in rtcm3.observations(message, channels=channels):
                ours[time, each.satellite, each.signal].append(each)
    compared = 0
    for epoch in epochs:
        for satellite, values in epoch["sats"].items():
            for code, value in values.items():
                found = ours[epoch["gps_ms_of_day"], satellite, code[1:]]
                if code[1] == "2" and values.get(f"C{code[1:]}") == values.get("C1C") and not found:
                    continue  # RTKLIB makes an L2 out of fields that are all 0.
                got = [getattr(each, QUANTITIES[code[0]]) for each in found]
                assert pytest.approx(value, abs=0.002, rel=0) in got, (satellite, code)
                compared += 1
    assert compared > 50


@pytest.mark.parametrize("name", ["msm7_all_oem729", "msm4_trimble", "msm5_jenoba", "each_type_ga"])
def test_an_msm_is_rebuilt_from_its_observations(name):
    messages = [m for m in records_of(shared_file(f"rtcm3/{name}.rtcm3")) if isinstance(m, msm.Msm)]
    for message in messages[:40]:
        observations = rtcm3.observations(message)
        built = rtcm3.build_msm(observations, station_id=message.station_id, level=message.level)
        assert [each for part in built for each in rtcm3.observations(part)] == observations


def test_legacy_and_msm_give_the_same_columns_and_values():
    table = gnsscodec.columns(SAMPLE, observations=True)["rtcm3.observation"]
    first = (table["gps_time_of_week"] == 302_400) & (table["satellite"] == "G07")
    old, new = (first & (table["message_number"] == number) for number in (1004, 1077))
    assert table["signal"][old].tolist() == table["signal"][new].tolist() == ["1C", "2W"]
    assert table["pseudorange"][old][0] == pytest.approx(22_357_118.9 + 4.875, abs=0.01)
    for column in ("pseudorange", "carrier_phase", "cnr"):
        np.testing.assert_allclose(table[column][old], table[column][new], atol=0.02, rtol=0)
    assert table["doppler"][new][0] == pytest.approx(-478.2 * L1, abs=0.001)
    assert np.isnan(table["doppler"][old]).all()
    assert table.units["carrier_phase"] == "cycles"


def test_msm_tables_name_their_rows():
    tables = gnsscodec.columns(SAMPLE)
    cells = tables["rtcm3.1097.cells"]
    assert tables["rtcm3.1097.satellites"]["satellite"][:4].tolist() == ["E11", "E12", "E24", "E11"]
    assert cells["satellite"][:4].tolist() == ["E11", "E11", "E12", "E12"]
    assert cells["signal"][:4].tolist() == ["1C", "5Q", "1C", "5Q"]


def test_observations_are_not_written_back():
    decoded = run("decode", "--observations", SAMPLE).stdout
    assert '"type":"rtcm3.observation"' in decoded
    assert run("encode", "-", input=decoded).stdout_bytes == SAMPLE.read_bytes()


def test_a_reference_time_puts_every_system_on_gps_time():
    options = {"observations": True, "reference_time": datetime(2024, 3, 13, 9)}
    records = itertools.islice(gnsscodec.read(SAMPLE, **options), 38)
    times = {(r.message_number, r.gps_time) for r in records if isinstance(r, Observation)}
    assert times == {
        (number, datetime(2024, 3, 13, 12)) for number in (1004, 1010, 1077, 1087, 1097)
    }


def test_a_channel_is_remembered_for_messages_without_one():
    legacy_message = records_of(SAMPLE)[2]
    (msm4,) = rtcm3.build_msm(rtcm3.observations(legacy_message), station_id=1, level=4)
    assert [each.carrier_phase for each in rtcm3.observations(msm4)] == [None] * 3
    stream = rtcm3.encode(legacy_message) + rtcm3.encode(msm4)
    last = list(gnsscodec.read(stream, observations=True))[-1]
    assert last.frequency_channel == -7
    assert last.carrier_phase == pytest.approx(last.phase_range * 1598.0625e6 / 299_792_458)


def seen(satellite="G01", signal="1C", **fields):
    fields = {"gps_time_of_week": 5.001, "pseudorange": 21e6, **fields}
    return Observation(satellite=satellite, signal=signal, **fields)


def test_an_epoch_is_split_at_64_cells_and_closed_by_its_last_message():
    epoch = [seen(f"C{n:02}", code) for n in range(1, 31) for code in ("2I", "6I", "7I")]
    messages = rtcm3.build_msm([*epoch, seen("S23")], station_id=1)
    assert [(m.number, len(m.cells), m.more_follow) for m in messages] == [
        (1107, 1, True),
        (1127, 63, True),
        (1127, 27, False),
    ]
    assert messages[0].satellite_ids == (4,)
    assert (messages[1].beidou_time_of_week, messages[1].gps_time_of_week) == (604_791.001, 5.001)


def test_cycles_and_doppler_serve_in_place_of_metres():
    given = seen(carrier_phase=21e6 * L1 + 3, doppler=-1234.5, lock_time=100)
    (message,) = rtcm3.build_msm([given], station_id=1, level=5)
    (got,) = rtcm3.observations(message)
    assert got.carrier_phase == pytest.approx(given.carrier_phase, abs=0.002, rel=0)
    assert got.doppler == pytest.approx(-1234.5, abs=0.001)
    assert got.lock_time == 65.536


def test_glonass_time_comes_from_gps_time():
    given = seen("R01", gps_time_of_week=None, gps_time=datetime(2024, 3, 16, 21, 0, 20))
    (message,) = rtcm3.build_msm([given], station_id=1)
    assert (message.glonass_day_of_week, message.glonass_time_of_day) == (0, 2)


def test_ranges_modulo_a_millisecond_are_not_given_as_ranges():
    (message,) = rtcm3.build_msm([seen()], station_id=1, level=1)
    (got,) = rtcm3.observations(message)
    assert got.pseudorange is None
    assert got.pseudorange_remainder == pytest.approx(21e6 % 299_792.458, abs=0.01)


@pytest.mark.parametrize(
    ("observations", "cause"),
    [
        ([seen(), seen()], "G01 1C: it is given twice"),
        ([seen(signal="7Q")], "no ID for this signal"),
        ([seen("X01")], "no satellite name"),
        ([seen("G70")], "outside 1..64"),
        ([seen(), seen("E01", gps_time_of_week=6)], "2 epochs"),
        ([seen("R01")], "needs gps_time or glonass_time_of_day"),
        ([seen("R01", glonass_time_of_day=0, doppler=1)], "frequency is unknown"),
        ([seen(phase_range=21e6 + 2000)], "MSM reaches 1171 m"),
        ([seen(pseudorange=None, pseudorange_remainder=1)], "needs the whole pseudorange"),
        ([seen(pseudorange=float("inf"))], "infinite"),
    ],
)
def test_what_msm_cannot_carry_is_refused(observations, cause):
    with pytest.raises(EncodeError, match=cause):
        rtcm3.build_msm(observations, station_id=1)


def test_lock_times_follow_the_tables():
    indicators = (0, 23, 24, 48, 72, 96, 120, 126, 127)
    assert list(map(legacy.lock_time, indicators)) == [0, 23, 24, 72, 168, 360, 744, 936, 937]
    assert list(map(msm.lock_time, (0, 1, 15))) == [0, 0.032, 524.288]
    fine = list(map(msm.fine_lock_time, (63, 64, 95, 96, 704, 705)))
    assert fine == [0.063, 0.064, 0.126, 0.128, 67_108.864, None]


@pytest.mark.parametrize("index", [1, 2], ids=["gps", "glonass"])
def test_a_range_of_zero_is_no_range(index):
    message = records_of(SAMPLE)[index]
    untracked = message.satellites[0].replace(l1_ambiguity=0, l1_pseudorange_remainder=0.0)
    message = message.replace(satellites=(untracked, message.satellites[1]))
    assert untracked.l1_pseudorange is untracked.l1_carrier_phase is None
    assert rtcm3.observations(message)[0].pseudorange is None
    table = gnsscodec.columns(rtcm3.encode(message))[f"{message.type_name}.satellites"]
    assert np.isnan(table["l1_pseudorange"]).tolist() == [True, False]


def test_an_l2_of_zeros_is_no_measurement():
    message = records_of(SAMPLE)[1]
    zeros = {"l2_minus_l1_range": 0.0, "l2_phase_minus_range": 0.0, "l2_lock_indicator": 0}
    real = message.satellites[0].replace(**zeros)
    blank = real.replace(l2_cnr=None)
    message = message.replace(satellites=(blank, real))
    assert (blank.l2_pseudorange, real.l2_pseudorange) == (None, real.l1_pseudorange)
    assert [each.signal for each in rtcm3.observations(message)] == ["1C", "1C", "2W"]
    table = gnsscodec.columns(rtcm3.encode(message))["rtcm3.1004.satellites"]
    for column in ("l2_pseudorange", "l2_phase_range", "l2_carrier_phase"):
        assert np.isnan(table[column]).tolist() == [True, False]


def test_an_unknown_channel_is_not_taken_for_minus_seven():
    known = records_of(SAMPLE)[2]
    (msm4,) = rtcm3.build_msm(rtcm3.observations(known), station_id=1, level=4)
    r04 = known.satellites[0].replace(frequency_channel=-7, l1_phase_minus_range=None)
    stream = rtcm3.encode(known.replace(satellites=(r04,))) + rtcm3.encode(msm4)
    _, old, _, new, *_ = gnsscodec.read(stream, observations=True)
    assert (old.frequency_channel, new.satellite, new.carrier_phase) == (None, "R04", None)
    assert new.phase_range == pytest.approx(known.satellites[0].l1_phase_range, abs=0.001)


def test_a_time_tag_past_the_end_of_the_week_gives_no_gps_time():
    message = records_of(SAMPLE)[1].replace(gps_time_of_week=700_000.0)
    assert rtcm3.observations(message, reference_time=datetime(2024, 1, 1))[0].gps_time is None
