"""Satellites, signals and carriers as RTCM 3 numbers them. Systems go by their RINEX letters."""

from __future__ import annotations

from collections.abc import Mapping

SPEED_OF_LIGHT = 299_792_458
#: Metres that light travels in a millisecond.
LIGHT_MILLISECOND = 299_792.458

#: In Hz, by the band digit of a RINEX signal code.
_CARRIERS = {
    "1": 1575.42e6,
    "2": 1227.60e6,
    "5": 1176.45e6,
    "6": 1278.75e6,
    "7": 1207.14e6,
    "8": 1191.795e6,
    "9": 2492.028e6,
}
_BEIDOU_CARRIERS = _CARRIERS | {"2": 1561.098e6, "6": 1268.52e6}
#: The carrier of channel 0, and the step between channels.
_GLONASS_CARRIERS = {"1": (1602e6, 562.5e3), "2": (1246e6, 437.5e3)}


def cycles_per_metre(system: str, band: str) -> float:
    """For any system but GLONASS."""
    return (_BEIDOU_CARRIERS if system == "C" else _CARRIERS)[band] / SPEED_OF_LIGHT


def glonass_cycles_per_metre(band: str, channel: int) -> float:
    centre, step = _GLONASS_CARRIERS[band]
    return (centre + step * channel) / SPEED_OF_LIGHT


def satellite_name(system: str, satellite_id: int) -> str:
    """The RINEX name. SBAS IDs count from PRN 120, which is S20."""
    return f"{system}{satellite_id + 19 * (system == 'S'):02}"


def signal_table(text: str) -> Mapping[int, str]:
    """RINEX codes by signal ID, from ``"2:1C 3:1P"``."""
    pairs = (pair.split(":") for pair in text.split())
    return {int(signal_id): code for signal_id, code in pairs}
