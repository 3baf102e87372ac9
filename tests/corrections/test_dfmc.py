import numpy as np
import pytest

from gnsscodec import navigation
from gnsscodec.corrections import SbasDfmcState, Status
from gnsscodec.sbas import dfmc
from tests.corrections import frames
from tests.corrections.frames import ZENITH, at, clock_ephemeris, dfrei_changes, dfrei_values
from tests.corrections.glab import sample_ephemerides

#: G01 to G10, and E01, which is the eleventh.
MASK = dfmc.SatelliteMask(mask=(*range(1, 11), 75), iodm=0)
START = {
    1: MASK,
    2: frames.dfmc_parameters(),
    3: clock_ephemeris(1, 41),
    4: clock_ephemeris(75, 41),
}


def state_of(changes=None, *, unchanged_until=200, **options):
    regular = {second: dfrei_changes() for second in range(6, unchanged_until, 6)}
    return SbasDfmcState(frames.broadcast(START | regular | (changes or {}), 200), **options)


def statuses(state, *seconds, satellite="G01", **options):
    return list(state.correction(satellite, at(seconds), **options).status)


def sigmas(state, *seconds, satellite="G01"):
    return list(state.error_bound(satellite, at(seconds), **ZENITH).sigma_dfre)


def test_the_values():
    answer = state_of().correction("E01", at(16))
    assert (list(answer.position), answer.clock, answer.issue_of_data) == (
        [1.125, -2, 0.5],
        1.3125,
        41,
    )


def test_a_system_on_beidou_time():
    state = state_of({2: frames.dfmc_parameters(time_reference=3)})
    assert state.correction("G01", at(14)).clock == 1.25
    assert statuses(state_of({2: frames.dfmc_parameters(time_reference=1)}), 14) == [
        "not_available"
    ]


def test_from_no_mask_to_timed_out():
    assert statuses(state_of(), 1, 3, 4, 63, 64) == [
        "no_mask",
        "no_data",
        "valid",
        "valid",
        "timed_out",
    ]
    assert statuses(state_of(precision_approach=False), 93, 94) == ["valid", "timed_out"]
    assert statuses(state_of(unchanged_until=7), 18, 19) == ["valid", "timed_out"]
    assert statuses(state_of({5: clock_ephemeris(11, 0)}), 6, satellite="G11") == ["not_in_mask"]


def test_changes_of_the_dfrei():
    changes = {6: dfrei_changes(2), 12: dfrei_changes(2), 24: dfrei_changes(1, values=[6])}
    assert sigmas(state_of(changes), 5, 7, 13, 19, 25) == [0.5, 0.625, 0.625, 0.625, 1]
    state = state_of({6: dfrei_changes(3), 18: dfrei_values(14), 24: dfrei_changes(2)})
    assert statuses(state, 7, 13, 19, 25) == ["do_not_use", "do_not_use", "valid", "do_not_use"]


def test_an_eighth_new_value_is_unknown():
    state = state_of({6: dfrei_changes(*[1] * 7, 0, 0, 0, 1, values=range(7))})
    assert sigmas(state, 7) == [0.125]
    assert statuses(state, 6, 7, 13, satellite="E01") == ["valid", "no_data", "no_data"]


def test_unchanged_does_not_revive_a_dfrei():
    assert statuses(state_of({12: None, 18: None}), 25) == ["timed_out"]
    assert statuses(state_of(dict.fromkeys(range(7, 11))), 13) == ["frames_lost"]


def test_type_36_and_the_issue_of_the_mask():
    wide = dfmc.SatelliteMask(mask=(*range(1, 54), 75), iodm=1)
    state = state_of({5: dfrei_values(7, cls=dfmc.Integrity36, iodm=1), 7: wide}, unchanged_until=0)
    assert sigmas(state, 6, 8, satellite="E01") == [0.5, 1.25]


def test_type_0():
    assert statuses(state_of({10: dfmc.DoNotUse()}), 10, 11, 71) == [
        "valid",
        "do_not_use",
        "no_mask",
    ]


def test_the_bound():
    answer = state_of(precision_approach=False).error_bound("E01", at([13, 53, 73]), **ZENITH)
    assert list(answer.correction) == pytest.approx([10 * 0.01 * 0.2, 0.4 + 0.5, 0.4 + 0.7])
    assert list(answer.en_route) == [0, 0, 2]
    line, matrix = np.array([1, 0, 0, 1]), np.array(clock_ephemeris(1, 0).covariance())
    delta = (line @ matrix @ line) ** 0.5 + 0.5 / 16
    assert answer.sigma[2] == pytest.approx(np.linalg.norm([0.5 * delta, 1.1, 2]))


def test_the_other_degradation_equation_gives_no_bound():
    state = state_of(
        {2: frames.dfmc_parameters(dfmc.DegradationParametersC, equation_selector=True)}
    )
    assert statuses(state, 10) == ["valid"]
    assert state.error_bound("G01", at(10), **ZENITH).status == Status.NOT_AVAILABLE


def test_orbits_go_by_iodc_and_by_fnav():
    gps, inav = (each for each in sample_ephemerides() if each.satellite in ("G01", "E01"))
    state = state_of({10: clock_ephemeris(1, 256 + 41, dx=5)})
    assert statuses(state, 63, 64, issue_of_data=41) == ["valid", "issue_mismatch"]
    answer = state.orbit("G01", at([16, 64]), navigation.Ephemerides([gps]))
    assert list(answer.status) == ["valid", "no_ephemeris"]
    assert answer.position[0] - gps.position(at(16)) == pytest.approx([1.125, -2, 0.5])
    assert (answer.clock[0] - gps.clock(at(16))) * navigation.SPEED_OF_LIGHT == pytest.approx(
        1.3125
    )
    newer = navigation.Ephemerides([gps.replace(issue_of_clock=297)])
    assert state.orbit("G01", at(16), newer).issue_of_data == 297
    assert not state.orbit("E01", at(16), navigation.Ephemerides([inav]))
    assert state.orbit("E01", at(16), navigation.Ephemerides([inav.replace(data_source=inav.FNAV)]))
