import hashlib
import json
import random
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gnsscodec import DecodeError, MissingExtraError, coding
from gnsscodec.coding import reed_solomon
from tests.support import shared_file


def message_of(size, width=53):
    return [random.Random(f"{size} {n}").randbytes(width) for n in range(size)]


def encoded(message, page_ids):
    return {n: coding.reed_solomon_encode(message, n) for n in page_ids}


def test_the_generator_is_that_of_annex_b():
    digest = hashlib.sha256(b"".join(coding.reed_solomon_generator())).hexdigest()
    assert digest == "5f68406ebd9f64c63b83ddc7975b30244ff8d508874747fbd81ed74b651f0f22"


@pytest.mark.parametrize("name", ["example_1", "example_2"])
def test_the_examples_of_the_icd(name):
    example = json.loads(shared_file("has/icd-examples.json").read_text())[name]
    received = {int(n): bytes.fromhex(page) for n, page in example["pages"].items()}
    size = example["ms"]
    assert b"".join(coding.reed_solomon_decode(received, size)).hex() == example["hex"]
    matrix = [list(coding.reed_solomon_generator()[n - 1][:size]) for n in received]
    assert example["D"] == matrix


@settings(max_examples=10 * settings.default.max_examples)
@given(st.integers(1, 32), st.randoms(use_true_random=True), st.sampled_from([1, 50]))
def test_any_k_pages_recover_a_message_of_k(size, chance, weight_of_plain_pages):
    pool = [*range(1, size + 1)] * weight_of_plain_pages + [*range(33, 256)]
    chance.shuffle(pool)
    message = message_of(size)
    received = encoded(message, list(dict.fromkeys(pool))[:size])
    assert coding.reed_solomon_decode(received, size) == message


@pytest.mark.parametrize("size", [1, 2, 32])
def test_the_tables_for_surplus_pages_agree_with_plain_encoding(size):
    codeword = reed_solomon.Codeword(message_of(size))
    expected = encoded(message_of(size), range(1, 256))
    assert {n: codeword.page(n).to_bytes(53) for n in expected} == expected


def test_pages_of_zeros_do_not_count_and_surplus_pages_check():
    message = message_of(3)
    with pytest.raises(DecodeError, match=r"3 pages with IDs in 1\.\.3 .* there are 2"):
        coding.reed_solomon_decode(encoded(message, [1, 4, 32, 33]), 3)
    received = encoded(message, [4, 2, 33, 255, 100])
    assert received[4] == bytes(53)
    assert coding.reed_solomon_decode(received, 3) == message
    with pytest.raises(DecodeError, match="page 100 does not agree"):
        coding.reed_solomon_decode(received | {33: bytes(53)}, 3)


@pytest.mark.parametrize(
    ("pages", "page_id", "cause"),
    [
        ([b"a"], 0, "page ID"),
        ([b"a"], 256, "page ID"),
        ([], 1, "not 0"),
        ([b"a"] * 33, 1, "not 33"),
        ([b"a", b"bc"], 1, "differ in length"),
    ],
)
def test_wrong_arguments_are_refused(pages, page_id, cause):
    with pytest.raises(ValueError, match=cause):
        coding.reed_solomon_encode(pages, page_id)


def test_the_edges_of_the_field():
    assert [coding.gf256_power(0, n) for n in (0, 1, 255)] == [1, 0, 0]
    with pytest.raises(ZeroDivisionError):
        coding.gf256_power(0, -1)
    with pytest.raises(ValueError, match="not -1"):
        coding.gf256_multiply(-1, 2)


def test_correcting_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "galois", None)
    reed_solomon._galois_code.cache_clear()
    with pytest.raises(MissingExtraError, match=r"\[galois\]"):
        coding.reed_solomon_correct(encoded([b"a"], [1, 40, 50]), 1)


def test_agreement_with_galois_and_pages_wrong_at_unknown_places(monkeypatch):
    # One test, since each process that gets a part would compile galois again.
    monkeypatch.setenv("NUMBA_NUM_THREADS", "1")
    pytest.importorskip("galois")
    galois_code = reed_solomon._galois_code()
    assert int(galois_code.field.irreducible_poly) == 0x11D
    elements = galois_code.field.elements
    products = [[coding.gf256_multiply(a, b) for b in range(256)] for a in range(256)]
    assert products == (elements[:, None] * elements).tolist()
    for exponent in (-1, 0, 7, 300):
        powers = [coding.gf256_power(a, exponent) for a in range(1, 256)]
        assert powers == (elements[1:] ** exponent).tolist()
    assert list(map(list, coding.reed_solomon_generator())) == galois_code.G.T.tolist()

    message = message_of(4, width=5)
    received = encoded(message, [2, 4, 33, 60, 90, 120, 200, 255])
    assert coding.reed_solomon_correct(received, 4) == (message, [])
    received |= {4: b"wrong", 200: received[200][:4] + b"!"}
    assert coding.reed_solomon_correct(received, 4) == (message, [4, 200])
    with pytest.raises(DecodeError, match="more than 2 of the 8"):
        coding.reed_solomon_correct(received | {60: b"wrong"}, 4)
    with pytest.raises(DecodeError, match="5 pages"):
        coding.reed_solomon_correct(encoded(message, range(1, 6)), 4)
