"""Each frame on the page of disagreements is read as the page says, by us and by the peer."""

import importlib.metadata
import json
import os
import re
import shutil
import subprocess

import pytest

from tests.support import ROOT, json_lines, run_python
from tests.testing import ours

PAGE = (ROOT / "docs" / "guides" / "peers.rst").read_text("utf-8")
SECTIONS = dict(zip(("pyrtcm", "gpsdecode"), PAGE.split("\ngpsdecode 3.22\n"), strict=True))
ENTRY = re.compile(r"(rtcm3\.\S+) ([0-9a-f]+)\n +(\S+): ours (.+), theirs (.+)")


def reading(answer, path):
    if path == "status":
        return answer["status"]
    value = answer["values"]
    if path in value:
        return value[path]
    for key in re.findall(r"\w+", path):
        value = value[int(key) if key.isdigit() else key]
    return value


def is_the_version_on_the_page(peer):
    if peer == "pyrtcm":
        return importlib.metadata.version(peer) == "1.2.1"
    if not shutil.which(peer):
        return False
    done = subprocess.run([peer, "-V"], capture_output=True, text=True, check=False)
    return "3.22" in done.stdout + done.stderr


@pytest.mark.parametrize("peer", SECTIONS)
def test_both_readings(peer):
    entries = ENTRY.findall(SECTIONS[peer])
    assert len(entries) == SECTIONS[peer].count("code-block:: text") > 0
    for name, frame, path, expected, _ in entries:
        assert reading(ours.answer(name, bytes.fromhex(frame), {}), path) == json.loads(expected)
    if not is_the_version_on_the_page(peer):
        pytest.skip(f"the page's version of {peer} is not installed")
    output = run_python(
        ROOT / "examples" / f"adapter_{peer}.py",
        input="".join(f"1 {name} {frame}\n" for name, frame, *_ in entries),
        env={**os.environ, "PYTHONPATH": str(ROOT)},
    )
    for (_, _, path, _, expected), answer in zip(entries, json_lines(output), strict=True):
        assert reading(answer, path) == pytest.approx(json.loads(expected)), path
