"""The GLONASS L1 and L2 strings without their check bits. Angles are in semicircles (sc)."""

from __future__ import annotations

from gnsscodec.schema import (
    BitString,
    Group,
    Struct,
    bits,
    constant,
    flag,
    like,
    lookup,
    reserved,
    sign_magnitude,
    uint,
)

_ALMANAC = "GLONASS ICD 5.1 table 4.11"
_VELOCITY = sign_magnitude(24, scale=2**-20, unit="km/s")
_ACCELERATION = sign_magnitude(5, scale=2**-30, unit="km/s^2")
_POSITION = sign_magnitude(27, scale=2**-11, unit="km")
_MALFUNCTION = flag(ref="ln", doc="The satellite that sends this string is faulty.")


class String(Struct, type_name="glonass.nav.{number}", ref="GLONASS ICD 5.1, 4.3.3"):
    """The idle bit and the number, with which every string starts."""

    idle = constant(1, 0)
    number = constant(4)


class String1(String, number=1, bits=77, ref="GLONASS ICD 5.1 table 4.6"):
    """The Moscow time at which the frame starts, and the x axis."""

    spare: int = reserved(2)
    update_interval: int = lookup(2, [0, 30, 45, 60], unit="min", ref="P1")
    hour: int = uint(5, ref="tk")
    minute: int = uint(6, ref="tk")
    second: int = lookup(1, [0, 30], ref="tk")
    vx: float = like(_VELOCITY)
    ax: float = like(_ACCELERATION)
    x: float = like(_POSITION)


class String2(String, number=2, bits=77, ref="GLONASS ICD 5.1 table 4.6"):
    """Health, the reference time, and the y axis."""

    health: int = uint(3, ref="Bn", doc="4 and above is unhealthy.")
    tb_is_odd: bool = flag(ref="P2")
    tb: float = uint(7, scale=900, unit="s", doc="Of the Moscow day.")
    spare: int = reserved(5)
    vy: float = like(_VELOCITY)
    ay: float = like(_ACCELERATION)
    y: float = like(_POSITION)


class String3(String, number=3, bits=77, ref="GLONASS ICD 5.1 table 4.6"):
    """The clock's drift, and the z axis."""

    five_almanacs: bool = flag(ref="P3", doc="False in frame 5, which has four.")
    gamma_n: float = sign_magnitude(11, scale=2**-40)
    spare: int = reserved(1)
    time_source: int = uint(2, ref="P", doc="Where tau_c and tau_GPS were computed.")
    malfunction: bool = like(_MALFUNCTION)
    vz: float = like(_VELOCITY)
    az: float = like(_ACCELERATION)
    z: float = like(_POSITION)


class String4(String, number=4, bits=77, ref="GLONASS ICD 5.1 table 4.6"):
    """The clock's offset, the date and the slot."""

    tau_n: float = sign_magnitude(22, scale=2**-30, unit="s")
    delta_tau_n: float = sign_magnitude(5, scale=2**-30, unit="s")
    age: int = uint(5, unit="d", ref="En")
    spare: int = reserved(14)
    updated: bool = flag(ref="P4")
    accuracy_index: int = uint(4, ref="FT")
    last_spare: int = reserved(3)
    day: int = uint(11, ref="NT", doc="Of the four-year interval, from 1.")
    slot: int = uint(5, ref="n")
    satellite_type: int = uint(2, ref="M")


class String5(String, number=5, bits=77, ref=_ALMANAC):
    """The almanac's date, and the offsets of GLONASS time."""

    almanac_day: int = uint(11, ref="NA")
    tau_c: float = sign_magnitude(32, scale=2**-31, unit="s")
    spare: int = reserved(1)
    four_year_interval: int = uint(5, ref="N4", doc="1 is 1996 to 1999.")
    tau_gps: float = sign_magnitude(22, scale=2**-30, unit="s")
    malfunction: bool = like(_MALFUNCTION)


class AlmanacStart(Group):
    """The fields of an almanac's even string."""

    healthy: bool = flag(ref="Cn")
    satellite_type: int = uint(2, ref="Mn")
    slot: int = uint(5, ref="nA")
    tau_n: float = sign_magnitude(10, scale=2**-18, unit="s")
    node_longitude: float = sign_magnitude(21, scale=2**-20, unit="semicircles", ref="lambda")
    inclination_offset: float = sign_magnitude(
        18, scale=2**-20, unit="semicircles", doc="From 63 degrees."
    )
    eccentricity: float = uint(15, scale=2**-20)


class AlmanacEnd(Group):
    """The fields of an almanac's odd string."""

    argument_of_perigee: float = sign_magnitude(16, scale=2**-15, unit="semicircles", ref="omega")
    node_time: float = uint(21, scale=2**-5, unit="s", ref="t lambda")
    period_offset: float = sign_magnitude(22, scale=2**-9, unit="s", ref="Delta T")
    period_rate: float = sign_magnitude(7, scale=2**-14, unit="s/orbit^2", ref="Delta T dot")
    frequency_channel: int = lookup(5, [*range(25), *range(-7, 0)], ref="H")
    malfunction: bool = like(_MALFUNCTION)


class String6(String, AlmanacStart, number=6, bits=77, ref=_ALMANAC):
    """The first half of the frame's first almanac."""


class String7(String, AlmanacEnd, number=7, bits=77, ref=_ALMANAC):
    """The second half of the frame's first almanac."""


class String8(String, AlmanacStart, number=8, bits=77, ref=_ALMANAC):
    """The first half of the frame's second almanac."""


class String9(String, AlmanacEnd, number=9, bits=77, ref=_ALMANAC):
    """The second half of the frame's second almanac."""


class String10(String, AlmanacStart, number=10, bits=77, ref=_ALMANAC):
    """The first half of the frame's third almanac."""


class String11(String, AlmanacEnd, number=11, bits=77, ref=_ALMANAC):
    """The second half of the frame's third almanac."""


class String12(String, AlmanacStart, number=12, bits=77, ref=_ALMANAC):
    """The first half of the frame's fourth almanac."""


class String13(String, AlmanacEnd, number=13, bits=77, ref=_ALMANAC):
    """The second half of the frame's fourth almanac."""


class String14(String, AlmanacStart, number=14, layout="almanac", bits=77, ref=_ALMANAC):
    """The first half of the frame's fifth almanac, in frames 1 to 4."""


class String15(String, AlmanacEnd, number=15, layout="almanac", bits=77, ref=_ALMANAC):
    """The second half of the frame's fifth almanac, in frames 1 to 4."""


class String14OfFrame5(String, number=14, layout="frame_5", bits=77, ref=_ALMANAC):
    """UT1 minus UTC(SU), and the notice of a leap second."""

    ut1_offset: float = sign_magnitude(11, scale=2**-10, unit="s", ref="B1")
    ut1_rate: float = sign_magnitude(10, scale=2**-16, unit="s/d", ref="B2")
    leap_notice: int = uint(2, ref="KP")
    spare: int = reserved(49)


class String15OfFrame5(String, number=15, layout="frame_5", bits=77, ref=_ALMANAC):
    """Reserved, but for the health flag."""

    spare: BitString = reserved(71)
    malfunction: bool = like(_MALFUNCTION)


class String14OfUnknownFrame(String, number=14, layout="unknown_frame", bits=77):
    """Bits that are an almanac in frames 1 to 4, and only look like one in frame 5."""

    data: BitString = bits(72)


class String15OfUnknownFrame(String, number=15, layout="unknown_frame", bits=77):
    """Bits that are an almanac in frames 1 to 4, and only look like one in frame 5."""

    data: BitString = bits(72)


_STRINGS: tuple[type[String], ...] = (
    String1, String2, String3, String4, String5, String6, String7, String8, String9, String10,
    String11, String12, String13, String14, String15,
)  # fmt: skip


def declaration(number: int, frame: int | None) -> type[String]:
    if number < 14 or frame in (1, 2, 3, 4):
        return _STRINGS[number - 1]
    if frame == 5:
        return String14OfFrame5 if number == 14 else String15OfFrame5
    return String14OfUnknownFrame if number == 14 else String15OfUnknownFrame
