"""The 240 data bits of the LNAV subframes, without parity. Angles are in semicircles (sc)."""

from __future__ import annotations

from typing import Any

from gnsscodec.schema import (
    BitString,
    Group,
    Struct,
    bits,
    choice,
    constant,
    flag,
    leading_bits,
    like,
    repeat,
    reserved,
    sint,
    text,
    uint,
)

PREAMBLE = 0x8B

_ENDING = uint(
    2,
    default=0,
    ref="t",
    doc="0 unless the bits that make this word's parity end in 00 were sent wrong.",
)


class Subframe(Struct, type_name="gps.lnav.{number}", ref="IS-GPS-200 figure 20-2"):
    """The telemetry and handover words, with which every subframe starts."""

    preamble = constant(8, PREAMBLE)
    telemetry: int = uint(14, default=0, ref="TLM")
    integrity: bool = flag(default=False, doc="The signal has the enhanced level of integrity.")
    telemetry_reserved: int = reserved(1)
    gps_time_of_week: float = uint(
        17, scale=6, unit="s", ref="TOW", doc="When the next subframe starts."
    )
    alert: bool = flag(default=False)
    anti_spoof: bool = flag(default=False)
    number = constant(3)
    word_2_ending: int = like(_ENDING)


class Subframe1(Subframe, number=1, bits=240, ref="IS-GPS-200 table 20-I"):
    """The week, health and clock."""

    week: int = uint(10, ref="WN", doc="Modulo 1024.")
    l2_codes: int = uint(2)
    ura_index: int = uint(4)
    health: int = uint(6)
    issue_of_clock_high = leading_bits(2, of="issue_of_clock")
    l2p_flag: int = uint(1)
    spare: BitString = reserved(87)
    group_delay: float = sint(8, scale=2**-31, unit="s", ref="TGD")
    issue_of_clock: int = uint(10, ref="IODC")
    toc: float = uint(16, scale=16, unit="s")
    clock_drift_rate: float = sint(8, scale=2**-55, unit="s/s^2", ref="af2")
    clock_drift: float = sint(16, scale=2**-43, unit="s/s", ref="af1")
    clock_bias: float = sint(22, scale=2**-31, unit="s", ref="af0")
    word_10_ending: int = like(_ENDING)


class Subframe2(Subframe, number=2, bits=240, ref="IS-GPS-200 table 20-III"):
    """The first half of the ephemeris."""

    issue_of_data: int = uint(8, ref="IODE")
    crs: float = sint(16, scale=2**-5, unit="m")
    mean_motion_difference: float = sint(16, scale=2**-43, unit="semicircles/s", ref="Delta n")
    mean_anomaly: float = sint(32, scale=2**-31, unit="semicircles", ref="M0")
    cuc: float = sint(16, scale=2**-29, unit="rad")
    eccentricity: float = uint(32, scale=2**-33)
    cus: float = sint(16, scale=2**-29, unit="rad")
    sqrt_a: float = uint(32, scale=2**-19, unit="m^0.5")
    toe: float = uint(16, scale=16, unit="s")
    long_fit_interval: bool = flag(doc="The fit interval is over 4 hours (2 for QZSS).")
    age_of_data_offset: float = uint(5, scale=900, unit="s", ref="AODO")
    word_10_ending: int = like(_ENDING)


class Subframe3(Subframe, number=3, bits=240, ref="IS-GPS-200 table 20-III"):
    """The second half of the ephemeris."""

    cic: float = sint(16, scale=2**-29, unit="rad")
    right_ascension: float = sint(32, scale=2**-31, unit="semicircles", ref="OMEGA0")
    cis: float = sint(16, scale=2**-29, unit="rad")
    inclination: float = sint(32, scale=2**-31, unit="semicircles", ref="i0")
    crc: float = sint(16, scale=2**-5, unit="m")
    argument_of_perigee: float = sint(32, scale=2**-31, unit="semicircles", ref="omega")
    right_ascension_rate: float = sint(24, scale=2**-43, unit="semicircles/s", ref="OMEGA DOT")
    issue_of_data: int = uint(8, ref="IODE")
    inclination_rate: float = sint(14, scale=2**-43, unit="semicircles/s", ref="IDOT")
    word_10_ending: int = like(_ENDING)


class AlmanacPage(Struct, case="almanac", bits=182, ref="IS-GPS-200 table 20-VI"):
    """SV ID 1 to 32: the almanac of that PRN."""

    eccentricity: float = uint(16, scale=2**-21)
    time_of_applicability: float = uint(8, scale=4096, unit="s", ref="toa")
    inclination_offset: float = sint(
        16, scale=2**-19, unit="semicircles", doc="From 0.3 semicircles."
    )
    right_ascension_rate: float = sint(16, scale=2**-38, unit="semicircles/s", ref="OMEGA DOT")
    health: int = uint(8, doc="Three bits for the data, then five for the signals.")
    sqrt_a: float = uint(24, scale=2**-11, unit="m^0.5")
    right_ascension: float = sint(24, scale=2**-23, unit="semicircles", ref="OMEGA0")
    argument_of_perigee: float = sint(24, scale=2**-23, unit="semicircles", ref="omega")
    mean_anomaly: float = sint(24, scale=2**-23, unit="semicircles", ref="M0")
    clock_bias_high = leading_bits(8, of="clock_bias")
    clock_drift: float = sint(11, scale=2**-38, unit="s/s", ref="af1")
    clock_bias: float = sint(11, scale=2**-20, unit="s", ref="af0")


class HealthPage(Struct, case="health", bits=182, ref="IS-GPS-200 20.3.3.5.1.3"):
    """SV ID 51: the almanac's reference time, and the health of PRN 1 to 24."""

    time_of_applicability: float = uint(8, scale=4096, unit="s", ref="toa")
    week: int = uint(8, ref="WNa", doc="Modulo 256.")
    health: tuple[int, ...] = repeat(uint(6), count=24)
    spare: int = reserved(22)


class TextPage(Struct, case="text", bits=182, ref="IS-GPS-200 20.3.3.5.1.8"):
    """SV ID 55: a special message."""

    characters: str = text(22)
    spare: int = reserved(6)


class IonosphereUtcPage(
    Struct, case="ionosphere_utc", bits=182, ref="IS-GPS-200 tables 20-IX and 20-X"
):
    """SV ID 56: the ionosphere, and GPS time minus UTC."""

    alpha0: float = sint(8, scale=2**-30, unit="s")
    alpha1: float = sint(8, scale=2**-27, unit="s/semicircle")
    alpha2: float = sint(8, scale=2**-24, unit="s/semicircle^2")
    alpha3: float = sint(8, scale=2**-24, unit="s/semicircle^3")
    beta0: float = sint(8, scale=2**11, unit="s")
    beta1: float = sint(8, scale=2**14, unit="s/semicircle")
    beta2: float = sint(8, scale=2**16, unit="s/semicircle^2")
    beta3: float = sint(8, scale=2**16, unit="s/semicircle^3")
    a1: float = sint(24, scale=2**-50, unit="s/s")
    a0: float = sint(32, scale=2**-30, unit="s")
    tot: float = uint(8, scale=4096, unit="s")
    week: int = uint(8, ref="WNt", doc="Modulo 256.")
    leap_seconds: int = sint(8, unit="s", ref="Delta tLS")
    next_leap_week: int = uint(8, ref="WNLSF", doc="Modulo 256.")
    next_leap_day: int = uint(8, ref="DN", doc="1 is Sunday; the leap second ends that day.")
    next_leap_seconds: int = sint(8, unit="s", ref="Delta tLSF")
    spare: int = reserved(14)


class ConfigurationPage(Struct, case="configuration", bits=182, ref="IS-GPS-200 20.3.3.5.1.4"):
    """SV ID 63: anti-spoofing and configuration of PRN 1 to 32, and the health of 25 to 32."""

    configurations: tuple[int, ...] = repeat(uint(4), count=32)
    spare: int = reserved(2)
    health: tuple[int, ...] = repeat(uint(6), count=8)
    last_spare: int = reserved(4)


class OtherPage(Struct, case="other", bits=182):
    """A dummy (SV ID 0), reserved or encrypted page, or one in QZSS's own form."""

    data: BitString = bits(182)


Page = AlmanacPage | HealthPage | TextPage | IonosphereUtcPage | ConfigurationPage | OtherPage
_PAGES: dict[Any, type[Struct]] = {
    **dict.fromkeys(range(1, 33), AlmanacPage),
    51: HealthPage,
    55: TextPage,
    56: IonosphereUtcPage,
    63: ConfigurationPage,
}
_QZSS_DATA_ID = 3


def _page_id(data_id: int, sv_id: int) -> int:
    return sv_id if data_id != _QZSS_DATA_ID or sv_id in (55, 56) else 0


class _Paged(Group):
    data_id: int = uint(2, default=1, doc="1 for GPS, 3 for QZSS.")
    sv_id: int = uint(6, doc="Says what the page holds.")
    page: Page = choice(_PAGES, by=_page_id, otherwise=OtherPage)
    word_10_ending: int = like(_ENDING)


class Subframe4(Subframe, _Paged, number=4, bits=240, ref="IS-GPS-200 table 20-V"):
    """One of 25 pages: almanacs of PRN 25 to 32, ionosphere and UTC, health, text."""


class Subframe5(Subframe, _Paged, number=5, bits=240, ref="IS-GPS-200 table 20-V"):
    """One of 25 pages: almanacs of PRN 1 to 24, and their health."""


SUBFRAMES: dict[int, type[Subframe]] = dict(
    enumerate((Subframe1, Subframe2, Subframe3, Subframe4, Subframe5), 1)
)
