import datetime
import json
import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import DecodeError, EncodeError, sbas
from gnsscodec.bits import BitString
from gnsscodec.files import ems
from gnsscodec.records import Damage
from gnsscodec.sbas import l1
from gnsscodec.sbas.frame import with_crc
from gnsscodec.schema.columnar.from_records import tables_of
from gnsscodec.schema.columnar.table import join
from tests.sbas.samples import (
    CLASSIC,
    LOOKS_LIKE_L1,
    MULTI_BAND,
    NOON,
    SAMPLE,
    TYPE_3,
    TYPE_36,
    damage,
    frames,
    recorded,
    sample_lines,
    written,
)
from tests.support import (
    ROOT,
    assert_same_tables,
    feed_in_pieces,
    run,
    run_python,
    shared_file,
    shared_files,
)

CLEAN = SAMPLE.read_bytes()
LINES = CLEAN.splitlines(keepends=True)
BAD_CRC = CLASSIC.replace(b"FD8", b"FD9")
#: Lines in the standard form that take some care to write back.
UNUSUAL = [
    CLASSIC.replace(b"\n", b"\r\n"),
    CLASSIC.replace(b"59 59", b"59 60"),
    CLASSIC.replace(b"9780", b"97BF"),
    CLASSIC.replace(b" 3 ", b" 26 "),
    CLASSIC.replace(b"59 3", b"59.000000 L1 00FA 03"),
    CLASSIC.replace(b"59 3", b"59.120000 L5 00FA 03"),
    CLASSIC.replace(b"120 18 03 31", b"000 70 01 01"),
    CLASSIC.replace(b"120 18 03 31 23 59 59", b"999 69 12 31 23 59 60"),
    BAD_CRC,
    BAD_CRC.replace(b" 3 ", b" 4 "),
    MULTI_BAND,
    MULTI_BAND.replace(b"31.844986", b"60.000001"),
    MULTI_BAND.replace(b"L5", b"T1"),
    MULTI_BAND.replace(b".844986 L5 00FA", b""),
    b"123 18 03 26 11 08 31.844986 X2 0108 75 " + b"62FACE" * 11 + b"\n",
    b"123 18 03 26 11 08 31.844986 I- 0001 00 C1\n",
]


def read(data, **options):
    return list(gnsscodec.read(data, format="ems", **options))


def through_json(data):
    decoded = run("decode", "--format", "ems", "-", input=data).stdout_bytes
    return run("encode", "-", input=decoded).stdout_bytes


def test_the_sample_is_what_its_script_makes(tmp_path):
    script = ROOT / "examples" / "make_ems_sample.py"
    launch = f"import runpy; runpy.run_path({str(script)!r}, run_name='__main__')"
    run_python("-c", launch, tmp_path / "made.ems")
    assert (tmp_path / "made.ems").read_bytes() == CLEAN


def test_fields_of_both_forms():
    classic, multi_band = ems.decode(CLASSIC), ems.decode(MULTI_BAND.decode())
    assert (classic.prn, classic.band, classic.message.type_name) == (120, "L1", "sbas.l1.3")
    assert classic.gps_time == datetime.datetime(2018, 3, 31, 23, 59, 59)
    assert (multi_band.band, multi_band.message.type_name) == ("L5", "sbas.dfmc.36")
    assert multi_band.gps_time == datetime.datetime(2018, 3, 26, 11, 8, 31, 844_986)
    assert ems.decode(CLASSIC.replace(b"59 59", b"59 60")).gps_time == datetime.datetime(2018, 4, 1)
    assert ems.decode(MULTI_BAND.replace(b"L5", b"T1")).message == multi_band.message
    assert ems.explain(CLASSIC).message == classic.message


@pytest.mark.parametrize("line", UNUSUAL)
def test_a_standard_line_survives_json(line):
    assert len(frames(read(line))) == 1
    assert through_json(line) == line


@pytest.mark.parametrize("path", shared_files("sbas/*.ems"))
def test_recordings_survive_json(path):
    records = recorded(path)
    assert written(records) == path.read_bytes()
    for record in {repr(getattr(each, "message", 0))[:80]: each for each in records[:600]}.values():
        assert gnsscodec.from_json(gnsscodec.to_json(record)) == record


def test_examples_of_the_multi_band_document():
    path = shared_file("../specs/multi-band-egnos-file-format-1.4.txt")
    lines = re.findall(r"^(\d{3} 18 .*?)\\(?:CR|LF)", path.read_text(), re.MULTILINE)
    verdicts = []
    for line in lines:
        try:
            verdicts.append(ems.decode(line).message.type_name)
        except DecodeError as error:
            verdicts.append(error.reason)
    assert re.fullmatch("bad CRC.*; the type column says 4 but the bits say 26", verdicts[0])
    assert verdicts[3] == "the frame has 68 hex digits, and needs 66"
    sound = [name for name in verdicts if name.startswith("sbas.")]
    assert sorted(sound) == ["sbas.dfmc.36"] * 4 + ["sbas.l1.3"] * 2
    for line, verdict in zip(lines[4:], verdicts[4:], strict=True):
        assert (
            verdict in sound or f"has {len(line.split()[-1])} hex digits, and needs 64" in verdict
        )


def test_a_bad_crc_is_reported_kept_and_not_counted_as_its_type():
    report, line = read(BAD_CRC)
    assert (report.data, report.line) == (b"", 1)
    assert "bad CRC" in report.reason
    assert (line.message.number, len(line.message.bits)) == (3, 250)
    summary = json.loads(run("summary", "--json", "-", input=BAD_CRC + CLASSIC).stdout)
    assert summary["counts"] == {"ems.line": 2, "sbas.bad_frame": 1, "sbas.l1.3": 1}
    assert summary["damage"] == 1


def test_a_wrong_type_column_is_not_put_on_another_message():
    report, line = read(CLASSIC.replace(b" 3 ", b" 26 "))
    assert report.reason == "the type column says 26 but the bits say 3"
    assert line.message == ems.decode(CLASSIC).message
    assert ems.encode(line.replace(message=l1.Null())).split()[7] == b"63"


def test_an_edit_gets_a_new_crc():
    edited = run("decode", "-", input=CLASSIC).stdout.replace("-1.25", "2.5", 1)
    line = ems.decode(run("encode", "-", input=edited).stdout_bytes)
    assert line.message.corrections[1].prc == 2.5


@pytest.mark.parametrize("stated", [b"40", b"00"])
def test_a_dfmc_ephemeris_on_l5_is_no_do_not_use_whatever_the_column_says(stated):
    frame = sbas.encode(LOOKS_LIKE_L1).hex().encode()
    line = MULTI_BAND.replace(b"36 " + TYPE_36.encode(), stated + b" " + frame)
    assert read(line)[-1].message.type_name == "sbas.dfmc.40"


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.lower(),
        CLEAN.replace(b" ", b"\t"),
        CLEAN.replace(b" ", b"  "),
        CLEAN.replace(b" ", b"\xc2\xa0"),
        CLEAN.replace(b"\n", b" \t\n"),
        CLEAN.replace(b"\n", b"\n\n"),
        CLEAN.replace(b"\n", b"\r"),
        CLEAN.replace(b" 24 03 ", b" 2024 3 "),
        CLEAN.rstrip(),
        CLEAN + b"\x1a",
        b"EGNOS messages, PRN 123, 14 March 2024\n\nPRN YY MM DD hh mm ss MT frame\n" + CLEAN,
        CLEAN.replace(b"\n", b"\n# joined here\n\xef\xbb\xbf", 1),
        *(CLEAN.decode().encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
    ],
    ids=range(16),
)
def test_files_as_people_save_them(saved):
    assert tuple(gnsscodec.read(saved)) == sample_lines()


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (CLASSIC[:50], "the frame has 26 hex digits, and needs 64"),
        (CLASSIC[:12], "has 9 or 11 fields, and this has 4"),
        (CLASSIC[30:], "has 9 or 11 fields, and this has 1"),
        (b"#" + CLASSIC[1:], "the PRN '#20' is no number"),
        (CLASSIC[1:], "the PRN '20' is cut"),
        (b"no data here", "has 9 or 11 fields, and this has 3"),
        (CLASSIC.replace(b"530C", b"53OC"), "character 3 of the frame, 'O', is no hex digit"),
        (CLASSIC.replace(b"530C", b"5_0C"), "character 2 of the frame"),
        (CLASSIC.replace(b"03 31", b"02 30"), "2018-02-30 23:59 is no date and time"),
        (CLASSIC.replace(b"59 59", b"59 61"), "the second '61' is no number from 0 to 60"),
        (MULTI_BAND.replace(b"L5", b"A5"), "the band flag 'A5'"),
        (MULTI_BAND.replace(b"00FA", b"0100"), "band L5 cannot have 256 bits"),
    ],
)
def test_a_garbled_line_is_one_damage(line, reason):
    line = line.rstrip() + b"\n"
    data = CLASSIC + line + MULTI_BAND
    before, lost, after = read(data)
    assert (lost.line, lost.data) == (2, line)
    assert reason in lost.reason
    assert (before, after) == (ems.decode(CLASSIC), ems.decode(MULTI_BAND))
    assert through_json(data) == data


def test_an_endless_line_comes_in_pieces_and_its_end_is_no_record():
    data = b"1" * (1 << 17) + CLASSIC + MULTI_BAND
    records = feed_in_pieces(ems.Framer(), data, 5000)
    assert records == read(data)
    assert [type(each) for each in records] == [Damage, Damage, Damage, ems.EmsLine]
    assert written(records) == data


def test_a_cut_last_line_does_not_swallow_the_next_file():
    assert written(read(CLASSIC + CLASSIC[:40]) + read(MULTI_BAND)).endswith(b"\n" + MULTI_BAND)


def every_type(seed):
    """Many random frames of every type of both standards, from satellites of each layout."""
    source, lines = random.Random(seed), []
    for band, preamble, width in (("L1", 0x9A, 8), ("L5", 0x9, 4)):
        for number in range(64):
            is_declared = number in (0, 6, 7, 9, 10, 12, 17, 18, 63) or 24 <= number <= 47
            for _ in range(36 if is_declared or number < 6 else 1):
                data = source.getrandbits(220 - width) * (source.random() < 0.9)
                frame = BitString(with_crc((preamble << 6 | number) << 220 - width | data), 250)
                prn = 130 if seed % 2 else 122
                message = sbas.decode(
                    frame, standard="l1" if band == "L1" else "dfmc", dfmc_layout="BA"[seed % 2]
                )
                time = NOON + datetime.timedelta(seconds=source.uniform(-1.7e9, 1.4e9))
                lines.append(sbas.ReceivedFrame(prn=prn, gps_time=time, band=band, message=message))
    source.shuffle(lines)
    return written(lines)


def check_all_routes_agree(data, **options):
    """Small chunks are read line by line, and large ones in bulk."""
    slowly = feed_in_pieces(ems.Framer(**options), data, 1000)
    for size in (len(data), 17_001):
        assert feed_in_pieces(ems.Framer(**options), data, size) == slowly
    tables = gnsscodec.columns(data, format="ems", **options)
    assert_same_tables(tables, tables_of(slowly))
    return slowly


@pytest.mark.parametrize(("seed", "layout"), [(1, None), (2, None), (4, "C")])
def test_bulk_equals_line_by_line_for_every_type(seed, layout):
    data = every_type(seed) + b"".join(UNUSUAL) + CLEAN.replace(b"\n", b"\r\n").rstrip()
    assert written(check_all_routes_agree(data, dfmc_layout=layout)) == data + b"\r\n"


def test_bulk_equals_line_by_line_whichever_character_is_wrong():
    lines = [
        line[:at] + letter + line[at + 1 :]
        for line in (CLASSIC, LINES[20], MULTI_BAND, CLASSIC.replace(b"03 31", b"02 28"))
        for at in [*range(len(line) - 62), len(line) - 2]
        for letter in (b"0", b"2", b"6", b"9", b" ", b":", b"/", b"\r", b"\n", b"\xff")
    ]
    check_all_routes_agree(CLEAN + b"".join(lines))


def test_tables_do_not_depend_on_where_a_long_file_is_cut(monkeypatch):
    from gnsscodec.files.ems import bulk

    data = (CLEAN * 2 + BAD_CRC + b"junk\n" + UNUSUAL[-1]) * 4
    whole = gnsscodec.columns(data)
    monkeypatch.setattr(bulk, "_TABLE_LINES", 300)
    monkeypatch.setattr(bulk, "_SCAN_BYTES", 20_000)
    chunks = [data[at : at + 7001] for at in range(0, len(data), 7001)]
    assert_same_tables(join(bulk.column_chunks(chunks)), whole)


@settings(max_examples=settings.default.max_examples // 2)
@given(st.integers(1, 8), st.integers(0, 87), st.integers(1, 80), st.binary(max_size=8), st.data())
def test_damage_to_one_line_loses_no_other(index, at, length, junk, data):
    lines = LINES[:10]
    lines[index] = lines[index][:at] + junk + lines[index][:-1][at + length :] + b"\n"
    records = read(b"".join(lines))
    kept = frames(records)
    assert tuple(kept[:index]) == sample_lines()[:index]
    assert tuple(kept[index - 9 :]) == sample_lines()[index + 1 : 10]
    assert feed_in_pieces(ems.Framer(), b"".join(lines), data.draw(st.integers(1, 99))) == records


@pytest.mark.parametrize("copies", [1, 3])
def test_shortcuts_drop_only_sound_lines_that_are_not_wanted(copies):
    data = CLEAN[:8000] * copies + b"\n" + BAD_CRC
    everything = read(data)
    by_type = read(data, wanted=lambda name: name == "sbas.l1.26")
    kept = ("sbas.l1.26", "sbas.bad_frame")
    assert frames(by_type) == [x for x in frames(everything) if x.message.type_name in kept]
    assert damage(by_type) == damage(everything)
    assert read(data, wanted=lambda name: name == "ems.line") == everything
    by_time = frames(read(data, wanted_reception=lambda prn, time: (prn, time) == (123, NOON)))
    assert [line.gps_time for line in by_time[:-1]].count(NOON) == len(by_time) - 1 > 0
    assert "sbas.l1.2" not in gnsscodec.columns(data, types="sbas.l1.26")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"prn": 1000}, "prn"),
        ({"gps_time": datetime.datetime(2070, 1, 1)}, "1970..2069"),
        ({"gps_time": NOON.replace(microsecond=1)}, "whole seconds"),
        ({"band": "A1"}, "band"),
        ({"band": "L\n"}, "band"),
        ({"message": sbas.Undecoded(undecoded=BitString(1, 8))}, "250 bits"),
        ({"message": sbas.Undecoded(undecoded=BitString()), "band": "X1"}, "1..65535"),
    ],
)
def test_a_line_that_would_read_back_differently_is_refused(changes, cause):
    with pytest.raises(EncodeError, match=cause):
        ems.encode(ems.decode(CLASSIC).replace(**changes))


@pytest.mark.parametrize("line", ["", "a title", TYPE_3, CLASSIC * 2, BAD_CRC])
def test_decode_takes_one_sound_line(line):
    with pytest.raises(DecodeError):
        ems.decode(line)
    assert ems.explain(line).error
