"""Binary PDUs and lines of hex, from Python and from the command line."""

import io

import pytest

import gnsscodec
from gnsscodec import rrlp
from gnsscodec.errors import EncodeError
from gnsscodec.records import Damage
from gnsscodec.rrlp import files
from tests.support import json_lines, run, shared_file

LINES = ["400178a8", "26", "22044080"]
PDUS = [rrlp.decode(bytes.fromhex(line)) for line in LINES]
TEXT = "\n".join(LINES) + "\n"


def read(data, format="rrlp"):
    return list(gnsscodec.read(data, format=format))


def written(records):
    gnsscodec.write(target := io.BytesIO(), records)
    return target.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.upper().strip().encode(),
        TEXT.replace("\n", "\r\n\r\n").encode("utf-8-sig"),
        TEXT.replace("\n", " \t\r").encode("utf-16"),
        TEXT.encode("utf-16-be"),
        b"# from the log\n40 01 78 a8\n0x26\n  22:04:40:80\n",
        b"0x40, 0x01, 0x78, 0xA8,\n26\n2204 4080",
    ],
)
def test_hex_as_people_save_it(data):
    assert [pdu.replace(line=None) for pdu in read(data)] == PDUS
    assert [
        r for batch in files.read((bytes([b]) for b in data), "published") for r in batch
    ] == read(data)


@pytest.mark.parametrize("octets", [*LINES, "46", "66", "2500140480c02000", "2840", "ffff"])
def test_a_binary_pdu_comes_back_binary(octets):
    data = bytes.fromhex(octets)
    (record,) = read(data)
    assert isinstance(record, Damage) == (octets in ("2840", "ffff"))
    assert written([record]) == data


def test_a_line_comes_back_as_a_line_and_several_pdus_as_lines():
    assert written(read(b"26\n")) == b"26\n"
    assert written(PDUS) == TEXT.encode()


def test_bad_lines_are_named_and_kept():
    data = b"PDU\n26\n400178\n400178a\n26\n"
    title, _, cut, odd, _ = records = read(data)
    assert str(title) == "line 1: 'PDU' is not hex in whole octets"
    assert str(cut).startswith("line 3: rrlp.pdu component.position_request.instructions.method")
    assert str(odd) == "line 4: '400178a' is not hex in whole octets"
    assert written(records) == data
    assert "not hex" in read(b"400178a\n")[0].reason


def test_a_line_that_is_too_long_is_refused_whole():
    data = b"26\n" + b"26" * 40000 + b"\n26\n"
    records = read(data)
    assert [record.line for record in records if not isinstance(record, Damage)] == [1, 3]
    assert written(records) == data


def test_binary_input_past_the_limit_is_damage():
    data = b"\x26" + bytes(70000)
    assert {type(record) for record in read(data)} == {Damage}


def test_octets_after_a_pdu_are_reported_and_kept():
    data = bytes.fromhex("400178a82b2b")
    report, _ = records = read(data)
    assert report.reason == "2 octets follow the PDU, and are kept with it"
    assert written(records) == data


def test_layouts_are_not_mixed_in_a_file():
    with pytest.raises(EncodeError, match="could not be told apart"):
        written([PDUS[0], rrlp.decode(b"\x26", layout="draft")])
    with pytest.raises(ValueError, match="'published' or 'draft'"):
        rrlp.decode(b"\x26", layout="v13")


def test_it_is_never_detected():
    result = run("decode", "-", input=TEXT)
    assert result.exit_code == 1
    assert "--format" in result.stderr


@pytest.mark.parametrize(("format", "layout"), [("rrlp", "published"), ("rrlp-draft", "draft")])
def test_the_commands(format, layout, tmp_path):
    decoded = run("decode", "--format", format, "-", input=TEXT).stdout
    assert {(row["type"], row["layout"]) for row in json_lines(decoded)} == {("rrlp.pdu", layout)}
    edited = decoded.replace('"response_time":4', '"response_time":8')
    assert run("encode", "-", "-o", tmp_path / "out", input=edited).exit_code == 0
    assert (tmp_path / "out").read_text() == TEXT.replace("78a8", "78b8")
    assert "measureResponseTime" in run("explain", "--format", format, LINES[0]).stdout


def test_the_real_file_through_json_and_tables(tmp_path):
    path = shared_file("rrlp/real.hex")
    decoded = run("decode", "--format", "rrlp", path).stdout
    run("encode", "-", "-o", tmp_path / "out", input=decoded)
    assert (tmp_path / "out").read_bytes() == path.read_bytes()
    tables = gnsscodec.columns(path, format="rrlp")
    almanacs = tables["rrlp.pdu.component.assistance_data.gps.almanac.satellites"]
    assert almanacs.units["sqrt_a"] == "m^0.5"
    assert abs(almanacs["sqrt_a"][:31] - 5153.6).max() < 2
