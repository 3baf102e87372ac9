"""The log of the Pocket SDR software receiver, of which the E6-B pages are read."""

from __future__ import annotations

from gnsscodec import has
from gnsscodec.errors import DecodeError
from gnsscodec.files.receiver_log import (
    TextLog,
    decimal,
    fields_of,
    from_hex,
    galileo,
    integer,
    skipped_sentence,
)
from gnsscodec.records import Record

#: For the older and the newer kind of line: its number of fields, and which names the signal.
_LAYOUTS = {b"$CNAV": (5, 2), b"$NAV": (8, 3)}


class PocketSdrLog(TextLog):
    def read_line(self, line: bytes) -> list[Record]:
        fields = fields_of(line.upper())
        if not fields or not fields[0].startswith(b"$"):
            raise DecodeError("a line of a Pocket SDR log starts with $")
        count, signal = _LAYOUTS.get(fields[0], (0, 0))
        if not count or (len(fields) > signal + 1 and b"E6B" not in fields):
            return [skipped_sentence(fields[0], "pocketsdr")]
        if len(fields) != count or fields[signal] != b"E6B":
            raise DecodeError(f"expected {count} fields, with E6B as field {signal + 1}")
        # Its clock starts with the receiver, and is no GNSS time.
        page = has.decode(from_hex(fields[-1])).replace(receiver_seconds=decimal(fields[1], "time"))
        return self.received(page, galileo(integer(fields[signal + 1], "PRN")))
