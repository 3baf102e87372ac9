"""Lines of text as people save them: with a BOM, in UTF-16 or UTF-32, with any line end."""

from __future__ import annotations

import codecs

#: A longer line comes in pieces of this many bytes, which a reader refuses as damage.
LINE_LIMIT = 1 << 16

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, None),
)
# Without a mark, the zero bytes of the first characters (ASCII in all our formats) tell.
_ZEROS = {
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
}


class Transcoder:
    """Turns UTF-16 and UTF-32 into UTF-8 and drops a BOM. Other bytes pass unchanged."""

    def __init__(self) -> None:
        self._head: bytes | None = b""
        self._decoder: codecs.IncrementalDecoder | None = None

    def feed(self, data: bytes, *, final: bool = False) -> bytes:
        if self._head is not None:
            data = self._head + data
            if len(data) < 4 and not final:
                self._head = data
                return b""
            self._head = None
            data = self._choose(data)
        return self._decoder.decode(data, final).encode() if self._decoder else data

    def _choose(self, head: bytes) -> bytes:
        for mark, encoding in _MARKS:  # noqa: B007
            if head.startswith(mark):
                head = head[len(mark) :]
                break
        else:
            encoding = _ZEROS.get(tuple(byte == 0 for byte in head[:4]))  # type: ignore[arg-type]
        if encoding:
            self._decoder = codecs.getincrementaldecoder(encoding)("replace")
        return head


class LineSplitter:
    """Cuts a stream into lines that keep their ends (LF, CRLF or CR).

    Only the last line, and a piece of a line of over ``LINE_LIMIT`` bytes, has no end.
    """

    def __init__(self) -> None:
        self._transcoder = Transcoder()
        self._pending = b""
        self._next_number = 1

    def feed(self, data: bytes, *, final: bool = False) -> list[tuple[int, bytes]]:
        """The lines that ``data`` completes, each after its number."""
        lines = (self._pending + self._transcoder.feed(data, final=final)).splitlines(True)
        # A last CR waits too, since it may be half of a CRLF.
        unfinished = lines and not final and not lines[-1].endswith(b"\n")
        self._pending = lines.pop() if unfinished else b""
        first = self._next_number
        self._next_number += len(lines)
        numbered = list(enumerate(lines, first))
        if lines and max(map(len, lines)) > LINE_LIMIT:
            numbered = [
                (number, line[start : start + LINE_LIMIT])
                for number, line in numbered
                for start in range(0, len(line), LINE_LIMIT)
            ]
        while len(self._pending) > LINE_LIMIT:
            numbered.append((self._next_number, self._pending[:LINE_LIMIT]))
            self._pending = self._pending[LINE_LIMIT:]
        return numbered


def quoted(text: bytes | str, limit: int = 24) -> str:
    """Text from the input, made short and safe to show in a message."""
    if isinstance(text, bytes):
        text = text.decode("utf-8", "replace")
    return ascii(text[:limit] + ("..." if len(text) > limit else ""))
