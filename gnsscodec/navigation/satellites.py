"""Satellite systems, the names of their satellites, and their carriers."""

from __future__ import annotations

import enum

from gnsscodec.timescales import TimeScale

#: Metres per second.
SPEED_OF_LIGHT = 299_792_458.0
#: Radians in a semicircle, to the digits that the interface documents prescribe.
SEMICIRCLE = 3.1415926535898


class System(enum.StrEnum):
    """A constellation. Its value is the letter that starts its satellites' names."""

    GPS = "G"
    GLONASS = "R"
    GALILEO = "E"
    SBAS = "S"
    QZSS = "J"
    BEIDOU = "C"
    NAVIC = "I"

    @property
    def time_scale(self) -> TimeScale:
        return TimeScale.GPS if self is System.SBAS else TimeScale[self.name]


_PRN_OFFSETS = {System.SBAS: 100, System.QZSS: 192}


def satellite_name(system: System | str, prn: int) -> str:
    """The RINEX name of a PRN, or of a GLONASS slot.

    >>> satellite_name("G", 7), satellite_name("S", 120), satellite_name("J", 193)
    ('G07', 'S20', 'J01')
    """
    system = System(system)
    number = prn - _PRN_OFFSETS.get(system, 0)
    if not 0 <= number <= 99:
        raise ValueError(f"{system.name} has no PRN {prn}")
    return f"{system}{number:02}"


def split_satellite(name: str) -> tuple[System, int]:
    """The inverse of ``satellite_name``."""
    digits = name[1:]
    if len(name) != 3 or name[0] not in tuple(System) or not (name.isascii() and digits.isdigit()):
        raise ValueError(f"{name!a} is no satellite name such as 'G07'")
    system = System(name[0])
    return system, int(digits) + _PRN_OFFSETS.get(system, 0)


_L1, _L2, _L5, _E6, _E5B, _E5 = 1575.42e6, 1227.6e6, 1176.45e6, 1278.75e6, 1207.14e6, 1191.795e6
# RINEX 3.05, tables 14 to 20, by band number.
_CARRIERS = {
    System.GPS: {"1": _L1, "2": _L2, "5": _L5},
    System.GLONASS: {"1": 1602e6, "2": 1246e6, "3": 1202.025e6, "4": 1600.995e6, "6": 1248.06e6},
    System.GALILEO: {"1": _L1, "5": _L5, "6": _E6, "7": _E5B, "8": _E5},
    System.SBAS: {"1": _L1, "5": _L5},
    System.QZSS: {"1": _L1, "2": _L2, "5": _L5, "6": _E6},
    System.BEIDOU: {"1": _L1, "2": 1561.098e6, "5": _L5, "6": 1268.52e6, "7": _E5B, "8": _E5},
    System.NAVIC: {"1": _L1, "5": _L5, "9": 2492.028e6},
}
_GLONASS_SPACING = {"1": 562_500, "2": 437_500}


def carrier_frequency(system: System | str, signal: str, *, channel: int | None = None) -> float:
    """The frequency in hertz of a RINEX signal code (``"1C"``) or band (``"1"``).

    ``system`` may be a satellite's name. GLONASS bands 1 and 2 need the frequency ``channel``.

    >>> carrier_frequency("R04", "1C", channel=6)
    1605375000.0
    """
    system, band = System(system[:1]), signal[:1]
    if band not in _CARRIERS[system]:
        raise ValueError(f"{system.name} has no signal {signal!a}")
    if system is not System.GLONASS or band not in _GLONASS_SPACING:
        return _CARRIERS[system][band]
    if channel is None:
        raise ValueError(f"the frequency of GLONASS signal {signal} depends on the channel")
    return _CARRIERS[system][band] + channel * _GLONASS_SPACING[band]
