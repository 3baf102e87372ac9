"""Messages about the system as a whole."""

from __future__ import annotations

from gnsscodec.sbas.l1.satellites import FastCorrections2
from gnsscodec.sbas.message import L1Message
from gnsscodec.schema import (
    BitString,
    OpenEnum,
    Struct,
    bits,
    enum,
    flag,
    repeat,
    reserved,
    sint,
    uint,
)
from gnsscodec.schema.codec import decode_int

_DATA_BITS = 212
_EMPTY = BitString(0, _DATA_BITS)


class DoNotUse(L1Message, number=0, ref="DO-229, appendix A"):
    """This satellite must not be used where safety is at stake."""

    data: BitString = bits(_DATA_BITS, default=_EMPTY, doc="Zeros, or the data of a type 2.")

    def embedded_message(self) -> FastCorrections2 | None:
        """The type 2 that a system under test sends this way; ``None`` if the data is all zeros."""
        if not self.data.value:
            return None
        start = self.preamble << 6 | FastCorrections2.number
        return decode_int(FastCorrections2, start << _DATA_BITS | self.data.value, 226)[0]


class DegradationParameters(L1Message, number=10, ref="DO-229, appendix A"):
    """How the error bounds grow as corrections age. An interval may be 0."""

    b_rrc: float = uint(10, scale="0.002", unit="m")
    c_ltc_lsb: float = uint(10, scale="0.002", unit="m")
    c_ltc_v1: float = uint(10, scale="0.00005", unit="m/s")
    i_ltc_v1: int = uint(9, unit="s")
    c_ltc_v0: float = uint(10, scale="0.002", unit="m")
    i_ltc_v0: int = uint(9, unit="s")
    c_geo_lsb: float = uint(10, scale="0.0005", unit="m")
    c_geo_v: float = uint(10, scale="0.00005", unit="m/s")
    i_geo: int = uint(9, unit="s")
    c_er: float = uint(6, scale="0.5", unit="m")
    c_iono_step: float = uint(10, scale="0.001", unit="m")
    i_iono: int = uint(9, unit="s")
    c_iono_ramp: float = uint(10, scale="0.000005", unit="m/s")
    rss_udre: bool = flag(doc="The satellite terms add as squares.")
    rss_iono: bool = flag(doc="The ionospheric terms add as squares.")
    c_covariance: float = uint(7, scale="0.1")
    spare: BitString = reserved(81)


class NetworkTime(L1Message, number=12, ref="DO-229, appendix A"):
    """The offset of the system's time from UTC."""

    a1: float = sint(24, scale=2**-50, unit="s/s", ref="A1SNT")
    a0: float = sint(32, scale=2**-30, unit="s", ref="A0SNT")
    reference_time_of_week: float = uint(8, scale=4096, unit="s", ref="t0t")
    reference_week: int = uint(8, ref="WNt", doc="Modulo 256.")
    leap_seconds: int = sint(8, unit="s", ref="dtLS")
    next_leap_week: int = uint(8, ref="WNLSF", doc="Modulo 256.")
    next_leap_day: int = uint(8, ref="DN")
    next_leap_seconds: int = sint(8, unit="s", ref="dtLSF")
    utc_standard: int = uint(3, doc="Whose UTC it is; 7 says that none is given.")
    gps_time_of_week: int = uint(20, unit="s", ref="TOW")
    gps_week: int = uint(10, ref="WN", doc="Modulo 1024.")
    has_glonass_offset: bool = flag(ref="GLONASS indicator")
    glonass_data: BitString = bits(
        74, default=BitString(0, 74), doc="The GLONASS time offset and spare bits, as sent."
    )


class RegionShape(OpenEnum):
    """A triangle's third corner is (latitude_1, longitude_2)."""

    TRIANGLE = 0
    RECTANGLE = 1


class Region(Struct, bits=35):
    """One region of type 27, by two opposite corners."""

    latitude_1: int = sint(8, unit="deg")
    longitude_1: int = sint(9, unit="deg")
    latitude_2: int = sint(8, unit="deg")
    longitude_2: int = sint(9, unit="deg")
    shape: RegionShape = enum(1, RegionShape)


class ServiceRegions(L1Message, number=27, ref="DO-229, appendix A"):
    """Factors on the UDRE inside and outside some regions."""

    iods: int = uint(3, ref="IODS")
    message_count: int = uint(3, offset=1)
    message_number: int = uint(3, offset=1)
    region_count: int = uint(3, doc="How many of the five regions are in use.")
    priority: int = uint(2)
    delta_udre_inside: int = uint(4, doc="An indicator, not the factor itself.")
    delta_udre_outside: int = uint(4, doc="An indicator, not the factor itself.")
    regions: tuple[Region, ...] = repeat(Region, count=5)
    spare: int = reserved(15)


class InternalTest(L1Message, number=62, ref="DO-229, appendix A"):
    """For the operator's own use."""

    data: BitString = bits(_DATA_BITS, default=_EMPTY)


class Null(L1Message, number=63, ref="DO-229, appendix A"):
    """Sent when there is nothing else to send."""

    data: BitString = bits(_DATA_BITS, default=_EMPTY)
