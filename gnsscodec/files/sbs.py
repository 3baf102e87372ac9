"""RTKLIB's SBAS log: ``week second PRN type : hex``, with each frame's CRC left out."""

from __future__ import annotations

import datetime

from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.files import sbas_lines as text
from gnsscodec.records import Record
from gnsscodec.sbas.frame import encode_bits, read_frame, with_crc
from gnsscodec.sbas.message import CRC_BITS, AnyMessage, BadFrame
from gnsscodec.sbas.received import ReceivedFrame
from gnsscodec.timescales import GPS_EPOCH

__all__ = ["Framer", "SbsLine", "encode"]

_DIGITS, _SPARE_BITS = 58, 6


class SbsLine(text.StatedFrame, type_name="sbs.line"):
    """One line. It names no band."""

    prn: int
    gps_time: datetime.datetime
    band: str | None
    message: AnyMessage


class Framer(text.LineFramer):
    """Turns chunks of a ``.sbs`` file into records; its options are ``sbas.StreamDecoder``'s."""

    def _read_fields(self, number: int, line: bytes, fields: list[bytes]) -> list[Record]:
        fields = b" ".join(fields).replace(b":", b" : ").split()
        if len(fields) != 6 or fields[4] != b":":
            raise DecodeError("a .sbs line has week, second, PRN, type, a colon and the frame")
        if (week := text.whole_number(fields[0], "week", 4)) < text.FIRST_WEEK:
            raise DecodeError(f"the week {week} is no full GPS week")
        time = GPS_EPOCH + datetime.timedelta(weeks=week) + text.time_of_week(fields[1])
        prn, stated = (
            text.whole_number(fields[2], "PRN", 3),
            text.whole_number(fields[3], "type", 3),
        )
        frame = with_crc(text.hexadecimal(fields[5], "frame", _DIGITS) >> _SPARE_BITS)
        standard = self.choices.standard(frame, prn, None, stated)
        if self._is_unwanted(SbsLine, prn, time, frame, standard, stated):
            return []
        message = read_frame(frame, 0, standard, self.choices.layout(prn))
        if isinstance(message, BadFrame):
            # Kept as a frame, it would have a CRC that it never earned.
            raise DecodeError(message.reason)
        type_column, type_column_for = text.column_fields(message, stated)
        record = SbsLine(
            prn=prn,
            gps_time=time,
            band=None,
            message=message,
            type_column=type_column,
            type_column_for=type_column_for,
        )
        return text.with_report(record, number)


def encode(frame: ReceivedFrame) -> bytes:
    """One line with its end, for a frame of any carrier, or ``EncodeError``."""
    prn, time = text.prn_and_time(frame)
    if isinstance(frame.message, BadFrame) or frame.message.standard is None:
        reason = "a .sbs line has no CRC, so it holds only sound frames of 250 bits"
        raise EncodeError(reason, frame.type_name, "message")
    if frame.band not in (None, "L1") and frame.message.standard == "l1":
        reason = f"a .sbs line has no band, so an L1 frame from {frame.band!a} would pass for L1's"
        raise EncodeError(reason, frame.type_name, "band")
    week, rest = divmod(time - GPS_EPOCH, datetime.timedelta(weeks=1))
    text.checked(week, range(text.FIRST_WEEK, 10_000), frame, "gps_time")
    second = rest // datetime.timedelta(seconds=1)
    bits = encode_bits(frame.message).value >> CRC_BITS << _SPARE_BITS
    return (
        f"{week:4} {second:6} {prn:3} {text.type_column(frame):2} : {bits:0{_DIGITS}X}\n".encode()
    )
