import pytest
from hypothesis import HealthCheck, Phase, find, given, settings
from hypothesis import strategies as st

from gnsscodec import Damage, EncodeError, asn1, has, rtcm3, sbas, schema, testing
from gnsscodec.testing.catalog import declarations, layout_of
from tests.schema import samples
from tests.support import run_python
from tests.testing import ours

#: One of each envelope, and the layouts that are hardest to make up.
KINDS = [
    "rtcm3.1004",
    "rtcm3.1077",
    "rtcm3.1033",
    "rtcm3.1264",
    "sbas.l1.25",
    "sbas.dfmc.32",
    "has.page",
    "has.mt1",
    "gps.lnav.4",
    "glonass.nav.4",
    "edas.receiver_measurements",
    "rrlp.pdu",
]
CLASSES = [declarations(kind)[0] for kind in KINDS]
each_class = pytest.mark.parametrize("cls", CLASSES, ids=KINDS)
few = settings(max_examples=max(8, settings.default.max_examples // 3))
SHRINKING = settings(max_examples=300, derandomize=True, phases=[Phase.generate, Phase.shrink])


def status(cls, data):
    layout = layout_of(cls)
    return ours.answer(cls.type_name, data, {"layout": layout} if layout else {})["status"]


@each_class
@settings(few, suppress_health_check=[HealthCheck.too_slow])
@given(data=st.data())
def test_our_decoders_accept_frames_and_few_draws_are_wasted(cls, data):
    assert status(cls, data.draw(testing.frames(cls))) == "accepted"


@each_class
@few
@given(data=st.data())
def test_our_decoders_reject_faults(cls, data):
    fault = data.draw(testing.faults(cls))
    assert status(cls, fault.data) == "rejected", fault.reason


@pytest.mark.parametrize(
    "kind", ["flipped_bits", "truncation", "false_preamble", "false_count", "false_length"]
)
@few
@given(data=st.data())
def test_a_framer_delivers_what_the_label_says(kind, data):
    fault = data.draw(testing.faults("rtcm3.1012", only=kind))
    framer = rtcm3.Framer()
    records = framer.feed(fault.data) + framer.close()
    assert fault.kind == kind
    assert tuple(rtcm3.encode(r) for r in records if isinstance(r, rtcm3.Message)) == fault.intact
    assert any(isinstance(record, Damage) for record in records)


@few
@given(testing.faults("rtcm3.1077", only=["false_count", "false_length"]))
def test_lies_have_a_valid_crc(fault):
    from pyrtcm import calc_crc24q

    assert calc_crc24q(fault.data) == 0
    assert int.from_bytes(fault.data[1:3]) == len(fault.data) - 6


@few
@given(testing.faults("sbas.l1.2", only="invalid_value"))
def test_a_false_sbas_preamble_has_a_valid_crc(fault):
    assert sbas.StreamDecoder(standard="l1").decode(fault.data).crc_fault is None
    assert fault.data[0] not in (0x53, 0x9A, 0xC6)


@few
@given(
    testing.messages(
        "rtcm3.1004", station_id=7, satellite_count=3, l1_cnr=None, satellite_id=st.integers(1, 32)
    )
)
def test_fields_counts_and_inner_fields_are_pinned(message):
    assert message.station_id == 7
    assert [(s.l1_cnr, 1 <= s.satellite_id <= 32) for s in message.satellites] == [(None, True)] * 3


@few
@given(testing.messages(samples.Masked, rows=(1, 2, 3, 4, 5, 6, 7, 8)))
def test_lists_follow_a_pinned_mask_within_its_limit(message):
    assert len(message.ranges) == 8
    assert len(message.columns) <= 3


@few
@given(testing.messages(samples.Ragged, name=st.text("abc", max_size=7), readings=(), extra=None))
def test_texts_and_lists_are_pinned(message):
    assert set(message.name) <= set("abc")
    assert (message.readings, message.extra) == ((), None)
    assert schema.decode(samples.Ragged, schema.encode(message)) == message


@few
@given(testing.messages(samples.Tagged, clock=-63.9375))
def test_a_split_field_is_pinned(message):
    assert message.clock == -63.9375


@few
@given(testing.messages("rtcm3.10[01]?", glonass_time_of_day=1.5))
def test_a_pattern_keeps_to_the_types_that_have_the_pinned_field(message):
    assert 1009 <= message.number <= 1012


@few
@given(testing.messages("sbas.dfmc.4?"), testing.messages("sbas.dfmc.4?", layout="A"))
def test_a_name_gives_the_usual_layout_unless_another_is_asked_for(usual, other):
    assert (usual.layout, other.layout) == ("B", "A")


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (lambda: testing.messages("rtcm3.9"), ValueError, "no declared type matches 'rtcm3.9'"),
        (lambda: testing.messages(1004), TypeError, "expected a type name"),
        (lambda: testing.frames("rtcm3.1004", statoin=1), TypeError, "no field 'statoin'"),
        (lambda: testing.faults("rtcm3.1004", only="bad"), ValueError, "not one of flipped_bits"),
        (lambda: testing.noisy_symbols("gps"), ValueError, "'has' or 'sbas'"),
        (
            lambda: find(testing.messages("rtcm3.1004", station_id=4096), bool),
            EncodeError,
            "rtcm3.1004 station_id: 4096 is outside 0..4095",
        ),
    ],
)
def test_impossible_arguments_are_named(call, error, text):
    with pytest.raises(error, match=text):
        call()


def test_a_failure_shrinks_to_one_satellite_with_one_field_set():
    def is_negative(message):
        return any((s.l1_phase_minus_range or 0) < 0 for s in message.satellites)

    message = find(testing.messages("rtcm3.1001"), is_negative, settings=SHRINKING)
    assert [path for path, raw in message.raw().items() if raw] == [
        "number",
        "satellite_count",
        "satellites[0].l1_phase_minus_range",
    ]


class Inner(asn1.Choice):
    level: int | None = asn1.alternative(asn1.integer(-5, 5))
    code: int | None = asn1.alternative(asn1.integer(0, 9))


class Outer(asn1.Sequence):
    items: tuple[int, ...] = asn1.sequence_of(asn1.integer(0, 200), 0, 5)
    inner: Inner | None = asn1.optional(Inner)


@few
@given(testing.messages(Outer, code=4))
def test_the_path_to_a_pinned_asn1_member_is_taken(value):
    assert value.inner == Inner(code=4)


@given(testing.faults(Outer))
def test_asn1_faults_are_rejected(fault):
    assert asn1.dissect(Outer, fault.data).error


@few
@given(testing.has_page_sets(time_of_hour=17), testing.has_page_sets(complete=False))
def test_a_page_set_gives_its_message_only_if_complete(complete, short):
    def assembled(pages):
        assembler = has.Assembler()
        return [record for page in pages for record in assembler.feed(has.decode(page))]

    [message] = assembled(complete.pages)
    assert (message.time_of_hour, has.encode(message)) == (17, complete.data)
    assert assembled(short.pages) == []


def test_only_the_strategies_need_hypothesis(tmp_path):
    code = f"""
import sys
sys.modules["hypothesis"] = None
from gnsscodec import cli, testing
try:
    testing.messages
except ImportError as error:
    print(error)
cli.main(["conformance", "export", "-o", {str(tmp_path)!r}, "--type", "coding.crc32"])
"""
    assert "[testing] extra" in run_python("-c", code)
    assert (tmp_path / "vectors" / "coding.crc32.jsonl").is_file()
