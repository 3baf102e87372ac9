import numpy as np
import pytest

from gnsscodec.coding import ViterbiDecoder, convolutional_encode, viterbi_decode
from tests.coding import oracles


def blocks(count, length, seed=1):
    bits = np.random.default_rng(seed).integers(0, 2, (count, length), np.uint8)
    bits[:, -6:] = 0
    return bits


def noisy(symbols, eb_n0_db, seed=2):
    deviation = 10 ** (-eb_n0_db / 20)
    return 1 - 2.0 * symbols + np.random.default_rng(seed).normal(0, deviation, symbols.shape)


@pytest.mark.parametrize("invert", [False, True])
def test_the_encoder_is_the_shift_register(invert):
    bits = blocks(3, 70)
    expected = [oracles.encode(row, invert) for row in bits]
    assert convolutional_encode(bits, invert_second=invert).tolist() == expected
    assert convolutional_encode(bits.T, invert_second=invert, axis=0).T.tolist() == expected


@pytest.mark.parametrize("cut", [0, 2, 6, 31])
def test_encoding_continues_from_previous_bits(cut):
    bits = blocks(2, 50)
    whole = convolutional_encode(bits)[:, 2 * cut :]
    assert (convolutional_encode(bits[:, cut:], previous=bits[:, :cut]) == whole).all()
    assert (convolutional_encode(bits[0, cut:], previous=bits[0, :cut]) == whole[0]).all()


@pytest.mark.parametrize("invert", [False, True])
def test_soft_decoding_finds_the_path_that_a_textbook_decoder_finds(invert):
    bits = blocks(12, 120)
    levels = noisy(convolutional_encode(bits, invert_second=invert), 0.5)
    decoded = viterbi_decode(levels, soft=True, invert_second=invert)
    assert decoded.tolist() == [oracles.viterbi(row.tolist(), invert) for row in levels]
    assert 0 < (decoded != bits).any(axis=1).sum() < len(bits)


def test_hard_decoding_is_as_near_as_a_textbook_decoder():
    # Hard symbols tie often, so it is the distances that must agree, even on pure noise.
    symbols = (noisy(convolutional_encode(blocks(12, 120)), 2) < 0).astype(np.uint8)
    symbols[:3] = blocks(3, 240, seed=5)
    symbols[3] = 1
    theirs = [oracles.viterbi((1 - 2.0 * row).tolist()) for row in symbols]
    ours = viterbi_decode(symbols)
    distances = [(convolutional_encode(bits) != symbols).sum(axis=1) for bits in (ours, theirs)]
    assert distances[0].tolist() == distances[1].tolist()
    assert not ours[:, -6:].any()


def test_as_few_blocks_are_lost_as_by_the_viterbi_package():
    peer = pytest.importorskip("viterbi").Viterbi(7, [0o171, 0o133])
    bits = blocks(60, 200)
    symbols = (noisy(convolutional_encode(bits), 3.5) < 0).astype(np.uint8)
    assert peer.encode(bits[0].tolist()) == convolutional_encode(bits[0]).tolist()
    theirs = (np.array([peer.decode(row.tolist()) for row in symbols]) != bits).any(axis=1).sum()
    assert 0 < (viterbi_decode(symbols) != bits).any(axis=1).sum() <= theirs + 2


def test_any_four_errors_are_corrected_in_a_large_batch_on_any_axis():
    bits = blocks(1200, 20)
    errors = np.random.default_rng(3).permuted(np.tile(np.arange(40) < 4, (1200, 1)), axis=1)
    symbols = (convolutional_encode(bits) ^ errors).reshape(3, 400, 40).swapaxes(1, 2)
    assert (viterbi_decode(symbols, axis=1).swapaxes(1, 2).reshape(-1, 20) == bits).all()


@pytest.mark.parametrize("scale", [1e-300, 1e300, np.int8(127)])
def test_the_scale_of_soft_symbols_is_free_and_zero_is_an_erasure(scale):
    bits = blocks(1, 90)[0]
    levels = (1 - 2 * convolutional_encode(bits).view(np.int8)) * scale
    levels[::3] = 0
    assert (viterbi_decode(levels, soft=True) == bits).all()


@pytest.mark.parametrize("length", [30, 159, 160, 161, 1000])
def test_a_piece_of_a_stream_needs_no_known_state(length):
    bits = blocks(2, length + 40)
    symbols = convolutional_encode(bits)[:, 40:-40]
    assert (viterbi_decode(symbols, terminated=False) == bits[:, 20:-20]).all()


def test_windows_lose_nothing_against_one_long_block():
    bits = blocks(1, 12_000)[0]
    levels = noisy(convolutional_encode(bits), 2)
    whole = viterbi_decode(levels, soft=True)
    windowed = viterbi_decode(levels, soft=True, terminated=False)
    assert (whole != bits).any()
    assert (whole == windowed)[40:-40].all()


@pytest.mark.parametrize("soft", [False, True])
@pytest.mark.parametrize("size", [7, 333, 5000])
def test_a_stream_does_not_depend_on_its_chunks(soft, size):
    levels = noisy(convolutional_encode(blocks(1, 900)[0], invert_second=True), 1)
    symbols = levels if soft else levels < 0
    options = {"soft": soft, "invert_second": True}
    decoder, bits = ViterbiDecoder(**options), []
    for start in range(0, len(symbols), size):
        bits += decoder.feed(symbols[start : start + size]).tolist()
        assert len(bits) > min(start + size, len(symbols)) // 2 - 240
    bits += decoder.feed(symbols[:1]).tolist() + decoder.close().tolist()
    assert bits == viterbi_decode(symbols, terminated=False, **options).tolist()


def test_nothing_gives_nothing():
    assert viterbi_decode(np.zeros((0, 984))).shape == (0, 492)
    assert viterbi_decode([], terminated=False).shape == convolutional_encode([]).shape == (0,)
    assert ViterbiDecoder().close().shape == (0,)


@pytest.mark.parametrize(
    ("symbols", "soft", "cause"),
    [
        ([1, -1], False, "soft=True"),
        ([0, 1, 0], False, "pairs"),
        ([0.5, np.nan], True, "finite"),
        (np.array([0, 255], np.uint8), True, "signed"),
        ([1j, 1], True, "real"),
    ],
)
def test_wrong_symbols_are_refused(symbols, soft, cause):
    with pytest.raises(ValueError, match=cause):
        viterbi_decode(symbols, soft=soft)
