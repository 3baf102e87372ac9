"""RTKLIB's log, RINEX-B and logs in hex, and their conversion to EMS."""

import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import EncodeError, sbas
from gnsscodec.files import ems, rinex_b, sbas_log, sbs
from tests.sbas.samples import (
    CLASSIC,
    MULTI_BAND,
    SAMPLE,
    TYPE_3,
    TYPE_36,
    damage,
    frames,
    recorded,
    sample_lines,
    written,
)
from tests.support import feed_in_pieces, run, shared_file, shared_files

#: The last second of GPS week 1994, which is that of ``CLASSIC``.
WEEK_AND_SECOND = "1994 604799"
SBS = f"{WEEK_AND_SECOND} 120  3 : {TYPE_3[:56]}40\n".encode()
RINEX = written(sample_lines()[:4], "rinex-b")


def to_ems(source, *options):
    data = source if isinstance(source, bytes) else source.read_bytes()
    return run("convert", "--to", "ems", *options, "-", input=data)


def essentials(records):
    return [(frame.prn, frame.gps_time, frame.message) for frame in frames(records)]


@pytest.mark.parametrize(
    ("log", "options"),
    [
        (SBS.decode(), ()),
        (f"1994\t604799.0\t120\t0\t 32\t{TYPE_3.lower()}", ()),
        (f"{WEEK_AND_SECOND} 120 {TYPE_3}", ()),
        (f"{WEEK_AND_SECOND} {TYPE_3}", ("--prn", 120)),
        (f"970 604799 120 {TYPE_3}", ("--reference-time", "2016-01-01")),
        (
            f"; a comment\n   0 604799.12 120  3 : {TYPE_3.lower()}",
            ("--reference-time", "2018-04-02"),
        ),
    ],
)
def test_each_log_becomes_the_same_ems_line(log, options):
    assert to_ems(log.encode(), *options).stdout_bytes == CLASSIC


@pytest.mark.parametrize(
    ("log", "option"),
    [(f"{WEEK_AND_SECOND} {TYPE_3}", "--prn"), (f"0 12.5 120 3 : {TYPE_3}", "--reference-time")],
)
def test_a_log_decodes_without_the_option_that_its_conversion_names(log, option):
    (line,) = gnsscodec.read(log.encode())
    assert line.message.type_name == "sbas.l1.3"
    assert line.gps_time or line.gps_time_of_week == 12.5
    result = to_ems(log.encode())
    assert result.exit_code == 1
    assert option in result.stderr


@pytest.mark.parametrize("line", [SBS, f"1994 9 120 0 32 {TYPE_3}\n".encode()])
@pytest.mark.parametrize("cut", [7, 11, 13, 16])
def test_a_line_that_lost_its_start_is_damage(line, cut):
    assert [each.line for each in damage(gnsscodec.read(line + line[cut:] + line))] == [2]


def test_a_cut_week_in_sbs_is_damage():
    assert "no full GPS week" in next(gnsscodec.read(SBS[1:] + SBS)).reason


def test_bare_hex_lines():
    lines = gnsscodec.read(f"{TYPE_3}\n{TYPE_36}\n".encode())
    assert [line.message.type_name for line in lines] == ["sbas.l1.3", "sbas.dfmc.36"]


def test_l5_keeps_its_fraction_and_the_l1_format_on_l5_is_not_flagged_as_dfmc():
    result = to_ems(f"1994 126511.844986 136 1 32 {TYPE_36}\n1994 9 128 1 32 {TYPE_3}".encode())
    dual, single = result.stdout_bytes.splitlines(keepends=True)
    assert dual == MULTI_BAND
    assert (ems.decode(single).band, ems.decode(single).message.standard) == ("X5", "l1")
    assert "1 frames on L5 are in the L1 format" in result.stderr


def test_the_flags_choose_standard_and_layout():
    line = f"{WEEK_AND_SECOND} 120 {TYPE_3}".encode()
    assert '"sbas.dfmc.12"' in run("decode", "--standard", "DFMC", "-", input=line).stdout
    correction = sbas.frame.with_crc((5 << 6 | 32) << 216) << 6
    line = f"{WEEK_AND_SECOND} 131 {correction:064X}".encode()
    assert '"layout":"C"' in run("decode", "--dfmc-layout", "131=c", "-", input=line).stdout
    assert run("decode", "--dfmc-layout", "D", "-", input=line).exit_code == 2


@pytest.mark.parametrize("format", ["sbs", "rinex-b"])
def test_there_and_back(format):
    data = written(sample_lines(), format)
    decoded = run("decode", "-", input=data).stdout_bytes
    assert run("encode", "-", input=decoded).stdout_bytes == data
    assert to_ems(data).stdout_bytes == SAMPLE.read_bytes()


@pytest.mark.parametrize("data", [SBS * 3, RINEX], ids=["sbs", "rinex-b"])
def test_files_as_people_save_them(data):
    for saved in (
        data.lower(),
        data.replace(b"\n", b"  \r\n\r\n"),
        data.replace(b" ", b"\t"),
        data.rstrip(),
        b"Some title\n" + data,
        data.decode().encode("utf-16"),
    ):
        records = list(gnsscodec.read(saved))
        assert frames(records) == frames(gnsscodec.read(data))
        assert not damage(records)


def test_sbs_never_gives_a_bad_frame_a_good_crc():
    (lost,) = gnsscodec.read(SBS.replace(b": 53", b": 00"))
    assert "preamble" in lost.reason
    bad = frames(gnsscodec.read(CLASSIC.replace(b"FD8", b"FD9")))
    with pytest.raises(EncodeError, match="no CRC"):
        written(bad, "sbs")


@pytest.mark.parametrize("line", [6, 7, 8])
@pytest.mark.parametrize("harm", [lambda x: b"", lambda x: x[:20] + b"\n", lambda x: b"?" + x])
def test_a_harmed_rinex_frame_is_one_damage(line, harm):
    lines = RINEX.splitlines(keepends=True)
    lines[line] = harm(lines[line])
    records = list(gnsscodec.read(b"".join(lines)))
    assert [each.line for each in damage(records)] == [7]
    assert essentials(records) == essentials(sample_lines()[:1] + sample_lines()[2:4])
    assert written(records) == b"".join(lines)


def test_a_rinex_header_without_its_end_is_reported():
    records = list(gnsscodec.read(RINEX.replace(b"END OF HEADER", b"")))
    assert "END OF HEADER" in records[0].reason
    assert len(frames(records)) == 4


@given(
    st.sampled_from([(sbs, SBS * 3), (rinex_b, RINEX), (sbas_log, f"1 2 3 {TYPE_3}\n".encode())]),
    st.integers(0, 900),
    st.binary(max_size=6) | st.text("0123456789 :.\n", max_size=12).map(str.encode),
    st.integers(1, 80),
)
def test_any_harm_gives_records_however_it_is_chunked(carrier, at, junk, size):
    module, data = carrier
    at %= len(data)
    data = data[:at] + junk + data[at + 3 :]
    records = feed_in_pieces(module.Framer(), data, size)
    assert records
    assert records == feed_in_pieces(module.Framer(), data, len(data))


@pytest.mark.parametrize("path", shared_files("sbas/*.[0-9][0-9]b", "sbas/[em]*.sbs"))
def test_files_of_glab_and_rtklib_come_back_byte_for_byte(path):
    assert written(recorded(path)) == path.read_bytes()


@pytest.mark.parametrize("path", shared_files("sbas/*.11b", "sbas/*.23b"))
def test_glabs_rinex_gives_the_ems_that_it_was_made_from(path):
    lines = to_ems(path).stdout.splitlines()
    assert len(lines) >= 40
    assert lines == path.with_suffix(".ems").read_text().splitlines()[: len(lines)]


def test_receiver_bytes_of_the_rinex_proposal():
    second = frames(recorded(shared_file("sbas/rinexb-proposal-example.02b")))[1]
    assert (second.prn, second.receiver_index, second.extra_bytes.hex()) == (122, 1, "050472")
    assert second.gps_time == datetime.datetime(2002, 1, 29, 0, 0, 1)


@pytest.mark.parametrize("path", shared_files("sbas/asia*.sbs", "has/x20p-20250828.ubx"))
def test_conversion_of_real_logs_gives_sound_lines(path):
    records = list(gnsscodec.read(to_ems(path).stdout_bytes))
    dated = [frame for frame in frames(recorded(path)) if frame.gps_time]
    assert not damage(records)
    assert [(x.prn, x.message) for x in records] == [(x.prn, x.message) for x in dated]
