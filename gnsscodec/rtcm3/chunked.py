"""Takes HTTP's chunked coding, and gzip inside it, off a stream that has them."""

from __future__ import annotations

import re
import zlib

from gnsscodec.rtcm3.company import response_end

#: A size above this is taken for data. Casters send a few kilobytes at a time.
LARGEST_CHUNK = 1 << 20
#: GNSS data hardly compresses, so a chunk that grows more than this is left as it is.
_MOST_GROWTH = 32

_SIZE = rb"([0-9A-Fa-f]{1,8})[ \t]{0,8}(?:;[\x20-\x7e]{0,100})?\r\n"
_FIRST_SIZE = re.compile(_SIZE)
_UNFINISHED_SIZE = re.compile(rb"(?:[0-9A-Fa-f]{1,8}[ \t]{0,8}(?:;[\x20-\x7e]{0,100})?\r?)?\Z")
_BOUNDARY = re.compile(rb"\r\n" + _SIZE)
_LONGEST_BOUNDARY = 2 + 8 + 8 + 101 + 2
_GZIP = b"\x1f\x8b\x08"


class Dechunker:
    """Passes on a response as it is, and its body without chunks. Any other stream is unchanged.

    Whether there are chunks is told from the body, since captures lose or outlive their headers.
    Where the chunks are broken, bytes pass unchanged until the next chunk begins.
    """

    def __init__(self) -> None:
        self._pending = bytearray()
        self._in_response = True
        self._chunked: bool | None = None
        #: The size of the chunk whose data comes next; ``None`` between chunks.
        self._size: int | None = None
        #: Whether the pending bytes start where a chunk ended.
        self._in_step = True
        self._gzip: zlib._Decompress | None = None

    def feed(self, data: bytes, *, final: bool = False) -> bytes:
        if self._chunked is False:
            return data
        if not self._pending and self._in_response and data.startswith(b"\xd3"):
            self._chunked = False
            return data
        self._pending += data
        passed = bytearray()
        if self._in_response:
            end = response_end(bytes(self._pending))
            if end is None and not final:
                return b""
            passed += self._take(end or 0)
            self._in_response = False
        if self._chunked is None:
            self._chunked = self._starts_with_chunk(final)
            if self._chunked:
                self._pending[:0] = b"\r\n"
        if self._chunked:
            self._read_chunks(passed, final)
        elif self._chunked is False:
            passed += self._take(len(self._pending))
        return bytes(passed)

    def _take(self, size: int) -> bytearray:
        taken = self._pending[:size]
        del self._pending[:size]
        return taken

    def _starts_with_chunk(self, final: bool) -> bool | None:
        match = _FIRST_SIZE.match(self._pending)
        if not match:
            return None if not final and _UNFINISHED_SIZE.match(self._pending) else False
        size = int(match[1], 16)
        after = self._pending[match.end() + size : match.end() + size + 2]
        if size > LARGEST_CHUNK or not b"\r\n".startswith(after):
            return False
        return True if len(after) == 2 else bool(after) if final else None

    def _read_chunks(self, passed: bytearray, final: bool) -> None:
        while self._size is not None or self._find_chunk(passed, final):
            size = self._size or 0
            if len(self._pending) < size and not final:
                return
            passed += self._inflated(self._take(size))
            self._size, self._in_step = None, True

    def _find_chunk(self, passed: bytearray, final: bool) -> bool:
        match = _BOUNDARY.search(self._pending)
        if match:
            stray, line, size = match.start(), len(match[0]), int(match[1], 16)
        else:
            stray = len(self._pending) if final else len(self._pending) - _LONGEST_BOUNDARY
        if stray > 0:
            if self._in_step and not match and not final and stray < 2:
                return False
            data = self._take(stray)
            passed += data.removeprefix(b"\r\n") if self._in_step else data
            self._in_step = False
        if not match:
            return False
        if size > LARGEST_CHUNK:
            passed += self._take(line - 2)
            self._size = 0
        else:
            self._take(line)
            self._size = size
        return True

    def _inflated(self, chunk: bytearray) -> bytes | bytearray:
        """A gzip member may fill a chunk or span many. What cannot be unpacked is left as it is."""
        result, rest, limit = b"", bytes(chunk), _MOST_GROWTH * len(chunk) + 1024
        while rest and (self._gzip or rest.startswith(_GZIP)):
            if self._gzip is None or rest.startswith(_GZIP):
                self._gzip = zlib.decompressobj(wbits=31)
            try:
                result += self._gzip.decompress(rest, limit + 1 - len(result))
            except zlib.error:
                limit = -1
            if len(result) > limit:
                self._gzip = None
                return chunk
            rest = self._gzip.unused_data
            if self._gzip.eof:
                self._gzip = None
        return result + rest
