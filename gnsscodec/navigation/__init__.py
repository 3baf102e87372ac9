"""Satellites, their broadcast orbits and clocks, and the messages that carry them."""

from gnsscodec.navigation.accuracy import sisa_metres, ura_metres
from gnsscodec.navigation.almanacs import GeoAlmanac, GlonassAlmanac, KeplerianAlmanac
from gnsscodec.navigation.ephemerides import GeoEphemeris, GlonassEphemeris, KeplerianEphemeris
from gnsscodec.navigation.extraction import extract
from gnsscodec.navigation.orbit import Orbit, OrbitError
from gnsscodec.navigation.parameters import KlobucharParameters, UtcParameters
from gnsscodec.navigation.satellites import (
    SEMICIRCLE,
    SPEED_OF_LIGHT,
    System,
    carrier_frequency,
    satellite_name,
    split_satellite,
)
from gnsscodec.navigation.selection import Ephemerides

__all__ = [
    "SEMICIRCLE",
    "SPEED_OF_LIGHT",
    "Ephemerides",
    "GeoAlmanac",
    "GeoEphemeris",
    "GlonassAlmanac",
    "GlonassEphemeris",
    "KeplerianAlmanac",
    "KeplerianEphemeris",
    "KlobucharParameters",
    "Orbit",
    "OrbitError",
    "System",
    "UtcParameters",
    "carrier_frequency",
    "extract",
    "satellite_name",
    "sisa_metres",
    "split_satellite",
    "ura_metres",
]
