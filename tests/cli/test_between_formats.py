"""Records that meet a writer or a table by another way than their own format's."""

import io
import json

import pytest

import gnsscodec
from tests.support import ROOT, assert_same_tables, json_lines, run

SAMPLES = ROOT / "examples" / "data"


def test_pegasus_rows_keep_their_columns_through_json(tmp_path):
    run("convert", SAMPLES / "egnos.ems", "--to", "pegasus", "-o", tmp_path)
    tables = gnsscodec.columns(tmp_path / "egnos.M26")
    assert "DELAY1_S26" in tables["pegasus.m26"]
    assert_same_tables(
        gnsscodec.columns(run("decode", tmp_path / "egnos.M26").stdout_bytes), tables
    )


def test_an_edit_that_the_rinex_header_would_overrule_is_refused():
    records = json_lines(run("decode", SAMPLES / "mixed.rnx").stdout)
    next(r for r in records if r["type"] == "navigation.klobuchar")["alpha"][0] = 9.9e-8
    result = run("encode", "-", input="\n".join(map(json.dumps, records)))
    assert result.exit_code == 1
    assert "navigation.klobuchar: the header says otherwise" in result.stderr


@pytest.mark.parametrize("format", ["edas", "edas-rtcm3"])
def test_almanacs_do_not_vanish_in_edas(format):
    with pytest.raises(gnsscodec.EncodeError):
        gnsscodec.write(io.BytesIO(), gnsscodec.read(SAMPLES / "gps.alm"), format=format)


def test_an_l1_frame_from_l5_does_not_lose_its_band():
    line = next(gnsscodec.read(SAMPLES / "egnos.ems"))
    with pytest.raises(gnsscodec.EncodeError, match="band"):
        gnsscodec.write(io.BytesIO(), [line.replace(band="L5")], format="sbs")
