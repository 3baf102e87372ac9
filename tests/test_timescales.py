import zoneinfo
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gnsscodec import timescales as ts

NOON = datetime(2020, 6, 25, 12)


@pytest.mark.parametrize(
    ("scale", "ahead"),
    [("gps", 0), ("galileo", 0), ("qzss", 0), ("navic", 0), ("beidou", -14), ("tai", 19),
     ("utc", -18), ("glonass", 10782)],
)  # fmt: skip
def test_offsets(scale, ahead):
    assert ts.convert(NOON, "gps", scale) == NOON + timedelta(seconds=ahead)
    assert ts.convert(NOON + timedelta(seconds=ahead), scale, "gps") == NOON


def test_across_a_leap_second():
    new_year = datetime(2017, 1, 1)
    utc = [ts.convert(new_year + timedelta(seconds=s), "gps", "utc") for s in (16, 17, 18, 19)]
    assert [(time - new_year).total_seconds() for time in utc] == [-1, 0, 0, 1]
    assert ts.convert(new_year, "utc", "gps").second == 18
    assert ts.convert(new_year - timedelta(seconds=1), "utc", "gps").second == 16
    assert ts.convert(datetime(2017, 1, 1, 2), "glonass", "gps").second == 17


def test_the_table_is_the_iers_one():
    lists = [p for folder in zoneinfo.TZPATH if (p := Path(folder, "leap-seconds.list")).exists()]
    if not lists:
        pytest.skip("this system has no leap-seconds.list")
    table = ts.LeapSeconds.parse(lists[0].read_text(encoding="utf-8"))
    assert table.steps[:18] == ts.leap_seconds().steps


def test_expiry_and_override():
    later = datetime(2031, 1, 1)
    with pytest.warns(ts.LeapSecondsExpiredWarning, match="expired on 2027-06-28"):
        assert ts.convert(later, "utc", "gps").second == 18
    ts.set_leap_seconds(ts.LeapSeconds.parse("#@ 4165516800\n3692217600 37\n4102444800 38 # 2030"))
    try:
        assert ts.convert(later, "utc", "gps").second == 19
    finally:
        ts.set_leap_seconds(None)
    assert ts.leap_seconds().expires == datetime(2027, 6, 28)


@pytest.mark.parametrize("text", ["", "3692217600 37", "#@ 1\nten 37", "#@ 1\n3e9 2 3"])
def test_a_bad_list_is_refused(text):
    with pytest.raises(ValueError, match=r"leap-seconds\.list"):
        ts.LeapSeconds.parse(text)


def test_weeks():
    assert ts.to_week(NOON) == (2111, 388800)
    assert ts.to_week(NOON, "galileo") == (1087, 388800)
    assert ts.to_week(NOON, "beidou") == (755, 388786)
    assert ts.from_week(755, 388786, "beidou") == NOON
    assert ts.from_week(2048, 0) == datetime(2019, 4, 7)
    with pytest.raises(ValueError, match="no week numbers"):
        ts.to_week(NOON, "utc")
    with pytest.raises(ValueError, match="without a zone"):
        ts.convert(NOON.replace(tzinfo=UTC), "utc", "gps")


@given(st.integers(600, 4000), st.integers(-127, 127), st.sampled_from([8, 10]))
def test_a_truncated_week_is_the_nearest(week, off, bits):
    assert ts.resolve_week(week % 2**bits, bits, ts.from_week(week + off, 5)) == week


def test_truncated_times_cross_their_boundaries():
    sunday = datetime(2020, 6, 28)
    assert ts.resolve_time_of_week(604799, sunday) == sunday - timedelta(seconds=1)
    assert ts.resolve_time_of_week(1, sunday - timedelta(hours=1)) == sunday + timedelta(seconds=1)
    assert ts.resolve_time_of_day(86399, sunday) == sunday - timedelta(seconds=1)
    assert ts.resolve_time_of_day(0, sunday, "glonass") == datetime(2020, 6, 27, 21, 0, 18)
    assert ts.resolve_week(1000, 10, ts.GPS_EPOCH) == 1000


def test_glonass_days():
    assert ts.from_glonass_day(7, 1275, 71 * 900) == datetime(2023, 6, 28, 14, 45)
    assert ts.to_glonass_day(datetime(2023, 12, 31, 21)) == (8, 1, 0)
