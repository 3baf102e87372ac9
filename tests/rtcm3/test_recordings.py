"""Real streams against the raw integers that pyrtcm, sidereon and RTKLIB read from them."""

import collections
import io
import re

import pytest

import gnsscodec
from gnsscodec import Damage, rtcm3
from gnsscodec.records import Verbatim
from gnsscodec.rtcm3.chunked import Dechunker
from gnsscodec.schema import nodes, values
from gnsscodec.schema.columnar.from_records import tables_of
from tests.rtcm3.support import expected_of, frame_at, records_of
from tests.support import assert_same_tables, run, shared_file, shared_files

RECORDINGS = shared_files("rtcm3/*.rtcm3", "rtcm3/*.bin")
PROPRIETARY = {999, 4062, 4072, 4075, 4094}

#: Our references for the fields that the expected values name otherwise.
ALIASES = {
    "EXT": "DF419",
    "SIG": "DF380 DF381 DF382 DF461 DF464 DF467 IDF024",
    "NSAT4": "DF387",
    "IODCRC24": "DF471",
    "VER": "IDF001",
    "SUB": "IDF002",
    "DF385": "IDF003",
    "DF068": "IDF011",
    "DF071": "IDF012",
    "YAW": "IDF026",
    "YAWR": "IDF027",
    "PB": "IDF028",
    "INT": "IDF029",
    "WL": "IDF030",
    "DISC": "IDF031",
    "DISP": "IDF032",
    "MW": "IDF033",
    **dict.fromkeys(("r1", "r2", "r3", "r7"), "DF001"),
}


def raw_fields(cls, structs, found):
    """Adds the integers behind the decoded values, in order, under each field's references."""
    for node in cls.nodes:
        held = [getattr(struct, node.name) for struct in structs]
        if isinstance(node, nodes.Optional):
            node, held = node.item, [value for value in held if value is not None]
        if isinstance(node, nodes.Repeat):
            node, held = node.item, [item for value in held for item in value]
        if isinstance(node, nodes.Nested):
            raw_fields(node.struct, held, found)
        elif node.ref:
            raws = raws_of(node, held, structs)
            for ref in re.findall(r"\w+", node.ref):
                found[ref] = (
                    [2 * a + b for a, b in zip(found[ref], raws, strict=True)]
                    if (ref == "DF422" and ref in found)
                    else found.get(ref, []) + raws
                )
    return found


def raws_of(node, held, structs):
    if isinstance(node, nodes.Hidden):
        return [value - getattr(node, "offset", 0) for value in held]
    kind = node.kind
    if isinstance(kind, values.Text):
        return [byte for text in held for byte in text.encode(kind.encoding)]
    if node.name == "cell_mask":
        return [kind.encode(m.cell_mask, len(m.satellite_ids) * len(m.signal_ids)) for m in structs]
    table = {value: kind.raw(kind.encode(value, node.length), node.length) for value in set(held)}
    return [table[value] for value in held]


def named(found, name):
    return next((found[ref] for ref in [name, *ALIASES.get(name, "").split()] if ref in found), [])


def frames_of(path):
    return [record for record in records_of(path) if not isinstance(record, Verbatim)]


@pytest.mark.parametrize("path", RECORDINGS)
def test_counts_equal_the_peers_and_only_short_or_private_frames_are_undecoded(path):
    expected, frames = expected_of(path), frames_of(path)
    counts = collections.Counter(each.type_name.removeprefix("rtcm3.") for each in frames)
    assert counts == expected["counts"]
    undecoded = [each for each in frames if isinstance(each, rtcm3.Undecoded)]
    short = [each for each in undecoded if each.number not in PROPRIETARY]
    assert collections.Counter(str(each.number) for each in short) == expected.get(
        "too_short_for_layout", {}
    )
    assert all("bits" in each.reason for each in short)


@pytest.mark.parametrize("path", RECORDINGS)
def test_every_field_equals_the_peers(path):
    expected = expected_of(path)
    data = Dechunker().feed(path.read_bytes(), final=True)
    for sample in expected.get("samples", ()):
        if "fields" in sample:
            message = rtcm3.decode(frame_at(data, sample["offset"]))
            found = raw_fields(type(message), [message], {})
            assert {name: named(found, name) for name in sample["fields"]} == sample["fields"]
    for name, sums in expected.get("sums", {}).items():
        messages = [each for each in frames_of(path) if each.type_name == f"rtcm3.{name}"]
        found = {}
        for cls in {type(each) for each in messages} - {rtcm3.Undecoded}:
            raw_fields(cls, [each for each in messages if type(each) is cls], found)
        assert {field: sum(named(found, field)) for field in sums} == sums, name


@pytest.mark.parametrize("path", RECORDINGS)
def test_decode_and_encode_give_the_bytes_back(path):
    encoded = run("encode", "-", input=run("decode", path).stdout_bytes).stdout_bytes
    if "chunked" not in path.name:
        assert encoded == path.read_bytes()
    elif "100" in path.name:
        assert len(encoded.removesuffix(b"#E#E\x05")) == expected_of(path)["dechunked_bytes"]
    else:
        plain = records_of(path.with_name("ntrip_plain.bin"))
        file = io.BytesIO()
        gnsscodec.write(file, (each for each in plain if not isinstance(each, Damage)))
        assert encoded == file.getvalue()


@pytest.mark.parametrize(
    "path", shared_files("rtcm3/each_type_*.rtcm3", "rtcm3/ssr_[bm]*.rtcm3", "rtcm3/mixed_*.bin")
)
def test_columns_equal_the_records(path):
    assert_same_tables(gnsscodec.columns(path), tables_of(records_of(path)))


@pytest.mark.parametrize(
    ("name", "others"),
    [
        ("mixed_small.bin", {"nmea"}),
        ("mixed_nmea_ubx_rtcm.bin", {"nmea", "ubx"}),
        ("ntrip_icy_msm4.bin", {"ntrip_response"}),
        ("ssr_bds_iodcrc24.rtcm3", {"ntrip_response"}),
    ],
)
def test_other_protocols_are_named_and_are_no_damage(name, others):
    found = {each.type_name for each in records_of(shared_file(f"rtcm3/{name}"))}
    assert "damage" not in found
    assert others <= found


@pytest.mark.parametrize(
    ("name", "number", "layout"),
    [
        ("ssr_madoca", 1246, "count4"),
        ("ssr_madoca", 1251, "count4"),
        ("ssr_bds_iodcrc24", 1261, "iod24"),
        ("ssr_phase_bias_vtec", 1261, "iod8"),
    ],
)
def test_the_layout_is_found(name, number, layout):
    frames = frames_of(shared_file(f"rtcm3/{name}.rtcm3"))
    assert {each.layout for each in frames if each.number == number} == {layout}
