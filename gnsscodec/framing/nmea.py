"""The envelope of NMEA 0183 sentences, which receivers mix into binary streams."""

from __future__ import annotations

import functools
import operator
import re

# The standard allows 82 characters; proprietary sentences run to several hundred.
_BODY = rb"\$([\x20-\x23\x25-\x29\x2b-\x7e]{%d,1024})"
_SENTENCE = re.compile(_BODY % 3 + rb"\*([0-9A-Fa-f]{2})\r?\n")
_UNFINISHED = re.compile(_BODY % 0 + rb"(?:\*(?:[0-9A-Fa-f]{2}\r|[0-9A-Fa-f]{0,2}))?\Z")


class NmeaEnvelope:
    """Finds sentences, with their line ends, for the scanner."""

    first_bytes = b"$"

    def take(self, buffer: bytes, start: int, ends: list[int]) -> bool:
        while match := _SENTENCE.match(buffer, start):
            if functools.reduce(operator.xor, match[1]) != int(match[2], 16):
                return False
            start = match.end()
            ends.append(start)
        return _UNFINISHED.match(buffer, start) is not None

    def fault(self, data: bytes) -> str | None:
        return "an NMEA sentence has a bad checksum" if _SENTENCE.match(data) else None
