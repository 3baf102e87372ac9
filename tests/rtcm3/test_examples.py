import runpy

import serial

from tests.rtcm3.support import SAMPLE, sample_frames
from tests.support import ROOT


def run_example(name, monkeypatch, *arguments):
    monkeypatch.setattr("sys.argv", [name, *map(str, arguments)])
    runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")


def test_the_sample_is_what_its_script_makes(tmp_path, monkeypatch):
    run_example("make_rtcm3_sample.py", monkeypatch, tmp_path / "made")
    assert (tmp_path / "made").read_bytes() == SAMPLE.read_bytes()


def test_reading_a_serial_port(monkeypatch, capsys):
    port = serial.serial_for_url("loop://")
    port.write(b"".join(sample_frames(3)))
    read = port.read

    def read_until_unplugged(size):
        if not port.in_waiting:
            raise serial.SerialException
        return read(min(size, 20))

    monkeypatch.setattr(port, "read", read_until_unplugged)
    monkeypatch.setattr(serial, "serial_for_url", lambda *arguments, timeout: port)
    run_example("rtcm3_from_serial.py", monkeypatch, "loop://")
    lines = capsys.readouterr().out.splitlines()
    assert (len(lines), lines[1]) == (5, "302400.0 G07 45.25")
