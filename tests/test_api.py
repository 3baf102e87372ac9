import bz2
import gzip
import io
import lzma
import pickle
import tracemalloc

import pytest

import gnsscodec
from gnsscodec import Damage, DecodeError, EncodeError, FormatError, compression, rtcm3, schema
from gnsscodec.records import REGISTRY
from gnsscodec.schema.columnar.from_records import tables_of
from tests.streams import CLEAN, DAMAGED, EPOCHS, VENDOR, epoch
from tests.support import assert_same_tables, run_python


class Trickle(io.RawIOBase):
    """A pipe that gives one byte at a time."""

    def __init__(self, data):
        self.file = io.BytesIO(data)

    def read(self, size):
        return self.file.read(1)


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "stream"
    gnsscodec.write(path, [*EPOCHS, VENDOR])
    for source in (path, str(path), CLEAN, bytearray(CLEAN), io.BytesIO(CLEAN), Trickle(CLEAN)):
        assert list(gnsscodec.read(source)) == [*EPOCHS, VENDOR]
    with pytest.raises(TypeError, match="binary mode"):
        next(gnsscodec.read(io.StringIO("")))
    with pytest.raises(TypeError, match="no format takes the option 'stict'"):
        next(gnsscodec.read(CLEAN, stict=True))


def test_a_live_source_gives_records_before_it_ends():
    source = Trickle(CLEAN * 100)
    assert next(gnsscodec.read(source)) == EPOCHS[0]
    assert source.file.tell() < 2000


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compressed_sources(module):
    packed = module.compress(CLEAN)
    assert list(gnsscodec.read(Trickle(packed + bytes(4) + packed))) == [*EPOCHS, VENDOR] * 2
    assert sum(1 for _ in gnsscodec.read(module.compress(CLEAN * 4000))) == 6 * 4000
    *records, last = gnsscodec.read(packed + packed[:20])
    assert records[:6] == [*EPOCHS, VENDOR]
    assert last.reason == "the compressed data is cut short"
    with pytest.raises(FormatError, match="cannot be read"):
        next(gnsscodec.read(packed[:10] + b"\xff" * 50))


def test_a_decompression_bomb_is_refused(monkeypatch):
    monkeypatch.setattr(compression, "FREE_BYTES", 1 << 20)
    with pytest.raises(FormatError, match="over 500 times its size"):
        list(gnsscodec.read(bz2.compress(bytes(4 << 20)), format="rtcm3"))


def test_damage_is_kept_and_written_back():
    records = list(gnsscodec.read(b"lead" + DAMAGED))
    assert [(r.offset, r.data) for r in records if isinstance(r, Damage)] == [
        (0, b"lead"),
        (4 + len(CLEAN), b"junk"),
    ]
    gnsscodec.write(output := io.BytesIO(), records)
    assert output.getvalue() == b"lead" + DAMAGED


def test_strict_gives_all_before_the_damage():
    records = []
    with pytest.raises(DecodeError, match=f"byte {len(CLEAN)}: 4 bytes"):
        records.extend(gnsscodec.read(DAMAGED, strict=True))
    assert records == [*EPOCHS, VENDOR]
    with pytest.raises(DecodeError, match=f"byte {len(CLEAN)}: 4 bytes"):
        gnsscodec.columns(DAMAGED, strict=True)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "stream"
    path.write_bytes(b"old")
    with pytest.raises(EncodeError, match="station_id"):
        gnsscodec.write(path, [EPOCHS[0], EPOCHS[1].replace(station_id=4096)])
    assert [(p.name, p.read_bytes()) for p in tmp_path.iterdir()] == [("stream", b"old")]


def test_columns_link_lists_to_messages_across_chunks(monkeypatch):
    monkeypatch.setattr("gnsscodec.streams.CHUNK", 10_000)
    data = DAMAGED * 1000
    tables = gnsscodec.columns(data)
    assert_same_tables(tables, tables_of(gnsscodec.read(data)))
    assert tables["rtcm3.1002.satellites"]["message"][:8].tolist() == [0, 0, 1, 2, 2, 3, 4, 5]
    chunks = [
        c["rtcm3.1002.satellites"] for c in gnsscodec.column_chunks(data) if "rtcm3.1002" in c
    ]
    assert len(chunks) > 1
    assert chunks[-1]["message"][-1] == tables["rtcm3.1002"].size - 1
    assert_same_tables(pickle.loads(pickle.dumps(tables)), tables)


def test_explain_takes_a_frame_a_message_or_any_struct():
    class Pair(schema.Struct):
        a: int = schema.uint(3)

    by_frame = gnsscodec.explain(rtcm3.encode(EPOCHS[0]))
    assert by_frame == gnsscodec.explain(EPOCHS[0])
    assert by_frame.message == EPOCHS[0]
    assert sum(row.width for row in by_frame.rows) == 8 * len(rtcm3.encode(EPOCHS[0]))
    assert [(row.path, row.raw) for row in gnsscodec.explain(Pair(a=5)).rows] == [("a", 5)]


@pytest.mark.parametrize(
    "unit", [rtcm3.encode(epoch(1, *range(1, 20))), b"\xd3" + bytes(400)], ids=["frames", "damage"]
)
def test_memory_does_not_grow_with_the_input(unit, monkeypatch):
    monkeypatch.setattr("gnsscodec.streams.CHUNK", 50_000)

    def peak(size):
        source = io.BytesIO(unit * (size // len(unit)))
        tracemalloc.start()
        for _ in gnsscodec.read(source, format="rtcm3"):
            pass
        result = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return result

    peak(100_000)
    assert peak(1_500_000) < 1.5 * peak(300_000)


def test_heavy_packages_load_only_when_needed():
    program = f"""
import sys, gnsscodec
assert not {{"gnsscodec.rtcm3", "gnsscodec.schema"}} & set(sys.modules)
from gnsscodec import rtcm3
assert rtcm3.decode({rtcm3.encode(EPOCHS[0])!r}).station_id == 1
assert len(list(gnsscodec.read({CLEAN!r}))) == 6
print(sorted({{"numpy", "bitstring", "galois"}} & set(sys.modules)))
"""
    assert run_python("-c", program).strip() == "[]"


def test_json_lines_are_a_format_too():
    records = list(gnsscodec.read(DAMAGED))
    gnsscodec.write(output := io.BytesIO(), records, format="jsonl")
    *again, report = gnsscodec.read(output.getvalue() + b'\n{"type":"rtcm3.1002"}')
    assert again == records
    assert (report.line, report.data) == (len(records) + 2, b"")


def test_rows_stay_in_order_where_layouts_of_one_type_alternate():
    class Narrow(schema.Struct, type_name="test.alternating", layout="narrow"):
        items: tuple[tuple[int, ...], ...] = schema.repeat(schema.mask(4), count=2)

    class Wide(Narrow, layout="wide"):
        extra: int = schema.uint(4)

    del REGISTRY["test.alternating"]
    records = [
        Narrow(items=((1,), ())),
        Wide(items=((), (2, 3)), extra=9),
        Narrow(items=((4,), ())),
    ]
    tables = tables_of(records)
    assert tables["test.alternating"]["layout"].tolist() == ["narrow", "wide", "narrow"]
    assert tables["test.alternating.items"]["message"].tolist() == [0, 0, 1, 1, 2, 2]
    innermost = {name: x.tolist() for name, x in tables["test.alternating.items.value"].items()}
    assert innermost == {"message": [0, 1, 1, 2], "parent": [0, 3, 3, 4], "value": [1, 2, 3, 4]}
