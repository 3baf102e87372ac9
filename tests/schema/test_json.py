import datetime
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import BitString, EncodeError, Record
from gnsscodec.schema.json import from_json, to_json
from tests.schema.samples import Names, Struct, Tagged
from tests.schema.test_layouts import SCALARS


class Loose(Record):
    number: float
    time: datetime.datetime
    by_name: dict[str, tuple[float, int]]


class Named(Struct, Names):
    pass


def test_the_json_is_safe_for_javascript():
    assert json.loads(to_json(SCALARS)) == {
        "on": True,
        "colour": 3,
        "height": None,
        "delay": "do_not_use",
        "drift": 0,
        "small_drift": -3,
        "angle": -math.pi,
        "axis": 6370000.02,
        "prn": 120,
        "hour": 23,
        "interval": 30,
        "flags": [1, 100],
        "blob": "0008/13",
    }


def test_plain_records_and_non_finite_numbers():
    record = Loose(
        number=-math.inf, time=datetime.datetime(2020, 1, 2), by_name={"a": (math.nan, 1)}
    )
    text = '{"number":"-Infinity","time":"2020-01-02T00:00:00","by_name":{"a":["NaN",1]}}'
    assert to_json(record) == text
    assert repr(from_json(text, Loose)) == repr(record)


def test_text_that_is_not_utf8_stays_apart_from_text_that_looks_like_hex():
    for note, expected in [(b"\xff", {"hex": "ff"}), ("ff", "ff")]:
        message = Named(name="\0\xe9", note=note)
        assert json.loads(to_json(message))["note"] == expected
        assert from_json(to_json(message), Named) == message


def test_negative_zero_survives_jq():
    # jq prints -0.0 as -0, which a JSON parser may take for the integer 0.
    text = to_json(SCALARS).replace("-0.0", "-0")
    assert math.copysign(1, from_json(text, type(SCALARS)).drift) == -1


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ('{"halves":[],"clock":1,"clok":2}', "the key 'clok' is unknown"),
        ('{"halves":[]}', "clock"),
        ('{"halves":[],"clock":true}', "clock: expected a number, got True"),
        (
            '{"halves":[{"body":{"rate":1}}],"clock":1}',
            r'halves\[0\].body: expected an object with "case"',
        ),
        ("{", "truncated"),
    ],
)
def test_faults_are_named(text, error):
    with pytest.raises(EncodeError, match=error):
        from_json(text, Tagged)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ('{"type":"nothing"}', "the type 'nothing' is unknown"),
        ('{"station_id":1}', 'it has no "type"'),
        ('{"type":"rtcm3.4001","undecoded":"fa20"}', "its bits make it rtcm3.4002"),
        ("[" * 100_000, "it is nested too deeply"),
    ],
    ids=["unknown", "untyped", "mislabelled", "deep"],
)
def test_faults_of_type(text, error):
    with pytest.raises(EncodeError, match=error):
        gnsscodec.from_json(text)


@given(
    st.integers(0, 70).flatmap(lambda n: st.builds(BitString, st.integers(0, 2**n - 1), st.just(n)))
)
def test_bit_strings_as_text(bits):
    assert BitString.from_text(str(bits)) == bits


@pytest.mark.parametrize("text", ["a", "a9/5", "a8/9", "a800/5", "zz"])
def test_bad_bit_strings(text):
    with pytest.raises(ValueError, match=r"hex|hold"):
        BitString.from_text(text)
