"""The resynchronising scanner that binary framers share."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

from gnsscodec.records import Damage, Record

#: Longer damage comes in pieces of this many bytes, so that memory stays bounded.
DAMAGE_PIECE = 1 << 16


class Framer(Protocol):
    """What every framer offers. Its records do not depend on how the input was chunked."""

    def feed(self, data: bytes) -> list[Record]:
        """Take more input, and return the records that it completes."""

    def close(self) -> list[Record]:
        """End the input, and return what was still waiting."""


class Envelope(Protocol):
    """One kind of self-checking frame."""

    #: The bytes that a frame can start with.
    first_bytes: bytes

    def take(self, buffer: bytes, start: int, ends: list[int]) -> bool:
        """Append the end of each valid frame in the unbroken row that begins at ``start``.

        Return whether what follows may yet become a frame when more bytes arrive.
        """

    def fault(self, data: bytes) -> str | None:
        """Why ``data`` does not start with a frame, if it looks as though it should."""


class Run(NamedTuple):
    """Frames in an unbroken row: frame ``i`` is ``buffer[bounds[i]:bounds[i + 1]]``."""

    envelope: Envelope
    buffer: bytes
    bounds: list[int]
    #: The place of ``buffer[0]`` in the stream.
    offset: int


class Scanner:
    """Finds frames in a stream, and gives whatever lies between them as ``Damage``.

    After a false start the search goes on one byte later, so no good frame is lost.
    """

    def __init__(self, envelopes: Sequence[Envelope], name: str) -> None:
        self._envelopes = envelopes
        self._by_first_byte = {byte: each for each in envelopes for byte in each.first_bytes}
        self._search = re.compile(b"[" + re.escape(bytes(self._by_first_byte)) + b"]").search
        self._name = name
        self._pending = b""
        self._offset = 0
        self._gap = bytearray()
        self._gap_offset = 0

    def scan(self, data: bytes, *, final: bool = False) -> list[Run | Damage]:
        """Take more input; ``final`` says that none will follow."""
        buffer = self._pending + data
        found: list[Run | Damage] = []
        search, by_first_byte = self._search, self._by_first_byte
        settled = position = 0
        bounds = [0]
        while match := search(buffer, position):
            position = match.start()
            envelope = by_first_byte[buffer[position]]
            waiting = envelope.take(buffer, position, bounds)
            if len(bounds) > 1:
                self._add_to_gap(buffer, settled, position, found, ends_here=True)
                bounds[0] = position
                found.append(Run(envelope, buffer, bounds, self._offset))
                settled = position = bounds[-1]
                bounds = [0]
            elif waiting and not final:
                break
            else:
                position += 1
        else:
            position = len(buffer)
        self._add_to_gap(buffer, settled, position, found, ends_here=final)
        self._pending = buffer[position:]
        self._offset += position
        return found

    def scan_all(self, chunks: Iterable[bytes]) -> Iterator[list[Run | Damage]]:
        """Scan a whole stream, chunk by chunk."""
        for chunk in chunks:
            yield self.scan(chunk)
        yield self.scan(b"", final=True)

    def _add_to_gap(
        self, buffer: bytes, start: int, end: int, found: list[Run | Damage], *, ends_here: bool
    ) -> None:
        gap = self._gap
        if not gap:
            self._gap_offset = self._offset + start
        gap += buffer[start:end]
        while len(gap) >= DAMAGE_PIECE or (gap and ends_here):
            piece = bytes(gap[:DAMAGE_PIECE])
            del gap[:DAMAGE_PIECE]
            found.append(Damage(data=piece, reason=self._reason(piece), offset=self._gap_offset))
            self._gap_offset += len(piece)

    def _reason(self, piece: bytes) -> str:
        envelope = self._by_first_byte.get(piece[0])
        fault = envelope.fault(piece) if envelope else None
        return fault or f"{len(piece)} bytes that are no {self._name} frame"
