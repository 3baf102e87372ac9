"""Pages to the symbols of the E6-B signal, and back."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gnsscodec.coding.convolutional import as_levels, convolutional_encode, viterbi_decode
from gnsscodec.coding.interleaver import deinterleave, interleave
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.has.page import (
    CHECKED_BITS,
    PAGE_SIZES,
    TAIL_BITS,
    DummyPage,
    Page,
    decode,
    encode_page,
)
from gnsscodec.records import Damage, Record

#: In a page, and so in a second.
SYMBOLS = 1000
_SYNC = np.unpackbits(np.array([0xB7, 0x70], np.uint8))
_SYNC_LEVELS = 1 - 2 * _SYNC.view(np.int8)
_BLOCK = {"rows": 8, "columns": 123}

# The least correlation with the sync pattern at which a page is tried: 3 of its 16 symbols may be
# wrong anywhere, and 6 where earlier pages say that one starts.
_ANYWHERE, _IN_STEP = 10, 4
# A page that is read a symbol early decodes to its own bits, four places late. If noise puts zeros
# in front, one in 16 still passes the CRC. So no neighbour this near may match the pattern better.
_NEIGHBOURS = 3
#: A page can lose its last symbols to a slip and still decode, so the next may overlap it.
_OVERLAP = 250
_BATCH_PAGES, _SEARCH_BATCH = 256, 64


def to_symbols(pages: Iterable[Page | DummyPage]) -> NDArray[np.uint8]:
    """The stream that one satellite sends: for each page 1,000 symbols, 0 or 1, sync first."""
    frames = []
    for page in pages:
        if not isinstance(page, Page | DummyPage):
            raise EncodeError(f"{type(page).__name__} is no HAS page")
        frames.append(encode_page(page))
    octets = np.frombuffer(b"".join(frames), np.uint8).reshape(-1, PAGE_SIZES[-1])
    bits = np.unpackbits(octets, axis=1, count=CHECKED_BITS + TAIL_BITS)
    coded = interleave(convolutional_encode(bits, invert_second=True), **_BLOCK)
    return np.hstack([np.tile(_SYNC, (len(frames), 1)), coded]).ravel()


def correct_errors(levels: NDArray[Any]) -> list[bytes]:
    """The likeliest page for each row of ``as_levels``; its sync pattern gives the polarity."""
    inverted = np.sign(levels[:, : len(_SYNC)]) @ _SYNC_LEVELS < 0
    coded = deinterleave(levels[:, len(_SYNC) :], **_BLOCK)
    coded[inverted] *= -1
    soft = coded.dtype.kind == "f"
    bits = viterbi_decode(coded if soft else coded < 0, soft=soft, invert_second=True)
    return [row.tobytes() for row in np.packbits(bits, axis=1)]


class SymbolFramer:
    """Finds the pages in one satellite's symbols, of either polarity, and again after a slip.

    Hard symbols are 0 or 1; ``soft`` ones are signed, on any scale. The records do not depend on
    how the stream is cut into chunks. Pages get ``satellite``, and their times by counting
    symbols from the first, which starts at ``gps_time``.
    """

    def __init__(
        self,
        *,
        soft: bool = False,
        satellite: str | None = None,
        gps_time: datetime.datetime | None = None,
    ) -> None:
        self._soft, self._satellite, self._gps_time = soft, satellite, gps_time
        # Places count symbols from the start of the stream.
        self._levels: NDArray[Any] = np.zeros(_NEIGHBOURS, np.int8)
        self._first = -_NEIGHBOURS
        self._search_from = 0
        self._last_end = 0
        self._in_step = True

    def feed(self, symbols: ArrayLike) -> list[Record]:
        """Take more symbols, and return the pages that they complete.

        A ``Damage`` report stands for each stretch that held no page.
        """
        levels = as_levels(symbols, self._soft)
        if levels.ndim != 1:
            raise ValueError("a stream of symbols has one axis")
        records: list[Record] = []
        for start in range(0, len(levels), _BATCH_PAGES * SYMBOLS):
            piece = levels[start : start + _BATCH_PAGES * SYMBOLS]
            self._levels = np.concatenate([self._levels, piece])
            records += self._scan()
        return records

    def close(self) -> list[Record]:
        """End the stream, and report any symbols after the last page."""
        end = self._first + len(self._levels)
        records, self._last_end = self._gap(end), end
        return records

    def _gap(self, end: int) -> list[Record]:
        reason = f"the symbols {self._last_end} to {end - 1} hold no page with a good CRC"
        return [Damage(data=b"", reason=reason)] if end > self._last_end else []

    def _scan(self) -> list[Record]:
        stop = self._first + len(self._levels) - SYMBOLS + 1
        if stop <= (self._last_end if self._in_step else self._search_from):
            return []
        trials = _Trials(self._levels, self._first)
        records: list[Record] = []
        while (found := self._next_page(trials, stop)) is not None:
            start, page = found
            records += self._gap(start)
            self._last_end = start + SYMBOLS
            self._search_from, self._in_step = self._last_end - _OVERLAP, True
            seconds = self._last_end / SYMBOLS
            time = self._gps_time and self._gps_time + datetime.timedelta(seconds=seconds)
            records.append(
                page.replace(satellite=self._satellite, receiver_seconds=seconds, gps_time=time)
            )
        keep_from = self._search_from - _NEIGHBOURS
        self._levels, self._first = self._levels[keep_from - self._first :].copy(), keep_from
        return records

    def _next_page(self, trials: _Trials, stop: int) -> tuple[int, Page | DummyPage] | None:
        if self._in_step:
            if self._last_end >= stop:
                return None
            if trials.match(self._last_end) >= _IN_STEP and (
                page := trials.page_at_first(range(self._last_end, stop, SYMBOLS))
            ):
                return self._last_end, page
            self._in_step = False
        while self._search_from < stop:
            places = np.arange(self._search_from, min(stop, self._search_from + 3 * SYMBOLS))
            least = np.where((places - self._last_end) % SYMBOLS, _ANYWHERE, _IN_STEP)
            starts = places[trials.match(places) >= least].tolist()
            for index, start in enumerate(starts):
                if page := trials.page_at_first(starts[index : index + _SEARCH_BATCH]):
                    return start, page
            self._search_from += len(places)
        return None


class _Trials:
    """Tries places in a buffer as starts of pages, many at once, and each only once."""

    def __init__(self, levels: NDArray[Any], first: int) -> None:
        self._levels, self._first = levels, first
        self._frames: dict[int, bytes] = {}
        match = np.abs(np.correlate(np.sign(levels).astype(np.float32), _SYNC_LEVELS))
        self._match = match.copy()
        for distance in range(1, _NEIGHBOURS + 1):
            self._match[distance:][match[distance:] < match[:-distance]] = 0
            self._match[:-distance][match[:-distance] < match[distance:]] = 0

    def match(self, places: Any) -> Any:
        """How well the sync pattern fits, 0 to 16; it is 0 beside a better fit."""
        return self._match[places - self._first]

    def page_at_first(self, starts: Sequence[int]) -> Page | DummyPage | None:
        """The page at the first of ``starts``; the others are likely to be asked for next."""
        if starts[0] not in self._frames:
            windows = np.lib.stride_tricks.sliding_window_view(self._levels, SYMBOLS)
            frames = correct_errors(windows[np.subtract(starts, self._first)])
            self._frames.update(zip(starts, frames, strict=True))
        try:
            return decode(self._frames[starts[0]])
        except DecodeError:
            return None
