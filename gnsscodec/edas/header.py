"""The control header (EDAS manual, table 4-2), and the unit that it starts."""

from __future__ import annotations

import functools
from typing import ClassVar

from gnsscodec import records, schema
from gnsscodec.records import Record
from gnsscodec.schema import OpenEnum, Struct, enum, flag, reserved, uint

#: Bytes in the CRC-32, and in the whole header. The CRC is little-endian and covers the body only.
CRC_SIZE, HEADER_SIZE = 4, 8
#: Bytes before an ASN.1 message.
ASN1_HEADER_SIZE = 2
#: The most RTCM 3 frames under one header.
MAX_FRAMES = 1024
#: The longest ATC message without a frame. With one it could not be longer.
MAX_RAW_ATC = 1024


class BodyType(OpenEnum):
    """What follows a control header."""

    SYSTEM_INFORMATION = 0
    ATC = 1
    ASN1 = 2
    RTCM = 3
    APC = 4


class Quota(OpenEnum):
    """How much of the account's quota is used up."""

    OK = 0
    OVER_75_PERCENT = 1
    OVER_90_PERCENT = 2
    EXCEEDED = 3


class Control(Struct, ref="EDAS manual, table 4-2", bits=32):
    """The header after its CRC. The table's lowest bit number is read as the most significant."""

    body_type: BodyType = enum(8, BodyType)
    quota: Quota = enum(2, Quota)
    upstream_crc_failed: bool = flag(ref="CRC CS")
    no_data: bool = flag(ref="CSNRD")
    spare: int = reserved(20)

    @property
    def is_flagged(self) -> bool:
        return bool(self.quota or self.upstream_crc_failed or self.no_data)


class Asn1Header(Struct, ref="EDAS manual, 4.2.3", bits=16):
    is_measurements: bool = flag()
    length: int = uint(15, unit="bytes")


@functools.lru_cache(maxsize=256)
def control_of(data: bytes) -> Control:
    return schema.decode(Control, data)


class Unit(Record, type_name="edas.unit"):
    """A control header and the messages of its body."""

    not_in_columns: ClassVar[frozenset[str]] = frozenset({"spare", "crc_error"})

    body_type: BodyType
    quota: Quota = Quota.OK
    #: "CRC CS": the Client Software got this unit damaged.
    upstream_crc_failed: bool = False
    #: "CSNRD": the Client Software has had no data for a second.
    no_data: bool = False
    #: The 20 bits for future use.
    spare: int = 0
    #: The CRC-32 that was sent, XOR the right one. Set it to 0 to repair a unit.
    crc_error: int = 0
    #: RTCM 3 messages, one ASN.1 message or one ``RawAtc``. A status unit has none.
    messages: tuple[Record, ...] = ()

    @property
    def gps_time_of_week(self) -> float | None:
        """That of the first message which has one."""
        times = (getattr(message, "gps_time_of_week", None) for message in self.messages)
        return next((time for time in times if time is not None), None)


class RawAtc(Record, type_name="edas.raw_atc"):
    """An ATC message that came without an RTCM 3 frame. Its layouts are not public."""

    content: bytes


class Undecoded(records.Undecoded):
    """An ASN.1 frame that breaks annex A, or an RTCM 3 frame with a bad CRC, in a sound unit."""

    family: ClassVar[str] = "edas"

    #: The whole frame, with its header.
    undecoded: bytes
    reason: str | None = None

    @property
    def type_name(self) -> str:
        return "edas.undecoded"
