"""Finds, with NumPy, the lines that are sound and in the standard form, and reads their fields.

It may pass over any line. What it takes, it reads as the line reader would.
"""

from __future__ import annotations

import binascii
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.coding.crc import crc24q_many
from gnsscodec.files.sbas_lines import FIRST_YEAR
from gnsscodec.sbas.message import FRAME_BYTES, PREAMBLES
from gnsscodec.schema.columnar.gather import Integers

# A 9 stands for any digit.
_START = b"999 99 99 99 99 99 99"
_L5_MIDDLE = b".999999 L5 00FA "
_DIGITS = 2 * FRAME_BYTES
#: Without the line's end.
_CLASSIC_LENGTH = len(_START + b" 9 ") + _DIGITS
_L5_LENGTH = len(_START + _L5_MIDDLE + b"99 ") + _DIGITS

_IS_HEX = np.isin(np.arange(256), list(b"0123456789ABCDEFabcdef"))
#: By a frame's first byte, or that plus 256 for DFMC.
_HAS_PREAMBLE = np.concatenate(
    [np.isin(np.arange(256), PREAMBLES["l1"]), np.isin(np.arange(256) >> 4, PREAMBLES["dfmc"])]
)


def _calendar() -> tuple[Integers, Integers]:
    """By ``year << 8 | month``, as a line has them: the day before a month, and its length."""
    months = np.datetime64(f"{FIRST_YEAR}-01") + np.arange(1201)
    firsts = months.astype("datetime64[D]").astype(np.int64)
    years, month = np.divmod(np.arange(1200), 12)
    keys = (FIRST_YEAR + years) % 100 << 8 | month + 1
    before, lengths = np.zeros((2, 1 << 16), np.int64)
    before[keys], lengths[keys] = firsts[:-1] - 1, np.diff(firsts)
    return before, lengths


_DAY_BEFORE, _MONTH_LENGTH = _calendar()


@dataclass
class Scan:
    """Of all lines, where they end; of the sound ones, everything."""

    ends: Integers
    is_sound: NDArray[np.bool_]
    prn: Integers
    gps_time: NDArray[np.datetime64]
    is_l5: NDArray[np.bool_]
    crlf: NDArray[np.bool_]
    number: NDArray[np.uint8]
    #: One item of 32 bytes for each.
    frames: NDArray[np.void]


def _windows(text: bytes, starts: Integers, size: int) -> NDArray[np.void]:
    every: Any = np.ndarray(len(text) - size + 1, f"V{size}", text, strides=(1,))
    chosen: NDArray[np.void] = every[starts]
    return chosen


def _match(text: bytes, starts: Integers, pattern: bytes) -> tuple[NDArray[np.uint8], Any]:
    """A row of digits for each place in the pattern, and which lines fit it."""
    letters = np.frombuffer(pattern, np.uint8)[:, None]
    is_digit = letters == ord("9")
    found = _windows(text, starts, len(pattern)).view(np.uint8).reshape(-1, len(pattern))
    digits = np.ascontiguousarray(found.T)
    digits -= np.where(is_digit, np.uint8(ord("0")), letters)
    return digits, (digits <= np.uint8(9) * is_digit).all(axis=0)


def _frames(text: bytes, starts: Integers) -> tuple[NDArray[np.uint8], Any]:
    """The frames, and which of them have only hex digits."""
    digits = _windows(text, starts, _DIGITS).view(np.uint8).reshape(-1, _DIGITS)
    fits: Any = True
    try:
        data = binascii.unhexlify(digits.data)
    except binascii.Error:
        fits = _IS_HEX[digits].all(axis=1)
        digits[~fits] = ord("0")
        data = binascii.unhexlify(digits.data)
    return np.frombuffer(data, np.uint8).reshape(-1, FRAME_BYTES), fits


def scan(text: bytes) -> Scan:
    """``text`` is whole lines, and longer than any one that is sound."""
    octets = np.frombuffer(text, np.uint8)
    ends = np.flatnonzero(octets == ord("\n")) + 1
    starts = np.concatenate([[0], ends[:-1]])
    crlf = octets.take(ends - 2) == ord("\r")
    lengths = ends - starts - 1 - crlf
    is_l5, is_short = lengths == _L5_LENGTH, lengths == _CLASSIC_LENGTH
    sound = is_l5 | is_short | (lengths == _CLASSIC_LENGTH + 1)
    # Lines of other lengths are read at the start of the text, and thrown out.
    frame_starts = np.where(sound, starts + lengths - _DIGITS, 3)
    starts *= sound

    digits, fits = _match(text, starts, _START)
    sound &= fits
    prn = 100 * digits[0].astype(np.int64) + (10 * digits[1] + digits[2])
    year, month, day, hour, minute, second = 10 * digits[4::3] + digits[5::3]
    key = year.astype(np.int64) << 8 | month
    sound &= (
        (day > 0) & (day <= _MONTH_LENGTH.take(key)) & (hour < 24) & (minute < 60) & (second < 60)
    )
    time = ((((_DAY_BEFORE.take(key) + day) * 24 + hour) * 60 + minute) * 60 + second) * 1_000_000

    sound &= is_l5 | (octets.take(starts + len(_START)) == ord(" "))
    if is_l5.any():
        digits, fits = _match(text, starts[is_l5] + len(_START), _L5_MIDDLE)
        sound[is_l5] &= fits
        time[is_l5] += 10 ** np.arange(5, -1, -1) @ digits[1:7]

    tens, units = (octets.take(frame_starts - back) - np.uint8(ord("0")) for back in (3, 2))
    tens[is_short] = 0
    sound &= (tens <= 9) & (units <= 9) & (octets.take(frame_starts - 1) == ord(" "))

    frames, fits = _frames(text, frame_starts)
    first, following = frames[:, 0], frames[:, 1]
    number = np.where(is_l5, first << 2 & 63 | following >> 6, following >> 2)
    sound &= fits & (number == 10 * tens + units) & _HAS_PREAMBLE.take(first + 256 * is_l5)
    # With zeros for padding, the CRC of all 32 bytes is 0 just if that of the frame is.
    sound &= (frames[:, -1] & 63 == 0) & (crc24q_many(frames) == 0)

    rows = slice(None) if sound.all() else sound
    return Scan(
        ends,
        sound,
        prn[rows],
        time.view("datetime64[us]")[rows],
        is_l5[rows],
        crlf[rows],
        number[rows],
        frames.view(f"V{FRAME_BYTES}")[:, 0][rows],
    )
