import numpy as np
import pytest

from gnsscodec import navigation, sbas
from gnsscodec.corrections import SbasL1State, Status
from gnsscodec.errors import FormatError
from gnsscodec.sbas import l1
from gnsscodec.schema import BitString
from tests.corrections import frames
from tests.corrections.frames import ZENITH, at, fast, integrity, long_term
from tests.corrections.glab import sample_ephemerides

C = navigation.SPEED_OF_LIGHT
MASK = l1.PrnMask(mask=(5, 9), iodp=0)
#: G05 and G09 age at 0.9 mm/s^2, and time out after 30 s.
START = {1: MASK, 2: frames.ageing(9, 9), 3: frames.parameters(), 4: long_term(1, 45)}


def state_of(changes=None, *, fast_until=800, **options):
    """G05 has a fast correction every 6 s, which grows by 0.125 m each time."""
    regular = {s: fast(s / 48, iodf=s // 6 % 3) for s in range(6, fast_until, 6)}
    return SbasL1State(frames.broadcast(START | regular | (changes or {})), **options)


def statuses(state, *seconds, satellite="G05", **options):
    return list(state.correction(satellite, at(seconds), **options).status)


def bound(state, second, **sight):
    return state.error_bound("G05", at(second), **ZENITH | sight)


def test_the_values():
    answer = state_of().correction("G05", at(15))
    assert (answer.fast, answer.issue_of_data, list(answer.position)) == (0.25, 45, [1, -2, 0.5])
    assert answer.range_rate_term == pytest.approx(0.125 / 6 * (15 - 11))
    assert answer.clock == pytest.approx(2**-28 * C)


def test_starting_up():
    state = state_of()
    assert statuses(state, 1, 2, 7, 12, 12.1) == ["no_mask", *["no_data"] * 3, "valid"]
    assert statuses(state, 13, satellite="G06") == ["not_in_mask"]
    assert statuses(state, 13, satellite="G09") == ["not_monitored"]


def test_corrections_wait_for_their_mask():
    assert statuses(state_of({1: l1.Null(), 20: MASK}), 20, 21) == ["no_mask", "valid"]


@pytest.mark.parametrize(
    ("kept", "approach", "en_route"),
    [((1, 2, 3), 244, 364), ((1, 3, 4), 242, None), ((1, 2, 4), 243, None), ((2, 3, 4), 601, 601)],
)
def test_slow_messages_time_out(kept, approach, en_route):
    again = {start + n: START[n] for start in range(120, 800, 120) for n in kept}
    assert statuses(state_of(again), approach, approach + 1) == ["valid", "timed_out"]
    relaxed = state_of(again, precision_approach=False)
    if en_route:
        assert statuses(relaxed, en_route, en_route + 1) == ["valid", "timed_out"]
    else:
        assert statuses(relaxed, 500) == ["valid"]
        assert bound(relaxed, 500).status == Status.TIMED_OUT


def test_the_udrei_times_out_and_type_6_renews_it_until_the_correction_does():
    assert statuses(state_of(fast_until=20), 30, 31) == ["valid", "timed_out"]
    assert statuses(state_of(fast_until=20, precision_approach=False), 36, 37) == [
        "valid",
        "timed_out",
    ]
    renewed = state_of({s: integrity(7, iodf=0) for s in range(24, 60, 6)}, fast_until=20)
    assert statuses(renewed, 48, 49) == ["valid", "timed_out"]
    answer = bound(renewed, 45)
    assert answer.sigma_udre**2 == pytest.approx(1.8709)
    assert answer.fast == pytest.approx(0.0009 * (45 - 41 + 2) ** 2 / 2)


def test_a_type_6_for_another_iodf_is_passed_over():
    assert statuses(state_of({20: integrity(15, iodf=1)}), 21) == ["valid"]


@pytest.mark.parametrize(
    "alarm", [integrity(15, iodf=3), fast((0, 15), iodf=3), integrity(15, iodf=0)]
)
def test_an_alarm_voids_the_corrections_before_it(alarm):
    expected = ["valid", "do_not_use", "no_data", "valid"]
    assert statuses(state_of({20: alarm}), 20, 21, 25, 31) == expected


def test_an_alarm_that_only_raises_the_udrei():
    answer = bound(state_of({20: integrity(11, iodf=3)}), 22)
    assert answer.sigma_udre**2 == pytest.approx(20.787)
    assert answer.fast == pytest.approx(0.0009 * (22 - 17 + 2) ** 2 / 2)


def test_the_rate_in_an_alarm_is_formed_over_half_the_time_out():
    state = state_of({second: fast(5, iodf=3) for second in (31, 32, 33)})
    assert state.correction("G05", at(34)).range_rate_term == pytest.approx((5 - 0.375) / 15 * 2)
    assert bound(state, 34).range_rate == 0
    assert bound(state, 33).range_rate == pytest.approx((0.0009 * 1 / 2 + 0.12 / 14) * 2)


def test_a_missed_fast_correction_widens_the_bound():
    state = state_of({18: None})
    assert bound(state, 15).range_rate == 0
    assert bound(state, 26).range_rate == pytest.approx((0.0009 * 30 / 4 + 0.12 / 12) * 3)


def test_a_rate_times_out():
    slow = {second: l1.Null() for second in range(18, 48, 6)}
    assert statuses(state_of(slow), 49, 55) == ["timed_out", "valid"]
    assert statuses(state_of({13: fast(1, iodf=0)}, fast_until=13), 21, 22) == [
        "valid",
        "timed_out",
    ]


def test_no_rate_where_the_degradation_factor_is_zero():
    assert state_of({2: frames.ageing(0, 9)}).correction("G05", at(15)).range_rate_term == 0


def test_udrei_12_is_for_en_route_flight_only():
    changes = {18: fast((1, 12))}
    assert statuses(state_of(changes), 19) == ["too_inaccurate"]
    assert statuses(state_of(changes, precision_approach=False), 19) == ["valid"]


def test_four_lost_frames_void_the_udreis():
    assert statuses(state_of(dict.fromkeys([19, 20, 21])), 22, 23) == ["valid", "valid"]
    lost = state_of(dict.fromkeys([19, 20, 21, 22]))
    assert statuses(lost, 22, 22.5, 24, 25, 31) == [
        "valid",
        *["frames_lost"] * 2,
        "no_data",
        "valid",
    ]
    bad = sbas.BadFrame(bits=BitString(1, 250), standard="l1")
    for second in range(19, 23):
        lost.add(sbas.ReceivedFrame(prn=123, gps_time=at(second), band="L1", message=bad))
    assert statuses(lost, 24) == ["frames_lost"]


@pytest.mark.parametrize("use_test_data", [False, True])
def test_type_0_voids_everything_and_bans_the_geo_for_a_minute(use_test_data):
    again = {start + n: message for start in (60, 120) for n, message in START.items()}
    state = state_of(again | {20: l1.DoNotUse()}, use_test_data=use_test_data)
    expected = ["valid", "do_not_use", "do_not_use", "no_mask", "no_data", "valid"]
    assert statuses(state, 20, 21, 80, 81, 124, 125) == expected


def test_a_type_0_with_data_is_a_type_2_on_request():
    data = BitString(sbas.encode_bits(fast(7)).value >> 24 & (1 << 212) - 1, 212)
    changes = {18: l1.DoNotUse(data=data)}
    assert statuses(state_of(changes), 19) == ["do_not_use"]
    assert state_of(changes, use_test_data=True).correction("G05", at(19)).fast == 7


def test_a_new_mask_moves_the_satellites():
    new = {s: fast(9, 1, iodf=s // 6 % 3, iodp=1) for s in range(24, 60, 6)}
    state = state_of(new | {27: l1.PrnMask(mask=(2, 5), iodp=1)})
    np.testing.assert_array_equal(state.correction("G05", at([25, 28, 31])).fast, [0.375, 1, 1])
    assert statuses(state, 27, 28, satellite="G09") == ["not_monitored", "not_in_mask"]


def test_a_message_that_waited_does_not_undo_a_later_alarm():
    changes = {19: fast(1, iodp=1), 20: fast((0, 15), iodf=3), 21: MASK.replace(iodp=1)}
    assert statuses(state_of(changes), 22) == ["do_not_use"]


def test_type_24_and_later_blocks():
    def mixed(iodf):
        entries = fast(0, 2.5).corrections[:6]
        half = frames.half(41, 7, dx=3)
        return l1.MixedCorrections(corrections=entries, iodp=0, block=3, iodf=iodf, half=half)

    wide = {1: l1.PrnMask(mask=tuple(range(1, 42)), iodp=0), 7: mixed(0), 13: mixed(1)}
    answer = state_of(wide).correction("R04", at(14))
    assert (answer.fast, answer.issue_of_data, answer.position[0]) == (2.5, 7, 3)


def test_the_earlier_issue_serves_until_it_times_out():
    again = {start + n: START[n] for start in (120, 240) for n in (1, 2, 3)}
    state = state_of(again | {100: long_term(1, 46, dx=7), 101: long_term(1, 46, dx=7)})
    assert state.correction("G05", at(110)).issue_of_data == 46
    assert statuses(state, 244, 245, issue_of_data=45) == ["valid", "issue_mismatch"]
    (old,) = (each for each in sample_ephemerides() if each.satellite == "G05")
    ephemerides = navigation.Ephemerides([old])
    answer = state.orbit("G05", at([110, 245]), ephemerides)
    assert list(answer.status) == ["valid", "no_ephemeris"]
    assert answer.position[0] - old.position(at(110)) == pytest.approx([1, -2, 0.5])
    shift = 2**-28 * C + 108 / 48 + 3 / 48
    assert (answer.clock[0] - old.clock(at(110))) * C == pytest.approx(shift)
    ephemerides.add(old.replace(issue_of_data=46))
    assert list(state.orbit("G05", at([99, 110]), ephemerides).issue_of_data) == [45, 46]


def test_long_term_rates_over_midnight():
    messages = START | {4: long_term(1, 45, time_of_day=16), 6: fast(0), 12: fast(0, iodf=1)}
    shifted = [
        each.replace(gps_time=each.gps_time + (at(43_180) - at(0)))
        for each in frames.broadcast(messages, 30)
    ]
    answer = SbasL1State(shifted).correction("G05", at([43_196, 43_204]))
    assert list(answer.position[:, 0]) == [1 - 20 * 2**-7, 1 - 12 * 2**-7]
    assert statuses(state_of({4: long_term(1, 45, time_of_day=86_400)}), 15) == ["not_available"]


def test_the_long_term_degradation():
    assert list(bound(state_of(), [52, 53, 103]).long_term) == pytest.approx([0, 0.3, 0.6])
    state = state_of({4: long_term(1, 45, time_of_day=43_232)})
    assert list(bound(state, [22, 50, 142]).long_term) == pytest.approx([0.12, 0, 0.12])
    assert bound(state_of({3: frames.parameters(i_ltc_v0=0)}), 13).long_term == pytest.approx(3)


@pytest.mark.parametrize("rss", [False, True])
def test_the_terms_add_up(rss):
    state = state_of({3: frames.parameters(rss_udre=rss)}, fast_until=60, precision_approach=False)
    terms = np.array([0.8315**0.5, 0.0009 * 18**2 / 2, 0.3, 1.5])
    assert bound(state, 69).sigma == pytest.approx(np.linalg.norm(terms) if rss else terms.sum())
    assert bound(state, 66).en_route == 0


def test_service_regions():
    wide = frames.regions((10, 170, 50, -150, 1), inside=2, outside=15, count=2)
    triangle = frames.regions(
        (20, 175, 40, -165, 0), inside=4, outside=15, priority=1, number=2, count=2
    )
    newer = frames.regions(inside=0, outside=5, iods=1, count=2)
    state = state_of({5: wide, 20: triangle, 25: newer, 32: newer.replace(message_number=2)})
    assert bound(state, 15).status == Status.NO_DATA
    places = {"latitude": [22, 38, 10, 30], "longitude": [-170, 180, 170, 0]}
    assert list(bound(state, 30, **places).delta_udre) == [2, 1.25, 1.25, 100]
    assert bound(state, 33).delta_udre == 3


def test_the_covariance():
    state = state_of({14: frames.covariances(2), 20: frames.covariances(1)})
    assert bound(state, 13).delta_udre == 1
    assert bound(state, 15).status == Status.NO_DATA
    matrix = np.array(frames.covariances(1).covariances[0].covariance())
    # Due east on the horizon, at 90 E, is along minus x.
    line = np.array([-1, 0, 0, 1])
    answer = bound(state, 21, latitude=30, longitude=90, azimuth=90, elevation=0)
    assert answer.delta_udre == pytest.approx((line @ matrix @ line) ** 0.5 + 0.5 / 16)


def test_geos_and_signals_are_never_mixed():
    own = frames.broadcast(START | {6: fast(1), 12: fast(1, iodf=1)}, 20)
    other = frames.frame(13, l1.DoNotUse(), prn=136)
    with pytest.raises(FormatError, match=r"PRN 123 and of PRN 136.*prn="):
        SbasL1State([*own, other])
    on_l5 = other.replace(prn=123, band="L5")
    state = SbasL1State([other, on_l5, frames.frame(13, sbas.dfmc.DoNotUse()), *own], prn=123)
    assert (statuses(state, 15), state.prn, state.satellites) == (["valid"], 123, ("G05", "G09"))
