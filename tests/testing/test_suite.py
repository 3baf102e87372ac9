import collections
import json
import shutil
import sys

import jsonschema
import pytest

from gnsscodec import asn1
from gnsscodec.rrlp.quantities import PLACE
from gnsscodec.rrlp.shapes import Shape
from gnsscodec.schema import nodes as n
from gnsscodec.testing.codes import without_indices
from gnsscodec.testing.conformance import declared, per_cases, runner, suite
from gnsscodec.testing.conformance.protocol import Answer
from gnsscodec.testing.plan import plan_of
from tests.schema import samples
from tests.support import ROOT, json_lines, run
from tests.testing import ours

STORED = ROOT / "tests" / "stored" / "conformance-1"
TYPES = ["--type", "rtcm3.1005", "--type", "coding.*", "--type", "glonass.nav.15"]


def export(folder, *arguments):
    result = run("conformance", "export", "-o", folder, *arguments)
    assert result.exit_code == 0, result.output
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def ask_ours(vector):
    return Answer(id=0, **ours.answer(vector.type, bytes.fromhex(vector.input), vector.options)), []


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    return export(tmp_path_factory.mktemp("suite"), *TYPES)


def test_vectors_follow_the_schema_and_each_has_its_seed_file(exported):
    validator = jsonschema.Draft202012Validator(json.loads(exported["vector.schema.json"]))
    validator.check_schema(validator.schema)
    manifest = json.loads(exported["suite.json"])
    assert (manifest["format"], manifest["version"]) == ("gnsscodec-conformance", 1)
    for entry in manifest["types"]:
        vectors = json_lines(exported[entry["file"]])
        assert len(vectors) == entry["count"]
        for vector in vectors:
            validator.validate(vector)
            seed = f"seeds/{vector['type'].partition('.')[0]}/{vector['id']}.bin"
            assert exported[seed].hex() == vector["input"]
    assert not validator.is_valid({key: x for key, x in vectors[0].items() if key != "fields"})


def test_the_seed_changes_the_random_vectors_and_nothing_else_does(exported, tmp_path):
    name = "vectors/rtcm3.1005.jsonl"
    assert export(tmp_path, "--type", "rtcm3.1005")[name] == exported[name]
    other = export(tmp_path, "--type", "rtcm3.1005", "--seed", 1)[name]
    changed = [a for a, b in zip(*map(json_lines, (other, exported[name])), strict=True) if a != b]
    assert {vector["reason"] for vector in changed} == {"every field chosen by the seed"}


def test_an_export_replaces_an_earlier_suite_and_no_other_file(tmp_path):
    export(tmp_path, "--type", "coding.crc32")
    (tmp_path / "seeds" / "coding" / "found-by-a-fuzzer").write_bytes(b"x")
    files = export(tmp_path, "--type", "coding.crc24q")
    assert "seeds/coding/found-by-a-fuzzer" in files
    assert not [name for name in files if "crc32" in name or ".part" in name]
    refused = run("conformance", "export", "-o", tmp_path / "seeds")
    assert refused.exit_code == 2
    assert "neither empty nor an earlier suite" in refused.output


def test_a_pattern_that_matches_nothing_is_a_wrong_call(tmp_path):
    result = run("conformance", "export", "-o", tmp_path / "new", "--type", "rtcm.1004")
    assert result.exit_code == 2
    assert "no type matches 'rtcm.1004'" in result.output
    assert not (tmp_path / "new").exists()


def test_known_values_are_in_the_suite(exported):
    first = {name: json_lines(data)[0] for name, data in exported.items() if "vectors/" in name}
    assert first["vectors/coding.crc24q.jsonl"]["fields"]["crc"]["value"] == 0xCDE703
    assert first["vectors/coding.crc32.jsonl"]["fields"]["crc"]["value"] == 0xCBF43926
    lowest = next(
        vector
        for vector in json_lines(exported["vectors/rtcm3.1005.jsonl"])
        if vector["reason"] == "x: the lowest raw value"
    )
    assert lowest["ref"].endswith("DF025")
    assert lowest["fields"]["x"] == {
        "offset": 58,
        "width": 38,
        "raw": -(2**37),
        "value": -13743895.3472,
    }


@pytest.mark.parametrize("cls", samples.WITHOUT_CONTEXT)
def test_every_field_has_its_range_ends_and_special_values(cls):
    vectors = list(declared.subject_of(cls, 0).vectors())
    seen = collections.defaultdict(set)
    for vector in vectors:
        for path, expected in vector.fields.items() if "seed" not in vector.reason else ():
            seen[without_indices(path)].add(expected.raw)
    for path, node, _ in plan_of(cls).nodes:
        kind = getattr(node, "kind", None)
        if isinstance(node, n.Announcer):
            assert {0, (1 << node.width) - 1} <= seen[path], path
        elif getattr(node, "valid", None):
            assert {node.valid[0], node.valid[-1]} <= seen[path], path
            assert any(v.path == path and v.fault == "invalid_value" for v in vectors)
        elif hasattr(kind, "specials"):
            assert {kind.lowest, max(kind.lowest, -1), kind.highest, *kind.specials} <= seen[path]
        elif isinstance(node, n.Field):
            assert seen[path], path


def test_the_fullest_msm_has_64_cells():
    [subject] = suite.matching(suite.generated(0), ["rtcm3.1071"])
    assert any("cells[63].fine_pseudorange" in vector.fields for vector in subject.vectors())


def test_a_has_message_without_a_mask_comes_with_the_one_that_has_it():
    [subject] = suite.matching(suite.generated(0), ["has.mt1"])
    vector = next(vector for vector in subject.vectors() if vector.options)
    assert vector.fields["has_mask"].raw == 0
    assert runner.Verdict("", subject.fields()).judge(vector, ask_ours(vector)[0])


def test_asn1_vectors_reach_every_choice_and_the_layouts_within_octet_strings():
    class Report(asn1.Choice):
        place: Shape | None = asn1.alternative(PLACE)
        counts: tuple[int, ...] | None = asn1.alternative(
            asn1.sequence_of(asn1.integer(-3, 9), 0, 2)
        )

    vectors = list(per_cases.subject_of(Report, 0).vectors())
    found = {(path, x.raw) for vector in vectors for path, x in vector.fields.items()}
    assert {("counts[0]", -3), ("counts[0]", 9), ("counts[1]", 1)} <= found
    assert {("place.longitude", -(2**23)), ("place.corners[2].latitude", 3)} <= found
    faults = {vector.fault for vector in vectors}
    assert faults == {None, "truncation", "false_count", "invalid_value"}


def test_our_decoders_pass_the_plain_vector_of_every_type():
    for subject in suite.generated(0):
        vector = next(subject.vectors())
        verdict = runner.Verdict(subject.name, subject.fields())
        assert verdict.judge(vector, ask_ours(vector)[0]), subject.name


@pytest.mark.parametrize(
    "pattern", ["coding.*", "has.page", "edas.unit", "gps.lnav.5", "sbas.dfmc.39"]
)
def test_our_decoders_pass_every_vector(pattern):
    verdicts = list(runner.verdicts(suite.matching(suite.generated(0), [pattern]), ask_ours))
    assert [(v.name, f.text) for v in verdicts for f in v.findings] == []
    assert all(verdict.checked > 10 and verdict.compared for verdict in verdicts)


def test_a_suite_of_the_first_release_still_opens_and_passes(monkeypatch):
    monkeypatch.chdir(ROOT)
    command = sys.executable, "-m", "tests.testing.ours"
    result = run("conformance", "run", "--suite", STORED, "--", *command)
    assert result.exit_code == 0, result.output
    assert result.output.endswith("2 types passed, 0 failed, 0 unsupported; 7 vectors checked\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_suite_that_an_editor_saved_is_the_same(tmp_path, encoding):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    for path in tmp_path.rglob("*.json*"):
        path.write_bytes(path.read_text("utf-8").replace("\n", "\r\n\r\n").encode(encoding))
    vectors = [[list(s.vectors()) for s in suite.stored(each)] for each in (tmp_path, STORED)]
    assert vectors[0] == vectors[1]


@pytest.mark.parametrize(
    ("file", "old", "new", "text"),
    [
        ("suite.json", '"version": 1', '"version": 2', "version 2, and this release reads up to 1"),
        ("suite.json", '"vectors/', '"../', "$.types[0].file"),
        ("suite.json", '"count": 2', '"count": 3', "has 2 vectors, and suite.json says 3"),
        ("vectors/coding.crc24q.jsonl", '"input":"', '"input":"x', "crc24q.jsonl: line 1"),
    ],
)
def test_a_damaged_suite_is_named(tmp_path, file, old, new, text):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    (tmp_path / file).write_text((STORED / file).read_text("utf-8").replace(old, new), "utf-8")
    result = run("conformance", "run", "--suite", tmp_path, "--", sys.executable, "-Sc", "")
    assert result.exit_code == 1
    assert text in result.output
