import csv
import io
import json
import sys

import numpy as np
import pytest

import gnsscodec
from gnsscodec import Table
from gnsscodec.export import spool
from gnsscodec.export.csv import write_csv
from tests.streams import DAMAGED
from tests.support import assert_same_tables, run

SATELLITES = "rtcm3.1002.satellites"


def table_of(**columns):
    table = Table(len(next(iter(columns.values()))))
    table.update(columns)
    return table


def test_parquet_holds_the_columns_and_their_units(tmp_path, monkeypatch):
    parquet = pytest.importorskip("pyarrow.parquet")
    monkeypatch.setattr(spool, "PIECE_ROWS", 1000)
    monkeypatch.setattr("gnsscodec.streams.CHUNK", 10_000)
    data = DAMAGED * 1000
    assert run("convert", "-", "--to", "parquet", "-o", tmp_path, input=data).exit_code == 0
    assert_same_tables(gnsscodec.read_parquet(tmp_path), gnsscodec.columns(data))
    file = parquet.ParquetFile(tmp_path / f"{SATELLITES}.parquet")
    assert file.num_row_groups > 1
    assert file.schema_arrow.field("l1_cnr").metadata == {b"unit": b"dB-Hz"}
    assert file.read()["l1_phase_minus_range"][:2].to_pylist() == [-0.5, None]


def test_parquet_of_another_origin_or_a_later_version_is_refused(tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    table = table_of(a=np.arange(2)).to_arrow()
    for metadata, text in [
        (None, "no Parquet file written by"),
        ({"gnsscodec": '{"format_version": 2}'}, "newer"),
        ({"gnsscodec": '{"format_version": 1}'}, "no Parquet file written by"),
        ({"gnsscodec": "[" * 100_000}, "no Parquet file written by"),
        ({"gnsscodec": "[]"}, "no Parquet file written by"),
    ]:
        parquet.write_table(table.replace_schema_metadata(metadata), tmp_path / "a.parquet")
        with pytest.raises(gnsscodec.FormatError, match=text):
            gnsscodec.read_parquet(tmp_path)


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    result = run("convert", "-", "--to", "parquet", "-o", tmp_path / "out", input=DAMAGED)
    assert (
        result.stderr == "Error: this needs pyarrow: install gnsscodec with its [parquet] extra\n"
    )


def test_csv(tmp_path):
    assert run("convert", "-", "--to", "csv", "-o", tmp_path, input=DAMAGED).exit_code == 0
    rows = list(csv.DictReader((tmp_path / f"{SATELLITES}.csv").read_text().splitlines()))
    cells = [(row["message"], row["l1_cnr"], row["l1_phase_minus_range"]) for row in rows]
    assert cells[:3] == [("0", "41.0", "-0.5"), ("0", "42.0", ""), ("1", "42.0", "")]
    about = json.loads((tmp_path / "metadata.json").read_text())["tables"][SATELLITES]
    assert (about["units"]["l1_cnr"], about["links"]) == ("dB-Hz", {"message": "rtcm3.1002"})


def test_text_cannot_become_a_formula():
    texts = ["=1+1", "+1", "-1", "@a", "\t=1", " =1", "\0=1", "'a", 'a,"b"\n=c', None]
    times = np.array(["2020-01-01T00:00:00.5"] + ["NaT"] * 9, "datetime64[us]")
    table = table_of(text=np.array(texts, object), time=times)
    write_csv(file := io.BytesIO(), table, [table])
    rows = list(csv.reader(io.StringIO(file.getvalue().decode(), newline="")))[1:]
    assert [row[0] for row in rows] == [f"'{text}" for text in texts[:8]] + ['a,"b"\n=c', ""]
    assert [row[1] for row in rows[:2]] == ["2020-01-01T00:00:00.500000", ""]


def test_a_column_that_appears_late_is_in_every_piece(monkeypatch):
    monkeypatch.setattr(spool, "PIECE_ROWS", 1)
    chunks = [{"t": table_of(a=np.array([1]))}, {"t": table_of(a=np.array([2]), b=np.array([3]))}]
    first, second = spool.Spool(io.BytesIO(), chunks).pieces("t")
    assert np.isnan(first["b"][0])
    assert (second["b"].dtype, second["b"][0], second["a"].dtype) == (float, 3, np.int64)


def test_data_frames():
    pytest.importorskip("pandas")
    pytest.importorskip("polars")
    tables = gnsscodec.columns(DAMAGED)
    frame = tables[SATELLITES].to_pandas()
    assert (frame["l1_cnr"][0], frame.attrs["units"]["l1_cnr"]) == (41, "dB-Hz")
    assert tables[SATELLITES].to_polars()["l1_phase_minus_range"][:2].to_list() == [-0.5, None]
    assert tables["damage"].to_polars()["data"].to_list() == [b"junk".hex()]
