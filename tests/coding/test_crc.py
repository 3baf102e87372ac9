import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gnsscodec.coding import crc24q, crc24q_bits, crc24q_many, crc32
from tests.coding import oracles
from tests.support import run_python


def bits_of(data, order="big"):
    return np.unpackbits(np.frombuffer(data, np.uint8), bitorder=order).tolist()


def plain_crc24q(bits):
    return oracles.crc(bits, 0x864CFB, 24)


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview])
def test_catalogue_check_values(kind):
    assert crc24q(kind(b"123456789")) == 0xCDE703
    assert crc32(kind(b"123456789")) == 0xCBF43926
    assert crc32(kind(b"6789"), crc32(b"12345")) == 0xCBF43926


@given(st.binary(max_size=300))
def test_bytes_against_a_shift_register(data):
    assert crc24q(data) == plain_crc24q(bits_of(data))
    assert crc24q(data + crc24q(data).to_bytes(3)) == 0
    register = oracles.crc(bits_of(data, "little"), 0x04C11DB7, 32, 0xFFFFFFFF)
    assert crc32(data) == int(f"{register:032b}"[::-1], 2) ^ 0xFFFFFFFF


@pytest.mark.parametrize("length", [0, 1, 7, 8, 9, 226, 250, 256])
def test_any_number_of_bits_against_a_shift_register(length):
    frames = np.random.default_rng(length).integers(0, 256, (20, 32), np.uint8)
    expected = [plain_crc24q(bits_of(row.tobytes())[:length]) for row in frames]
    values = [int.from_bytes(row.tobytes()) >> 256 - length for row in frames]
    assert [crc24q_bits(value, length) for value in values] == expected
    assert crc24q_many(frames, None if length == 256 else length).tolist() == expected


def test_wrong_sizes_are_refused():
    with pytest.raises(ValueError, match="does not fit in 2 bits"):
        crc24q_bits(4, 2)
    with pytest.raises(ValueError, match="do not hold 17 bits"):
        crc24q_many(np.zeros((1, 2), np.uint8), 17)
    with pytest.raises(ValueError, match="2-D array of uint8"):
        crc24q_many(np.zeros((1, 2), np.int64))


def test_a_crc_needs_no_numpy():
    code = "import sys, gnsscodec.coding as c; c.crc24q(b'1'); print('numpy' in sys.modules)"
    assert run_python("-c", code) == "False\n"
