import sys
from xml.etree import ElementTree

import pytest

from gnsscodec.testing.conformance.judge import Verdict
from gnsscodec.testing.conformance.protocol import Answer
from gnsscodec.testing.conformance.vectors import Expected, FieldNotes, Vector
from tests.support import ROOT, run

MINIMAL = ROOT / "examples" / "adapter_minimal.py"
#: A right CRC-32, which does something else when it is given the byte 0x10.
CRC32 = """
import os, sys, time, zlib
for line in sys.stdin:
    number, _, data = line.split()
    if data == "10":
        {}
    values = '{{"crc": %d}}' % zlib.crc32(bytes.fromhex(data))
    print('{{"id": %s, "status": "accepted", "values": %s}}' % (number, values), flush=True)
"""


def run_script(code, *arguments, type="coding.crc32"):
    return run("conformance", "run", "--type", type, *arguments, "--", sys.executable, "-Sc", code)


def test_a_right_decoder_passes():
    result = run_script(CRC32.format("pass"))
    assert result.exit_code == 0
    assert "ok   coding.crc32: 18 of 18 vectors right, 1 of 1 field compared" in result.output


def test_the_report_names_type_field_offset_values_and_frame(tmp_path):
    xml = tmp_path / "report.xml"
    arguments = "--type", "rtcm3.100[56]", "--junit", xml, "--", sys.executable, MINIMAL
    result = run("conformance", "run", *arguments)
    problem = "x at bit 58: expected -13743895.3472 m (raw -137438953472), got 13743895.3472"
    assert result.exit_code == 1
    assert result.output.startswith("FAIL rtcm3.1005: ")
    assert f"    {problem}\n    vector rtcm3.1005-" in result.output
    assert "\n    input d300133ed0" in result.output
    assert "0 types passed, 1 failed, 1 unsupported" in result.output
    root = ElementTree.parse(xml).getroot()
    cases = {(c.get("classname"), c.get("name")): c for c in root.iter("testcase")}
    assert cases["rtcm3.1005", "x"].find("failure").get("message") == problem
    assert len(cases["rtcm3.1005", "station_id"]) == 0
    assert cases["rtcm3.1005", "accepts a bad frame: flipped bits"].find("failure") is not None
    assert [root.get(key) for key in ("tests", "failures", "skipped")] == ["4", "2", "1"]


@pytest.mark.parametrize(
    ("trouble", "title", "text"),
    [
        ("sys.exit('last \\x1b[words')", "crashes", "status 1"),
        ("os.close(1); os._exit(0)", "crashes", "status 0"),
        ("print('debug\\0')", "writes junk", "'debug\\x00' is no answer"),
        ("print('{\"id\": nan}')", "writes junk", "is no answer: JSON is malformed"),
        ("number = '99'", "writes junk", "its id is 99"),
        ('print(\'{"id": 1, "value": 1}\')', "writes junk", "unknown field `value`"),
        ("print('x' * 5_000_000)", "writes junk", "a line of over"),
        ("sys.stdout.flush(); os.write(1, b'{\"\\xff\": 1}\\n')", "writes junk", "is no answer"),
    ],
)
def test_the_run_goes_on_after_trouble(tmp_path, trouble, title, text):
    result = run_script(CRC32.format(trouble), "--junit", tmp_path / "report.xml")
    assert result.exit_code == 1
    assert "17 of 18 vectors right" in result.output
    assert f"  {title}, in 1 vector\n" in result.output
    assert text in result.output
    assert "\n    input 10\n" in result.output
    assert result.output.replace("\n", "").isprintable()
    assert ElementTree.parse(tmp_path / "report.xml").getroot().get("failures") == "1"


def test_the_end_of_standard_error_is_shown_however_much_there_was():
    result = run_script(CRC32.format("sys.exit('x' * 200_000 + '\\nlast words')"))
    assert "    | last words\n" in result.output


@pytest.mark.parametrize("code", ["import time; time.sleep(600)", "while True: print('y')"])
def test_a_decoder_that_never_answers_is_given_up(code):
    result = run_script(code, "--timeout", 0.1, type="coding.*")
    assert result.exit_code == 1
    assert "no answer within 0.1 s" in result.output
    assert "3 failed, 0 unsupported, 6 not tried" in result.output


def test_a_run_that_checks_nothing_fails():
    code = CRC32.replace("accepted", "unsupported").format("pass")
    result = run_script(code)
    assert result.exit_code == 1
    assert "nothing was checked" in result.output


def test_a_missing_command_is_a_wrong_call(tmp_path):
    result = run("conformance", "run", "--junit", tmp_path / "x.xml", "--", tmp_path / "absent")
    assert result.exit_code == 2
    assert "cannot run" in result.output
    assert not list(tmp_path.iterdir())


NOTES = {"a[].x": FieldNotes(unit="m", tolerance=0.05), "mask": FieldNotes(), "b": FieldNotes()}
FIELDS = {
    "mask": Expected(offset=0, raw=5, value=[2, 4]),
    "a[0].x": Expected(offset=4, raw=3, value=0.3),
    "a[1].x": Expected(offset=8, raw=-8, value=None),
}


def vector(data="00", **fields):
    return Vector(input=data, expect="accept", reason="", fields=FIELDS, **fields)


@pytest.mark.parametrize(
    ("answer", "problems"),
    [
        ({"values": {"a[0].x": 0.349, "a[1].x": None, "b": None}}, []),
        ({"values": {"mask": [2, 4], "a": [{"x": 0.3}, {}]}, "raw": {"mask": 5}}, []),
        ({"values": {"a[0].x": 0.351}}, ["a[0].x at bit 4: expected 0.3 m (raw 3), got 0.351"]),
        ({"values": {"a[0].x": "0.3"}}, ['a[0].x at bit 4: expected 0.3 m (raw 3), got "0.3"']),
        ({"values": {"a[1].x": -0.8}}, ["a[1].x at bit 8: expected null (raw -8), got -0.8"]),
        ({"raw": {"a[1].x": 8}}, ["a[1].x at bit 8: expected raw -8, got 8"]),
        ({"values": {"a": [{"x": 0.3}]}}, ["a: the list ends after 1, which is too early"]),
        ({"values": {"a[2].x": 0}}, ["a[2].x: expected no such field in this frame, got 0"]),
    ],
)
def test_how_an_answer_is_judged(answer, problems):
    verdict = Verdict("sample", NOTES)
    assert verdict.judge(vector(), Answer(id=1, status="accepted", **answer)) == (not problems)
    assert [finding.text for finding in verdict.findings] == problems


def test_a_misspelt_name_is_pointed_out_and_the_smallest_frame_is_kept():
    verdict = Verdict("sample", NOTES)
    for data in ("0000", "00", "000000"):
        verdict.judge(vector(data), Answer(id=1, status="accepted", values={"mask": [], "y": 1}))
    assert verdict.unknown == {"y"}
    assert [(finding.count, finding.vector.input) for finding in verdict.findings] == [(3, "00")]


def test_a_field_is_not_blamed_for_a_rejection_if_the_plain_frame_is_rejected_too():
    verdict = Verdict("sample", NOTES)
    for path in ("b", None, "mask"):
        verdict.judge(vector(path=path), Answer(id=1, status="rejected"))
    titles = [finding.title for finding in verdict.findings]
    assert titles == ["rejects a valid frame: b", "rejects a valid frame"]
