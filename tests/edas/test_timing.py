"""Time tags are dated only on evidence, and uplink times are kept apart from reception times."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

import gnsscodec
from gnsscodec import FormatError, edas, net, sbas
from gnsscodec.edas import conversion
from tests.edas.streams import (
    DAY,
    DAY_START,
    feedback,
    geo_frame,
    measurements,
    navigation_bits,
    only,
    reasons,
    records_of,
)
from tests.edas.test_reassembly import SUBFRAMES, pieces
from tests.support import run

EXAMPLE_EMS = Path(__file__).parents[2] / "examples" / "data" / "egnos.ems"
UNIX_EPOCH = datetime(1970, 1, 1)
#: The start of ``DAY``, counted from 1970 and from the start of GPS time.
UNIX_TAG, GPS_TAG = 1739318400, 1423353600
NEAR = "--reference-time", "2025-02-12"


def after(seconds):
    return [DAY + timedelta(seconds=second) for second in seconds]


def station(start, count=9):
    """Seconds 1 to ``count`` of ``DAY``. A GPS subframe ends in the sixth."""
    gps = pieces("".join(SUBFRAMES[:3]), 50)
    return [
        measurements(start + t + 0.25, gps=[(7, gps[t - 1])], geo=[(123, geo_frame(t).value)])
        for t in range(1, count + 1)
    ]


def uplink(tag):
    cycles = tuple(geo_frame(9 - age) for age in range(4))
    return edas.NavigationCorrection(
        origin_address=301, time_tag=tag, valid=(True,) * 4, raw_data=cycles
    )


def times(messages, cls=edas.GeoFrame, **options):
    return [record.gps_time for record in only(cls, records_of(messages, **options))]


def converted(messages, *options):
    return run("convert", "-", *options, input=b"".join(map(edas.encode, messages)))


def lines_of(done):
    return [(line.prn, line.gps_time) for line in gnsscodec.read(done.stdout_bytes)]


@pytest.mark.parametrize("start", [UNIX_TAG, DAY_START, GPS_TAG - 1024 * 604800, 1000])
def test_a_tag_has_no_time_until_a_subframe_calibrates_it(start):
    records = records_of(station(start), reference_time=DAY)
    frames = only(edas.GeoFrame, records)
    assert [frame.gps_time for frame in frames] == [None] * 5 + after(range(6, 10))
    assert [frame.gps_time_of_week for frame in frames[4:6]] == [None, DAY_START + 6]
    assert reasons(records) == []


def test_gps_seconds_count_at_once_only_near_the_reference_time():
    messages = station(GPS_TAG, 2)
    assert times(messages, reference_time=DAY + timedelta(3)) == after([1, 2])
    assert times(messages, reference_time=DAY + timedelta(4)) == times(messages) == [None] * 2


def test_uplinks_alone_need_the_epoch():
    messages, cls = [uplink(UNIX_TAG + 0.5)], edas.UplinkedFrame
    assert times(messages, cls, reference_time=DAY) == [None] * 4
    assert times(messages, cls, time_tag_epoch=UNIX_EPOCH) == after(range(-3, 1))
    assert times([uplink(1.0)], cls, time_tag_epoch=DAY) == after(range(-2, 2))
    tables = gnsscodec.columns(edas.encode(messages[0]), time_tag_epoch=UNIX_EPOCH)
    assert tables["edas.uplinked_frame"]["gps_time_of_week"][-1] == DAY_START
    refused = converted(messages, "--to", "ems", "--prn", "123", *NEAR)
    assert (refused.exit_code, "--time-tag-epoch" in refused.stderr) == (1, True)
    done = converted(messages, "--to", "ems", "--prn", "123", "--time-tag-epoch", "1970-01-01")
    assert lines_of(done) == [(123, time) for time in after(range(-3, 1))]
    assert "4 frames have the time of their uplink" in done.stderr


def test_a_subframe_overrules_a_wrong_epoch_and_says_so():
    records = records_of(station(UNIX_TAG - 18), reference_time=DAY, time_tag_epoch=UNIX_EPOCH)
    assert [frame.gps_time for frame in only(edas.GeoFrame, records)[4:6]] == after([-13, 6])
    (reason,) = reasons(records)
    assert "moves the time of the tags by +18 s" in reason


def test_odd_epochs():
    assert times([uplink(4e9)], edas.UplinkedFrame, time_tag_epoch=datetime.max) == [None] * 4
    for epoch in (0, DAY.replace(tzinfo=UTC)):
        with pytest.raises(FormatError, match="without a zone"):
            edas.Framer(time_tag_epoch=epoch)


def test_conversions_say_what_came_before_the_calibration(tmp_path):
    done = converted(station(UNIX_TAG), "--to", "ems", *NEAR)
    assert lines_of(done) == [(123, time) for time in after(range(6, 10))]
    assert "5 frames were left out, since they have an EDAS time tag" in done.stderr
    done = converted(station(UNIX_TAG), "--to", "pegasus", "-o", tmp_path / "set", *NEAR)
    assert "5 times: an SBAS frame whose EDAS time tag" in done.stderr


def uplinked_and_received(lag, prn=123):
    return [
        message
        for t in range(DAY_START, DAY_START + 6)
        for message in (feedback(t), navigation_bits(t, geo=[(prn, geo_frame(t - lag).value)]))
    ]


@pytest.mark.parametrize("lag", [0, 1, 3])
def test_a_broadcast_is_no_repeat_of_its_uplink(lag, tmp_path):
    messages, options = uplinked_and_received(lag), {"prn": 123, "reference_time": DAY}
    assert times(messages, **options) == after(range(6))
    assert times(messages, edas.UplinkedFrame, **options) == after(range(-3, 6))
    done = converted(messages, "--to", "ems", "--prn", "123", *NEAR)
    assert [
        (x.gps_time, sbas.encode_bits(x.message)) for x in gnsscodec.read(done.stdout_bytes)
    ] == [(time, geo_frame(DAY_START + t - lag)) for t, time in enumerate(after(range(6)))]
    assert "9 frames were left out, since they are uplinks" in done.stderr
    done = converted(messages, "--to", "pegasus", "-o", tmp_path / "set", "--prn", "123", *NEAR)
    assert "9 times: an uplink to a GEO whose received" in done.stderr
    assert "6 times: the data in a type 62" in done.stderr


def test_a_geo_that_is_not_received_gets_its_uplinks_in_order():
    done = converted(uplinked_and_received(1, prn=136), "--to", "ems", "--prn", "123", *NEAR)
    assert lines_of(done) == [(123, time) for time in after(range(-3, 0))] + [
        (prn, time) for time in after(range(6)) for prn in (123, 136)
    ]


def test_reception_that_starts_too_late_is_not_mixed_in(monkeypatch):
    monkeypatch.setattr(conversion, "_MOST_HELD", 4)
    done = converted(uplinked_and_received(3), "--to", "ems", "--prn", "123", *NEAR)
    assert lines_of(done) == [(123, time) for time in after(range(-3, 6))]
    assert "6 frames were left out, since they were received" in done.stderr


def test_a_geo_ephemeris_is_not_dated_by_an_uncalibrated_tag():
    frames = only(sbas.ReceivedFrame, gnsscodec.read(EXAMPLE_EMS))
    bits = next(sbas.encode_bits(x.message) for x in frames if x.message.number == 9)
    messages = [measurements(UNIX_TAG, geo=[(123, bits.value)])]
    refused = converted(messages, "--to", "rinex-nav", *NEAR)
    assert (refused.exit_code, "--time-tag-epoch" in refused.stderr) == (1, True)
    assert converted(messages, "--to", "rinex-nav", "--time-tag-epoch", "1970-01-01").exit_code == 0
    both = [
        feedback(DAY_START, frames=[bits] * 4, validity=0x80),
        navigation_bits(DAY_START + 3, geo=[(123, bits.value)]),
    ]
    done = converted(both, "--to", "rinex-nav", "--prn", "123", *NEAR)
    assert list(gnsscodec.read(done.stdout_bytes))[-1].transmission_time == DAY_START + 2


def test_the_client_takes_the_epoch():
    with pytest.raises(FormatError, match="without a zone"):
        net.EdasClient("127.0.0.1", time_tag_epoch=DAY.replace(tzinfo=UTC))
