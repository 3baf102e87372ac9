import importlib.metadata
import os
import runpy
import shutil
import sys

import pytest

from tests.support import ROOT, json_lines, run, run_python

EXAMPLES = ROOT / "examples"
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT)}


def check(adapter, *types):
    patterns = [word for name in types for word in ("--type", name)]
    command = sys.executable, EXAMPLES / adapter
    return run("conformance", "run", *patterns, "--timeout", 60, "--", *command).output


def test_the_pyrtcm_adapter(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    report = check("adapter_pyrtcm.py", "rtcm3.1006", "rtcm3.1058", "rtcm3.4076_021", "has.page")
    assert "ok   rtcm3.1006: " in report
    assert "14 of 14 fields compared\nok   rtcm3.1058: " in report
    if importlib.metadata.version("pyrtcm") == "1.2.1":
        assert "\n  satellites[].cross_track (" in report


@pytest.mark.skipif(not shutil.which("gpsdecode"), reason="gpsdecode is not installed")
def test_the_gpsdecode_adapter():
    report = check("adapter_gpsdecode.py", "rtcm3.1002", "rtcm3.1006")
    assert "12 of 14 fields compared" in report
    assert "\n  x (" not in report
    assert "\n  satellites[].l1_pseudorange_remainder (" not in report
    assert "crashes" not in report


def test_the_hypothesis_example():
    runpy.run_path(str(EXAMPLES / "fuzz_pyrtcm.py"))["test_pyrtcm_reads_the_pseudorange"]()


def test_a_proprietary_message_gets_a_dissection_and_vectors(tmp_path):
    script = EXAMPLES / "proprietary_message.py"
    assert "-3.5 degC" in run_python(script, env=ENVIRONMENT)
    export = "conformance", "export", "-o", tmp_path, "--type", "rtcm3.4050"
    run_python(script, *export, env=ENVIRONMENT)
    vectors = json_lines((tmp_path / "vectors" / "rtcm3.4050.jsonl").read_text())
    assert "sensors[0].temperature: not available" in [vector["reason"] for vector in vectors]
