"""Satellites and signals as RTCM 3 numbers them. Systems go by their RINEX letters."""

from __future__ import annotations

from collections.abc import Mapping

from gnsscodec.navigation.satellites import SPEED_OF_LIGHT, carrier_frequency
from gnsscodec.schema import derived

#: Metres that light travels in a millisecond.
LIGHT_MILLISECOND = 299_792.458


def cycles_per_metre(system: str, signal: str, channel: int | None = None) -> float:
    return carrier_frequency(system, signal, channel=channel) / SPEED_OF_LIGHT


def _first_number(system: str) -> int:
    """SBAS IDs count from PRN 120, which RINEX calls S20."""
    return 20 if system == "S" else 1


def name_of(system: str, satellite_id: int) -> str:
    return f"{system}{satellite_id - 1 + _first_number(system):02}"


def id_of(satellite: str) -> int:
    return int(satellite[1:]) + 1 - _first_number(satellite[0])


def named_in(system: str) -> str:
    """The property ``satellite``, for a struct with a ``satellite_id``."""
    return derived(
        lambda satellite_id: name_of(system, satellite_id), hint=str, doc="The RINEX name."
    )


def gps_or_sbas_name(satellite_id: int) -> str:
    """In DF009, 40 to 58 are the SBAS PRNs 120 to 138."""
    if 40 <= satellite_id <= 58:
        return name_of("S", satellite_id - 39)
    return name_of("G", satellite_id)


GPS_OR_SBAS: str = derived(gps_or_sbas_name, hint=str, doc="The RINEX name.")


def signal_table(text: str) -> Mapping[int, str]:
    """RINEX codes by signal ID, from ``"2:1C 3:1P"``."""
    pairs = (pair.split(":") for pair in text.split())
    return {int(signal_id): code for signal_id, code in pairs}
