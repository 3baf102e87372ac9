"""What an earlier release stored still opens whole. The files are never made again."""

import gzip
import hashlib
import io
import json

import numpy as np
import pytest

import gnsscodec
from tests.support import ROOT, json_lines

STORED = ROOT / "tests" / "stored"


def assert_holds(now, then, path):
    """A later release may add keys, and nothing else."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now[key], value, f"{path}.{key}")
    elif isinstance(then, list):
        for index, pair in enumerate(zip(now, then, strict=True)):
            assert_holds(*pair, f"{path}[{index}]")
    else:
        assert repr(now) == repr(then), path


@pytest.mark.parametrize("path", sorted(STORED.glob("jsonl-*/*.gz")), ids=lambda path: path.name)
def test_json_lines(path):
    stored = json_lines(gzip.decompress(path.read_bytes()))
    records = list(gnsscodec.read(path))
    for record, then in zip(records, stored, strict=True):
        assert_holds(json.loads(gnsscodec.to_json(record)), then, then["type"])
    if digest := json.loads((path.parent / "encoded.sha256.json").read_text()).get(path.name):
        gnsscodec.write(output := io.BytesIO(), records)
        assert hashlib.sha256(output.getvalue()).hexdigest() == digest


def test_a_message_stored_before_its_type_was_known():
    stored = '{"type":"rtcm3.1005","undecoded":"3ed0000236fdb80dde08005b2bc108a7b98d3d"}'
    gnsscodec.write(output := io.BytesIO(), [gnsscodec.from_json(stored)])
    assert next(gnsscodec.read(output.getvalue())).serves_gps is True


def test_parquet():
    pytest.importorskip("pyarrow")
    tables = gnsscodec.read_parquet(STORED / "parquet-1")
    sizes = {name: table.size for name, table in tables.items()}
    assert sizes == {"damage": 1, "rtcm3.1002": 6, "rtcm3.1002.satellites": 8, "rtcm3.4072": 1}
    satellites = tables["rtcm3.1002.satellites"]
    assert satellites["satellite"][:2].tolist() == ["G01", "G02"]
    np.testing.assert_array_equal(satellites["l1_phase_minus_range"][:2], [-0.5, np.nan])
    assert (satellites.units["l1_cnr"], satellites.links) == ("dB-Hz", {"message": "rtcm3.1002"})
