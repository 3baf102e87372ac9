import contextlib
import datetime
import functools
import json
import random

import numpy as np
import pytest

import gnsscodec
from gnsscodec import Damage, FormatError, formats, has
from gnsscodec.files.receiver_log import Skipped
from gnsscodec.schema.json import to_json
from tests.files import made_logs as made
from tests.has.samples import NOON, clock_message, orbit_message, pages_of
from tests.support import SHARED, json_lines, run, shared_file

PAGES = [
    *pages_of(orbit_message(), [40, 2, 99]),
    has.DummyPage(),
    *pages_of(clock_message(3), [70], 6),
]
BINARY = {made.sbf: "sbf", made.ubx: "ubx", made.novatel: "novatel"}
TEXT = {
    made.novatel_ascii: "novatel-ascii",
    made.sbf_named: "sbf-text",
    made.sbf_numbered: "sbf-text",
    made.pocketsdr: "pocketsdr",
    made.newer_pocketsdr: "pocketsdr",
    made.columns: "has-text",
    made.columns_without_crc: "has-text",
}
FORMATS = BINARY | TEXT
NMEA = b"$GNGLL,,,,,,V,N*7A\r\n"


def content(data, **options):
    return [r for r in gnsscodec.read(data, **options) if not isinstance(r, Skipped)]


def summary(data):
    return json.loads(run("summary", "--json", "-", input=data).stdout)


@pytest.mark.parametrize("maker", FORMATS)
def test_a_log_gives_pages_and_messages_with_their_times(maker):
    data = made.log(maker, PAGES)
    assert summary(data)["format"] == FORMATS[maker]
    *pages, orbits, dummy, page, clocks = content(data, strict=True, reference_time=NOON)
    pages += [dummy, page]
    assert list(map(has.encode, pages)) == list(map(has.encode, PAGES))
    assert [page.satellite for page in pages] == ["E01", "E02", "E03", "E04", "E05"]
    if FORMATS[maker] == "pocketsdr":
        assert (page.gps_time, page.receiver_seconds) == (None, 43205)
    else:
        assert page.gps_time == clocks.reception_gps_time == NOON.replace(second=5)
    assert (orbits.gps_time, clocks.gps_time) == (NOON, NOON.replace(second=3))
    assert (clocks.clocks["E07"], clocks.iods["E07"]) == (0.25, 77)


@pytest.mark.parametrize("maker", FORMATS)
def test_records_come_as_soon_as_their_bytes_do_however_those_are_cut(maker):
    data = made.log(maker, PAGES[:2])[:-9] + b"\n" + made.log(maker, PAGES)
    chunks = (data[n : n + 1] for n in range(len(data)))
    *batches, at_close = formats.named(FORMATS[maker]).read(chunks)
    assert [record for batch in batches for record in batch] == list(gnsscodec.read(data))
    assert (at_close, type(batches[-1][-1])) == ([], has.Mt1)


@pytest.mark.parametrize("maker", [m for m in FORMATS if m is not made.columns_without_crc])
def test_a_wrong_digit_is_damage_with_its_place(maker):
    data = bytearray(made.log(maker, PAGES))
    place = len(made.log(maker, PAGES[:4])) - (15 if maker is made.sbf_numbered else 30)
    data[place] = ord("7") if data[place] != ord("7") else ord("6")
    records = content(bytes(data))
    [damage] = [record for record in records if isinstance(record, Damage)]
    assert "crc" in damage.reason.lower() or "checksum" in damage.reason
    assert damage.line == 4 or damage.offset < place < damage.offset + len(damage.data)
    assert len(records) == 7


@pytest.mark.parametrize("maker", FORMATS)
def test_no_mangling_lets_an_exception_out(maker):
    chance, clean, damaged = random.Random(1), made.log(maker, PAGES), 0
    for _ in range(60):
        place = chance.randrange(len(clean))
        noise = chance.choice([b"", b",", b" ", b"\n", b"9" * 400, b".", b"\xff", b"-", b"e9"])
        data = clean[:place] + noise + clean[place + chance.randrange(4) :]
        with contextlib.suppress(FormatError):
            damaged += any(isinstance(record, Damage) for record in gnsscodec.read(data))
    assert damaged > 20


@pytest.mark.parametrize(
    ("maker", "other", "names"),
    [
        (made.sbf, made.sbf_block(4027, bytes(8)) + NMEA, ["sbf.4027", "nmea.GNGLL"]),
        (made.ubx, made.sfrbx(2, 1, 1, bytes(32)) + NMEA, ["ubx.02.13", "nmea.GNGLL"]),
        (
            made.novatel,
            made.novatel_log(42, bytes(72)) + made.with_novatel_crc(b"\xaa\x44\x13\0\7" + bytes(7)),
            ["novatel.42", "novatel.7"],
        ),
        (
            made.novatel_ascii,
            made.novatel_line("TIMEA,COM1;VALID") + b"<OK\r\n",
            ["novatel.TIMEA", "novatel.response"],
        ),
        (
            made.pocketsdr,
            b"$LOG,1.0,E6B,7,SIGNAL FOUND\n$CNAV,1.0,L2CM,7,8B\n",
            ["pocketsdr.LOG", "pocketsdr.CNAV"],
        ),
    ],
)
def test_other_blocks_are_counted_and_are_no_damage(maker, other, names):
    data = other + made.log(maker, PAGES)
    first, second, *_ = gnsscodec.read(data)
    assert [first.block, second.block] == names
    assert gnsscodec.from_json(to_json(first)) == first
    found = summary(data)
    assert (found["counts"]["has.page"], found["damage"]) == (5, 0)
    assert found["counts"]["skipped"] == (7 if maker is made.ubx else 2)


@pytest.mark.parametrize(
    "maker",
    [
        functools.partial(made.sbf, week=65535),
        functools.partial(made.novatel, time_status=20),
        lambda page, prn, second: made.rawx(second, week=0) + made.sfrbx(2, prn, 8, page),
    ],
)
def test_a_receiver_without_time_gives_none(maker):
    assert [record.gps_time for record in content(made.log(maker, PAGES))] == [None] * 7


@pytest.mark.parametrize(
    ("maker", "frame", "cause"),
    [
        (made.sbf, made.sbf_block(4024, bytes(8)), "takes 84 bytes, not 16"),
        (made.sbf, b"$@\0\0\0\0\xfc\xff", "over 16384 bytes"),
        (made.sbf, made.sbf(has.encode(PAGES[0]), 50, 0), "50 is not the PRN"),
        (made.novatel, made.novatel_log(2239, bytes(68)), "70 bytes, not 68"),
        (made.novatel_ascii, made.novatel_line("GALCNAVRAWPAGEA,COM1;1"), "9 fields"),
        (made.ubx, made.ubx_frame(b"\x02\x13", b"\2\1"), "word count"),
        (made.ubx, made.rawx(float("nan")), "no GPS time"),
        (made.columns, made.columns(has.encode(PAGES[0]), 1, 700_000), "no GPS time"),
        (made.columns, made.columns(has.encode(PAGES[0]), "", 9), "a column is empty"),
        (made.columns, b"abcdef" * 5 + b"\n", "15 bytes are no page"),
    ],
)
def test_a_sound_envelope_with_impossible_content(maker, frame, cause):
    *records, damage = content(made.log(maker, PAGES) + frame)
    assert (len(records), damage.data) == (7, frame)
    assert cause in damage.reason


SAVED = {
    "utf-16": lambda text: text.encode("utf-16"),
    "bom": lambda text: text.encode("utf-8-sig"),
    "blank lines": lambda text: text.replace("\n", " \n\n").encode(),
    "title": lambda text: f"TOW, week, PRN, page\n# 20240204\n{text}".encode(),
    "no last end": lambda text: text.rstrip().encode(),
}
EDITED = {
    "upper": lambda text: text.upper().encode(),
    "lower": lambda text: text.lower().encode(),
    "semicolons": lambda text: text.replace(",", ";").replace("\t", ";").encode(),
    "quotes": lambda text: "".join(
        '"' + line.replace("\t", ",").replace(",", '","') + '"\n' for line in text.splitlines()
    ).encode(),
}


@pytest.mark.parametrize("maker", TEXT)
def test_text_as_people_save_it(maker):
    clean = made.log(maker, PAGES)
    # NovAtel's lines have a CRC of their own, which any edit breaks.
    for name, save in (SAVED if maker is made.novatel_ascii else SAVED | EDITED).items():
        assert content(save(clean.decode())) == content(clean), name


@pytest.mark.parametrize(
    "last",
    [
        made.columns(has.encode(PAGES[0].replace(message_type=3, page_id=195)), 1, 43210),
        made.columns(has.encode(PAGES[0].replace(reserved=0, header_reserved=2)), 1, 43210.5),
        made.columns(has.encode(PAGES[0]), 1, 5).replace(b"2300", b"2301"),
        made.columns(has.encode(PAGES[0]), 1, 700_000),
        made.columns(has.encode(PAGES[0]), 41, 43210),
        made.columns(has.encode(PAGES[0])[:61], 1, 43210),
        made.columns(bytes(64), 1, 43210),
    ],
    ids=range(7),
)
def test_columns_read_in_bulk_as_they_do_one_by_one(last):
    data = made.log(made.columns, PAGES) + last
    # A blank line keeps its neighbours from being read in bulk.
    assert content(data) == content(data + b"\n")


@pytest.mark.parametrize(
    "spell",
    [
        lambda page: has.encode(page).hex(" ", 4),
        lambda page: has.encode(page)[:61].hex(" ").upper(),
        lambda page: "0x" + has.encode(page)[:62].hex(),
        lambda page: has.encode(page).hex()[:123],
        lambda page: np.packbits(1 - has.to_symbols([page])).tobytes().hex(),
    ],
)
def test_bare_hex(spell):
    *_, page, message = content("\n".join(map(spell, PAGES)).encode(), strict=True)
    assert (page, message.clocks) == (PAGES[-1], clock_message().clocks)


def test_whole_messages_in_hex_share_their_mask():
    data = "\n".join(has.encode(each).hex() for each in (orbit_message(), clock_message()))
    clocks = content(data.encode(), reference_time=NOON)[1]
    assert (clocks.iods["G01"], clocks.gps_time) == (77, NOON + datetime.timedelta(seconds=7))


def test_the_commands(tmp_path):
    data = made.log(made.sbf, PAGES)
    decoded = run("decode", "-", input=data).stdout
    assert [line["type"] for line in json_lines(decoded)].count("has.mt1") == 2
    explained = run("explain", "-", input=data).stdout
    assert "clock_full_set_block.satellites[12].correction" in explained
    refused = run("encode", "-", "-o", tmp_path / "out", input=decoded)
    assert (refused.exit_code, list(tmp_path.iterdir())) == (1, [])


def test_no_other_recording_is_taken_for_a_receiver_log():
    shared_file("has")
    ours = [formats.named(name) for name in {*FORMATS.values(), "has"}]
    for path in (SHARED / "data").rglob("*"):
        if path.is_file() and path.parent.name != "has":
            with path.open("rb") as file:
                data = file.read(8192)
            head = formats.Head(data, complete=len(data) < 8192)
            assert [each.name for each in ours if each.sniff(head)] == [], path
