"""The orbits of the SBAS satellites themselves, in ECEF."""

from __future__ import annotations

from gnsscodec.sbas.common import TIME_OF_DAY, Provider
from gnsscodec.sbas.message import L1Message
from gnsscodec.schema import Struct, enum, flag, like, repeat, reserved, sint, uint


class GeoNavigation(L1Message, number=9, ref="DO-229, appendix A"):
    """The position, motion and clock of the satellite that sends it."""

    iodn: int = uint(8, doc="An issue of data; later editions leave these bits spare.")
    time_of_day: float = like(TIME_OF_DAY)
    ura_index: int = uint(4, ref="URA", doc="15 forbids ranging.")
    x: float = sint(30, scale="0.08", unit="m")
    y: float = sint(30, scale="0.08", unit="m")
    z: float = sint(25, scale="0.4", unit="m")
    vx: float = sint(17, scale="0.000625", unit="m/s")
    vy: float = sint(17, scale="0.000625", unit="m/s")
    vz: float = sint(18, scale="0.004", unit="m/s")
    ax: float = sint(10, scale="0.0000125", unit="m/s^2")
    ay: float = sint(10, scale="0.0000125", unit="m/s^2")
    az: float = sint(10, scale="0.0000625", unit="m/s^2")
    clock_offset: float = sint(12, scale=2**-31, unit="s", ref="aGf0")
    clock_drift: float = sint(8, scale=2**-40, unit="s/s", ref="aGf1")


class GeoAlmanac(Struct, bits=67):
    """One satellite of type 17."""

    data_id: int = uint(2)
    prn: int | None = uint(8, missing=0, doc="None marks an empty entry.")
    provider: Provider = enum(4, Provider, ref="Health and status, bits 4-7")
    spare: int = reserved(1, ref="Health and status, bit 3")
    integrity_off: bool = flag(ref="Health and status, bit 2")
    corrections_off: bool = flag(ref="Health and status, bit 1")
    ranging_off: bool = flag(ref="Health and status, bit 0")
    x: float = sint(15, scale=2600, unit="m")
    y: float = sint(15, scale=2600, unit="m")
    z: float = sint(9, scale=26000, unit="m")
    vx: float = sint(3, scale=10, unit="m/s")
    vy: float = sint(3, scale=10, unit="m/s")
    vz: float = sint(4, scale=60, unit="m/s")


class GeoAlmanacs(L1Message, number=17, ref="DO-229, appendix A"):
    """The rough position and the health of up to three satellites."""

    almanacs: tuple[GeoAlmanac, ...] = repeat(GeoAlmanac, count=3)
    time_of_day: float = uint(11, scale=64, unit="s", ref="t0", doc="When the values apply.")
