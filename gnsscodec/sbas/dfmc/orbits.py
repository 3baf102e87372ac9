"""Corrections to orbits and clocks, and the orbits of the SBAS satellites themselves."""

from __future__ import annotations

from fractions import Fraction
from math import pi

from gnsscodec.sbas.common import TIME_OF_DAY, Covariance, Provider
from gnsscodec.sbas.dfmc.integrity import satellite_in
from gnsscodec.sbas.indicators import Dfrei
from gnsscodec.sbas.message import DfmcMessage
from gnsscodec.schema import Group, Struct, enum, flag, like, repeat, reserved, sint, uint

_EARTH_RADIUS = 6_370_000

IODG = uint(2, ref="IODG", doc="Pairs a type 39 with its type 40.")
PRN = uint(6, offset=119, missing=0, ref="Slot delta", doc="None marks an empty entry.")


class _Bound(Covariance):
    dfrei: Dfrei = enum(4, Dfrei, ref="DFREI")
    r_corr_factor: float = uint(4, scale=Fraction(1, 15), ref="dRcorr")


class _Correction(DfmcMessage):
    slot: int = uint(8, doc="The satellite's bit in the mask; not its mask number.")
    iodn: int = uint(10, ref="IODN", doc="The issue of the ephemeris that is corrected.")
    dx: float = sint(11, scale=0.0625, unit="m")
    dy: float = sint(11, scale=0.0625, unit="m")
    dz: float = sint(11, scale=0.0625, unit="m")
    db: float = sint(12, scale=0.03125, unit="m", doc="The clock correction, as a range.")
    dvx: float = sint(8, scale=2**-11, unit="m/s")
    dvy: float = sint(8, scale=2**-11, unit="m/s")
    dvz: float = sint(8, scale=2**-11, unit="m/s")
    db_rate: float = sint(9, scale=2**-12, unit="m/s")
    time_of_day: float = like(TIME_OF_DAY)

    @property
    def satellite(self) -> str | None:
        """``"E11"`` and so on; ``None`` for a reserved slot."""
        return satellite_in(self.slot)


class ClockEphemeris(_Correction, _Bound, number=32, layout="B", ref="ED-259"):
    """To be added to one satellite's broadcast ECEF position and clock, with the error bound."""


class ClockEphemerisC(ClockEphemeris, layout="C", ref="ED-259A"):
    """Type 32 with a wider slot."""

    slot: int = uint(9, doc="The satellite's bit in the mask; not its mask number.")
    r_corr_factor: float = uint(3, scale=0.125, offset=0.125, ref="dRcorr")


class _EphemerisStart(DfmcMessage):
    prn: int | None = like(PRN)
    iodg: int = like(IODG)
    provider: Provider = enum(5, Provider)
    cuc: float = sint(19, scale=pi * 2**-19 * 1e-4, unit="rad")
    cus: float = sint(19, scale=pi * 2**-19 * 1e-4, unit="rad")
    inclination_rate: float = sint(22, scale=7 / 6 * pi * 2**-21 * 1e-6, unit="rad/s", ref="Idot")


class GeoEphemeris39(_EphemerisStart, number=39, layout="B", ref="ED-259"):
    """The first part of an SBAS satellite's ephemeris."""

    argument_of_perigee: float = sint(34, scale=pi * 2**-33, unit="rad", ref="omega")
    right_ascension: float = sint(34, scale=pi * 2**-33, unit="rad", ref="OMEGA0")
    mean_anomaly: float = sint(34, scale=pi * 2**-33, unit="rad", ref="M0")
    clock_range_bias: float = sint(25, scale="0.02", unit="m", ref="aGf0")
    clock_range_drift: float = sint(16, scale="0.00004", unit="m/s", ref="aGf1")


class GeoEphemeris39A(_EphemerisStart, number=39, layout="A", ref="ED-259, drafts to 0.4"):
    """Type 39 with the semi-major axis in place of the clock."""

    cuc: float = sint(22, scale=pi * 2**-22 * 1e-4, unit="rad")
    cus: float = sint(22, scale=pi * 2**-22 * 1e-4, unit="rad")
    semi_major_axis: float = uint(32, scale="0.01", offset=_EARTH_RADIUS, unit="m", ref="a")
    argument_of_perigee: float = sint(35, scale=pi * 2**-34, unit="rad", ref="omega")
    right_ascension: float = sint(35, scale=pi * 2**-34, unit="rad", ref="OMEGA0")
    mean_anomaly: float = sint(35, scale=pi * 2**-34, unit="rad", ref="M0")


class _Shape(Group):
    iodg: int = like(IODG)
    inclination: float = uint(33, scale=pi * 2**-33, unit="rad", ref="I")
    eccentricity: float = uint(30, scale=2**-30, ref="e")
    semi_major_axis: float = uint(31, scale="0.02", offset=_EARTH_RADIUS, unit="m", ref="a")
    time_of_day: float = like(TIME_OF_DAY, ref="te")


class GeoEphemeris40(DfmcMessage, _Shape, _Bound, number=40, layout="B", ref="ED-259"):
    """The second part of an SBAS satellite's ephemeris, with the error bound."""


class GeoEphemeris40C(GeoEphemeris40, layout="C", ref="ED-259A"):
    """Type 40 with a narrower degradation factor."""

    r_corr_factor: float = uint(3, scale=0.125, offset=0.125, ref="dRcorr")
    spare: int = reserved(1)


class _ShapeAndClock(Group):
    iodg: int = like(IODG)
    inclination: float = uint(34, scale=pi * 2**-34, unit="rad", ref="I")
    eccentricity: float = uint(31, scale=2**-31, ref="e")
    time_of_day: float = like(TIME_OF_DAY, ref="te")
    clock_range_bias: float = sint(15, scale="0.02", unit="m", ref="aGf0")
    clock_range_drift: float = sint(11, scale="0.00004", unit="m/s", ref="aGf1")


class GeoEphemeris40A(
    DfmcMessage, _ShapeAndClock, _Bound, number=40, layout="A", ref="ED-259, drafts to 0.4"
):
    """Type 40 with the clock in place of the semi-major axis."""

    spare: int = reserved(3)


class GeoAlmanac(Struct, bits=106):
    """One satellite of type 47."""

    prn: int | None = like(PRN)
    provider: Provider = enum(5, Provider)
    is_sender: bool = flag(ref="Broadcast indicator", doc="BDSBAS sets it for its others too.")
    semi_major_axis: float = uint(16, scale=650, offset=_EARTH_RADIUS, unit="m", ref="a")
    eccentricity: float = uint(8, scale=2**-8, ref="e")
    inclination: float = uint(13, scale=pi * 2**-13, unit="rad", ref="I")
    argument_of_perigee: float = sint(14, scale=pi * 2**-13, unit="rad", ref="omega")
    right_ascension: float = sint(14, scale=pi * 2**-13, unit="rad", ref="OMEGA0")
    right_ascension_rate: float = sint(8, scale="1e-9", unit="rad/s", ref="OMEGAdot")
    mean_anomaly: float = sint(15, scale=pi * 2**-14, unit="rad", ref="M0")
    time_of_day: float = uint(6, scale=1800, unit="s", ref="ta")


class GeoAlmanacA(GeoAlmanac, bits=108):
    """One satellite of type 47 in layout A."""

    spare: int = reserved(2)


class GeoAlmanacs(DfmcMessage, number=47, layout="B", ref="ED-259"):
    """The rough orbits of up to two SBAS satellites."""

    almanacs: tuple[GeoAlmanac, ...] = repeat(GeoAlmanac, count=2)
    week_rollovers: int = uint(4, ref="WNRO")


class GeoAlmanacsA(DfmcMessage, number=47, layout="A", ref="ED-259, drafts to 0.4"):
    """Type 47 without the count of week roll-overs."""

    almanacs: tuple[GeoAlmanacA, ...] = repeat(GeoAlmanacA, count=2)
