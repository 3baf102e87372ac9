"""Single units, and the RTCM 3 messages of EDAS."""

import math
import random

import pytest
from pyrtcm import RTCMReader

import gnsscodec
from gnsscodec import DecodeError, EncodeError, edas, rtcm3
from gnsscodec.bits import BitString
from gnsscodec.coding.crc import crc24q
from gnsscodec.rtcm3.legacy import L1Code
from tests.edas import streams
from tests.edas.streams import NO_DATA, every_kind, navigation_bits, unit
from tests.support import run, run_python


def frame(payload):
    body = b"\xd3" + len(payload).to_bytes(2) + payload
    return body + crc24q(body).to_bytes(3)


def payload_size(message):
    return len(rtcm3.encode(message)) - 6


def geo_observations(count):
    satellite = edas.GeoSatellite(
        satellite_id=49,
        l1_code=L1Code.CA,
        l1_pseudorange_remainder=1273.56,
        l1_phase_minus_range=-0.1935,
        l1_lock_indicator=127,
        l1_ambiguity=124,
        l1_cnr=44.0,
    )
    return edas.GeoObservations(
        station_id=21,
        gps_time_of_week=515220.0,
        more_follow=False,
        divergence_free_smoothing=False,
        smoothing_interval=0,
        satellites=(satellite,) * count,
    )


def antennas(count):
    lengths = dict.fromkeys(edas.PhaseCentre.__struct_fields__[1:], -1.001)
    centre = edas.PhaseCentre(rims_id=1, **lengths)
    return edas.PhaseCentrePart(part_count=1, part_number=1, antennas=(centre,) * count)


def raw_values(message):
    """A message in the terms of the constructed vectors."""
    raw, values = message.raw(), {"number": message.number}
    if "gps_time_of_week" in raw:
        values["tow_ms"] = raw["gps_time_of_week"]
    if message.number == 4088:
        values["station"] = message.station_id
        for name, key in (("gps", "prn"), ("glonass", "slot"), ("geo", "prn")):
            values[name] = [
                {"id": raw[f"{name}[{index}].{key}"], "bits": bytes(item.raw_data).hex()}
                for index, item in enumerate(getattr(message, name))
            ]
    elif message.number == 4089:
        values |= {"station": message.station_id, "sync": raw["more_follow"]}
        values |= {"smoothing": raw["divergence_free_smoothing"]}
        values["interval"] = message.smoothing_interval
        values["sats"] = [
            {node.ref: raw[f"satellites[{index}].{node.name}"] for node in satellite.nodes}
            for index, satellite in enumerate(message.satellites)
        ]
    elif message.number == 4090:
        cycles = [message, *message.previous]
        values |= {"address": message.origin_address, "validity": message.validity}
        values["clock_drift"] = round(message.clock_drift / 5e-11)
        values["messages"] = [bytes(cycle.raw_data).hex() for cycle in cycles]
        values["cpf"] = [cycle.cpf_address for cycle in cycles]
    elif message.number == 4091:
        values |= {"identifier": message.identifier, "payload": message.content.hex()}
    else:
        values |= {"total": message.part_count, "index": message.part_number}
        values["records"] = [
            {"id": x.rims_id}
            | {axis: round(1000 * getattr(x, f"l1_{axis}")) for axis in "xyz"}
            | {f"d{axis}": round(1000 * getattr(x, f"l2_minus_l1_{axis}")) for axis in "xyz"}
            for x in message.antennas
        ]
    return values


def test_the_constructed_units_have_their_values_and_come_back():
    vectors = streams.shared_vectors("constructed-units")
    for vector in vectors:
        data = bytes.fromhex(vector["hex"])
        found = edas.decode(data)
        header = found.body_type, found.quota, found.upstream_crc_failed, found.no_data
        assert header == tuple(vector[key] for key in ("type", "quota", "crc_cs", "csnrd"))
        if found.body_type == edas.BodyType.ASN1:
            is_measurements = isinstance(found.messages[0], edas.ReceiverMeasurements)
            assert is_measurements == vector["body"][0]["asn1_type_bit"]
        else:
            assert list(map(raw_values, found.messages)) == vector["body"]
        assert edas.encode(gnsscodec.from_json(gnsscodec.to_json(found))) == data
    for seed in range(20):
        units = [bytes.fromhex(v["hex"]) for v in random.Random(seed).sample(vectors, 14)]
        records = list(gnsscodec.read(b"".join(units)))
        assert (streams.units_in(records), streams.reasons(records)) == (units, [])


@pytest.mark.parametrize(
    ("control", "fields"),
    [
        ("00100000", {"no_data": True}),
        ("00200000", {"upstream_crc_failed": True}),
        ("00400000", {"quota": edas.Quota.OVER_75_PERCENT}),
        ("00c00000", {"quota": edas.Quota.EXCEEDED}),
        ("000abcde", {"spare": 0xABCDE}),
    ],
)
def test_the_bits_of_the_header(control, fields):
    data = bytes.fromhex("00000000" + control)
    expected = edas.Unit(body_type=edas.BodyType.SYSTEM_INFORMATION, **fields)
    assert (edas.decode(data), edas.encode(expected)) == (expected, data)


def test_the_crc_is_little_endian_and_covers_the_body():
    # CBF43926 is the catalogued check value of CRC-32.
    assert edas.encode(edas.RawAtc(content=b"123456789")).hex().startswith("2639f4cb01000000")


def test_sizes_match_the_formulas():
    for g, r, e in [(0, 0, 0), (1, 0, 0), (12, 12, 4), (31, 31, 18)]:
        message = navigation_bits(0, gps=[(1, 0)] * g, glonass=[(1, 0)] * r, geo=[(120, 0)] * e)
        assert payload_size(message) == 9 + 7 * g + 7 * r + 32 * e
    for n in range(32):
        assert payload_size(geo_observations(n)) == 8 + math.ceil(74 * n / 8)
    assert payload_size(streams.feedback(9)) == 146
    for n in range(38):
        assert payload_size(antennas(n)) == math.ceil((28 + 218 * n) / 8)
    with pytest.raises(EncodeError, match="a frame holds 1023"):
        edas.encode(antennas(38))


def test_pyrtcm_reads_4089_once_it_is_numbered_1002():
    payload = rtcm3.encode(geo_observations(2))[3:-3]
    theirs = RTCMReader.parse(frame(bytes([0x3E, 0xA0 | payload[1] & 15]) + payload[2:]))
    assert (theirs.DF003, theirs.DF004, theirs.DF009_02, theirs.DF015_02) == (21, 515220000, 49, 44)
    assert pytest.approx((1273.56, -0.1935)) == (theirs.DF011_02, theirs.DF012_02)


def test_plain_rtcm_leaves_the_numbers_to_their_owners(tmp_path):
    message = navigation_bits(7, geo=[(123, streams.geo_frame(7).value)])
    data = rtcm3.encode(message)
    assert [r.type_name for r in gnsscodec.read(data)] == ["rtcm3.4088"]
    assert rtcm3.decode(data, messages=edas.MESSAGES) == message
    decoded = run("decode", "--format", "edas-rtcm3", "-", input=data).stdout
    assert [gnsscodec.from_json(x).type_name for x in decoded.splitlines()] == [
        "edas.4088",
        "edas.geo_frame",
    ]
    assert run("encode", "-", input=decoded).stdout_bytes == data


@pytest.mark.parametrize(("code", "channel"), [(0, None), (8, 1)])
def test_a_glonass_channel_of_zero_is_unknown(code, channel):
    header, satellite = 1010 << 49 | 1 << 4, 5 << 73 | code << 67 | 1000 << 42 | 33 << 8 | 160
    data = frame(((header << 79 | satellite) << 4).to_bytes(18))
    plain = rtcm3.decode(data).satellites[0]
    ours = edas.decode(unit(3, data)).messages[0].satellites[0]
    assert (plain.frequency_channel, ours.frequency_channel) == (code - 7, channel)
    assert ours.l1_pseudorange == plain.l1_pseudorange == 33 * 599584.916 + 20
    assert ours.l1_carrier_phase == (plain.l1_carrier_phase if channel else None)
    table = gnsscodec.columns(unit(3, data))["rtcm3.1010.satellites"]
    assert math.isnan(table["l1_carrier_phase"][0]) == (channel is None)


def ranges_in(data, **options):
    records = gnsscodec.read(data, observations=True, **options)
    return [
        (x.signal, x.pseudorange, x.phase_range) for x in streams.only(rtcm3.Observation, records)
    ]


@pytest.mark.parametrize("phase", [2000, 0x80000])
def test_1004_names_no_l2_signal_and_keeps_l2_without_l1(phase):
    l1 = 5 << 68 | 1000 << 43 | phase << 23 | 70 << 8 | 160
    l2 = 100 << 35 | 6000 << 15 | 140
    data = frame(((((1004 << 52 | 1 << 4) << 74 | l1) << 51 | l2) << 3).to_bytes(24))
    sent = 70 * 299792.458 + 20
    on_l1 = (sent, sent + 1) if phase == 2000 else (None, None)
    expected = [("1C", *on_l1), (None, sent + 2, sent + 3)]
    assert ranges_in(unit(3, data)) == ranges_in(data, format="edas-rtcm3") == expected
    assert [each[:2] for each in ranges_in(data)] == [("1C", sent), ("2X", sent + 2)]
    found = edas.decode(unit(3, data))
    assert edas.encode(gnsscodec.from_json(gnsscodec.to_json(found))) == unit(3, data)
    table = gnsscodec.columns(unit(3, data) * 300)["rtcm3.1004.satellites"]
    assert math.isnan(table["l1_pseudorange"][0]) == (phase == 0x80000)
    assert table["l2_pseudorange"][0] == sent + 2
    assert table["l2_carrier_phase"][0] == pytest.approx(
        (sent + 3) * 1227.6e6 / 299792458, abs=1e-6
    )


@pytest.mark.parametrize("phase", [2000, 0x80000])
def test_1010_and_4089_have_no_range_without_a_phase(phase):
    glonass = (1010 << 49 | 1 << 4) << 79 | 5 << 73 | 1000 << 42 | phase << 22 | 33 << 8 | 160
    geo = (4089 << 52 | 1 << 4) << 74 | 43 << 68 | 1000 << 43 | phase << 23 | 124 << 8 | 160
    data = unit(3, frame((glonass << 4).to_bytes(18)) + frame((geo << 6).to_bytes(18)))
    expected = [33 * 599584.916 + 20, 124 * 299792.458 + 20] if phase == 2000 else [None, None]
    assert [each[1] for each in ranges_in(data)] == expected
    tables = gnsscodec.columns(data)
    for name in ("rtcm3.1010", "edas.4089"):
        assert math.isnan(tables[f"{name}.satellites"]["l1_pseudorange"][0]) == (phase == 0x80000)


@pytest.mark.parametrize(
    ("validity", "ages"), [(0x90, [0, 3]), (0x09, [0, 3]), (0x02, [1]), (0, [])]
)
def test_validity_bits_are_read_from_either_end(validity, ages):
    uplinks = streams.feedback(9, validity=validity).uplinks
    assert [age for age, bits in enumerate(uplinks) if bits] == ages


def test_the_rows_of_a_dissection_tile_the_unit():
    for data in every_kind():
        dissection = gnsscodec.explain(data, format="edas")
        assert dissection.message == edas.decode(data)
        value = int.from_bytes(data)
        for row in dissection.rows:
            assert (
                value >> 8 * len(data) - row.offset - row.width & ~(-1 << row.width)
                == row.bits.value
            )
        assert 8 * len(data) - sum(row.width for row in dissection.rows) in range(8 * 3)


def test_a_dissection_reaches_into_geo_frames():
    rows = edas.explain(edas.encode(streams.feedback(9))).rows
    preambles = [row.raw for row in rows if row.path.endswith("raw_data.preamble")]
    assert preambles == [0x53, 0xC6, 0x9A, 0x53]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "no EDAS unit"),
        (every_kind()[0][:-1], "cut short"),
        (b"\xff" + every_kind()[0][1:], "CRC-32"),
        (NO_DATA * 2, "ends after 8 of these 16"),
        (unit(5, b""), "no EDAS unit"),
        (unit(3, frame(b"\xff\x80\x15")), r"edas\.4088 messages\[0\]\.gps_time_of_week at bit 112"),
        (unit(2, b"\x80\x04\x00\x00\x00\xd0"), r"messages\[0\]\.gps.* at bit 104"),
    ],
)
def test_a_bad_unit_names_its_fault(data, reason):
    with pytest.raises(DecodeError, match=reason) as caught:
        edas.decode(data)
    assert str(edas.explain(data).error) == str(caught.value)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"body_type": 5}, "body_type"),
        ({"quota": 4}, "quota"),
        ({"spare": 1 << 20}, "spare"),
        ({"crc_error": -1}, "crc_error"),
        ({"body_type": 0}, "holds 0 at most"),
        ({"body_type": 2}, "does not go in a body of type ASN1"),
        ({"messages": (edas.RawAtc(content=b"x"),)}, "does not go in"),
        ({"body_type": 1, "messages": (edas.RawAtc(content=bytes(1025)),)}, "1 to 1024 bytes"),
        ({"messages": (navigation_bits(0, 4096),)}, r"messages\[0\]\.station_id"),
        ({"messages": (edas.Atc(identifier=1, trailing=BitString()),) * 1025}, "1024 at most"),
    ],
)
def test_what_cannot_be_read_back_is_not_written(fields, reason):
    with pytest.raises(EncodeError, match=reason):
        edas.encode(edas.Unit(**{"body_type": 3, "messages": (navigation_bits(0),), **fields}))


def test_one_unit_needs_neither_numpy_nor_bitstring():
    code = f"""if True:
        import sys
        from gnsscodec import edas
        print(len(edas.Framer().feed({b"".join(every_kind())!r})) > 8)
        print(sys.modules.keys() & {{"numpy", "bitstring"}})"""
    assert run_python("-c", code).split() == ["True", "set()"]
