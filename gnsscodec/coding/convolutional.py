"""The rate 1/2 convolutional code of SBAS and Galileo: constraint length 7, taps 171 and 133."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

#: The most significant tap is on the newest bit.
POLYNOMIALS = (0o171, 0o133)
MEMORY = 6
_STATES = 1 << MEMORY
_DELAYS = [[age for age in range(MEMORY + 1) if taps >> MEMORY - age & 1] for taps in POLYNOMIALS]

# A stream is decoded as a batch of overlapping windows. Each yields _WINDOW bits and sees _MARGIN
# more on either side: survivors have merged long before that.
_WINDOW, _MARGIN = 160, 80
# Blocks decoded side by side: few enough for the metrics to stay in the cache, and for the
# decisions (a byte for each state and bit) to take at most this much memory.
_LANES, _DECISION_BYTES = 512, 1 << 25
# Metrics are brought back to 0 this often, so that a byte holds those of hard symbols.
_RESCALE_EVERY = 16
_UNREACHABLE = -64


def _symbol_pair(register: int) -> int:
    """What is sent, as a number from 0 to 3, for a register with its newest bit lowest."""
    first, second = (sum(register >> age & 1 for age in delays) & 1 for delays in _DELAYS)
    return first << 1 | second


# State s is reached from s >> 1 by sending this pair. Both polynomials tap the oldest bit, so
# from its other predecessor, s >> 1 | 32, it is reached by sending the opposite pair.
_PAIR_INTO_STATE = np.array([_symbol_pair(state) for state in range(_STATES)]).reshape(-1, 2)


def as_bits(values: ArrayLike, what: str = "bits are 0 or 1") -> NDArray[np.uint8]:
    array = np.asarray(values)
    if array.dtype.kind not in "buif" or not ((array == 0) | (array == 1)).all():
        raise ValueError(what)
    return array.astype(np.uint8, copy=False)


def as_levels(symbols: ArrayLike, soft: bool) -> NDArray[Any]:
    """Symbols as signed numbers, positive for 0: ``int8`` if hard, ``float64`` if soft."""
    if not soft:
        bits = as_bits(symbols, "hard symbols are 0 or 1; for signed levels, give soft=True")
        return 1 - 2 * bits.view(np.int8)
    array = np.asarray(symbols)
    if array.dtype.kind not in "if":
        raise ValueError(f"soft symbols are signed real numbers, not {array.dtype}")
    if not np.isfinite(array).all():
        raise ValueError("soft symbols must be finite; one that was lost is 0")
    return array.astype(np.float64, copy=False)


def convolutional_encode(
    bits: ArrayLike, *, invert_second: bool = False, previous: ArrayLike = (), axis: int = -1
) -> NDArray[np.uint8]:
    """Two symbols, 0 or 1, for each bit along ``axis``. No tail is added.

    ``invert_second`` inverts the branch with taps 133, as Galileo does and SBAS does not.
    The register starts with zeros; to continue a stream, give the bits that went before (the
    last six count) as ``previous``.

    >>> convolutional_encode([1, 0, 0, 0, 0, 0, 0]).tolist()
    [1, 1, 1, 0, 1, 1, 1, 1, 0, 0, 0, 1, 1, 1]
    """
    data = np.moveaxis(as_bits(bits), axis, -1)
    *batch, length = data.shape
    history = as_bits(previous)
    history = np.moveaxis(history, axis if history.ndim > 1 else 0, -1)[..., -MEMORY:]
    register = np.zeros((*batch, MEMORY + length), np.uint8)
    register[..., MEMORY - history.shape[-1] : MEMORY] = history
    register[..., MEMORY:] = data
    symbols = np.zeros((*batch, 2 * length), np.uint8)
    symbols[..., 1::2] = invert_second
    for branch, delays in enumerate(_DELAYS):
        for age in delays:
            symbols[..., branch::2] ^= register[..., MEMORY - age : MEMORY - age + length]
    return np.moveaxis(symbols, -1, axis)


def viterbi_decode(
    symbols: ArrayLike,
    *,
    soft: bool = False,
    invert_second: bool = False,
    terminated: bool = True,
    axis: int = -1,
) -> NDArray[np.uint8]:
    """The likeliest bits: one for each two symbols along ``axis``. Other axes are a batch.

    Hard symbols are 0 or 1. ``soft`` ones are signed, on any scale: positive for 0, negative
    for 1, and 0 where nothing is known.

    A ``terminated`` block starts with an empty register and ends with six zero bits, which are
    returned too. Otherwise the symbols are a piece of a stream, whose first and last few bits
    are less certain than the rest.

    >>> symbols = convolutional_encode([1, 0, 1, 1, 0, 0, 0, 0, 0, 0])
    >>> symbols[[2, 7]] ^= 1
    >>> viterbi_decode(symbols).tolist()
    [1, 0, 1, 1, 0, 0, 0, 0, 0, 0]
    """
    levels = np.moveaxis(as_levels(symbols, soft), axis, -1)
    *batch, size = levels.shape
    if size % 2:
        raise ValueError(f"symbols come in pairs, and there are {size}")
    length = size // 2
    if not levels.size:
        bits = np.zeros((*batch, length), np.uint8)
    elif terminated:
        bits = _decode_blocks(levels.reshape(-1, size), invert_second, terminated=True)
    else:
        margins = (2 * _MARGIN, 2 * (_MARGIN + -length % _WINDOW))
        padded = np.pad(levels.reshape(-1, size), ((0, 0), margins))
        bits = _decode_windows(padded, invert_second)[:, :length]
    return np.moveaxis(bits.reshape(*batch, length), -1, axis)


class ViterbiDecoder:
    """Decodes an endless stream that starts at a pair of symbols, in bounded memory.

    The bits come at most 240 behind the symbols. However the stream is cut into chunks, they are
    those that ``viterbi_decode`` gives with ``terminated=False``.
    """

    def __init__(self, *, soft: bool = False, invert_second: bool = False) -> None:
        self._soft, self._invert_second = soft, invert_second
        self._pending: NDArray[Any] = np.zeros(2 * _MARGIN, np.int8)

    def feed(self, symbols: ArrayLike) -> NDArray[np.uint8]:
        """Take any number of symbols, and return the bits that are now settled."""
        levels = as_levels(symbols, self._soft)
        if levels.ndim != 1:
            raise ValueError("a stream of symbols has one axis")
        return self._settle(np.concatenate([self._pending, levels]))

    def close(self) -> NDArray[np.uint8]:
        """End the stream, and return the remaining bits. Half a pair at the end gives none."""
        length = len(self._pending) // 2 - _MARGIN
        filling = 2 * (_MARGIN + -length % _WINDOW)
        bits = self._settle(np.pad(self._pending[: 2 * (_MARGIN + length)], (0, filling)))
        self._pending = np.zeros(2 * _MARGIN, np.int8)
        return bits[:length]

    def _settle(self, levels: NDArray[Any]) -> NDArray[np.uint8]:
        bits = np.zeros(0, np.uint8)
        if len(levels) >= 2 * (_WINDOW + 2 * _MARGIN):
            bits = _decode_windows(levels[None], self._invert_second)[0]
        self._pending = levels[2 * len(bits) :].copy()
        return bits


def _decode_windows(streams: NDArray[Any], invert_second: bool) -> NDArray[np.uint8]:
    """For each row, the bits of every whole window, without its margins."""
    size = 2 * (_WINDOW + 2 * _MARGIN)
    windows = sliding_window_view(streams, size, axis=1)[:, :: 2 * _WINDOW]
    bits = _decode_blocks(windows.reshape(-1, size), invert_second, terminated=False)
    return bits[:, _MARGIN:-_MARGIN].reshape(len(streams), -1)


def _decode_blocks(
    blocks: NDArray[Any], invert_second: bool, *, terminated: bool
) -> NDArray[np.uint8]:
    length = blocks.shape[1] // 2
    lanes = max(1, min(_LANES, _DECISION_BYTES // (_STATES * length)))
    bits = np.empty((len(blocks), length), np.uint8)
    for start in range(0, len(blocks), lanes):
        gains = _pair_gains(blocks[start : start + lanes], invert_second)
        decisions, metrics = _survivors(gains, terminated)
        ends = np.zeros(metrics.shape[1], np.intp) if terminated else metrics.argmax(axis=0)
        bits[start : start + lanes] = _trace_back(decisions, ends).T
    return bits


def _pair_gains(blocks: NDArray[Any], invert_second: bool) -> NDArray[Any]:
    """How well each pair of symbols matches 00, 01, 10 and 11: by time, pair and block."""
    if blocks.dtype.kind == "f":
        peaks = np.abs(blocks).max(axis=1, keepdims=True)
        blocks = (blocks / np.where(peaks, peaks, 1)).astype(np.float32)
    first, second = np.ascontiguousarray(blocks.reshape(len(blocks), -1, 2).transpose(2, 1, 0))
    if invert_second:
        second = -second
    return np.stack([first + second, first - second, second - first, -first - second], axis=1)


def _survivors(gains: NDArray[Any], from_zero: bool) -> tuple[NDArray[np.bool], NDArray[Any]]:
    """By time, state and block, the oldest bit of the better predecessor; and the last metrics."""
    length, _, lanes = gains.shape
    metrics = np.zeros((_STATES, lanes), gains.dtype)
    if from_zero:
        metrics[1:] = _UNREACHABLE
    low, high = metrics.reshape(2, -1, 1, lanes)
    successors = metrics.reshape(-1, 2, lanes)
    from_low, from_high = np.empty_like(successors), np.empty_like(successors)
    decisions = np.empty((length, *successors.shape), np.bool)
    for time in range(length):
        gains[time].take(_PAIR_INTO_STATE, axis=0, out=from_low, mode="clip")
        np.subtract(high, from_low, out=from_high)
        from_low += low
        np.greater(from_high, from_low, out=decisions[time])
        np.maximum(from_low, from_high, out=successors)
        if time % _RESCALE_EVERY == _RESCALE_EVERY - 1:
            metrics -= metrics[0].copy()
    return decisions.reshape(length, _STATES, lanes), metrics


def _trace_back(decisions: NDArray[np.bool], states: NDArray[np.intp]) -> NDArray[np.uint8]:
    length, _, lanes = decisions.shape
    # A place is state * lanes + lane; this gives the place before it for either decision.
    places = np.arange(_STATES * lanes)
    earlier = (places // lanes >> 1) * lanes + places % lanes
    step_if_high = np.array([0, _STATES // 2 * lanes])
    rows = decisions.view(np.uint8).reshape(length, -1)
    path = np.empty((length, lanes), np.intp)
    place = states * lanes + np.arange(lanes)
    for time in reversed(range(length)):
        path[time] = place
        place = earlier.take(place) + step_if_high.take(rows[time].take(place))
    newest_bit: NDArray[np.uint8] = (places // lanes & 1).astype(np.uint8)
    return newest_bit.take(path)
