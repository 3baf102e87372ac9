"""The SSR output, as other people's decoders read it."""

import concurrent.futures
import io
import subprocess
import sys

import numpy as np
import pyrtcm
import pytest

import gnsscodec
from gnsscodec import corrections, has, navigation, rtcm3, timescales
from gnsscodec.records import Special
from gnsscodec.rtcm3 import ssr
from gnsscodec.schema import BitString
from tests.corrections.frames import at
from tests.corrections.has_messages import clocks, message, orbits, stop
from tests.support import ROOT, run, shared_file

SAMPLE = ROOT / "examples/data/has_pages.txt"
C = navigation.SPEED_OF_LIGHT


def converted(path, *options):
    result = run("convert", path, "--to", "rtcm-ssr", *options)
    assert result.exit_code == 0, result.stderr
    return result.stdout_bytes


def steps(records, flavour="rtcm"):
    """The frames that follow from each HAS message, with the time at which that arrived."""
    arrivals = []

    def noted():
        for record in records:
            arrivals.append(getattr(record, "reception_gps_time", None))
            yield record

    found = {}
    for sent in corrections.has_to_ssr(noted(), flavour=flavour):
        found.setdefault(arrivals[-1], []).append(rtcm3.encode(sent))
    return found


def inputs(source):
    if source == "sample":
        paths = SAMPLE, ROOT / "examples/data/has_ephemerides.rnx"
    else:
        paths = shared_file("has/hour-20230708.txt"), shared_file("has/hour-20230708.nav")
    records = [each for each in gnsscodec.read(paths[0]) if isinstance(each, has.Mt1)]
    return records, navigation.Ephemerides(gnsscodec.read(paths[1])), paths[1]


def pyrtcm_values(frame):
    """Each satellite's orbit or clock. pyrtcm gives millimetres."""
    sent = pyrtcm.RTCMReader.parse(frame)
    letter, name, *fields = {
        "1057": ("G", "DF068", "DF071", "DF365", "DF366", "DF367"),
        "1240": ("E", "DF252", "DF459", "DF365", "DF366", "DF367"),
        "1058": ("G", "DF068", "DF376"),
        "1241": ("E", "DF252", "DF376"),
    }.get(sent.identity, (None, None))
    for n in range(1, sent.DF387 + 1 if letter else 0):
        satellite = f"{letter}{getattr(sent, f'{name}_{n:02}'):02}"
        yield satellite, [getattr(sent, f"{field}_{n:02}") for field in fields]


@pytest.mark.parametrize("source", ["sample", "recording"])
def test_a_receiver_that_reads_it_with_pyrtcm_gets_the_same_orbits(source):
    records, ephemerides, _ = inputs(source)
    state, held, seen = corrections.HasState(records), {}, {}
    for time, frames in steps(records[:120]).items():
        for frame in frames:
            for name, fields in pyrtcm_values(frame):
                held.setdefault(name, {})["clock" if len(fields) == 1 else "orbit"] = fields
        for name, parts in held.items():
            if len(parts) == 2:
                seen.setdefault(name, {})[time] = [*parts["orbit"], *parts["clock"]]
    compared = 0
    for name, by_time in seen.items():
        times, rows = np.array(list(by_time), "datetime64[s]"), np.array(list(by_time.values()))
        direct = state.orbit(name, times, ephemerides, relativistic=False)
        for iod in set(rows[direct.valid, 0]):
            at_iod = direct.valid & (rows[:, 0] == iod)
            when, (radial, along, cross, clock) = (
                times[at_iod],
                rows[at_iod, 1:].T[..., None] / 1000,
            )
            broadcast = ephemerides.find(
                name, when[0].item(), issue_of_data=iod, navigation_message="INAV", max_age=9000
            )
            position, velocity = broadcast.position(when), broadcast.velocity(when)
            ahead, aside = (
                axis / np.linalg.norm(axis, axis=1, keepdims=True)
                for axis in (velocity, np.cross(position, velocity))
            )
            position -= radial * np.cross(ahead, aside) + along * ahead + cross * aside
            np.testing.assert_allclose(position, direct.position[at_iod], atol=1e-4, rtol=0)
            offset = broadcast.clock(when, relativistic=False) * C + clock[:, 0]
            np.testing.assert_allclose(offset, direct.clock[at_iod] * C, atol=1e-4, rtol=0)
            compared += at_iod.sum()
    assert compared > (20 if source == "sample" else 1000)


@pytest.mark.parametrize("flavour", ["rtcm", "igs"])
def test_rtklib_gets_the_same_orbits(flavour):
    rtklib = pytest.importorskip("pyrtklib")
    records, ephemerides, path = inputs("recording")
    state, decoder, nav = corrections.HasState(records), rtklib.rtcm_t(), rtklib.nav_t()
    rtklib.init_rtcm(decoder)
    rtklib.readrnx(str(path), 1, "", rtklib.obs_t(), nav, rtklib.sta_t())
    motion, offset = rtklib.Arr1Ddouble(6), rtklib.Arr1Ddouble(2)
    variance, health = rtklib.Arr1Ddouble(1), rtklib.Arr1Dint(1)
    theirs = {name: {} for name in ephemerides.satellites if name in state.satellites}
    for time, frames in steps(records, flavour).items():
        now = decoder.time = rtklib.gpst2time(*timescales.to_week(time))
        for byte in b"".join(frames):
            assert rtklib.input_rtcm3(decoder, byte) >= 0
        for name in theirs:
            number = rtklib.satid2no(name)
            nav.ssr[number - 1] = decoder.ssr[number - 1]
            if rtklib.satpos(
                now, now, number, rtklib.EPHOPT_SSRAPC, nav, motion, offset, variance, health
            ):
                theirs[name][time] = [motion[0], motion[1], motion[2], offset[0]]
    compared = {"G": 0, "E": 0}
    for name, by_time in theirs.items():
        direct = state.orbit(name, list(by_time), ephemerides)
        rows = np.array(list(by_time.values())).reshape(-1, 4)[direct.valid]
        np.testing.assert_allclose(rows[:, :3], direct.position[direct.valid], atol=2e-4, rtol=0)
        np.testing.assert_allclose(
            rows[:, 3] * C, direct.clock[direct.valid] * C, atol=2e-4, rtol=0
        )
        compared[name[0]] += len(rows)
    assert min(compared.values()) > 1000


@pytest.mark.parametrize("flavour", ["rtcm", "igs"])
def test_it_says_what_haslib_says(flavour):
    def content(data):
        return {
            (each.type_name, each.gps_time_of_week, each.update_interval, item)
            for each in gnsscodec.read(data, format="rtcm3")
            for item in each.satellites
            if getattr(item, "biases", True)
        }

    ours = content(converted(shared_file("has/mosaic-20230819.sbf"), "--ssr-flavour", flavour))
    theirs = content(shared_file(f"has/mosaic-20230819.haslib-{flavour}.rtcm3").read_bytes())
    assert len(ours) > 200
    assert ours == theirs


def test_biases_as_pyrtcm_reads_them():
    phase = has.PhaseBias(satellite="G01", signal="L2 P", bias=-2, discontinuity=3)
    records = [message(0, code_biases={("E01", "E5b-Q"): 1.5}, phase_biases=[phase])]
    frames = b"".join(map(rtcm3.encode, corrections.has_to_ssr(records, flavour="igs")))
    code, phase = (parsed for _, parsed in pyrtcm.RTCMReader(io.BytesIO(frames)))
    assert (code.identity, code.IDF003, code.IDF024_01_01) == ("4076_065", 388_800, 9)
    assert pytest.approx(1.5) == code.IDF025_01_01
    assert (phase.identity, phase.IDF024_01_01, phase.IDF031_01_01) == ("4076_026", 10, 3)
    assert pytest.approx(-0.4884) == phase.IDF028_01_01


def for_satellite(records, satellite="G01", **options):
    """Its IODs and clocks, in the order in which they are sent."""
    return [
        item.iod if isinstance(each, ssr.Orbit) else item.c0
        for each in corrections.has_to_ssr(records, **options)
        for item in each.satellites
        if item.satellite == satellite
    ]


def test_half_a_new_set_is_held_back():
    first = [orbits(0), clocks(47, 0.5)]
    new_orbits, new_clocks = orbits(50, iod_set=2, iod=42), clocks(57, 0.25, iod_set=2)
    for early, late in (new_orbits, new_clocks), (new_clocks, new_orbits):
        assert for_satellite([*first, early]) == [41, 0.5]
        assert for_satellite([*first, early, late]) == [41, 0.5, 42, 0.25]
    assert for_satellite([*first, stop(48), new_orbits]) == [41, 0.5]
    assert for_satellite([*first, stop(48), clocks(49, 0.75)]) == [41, 0.5]


def test_nothing_is_sent_that_has_no_valid_value():
    assert for_satellite([orbits(0, radial=None), clocks(7)]) == []
    assert for_satellite([orbits(0), clocks(7, None)]) == [41]
    assert for_satellite([orbits(0), clocks(7, Special.DO_NOT_USE), orbits(50)]) == [41]
    assert for_satellite([orbits(0), clocks(307)]) == [41]
    assert for_satellite([orbits(0), clocks(7).replace(trailing=BitString(0, 8))]) == [41]


def test_the_igs_has_eight_bits_for_galileos_issue():
    records = [orbits(0, iod=0x345, mask=has.Mask.of({"E01": []}))]
    assert for_satellite(records, "E01") == [0x345]
    assert for_satellite(records, "E01", flavour="igs") == [0x45]


@pytest.mark.parametrize("flavour", ["rtcm", "igs"])
def test_the_largest_mask_is_split_over_frames(flavour):
    mask = has.Mask.of({f"E{prn:02}": has.SIGNALS["E"] for prn in range(1, 41)})
    made = message(0, mask=mask).replace(
        phase_bias_block=has.PhaseBiasBlock(
            validity=60,
            cells=tuple(
                has.PhaseBias(satellite=name, signal=signal, bias=10.23, discontinuity=0)
                for name, signal in mask.cells
            ),
        )
    )
    sent = list(corrections.has_to_ssr([made], flavour=flavour))
    assert [each.more_follow for each in sent] == [True] * (len(sent) - 1) + [False]
    decoded = [rtcm3.decode(rtcm3.encode(each)) for each in sent]
    counts = [len(item.biases) for each in decoded for item in each.satellites]
    assert counts == [15 if flavour == "rtcm" else 8] * 40


def test_the_command_warns_of_what_ssr_cannot_say():
    result = run("convert", SAMPLE, "--to", "rtcm-ssr")
    assert result.stderr.count("HAS says not to use G05") == 1


def test_the_command_says_what_is_lacking(tmp_path):
    lines = SAMPLE.read_text().splitlines()
    (tmp_path / "bare.txt").write_text("".join(line.split()[-1] + "\n" for line in lines))
    (tmp_path / "short.txt").write_text("\n".join(lines[12:40]))
    for path, cause in {
        tmp_path / "bare.txt": "--reference-time",
        tmp_path / "short.txt": "no whole message with a mask",
        ROOT / "examples/data/egnos.ems": "no Galileo HAS data",
    }.items():
        result = run("convert", path, "--to", "rtcm-ssr", "-o", tmp_path / "out")
        assert (result.exit_code, (tmp_path / "out").exists()) == (1, False)
        assert cause in result.stderr
    timed = converted(tmp_path / "bare.txt", "--reference-time", "2024-02-04T12:10")
    assert timed == converted(SAMPLE)
    assert run("convert", SAMPLE, "--to", "rtcm-ssr", "--ssr-flavour", "x").exit_code == 2


def test_frames_leave_a_pipe_while_pages_still_come():
    lines, whole = SAMPLE.read_bytes().splitlines(keepends=True), converted(SAMPLE)
    command = [sys.executable, "-m", "gnsscodec", "convert", "-", "--to", "rtcm-ssr"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with (
        subprocess.Popen(command, cwd=ROOT, **pipes) as process,
        concurrent.futures.ThreadPoolExecutor() as pool,
    ):
        process.stdin.write(b"".join(lines[:9]))
        process.stdin.flush()
        try:
            first = pool.submit(process.stdout.read, 100).result(timeout=60)
            process.stdin.write(b"".join(lines[9:]))
        finally:
            process.stdin.close()
        assert first + process.stdout.read() == whole


def test_the_epoch_at_the_end_of_a_week():
    last = (timescales.from_week(2306, 0) - at(0)).total_seconds()
    sent = corrections.has_to_ssr([orbits(int(last) - 5), clocks(int(last) + 2)])
    assert [each.gps_time_of_week for each in sent] == [604_795, 604_795, 2, 2]
