import contextlib
import random

import pytest

import gnsscodec
from gnsscodec import DecodeError, EncodeError, rtcm3
from gnsscodec.records import REGISTRY, Special
from gnsscodec.rtcm3 import legacy, ssr, station
from gnsscodec.schema import uint
from tests.rtcm3.support import DECLARED, FRAME_1005, SAMPLE, frame_of, records_of
from tests.support import run_python


def test_the_standards_example():
    message = rtcm3.decode(FRAME_1005)
    assert (message.station_id, message.serves_gps, message.serves_glonass) == (2003, True, False)
    assert (message.x, message.y, message.z) == (1114104.5999, -4850729.7108, 3975521.4643)
    assert rtcm3.encode(message) == FRAME_1005


@pytest.mark.parametrize(
    ("frame", "path"),
    [
        (b"", "preamble"),
        (FRAME_1005[:-1], "length"),
        (FRAME_1005[:-1] + b"\0", "crc"),
        (frame_of(FRAME_1005[3:-4]), "z"),
    ],
)
def test_a_bad_frame_names_the_place(frame, path):
    with pytest.raises(DecodeError) as raised:
        rtcm3.decode(frame)
    assert raised.value.path == path


def test_any_payload_gives_a_message_that_encodes_back_or_a_decode_error():
    generator, decoded = random.Random(0), 0
    for cls in DECLARED:
        for size in (generator.randrange(30), 300):
            bits = cls.number << 12 | generator.getrandbits(12)
            if cls.number == 4076:
                bits = bits & ~0x1FE | cls.subtype << 1
            # Zeros keep lists short and masks small enough for some payloads to fit.
            body = bytes(generator.choice((0, 0, generator.randrange(256))) for _ in range(size))
            frame = frame_of(bits.to_bytes(3) + body, reserved=generator.choice((0, 41)))
            with contextlib.suppress(DecodeError):
                message = rtcm3.decode(frame)
                assert rtcm3.encode(message) == frame
                assert all(each.satellite for each in rtcm3.observations(message))
                decoded += 1
    assert decoded > len(DECLARED) / 2


@pytest.mark.parametrize(
    ("payload", "name"),
    [
        ("", "filler"),
        ("3e", "filler"),
        ("fe80ab", "4072"),
        ("fec0", "4076"),
        ("fec390", "4076_200"),
    ],
)
def test_an_unknown_type_keeps_its_number_and_payload(payload, name):
    frame = frame_of(bytes.fromhex(payload))
    message = rtcm3.decode(frame)
    assert (message.type_name, message.undecoded.hex()) == (f"rtcm3.{name}", payload)
    assert rtcm3.encode(gnsscodec.from_json(gnsscodec.to_json(message))) == frame
    assert gnsscodec.columns(frame * 3)[f"rtcm3.{name}"]["undecoded"].tolist() == [payload] * 3


def test_a_message_too_long_for_a_frame_is_refused():
    with pytest.raises(EncodeError, match="a frame holds 1023"):
        rtcm3.encode(rtcm3.Undecoded(undecoded=bytes(1024)))


def test_fields_by_df_number():
    position, gps, _, msm7 = records_of(SAMPLE)[:4]
    assert position.df(3) == position.df("df003") == 17
    assert gps.df("DF009") == (5, 7, 13, 15, 30)
    assert (gps.df(6), msm7.df(395), msm7.df(408)[:2]) == (5, (2, 10), (49.5, 45.5))
    assert gps.df_paths()["DF015"] == ("satellites[].l1_cnr",)
    with pytest.raises(KeyError, match=r"rtcm3\.1005 has no field DF011"):
        position.df(11)


def test_classes_by_number():
    assert rtcm3.message_class(1005) is station.StationPosition
    assert rtcm3.message_class(4076, 62) is ssr.IgsGalileo.Clock
    assert rtcm3.message_class(1258, layout="iod24") is ssr.BeidouIod24.Orbit
    with pytest.raises(KeyError, match="number=4076"):
        rtcm3.message_class(4076)


def test_1230_tells_an_absent_bias_from_an_invalid_one():
    message = rtcm3.decode(frame_of(bytes.fromhex("4ce00189" + "8000" + "ffce")))
    assert [message.df(n) for n in range(423, 427)] == [Special.DO_NOT_USE, None, None, -1.0]


def test_another_familys_message_is_read_only_where_it_is_passed():
    class Private(rtcm3.Message, type_name="vendor.4001", number=4001):
        level: int = uint(4)

    del REGISTRY["vendor.4001"]
    frame = rtcm3.encode(Private(level=9))
    assert isinstance(rtcm3.decode(frame), rtcm3.Undecoded)
    assert rtcm3.decode(frame, messages=[Private]) == Private(level=9)
    assert list(gnsscodec.read(frame * 300, messages=[Private])) == [Private(level=9)] * 300


def test_a_further_layout_of_a_public_type_is_not_read_unasked():
    class Variant(legacy.GpsL1Observations, layout="variant"):
        pass

    del REGISTRY["rtcm3.1001"]["variant"]
    with pytest.raises(KeyError):
        rtcm3.message_class(1001, layout="variant")


def test_decoding_one_frame_loads_neither_numpy_nor_bitstring():
    code = (
        f"import sys; from gnsscodec import rtcm3; rtcm3.decode({FRAME_1005!r});"
        "print({'numpy', 'bitstring'} & sys.modules.keys())"
    )
    assert run_python("-c", code) == "set()\n"
