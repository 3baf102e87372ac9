"""The messages of dual-frequency, multi-constellation SBAS (EUROCAE ED-259)."""

from gnsscodec.sbas.dfmc.integrity import (
    DegradationParameters,
    DegradationParametersC,
    Integrity34,
    Integrity35,
    Integrity36,
    SatelliteMask,
    SystemDegradation,
)
from gnsscodec.sbas.dfmc.orbits import (
    ClockEphemeris,
    ClockEphemerisC,
    GeoAlmanac,
    GeoAlmanacA,
    GeoAlmanacs,
    GeoAlmanacsA,
    GeoEphemeris39,
    GeoEphemeris39A,
    GeoEphemeris40,
    GeoEphemeris40A,
    GeoEphemeris40C,
)
from gnsscodec.sbas.dfmc.system import DoNotUse, InternalTest, Null

__all__ = [
    "ClockEphemeris",
    "ClockEphemerisC",
    "DegradationParameters",
    "DegradationParametersC",
    "DoNotUse",
    "GeoAlmanac",
    "GeoAlmanacA",
    "GeoAlmanacs",
    "GeoAlmanacsA",
    "GeoEphemeris39",
    "GeoEphemeris39A",
    "GeoEphemeris40",
    "GeoEphemeris40A",
    "GeoEphemeris40C",
    "Integrity34",
    "Integrity35",
    "Integrity36",
    "InternalTest",
    "Null",
    "SatelliteMask",
    "SystemDegradation",
]
