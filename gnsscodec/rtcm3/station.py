"""Messages about the reference station: position, equipment, schedule, text and GLONASS biases."""

from __future__ import annotations

from typing import Any

from gnsscodec.rtcm3.message import Message
from gnsscodec.schema import (
    Group,
    Special,
    Struct,
    count,
    flag,
    like,
    optional,
    presence,
    repeat,
    reserved,
    sint,
    text,
    uint,
)

__all__ = [
    "Announcement", "Antenna", "AntennaAndReceiver", "AntennaAndSerial", "GlonassCodePhaseBiases",
    "PhysicalStationPosition", "StationPosition", "StationPositionAndHeight", "SystemParameters",
    "Text",
]  # fmt: skip

_COORDINATE = sint(38, scale="0.0001", unit="m", doc="Of the antenna reference point, in ECEF.")


class StationPosition(Message, number=1005):
    """The station's antenna reference point."""

    station_id: int = uint(12, ref="DF003")
    itrf_year: int = uint(6, ref="DF021")
    serves_gps: bool = flag(ref="DF022")
    serves_glonass: bool = flag(ref="DF023")
    serves_galileo: bool = flag(ref="DF024")
    virtual_station: bool = flag(ref="DF141", doc="The station is computed, not physical.")
    x: float = like(_COORDINATE, ref="DF025")
    single_oscillator: bool = flag(ref="DF142")
    spare: int = reserved(1, ref="DF001")
    y: float = like(_COORDINATE, ref="DF026")
    quarter_cycle_indicator: int = uint(2, ref="DF364")
    z: float = like(_COORDINATE, ref="DF027")


class StationPositionAndHeight(StationPosition, number=1006):
    """The station's antenna reference point, and its height above the marker."""

    antenna_height: float = uint(16, scale="0.0001", unit="m", ref="DF028")


class PhysicalStationPosition(Message, number=1032):
    """The physical station behind a computed one."""

    station_id: int = uint(12, ref="DF003")
    physical_station_id: int = uint(12, ref="DF226")
    itrf_year: int = uint(6, ref="DF021")
    x: float = like(_COORDINATE, ref="DF025")
    y: float = like(_COORDINATE, ref="DF026")
    z: float = like(_COORDINATE, ref="DF027")


class Antenna(Message, number=1007):
    """The antenna's type."""

    station_id: int = uint(12, ref="DF003")
    antenna_type_length = count(8, of="antenna_type", ref="DF029")
    antenna_type: str = text(ref="DF030")
    antenna_setup_id: int = uint(8, ref="DF031")


class AntennaAndSerial(Antenna, number=1008):
    """The antenna's type and serial number."""

    antenna_serial_length = count(8, of="antenna_serial", ref="DF032")
    antenna_serial: str = text(ref="DF033")


class AntennaAndReceiver(AntennaAndSerial, number=1033):
    """The types and serial numbers of the antenna and the receiver."""

    receiver_type_length = count(8, of="receiver_type", ref="DF227")
    receiver_type: str = text(ref="DF228")
    receiver_firmware_length = count(8, of="receiver_firmware", ref="DF229")
    receiver_firmware: str = text(ref="DF230")
    receiver_serial_length = count(8, of="receiver_serial", ref="DF231")
    receiver_serial: str = text(ref="DF232")


class _Dated(Group):
    station_id: int = uint(12, ref="DF003")
    modified_julian_day: int = uint(16, ref="DF051")
    utc_time_of_day: int = uint(17, unit="s", ref="DF052")


class Announcement(Struct, bits=29):
    """One type that a station sends."""

    message_number: int = uint(12, ref="DF055")
    synchronous: bool = flag(ref="DF056")
    interval: float = uint(16, scale="0.1", unit="s", ref="DF057")


class SystemParameters(Message, _Dated, number=1013):
    """The date, the leap seconds, and what the station sends."""

    announcement_count = count(5, of="announcements", ref="DF053")
    leap_seconds: int | None = uint(8, unit="s", missing=255, ref="DF054", doc="GPS minus UTC.")
    announcements: tuple[Announcement, ...] = repeat(Announcement)


class Text(Message, _Dated, number=1029):
    """Free text."""

    character_count: int = uint(
        7, ref="DF138", doc="Kept as sent, since senders count differently."
    )
    text_length = count(8, of="text", ref="DF139")
    text: str | bytes = text(encoding="utf-8", ref="DF140")


def _bias(ref: str) -> Any:
    invalid = {-0x8000: Special.DO_NOT_USE}
    return optional(sint(16, scale="0.02", unit="m", special=invalid, ref=ref))


class GlonassCodePhaseBiases(Message, number=1230):
    """The receiver's GLONASS code-phase biases. One that is not sent is ``None``."""

    station_id: int = uint(12, ref="DF003")
    aligned: bool = flag(ref="DF421", doc="Code and phase are aligned already.")
    spare: int = reserved(3, ref="DF001")
    has_l1_ca_bias = presence(of="l1_ca_bias", ref="DF422")
    has_l1_p_bias = presence(of="l1_p_bias", ref="DF422")
    has_l2_ca_bias = presence(of="l2_ca_bias", ref="DF422")
    has_l2_p_bias = presence(of="l2_p_bias", ref="DF422")
    l1_ca_bias: float | Special | None = _bias("DF423")
    l1_p_bias: float | Special | None = _bias("DF424")
    l2_ca_bias: float | Special | None = _bias("DF425")
    l2_p_bias: float | Special | None = _bias("DF426")
