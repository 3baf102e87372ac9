"""The ten words of a subframe: 24 data bits and 6 of parity each (IS-GPS-200 table 20-XIV)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError
from gnsscodec.navigation.lnav.subframes import PREAMBLE

SENT_BITS, DATA_BITS = 300, 240
ALL_SENT = (1 << SENT_BITS) - 1
_DATA, _WORD = 0xFFFFFF, 0x3FFFFFFF
_PREAMBLES = (PREAMBLE, PREAMBLE ^ 0xFF)
# Over the previous word's last two bits as sent, then the 24 data bits.
_CHECKS = (0x2EC7CD2, 0x1763E69, 0x2BB1F34, 0x15D8F9A, 0x1AEC7CD, 0x22DEA27)
# The words whose last two data bits are chosen to make their parity end in 00.
_SOLVED_WORDS = (1, 9)


def _sent_word(data: int, previous: int) -> int:
    covered = (previous & 3) << 24 | data
    word = data ^ _DATA if previous & 1 else data
    for check in _CHECKS:
        word = word << 1 | (covered & check).bit_count() & 1
    return word


def _ending(data: int, previous: int) -> int:
    return next(t for t in range(4) if not _sent_word(data & ~3 | t, previous) & 3)


def is_inverted(sent: int) -> bool:
    return sent >> SENT_BITS - 8 == PREAMBLE ^ 0xFF


def _words(sent: int) -> Iterator[tuple[int, bool]]:
    """Each word's data, and whether its parity is good."""
    if is_inverted(sent):
        sent ^= ALL_SENT
    previous = 0
    for shift in range(270, -1, -30):
        word = sent >> shift & _WORD
        data = word >> 6 ^ (_DATA if previous & 1 else 0)
        yield data, word == _sent_word(data, previous)
        previous = word


def data_bits(sent: int) -> int:
    """The data bits of 300 bits in either polarity, unchecked."""
    return sum(data << 216 - 24 * index for index, (data, _) in enumerate(_words(sent)))


def remove_parity(sent: int) -> int:
    """The same, or ``DecodeError``."""
    if sent >> SENT_BITS - 8 not in _PREAMBLES:
        raise DecodeError("it does not start with the preamble", "gps.lnav", "preamble", 0)
    result = 0
    for index, (data, good) in enumerate(_words(sent)):
        if not good:
            raise DecodeError(f"word {index + 1} fails its parity", "gps.lnav", None, 30 * index)
        result = result << 24 | data
    return result


def is_valid(value: int) -> bool:
    """Whether 300 bits, upright or inverted, have the preamble and ten words of good parity."""
    return value >> SENT_BITS - 8 in _PREAMBLES and all(good for _, good in _words(value))


def with_relative_endings(data: int) -> int:
    """Data bits in which the endings of words 2 and 10 are 0 if they are as they should be."""
    result = previous = 0
    for index in range(10):
        word = data >> 216 - 24 * index & _DATA
        result = result << 24 | word ^ (_ending(word, previous) if index in _SOLVED_WORDS else 0)
        previous = _sent_word(word, previous)
    return result


def add_parity(data: int) -> int:
    """The 300 upright bits, from data bits with relative endings."""
    sent = 0
    for index in range(10):
        word = data >> 216 - 24 * index & _DATA
        if index in _SOLVED_WORDS:
            word ^= _ending(word, sent)
        sent = sent << 30 | _sent_word(word, sent)
    return sent


def from_receiver_words(words: Sequence[int]) -> BitString:
    """The 300 bits as sent, from the ten words that a receiver such as u-blox's logs.

    Such a word is the low 30 bits of its integer, all inverted where that makes its data upright.
    """
    if len(words) != 10:
        raise DecodeError(f"a subframe has 10 words, not {len(words)}", "gps.lnav")
    sent = 0
    for word in words:
        sent = sent << 30 | word & _WORD ^ (_WORD if sent & 1 else 0)
    return BitString(sent, SENT_BITS)
