"""``gnsscodec decode`` on ten times the input: time for each byte, and peak memory."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import DATA, Comparison

SMALL = 4_000_000


def usage(unit, size, folder):
    """CPU seconds for each byte, and peak memory."""
    path = Path(folder, "stream")
    path.write_bytes(unit * (size // len(unit)))
    command = [sys.executable, "-m", "gnsscodec", "decode", "--format", "rtcm3", path]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        used = os.wait4(child.pid, 0)[2]
    return (used.ru_utime + used.ru_stime) / size, used.ru_maxrss


def comparisons():
    if not hasattr(os, "wait4"):
        return
    frames = (DATA / "rtcm3" / "legacy_1004_1010_1012_main.rtcm3").read_bytes()
    for name, unit in [("frames", frames), ("D3 03 FF", b"\xd3\x03\xff")]:
        with tempfile.TemporaryDirectory() as folder:
            small, large = (usage(unit, size, folder) for size in (SMALL, 10 * SMALL))
        for index, what in enumerate(["time for each byte", "peak memory"]):
            job = f"decode, 40 MB of {name}: {what}"
            yield Comparison(job, "4 MB", large[index], small[index], 0.8)
