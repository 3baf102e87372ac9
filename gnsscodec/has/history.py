"""What a message needs from those before it: its mask, its IODs and its hour."""

from __future__ import annotations

import datetime
from typing import Any, NamedTuple

from gnsscodec.errors import DecodeError
from gnsscodec.has.codec import decode_message
from gnsscodec.has.mask import Mask
from gnsscodec.has.message import Header, Mt1, Undecoded
from gnsscodec.records import Damage, Record
from gnsscodec.schema import decode

_HOUR = 3600
#: Seconds for which a mask ID and an IOD set ID keep their meaning (7.6.1).
_LIFETIME = 1800
#: A message is never from the future (7.7), but a log's stamp may be early by this many seconds.
_STAMP_SLACK = 60
#: Seconds by which a message can precede the mask that overtook it.
_OVERTAKING = 150


class _Definition(NamedTuple):
    seconds: float | None
    time_of_hour: int
    mask: Mask
    iods: tuple[int, ...] | None = None

    def holds_at(self, seconds: float | None, time_of_hour: int) -> bool:
        if seconds is not None and self.seconds is not None:
            return -_OVERTAKING <= seconds - self.seconds <= _LIFETIME
        return (time_of_hour - self.time_of_hour + _OVERTAKING) % _HOUR <= _LIFETIME + _OVERTAKING


def _next_with(time_of_hour: int, anchor: datetime.datetime, before: int) -> datetime.datetime:
    """The time with this time of hour in the hour that starts ``before`` seconds before."""
    ahead = (time_of_hour - 60 * anchor.minute - anchor.second + before) % _HOUR - before
    return anchor.replace(microsecond=0) + datetime.timedelta(seconds=ahead)


class History:
    """Turns whole messages, in the order of their arrival, into records."""

    def __init__(self, reference_time: datetime.datetime | None = None) -> None:
        self._masks: dict[int, _Definition] = {}
        self._iod_sets: dict[tuple[int, int], _Definition] = {}
        # For messages without a GPS time: the last that was settled, and the receiver's clock then.
        self._anchor = reference_time
        self._anchor_seconds: float | None = None

    def forget(self) -> None:
        self._masks.clear()
        self._iod_sets.clear()

    def add(
        self, data: bytes, message_type: int = 1, seconds: float | None = None, **labels: Any
    ) -> list[Record]:
        """The message, after any report on it. ``seconds`` is its arrival on any steady clock."""
        if message_type != 1:
            reason = f"message type {message_type} is reserved"
            return [Undecoded(undecoded=data, reason=reason, message_type=message_type, **labels)]
        try:
            header = decode(Header, data[:4])
            known = self._masks.get(header.mask_id)
            mask = known.mask if known and known.holds_at(seconds, header.time_of_hour) else None
            if header.other_blocks and not (header.has_mask or mask):
                return [self._without_mask(data, header, seconds, labels)]
            message = decode_message(data, mask=mask)
            if message.trailing and not (header.has_mask or header.other_blocks or header.reserved):
                raise DecodeError("it announces no block, yet holds more than padding")
        except DecodeError as error:
            reason = str(DecodeError(error.reason, "has.mt1", error.path, error.bit_offset))
            return [
                Damage(data=b"", reason=reason),
                Undecoded(undecoded=data, reason=reason, **labels),
            ]
        suspect = bool(message.trailing and not message.reserved)
        if suspect:
            self._distrust(message)
        message = message.replace(
            gps_time=self._absolute(header.time_of_hour, seconds, labels),
            referenced_iods=None if suspect else self._exchange_definitions(message, seconds),
            **labels,
        )
        if suspect:
            reason = (
                f"has.mt1: the {message.trailing.length} bits after its blocks are not the "
                "padding, and no flag announces more; its pages or its mask may be wrong"
            )
            return [Damage(data=b"", reason=reason), message]
        return [message]

    def _without_mask(
        self, data: bytes, header: Header, seconds: float | None, labels: dict[str, Any]
    ) -> Undecoded:
        return Undecoded(
            undecoded=data,
            reason=f"mask {header.mask_id} has not arrived in the last 30 minutes",
            mask_missing=True,
            gps_time=self._absolute(header.time_of_hour, seconds, labels),
            time_of_hour=header.time_of_hour,
            mask_id=header.mask_id,
            iod_set_id=header.iod_set_id,
            **labels,
        )

    def _distrust(self, message: Mt1) -> None:
        """Its IDs may have a new meaning, which is not known: keep neither that nor the old one."""
        if message.mask:
            self._masks.pop(message.mask_id, None)
        if message.orbit_block:
            self._iod_sets.pop((message.mask_id, message.iod_set_id), None)

    def _exchange_definitions(self, message: Mt1, seconds: float | None) -> tuple[int, ...] | None:
        """Keep what the message defines, and return the IODs that it only refers to."""
        mask, time_of_hour = message.mask or message.referenced_mask, message.time_of_hour
        if mask is None:
            return None
        if message.mask:
            self._masks[message.mask_id] = _Definition(seconds, time_of_hour, mask)
        key = message.mask_id, message.iod_set_id
        if message.orbit_block:
            iods = tuple(orbit.iod for orbit in message.orbit_block.satellites)
            self._iod_sets[key] = _Definition(seconds, time_of_hour, mask, iods)
            return None
        known = self._iod_sets.get(key)
        if known and known.mask == mask and known.holds_at(seconds, time_of_hour):
            return known.iods
        return None

    def _absolute(
        self, time_of_hour: int, seconds: float | None, labels: dict[str, Any]
    ) -> datetime.datetime | None:
        try:
            if reception := labels.get("reception_gps_time"):
                return _next_with(time_of_hour, reception, _HOUR - 1 - _STAMP_SLACK)
            if self._anchor is None:
                return None
            if seconds is not None and self._anchor_seconds is not None:
                self._anchor += datetime.timedelta(seconds=seconds - self._anchor_seconds)
            self._anchor = _next_with(time_of_hour, self._anchor, _HOUR // 2)
        except OverflowError:
            return None
        self._anchor_seconds = seconds
        return self._anchor
