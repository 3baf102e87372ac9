import numpy as np
import pytest

from gnsscodec import EncodeError, sbas
from gnsscodec.bits import BitString
from gnsscodec.sbas import dfmc, l1
from tests.sbas.samples import LOOKS_LIKE_L1, damage, frames, in_rotation, recorded, sample_lines
from tests.support import feed_in_pieces, shared_file

MESSAGES = [line.message for line in sample_lines()[:12]]
SYMBOLS = sbas.encode_symbols(MESSAGES)


def messages_in(symbols, **options):
    return [frame.message for frame in frames(sbas.decode_symbols(symbols, **options))]


def test_symbols_are_those_of_a_plain_shift_register():
    register, expected = 0, []
    for message in MESSAGES:
        for digit in format(sbas.encode_bits(message).value, "0250b"):
            register = register >> 1 | int(digit) << 6
            expected += [(register & taps).bit_count() & 1 for taps in (0o171, 0o133)]
    assert SYMBOLS.tolist() == expected
    assert sbas.encode_symbols(MESSAGES[5:], previous=MESSAGES[4]).tolist() == expected[2500:]


@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize("cut", [0, 1, 250, 499, 500])
def test_any_phase_and_polarity(cut, inverted):
    records = sbas.decode_symbols(SYMBOLS[cut:] ^ inverted, prn=123)
    lost = -(-cut // 500)
    assert [(f.message, f.offset, f.inverted, f.prn) for f in frames(records)] == [
        (message, 500 * index - cut, inverted, 123) for index, message in enumerate(MESSAGES)
    ][lost:]
    assert len(damage(records)) == (cut % 500 > 0)


def test_soft_symbols_are_read_through_noise_that_flips_many():
    levels = 1 - 2.0 * SYMBOLS + np.random.default_rng(1).normal(0, 0.6, len(SYMBOLS))
    assert ((levels < 0) != SYMBOLS).sum() > 250
    assert messages_in(levels, soft=True) == MESSAGES


def test_a_slip_a_flip_and_a_burst_each_cost_one_frame_however_it_is_chunked():
    symbols = SYMBOLS.copy()
    symbols[2750:] ^= 1
    symbols[4200:4300] = 0
    symbols = np.delete(symbols, [1250, 1251, 1252])
    records = sbas.decode_symbols(symbols)
    assert [f.message for f in frames(records)] == [
        message for index, message in enumerate(MESSAGES) if index not in (2, 5, 8)
    ]
    assert [each.offset for each in damage(records)] == [1000, 2497, 3997]
    for size in (1, 333):
        assert feed_in_pieces(sbas.SymbolFramer(), symbols, size) == records


@pytest.mark.parametrize("first", range(6))
@pytest.mark.parametrize("filler", [dfmc.Null(), dfmc.DoNotUse(), l1.DoNotUse(), l1.Null()])
def test_a_shifted_frame_with_a_good_crc_is_not_taken(filler, first):
    messages = in_rotation([filler] * 5, first)
    assert messages_in(sbas.encode_symbols(messages)[301:]) == messages[1:]


def test_a_dfmc_stream_stays_dfmc():
    messages = in_rotation([dfmc.Null()] * 3 + [LOOKS_LIKE_L1, dfmc.Null()])
    assert messages_in(sbas.encode_symbols(messages)) == messages


def test_frames_that_do_not_rotate_and_a_lone_one():
    messages = [each.replace(preamble=0x53) for each in MESSAGES[:4]]
    assert messages_in(sbas.encode_symbols(messages)) == messages
    assert messages_in(SYMBOLS[:500]) == MESSAGES[:1]
    assert sbas.decode_symbols([]) == []


def test_noise_and_silence_give_only_reports():
    noise = np.random.default_rng(2).integers(0, 2, 31_000)
    records = sbas.decode_symbols(np.concatenate([noise, np.zeros(2000, int)]))
    assert [(each.offset, each.reason[:5]) for each in records] == [(0, "30000"), (30_000, "3000 ")]


def test_real_streams_from_any_start():
    found = frames(recorded(shared_file("sbas/southpan-prn122-l1l5-20231104-0200.ems")))
    for band in ("L1", "L5"):
        messages = [frame.message for frame in found if frame.band == band][:40]
        symbols = sbas.encode_symbols(messages) ^ 1
        for index in range(1, 36, 5):
            piece = symbols[500 * index - 77 : 500 * index + 2000]
            assert messages_in(piece) == messages[index : index + 4]


def test_an_experimental_frame_has_no_symbols():
    with pytest.raises(EncodeError, match="250 bits"):
        sbas.encode_symbols([sbas.Undecoded(undecoded=BitString(1, 264))])
