"""SISNeT lines."""

from datetime import datetime

import pytest

import gnsscodec
from gnsscodec import DecodeError, EncodeError, sbas
from gnsscodec.files import sisnet
from tests.edas import streams
from tests.support import feed_in_pieces, run, shared_file

# A null message: preamble 53, type 63, zeros and the CRC.
NULL = sbas.encode(sbas.l1.Null())
LINE = b"*MSG,1170,561019,53FC0/35%s*%02X\r\n" % (
    NULL[28:].hex().upper().encode()[1:],
    0x53 ^ 0xFC ^ NULL[28] ^ NULL[29] ^ NULL[30] ^ NULL[31],
)


def test_real_lines_have_the_peers_values_and_come_back():
    data = shared_file("edas/sisnet-lines.txt").read_bytes()
    records = list(gnsscodec.read(data, strict=True))
    for row in streams.shared_vectors("sisnet-lines.expected"):
        text = f"*MSG,1,2,{row['payload']}\r\n".encode()
        line = records[row["line"] - 1] if row["line"] else sisnet.decode(text)
        assert sbas.encode(line.message).hex().upper() == row["hex"].ljust(64, "0")
        assert (line.message.number, line.digits) == (row["sbas_type"], len(row["hex"]))
        assert (line.week, line.gps_time_of_week) == (row.get("week", 1), row.get("tow", 2))
        assert sisnet.encode(line).endswith(row["payload"].encode() + b"\r\n")
    assert records[-1] == sisnet.OtherLine(keyword="ERR", text="2,Access Denied")
    assert run("encode", "-", input=run("decode", "-", input=data).stdout).stdout_bytes == data


def test_the_run_length_code():
    short, digits = "0|857B|4AAA0/2F", "0" * 8 + "57BBBBAAA" + "0" * 47
    assert (sisnet.expand(short), sisnet.shorten(digits)) == (digits, short)


def test_the_week_is_resolved_only_against_a_reference():
    assert sisnet.decode(LINE).gps_time is None
    line = sisnet.decode(LINE, prn=123, reference_time=datetime(2020, 1, 1))
    assert (line.prn, line.gps_time) == (123, datetime(2022, 1, 29, 11, 50, 19))
    assert sisnet.decode(LINE.replace(b"1170", b"2194")).gps_time == line.gps_time
    assert sisnet.encode(line) == LINE


def test_it_converts_to_ems_and_back():
    options = ("--prn", "123", "--reference-time", "2022-01-01")
    ems = run("convert", "-", "--to", "ems", *options, input=b"*AUTH\r\n" + LINE).stdout_bytes
    assert ems.split() == [*b"123 22 01 29 11 50 19 63".split(), NULL.hex().upper().encode()]
    assert sisnet.encode(next(gnsscodec.read(ems))) == LINE.replace(b"1170", b"2194")


@pytest.mark.parametrize(
    "saved",
    [
        LINE.strip(),
        LINE.lower(),
        LINE.decode().encode("utf-16"),
        b"\xef\xbb\xbfSISNeT log\n\n  " + LINE.replace(b",", b", "),
    ],
)
def test_lines_as_people_save_them(saved):
    assert list(gnsscodec.read(saved)) == [sisnet.decode(LINE)]
    assert feed_in_pieces(sisnet.Framer(), saved, 1) == [sisnet.decode(LINE)]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        (b"53FC", b"53FD", "the checksum is"),
        (b"0/35", b"0/31", "expands to 60"),
        (b"53FC", b"|453FC", "misplaced '|'"),
        (b"0/35", b"0/FF" * 9999, "expands to"),
        (b"1170", b"-1", "the week"),
        (b"561019", b"661019", "past the end"),
        (b"1170,", b"", "2 fields"),
        (b"\r\n", b"0\r\n", "checksum of one or two"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_bad_line_is_damage_that_names_the_cause(old, new, reason):
    bad = LINE.replace(old, new)
    _, damage, _ = gnsscodec.read(LINE + bad + LINE)
    assert (damage.line, damage.data, reason in damage.reason) == (2, bad, True)
    with pytest.raises(DecodeError):
        sisnet.decode(bad)


def test_a_frame_with_a_bad_crc_is_reported_and_kept():
    bad = LINE.replace(b"53FC0/35", b"53FC11110/31")
    report, line = gnsscodec.read(bad)
    assert (report.data, line.message.type_name) == (b"", "sbas.bad_frame")
    assert sisnet.decode(LINE).message.type_name == "sbas.l1.63"
    assert sisnet.encode(line) == bad.replace(b"1111", b"1|4")


def test_a_password_is_never_given_back():
    done = run("decode", "-", input=b"AUTH,me,hunter2\r\n*AUTH\r\n" + LINE)
    assert "holds a password" in done.stdout
    assert "hunter2" not in done.output
    assert b"hunter2".hex() not in done.output


def test_a_line_cannot_hold_another():
    with pytest.raises(EncodeError, match="printable"):
        sisnet.encode(sisnet.OtherLine(keyword="TXT", text="a\r\n*STOP"))
