"""The quick way to the numbers of a record, where each fills its columns.

A file has few shapes of record once digits and signs are disregarded. Each shape is checked once,
and one ``Struct`` then cuts every record that has it.
"""

from __future__ import annotations

import functools
import itertools
import struct

WIDTH = 19

_TO_E = bytes.maketrans(b"Dde", b"EEE")
_TO_SHAPE = bytes.maketrans(b"123456789+-Dde", b"000000000  EEE")
_NUMBER_SHAPES = (b" 0.000000000000E 00", b"  .000000000000E 00")


@functools.lru_cache(maxsize=256)
def _plan(shape: bytes, indent: int) -> tuple[struct.Struct, list[int]] | None:
    """How to cut out the numbers, and which places are blank.

    Each number takes the blanks before it, so that a stray sign among them makes it fail.
    """
    ends, blanks, offset = [], [], 0
    for row, line in enumerate(shape.splitlines(keepends=True)):
        start, places = (indent, range(4 * row - 1, 4 * row + 3)) if row else (0, range(3))
        content = line.rstrip()
        if not content or content[:start].strip() or len(content) > start + WIDTH * len(places):
            return None
        for place, at in zip(places, itertools.count(start, WIDTH)):
            cell = content[at : at + WIDTH]
            if cell in _NUMBER_SHAPES:
                ends.append(offset + at + WIDTH)
            elif cell.strip():
                return None
            else:
                blanks.append(place)
        offset += len(line)
    bounds = itertools.pairwise([0, *ends[:-1], len(shape)])
    return struct.Struct("".join(f"{end - start}s" for start, end in bounds)), blanks


def numbers_of(text: bytes, indent: int) -> list[float | None] | None:
    """The numbers in a record's text after its epoch; ``None`` unless it is in standard form."""
    plan = _plan(text.translate(_TO_SHAPE), indent) if len(text) < 1024 else None
    if plan is None:
        return None
    try:
        numbers: list[float | None] = list(map(float, plan[0].unpack(text.translate(_TO_E))))
    except ValueError:
        return None
    for place in plan[1]:
        numbers.insert(place, None)
    return numbers
