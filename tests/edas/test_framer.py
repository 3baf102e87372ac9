"""Finding units in a stream."""

import io
import itertools
import random
import zlib

import pytest

import gnsscodec
from gnsscodec import edas, rtcm3
from gnsscodec.edas import boundaries
from gnsscodec.records import Damage
from gnsscodec.schema.columnar.from_records import tables_of
from tests.edas import streams
from tests.edas.streams import (
    NO_DATA,
    QUOTA_EXCEEDED,
    navigation_bits,
    read,
    reasons,
    unit,
    units_in,
)
from tests.support import assert_same_tables, json_lines, run

UNITS = streams.every_kind()
STREAM = b"".join(UNITS)
BOUNDS = [0, *itertools.accumulate(map(len, UNITS))]
FRAME = rtcm3.encode(navigation_bits(5))


def written(records):
    file = io.BytesIO()
    gnsscodec.write(file, records, format="edas")
    return file.getvalue()


@pytest.mark.parametrize("size", [1, 2, 7, 100, 10_000])
def test_every_kind_of_unit_in_any_chunks(size):
    records = read(STREAM, size)
    assert (units_in(records), reasons(records)) == (UNITS, [])


def test_a_unit_is_given_as_soon_as_its_last_byte_is_there():
    framer = edas.Framer()
    for data in UNITS:
        assert framer.feed(data[:-1]) == []
        assert units_in(framer.feed(data[-1:])) == [data]


def test_joining_at_any_byte_gives_all_later_units_and_no_other():
    for start in range(len(STREAM)):
        records = read(STREAM[start:])
        assert units_in(records) == [u for u, at in zip(UNITS, BOUNDS, strict=False) if at >= start]
        assert written(records) == STREAM[start:]


def test_ending_at_any_byte_gives_all_earlier_units_and_no_other():
    for end in range(len(STREAM)):
        records = read(STREAM[:end])
        assert units_in(records) == [
            u for u, at in zip(UNITS, BOUNDS[1:], strict=True) if at <= end
        ]
        assert written(records) == STREAM[:end]


def test_a_cut_unit_takes_none_after_it_along():
    for cut in UNITS:
        for size in range(1, len(cut)):
            first, *between = units_in(read(UNITS[0] + cut[:size] + STREAM))
            assert [first, *between[-len(UNITS) :]] == [UNITS[0], *UNITS]
            # Nothing tells a cut that ends in the very bytes of a status unit from such a unit.
            assert between[: -len(UNITS)] in ([], [cut[size - 8 : size]])


def test_damage_costs_one_unit_and_does_not_depend_on_the_chunks():
    rng = random.Random(4)
    for _ in range(150):
        data = bytearray(STREAM * 2)
        at = rng.randrange(len(STREAM))
        data[at : at + rng.randrange(2)] = rng.randbytes(rng.choice([0, 1, 1, 30]))
        records = read(bytes(data))
        assert read(bytes(data), rng.choice([3, 11, 64])) == records
        assert written(records) == data
        assert len(units_in(records)) >= 2 * len(UNITS) - 1
        for damage in streams.only(Damage, records):
            assert data[damage.offset :].startswith(damage.data)


def test_zeros_are_no_units():
    for size in (16, 24, 4096):
        records = read(UNITS[0] + bytes(size) + UNITS[0] + bytes(size))
        assert (units_in(records), len(reasons(records))) == ([UNITS[0]] * 2, 2)


@pytest.mark.parametrize(
    "status",
    [
        "0000000000000000",
        "1234567800100000",
        "0000000000100001",
        "0000000003100000",
        "1234567803c00000",
    ],
)
def test_odd_status_units_are_kept_between_others(status):
    units = [UNITS[0], bytes.fromhex(status), UNITS[3]]
    records = read(b"".join(units), 1)
    assert (units_in(records), reasons(records)) == (units, [])


def test_a_stream_of_status_units_alone_is_found_even_after_noise():
    assert units_in(gnsscodec.read(QUOTA_EXCEEDED)) == [QUOTA_EXCEEDED]
    assert units_in(edas.Framer().feed(b"noise" + NO_DATA * 3)) == [NO_DATA] * 3


def test_the_last_word_of_a_stream_is_heard_after_damage():
    bad = b"\xff" + UNITS[0][1:]
    assert units_in(read(UNITS[1] + bad + QUOTA_EXCEEDED, 1)) == [UNITS[1], QUOTA_EXCEEDED]


def test_a_bad_crc_32_is_damage():
    bad = bytes([UNITS[0][0] ^ 1]) + UNITS[0][1:]
    records = read(UNITS[1] + bad + UNITS[1])
    assert records[1] == Damage(
        data=bad, reason="an EDAS unit does not match its CRC-32", offset=len(UNITS[1])
    )


def test_a_unit_that_was_damaged_upstream_keeps_its_good_frames_and_its_crc():
    data = bytearray(unit(3, FRAME * 2, 0x20))
    data[-5] ^= 1
    _, report, kept, damage, _ = records = read(UNITS[1] + data + UNITS[1])
    assert "the Client Software got it so" in report.reason
    assert (kept.messages, damage.data) == ((navigation_bits(5),), data[-len(FRAME) :])
    assert written(records) == UNITS[1] + data + UNITS[1]
    edited = edas.encode(kept.replace(messages=(navigation_bits(6),)))
    assert edited[:4] not in (data[:4], zlib.crc32(edited[8:]).to_bytes(4, "little"))
    assert edas.encode(kept.replace(crc_error=0)) == unit(3, FRAME, 0x20)


@pytest.mark.parametrize("body_type", range(5))
def test_a_unit_that_was_damaged_upstream_may_be_empty(body_type):
    units = [UNITS[1], b"\x12\x34\x56\x78" + bytes([body_type, 0x20, 0, 0]), *UNITS]
    assert units_in(read(b"".join(units), 5)) == units


def test_a_bad_frame_in_a_good_unit_is_reported_and_kept():
    bad = FRAME[:-1] + bytes([FRAME[-1] ^ 1])
    data = UNITS[1] + unit(3, bad + FRAME)
    _, report, kept = records = read(data)
    assert (report.offset, "bad CRC" in report.reason) == (len(UNITS[1]) + 8, True)
    assert kept.messages == (
        edas.Undecoded(undecoded=bad, reason=report.reason),
        navigation_bits(5),
    )
    assert written(records) == data


def test_a_message_that_misses_its_size_is_reported():
    longer = navigation_bits(5).replace(trailing=gnsscodec.BitString(1, 19))
    assert reasons(streams.records_of([longer])) == ["edas.4088 is 2 bytes longer than its fields"]


def mixed_stream():
    """Long enough to be decoded in bulk, with everything that takes a unit off that path."""
    from tests.edas.test_unit import frame, geo_observations

    observations = rtcm3.encode(geo_observations(2))
    odd = [
        *UNITS,
        b"junk",
        unit(3, frame(b"\xff\x80\x15") + observations),
        unit(3, frame(b"\xff\x50")),
    ]
    units = []
    for second in range(150):
        bits = rtcm3.encode(navigation_bits(second, geo=[(120, streams.geo_frame(second).value)]))
        units += [
            unit(3, observations),
            unit(3, observations + bits, 0x40),
            *odd[second : second + 1],
        ]
    return b"".join(units)


@pytest.mark.parametrize("extra", [b"", unit(3, FRAME + b"\xd3\0\0\0\0\0")])
def test_the_tables_are_those_of_the_records(extra):
    data = mixed_stream() + UNITS[1] + extra
    assert_same_tables(gnsscodec.columns(data), tables_of(read(data)))


def test_observations_follow_their_unit_and_are_not_written():
    data = mixed_stream()
    records = read(data, observations=True, reference_time=streams.DAY)
    assert [r.type_name for r in records[:3]] == ["edas.unit", *["rtcm3.observation"] * 2]
    assert (records[1].satellite, records[1].cnr, records[1].gps_time.day) == ("S29", 44, 14)
    assert written(records) == data
    assert gnsscodec.columns(data, observations=True)["rtcm3.observation"].size == 602


def test_bulk_decoding_gives_the_same_records():
    data = mixed_stream()
    records = read(data)
    assert records == read(data, 500)
    assert len(streams.only(edas.GeoFrame, records)) == 150


@pytest.mark.parametrize(
    "noise",
    [
        lambda size: random.Random(1).randbytes(size),
        bytes,
        lambda size: b"\x01" * size,
        lambda size: b"\x02\x00\x00\x00\x0f" * (size // 50),
        lambda size: (b"\x03\x00\x00\x00" + b"\xd3\x03\xff") * (size // 70),
        # A chain of good frames, each of which ends like a header.
        lambda size: rtcm3.encode(rtcm3.Undecoded(undecoded=b"\xff\xf0\x03")) * (size // 9),
    ],
)
def test_the_work_of_resynchronising_is_linear(noise, monkeypatch):
    work = []
    for name in ("crc32", "calculate_crc24q"):
        real = getattr(boundaries, name)
        monkeypatch.setattr(
            boundaries, name, lambda *a, real=real: work.append(len(a[0])) or real(*a)
        )
    costs = []
    for size in (100_000, 400_000):
        work.clear()
        records = read(noise(size) + STREAM, 4096)
        costs.append(sum(work) + 100 * len(work))
        assert units_in(records) == UNITS
    assert costs[1] < 8 * costs[0]


def test_ten_megabytes_of_noise_are_not_held_and_hide_no_unit():
    noise, framer = random.Random(5).randbytes(10_000_000), edas.Framer()
    given = sum(
        len(r.data)
        for at in range(0, len(noise), 50_000)
        for r in framer.feed(noise[at : at + 50_000])
    )
    assert len(noise) - given < 100_000
    assert units_in(framer.feed(STREAM) + framer.close()) == UNITS


def test_a_satellite_can_be_selected():
    data = b"".join(
        edas.encode(navigation_bits(0, gps=[(n, 0)], geo=[(120 + n, 0)])) for n in (3, 7)
    )
    assert units_in(gnsscodec.read(data, satellites="S27")) == [data[len(data) // 2 :]]
    assert gnsscodec.columns(data, satellites="G03")["edas.4088.gps"]["prn"].tolist() == [3]


def test_the_commands():
    data = STREAM[20:]
    summary = json_lines(run("summary", "--json", "-", input=data).stdout)[0]
    assert (summary["format"], summary["damage"]) == ("edas", 1)
    assert summary["counts"].items() >= {"edas.unit": 8, "edas.4088": 1, "edas.4090": 1}.items()
    assert run("encode", "-", input=run("decode", "-", input=data).stdout).stdout_bytes == data
    assert "messages[0].gps[0].l1_cnr" in run("explain", UNITS[3].hex()).stdout
