import itertools

import numpy as np
import pytest

from gnsscodec import sbas
from gnsscodec.corrections import SbasL1State, Status
from gnsscodec.records import Special
from gnsscodec.sbas import l1
from tests.corrections import frames
from tests.corrections.frames import at

NOT_MONITORED, BANNED = (1, 15), (Special.DO_NOT_USE, 9)
SQUARE = {(40, 5): 1, (40, 10): 2, (45, 5): 4, (45, 10): 8}


def state_of(delays, *later, bands=range(11), **options):
    """All of the grid arrives at noon."""
    messages = [(0, each) for each in frames.grid(delays, bands=bands)] + list(later)
    return SbasL1State(itertools.starmap(frames.frame, messages), **options)


def vertical(delays, latitude, longitude, **options):
    answer = state_of(delays, **options).ionospheric_delay(
        at(1), latitude=latitude, longitude=longitude
    )
    return pytest.approx(answer.delay) if answer else answer.status


def without(delays, point):
    return {each: value for each, value in delays.items() if each != point}


def test_a_square():
    assert vertical(SQUARE, 41, 7) == 0.48 * 1 + 0.32 * 2 + 0.12 * 4 + 0.08 * 8
    assert vertical(SQUARE, 46, 7) == Status.NOT_IN_MASK


def test_the_edges_of_the_grid_belong_to_it():
    for (latitude, longitude), delay in SQUARE.items():
        assert vertical(SQUARE, latitude, longitude) == delay


@pytest.mark.parametrize(
    ("missing", "inside", "delay"),
    [
        ((45, 10), (41, 7), 0.4 * 1 + 0.4 * 2 + 0.2 * 4),
        ((45, 5), (41, 8), 0.4 * 2 + 0.4 * 1 + 0.2 * 8),
        ((40, 10), (44, 7), 0.4 * 4 + 0.4 * 8 + 0.2 * 1),
        ((40, 5), (44, 8), 0.4 * 8 + 0.4 * 4 + 0.2 * 2),
    ],
)
def test_triangles(missing, inside, delay):
    outside = 85 - inside[0], 15 - inside[1]
    unmonitored = SQUARE | {missing: NOT_MONITORED}
    assert vertical(without(SQUARE, missing), *inside) == delay
    assert vertical(unmonitored, *inside) == delay
    assert vertical(without(SQUARE, missing), *outside) == Status.NOT_IN_MASK
    assert vertical(unmonitored, *outside) == Status.NOT_MONITORED
    assert vertical(SQUARE | {missing: BANNED}, *inside) == Status.DO_NOT_USE
    assert vertical(SQUARE | {missing: (Special.DO_NOT_USE, 15)}, *inside) == delay


@pytest.mark.parametrize(("south", "west"), [(40, 5), (35, 5), (40, 0), (35, 0)])
def test_ten_degree_cells(south, west):
    corners = itertools.product((south, south + 10), (west, west + 10))
    plane = {(lat, lon): (lat - 30) / 4 + lon / 8 for lat, lon in corners}
    assert vertical(plane, 41, 7) == 11 / 4 + 7 / 8
    furthest = max(plane, key=lambda point: abs(point[0] - 41) + abs(point[1] - 7))
    assert vertical(without(plane, furthest), 41, 7) == 11 / 4 + 7 / 8


def test_the_mask_alone_chooses_the_cell():
    large = {(40, 15): 9, (50, 5): 9, (50, 15): 9}
    assert vertical(without(SQUARE, (45, 10)) | large, 41, 7) == 2
    assert vertical(SQUARE | large | {(45, 10): NOT_MONITORED}, 44, 9) == Status.NOT_MONITORED


@pytest.mark.parametrize("side", [1, -1])
def test_high_latitudes_with_and_without_the_polar_band(side):
    rows = {55: 1, 60: 4, 65: 2, 70: 8, 75: 3}
    delays = {(side * lat, lon): delay for lat, delay in rows.items() for lon in (10, 15, 20)}
    latitudes = [side * each for each in (57.5, 60, 62.5, 67.5, 75)]
    assert [vertical(delays, each, 12) for each in latitudes] == [2.5, 4, 3, 5, 3]
    coarse = [vertical(delays, each, 12, bands=range(9)) for each in latitudes]
    assert coarse == [1.25, 1.5, 1.75, 2.25, 3]


def test_over_the_date_line():
    delays = {(0, 175): 1, (5, 175): 1, (0, -180): 2, (5, -180): 2, (0, -175): 7, (5, -175): 7}
    places = (179, 180, -180, -179, 181, 541)
    assert [vertical(delays, 2, each) for each in places] == [1.8, 2, 2, 3, 3, 3]
    answer = state_of(delays).ionospheric_delay(
        at(1), latitude=2, longitude=179, azimuth=90, elevation=45
    )
    assert answer.pierce_longitude == pytest.approx(-178.1, abs=0.05)


@pytest.mark.parametrize(("side", "first"), [(1, 90), (-1, 130)])
def test_between_75_and_85_degrees(side, first):
    def point(latitude, east):
        return side * latitude, (first + east + 180) % 360 - 180

    coarse = {point(75, 80): 1, point(75, 90): 3, point(85, 0): 0.5, point(85, 90): 5}
    # At 85 degrees the delay grows by 0.05 m for each degree east.
    assert vertical(coarse, *point(77, 84), bands=range(9)) == 0.8 * 1.8 + 0.2 * 4.7
    fine = coarse | {point(85, 60): 8}
    assert vertical(fine, *point(77, 84)) == 0.8 * 1.8 + 0.2 * 5.6
    assert vertical(fine | {point(85, 60): NOT_MONITORED}, *point(76, 89)) == Status.NOT_MONITORED
    assert vertical(fine | {point(85, 60): BANNED}, *point(77, 84)) == Status.DO_NOT_USE
    assert vertical(without(fine, point(75, 90)), *point(84, 81)) == Status.NOT_IN_MASK
    triangle = fine | {point(75, 90): NOT_MONITORED}
    assert vertical(triangle, *point(84, 81)) == 0.8 * 6 + 0.1 * 5 + 0.1 * 1


@pytest.mark.parametrize(("side", "first"), [(1, -180), (-1, -140)])
def test_around_a_pole(side, first):
    ring = {(side * 85, first + 90 * n): delay for n, delay in enumerate([1, 2, 4, 8])}
    for longitude in range(-180, 180, 50):
        assert vertical(ring, side * 90, longitude) == 3.75
    x, y = 30 / 90 * 0.6 + 0.2, 0.2
    expected = (1 - x) * (1 - y) * 8 + x * (1 - y) * 1 + x * y * 2 + (1 - x) * y * 4
    assert vertical(ring, side * 87, first + 300) == expected
    unmonitored = ring | {(side * 85, first + 90): NOT_MONITORED}
    assert vertical(unmonitored, side * 86, first + 271) == Status.NOT_MONITORED


@pytest.mark.parametrize(("side", "first", "azimuth"), [(1, -180, 0), (-1, -140, 180)])
def test_a_line_of_sight_over_a_pole(side, first, azimuth):
    state = state_of({(side * 85, first + 90 * n): 2 for n in range(4)})
    answer = state.ionospheric_delay(
        at(1), latitude=side * 85, longitude=20, azimuth=azimuth, elevation=20
    )
    pierce_point = answer.pierce_latitude, answer.pierce_longitude
    assert pierce_point == pytest.approx((side * 87.97, -160), abs=0.01)


def test_a_full_grid_answers_everywhere_and_has_no_jumps():
    points = {point for band in sbas.IGP_BANDS for point in band}
    delays = {
        (lat, lon): 10 + 8 * np.cos(np.radians(lat)) * np.sin(np.radians(lon))
        for lat, lon in points
    }
    latitude, longitude = np.meshgrid(np.arange(-90, 91, 2.5), np.arange(-180, 181, 2.5))
    answer = state_of(delays).ionospheric_delay(at(1), latitude=latitude, longitude=longitude)
    truth = 10 + 8 * np.cos(np.radians(latitude)) * np.sin(np.radians(longitude))
    np.testing.assert_allclose(answer.delay, truth, atol=0.3)


def here(state, *seconds):
    return state.ionospheric_delay(at(seconds), latitude=40, longitude=5)


def test_time_outs():
    assert list(here(state_of(SQUARE), 0, 600, 601).status) == ["no_mask", "valid", "timed_out"]
    _, delays = frames.grid(SQUARE)
    assert list(here(state_of(SQUARE, (1000, delays)), 1200, 1201).status) == ["valid", "timed_out"]


def test_delays_go_by_the_mask_of_their_issue():
    mask, delays = frames.grid({(35, 5): 9} | SQUARE | {(40, 5): 6}, iodi=1)
    assert list(here(state_of(SQUARE, (10, delays), (20, mask)), 15, 25).delay) == [1, 6]
    assert list(here(state_of(SQUARE, (10, mask), (20, delays)), 15, 25).delay) == [1, 6]
    assert list(here(state_of({}, (10, mask)), 15).status) == ["no_data"]
    smaller, _ = frames.grid({(35, 5): 9}, iodi=2)
    assert list(here(state_of(SQUARE, (10, smaller)), 15).status) == ["not_in_mask"]


def test_type_0_voids_the_grid():
    answer = here(state_of(SQUARE, (10, l1.DoNotUse())), 10, 11, 71)
    assert list(answer.status) == ["valid", "do_not_use", "no_mask"]


@pytest.mark.parametrize("rss", [False, True])
def test_the_variance_grows_with_age(rss):
    answer = here(state_of(SQUARE, (10, frames.parameters(rss_iono=rss))), 5, 99, 251)
    growth = 0.25 + 0.001 * 100
    grown = 0.8315 + growth**2 if rss else (0.8315**0.5 + growth) ** 2
    np.testing.assert_allclose(answer.variance, [np.nan, grown, np.nan])
    assert list(answer.variance_status) == ["no_data", "valid", "timed_out"]
    assert list(answer.undegraded_variance) == pytest.approx([0.8315] * 3)


def test_angles_that_are_no_line_of_sight():
    state = state_of(SQUARE)
    answer = state.ionospheric_delay(at(1), latitude=42, longitude=7, elevation=[80, -1, np.nan])
    assert list(answer.status) == ["valid", "not_in_view", "not_in_view"]
    with pytest.raises(ValueError, match="latitude is -90 to 90 degrees, not 120"):
        state.ionospheric_delay(at(1), latitude=120, longitude=42)
