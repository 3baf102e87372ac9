import json
import subprocess
import sys

import pytest

from gnsscodec import rtcm3
from gnsscodec.cli import inputs
from tests.streams import CLEAN, DAMAGED, EPOCHS, epoch
from tests.support import ROOT, json_lines, run


@pytest.fixture
def stream(tmp_path):
    (tmp_path / "stream").write_bytes(DAMAGED)
    return tmp_path / "stream"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_decode_then_encode_gives_the_bytes_back(stream, encoding):
    decoded = run("decode", stream)
    assert decoded.exit_code == 0
    assert decoded.stderr.startswith("Warning: 1 damaged place in ")
    saved = decoded.stdout.replace("\n", "\r\n\r\n").encode(encoding)
    assert run("encode", "-", input=saved).stdout_bytes == DAMAGED


def test_an_edit_that_does_not_fit_names_line_and_field(stream, tmp_path):
    records = json_lines(run("decode", stream).stdout)
    records[2]["satellites"][1]["l1_cnr"] = 64
    result = run("encode", "-", "-o", tmp_path / "out", input="\n".join(map(json.dumps, records)))
    assert result.exit_code == 1
    assert result.stderr == (
        "Error: standard input, line 3: rtcm3.1002 satellites[1].l1_cnr: "
        "64.0 is outside 0.25..63.75 dB-Hz\n"
    )
    assert [path.name for path in tmp_path.iterdir()] == ["stream"]


def test_summary(stream):
    assert json.loads(run("summary", stream, "--json").stdout) == {
        "format": "rtcm3",
        "counts": {"rtcm3.1002": 6, "rtcm3.4072": 1},
        "intervals": {"rtcm3.1002": 1.4},
        "time": {
            "gps_time_of_week": {
                "first": 604798,
                "last": 5,
                "step": 1,
                "gaps": 1,
                "longest_gap": {"seconds": 3, "after": 0},
            }
        },
        "damage": 1,
    }
    assert "every 1 s, 1 gap (longest 3 s, after 0.0)" in run("summary", stream).stdout


def test_summary_of_records_out_of_order():
    data = b"".join(rtcm3.encode(epoch(second)) for second in (500, 900, 100, 700))
    time = json.loads(run("summary", "-", "--json", input=data).stdout)["time"]["gps_time_of_week"]
    assert (time["first"], time["last"], time["gaps"]) == (100, 900, None)


def test_several_files_and_filters(stream):
    result = run("decode", stream, stream, "--type", "rtcm3.1002", "--satellite", "G03,E")
    assert [record["gps_time_of_week"] for record in json_lines(result.stdout)] == [0, 3, 0, 3]
    assert "2 damaged places" in result.stderr
    nothing = run("decode", stream, "--type", "sbas.*")
    assert (nothing.exit_code, nothing.stdout) == (1, "")
    assert "no message matches" in nothing.stderr


@pytest.mark.parametrize("command", ["decode", "summary", "encode"])
@pytest.mark.parametrize(
    ("content", "text"),
    [
        (None, "No such file"),
        (b"", "it is empty"),
        (b"\r\n\r\n", "it is empty"),
        (CLEAN[:20], "cut short|line 1"),
        (b"Dear reader,\nthis is prose.\n", "not recognised|line 1"),
        (b"PK\x03\x04 and so on", "packed with zip"),
    ],
    ids=["missing", "empty", "blank", "truncated", "foreign", "zip"],
)
def test_unreadable_input_gets_one_line(tmp_path, command, content, text):
    if content is not None:
        (tmp_path / "input").write_bytes(content)
    result = run(command, tmp_path / "input")
    (line,) = result.stderr.splitlines()
    assert result.exit_code == 1
    assert line.startswith(f"Error: {tmp_path / 'input'}")
    assert any(part in line for part in text.split("|"))


def test_exit_status(stream):
    assert run("decode", stream, "--strict").exit_code == 1
    assert run("decode", "-", "--strict", input=CLEAN).exit_code == 0
    for wrong in (["--format", "none"], ["--start", "soon"], ["--satellite", "X1"], ["-o", stream]):
        assert run("decode", stream, *wrong).exit_code == 2
    assert stream.read_bytes() == DAMAGED


def test_explain_hex_and_a_damaged_frame():
    frame = rtcm3.encode(EPOCHS[0])
    whole = run("explain", frame.hex(" "))
    assert whole.exit_code == 0
    assert "\x1b" not in whole.stdout
    assert "41.0 dB-Hz" in whole.stdout
    cut = run("explain", frame[:21].hex())
    assert cut.exit_code == 1
    assert "41.0 dB-Hz" in cut.stdout
    assert "error: " in cut.stdout
    assert "\x1b[32m" in rtcm3.explain(frame).text(colour=True)


def test_a_closed_pipe_is_no_error(tmp_path):
    (tmp_path / "long").write_bytes(CLEAN * 2000)
    command = [sys.executable, "-m", "gnsscodec", "decode", tmp_path / "long"]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        child.stdout.readline()
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)


@pytest.mark.parametrize("arguments", [["decode"], ["convert", "--to", "csv"]])
def test_an_interrupt_leaves_no_file(stream, tmp_path, monkeypatch, arguments):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(inputs.Inputs, "_conclude", interrupt)
    assert run(*arguments, stream, "-o", tmp_path / "out").exit_code == 1
    assert [path.name for path in tmp_path.iterdir()] == ["stream"]


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_on_a_terminal_only(stream, monkeypatch, capsys, terminal):
    monkeypatch.setattr(inputs, "PROGRESS_DELAY", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    with inputs.progress_bar([str(stream)], prints=False):
        pass
    assert (f"/{len(DAMAGED)}" in capsys.readouterr().err) == terminal
