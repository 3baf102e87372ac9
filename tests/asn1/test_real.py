"""REAL: every legal form is read, and is written back only for the value that it stands for."""

import math
import random

import pytest

from gnsscodec import asn1
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.schema.json import from_json, to_json
from tests.asn1 import properties


class Free(asn1.Sequence):
    x: float = asn1.real()


class Level(asn1.Sequence):
    x: float = asn1.real(bounds=(0, 60), resolution=0.5)


def with_length(contents):
    return bytes([len(contents) // 2]) + bytes.fromhex(contents)


CANONICAL = {
    "": 0.0, "43": -0.0, "40": math.inf, "41": -math.inf, "42": math.nan, "800403": 48.0,
    "80ff5b": 45.5, "c0f9019b": -3.2109375, "80b60a10fafa06c1bb": 1.5e-7, "81fbce01": 5e-324,
}  # fmt: skip
OTHER_FORMS = {
    "80ff005b": 45.5, "800030": 48.0, "c000": -0.0, "800000": 0.0, "900103": 24.0, "a00103": 48.0,
    "8c0003": 24.0, "81000403": 48.0, "83010403": 48.0, "82800000ff": 0.0, "012034": 4.0,
    "0331352e452d38": 1.5e-7, "02312c35": 1.5, "8000ffffffffffffffff": 2.0**64,
}  # fmt: skip


@pytest.mark.parametrize("cls", [Free, Level])
@pytest.mark.parametrize(("contents", "value"), (CANONICAL | OTHER_FORMS).items())
def test_each_form_comes_back_through_json(cls, contents, value):
    message = asn1.decode(cls, with_length(contents))
    assert repr(message.x) == repr(value)
    assert asn1.encode(from_json(to_json(message), cls)) == with_length(contents)
    if cls is Free:
        assert message.as_sent == (() if contents in CANONICAL else (("x", contents),))


@pytest.mark.parametrize(
    ("contents", "edit", "written"),
    [("80ff005b", 48.0, "800403"), ("c000", 0.0, ""), ("02312c35", 45.6, "80ff5b")],
)
def test_an_edited_value_never_gets_the_old_octets(contents, edit, written):
    edited = asn1.decode(Level, with_length(contents)).replace(x=edit)
    assert asn1.encode(edited) == with_length(written)


def test_bounds_hold_for_new_values_only():
    received = asn1.decode(Level, with_length("80003d"))
    assert received.x == 61
    with pytest.raises(EncodeError, match=r"x: 62\.0 is outside 0\.\.60"):
        asn1.encode(received.replace(x=62.0))


@pytest.mark.parametrize(
    "contents",
    ["80", "b00001", "44", "4000", "827fffff01", "8300", "03", "0331653939390a", "016e616e"],
)
def test_what_is_no_real_is_refused(contents):
    with pytest.raises(DecodeError, match=r"x at bit 8: .*REAL"):
        asn1.decode(Free, with_length(contents))


def test_the_fast_path_agrees_with_the_plain_one():
    rng = random.Random(0)
    for _ in range(1000):
        head = [rng.choice([0x80, 0xC0, rng.randrange(256)]), rng.choice([0xFE, 0xFF, 0, 3, 0x7F])]
        mantissa = [rng.choice([0, 1, rng.randrange(256)]) for _ in range(rng.choice([0, 1, 2, 7]))]
        for cls in Free, Level:
            properties.check_bytes(cls, with_length(bytes(head + mantissa).hex()))
