import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import DecodeError, EncodeError, has
from gnsscodec.schema import BitString, Special
from gnsscodec.schema.json import to_json
from gnsscodec.testing import messages
from tests.has.samples import MASK, clock_message, orbit_message
from tests.support import ROOT, run, run_python

SAMPLE = ROOT / "examples" / "data" / "has_pages.txt"
IDS = {"time_of_hour": 17, "mask_id": 1, "iod_set_id": 2, "validity": 60}


def packed(*fields):
    """Pairs of width and value, then padding."""
    digits = "".join(format(value % (1 << width), f"0{width}b") for width, value in fields)
    digits += ("01" * 212)[: -len(digits) % 424]
    return int(digits, 2).to_bytes(len(digits) // 8)


def test_every_block_against_bits_packed_from_the_icd_tables():
    # fmt: off
    data = packed(
        (12, 3599), (6, 0b111111), (4, 0), (5, 31), (5, 30),
        (4, 2), (4, 0), (40, 1 << 39 | 1), (16, 0x8040), (1, 1), (4, 0b1001), (3, 0),
        (4, 2), (40, 1 << 33), (16, 0x0100), (1, 0), (3, 5), (6, 0),
        (4, 10), (8, 255), (13, -4096), (12, 2047), (12, -2047),
        (8, 1), (13, 4095), (12, -2048), (12, 1), (10, 1023), (13, -1), (12, 0), (12, -2048),
        (4, 5), (2, 2), (2, 0), (13, 4095), (13, -4095), (13, -4096),
        (4, 15), (4, 1), (4, 0), (2, 3), (2, 0b01), (13, 4094),
        (4, 14), (11, -1024), (11, 1023), (11, -1),
        (4, 0), (11, -1024), (2, 3), (11, -1023), (2, 0), (11, 50), (2, 1),
    )
    # fmt: on
    message = has.decode_message(data)
    assert (message.time_of_hour, message.mask_id, message.iod_set_id) == (3599, 31, 30)
    assert message.iods == {"G01": 255, "G40": 1, "E07": 1023}
    assert [(x.radial, x.in_track, x.cross_track) for x in message.orbits.values()] == [
        (None, 16.376, -16.376),
        (10.2375, None, 0.008),
        (-0.0025, 0, None),
    ]
    assert message.clock_full_set_block.satellites[1].correction == -30.7125
    assert message.clocks == {"G01": Special.DO_NOT_USE, "G40": 40.94, "E07": None}
    cells = [("G01", "L1 C/A"), ("G40", "L2 P"), ("E07", "E5b-Q")]
    assert message.code_biases == dict(zip(cells, [None, 20.46, -0.02], strict=True))
    phases = [message.phase_biases[cell] for cell in cells]
    assert [(x.bias, x.discontinuity) for x in phases] == [(None, 3), (-10.23, 0), (0.5, 1)]
    blocks = ["orbit", "clock_full_set", "clock_subset", "code_bias", "phase_bias"]
    validities = [getattr(message, f"{name}_block").validity for name in blocks]
    assert validities == [300, 60, Special.RESERVED, 3600, 5]
    assert has.encode(message) == data

    tables = gnsscodec.columns(data)
    clocks = tables["has.mt1.clocks"]
    assert clocks["satellite"].tolist() == ["G01", "G40", "E07", "G40"]
    assert clocks["correction_do_not_use"].tolist() == [True, False, False, False]
    assert clocks["subset"].tolist() == [False, False, False, True]
    np.testing.assert_array_equal(clocks["correction"], [np.nan, -30.7125, np.nan, 40.94])
    np.testing.assert_array_equal(clocks["validity"], [60, 60, 60, np.nan])
    assert tables["has.mt1.phase_biases"].units["bias"] == "cycles"
    assert tables["has.mt1.code_biases"].units["bias"] == "m"


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ([(12, 3600), (20, 0)], "time_of_hour"),
        ([(12, 0), (6, 0b001000), (4, 0), (5, 4), (5, 0)], "needs mask 4"),
        ([(12, 0), (20, 1 << 19), (4, 0)], "system_count"),
        ([(12, 0), (20, 1 << 19), (4, 1), (4, 1)], "gnss_id"),
        ([(12, 0), (20, 3 << 18), (4, 2), (64, 0), (64, 0)], "twice"),
        ([(12, 0), (20, 3 << 18), (4, 1), (4, 0), (40, -1), (20, 0)], "too short"),
        ([(12, 0), (20, 9 << 16), (4, 1), (70, 0), (8, 1), (4, 2)], "no system with GNSS ID 2"),
    ],
)
def test_a_malformed_message_names_its_fault(fields, cause):
    with pytest.raises(DecodeError, match=cause):
        has.decode_message(packed(*fields))
    assert cause in str(has.explain(packed(*fields)).error)


@given(messages(has.Mt1, context=MASK))
def test_any_message_comes_back_through_json_without_its_context(drawn):
    message = drawn if drawn.mask else drawn.replace(referenced_mask=MASK)
    data = has.encode(gnsscodec.from_json(to_json(message)))
    assert has.decode_message(data, mask=MASK) == message


@given(st.integers(0, 158), st.binary(min_size=1, max_size=9))
def test_damaged_bytes_are_refused_or_kept_exactly(place, noise):
    data = has.encode(orbit_message())
    data = (data[:place] + noise + data[place + len(noise) :])[: len(data)]
    with contextlib.suppress(DecodeError):
        assert has.encode(has.decode_message(data, mask=MASK)) == data


@pytest.mark.parametrize("tail", [b"\0", b"\xff", b"\x55" * 54])
def test_what_stands_in_place_of_the_padding_is_kept(tail):
    data = has.encode(clock_message())[:-1] + tail
    message = has.decode_message(data, mask=MASK)
    assert message.trailing
    assert has.encode(message) == data


@pytest.mark.parametrize(
    ("clock", "multiplier", "sent"),
    [(10.235, 1, 10.235), (-10.2375, 1, -10.2375), (10.2375, 2, 10.24), (-30.72, 4, -30.72)],
)
def test_compose_takes_the_smallest_multiplier_and_a_subset(clock, multiplier, sent):
    message = has.compose(MASK, clocks={"G09": clock, "G01": Special.DO_NOT_USE}, **IDS)
    [subset] = message.clock_subset_block.systems
    assert (subset.multiplier, message.clock_full_set_block) == (multiplier, None)
    assert message.clocks == {"G01": Special.DO_NOT_USE, "G09": pytest.approx(sent, abs=0.0051)}


def test_compose_fills_what_is_not_given():
    orbit = has.Orbit(satellite="E02", iod=600, radial=0.1004, in_track=None, cross_track=0)
    phase = has.PhaseBias(satellite="G01", signal="L2 P", bias=0.5, discontinuity=2)
    message = has.compose(
        MASK, orbits=[orbit], code_biases={("E03", "E1-C"): 1.0}, phase_biases=[phase], **IDS
    )
    assert message.orbits["E02"] == orbit.replace(radial=0.1)
    assert message.orbits["G01"].radial is None
    assert [x for x in message.code_biases.values() if x is not None] == [1.0]
    assert [x for x in message.phase_biases.values() if x.bias is not None] == [phase]


def _orbit(iod):
    return has.Orbit(satellite="G01", iod=iod, radial=0, in_track=0, cross_track=0)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: has.compose(MASK, clocks={"G02": 0}, **IDS), "'G02' is not in the mask"),
        (lambda: has.compose(MASK, code_biases={("G09", "L2 P"): 0}, **IDS), "not in the mask"),
        (lambda: has.compose(MASK, clocks={"G01": 40.95}, **IDS), "DO_NOT_USE"),
        (lambda: has.compose(MASK, clocks={"G01": float("nan")}, **IDS), "finite"),
        (lambda: has.compose(MASK, orbits=[_orbit(256)], **IDS), "iod"),
        (lambda: has.Mask.of({"R01": []}), "'R01'"),
        (lambda: has.Mask.of({"G01": ["E1-C"]}), "G01 has no signal 'E1-C'"),
        (lambda: has.encode(clock_message().replace(referenced_mask=None)), "needs mask 1"),
        (lambda: has.encode(clock_message().replace(trailing=BitString(0, 13568))), "32 pages"),
        (lambda: has.to_pages(clock_message()), "message_id"),
        (lambda: has.to_pages(clock_message(), [256], message_id=0), "page_id"),
    ],
)
def test_what_cannot_be_sent_is_refused(make, cause):
    with pytest.raises(EncodeError, match=cause):
        make()


def test_an_edited_referenced_mask_is_checked():
    system = MASK.systems[0].replace(gnss_id=5)
    with pytest.raises(EncodeError, match=r"referenced_mask\.systems\[0\]\.gnss_id"):
        has.encode(clock_message().replace(referenced_mask=has.Mask(systems=(system,))))


def test_all_pages_of_use_are_made_by_default():
    pages = has.to_pages(orbit_message(), message_id=0)
    assert [page.page_id for page in pages] == [1, 2, 3, *range(33, 256)]
    assert b"".join(page.encoded for page in pages[:3]) == has.encode(orbit_message())


def test_explain():
    message = clock_message()
    for dissection in has.explain(message), gnsscodec.explain(message):
        rows = {row.path: (row.offset, row.raw) for row in dissection.rows}
        assert rows["clock_full_set_block.satellites[1].correction"] == (53, 100)
    assert has.explain(message).rows[-1].path == "padding"
    assert "'E5b-Q'" in run("explain", has.encode(orbit_message()).hex()).output
    assert "needs mask 1" in run("explain", has.encode(message).hex()).output


def test_the_sample_is_what_its_script_makes(tmp_path):
    code = "import runpy, sys; runpy.run_path(sys.argv.pop(1), run_name='__main__')"
    run_python("-c", code, "examples/make_has_sample.py", tmp_path / "made.txt")
    assert (tmp_path / "made.txt").read_bytes() == SAMPLE.read_bytes()


def test_the_tables_of_a_log_are_flat():
    tables = gnsscodec.columns(SAMPLE)
    found = [record for record in gnsscodec.read(SAMPLE) if isinstance(record, has.Mt1)]
    biases = tables["has.mt1.code_biases"]
    rows = zip(
        *(biases[x].tolist() for x in ("gps_time", "satellite", "signal", "bias")), strict=True
    )
    assert list(rows) == [(m.gps_time, *k, v) for m in found for k, v in m.code_biases.items()]
    assert tables["has.mt1.clocks"]["iod"][:7].tolist() == list(range(40, 47))
    pages = tables["has.page"]
    assert pages["dummy"][:9].tolist() == [False] * 6 + [True] * 3
    assert pages["satellite"][:4].tolist() == ["E07", "E13", "E26", "E07"]
    assert np.isnan(pages["page_id"][pages["dummy"]]).all()
