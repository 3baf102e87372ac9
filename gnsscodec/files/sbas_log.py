"""Logs of receivers and simulators that hold one whole SBAS frame in hex on each line."""

from __future__ import annotations

import datetime
from typing import Any, ClassVar

from gnsscodec import timescales
from gnsscodec.errors import DecodeError
from gnsscodec.files import sbas_lines as text
from gnsscodec.records import Record
from gnsscodec.sbas.frame import read_frame
from gnsscodec.sbas.message import FRAME_BYTES, PADDING_BITS

__all__ = ["Framer", "LogLine"]

#: What stands before the frame, by the number of such fields.
_FORMS = {
    0: (),
    2: ("week", "second"),
    3: ("week", "second", "PRN"),
    5: ("week", "second", "PRN", "band", "size"),
}
_GNSS_SDR = ("week", "second", "PRN", "type", ":")
_BANDS = {0: "L1", 1: "L5"}


class LogLine(text.StatedFrame, type_name="sbas_log.line"):
    """One line."""

    units: ClassVar[dict[str, str]] = {"gps_time_of_week": "s"}

    #: Only where the line's week is unknown or truncated, and no reference time settles it.
    gps_time_of_week: float | None = None


class Framer(text.LineFramer):
    """Turns chunks of a log into records. ``prn`` and ``reference_time`` supply what it lacks."""

    def __init__(
        self,
        *,
        prn: int | None = None,
        reference_time: datetime.datetime | None = None,
        **options: Any,
    ) -> None:
        super().__init__(**options)
        self._prn, self._reference_time = prn, reference_time
        self._form_size = 0

    def _read_fields(self, number: int, line: bytes, fields: list[bytes]) -> list[Record]:
        *front, digits = b" ".join(fields).replace(b":", b" : ").split()
        form = _GNSS_SDR if front[4:] == [b":"] else _FORMS.get(len(front))
        if form is None:
            raise DecodeError(f"no known SBAS log has {len(front)} fields before the frame")
        if len(form) < self._form_size:
            # What is left of a line that lost its start may look like a shorter form.
            raise DecodeError(f"{self._form_size - len(form)} fields are missing before the frame")
        given = dict(zip(form, front, strict=True))
        numbers = {
            name: text.whole_number(field, name, 4 if name == "week" else 3)
            for name, field in given.items()
            if name not in ("second", ":")
        }
        if numbers.get("size", FRAME_BYTES) != FRAME_BYTES:
            raise DecodeError(f"a frame fills {FRAME_BYTES} bytes, not {numbers['size']}")
        if numbers.get("band", 0) not in _BANDS:
            raise DecodeError(f"the band {numbers['band']} is neither 0 (L1) nor 1 (L5)")
        frame, padding = divmod(
            text.hexadecimal(digits, "frame", 2 * FRAME_BYTES), 1 << PADDING_BITS
        )
        second = text.time_of_week(given["second"]) if given else None
        self._form_size = len(form)
        time = None if second is None else self._time(numbers["week"], second)
        prn, stated = numbers.get("PRN", self._prn), numbers.get("type")
        band = _BANDS.get(numbers.get("band", -1))
        standard = self.choices.standard(frame, prn, band, stated)
        if self._is_unwanted(LogLine, prn, time, frame, standard, stated):
            return []
        message = read_frame(frame, padding, standard, self.choices.layout(prn))
        column, column_for = (None, None) if stated is None else text.column_fields(message, stated)
        record = LogLine(
            prn=prn,
            gps_time=time,
            band=band,
            message=message,
            type_column=column,
            type_column_for=column_for,
            gps_time_of_week=None if time or second is None else second.total_seconds(),
        )
        return text.with_report(record, number)

    def _time(self, week: int, second: datetime.timedelta) -> datetime.datetime | None:
        if week < text.FIRST_WEEK:
            if self._reference_time is None:
                return None
            if week == 0:
                # GNSS-SDR writes 0 for a week that it does not know.
                return timescales.resolve_time_of_week(second.total_seconds(), self._reference_time)
            week = timescales.resolve_week(week, 10, self._reference_time)
        return timescales.GPS_EPOCH + datetime.timedelta(weeks=week) + second
