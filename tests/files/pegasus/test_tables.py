import datetime
import json
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import Damage, DecodeError, EncodeError
from gnsscodec.files import pegasus
from gnsscodec.files.pegasus import TABLES
from tests.support import feed_in_pieces, json_lines, run

DELAYS = (
    '"Sample";"GWEEK_S26";"GSEC_S26";"PRN_S26";"BN_S26";"DELAY1_S26";"GIVEI1_S26"\r\n'
    "1;2286;525601.25;123;4;1.250;7\r\n"
    "2;2286;525605.00;123;9;63.875;15\r\n"
)
MASK = '"RX_WEEK";"RX_TOM";"PRN";"SVMASK";"IODP"\n2286;1.12;123;{};3\n'


def read(text, **options):
    return list(gnsscodec.read(text.encode() if isinstance(text, str) else text, **options))


def filled(table, seed=0):
    """A row with another value in each column."""
    values = {}
    for index, (name, spec) in enumerate(table.specs.items(), seed):
        text = f"{index + 10:X}A".ljust(spec.digits, "F") if spec.digits else 'a "b"; c, d'
        values[name] = {int: index, float: index / 7 - 3, str: text}[spec.column.type]
    return table.row(values)


@pytest.mark.parametrize("delimiter", [";", ",", "\t", " "])
@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_every_table_keeps_its_values(table, delimiter):
    rows = [filled(table), filled(table, 5)]
    assert read(pegasus.encode(rows, delimiter=delimiter)) == rows


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_every_table_goes_through_json_pickle_and_columns(table):
    row = filled(table)
    assert gnsscodec.from_json(gnsscodec.to_json(row)) == row == pickle.loads(pickle.dumps(row))
    arrays = gnsscodec.columns(pegasus.encode([row]))[row.type_name]
    assert {name: arrays[name][0] for name in table.columns} == row.values
    empty = [pegasus.EmptyTable(table=table.name, columns=tuple(table.columns))]
    assert read(pegasus.encode(empty)) == empty
    no_rows = gnsscodec.columns(pegasus.encode(empty))[row.type_name]
    assert {k: (v.dtype, 0) for k, v in arrays.items()} == {
        k: (v.dtype, v.size) for k, v in no_rows.items()
    }


def test_the_standard_form():
    rows = read(DELAYS)
    assert rows[0].values["DELAY1_S26"] == 1.25
    assert (rows[0].prn, rows[0].gps_time) == (123, datetime.datetime(2023, 11, 4, 2, 0, 1, 250000))
    assert pegasus.encode(rows) == DELAYS.encode()


def test_columns_are_numbers_with_units():
    table = gnsscodec.columns(DELAYS.encode())["pegasus.m26"]
    np.testing.assert_array_equal(table["DELAY1_S26"], [1.25, 63.875], strict=True)
    np.testing.assert_array_equal(table["GIVEI1_S26"], [7, 15], strict=True)
    assert table["gps_time"][1] == np.datetime64("2023-11-04T02:00:05")
    assert table.units == {"GWEEK_S26": "week", "GSEC_S26": "s", "DELAY1_S26": "m"}


def test_summary():
    summary = json.loads(run("summary", "--json", "-", input=DELAYS).stdout)
    assert (summary["format"], summary["counts"]) == ("pegasus", {"pegasus.m26": 2})


def each_line(change):
    return lambda text: "".join(change(line) + "\r\n" for line in text.splitlines())


AS_SAVED = {
    "decimal commas": lambda text: text.replace(".", ","),
    "lost quotes": lambda text: text.replace('"', ""),
    "UTF-16 with tabs": lambda text: text.replace(";", "\t").encode("utf-16"),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "CR": lambda text: text.replace("\n", ""),
    "no last line end": str.rstrip,
    "lower case": str.lower,
    "empty rows": lambda text: text.replace("\n", "\n;;;;;;\r\n\r\n"),
    "empty columns": each_line(lambda line: f";{line};;"),
    "title in a code page": lambda text: f"Délais 2023;;\r\n\r\n{text}".encode("cp1252"),
    "sep line": lambda text: f"sep=;\r\n{text}",
    "comments": lambda text: f"# {text}# the end\n",
    "all in one cell": each_line(lambda line: '"' + line.replace('"', '""') + '"'),
    "all quoted": each_line(lambda line: '"' + line.replace('"', "").replace(";", '","') + '"'),
    "columns reversed": each_line(lambda line: ";".join(line.split(";")[::-1])),
    "aligned": each_line(lambda line: "".join(f"{cell:>14}" for cell in line.split(";"))),
    "header again": lambda text: text.replace("\n2;", f"\n{text.splitlines()[0]}\n2;"),
    "other spellings": lambda text: text.replace("1.250;7", "+.125D+01;7.0"),
    "thousands": lambda text: text.replace("525601.25", "525,601.25"),
}


@pytest.mark.parametrize("change", AS_SAVED.values(), ids=AS_SAVED)
def test_a_table_as_people_save_it(change):
    assert read(change(DELAYS)) == read(DELAYS)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("63.875", "abc", "column 6 (DELAY1_S26): 'abc' is no number"),
        ("63.875", "1_0", "column 6 (DELAY1_S26): '1_0' is no number"),
        ("63.875", "inf", "column 6 (DELAY1_S26): 'inf' is no number"),
        ("63.875", "1e999", "column 6 (DELAY1_S26): '1e999' is too large"),
        ("63.875", "12-05", "column 6 (DELAY1_S26): '12-05' is no number"),
        ("63.875", "6,39E+01", "column 6 (DELAY1_S26): '6,39E+01' has ',' where earlier"),
        (";15", ";1.5", "column 7 (GIVEI1_S26): '1.5' is no whole number"),
        ("2;2286", "2;2,000", "column 2 (GWEEK_S26): the comma in '2,000' may mark"),
        (";15", "", "column 7 (GIVEI1_S26) is missing: the row has 6 cells and the header 7"),
        (";15", ";15;1", "column 8 has no name"),
    ],
)
def test_a_bad_row_is_named_and_written_back(old, new, reason):
    text = DELAYS.replace(old, new)
    records = good, damage = read(text)
    assert good == read(DELAYS)[0]
    assert (damage.line, damage.reason[: len(reason)]) == (3, reason)
    assert pegasus.encode(records) == text.encode()
    with pytest.raises(DecodeError, match="line 3: column"):
        pegasus.decode(text.encode())


def test_the_command_names_file_line_and_column(tmp_path):
    (path := tmp_path / "x.M26").write_text(DELAYS.replace("63.875", "abc"))
    result = run("summary", "--strict", path)
    assert result.exit_code == 1
    assert f"{path}: line 3: column 6 (DELAY1_S26)" in result.stderr


@pytest.mark.parametrize("mask", ["180", "1.8E+40", "0,00E+00"])
def test_a_mask_that_became_a_number_is_refused(mask):
    assert "taken for a number" in read(MASK.format(mask))[0].reason


def test_only_the_icd_has_short_masks():
    assert "no mask of 54 hex digits" in read(MASK.format("FFFF"))[0].reason
    assert read("Sample;SVMASK_S1\n1;ffff\n")[0]["SVMASK_S1"] == "FFFF" + "0" * 50


@pytest.mark.parametrize("delimiter", [";", " "])
def test_empty_last_cells_may_be_trimmed_only_where_type_24_has_them(delimiter):
    full = filled(TABLES["sfc"])
    short = full.table.row(
        {k: None if full.table.specs[k].optional else v for k, v in full.values.items()}
    )
    assert read(pegasus.encode([short], delimiter=delimiter).rstrip(b"; \n")) == [short]
    cut = pegasus.encode([full], delimiter=delimiter).rsplit(delimiter.encode(), 7)[0]
    assert "(UDREI07) is missing" in read(cut)[0].reason


def test_further_columns_are_kept_as_text():
    text = (
        DELAYS.replace('26"\r', '26";"Note"\r').replace("7\r", '7;"a;b"\r').replace("5\r", '5;""\r')
    )
    rows = read(text)
    assert [row.extra for row in rows] == [{"Note": "a;b"}, {"Note": ""}]
    assert pegasus.encode(rows) == text.encode()
    assert gnsscodec.columns(text.encode())["pegasus.m26"]["extra.Note"].tolist() == ["a;b", ""]


@pytest.mark.parametrize(
    "text",
    [
        "RX_WEEK;RX_TOM;PRN;NAV_LAT\n2286;1.12;123;4.5\n",
        "1 1030 232020.25 122 0\n2 1030 232024.25 122 3\n",
        "Sample,value\n1,2\n",
    ],
)
def test_other_tables_are_not_taken_for_ours(text):
    with pytest.raises(gnsscodec.FormatError):
        read(text)
    assert all(isinstance(record, Damage) for record in read(text, format="pegasus"))


def test_a_column_that_is_named_twice():
    first, *others = read(DELAYS.replace("BN_S26", "prn_s26"))
    assert first.reason == "columns 4 and 5 are both named 'PRN_S26'"
    assert [type(each) for each in others] == [Damage, Damage]


@pytest.mark.parametrize("header", ["week time lat lon h", "REFWEEK REFSEC REFLAT REFLON H (m)"])
def test_the_header_of_a_track_may_say_anything(header):
    (row,) = read(f"{header}\n1090  301501.05 52.6 -10.5 837.3\n")
    assert pegasus.encode([row]) == (
        b'"REFWEEK" "REFSEC" "REFLAT" "REFLON" "REFALT"\r\n'
        b"1090 301501.050000 52.600000000 -10.500000000 837.300\r\n"
    )


def test_a_truncated_week_is_resolved_only_on_request():
    text = DELAYS.replace("2286", "238")
    assert read(text)[0]["GWEEK_S26"] == 238
    assert read(text, reference_time=datetime.datetime(2020, 1, 1)) == read(DELAYS)


def test_coarse_and_fine_parts_status_bits_and_two_digit_years():
    names = "ACUTC_year ACUTC_month ACUTC_day ACUTC_hrs ACUTC_mins ACUTC_secs PRC23 PRF23 MS23"
    rows = read(f"{names}\n70 1 2 3 4 5 25150720 37.5 13\n69 1 2 3 4 5 0 0 0\n")
    assert rows[0].total("PRC23") == 25150757.5
    status = pegasus.ChannelStatus
    assert status(rows[0]["MS23"]) == status.EPHEMERIS | status.P_CODE | status.DELTA_RANGE_VALID
    assert [row.utc_time.year for row in rows] == [1970, 2069]
    assert not list(pegasus.check_ranges(rows))


def test_values_out_of_range_are_kept_and_listed_on_request():
    rows = read(DELAYS)
    assert rows[1]["BN_S26"] == 9
    assert list(pegasus.check_ranges(rows)) == [("m26", 2, "BN_S26", 9, 0, 8)]
    _, report, row = json_lines(run("decode", "--check-ranges", "-", input=DELAYS).stdout)
    assert report["reason"] == "row 2, column BN_S26: 9 is above the ICD's maximum, 8"
    assert (report["line"], row["values"]["BN_S26"]) == (3, 9)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"BN_S26": 1.5}, "BN_S26: expected a whole number"),
        ({"BN_S26": "4"}, "BN_S26: expected a number"),
        ({"DELAY1_S26": float("nan")}, "DELAY1_S26: expected a finite number"),
        ({"DELAY1_S26": 10**400}, "DELAY1_S26: expected a finite number"),
        ({"DELAY1": 1}, "'DELAY1' is not one of this table"),
        ({"DELAY2_S26": 1}, "'DELAY2_S26' is not in every row"),
    ],
)
def test_what_cannot_be_written(change, fault):
    row = read(DELAYS)[0]
    with pytest.raises(EncodeError, match=fault):
        pegasus.encode([row, row.table.row(row.values | change)])


def test_a_file_holds_one_table():
    with pytest.raises(EncodeError, match="one table"):
        pegasus.encode([filled(TABLES["m00"]), filled(TABLES["mtx"])])


def test_an_empty_cell_is_not_lost_between_blanks():
    rows = [row.table.row(row.values | {"BN_S26": None}) for row in read(DELAYS)]
    assert read(pegasus.encode(rows, delimiter=" ")) == rows


@pytest.mark.parametrize("size", [1, 7])
def test_chunks_do_not_matter(size):
    data = f"A title\n{DELAYS}broken".encode("utf-16")
    assert feed_in_pieces(pegasus.Framer(), data, size) == read(data)


def test_an_endless_line_is_refused():
    records = read(DELAYS + "3;" + "0" * 70000 + ";1;123;4;1;7\n")
    assert {each.reason for each in records[2:]} == {"the line is longer than 65535 bytes"}


@settings(max_examples=150)
@given(
    st.integers(0, len(DELAYS)), st.integers(0, 6), st.text('0159;,. \t\n"-+eE#x\0é', max_size=6)
)
def test_any_edit_gives_rows_that_can_be_written_or_damage(start, length, text):
    data = (DELAYS[:start] + text + DELAYS[start + length :]).encode()
    rows = [each for each in read(data, format="pegasus") if isinstance(each, pegasus.Row)]
    gnsscodec.columns(data, format="pegasus", check_ranges=True)
    for row in rows:
        assert read(pegasus.encode([row])) == [row]
