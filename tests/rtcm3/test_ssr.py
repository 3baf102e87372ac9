import pickle
import random

import pytest

import gnsscodec
from gnsscodec import FormatError, rtcm3
from gnsscodec.rtcm3 import ssr
from tests.rtcm3.support import frame_at, frame_of, random_message, rtklib_values
from tests.support import json_lines, run, shared_files

AS_RTKLIB = {
    "deph": lambda each: [each.radial, each.along_track, each.cross_track],
    "ddeph": lambda each: [each.radial_rate, each.along_track_rate, each.cross_track_rate],
    "dclk": lambda each: [each.c0, each.c1, each.c2],
    "hrclk": lambda each: each.high_rate_clock,
    "ura": lambda each: each.ura_index,
    "cbias": lambda each: {bias.signal: bias.bias for bias in each.biases if bias.bias},
}


@pytest.mark.parametrize("path", shared_files("rtcm3/ssr_*.jsonl"))
def test_corrections_equal_rtklib(path):
    recording, rows = rtklib_values(path, "ssr")
    assert rows
    for row in rows:
        message = rtcm3.decode(frame_at(recording.read_bytes(), row["offset"]))
        (ours,) = (each for each in message.satellites if each.satellite == row["sat"])
        for name in row.keys() - {"kind", "offset", "type", "sat"}:
            assert AS_RTKLIB[name](ours) == pytest.approx(row[name], abs=1e-12)


@pytest.mark.parametrize(
    ("family", "name", "signal_id"),
    [(ssr.Gps, "rtcm3.1059", 18), (ssr.IgsGps, "rtcm3.4076_025", 4)],
)
def test_one_recipe_builds_for_rtcm_and_the_igs(family, name, signal_id):
    kind = family.CodeBiases
    bias = kind.Bias(signal_id=family.signal_id("1L"), bias=-1.25)
    satellite = kind.Satellite(satellite_id=family.satellite_id("G07"), biases=(bias,))
    message = kind.build(1000, [satellite], update_interval=30, iod_ssr=2)
    assert rtcm3.decode(rtcm3.encode(message)) == pickle.loads(pickle.dumps(message)) == message
    assert isinstance(message, ssr.CodeBiases)
    assert (message.type_name, bias.signal_id, message.gps_time_of_week) == (name, signal_id, 1000)


def test_a_satellite_of_another_system_is_refused():
    with pytest.raises(ValueError, match="E07 is no satellite of Gps"):
        ssr.Gps.satellite_id("E07")


def test_ura_in_metres():
    estimates = [ssr.Gps.Ura.Satellite(satellite_id=1, ura_index=i) for i in (0, 1, 9, 62, 63)]
    assert [each.ura for each in estimates] == [None, 0.00025, 0.00275, 5.4665, None]


def with_satellites(cls, seed):
    generator = random.Random(seed)
    while not (message := random_message(cls, generator)).satellites:
        pass
    return message


@pytest.mark.parametrize(
    "classes",
    [(ssr.Qzss.Orbit, ssr.QzssCount4.Orbit), (ssr.Beidou.OrbitClock, ssr.BeidouIod24.OrbitClock)],
)
@pytest.mark.parametrize("pattern", [(0,), (1,), (1, 0, 0, 1)])
def test_layouts_are_told_apart_in_bulk_and_keep_their_order(classes, pattern):
    messages = [with_satellites(classes[which], seed) for seed, which in enumerate(pattern)] * 210
    stream = b"".join(map(rtcm3.encode, messages))
    assert list(gnsscodec.read(stream)) == messages
    tables, name = gnsscodec.columns(stream), messages[0].type_name
    assert tables[name]["layout"].tolist() == [each.layout for each in messages]
    satellites = tables[f"{name}.satellites"]
    assert list(zip(satellites["message"], satellites["radial"], strict=True)) == [
        (row, each.radial) for row, message in enumerate(messages) for each in message.satellites
    ]


@pytest.mark.parametrize("family", [ssr.Beidou, ssr.BeidouIod24])
def test_zero_bytes_after_the_last_satellite_do_not_change_the_layout(family):
    message = with_satellites(family.Orbit, 1)
    assert rtcm3.decode(frame_of(rtcm3.encode(message)[3:-3] + bytes(20))).layout == message.layout


def test_the_caller_can_choose_the_layout():
    frame = rtcm3.encode(ssr.QzssCount4.Clock.build(1, [], update_interval=1, iod_ssr=0))
    assert rtcm3.decode(frame).layout == "count6"
    assert rtcm3.decode(frame, layouts=["count4"]).layout == "count4"
    (line,) = json_lines(run("decode", "--layouts", "iod24,count4", "-", input=frame).stdout)
    assert line["layout"] == "count4"
    with pytest.raises(FormatError, match="not one of count4, count6, iod24, iod8"):
        rtcm3.decode(frame, layouts=["new"])
