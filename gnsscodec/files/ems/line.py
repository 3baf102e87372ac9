"""The record of one line, and its text (ESA-EGN-EPO-ICD-0031, issue 1.4, section 2.2)."""

from __future__ import annotations

import datetime
import re
from typing import ClassVar

from gnsscodec.errors import EncodeError
from gnsscodec.files.sbas_lines import (
    StatedFrame,
    calendar_fields,
    checked,
    prn_and_time,
    type_column,
)
from gnsscodec.sbas.frame import encode_bits, padded
from gnsscodec.sbas.message import FRAME_BITS, AnyMessage
from gnsscodec.sbas.received import ReceivedFrame

BAND_FLAG = re.compile(r"(?![0-9A-F])[!-~]{2}")
#: The flag ``L5`` would tell other readers that the frame is DFMC.
L1_FORMAT_ON_L5 = "X5"


class EmsLine(StatedFrame, type_name="ems.line"):
    """One line. A classic line has the band ``"L1"``."""

    not_in_columns: ClassVar[frozenset[str]] = StatedFrame.not_in_columns | {
        "crlf",
        "second_60",
        "l1_is_flagged",
    }

    prn: int
    gps_time: datetime.datetime
    band: str
    message: AnyMessage
    crlf: bool = False
    #: The line says second 60, and ``gps_time`` is second 0 of the next minute.
    second_60: bool = False
    #: The line has 11 fields, although its band is ``"L1"``.
    l1_is_flagged: bool = False


def as_line(frame: ReceivedFrame) -> EmsLine:
    """The line for a frame of any carrier. A classic line holds whole seconds only."""
    if isinstance(frame, EmsLine):
        return frame
    prn, time = prn_and_time(frame)
    standard, band = frame.message.standard, frame.band
    if band is None:
        band = {"l1": "L1", "dfmc": "L5", None: "X0"}[standard]
    elif band == "L5" and standard != "dfmc":
        band = L1_FORMAT_ON_L5
    if band == "L1" and standard == "l1":
        return EmsLine(
            prn=prn, gps_time=time.replace(microsecond=0), band=band, message=frame.message
        )
    return EmsLine(
        prn=prn, gps_time=time, band=band, message=frame.message, l1_is_flagged=band == "L1"
    )


def encode(frame: ReceivedFrame) -> bytes:
    """One line with its end, for a frame of any carrier, or ``EncodeError``."""
    line = as_line(frame)
    prn, time = prn_and_time(line)
    bits = encode_bits(line.message)
    second = time.second
    if line.second_60 and second == 0 and time.year > 1:
        time, second = time - datetime.timedelta(minutes=1), 60
    text = f"{prn:03} {calendar_fields(time, line)} {second:02}"
    is_classic = line.band == "L1" and not line.l1_is_flagged
    if (is_classic or line.band == "L5") and len(bits) != FRAME_BITS:
        reason = f"a line of band {line.band} holds {FRAME_BITS} bits, not {len(bits)}"
        raise EncodeError(reason, line.type_name, "message")
    if is_classic:
        if time.microsecond:
            reason = "a classic line holds whole seconds: round the time, or set l1_is_flagged"
            raise EncodeError(reason, line.type_name, "gps_time")
        text += f" {type_column(line)}"
    elif BAND_FLAG.fullmatch(line.band):
        length = checked(len(bits), range(1, 1 << 16), line, "message")
        text += f".{time.microsecond:06} {line.band} {length:04X} {type_column(line):02}"
    else:
        reason = f"{line.band!a} is not two characters of which the first is no hex digit"
        raise EncodeError(reason, line.type_name, "band")
    end = "\r\n" if line.crlf else "\n"
    return f"{text} {padded(bits, line.message).hex().upper()}{end}".encode()
