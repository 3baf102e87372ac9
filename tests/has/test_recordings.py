"""The ICD's examples and real logs, against values from HASlib and cssrlib."""

import collections
import datetime
import json

import numpy as np
import pytest

import gnsscodec
from gnsscodec import Damage, has, timescales
from gnsscodec.coding import reed_solomon_encode
from gnsscodec.schema.json import to_json
from tests.has.expected import reference_form
from tests.support import json_lines, shared_file, shared_files

PAGES, MESSAGES = has.Page | has.DummyPage, has.Mt1 | has.Undecoded


def hex_lines(name):
    return [bytes.fromhex(line) for line in shared_file(f"has/{name}").read_text().split()]


def test_annex_c_from_symbols_to_message_and_back():
    frames, [data] = hex_lines("icd-annex-c.pages.hex"), hex_lines("icd-annex-c.message.hex")
    octets = b"".join(hex_lines("constructed-annex-c.symbols.hex"))
    symbols = np.unpackbits(np.frombuffer(octets, np.uint8))
    pages, assembler = has.SymbolFramer().feed(symbols), has.Assembler()
    assert list(map(has.encode, pages)) == frames
    [message] = [record for page in pages for record in assembler.feed(page)]
    assert has.encode(message) == data
    again = has.to_pages(message, [page.page_id for page in pages])
    assert list(map(has.encode, again)) == frames
    assert (has.to_symbols(again) == symbols).all()


@pytest.mark.parametrize("path", shared_files("has/*annex-c*.hex"))
def test_annex_c_as_a_file(path):
    *_, message = gnsscodec.read(path, strict=True)
    assert [has.encode(message)] == hex_lines("icd-annex-c.message.hex")


def test_annex_d_and_a_clock_subset():
    examples = json.loads(shared_file("has/icd-examples.json").read_text())
    subset = json.loads(shared_file("has/constructed-clock-subset.json").read_text())
    mask = has.decode_message(bytes.fromhex(examples["example_1"]["hex"])).mask
    for example in examples["example_1"], examples["example_2"], subset:
        message = has.decode_message(bytes.fromhex(example["hex"]), mask=mask)
        assert reference_form(message) == example["values"]
        assert not message.trailing
        assert has.encode(message).hex() == example["hex"]


@pytest.mark.parametrize("expected", shared_files("has/*.expected.jsonl"))
def test_a_real_log(expected):
    stem = expected.name.removesuffix(".expected.jsonl")
    [path] = [p for p in expected.parent.glob(f"{stem}.*") if p.stem == stem and p.suffix != ".nav"]
    head, *wanted = json_lines(expected.read_text())
    summary, first = head["summary"], head["summary"]["first_page"]
    records = list(gnsscodec.read(path, strict=True))

    pages = [record for record in records if isinstance(record, PAGES)]
    assert sum(isinstance(page, has.DummyPage) for page in pages) == summary["dummy_pages"]
    by_prn = collections.Counter(str(int(page.satellite[1:])) for page in pages)
    assert by_prn == summary["pages_by_prn"]
    assert int.from_bytes(has.encode(pages[0])[:58]) >> 2 == int(first["bits_0_461"], 16) >> 2

    messages = [record for record in records if isinstance(record, MESSAGES)]
    assert len(messages) == len(wanted)
    late = 1 if stem.startswith(("oem", "pwrpak")) else 0
    for message, want in zip(messages, wanted, strict=True):
        assert has.encode(gnsscodec.from_json(to_json(message))).hex() == want["hex"]
        got = message.status, message.message_id, message.time_of_hour, message.mask_id
        assert got == (want["hass"], want["mid"], want["toh"], want["mask_id"])
        assert isinstance(message, has.Mt1) == want.get("mask_known", True)
        if "values" in want:
            assert reference_form(message) == want["values"]
        if want["week"] is None:
            assert (message.gps_time, message.receiver_seconds) == (None, want["time"])
            continue
        received = timescales.from_week(want["week"], round(want["time"]) + late)
        assert message.reception_gps_time == received
        assert 60 * message.gps_time.minute + message.gps_time.second == want["toh"]
        assert 1 <= (received - message.gps_time).total_seconds() < 60

    # Every page on air, surplus ones included, is what its message encodes to.
    parts, checked = {}, 0
    for record in records:
        if isinstance(record, MESSAGES):
            data = has.encode(record)
            parts[record.message_id] = [data[n : n + 53] for n in range(0, len(data), 53)]
            parts.pop((record.message_id + 16) % 32, None)
        elif isinstance(record, has.Page) and record.message_id in parts:
            assert reed_solomon_encode(parts[record.message_id], record.page_id) == record.encoded
            checked += 1
    assert checked > summary["has_pages"] / 2
    on_air = {has.encode(page) for page in pages if isinstance(page, has.Page)}
    for message, want in zip(messages, wanted, strict=True):
        assert on_air.issuperset(map(has.encode, has.to_pages(message, want["pids"])))


def test_the_hour_needs_no_time_stamps():
    lines = shared_file("has/hour-20230708.txt").read_bytes().splitlines()[:5000]
    bare = b"\n".join(line.split()[-1] for line in lines)
    near = datetime.datetime(2023, 7, 8, 3, 40)
    timed, untimed = (
        [(r.gps_time, has.encode(r)) for r in records if isinstance(r, MESSAGES)]
        for records in (
            gnsscodec.read(b"\n".join(lines)),
            gnsscodec.read(bare, strict=True, reference_time=near),
        )
    )
    assert timed == untimed
    assert len(timed) > 100


def test_a_log_from_before_the_icd_gives_reports_and_no_corrections():
    path = shared_file("has/pre-icd-20210527.csv")
    records = list(gnsscodec.read(path))
    assert not any(isinstance(record, has.Mt1) for record in records)
    assert sum(isinstance(record, has.Undecoded) for record in records) > 10
    failed = [n for n, line in enumerate(path.read_text().splitlines(), 1) if ",0," in line[17:21]]
    assert [r.line for r in records if isinstance(r, Damage) and r.data] == failed
    assert len(failed) == 17


def test_the_export_of_sbf2asc():
    pages = list(gnsscodec.read(shared_file("has/sbf2asc-20230708.txt"), strict=True))
    assert [page.satellite for page in pages[:3]] == ["E24", "E05", "E26"]
    assert {page.gps_time for page in pages} == {datetime.datetime(2023, 7, 8, 3, 11, 15)}
    assert [type(page) for page in pages].count(has.Page) == 7
