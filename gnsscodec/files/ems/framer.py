"""Reads an EMS file in chunks: large ones in bulk, and small ones without NumPy."""

from __future__ import annotations

from typing import Any

from gnsscodec.files.ems.reader import LineReader
from gnsscodec.records import Record

#: Less than this is quicker to read line by line.
_FEWEST_BYTES = 1 << 14
#: These bytes at the start of a file tell its encoding.
_MARK_BYTES = 4


class Splitter:
    """Gives the line reader the start of a file and each chunk's unfinished lines."""

    def __init__(self, reader: LineReader) -> None:
        self._reader = reader
        self._mark = b""
        self._at_line_start = False

    def feed(self, data: bytes) -> tuple[list[Record], bytes, bytes]:
        """The first records, whole lines to read in bulk, and what the reader is to get next."""
        missing = _MARK_BYTES - len(self._mark)
        self._mark += data[:missing]
        is_wide = any(byte in b"\x00\xfe\xff" for byte in self._mark)
        start = 0 if self._at_line_start and not missing else data.find(b"\n", missing) + 1
        end = data.rfind(b"\n") + 1
        self._at_line_start = end == len(data) if data else self._at_line_start
        if is_wide or end - start < _FEWEST_BYTES:
            return self._reader.feed(data), b"", b""
        return self._reader.feed(data[:start]), data[start:end], data[end:]


class Framer:
    """Turns chunks of an EMS file into ``EmsLine`` and ``Damage`` records. It does no I/O.

    ``standard`` (for flags other than L1 and L5) and ``dfmc_layout`` are those of
    ``sbas.StreamDecoder``.
    """

    def __init__(self, **options: Any) -> None:
        self._reader = LineReader(**options)
        self._splitter = Splitter(self._reader)

    def feed(self, data: bytes) -> list[Record]:
        """The records of the lines that ``data`` completes."""
        records, lines, rest = self._splitter.feed(bytes(data))
        if lines:
            from gnsscodec.files.ems.bulk import records_of

            records += records_of(lines, self._reader) + self._reader.feed(rest)
        return records

    def close(self) -> list[Record]:
        """What is left at the end of the input."""
        return self._reader.close()
