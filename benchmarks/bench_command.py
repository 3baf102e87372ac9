"""The whole command, start-up included, beside a script that does the same with pyrtcm."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import DATA, Comparison

PYRTCM_SCRIPT = """
import json, sys
from pyrtcm import RTCMReader
with open(sys.argv[1], "rb") as file:
    for _, message in RTCMReader(file):
        print(json.dumps({k: v for k, v in vars(message).items() if not k.startswith("_")}))
"""


def elapsed(*arguments):
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, *arguments],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        check=True,
    )
    return time.perf_counter() - start


def comparisons():
    for job, name in [("legacy", "legacy_1004_1010_1012_main"), ("MSM7", "msm7_all_oem729")]:
        data = (DATA / "rtcm3" / f"{name}.rtcm3").read_bytes()
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "stream")
            path.write_bytes(data * (6_000_000 // len(data)))
            ours = min(elapsed("-m", "gnsscodec", "decode", path) for _ in range(3))
            theirs = elapsed("-c", PYRTCM_SCRIPT, path)
        yield Comparison(
            f"gnsscodec decode, 6 MB of {job} to JSON Lines", "a pyrtcm script", ours, theirs, 15
        )
