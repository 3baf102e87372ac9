"""Galileo HAS in hex: on each line a page, alone or after its time and PRN; symbols; a message."""

from __future__ import annotations

import binascii
import datetime
import functools
import re
from collections.abc import Iterable, Sequence

from gnsscodec import has
from gnsscodec.errors import DecodeError
from gnsscodec.files.receiver_log import (
    TextLog,
    decimal,
    fields_of,
    from_hex,
    galileo,
    integer,
    placed,
    stamp,
)
from gnsscodec.has.bulk import decode_all
from gnsscodec.has.codec import MESSAGE_SIZES
from gnsscodec.has.page import CONTENT_BYTES, PAGE_SIZES, decode_without_crc
from gnsscodec.records import Record

_SYMBOL_BYTES = 125
#: The 492 bits of a page are no whole number of bytes.
_EXACT_PAGE_DIGITS = 123
#: Lines that are tried together; one odd line sends them all the slow way.
_BATCH = 256
#: Week, second, PRN, up to two numbers that say nothing new, and the page.
_COLUMNS = range(4, 7)
_WEEK_DIGITS = 4
_EMPTY_CELL = re.compile(rb'([,;\t])[ "]*\1')


@functools.lru_cache(maxsize=16)
def _time(week: bytes, seconds: bytes) -> datetime.datetime | None:
    return stamp(integer(week, "week"), decimal(seconds, "time of week"))


@functools.lru_cache(maxsize=64)
def _satellite(prn: bytes) -> str:
    return galileo(integer(prn.upper().removeprefix(b"E"), "PRN"))


def _digits(fields: list[bytes]) -> bytes:
    digits = b"".join(fields).lower().removeprefix(b"0x")
    return digits + b"0" if len(digits) == _EXACT_PAGE_DIGITS else digits


def _times(weeks: Sequence[bytes], seconds: Sequence[bytes]) -> Iterable[datetime.datetime | None]:
    """``_time`` of each line; quick for whole seconds of one week."""
    distinct = set(seconds)
    start = _time(weeks[0], b"0")
    if not start or len(set(weeks)) > 1 or not b"".join(distinct).isdigit():
        return map(_time, weeks, seconds)
    # This refuses them all if any is past the end of the week.
    _time(weeks[0], max(distinct, key=int))
    times = {text: start + datetime.timedelta(0, int(text)) for text in distinct}
    return map(times.__getitem__, seconds)


def _plain_columns(lines: list[tuple[int, bytes]]) -> list[has.Page | has.DummyPage]:
    """The pages of lines that are all sound, in six columns between blanks; else ``ValueError``."""
    rows = [line.split() for _, line in lines]
    weeks, seconds, prns, signals, lengths, digits = zip(*rows, strict=True)
    if not all(x.isdigit() and len(x) <= _WEEK_DIGITS for x in {*weeks, *signals, *lengths}):
        raise ValueError
    frames = list(map(binascii.unhexlify, digits))
    return decode_all(frames, _times(weeks, seconds), map(_satellite, prns))


class HasTextLog(TextLog):
    #: For the lines of symbols in hand, their pages.
    _corrected: dict[bytes, bytes]

    def read_lines(self, lines: list[tuple[int, bytes]]) -> list[Record]:
        records: list[Record] = []
        for start in range(0, len(lines), _BATCH):
            batch = lines[start : start + _BATCH]
            try:
                pages = _plain_columns(batch)
            except ValueError:
                records += self._one_by_one(batch)
                continue
            self.titles_allowed, feed = 0, self.assembler.feed
            for (number, _), page in zip(batch, pages, strict=True):
                records.append(page)
                if type(page) is has.Page and (found := feed(page)):
                    records += placed(found, line=number)
        return records

    def _one_by_one(self, lines: list[tuple[int, bytes]]) -> list[Record]:
        # Viterbi decoding is far quicker for many pages at once.
        blocks = []
        for _, line in lines:
            if len(line) >= 2 * _SYMBOL_BYTES:
                try:
                    blocks.append(from_hex(_digits(fields_of(line))))
                except DecodeError:
                    continue
        self._corrected = _correct([block for block in blocks if len(block) == _SYMBOL_BYTES])
        return super().read_lines(lines)

    def read_line(self, line: bytes) -> list[Record]:
        fields = fields_of(line)
        if len(fields) in _COLUMNS and len(fields[0]) <= _WEEK_DIGITS:
            if len(fields) < _COLUMNS[-1] and _EMPTY_CELL.search(line.rstrip(b',;" \t')):
                raise DecodeError("a column is empty, so the others cannot be told apart")
            data = from_hex(_digits(fields[-1:]))
            page = decode_without_crc(data) if len(data) == CONTENT_BYTES else has.decode(data)
            return self.received(page, _satellite(fields[2]), _time(fields[0], fields[1]))
        if len(set(map(len, fields[1:-1]))) > 1 or (len(fields) > 1 and len(fields[-1]) > 64):
            raise DecodeError(f"expected hex alone or 4 to 6 columns, got {len(fields)} columns")
        data = from_hex(_digits(fields))
        if len(data) in MESSAGE_SIZES:
            return self.assembler.feed_message(data)
        if len(data) not in PAGE_SIZES and len(data) != _SYMBOL_BYTES:
            raise DecodeError(
                f"{len(data)} bytes are no page (61 to 64), no 1,000 symbols ({_SYMBOL_BYTES}) "
                "and no message (a multiple of 53)"
            )
        return self.received(has.decode(self._corrected.get(data, data)))


def _correct(blocks: list[bytes]) -> dict[bytes, bytes]:
    if not blocks:
        return {}
    import numpy as np

    from gnsscodec.coding.convolutional import as_levels
    from gnsscodec.has.symbols import correct_errors

    symbols = np.unpackbits(np.frombuffer(b"".join(blocks), np.uint8)).reshape(len(blocks), -1)
    return dict(zip(blocks, correct_errors(as_levels(symbols, soft=False)), strict=True))
