import numpy as np
import pytest

import gnsscodec
from gnsscodec import has, navigation
from gnsscodec.corrections import HasState, Status
from gnsscodec.errors import FormatError
from gnsscodec.records import Special
from tests.corrections.frames import at
from tests.corrections.glab import sample_ephemerides
from tests.corrections.has_messages import MASK, clocks, message, orbits, stop
from tests.support import ROOT, run_python


def statuses(records, *seconds, satellite="G01"):
    return list(HasState(records).correction(satellite, at(seconds)).status)


def test_from_no_mask_to_timed_out():
    assert statuses([orbits(0), clocks(7)], 0, 1, 7.9, 8, 67, 67.1) == [
        "no_mask", "no_data", "no_data", "valid", "valid", "timed_out",
    ]  # fmt: skip
    assert statuses([orbits(0), clocks(7)], 8, satellite="G02") == ["not_in_mask"]
    assert statuses([orbits(0), clocks(290)], 300, 301) == ["valid", "timed_out"]


def test_a_new_set_takes_over_when_both_its_halves_are_there():
    first = [orbits(0), clocks(47, 0.5)]
    for late, records in {
        "clock": [orbits(50, iod_set=2, iod=42, radial=3), clocks(57, 0.25, iod_set=2)],
        "orbit": [clocks(52, 0.25, iod_set=2), orbits(50, iod_set=2, iod=42, radial=3, delay=8)],
    }.items():
        answer = HasState(first + records).correction("G01", at([55, 58]))
        got = [list(answer.issue_of_data), list(answer.radial), list(answer.clock)]
        assert got == [[41, 42], [1, 3], [0.5, 0.25]], late


@pytest.mark.parametrize("link", [{"iod_set": 2}, {"mask_id": 2}])
def test_a_clock_of_another_set_is_never_used(link):
    records = [orbits(0), clocks(7), clocks(57, **link)]
    assert statuses(records, 60, 70, 120) == ["valid", "issue_mismatch", "timed_out"]
    assert statuses([orbits(0), clocks(7, **link)], 8) == ["issue_mismatch"]


def test_a_set_id_means_nothing_after_30_minutes():
    long_lived = orbits(0, validity=3600)
    assert statuses([long_lived, clocks(1790)], 1795) == ["valid"]
    assert statuses([long_lived, clocks(1810)], 1815) == ["issue_mismatch"]


def test_a_satellite_that_leaves_the_mask_lasts_as_long_as_its_corrections():
    smaller = has.Mask.of({"E01": []})
    records = [orbits(0), clocks(7), orbits(50, mask=smaller, mask_id=2)]
    assert statuses(records, 60, 70) == ["valid", "not_in_mask"]


@pytest.mark.parametrize("iod_set", [1, 2])
def test_do_not_use_holds_until_a_usable_clock(iod_set):
    biases = message(0, code_biases={("G01", "L2 P"): 1.5}, validity=300)
    banned = clocks(17, {"G01": Special.DO_NOT_USE}, iod_set=iod_set, validity=5)
    records = [orbits(0), biases, clocks(7), banned, clocks(27, None), clocks(37)]
    assert statuses(records, 17, 18, 25, 30, 38) == ["valid", *["do_not_use"] * 3, "valid"]
    assert statuses(records, 18, satellite="E01") == ["valid"]
    bias = HasState(records).code_bias("G01", "2P", at([17, 18, 38]))
    np.testing.assert_array_equal(bias.bias, [1.5, np.nan, 1.5])


def test_not_available_withdraws_the_earlier_value():
    for missing in clocks(17, None), orbits(17, radial=None), clocks(17, None, iod_set=2):
        assert statuses([orbits(0), clocks(7), missing], 17, 18) == ["valid", "not_available"]


def test_reserved_codes_give_no_answer():
    endless = orbits(0)
    endless = endless.replace(orbit_block=endless.orbit_block.replace(validity=Special.RESERVED))
    assert statuses([endless, clocks(7)], 8) == ["not_available"]
    other = MASK.replace(systems=(MASK.systems[0].replace(navigation_message=1), MASK.systems[1]))
    records = [orbits(0, mask=other), clocks(7, mask=other)]
    assert statuses(records, 8) + statuses(records, 8, satellite="E01") == [
        "not_available",
        "valid",
    ]


@pytest.mark.parametrize("page", [stop(20), stop(20).replace(gps_time=None)])
def test_the_status_do_not_use_discards_everything(page):
    records = [orbits(0), clocks(7), page, clocks(27), orbits(50)]
    assert statuses(records, 7.5, 20, 28, 51) == ["no_data", "do_not_use", "no_data", "valid"]


def test_a_clock_subset_replaces_only_its_own_satellites():
    state = HasState([orbits(0), clocks(7, 0.5), clocks(10, {"E01": 0.75})])
    assert [state.correction(name, at(12)).clock for name in state.satellites] == [0.75, 0.5]


def test_an_overtaken_message_does_not_replace_a_later_one():
    state = HasState([orbits(0), clocks(17, 0.25), clocks(7, 0.5, delay=20)])
    assert state.correction("G01", at(30)).clock == 0.25


def test_a_message_that_was_read_with_the_wrong_mask_is_not_used():
    larger = has.Mask.of({"G01": [], "G02": [], "E01": []})
    assembler, state = has.Assembler(reference_time=at(0)), HasState()
    for sent in orbits(0), clocks(7), clocks(17, 3, mask=larger):
        records = assembler.feed_message(has.encode(sent))
        state.add(records[-1])
    assert records[-1].clocks["G01"] == 3
    assert state.correction("G01", at(20)).clock == 0.5


def test_over_the_hour_from_pages():
    assembler, state = has.Assembler(), HasState()
    for number, (sent, arrival) in enumerate([(orbits(3590), 3602), (clocks(3597), 3604)]):
        for page in has.to_pages(sent, range(40, 44), message_id=number):
            for record in assembler.feed(page.replace(gps_time=at(arrival))):
                state.add(record)
    answer = state.correction("E01", at([3603, 3610, 3658]))
    assert list(answer.status) == ["no_data", "valid", "timed_out"]
    assert (answer.orbit_age[1], answer.clock_age[1]) == (20, 13)


def test_the_axes_and_signs():
    ephemerides = navigation.Ephemerides(sample_ephemerides())
    broadcast, time = ephemerides.find("E01", at(0)), at(10)
    answer = HasState([orbits(0), clocks(7)]).orbit("E01", time, ephemerides, relativistic=False)
    position, velocity = broadcast.position(time), broadcast.velocity(time)
    axes = [position, velocity, np.cross(position, velocity)]
    parts = [(answer.position - position) @ axis / np.linalg.norm(axis) for axis in axes]
    assert parts == pytest.approx([1, 2, -4], abs=2e-3)
    shift = answer.clock - broadcast.clock(time, relativistic=False)
    assert shift * navigation.SPEED_OF_LIGHT == pytest.approx(0.5)


def test_only_the_named_inav_ephemeris_will_do():
    state = HasState([orbits(0), clocks(7)])
    (inav,) = (each for each in sample_ephemerides() if each.satellite == "E01")
    for wrong in {"issue_of_data": 40}, {"data_source": inav.FNAV}, {"gps_time": at(-86_400)}:
        answer = state.orbit("E01", at(10), navigation.Ephemerides([inav.replace(**wrong)]))
        assert (answer.status, answer.position, answer.clock) == (Status.NO_EPHEMERIS, None, None)


def test_biases():
    phase = has.PhaseBias(satellite="E01", signal="E1-C", bias=0.25, discontinuity=2)
    state = HasState([message(0, code_biases={("E01", "E5b-Q"): -3}, phase_biases=[phase])])
    assert (
        state.code_bias("E01", "E5b-Q", at(1)).bias
        == state.code_bias("E01", "7Q", at(1)).bias
        == -3
    )
    answer = state.phase_bias("E01", "1C", at(60))
    assert (answer.bias, answer.discontinuity) == (0.25, 2)
    assert state.phase_bias("E01", "1C", at(61)).status == Status.TIMED_OUT
    assert state.code_bias("E01", "1C", at(1)).status == Status.NOT_AVAILABLE
    assert state.code_bias("E01", "6C", at(1)).status == Status.NOT_IN_MASK
    with pytest.raises(ValueError, match=r"no signal '2W' of G01.*L2 P \(2P\)"):
        state.code_bias("G01", "2W", at(1))


def test_messages_without_a_time_name_the_cure():
    state = HasState([orbits(0).replace(gps_time=None, reception_gps_time=None)])
    with pytest.raises(FormatError, match="reference_time"):
        state.correction("G01", at(0))


def test_the_sample_ephemerides_are_what_their_script_makes(tmp_path):
    run_python(ROOT / "examples/make_has_ephemerides.py", tmp_path / "made.rnx")
    kept = gnsscodec.read(ROOT / "examples/data/has_ephemerides.rnx")
    assert list(gnsscodec.read(tmp_path / "made.rnx")) == list(kept)
