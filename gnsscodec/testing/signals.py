"""Hypothesis strategies for what comes before a message: HAS pages, and channel symbols."""

from __future__ import annotations

import random
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from hypothesis import strategies as st
from numpy.typing import NDArray

from gnsscodec import coding, has, sbas
from gnsscodec.coding.reed_solomon import LENGTH, is_informative
from gnsscodec.has.page import PAYLOAD_BYTES
from gnsscodec.has.symbols import SYMBOLS
from gnsscodec.sbas.message import FRAME_BITS, PREAMBLES
from gnsscodec.testing.drawing import dice_of
from gnsscodec.testing.noise import correctable_errors
from gnsscodec.testing.strategies import messages

_SYNC_SYMBOLS = 16
_FLUSH_BITS = 6


@dataclass(frozen=True, kw_only=True)
class PageSet:
    """The pages of one HAS message, as a receiver might get them."""

    #: C/NAV pages of 64 bytes, each with a valid CRC.
    pages: tuple[bytes, ...]
    message: has.Mt1
    #: The bytes that the Reed-Solomon decoder must recover.
    data: bytes


def has_page_sets(*, complete: bool = True, **fields: Any) -> st.SearchStrategy[PageSet]:
    """Pages in any order, with repeats and dummies among them. ``fields`` pin the message's.

    If they are ``complete``, a right decoder delivers the message once. If not, they are one
    distinct page short, and it delivers nothing.
    """
    message_of = messages(has.Mt1, **fields)

    @st.composite
    def drawn(draw: st.DrawFn) -> PageSet:
        dice, data = dice_of(draw), has.encode(draw(message_of))
        message, size = has.decode_message(data), len(data) // PAYLOAD_BYTES
        usable = [page_id for page_id in range(1, LENGTH + 1) if is_informative(page_id, size)]
        count = size + dice(3) if complete else size - 1
        ids = [usable.pop(dice(len(usable))) for _ in range(count)]
        pages: list[has.Page | has.DummyPage] = []
        pages += has.to_pages(message, ids, message_id=dice(32), status=has.Status.OPERATIONAL)
        for _ in range(dice(4)):
            extra = pages[dice(len(pages))] if pages and dice(2) else has.DummyPage()
            pages.insert(dice(len(pages) + 1), extra)
        return PageSet(pages=tuple(map(has.encode, pages)), message=message, data=data)

    return drawn()


@dataclass(frozen=True, kw_only=True, eq=False)
class NoisySymbols:
    """Channel symbols from which a right Viterbi decoder recovers every frame."""

    #: HAS pages of 64 bytes, or SBAS frames of 32.
    frames: tuple[bytes, ...]
    #: ``uint8``, 0 or 1; if soft, ``float64``, positive for 0.
    symbols: NDArray[Any]
    #: The places of the symbols that are wrong.
    errors: tuple[int, ...]


_Sent = tuple[list[bytes], NDArray[np.uint8], list[int]]


def _has_symbols(draw: st.DrawFn, count: int) -> _Sent:
    pages = [draw(messages(has.Page)) for _ in range(count)]
    coded = np.arange(_SYNC_SYMBOLS, SYMBOLS)
    sent_at = coding.deinterleave(coded, rows=8, columns=123)
    errors = [
        SYMBOLS * index + int(sent_at[place])
        for index in range(count)
        for place in correctable_errors(len(coded), dice_of(draw))
    ]
    return list(map(has.encode, pages)), has.to_symbols(pages), errors


def _sbas_symbols(draw: st.DrawFn, count: int) -> _Sent:
    frames = [sbas.encode(draw(messages("sbas.l1.*", preamble=p))) for p in PREAMBLES["l1"][:count]]
    octets = np.frombuffer(b"".join(frames), np.uint8).reshape(count, -1)
    bits = np.unpackbits(octets, axis=1, count=FRAME_BITS).ravel()
    symbols = coding.convolutional_encode(np.pad(bits, (0, _FLUSH_BITS)))
    return frames, symbols, correctable_errors(len(symbols), dice_of(draw))


def noisy_symbols(
    signal: Literal["has", "sbas"], /, *, soft: bool = False
) -> st.SearchStrategy[NoisySymbols]:
    """One to three seconds of a signal, with up to 2 wrong symbols in every 64 that were encoded.

    ``"has"`` gives 1,000 symbols for each page, sync pattern first. ``"sbas"`` gives 500 for each
    L1 frame, from an empty encoder, and then the 12 that empty it again. Among ``soft`` symbols,
    the right ones have a size of 1 to 2, and the wrong ones of up to 1.
    """
    if signal not in ("has", "sbas"):
        raise ValueError(f"the signal is 'has' or 'sbas', not {signal!r}")

    @st.composite
    def drawn(draw: st.DrawFn) -> NoisySymbols:
        dice = dice_of(draw)
        frames, sent, errors = (_has_symbols if signal == "has" else _sbas_symbols)(
            draw, 1 + dice(3)
        )
        symbols: NDArray[Any] = sent.copy()
        symbols[errors] ^= 1
        if soft:
            seed = dice(1 << 16)
            noise = np.frombuffer(random.Random(seed).randbytes(len(sent)), np.uint8)
            sizes = 1 + noise / 256 * bool(seed)
            sizes[errors] = 2 - sizes[errors]
            symbols = np.where(symbols, -sizes, sizes)
        return NoisySymbols(frames=tuple(frames), symbols=symbols, errors=tuple(sorted(errors)))

    return drawn()
