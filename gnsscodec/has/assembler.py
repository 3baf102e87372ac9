"""Pages from any satellites, in any order, to messages; without I/O."""

from __future__ import annotations

import datetime
import math
from dataclasses import dataclass, field

from gnsscodec.coding.reed_solomon import DIMENSION, Codeword, is_informative, recover
from gnsscodec.has.history import History
from gnsscodec.has.page import DummyPage, Page, Status
from gnsscodec.records import Damage, Record
from gnsscodec.timescales import GPS_EPOCH

#: Seconds in which a message must be complete (6.4.1).
_TIME_OUT = 150
#: Where pages have no time, this many whole messages stand for it; the service sends 18 in 150 s.
_TIME_OUT_MESSAGES = 16
#: Pages that are nearer in time than this many seconds were sent together.
_SAME_EPOCH = 0.5
_USABLE = (Status.TEST, Status.OPERATIONAL)

#: Message type and message ID.
_Key = tuple[int, int]


@dataclass(slots=True)
class _Collection:
    size: int
    status: Status
    #: The time of its first page; once it is delivered, of its latest.
    seconds: float | None
    #: How many collections had begun before it, and before its latest page.
    serial: int
    latest_serial: int
    pages: dict[int, bytes] = field(default_factory=dict)
    #: The message, once it is decoded.
    codeword: Codeword = field(init=False)
    #: Messages that were begun and finished since its latest page.
    overtaken: int = 0

    def is_stale(self, seconds: float | None) -> bool:
        if seconds is None or self.seconds is None:
            return self.overtaken >= _TIME_OUT_MESSAGES
        return abs(seconds - self.seconds) > _TIME_OUT


def _report(page: Page, reason: str) -> Damage:
    return Damage(data=b"", reason=f"page {page.page_id} of message {page.message_id} {reason}")


class Assembler:
    """Collects pages, and delivers each message once, with its mask, IODs and absolute time.

    It goes by the pages' ``gps_time`` or else ``receiver_seconds``. Messages whose pages have no
    ``gps_time`` get theirs from ``reference_time``, which must be within 30 minutes of the first.
    """

    def __init__(self, *, reference_time: datetime.datetime | None = None) -> None:
        self._history = History(reference_time)
        self._collecting: dict[_Key, _Collection] = {}
        self._delivered: dict[_Key, _Collection] = {}
        self._begun = 0
        self._stopped = False
        self._stopped_at = math.inf
        self._time: datetime.datetime | None = None
        self._seconds = 0.0

    def feed(self, page: Page | DummyPage) -> list[Record]:
        """Take a page, and return what follows from it, which is mostly nothing.

        That may be an ``Mt1``, an ``Undecoded`` message, or a ``Damage`` report without data.
        """
        if not isinstance(page, Page):
            return []
        if (time := page.gps_time) is None:
            seconds = page.receiver_seconds
        elif time is self._time:
            seconds = self._seconds
        else:
            self._time = time
            seconds = self._seconds = (time - GPS_EPOCH).total_seconds()
        if page.status not in _USABLE:
            return self._refuse(page, seconds)
        if self._stopped:
            if seconds is not None and abs(seconds - self._stopped_at) < _SAME_EPOCH:
                return []
            self._stopped = False
        size, page_id = page.message_size, page.page_id
        if page_id <= DIMENSION and not is_informative(page_id, size):
            if page_id and not any(page.encoded):
                return []
            return [_report(page, f"cannot be part of a message of {size} pages")]

        key = page.message_type, page.message_id
        delivered = self._delivered.get(key)
        if delivered is None or delivered.size != size or delivered.is_stale(seconds):
            self._delivered.pop(key, None)
            return self._collect(page, key, seconds)
        if delivered.codeword.page(page_id) != int.from_bytes(page.encoded):
            reports: list[Record] = []
            if key not in self._collecting:
                reason = (
                    "contradicts the message delivered with that ID; one is wrong, or it is new"
                )
                reports.append(_report(page, reason))
            return reports + self._collect(page, key, seconds)
        if self._collecting and key in self._collecting:
            # A plain part can belong to both messages; any other shows the old one to be current.
            if page_id <= size:
                return self._collect(page, key, seconds)
            del self._collecting[key]
        delivered.seconds, delivered.latest_serial, delivered.overtaken = seconds, self._begun, 0
        return []

    def feed_message(self, data: bytes) -> list[Record]:
        """Take a message of type 1 that is already whole, and return it as ``feed`` would."""
        return self._history.add(data)

    def _refuse(self, page: Page, seconds: float | None) -> list[Record]:
        if page.status != Status.DO_NOT_USE:
            return [_report(page, "has a reserved status, and is not used")]
        self._collecting.clear()
        self._delivered.clear()
        self._history.forget()
        reported, self._stopped = self._stopped, True
        self._stopped_at = math.inf if seconds is None else seconds
        reason = "the HAS status is do not use: discard all earlier messages"
        return [] if reported else [Damage(data=b"", reason=reason)]

    def _collect(self, page: Page, key: _Key, seconds: float | None) -> list[Record]:
        records: list[Record] = []
        current = self._collecting.get(key)
        if current and (current.size != page.message_size or current.is_stale(seconds)):
            current = None
        if current and current.pages.get(page.page_id, page.encoded) != page.encoded:
            records.append(_report(page, "came before with other bytes; collecting starts anew"))
            current = None
        if current is None:
            current = _Collection(page.message_size, page.status, seconds, self._begun, 0)
            self._collecting[key] = current
            self._begun += 1
        current.pages[page.page_id] = page.encoded
        current.status = min(current.status, page.status)
        current.latest_serial, current.overtaken = self._begun, 0
        if len(current.pages) == current.size:
            records += self._deliver(page, key, seconds)
        return records

    def _deliver(self, page: Page, key: _Key, seconds: float | None) -> list[Record]:
        done = self._delivered[key] = self._collecting.pop(key)
        parts = recover(done.pages)
        done.codeword, done.seconds = Codeword(parts), seconds
        if seconds is None:
            for other in (*self._collecting.values(), *self._delivered.values()):
                other.overtaken += other.latest_serial <= done.serial
        return self._history.add(
            b"".join(parts),
            page.message_type,
            seconds,
            reception_gps_time=page.gps_time,
            receiver_seconds=page.receiver_seconds,
            status=done.status,
            message_id=page.message_id,
        )
