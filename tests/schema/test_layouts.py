"""The language against bits that are written out here, field by field."""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gnsscodec import DecodeError, EncodeError, schema
from gnsscodec.schema import BitString, Special, Struct
from gnsscodec.schema.reference import field_table
from tests.schema.samples import (
    Clock,
    Colour,
    EarlyCount,
    Fast,
    Half,
    InContext,
    Masked,
    Reading,
    Scalars,
    Slow,
    Tagged,
)


def bits(digits):
    digits = digits.replace(" ", "")
    return BitString(int(digits, 2), len(digits))


def both_ways(digits, message, context=None):
    cls = type(message)
    assert schema.decode(cls, bits(digits), context=context) == message
    assert schema.dissect(cls, bits(digits), context=context).message == message
    assert schema.encode_bits(message, context=context) == bits(digits)


READINGS = (Reading(channel=5, level=-1.0), Reading(channel=1, level=31.5))


def test_count_before_its_list():
    message = EarlyCount(station=17, readings=READINGS)
    both_ways("010 10001  101 1111110  001 0111111", message)
    assert message.reading_count == 2


def test_lists_sized_by_masks_and_sent_by_column():
    message = Masked(rows=(1, 8), columns=(2, 3), cell_mask=(1, 4), ranges=(9, 3), cells=READINGS)
    both_ways("10000001 0110 1001  1001 0011  101 001  1111110 0111111", message)


def test_layout_from_a_context():
    clocks = (
        Clock(satellite="G01", issue=bits("10"), offset=-1.5),
        Clock(satellite="E07", issue=bits("0110"), offset=None),
    )
    both_ways("10  10 11110  0110 10000", InContext(multiplier=3, clocks=clocks), ["G01", "E07"])
    with pytest.raises(EncodeError, match=r"clocks\[1\].satellite: expected 'E08', got 'E07'"):
        schema.encode(InContext(multiplier=3, clocks=clocks), context=["G01", "E08"])


def test_choice_by_tag_and_split_field():
    halves = (Half(body=Fast(rate=-0.125)), Half(body=Slow(offsets=(7, -8))))
    message = Tagged(halves=halves, clock=(-1024 + 256 + 3) / 16)
    both_ways("101  1 11111111111  0 0111 1000  00000011", message)
    assert message.raw()["clock"] == -765


SCALARS = Scalars(
    on=True,
    colour=Colour(3),
    height=None,
    delay=Special.DO_NOT_USE,
    drift=-0.0,
    small_drift=-3.0,
    angle=-math.pi,
    axis=6_370_000.02,
    prn=120,
    hour=23,
    interval=30,
    flags=(1, 100),
    blob=BitString(1, 13),
)


def test_each_kind_of_value():
    digits = (
        f"1010 1 11 100000000000 111111111 10000000000 10011 1{'0' * 33} {'0' * 30}1 000000000001"
        f" 10111 10 000 {'0' * 70} 1{'0' * 98}1 0000000000001"
    )
    both_ways(digits, SCALARS)
    decoded = schema.decode(Scalars, bits(digits))
    assert math.copysign(1, decoded.drift) == -1
    assert repr(decoded.colour) == "Colour.RESERVED_3"
    assert (decoded.top, decoded.name) == (None, "S120")


@given(
    raw=st.integers(-(2**29), 2**29 - 1), scale=st.sampled_from(["0.02", "0.000625", "7/6", "16"])
)
def test_scaling_is_correctly_rounded(raw, scale):
    class Scaled(Struct):
        value: float = schema.sint(30, scale=scale)

    assert schema.decode(Scaled, BitString(raw % 2**30, 30)).value == float(raw * Fraction(scale))


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({"height": 204.8}, r"height: 204.8 is outside -204.7..204.7 m"),
        ({"height": -204.8}, r"height: -204.8 would be read back as None"),
        ({"height": math.nan}, "height: nan is not a finite number"),
        ({"height": 10**400}, "height: .* is outside"),
        ({"height": "1"}, "height: expected a number, got str"),
        ({"axis": None}, "axis: the field has no code for None"),
        ({"prn": 120.5}, "prn: 120.5 is not a whole number"),
        ({"hour": 24}, "hour: the raw value 24 is outside 0..23"),
        ({"on": 2}, "on: expected True or False"),
        ({"colour": 4}, "colour: 4 is outside 0..3"),
        ({"interval": 6}, "interval: 6 is not one of"),
        ({"flags": (2, 1)}, "flags: positions must rise"),
        ({"flags": (101,)}, "flags: 101 is outside 1..100"),
        ({"blob": BitString(1, 12)}, "blob: expected 13 bits, got 12"),
    ],
)
def test_a_value_that_does_not_fit_is_refused(changes, text):
    with pytest.raises(EncodeError, match=text):
        schema.encode(SCALARS.replace(**changes))


def test_a_list_that_does_not_fit_is_refused():
    with pytest.raises(EncodeError, match=r"readings: its length is 8, and must be 0\.\.7"):
        schema.encode(EarlyCount(station=0, readings=READINGS * 4))
    with pytest.raises(EncodeError, match=r"readings\[1\]: expected Reading, got Fast"):
        schema.encode(EarlyCount(station=0, readings=(READINGS[0], Fast(rate=0.0))))
    with pytest.raises(EncodeError, match="ranges: expected 1 items, got 0"):
        schema.encode(Masked(rows=(1,), columns=(), cell_mask=(), ranges=(), cells=()))


def test_numpy_scalars_and_lists_encode_as_plain_values():
    import numpy as np

    plain = EarlyCount(station=17, readings=READINGS)
    readings = [r.replace(channel=np.uint8(r.channel), level=np.float32(r.level)) for r in READINGS]
    assert schema.encode(EarlyCount(station=np.int8(17), readings=readings)) == schema.encode(plain)
    assert schema.encode(SCALARS.replace(prn=np.int8(120), hour=np.uint8(23))) == schema.encode(
        SCALARS
    )


def test_a_decode_error_names_the_field_and_bit():
    with pytest.raises(DecodeError) as caught:
        schema.decode(EarlyCount, bits("010 10001  101 1111110  001 01"))
    error = caught.value
    assert (error.type_name, error.path, error.bit_offset) == (
        "EarlyCount",
        "readings[1].level",
        21,
    )
    with pytest.raises(DecodeError, match="cell_mask at bit 12: it would be 32 long"):
        schema.decode(Masked, b"\xff" * 40)


def test_a_dissection_keeps_all_before_the_fault():
    text = str(schema.dissect(EarlyCount, bits("010 10001  101 1111110  001 01")))
    assert text.splitlines()[5].split() == [
        "11",
        "readings[0].level",
        "1111110",
        "-2",
        "-1.0",
        "dB",
    ]
    assert text.splitlines()[-1].startswith(
        "error: EarlyCount readings[1].level at bit 21: too short"
    )


def test_generated_source_shows_in_tracebacks():
    import inspect

    from gnsscodec.schema.codec import decoder_of

    assert inspect.getsource(decoder_of(Tagged)) == schema.source_of(Tagged)


def test_messages_are_immutable_and_need_their_fields():
    with pytest.raises(AttributeError):
        READINGS[0].channel = 1
    with pytest.raises(TypeError, match="'blob'"):
        Scalars(**{name: getattr(SCALARS, name) for name in Scalars.__struct_fields__[:-2]})


def test_faulty_declarations_are_refused():
    with pytest.raises(TypeError, match="its fields take 3 bits, not 4"):

        class WrongSize(Struct, bits=4):
            a: int = schema.uint(3)

    class NoCount(Struct):
        items: tuple[int, ...] = schema.repeat(schema.uint(3))

    class LooksAhead(Struct):
        items: tuple[int, ...] = schema.repeat(schema.uint(3), count=lambda later: later)
        later: int = schema.uint(3)

    with pytest.raises(TypeError, match=r"NoCount\.items has no length"):
        schema.decode(NoCount, b"")
    with pytest.raises(TypeError, match="refers to later, which is no earlier field"):
        schema.decode(LooksAhead, b"")


def test_field_table():
    rows = {row.field: row for row in field_table(Scalars)}
    assert rows["height"] == ("height", "12", "int", "0.1", "m", "", "Raw -2048: not available.")
    assert rows["drift"].scale == "2^-40"
