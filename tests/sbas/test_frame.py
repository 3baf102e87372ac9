import datetime
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import DecodeError, EncodeError, sbas
from gnsscodec.bits import BitString
from gnsscodec.records import Damage, Special
from gnsscodec.sbas import dfmc, l1
from gnsscodec.sbas.frame import with_crc
from tests.sbas.samples import (
    LOOKS_LIKE_L1,
    LOOKS_LIKE_L1_A,
    NOON,
    TYPE_3,
    TYPE_36,
    in_rotation,
    sample_lines,
    written,
)
from tests.support import feed_in_pieces, run, run_python

FRAME = bytes.fromhex(TYPE_3)


def frame_of(start, width, data=0):
    """A sound frame whose first ``width`` bits are ``start``."""
    return BitString(with_crc(start << 226 - width | data), 250)


def first(cls):
    return next(line.message for line in sample_lines() if isinstance(line.message, cls))


def test_fast_corrections_of_the_multi_band_document():
    message = sbas.decode(FRAME)
    assert (message.type_name, message.block, message.iodf, message.iodp) == ("sbas.l1.3", 1, 0, 3)
    assert [each.prc for each in message.corrections[:4]] == [0, -1.25, 0, -1.125]
    assert [each.udrei for each in message.corrections[:4]] == [14, 5, 14, 6]
    assert [each.udre_variance for each in message.corrections[:2]] == [None, 0.8315]
    assert message.corrections[0].udrei is sbas.Udrei.NOT_MONITORED
    assert sbas.encode(message) == FRAME


@given(st.integers(0, (1 << 226) - 1), st.sampled_from([0x53, 0x9A, 0xC6, 0x39, 0x68, 0x59]))
def test_any_sound_frame_comes_back(data, first_byte):
    frame = frame_of(first_byte, 8, data >> 8)
    for layout in "ABC":
        assert sbas.encode_bits(sbas.decode(frame, dfmc_layout=layout)) == frame


@given(st.binary(max_size=40) | st.binary(min_size=32, max_size=32))
def test_any_bytes_give_a_message_or_our_error(data):
    try:
        message = sbas.decode(data)
    except DecodeError:
        assert sbas.explain(data).error
    else:
        assert sbas.encode(message) == data


def test_every_flipped_bit_is_caught_and_kept():
    for bit in range(250):
        frame = (int.from_bytes(FRAME) ^ 1 << 255 - bit).to_bytes(32)
        with pytest.raises(DecodeError, match="crc at bit 226"):
            sbas.decode(frame)
        assert sbas.encode(sbas.StreamDecoder().decode(frame)) == frame


def test_all_zeros_has_a_good_crc_but_is_no_do_not_use():
    with pytest.raises(DecodeError, match="preamble 00"):
        sbas.decode(bytes(32))


def test_padding_is_kept():
    frame = FRAME[:-1] + bytes([FRAME[-1] | 0x15])
    assert sbas.decode(frame).padding == 0x15
    assert sbas.encode(sbas.decode(frame)) == frame


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        (l1.Null(preamble=0x55), "preamble"),
        (l1.Null(padding=64), "padding"),
        (sbas.Undecoded(undecoded=BitString(0, 226), standard="l1"), "preamble"),
        (sbas.Undecoded(undecoded=BitString(1, 250), standard="dfmc"), "226 bits"),
        (sbas.BadFrame(bits=BitString(1, 8), standard="l1"), "250 bits"),
        (Damage(data=b"", reason=""), "no SBAS message"),
    ],
)
def test_encoding_refuses(message, cause):
    with pytest.raises(EncodeError, match=cause):
        sbas.encode(message)


def test_unknown_types_pass_through_json():
    for frame, name in [(frame_of(0x53 << 6 | 8, 14, 5), "l1.8"), (frame_of(0x9A9, 12), "dfmc.42")]:
        message = sbas.decode(frame)
        assert message.type_name == f"sbas.{name}"
        assert gnsscodec.from_json(gnsscodec.to_json(message)) == message


def test_type_0_can_be_read_as_what_it_carries():
    fast = first(l1.FastCorrections2)
    data = BitString(sbas.encode_bits(fast).value >> 24 & (1 << 212) - 1, 212)
    assert l1.DoNotUse(preamble=fast.preamble, data=data).embedded_message() == fast
    assert l1.DoNotUse().embedded_message() is None
    carried = dfmc.DoNotUse(data=BitString(0xF3 << 204, 212), content=2, iodm=1).embedded_message()
    assert (carried.number, carried.dfrei[:3], carried.iodm) == (35, (15, 3, 0), 1)
    assert dfmc.DoNotUse().embedded_message() is None


def test_variances_match_the_bounds_that_they_stand_for():
    udre = (0.75, 1, 1.25, 1.75, 2.25, 3, 3.75, 4.5, 5.25, 6, 7.5, 15, 50, 150)
    give = (0.3, 0.6, 0.9, 1.2, 1.5, 1.8, 2.1, 2.4, 2.7, 3, 3.6, 4.5, 6, 15, 45)
    for members, bounds in ((sbas.Udrei, udre), (sbas.Givei, give)):
        variances = [each.variance for each in members]
        expected = [(bound / 3.29) ** 2 for bound in bounds]
        assert variances[: len(bounds)] == pytest.approx(expected, rel=1e-4, abs=1e-4)
        assert set(variances[len(bounds) :]) == {None}


def test_dfrei_variance_follows_the_broadcast_scale():
    scale = sbas.decode(frame_of(5 << 6 | 37, 10, 2 << 5))
    assert [scale.variance(dfrei) for dfrei in (0, 14, 15)] == [0.125**2, 22**2, None]


def test_a_delay_that_must_not_be_used_is_no_number():
    message = sbas.decode(frame_of((0x53 << 6 | 26) << 17 | 511, 31))
    assert message.delays[0].delay is Special.DO_NOT_USE


def test_masks_name_satellites_and_points():
    assert l1.PrnMask(mask=(7, 38, 70, 123), iodp=0).satellites == ("G07", "R01", None, "S23")
    assert dfmc.SatelliteMask(mask=(74, 85, 159), iodm=0).satellites == ("R37", "E11", "C01")
    mask = l1.IgpMask(band_count=1, band=8, iodi=0, mask=(1, 200, 201))
    assert mask.points == ((-75, 140), (55, 175), None)
    assert mask.replace(band=11).points == (None,) * 3


def test_covariance_is_the_square_of_its_factor():
    import numpy as np

    entry = l1.SatelliteCovariance(
        mask_number=1, scale_exponent=3,
        e11=1, e22=2, e33=3, e44=4, e12=-5, e13=6, e14=7, e23=8, e24=-9, e34=10,
    )  # fmt: skip
    factor = np.array([[1, -5, 6, 7], [0, 2, 8, -9], [0, 0, 3, 10], [0, 0, 0, 4]]) / 4
    assert np.array_equal(entry.covariance(), factor.T @ factor)


def test_geo_orbits_become_navigation_records():
    late = NOON.replace(hour=23, minute=59)
    (ephemeris,) = first(l1.GeoNavigation).replace(time_of_day=16).to_navigation(late, 123)
    assert (ephemeris.satellite, ephemeris.x) == ("S23", 35_950_800)
    assert ephemeris.gps_time == datetime.datetime(2024, 3, 15, 0, 0, 16)
    assert ephemeris.transmission_time == 5 * 86_400 - 61
    (almanac,) = first(l1.GeoAlmanacs).to_navigation(NOON, 136)
    assert (almanac.satellite, almanac.health, almanac.sender_prn) == ("S23", 0x11, 136)
    with pytest.raises(ValueError, match="past the end"):
        first(l1.GeoNavigation).replace(time_of_day=86_400).to_navigation(NOON, 123)


def test_types_2_to_6_equal_sidereons_on_random_frames():
    sidereon = pytest.importorskip("sidereon")
    data = random.Random(1)
    for number in (2, 3, 4, 5, 6) * 5:
        frame = bytes(frame_of(0xC6 << 6 | number, 14, data.getrandbits(212)))
        ours = sbas.decode(frame)
        block = sidereon.decode_sbas_block(frame, sidereon.SbasWireForm.FRAMED250)
        if number == 6:
            theirs = block.message.integrity
            assert (list(ours.iodf), list(ours.udrei)) == (list(theirs.iodf), list(theirs.udrei))
        else:
            theirs = block.message.fast_corrections
            assert (ours.iodf, ours.iodp) == (theirs.iodf, theirs.iodp)
            assert [8 * each.prc for each in ours.corrections] == list(theirs.prc)
            assert [each.udrei for each in ours.corrections] == list(theirs.udrei)


@pytest.mark.parametrize(("message", "layout"), [(LOOKS_LIKE_L1, "B"), (LOOKS_LIKE_L1_A, "A")])
def test_a_lone_dfmc_ephemeris_is_no_l1_do_not_use(message, layout):
    frame = sbas.encode(message)
    assert type(sbas.decode(frame, dfmc_layout=layout)) is type(message)
    assert isinstance(sbas.decode(frame, standard="l1"), l1.DoNotUse)


def test_a_lone_l1_do_not_use_stays_one():
    frame = sbas.encode(l1.DoNotUse(preamble=0x9A))
    assert isinstance(sbas.decode(frame), l1.DoNotUse)
    assert isinstance(sbas.decode(frame, standard="dfmc"), dfmc.GeoEphemeris40)


def test_neighbours_outweigh_content():
    inclined = LOOKS_LIKE_L1.replace(inclination=0.7, semi_major_axis=26_000_000.0)
    assert sbas.decode(sbas.encode(inclined)).standard == "l1"
    dual = in_rotation([dfmc.Null(), dfmc.Null(), dfmc.Null(), inclined])
    single = in_rotation([l1.Null(), l1.Null(), l1.DoNotUse(), l1.Null()], 2)
    for stream in (dual, [each for pair in zip(dual, single, strict=True) for each in pair]):
        decoder = sbas.StreamDecoder()
        read = [decoder.decode(sbas.encode(each), prn=122) for each in stream]
        assert list(map(type, read)) == list(map(type, stream))


def test_layouts_by_prn():
    frame = sbas.encode(LOOKS_LIKE_L1.replace(preamble=5))

    def layouts(choice):
        decoder = sbas.StreamDecoder(dfmc_layout=choice)
        return "".join(decoder.decode(frame, prn=prn).layout for prn in (122, 130, 131))

    assert [layouts(None), layouts("B"), layouts({131: "C"})] == ["BAB", "BBB", "BAC"]
    with pytest.raises(ValueError, match="'A', 'B' or 'C'"):
        layouts("D")


def test_bare_frames_are_a_format_that_resynchronises():
    messages = [line.message for line in sample_lines()[:20]]
    clean = written(messages)
    assert list(gnsscodec.read(clean)) == messages
    data = clean[:70] + clean[75:] + b"\x53"
    records = list(gnsscodec.read(data))
    assert [r for r in records if not isinstance(r, Damage)] == messages[:2] + messages[3:]
    assert [r.offset for r in records if isinstance(r, Damage)] == [64, 635]
    assert written(records) == data
    assert feed_in_pieces(sbas.Framer(), data, 7) == records


def test_explain_takes_hex():
    shown = run("explain", TYPE_36).output
    assert "sbas.dfmc.36" in shown
    assert "dfrei[38]" in shown
    damaged = run("explain", TYPE_3.replace("FD8", "FD9")).output
    assert "corrections[12].udrei" in damaged
    assert "bad CRC" in damaged


def test_one_frame_loads_neither_numpy_nor_bitstring():
    script = (
        "import sys; from gnsscodec import sbas; from gnsscodec.files import ems;"
        f"sbas.decode(bytes.fromhex('{TYPE_36}')); ems.decode('120 18 03 31 23 59 59 3 {TYPE_3}');"
        "print({'numpy', 'bitstring'} & sys.modules.keys())"
    )
    assert run_python("-c", script).strip() == "set()"
