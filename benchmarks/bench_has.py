"""Galileo HAS and its codes, beside cssrlib, the viterbi package and galois."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterator

import numpy as np
from harness import DATA, Comparison, in_turns

import gnsscodec
from gnsscodec import coding, has


def _hour_of_pages() -> Comparison:
    from cssrlib.cssr_has import cnav_msg, cssr_has

    log = (DATA / "has" / "hour-20230708.txt").read_bytes()
    generator = np.array([list(row) for row in coding.reed_solomon_generator()], np.uint8)

    def ours() -> int:
        return list(map(type, gnsscodec.read(log, format="has-text"))).count(has.Mt1)

    def theirs() -> int:
        pages, corrections, count = cnav_msg(), cssr_has(), 0
        pages.gMat = generator
        rows = (line.split() for line in log.splitlines())
        for second, group in itertools.groupby(rows, lambda row: int(row[1])):
            message = pages.decode_cnav(second, [{"nav": row[-1]} for row in group])
            if message is not None:
                corrections.msgtype = pages.msgtype
                corrections.decode_cssr(message)
                count += 1
        return count

    # This also gets galois, which cssrlib uses, through its compilation.
    assert ours() == theirs() == 432
    best = in_turns((lambda: [ours() for _ in range(10)], 10), (theirs, 1), rounds=4)
    return Comparison("HAS: an hour's log to corrections", "cssrlib", *best, target=10)


def _viterbi() -> Comparison:
    from viterbi import Viterbi

    random = np.random.default_rng(1)
    bits = random.integers(0, 2, (1024, 492), np.uint8)
    bits[:, -6:] = 0
    symbols = coding.convolutional_encode(bits) ^ (random.random((1024, 984)) < 0.01)
    peer, lists = Viterbi(7, [0o171, 0o133]), symbols[:256].tolist()
    assert (coding.viterbi_decode(symbols) == bits).all()
    assert peer.decode(lists[0]) == bits[0].tolist()
    return Comparison(
        "Viterbi: 1,024 pages of hard symbols",
        "viterbi",
        *in_turns(
            (lambda: coding.viterbi_decode(symbols), len(symbols)),
            (lambda: [peer.decode(row) for row in lists], len(lists)),
        ),
        target=15,
    )


def _erasures() -> Comparison:
    import galois

    random = np.random.default_rng(1)
    message = [random.bytes(53) for _ in range(15)]
    page_ids = random.choice(np.arange(33, 256), 15, replace=False).tolist()
    received = {n: coding.reed_solomon_encode(message, n) for n in page_ids}
    field = galois.GF(2**8, irreducible_poly=0x11D)
    matrix = field([list(coding.reed_solomon_generator()[n - 1][:15]) for n in page_ids])
    pages = field([list(page) for page in received.values()])
    assert np.linalg.solve(matrix, pages).tobytes() == b"".join(message)
    assert coding.reed_solomon_decode(received, 15) == message
    return Comparison(
        "Reed-Solomon: 15 pages from erasures",
        "galois, warm",
        *in_turns(
            (lambda: [coding.reed_solomon_decode(received, 15) for _ in range(200)], 200),
            (lambda: [np.linalg.solve(matrix, pages) for _ in range(20)], 20),
        ),
        target=10,
    )


def comparisons() -> Iterator[Comparison]:
    # Idle threads of galois's compiler would count as its CPU time.
    os.environ.setdefault("NUMBA_NUM_THREADS", "1")
    yield _hour_of_pages()
    yield _viterbi()
    yield _erasures()
