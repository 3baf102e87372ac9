"""The encoding rules against pycrate, and what is refused."""

import re

import numpy as np
import pytest

from gnsscodec import asn1
from gnsscodec.asn1.reference import field_table
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.schema import BitString
from gnsscodec.schema.columnar.from_records import tables_of
from tests.asn1 import oracle, properties, samples
from tests.asn1.samples import Colour, Framed, Orbit, Range, Reply, Report, Status

STATUS = Status(locked=True, colour=Colour.BLUE)
ORBIT = Orbit(status=STATUS, bias=0.96, anomaly=-0.5, prn=7, word=BitString(1, 50))
REPORT = Report(time=1.5, orbits=(ORBIT,), chips=None, rate=0.0, window=2.0, shade=Colour.RED)


def test_pycrate_writes_the_same_bytes(tmp_path):
    theirs = oracle.compile_module(samples.MODULE, tmp_path)["Samples"].Report
    for value in properties.random_values(Report, 300, canonical=True):
        assert asn1.encode(value) == theirs.to_uper(oracle.to_pycrate(value, theirs)), value


@pytest.mark.parametrize("size", [0, 127, 128, 16383, 16384, 16390, 49152, 60000])
def test_long_lengths_and_fragments(size):
    import asn1tools

    class Blob(asn1.Sequence):
        flag: bool = asn1.boolean()
        data: bytes = asn1.octet_string()

    text = "M DEFINITIONS ::= BEGIN T ::= SEQUENCE { flag BOOLEAN, data OCTET STRING } END"
    fields = {"flag": True, "data": np.random.default_rng(size).bytes(size)}
    data = asn1tools.compile_string(text, "uper").encode("T", fields)
    assert asn1.encode(Blob(**fields)) == data
    assert asn1.decode(Blob, data) == asn1.dissect(Blob, data).message == Blob(**fields)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"orbits": (ORBIT.replace(bias=700.0),)}, "bias: 700.0 is outside -655.04..655.04 m"),
        ({"orbits": (ORBIT, ORBIT.replace(prn=0))}, "orbits[1].prn: 0 is outside 1..64"),
        ({"orbits": (ORBIT.replace(prn=1.5),)}, "orbits[0].prn: 1.5 is not a whole number"),
        ({"orbits": (ORBIT.replace(anomaly=float("nan")),)}, "nan is not a finite number"),
        ({"orbits": (ORBIT.replace(word=BitString(0, 49)),)}, "word: its size is 49, not 50"),
        ({"orbits": (ORBIT,) * 5}, "orbits: its size is 5, not 0..4"),
        ({"orbits": (STATUS,)}, "orbits[0]: expected Orbit, got Status"),
        ({"orbits": None}, "orbits: expected a tuple, got NoneType"),
        ({"reply": Reply()}, "reply: a choice has a value in one member, not in 0"),
        ({"reply": Reply(ack=True, code=5)}, "not in 2"),
        ({"range": Range(l2=60.5)}, "range.l2: 60.5 is outside 0..60"),
        ({"chips": 1.0}, "chips: 1.0 would be read back as None"),
        ({"window": 513}, "window: 513 is outside 1.0..512.0"),
        ({"grid": ((0, 0), (0, 4))}, "grid[1][1]: 4 is outside -3..3"),
        ({"owner": "1.40"}, "owner: '1.40' is no OBJECT IDENTIFIER"),
        ({"colours": (8,)}, "colours: bit 8 is outside 0..7"),
        ({"wanted": False}, "wanted: expected True"),
        ({"blob": bytes(70000)}, "more than 65535 octets"),
        ({"unknown_extensions": (asn1.UnknownExtension(index=2, data=b""),)}, "is 3..1023, not 2"),
    ],
)  # fmt: skip
def test_a_bad_value_is_refused_with_its_path(changes, message):
    with pytest.raises(EncodeError, match=re.escape(message)):
        asn1.encode(REPORT.replace(**changes))


def test_other_kinds_of_number_are_taken():
    loose = ORBIT.replace(prn=np.uint8(7), anomaly=np.float32(-0.5), bias=1)
    changed = REPORT.replace(orbits=[loose], rate=0, window=2.9, time=np.float64(1.500001))
    assert asn1.encode(changed) == asn1.encode(REPORT)


def test_a_decode_error_says_where():
    with pytest.raises(DecodeError) as caught:
        asn1.decode(Report, asn1.encode(REPORT)[:9])
    assert str(caught.value) == (
        "Report orbits[0].anomaly at bit 57: the input ends: 32 bits are needed, 15 are left"
    )
    with pytest.raises(DecodeError, match=r"colour at bit 1: 3 is outside 0\.\.2"):
        asn1.decode(Status, b"\xe0")
    with pytest.raises(DecodeError, match="more than 65535 octets"):
        asn1.decode(Report, bytes(65536))


def test_what_follows_a_value():
    assert asn1.decode(Status, b"\xdf") == STATUS
    with pytest.raises(DecodeError, match="2 octets follow the value"):
        asn1.decode(Status, b"\xc0\0\0")
    for data in b"\xc0", b"\xdf", b"\xc0\0":
        assert asn1.encode(asn1.decode(Framed, data)) == data


def test_the_senders_bitmap_length_gives_way_to_a_later_addition():
    short = REPORT.replace(colours=(Colour.RED,), extension_bitmap_length=1)
    assert asn1.decode(Report, asn1.encode(short)) == short
    grown = asn1.decode(Report, asn1.encode(short.replace(wanted=True)))
    assert (grown.wanted, grown.extension_bitmap_length) == (True, None)


def test_a_choice_gives_its_value():
    assert Reply(orbit=ORBIT).chosen is ORBIT
    assert Range(l2=0.0).chosen == 0


def test_columns_have_units_and_no_round_trip_fields():
    tables = tables_of([REPORT])
    assert tables["Report.orbits"]["bias"].tolist() == [0.96]
    assert tables["Report.orbits"].units == {"bias": "m"}
    assert not any("as_sent" in name or "unknown" in name for name in tables)


def test_declarations_that_could_cost_too_much_are_refused():
    with pytest.raises(TypeError, match="must take bits"):
        asn1.sequence_of(samples.Empty, 0, 100)
    with pytest.raises(TypeError, match="a size lies within"):
        asn1.octet_string(0, 65536)
    node = asn1.boolean()
    for _ in range(4):
        node = asn1.sequence_of(node, 1, 2)
    with pytest.raises(TypeError, match="at most 4 deep"):
        asn1.sequence_of(node, 1, 2)


@pytest.mark.parametrize("base", [asn1.Choice, asn1.Sequence])
def test_the_deepest_declaration_works_and_no_deeper_one_is_taken(base):
    def holding(inner):
        class Deep(base, extensible=True):
            other: bool | None = (asn1.alternative if base is asn1.Choice else asn1.optional)(
                Status
            )
            deep: object = asn1.addition(inner)

        return Deep

    value = STATUS
    for _ in range(23):
        value = holding(type(value))(deep=value)
    assert asn1.decode(type(value), asn1.encode(value)) == value
    with pytest.raises(TypeError, match="more than 24 levels"):
        holding(type(value))


def test_the_generated_source_can_be_read():
    assert "* 8) + -16376) / 25" in asn1.source_of(Orbit)


def test_the_field_table():
    rows = {row.field: row for row in field_table(Report)}
    assert rows["chips"][1:] == (
        "11",
        "integer 0..1024",
        "2^-10",
        "",
        "chips",
        "Raw 1024: not available.",
    )
    assert rows["orbits"].type == "0..4 of Orbit"
    assert rows["colours"].notes == "An addition. 0 RED, 1 GREEN, 2 BLUE."
