"""Numbers as Fortran programs print them."""

from __future__ import annotations

import math
import re

from gnsscodec.framing.lines import quoted

# An exponent of three digits takes the place of its letter.
_NUMBER = re.compile(rb"([+-]?(?:\d+\.?\d*|\.\d+))(?:[DdEe]([+-]?\d{1,3})|(?<=\d)([+-]\d{2,3}))?")


def parse_number(text: bytes) -> float:
    """A finite number with any exponent letter or none, or ``ValueError`` with the cause.

    >>> parse_number(b"-.25D+01"), parse_number(b"0.5-101")
    (-2.5, 5e-102)
    """
    text = text.strip()
    match = _NUMBER.fullmatch(text)
    if match and (b"." in text or not match[3]):
        number = float(match[1] + b"e" + (match[2] or match[3] or b"0"))
        if math.isfinite(number):
            return number
    if b"," in text and _NUMBER.fullmatch(text.replace(b",", b".", 1)):
        raise ValueError(f"{quoted(text)} has a comma: this format needs a decimal point")
    raise ValueError(f"{quoted(text)} is no number" if text else "a number is missing")


def format_number(number: float, width: int, digits: int, letter: str = "E") -> str:
    """A number with one digit before the point and ``digits`` after, right-aligned.

    >>> format_number(-0.00125, 12, 4, "D")
    ' -1.2500D-03'
    """
    if not math.isfinite(number):
        raise ValueError(f"{number} cannot be written")
    text = f"{number:{width}.{digits}E}"
    if text[-4] != "E":
        text = f"{number:{width}.{digits - 1}E}"
    return text.replace("E", letter)
