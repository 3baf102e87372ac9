"""What holds for every state and every question."""

import dataclasses
import datetime
import pickle
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import corrections, navigation, sbas, testing
from gnsscodec.corrections import Status
from gnsscodec.errors import FormatError
from gnsscodec.sbas.message import DECLARED
from tests.corrections import frames, weather
from tests.corrections.frames import at
from tests.corrections.glab import sample_ephemerides
from tests.corrections.has_messages import clocks, orbits
from tests.support import ROOT

SIGHT = {"latitude": 45, "longitude": 5, "azimuth": 100, "elevation": 40}
EPHEMERIDES = navigation.Ephemerides(sample_ephemerides())
RECORDS = {
    corrections.HasState: [orbits(0), *(clocks(s, s / 100) for s in range(7, 100, 10))],
    corrections.SbasL1State: [
        *weather.patchy_grid(0, 45, polar_bands=False, share=1)[:-240],
        *weather.stormy_l1(2, (1, 5), 300),
    ],
    corrections.SbasDfmcState: weather.stormy_dfmc(0, sample_ephemerides()[:3], 300),
}
each_state = pytest.mark.parametrize("cls", RECORDS)


def answers(state, time):
    yield state.correction("G01", time)
    yield state.orbit("G01", time, EPHEMERIDES)
    if hasattr(state, "error_bound"):
        yield state.error_bound("G01", time, **SIGHT)
    if hasattr(state, "ionospheric_delay"):
        yield state.ionospheric_delay(time, **SIGHT)


def values(answer):
    return {
        name: value for name, value in dataclasses.asdict(answer).items() if "status" not in name
    }


def assert_same(one, other, time):
    for got, expected in zip(answers(one, time), answers(other, time), strict=True):
        np.testing.assert_equal(dataclasses.asdict(got), dataclasses.asdict(expected))


@each_state
def test_an_array_gives_what_its_times_give_one_by_one(cls):
    state, seconds = cls(RECORDS[cls]), np.arange(-200, 300, 25).reshape(4, 5)
    many = list(answers(state, at(seconds)))
    assert all(0 < answer.valid.sum() < 20 for answer in many)
    for index in np.ndindex(seconds.shape):
        for array, single in zip(many, answers(state, at(seconds[index])), strict=True):
            assert array.status[index] is single.status
            assert bool(single) is (single.status is Status.VALID)
            for name, value in values(single).items():
                element = getattr(array, name)[index]
                if getattr(single, f"{name}_status", single.status) is Status.VALID:
                    assert np.isfinite(value).all()
                    np.testing.assert_allclose(element, value, rtol=1e-14)
                else:
                    assert value is None
                    assert np.isnan(element).all()


@each_state
def test_order_repeats_and_pickling_do_not_matter(cls):
    records, time = RECORDS[cls] * 2, at(range(0, 300, 3))
    random.Random(0).shuffle(records)
    state = cls(records[:50])
    list(answers(state, time))
    state = pickle.loads(pickle.dumps(state))
    for record in records[50:]:
        state.add(record)
    assert_same(state, cls(RECORDS[cls]), time)


@each_state
def test_an_answer_rests_only_on_what_had_arrived(cls):
    live, whole = cls(), cls(RECORDS[cls])
    for count, record in enumerate(RECORDS[cls]):
        live.add(record)
        if count % (len(RECORDS[cls]) // 8) == 0:
            arrival = getattr(record, "reception_gps_time", record.gps_time)
            assert_same(live, whole, arrival + datetime.timedelta(seconds=0.5))


@each_state
def test_discarding(cls):
    state = cls(RECORDS[cls])
    state.discard_before(at(50))
    assert_same(state, cls(RECORDS[cls]), at(range(50, 300)))
    assert {answer.status for answer in answers(state, at(49))} == {Status.NO_DATA}
    before = len(pickle.dumps(state))
    state.discard_before(at(90_000))
    assert len(pickle.dumps(state)) < min(1000, before / 5)


@each_state
def test_no_times_and_no_messages(cls):
    assert all(answer.status.shape == (0,) for answer in answers(cls(RECORDS[cls]), []))
    others = gnsscodec.read(ROOT / "examples/data/station.rtcm3")
    assert {answer.status for answer in answers(cls(others), at(0))} == {Status.NO_MASK}


@each_state
def test_wrong_arguments(cls):
    state = cls(RECORDS[cls])
    for time in 43_200.0, "noon", at(0).replace(tzinfo=datetime.UTC):
        with pytest.raises(TypeError, match="GPS time"):
            state.correction("G01", time)
    with pytest.raises(ValueError, match="NaT"):
        state.correction("G01", np.datetime64("NaT", "s"))
    with pytest.raises(ValueError, match="'G1' is no satellite name"):
        state.correction("G1", at(0))
    with pytest.raises(TypeError, match="such as 'G07'"):
        state.correction(1, at(0))
    with pytest.raises(TypeError, match="Ephemerides"):
        state.orbit("G01", at(0), [])


def test_frames_without_a_time_name_the_cure():
    frame = frames.frame(0, sbas.l1.Null())
    for record, cure in (frame.replace(gps_time=None), "reference_time"), (frame.message, "Frame"):
        with pytest.raises(FormatError, match=cure):
            corrections.SbasL1State([record]).correction("G01", at(0))


def test_frames_inside_other_records():
    records = list(gnsscodec.read(ROOT / "examples/data/sample.edas"))
    inside = [each for record in records for each in gnsscodec.records.walk(record)]
    prn = next(each.prn for each in inside if isinstance(each, sbas.ReceivedFrame))
    assert corrections.SbasL1State(records).prn == prn


@pytest.mark.parametrize("cls", [corrections.SbasL1State, corrections.SbasDfmcState])
@settings(max_examples=8)
@given(data=st.data())
def test_any_messages_give_a_number_or_a_reason(cls, data):
    sound = [each for each in RECORDS[cls] if each.gps_time < at(60)]
    standard = sound[0].message.standard
    kinds = [kind for kind in DECLARED.values() if kind.standard == standard and kind.number]
    drawn = data.draw(st.lists(st.one_of(*map(testing.messages, kinds)), min_size=4, max_size=8))
    state = cls(sound, precision_approach=data.draw(st.booleans()))
    for second, message in enumerate(drawn, 40):
        state.add(frames.frame(second, message))
    for answer in answers(state, at(range(40, 60))):
        for name, column in values(answer).items():
            valid = getattr(answer, f"{name}_status", answer.status) == Status.VALID
            assert np.isfinite(column[valid]).all()
            assert np.isnan(column[~valid]).all()
