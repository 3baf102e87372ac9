"""The simulator, the live example, and the sample."""

import os
import subprocess
import sys

import gnsscodec
from tests.support import ROOT, run, run_python

EXAMPLES, DATA = ROOT / "examples", ROOT / "examples" / "data"
SAMPLE = DATA / "sample.edas"
SIMULATOR = [EXAMPLES / "simulate_edas.py", DATA / "station.rtcm3", DATA / "egnos.ems"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT)}
WHEN = ("--reference-time", "2024-03-14")


def test_the_simulator_serves_the_sample_and_the_live_example_follows_it():
    command = [sys.executable, *SIMULATOR, "--port", "0", "--interval", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=ENVIRONMENT) as server:
        try:
            url = server.stdout.readline().strip()
            records = list(gnsscodec.read(url, retries=0))
            follower = (EXAMPLES / "follow_edas.py", "127.0.0.1", url.rpartition(":")[2])
            lines = run_python(*follower, "--retries", "0", env=ENVIRONMENT).splitlines()
        finally:
            server.terminate()
    assert records[1:-1] == list(gnsscodec.read(SAMPLE, strict=True))
    assert (len(lines), lines[1]) == (182, "388800 PRN 123 sbas.l1.1")


def test_the_sample_gives_back_its_ems_file():
    done = run("convert", SAMPLE, "--to", "ems", *WHEN)
    assert done.stdout_bytes.split() == (DATA / "egnos.ems").read_bytes().split()


def converted(source, target, output, *options):
    """The lines of each file that a conversion writes."""
    done = run("convert", source, "--to", target, "-o", output, *options)
    assert done.exit_code == 0, done.stderr
    paths = sorted(output.iterdir()) if output.is_dir() else [output]
    return [path.read_bytes().splitlines() for path in paths]


def test_the_sample_converts_as_its_ems_file_does(tmp_path):
    for target in ("rinex-nav", "pegasus"):
        ours = converted(SAMPLE, target, tmp_path / target, *WHEN)
        assert ours == converted(DATA / "egnos.ems", target, tmp_path / f"{target}-ems")
        assert max(map(len, ours)) > 5
