"""A stream of frames to records, without I/O."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator

from gnsscodec.errors import DecodeError
from gnsscodec.framing.scanner import Run, Scanner
from gnsscodec.records import Damage, Record
from gnsscodec.rtcm3.frame import (
    CRC,
    HEADER,
    PREAMBLE,
    Catalog,
    FrameEnvelope,
    catalog,
    decode_checked,
    explain,
)
from gnsscodec.rtcm3.message import Message, Undecoded
from gnsscodec.schema import Dissection

#: With fewer frames in hand, NumPy costs more than it saves, and is not even imported.
_BULK_FRAMES = 200


def new_scanner() -> Scanner:
    return Scanner([FrameEnvelope()], "RTCM 3")


def decode_leniently(frame: bytes, offset: int, known: Catalog) -> list[Record]:
    """The message of a sound frame; or, if the payload does not fit, a report and the payload."""
    try:
        return [decode_checked(frame, known)]
    except DecodeError as error:
        kept = Undecoded(
            undecoded=frame[HEADER:-CRC], reason=str(error), frame_reserved=frame[1] >> 2
        )
        return [Damage(data=b"", reason=str(error), offset=offset), kept]


class Framer:
    """Turns a byte stream into messages and ``Damage``, however it is cut into chunks.

    ``messages`` are declarations to use beside, or in place of, the registered ones.
    """

    def __init__(self, *, messages: Iterable[type[Message]] = ()) -> None:
        self._known = catalog(messages)
        self._scanner = new_scanner()

    def feed(self, data: bytes) -> list[Record]:
        """Take more bytes, and return the records that they complete."""
        return self._records(self._scanner.scan(data))

    def close(self) -> list[Record]:
        """End the stream, and return what was still waiting."""
        return self._records(self._scanner.scan(b"", final=True))

    def _records(self, found: list[Run | Damage]) -> list[Record]:
        runs = [item for item in found if isinstance(item, Run)]
        ready: Iterable[Record | None] = itertools.repeat(None)
        if sum(len(run.bounds) - 1 for run in runs) >= _BULK_FRAMES:
            from gnsscodec.rtcm3.bulk import decode_runs

            ready = decode_runs(runs, self._known)
        messages = iter(ready)
        records: list[Record] = []
        for item in found:
            if isinstance(item, Damage):
                records.append(item)
                continue
            for (start, end), message in zip(
                itertools.pairwise(item.bounds), messages, strict=False
            ):
                if message is None:
                    records += decode_leniently(
                        item.buffer[start:end], item.offset + start, self._known
                    )
                else:
                    records.append(message)
        return records


def explain_stream(
    chunks: Iterable[bytes], *, messages: Iterable[type[Message]] = ()
) -> Iterator[Dissection]:
    """A dissection of each frame of a stream, and of the damage between them."""
    messages = tuple(messages)
    for item in itertools.chain.from_iterable(new_scanner().scan_all(chunks)):
        if isinstance(item, Run):
            for start, end in itertools.pairwise(item.bounds):
                yield explain(item.buffer[start:end], messages=messages)
        elif item.data[0] == PREAMBLE:
            yield explain(item.data, messages=messages)
        else:
            yield Dissection("damage", error=DecodeError(str(item)))
