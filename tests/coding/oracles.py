"""Textbook versions, a bit at a time, that share no code with the package."""

import math


def crc(bits, polynomial, width, start=0):
    register = start
    for bit in bits:
        feedback = (register >> width - 1 ^ bit) & 1
        register = (register << 1 ^ polynomial * feedback) & (1 << width) - 1
    return register


def _sent(register, invert_second):
    return (register & 0o171).bit_count() & 1, (register & 0o133).bit_count() & 1 ^ invert_second


def encode(bits, invert_second=False):
    register, symbols = 0, []
    for bit in bits:
        register = register >> 1 | int(bit) << 6
        symbols += _sent(register, invert_second)
    return symbols


def viterbi(levels, invert_second=False):
    """The path from state 0 to state 0 that is nearest in Euclidean distance."""
    sent = [[1 - 2 * symbol for symbol in _sent(r, invert_second)] for r in range(128)]
    paths = {0: (0.0, "")}
    for first, second in zip(levels[::2], levels[1::2], strict=True):
        longer = {}
        for state, (distance, bits) in paths.items():
            for bit in (0, 1):
                register = bit << 6 | state
                a, b = sent[register]
                total = distance + (first - a) ** 2 + (second - b) ** 2
                if total < longer.get(register >> 1, (math.inf,))[0]:
                    longer[register >> 1] = total, bits + "01"[bit]
        paths = longer
    return list(map(int, paths[0][1]))
