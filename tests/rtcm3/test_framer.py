import gzip
import random
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import Damage, rtcm3
from gnsscodec.framing.scanner import DAMAGE_PIECE
from gnsscodec.records import Verbatim
from gnsscodec.schema.columnar.from_records import tables_of
from tests.rtcm3.support import FRAME_1005, NMEA, SAMPLE, UBX, frame_of, records_of, sample_frames
from tests.support import assert_same_tables, feed_in_pieces

FRAMES = sample_frames(8)
STREAM = b"".join(FRAMES)
MESSAGES = records_of(SAMPLE)[:8]
ICY = b"ICY 200 OK\r\n"
HTTP = b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\nContent-Type: gnss/data\r\n\r\n"


def whole(data, **options):
    return feed_in_pieces(rtcm3.Framer(**options), data, len(data) or 1)


def written(records):
    return b"".join(r.data if isinstance(r, Verbatim) else rtcm3.encode(r) for r in records)


def in_chunks(pieces, size_line=b"%x\r\n"):
    return b"".join(size_line % len(piece) + piece + b"\r\n" for piece in pieces) + b"0\r\n\r\n"


def cut(data, size):
    return [data[start : start + size] for start in range(0, len(data), size)]


_PIECES = [*FRAMES[:3], NMEA, UBX, ICY, HTTP, b"\r\n", b"\xd3\x00", b"\xd3\x03\xff", b"A: b"]
pieces = st.sampled_from(_PIECES).flatmap(
    lambda piece: st.just(piece) | st.integers(0, len(piece)).map(lambda end: piece[:end])
) | st.binary(max_size=8)


@given(st.lists(pieces, max_size=12), st.integers(1, 40))
def test_nothing_is_lost_and_chunking_does_not_matter(parts, size):
    data = b"\0" + b"".join(parts)
    assert written(whole(data)) == data
    assert feed_in_pieces(rtcm3.Framer(), data, size) == whole(data)


def test_chunking_does_not_matter_for_broken_http_chunks_either():
    generator = random.Random(0)
    for _ in range(60):
        pack = generator.choice([bytes, gzip.compress])
        data = bytearray(
            generator.choice([b"", ICY, HTTP]) + in_chunks(map(pack, cut(STREAM, 200)))
        )
        start = generator.randrange(len(data))
        data[start : start + generator.choice([0, 1, 150, 9999])] = generator.randbytes(3)
        size = generator.choice([1, 2, 7, 100])
        assert feed_in_pieces(rtcm3.Framer(), bytes(data), size) == whole(bytes(data))


@given(st.integers(0, 7), st.data())
def test_damage_to_one_frame_loses_no_other(index, data):
    frame = FRAMES[index]
    at = data.draw(st.integers(0, len(frame) - 1) | st.integers(0, 2))
    flipped = frame[:at] + bytes([frame[at] ^ data.draw(st.integers(1, 255))]) + frame[at + 1 :]
    broken = data.draw(st.sampled_from([flipped, frame[: at or 1], frame[:at] + frame[at + 1 :]]))
    records = whole(b"".join([*FRAMES[:index], broken, *FRAMES[index + 1 :]]))
    assert records[:index] + records[index + 1 :] == MESSAGES[:index] + MESSAGES[index + 1 :]
    assert (records[index].data, records[index].offset) == (broken, len(b"".join(FRAMES[:index])))


def test_a_false_header_at_the_end_hides_no_frame():
    assert whole(b"\xd3\x03\xff" + FRAME_1005 * 20)[1:] == [rtcm3.decode(FRAME_1005)] * 20


def test_long_damage_is_given_in_pieces_while_it_arrives():
    framer, junk = rtcm3.Framer(), b"\xd3\x03\xff" * 10_000
    sizes = [len(damage.data) for _ in range(5) for damage in framer.feed(junk)]
    assert sizes == [DAMAGE_PIECE] * 2


def test_nmea_and_ubx_are_named():
    data = NMEA + FRAME_1005 + UBX + UBX + NMEA
    names = [getattr(each, "name", each.type_name) for each in gnsscodec.read(data)]
    assert names == ["GPGLL", "rtcm3.1005", "05-01", "05-01", "GPGLL"]


def test_a_short_payload_is_reported_and_kept():
    short = frame_of(FRAME_1005[3:-4])
    report, kept = whole(short)
    assert (report.data, report.reason) == (b"", kept.reason)
    assert "rtcm3.1005 z" in kept.reason
    assert rtcm3.encode(kept) == short


@pytest.mark.parametrize(
    "response",
    [
        ICY,
        ICY + b"\r\n",
        ICY + b"Server: x\r\n\r\n",
        b"ICY 200 OK\n",
        b"HTTP/1.0 200 OK\r\n\r\n",
        HTTP,
    ],
)
def test_a_response_is_kept(response):
    expected = [rtcm3.NtripResponse(data=response), *MESSAGES]
    assert list(gnsscodec.read(response + STREAM)) == expected
    assert feed_in_pieces(rtcm3.Framer(), response + STREAM, 1) == expected


def one_gzip_stream(parts):
    packer = zlib.compressobj(wbits=31)
    return [packer.compress(part) + packer.flush(zlib.Z_SYNC_FLUSH) for part in parts]


@pytest.mark.parametrize("response", [b"", HTTP])
@pytest.mark.parametrize(
    "body",
    [
        in_chunks(cut(STREAM, 50)),
        in_chunks(cut(STREAM, 1), b"%04X;a=b\r\n"),
        in_chunks(FRAMES).removesuffix(b"\r\n0\r\n\r\n"),
        in_chunks(map(gzip.compress, cut(STREAM, 50))),
        in_chunks(one_gzip_stream(cut(STREAM, 50))),
    ],
    ids=["plain", "extensions", "unfinished", "gzip members", "gzip stream"],
)
def test_a_chunked_capture_comes_back_without_chunks(response, body):
    assert written(gnsscodec.read(response + body)) == response + STREAM
    assert written(feed_in_pieces(rtcm3.Framer(), response + body, 3)) == response + STREAM


def test_frames_after_a_broken_chunk_are_read():
    data = in_chunks(cut(STREAM, 50))
    assert whole(data[:70] + data[75:])[-5:] == MESSAGES[-5:]


def test_a_chunk_that_would_grow_without_bound_stays_packed():
    bomb = gzip.compress(bytes(1 << 22))
    damage, message = whole(in_chunks([bomb, gzip.compress(FRAME_1005)]))
    assert (damage.data, message.number) == (bomb, 1005)


def test_hex_text_before_the_frames_is_no_chunk():
    assert written(whole(b"1F\r\n" + STREAM)) == b"1F\r\n" + STREAM


def test_bulk_and_single_decoding_agree():
    odd = [frame_of(FRAME_1005[3:-3], 5), frame_of(FRAME_1005[3:-4]), frame_of(b""), NMEA, b"?"]
    data = (STREAM + b"".join(odd)) * 30
    records = feed_in_pieces(rtcm3.Framer(), data, 500)
    assert whole(data) == records
    assert_same_tables(gnsscodec.columns(data), tables_of(records))


def test_unwanted_frames_are_dropped_before_they_are_decoded():
    data = STREAM + frame_of(FRAME_1005[3:-4]) + NMEA + b"?"
    wanted = {"rtcm3.1010"}.__contains__
    records = list(gnsscodec.read(data, wanted=wanted))
    assert records[:-1] == [each for each in MESSAGES if each.number == 1010]
    assert isinstance(records[-1], Damage)
    assert_same_tables(gnsscodec.columns(data, wanted=wanted), tables_of(records))


def test_observations_come_from_unwanted_messages_too():
    records = list(gnsscodec.read(STREAM, observations=True, types="rtcm3.observation"))
    assert records == [each for message in MESSAGES for each in rtcm3.observations(message)]
