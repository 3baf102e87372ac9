import itertools

from hypothesis import given
from hypothesis import strategies as st

from gnsscodec.framing.nmea import NmeaEnvelope
from gnsscodec.framing.scanner import DAMAGE_PIECE, Run, Scanner
from gnsscodec.framing.ubx import UbxEnvelope

# A poll of UBX-MON-VER and a GLL sentence, both with their well-known checksums.
UBX = bytes.fromhex("b5620a0400000e34")
NMEA = b"$GPGLL,4916.45,N,12311.12,W,225444,A*31\r\n"


def scan(data, size=1 << 20):
    chunks = (data[start : start + size] for start in range(0, len(data), size))
    found = []
    for item in itertools.chain(*Scanner([UbxEnvelope(), NmeaEnvelope()], "test").scan_all(chunks)):
        if isinstance(item, Run):
            pairs = itertools.pairwise(item.bounds)
            found += [(item.offset + a, item.buffer[a:b], None) for a, b in pairs]
        else:
            found.append((item.offset, item.data, item.reason))
    return found


def test_faults_are_named():
    found = scan(UBX[:-1] + b"?" + NMEA + NMEA.replace(b"W", b"E") + UBX + b"xy" + UBX + UBX[:7])
    assert [reason for _, _, reason in found] == [
        "a UBX frame of 8 bytes has a bad checksum",
        None,
        "an NMEA sentence has a bad checksum",
        None,
        "2 bytes that are no test frame",
        None,
        "a UBX frame is cut short after 7 bytes",
    ]


PIECES = st.sampled_from([UBX, NMEA, UBX[:5], NMEA[:-3], b"\xb5\x62\x01\x01\xff\x01", b"$", b"x"])


@given(st.lists(PIECES, max_size=12), st.integers(1, 20))
def test_no_frame_and_no_byte_is_lost_however_the_input_is_cut(pieces, size):
    data = b"".join(pieces)
    found = scan(data, size)
    assert found == scan(data)
    assert b"".join(piece for _, piece, _ in found) == data
    assert all(data.startswith(piece, offset) for offset, piece, _ in found)
    assert [piece for _, piece, reason in found if not reason] == [
        p for p in pieces if p in (UBX, NMEA)
    ]


def test_long_damage_comes_in_pieces():
    found = scan(b"x" * (2 * DAMAGE_PIECE + 5) + UBX, 50_000)
    assert [len(piece) for _, piece, _ in found] == [DAMAGE_PIECE, DAMAGE_PIECE, 5, len(UBX)]


def test_frames_are_found_among_dense_false_syncs():
    found = scan((b"\xb5\x62\x02\x13\x00\x04" * 300 + UBX) * 3)
    assert [piece for _, piece, reason in found if not reason] == [UBX] * 3
