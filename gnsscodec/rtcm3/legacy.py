"""Observations in the layouts from before MSM: 1001-1004 and 1009-1012."""

from __future__ import annotations

from typing import Any

from gnsscodec.rtcm3.message import Message
from gnsscodec.rtcm3.signals import (
    GPS_OR_SBAS,
    LIGHT_MILLISECOND,
    cycles_per_metre,
    named_in,
)
from gnsscodec.rtcm3.unmeasured import measured, unless
from gnsscodec.schema import Group, OpenEnum, Struct, count, derived, enum, flag, repeat, sint, uint

__all__ = [
    "GlonassL1ExtendedObservations", "GlonassL1ExtendedSatellite",
    "GlonassL1L2ExtendedObservations", "GlonassL1L2ExtendedSatellite", "GlonassL1L2Observations",
    "GlonassL1L2Satellite", "GlonassL1Observations", "GlonassL1Satellite", "GlonassL2Code",
    "GpsL1ExtendedObservations", "GpsL1ExtendedSatellite", "GpsL1L2ExtendedObservations",
    "GpsL1L2ExtendedSatellite", "GpsL1L2Observations", "GpsL1L2Satellite", "GpsL1Observations",
    "GpsL1Satellite", "GpsL2Code", "L1Code",
]  # fmt: skip


class L1Code(OpenEnum):
    """The code tracked on L1."""

    CA = 0
    P = 1


class GpsL2Code(OpenEnum):
    """The code tracked on GPS L2."""

    CA_OR_L2C = 0
    P_DIRECT = 1
    P_CROSS_CORRELATED = 2
    P_SEMI_CODELESS = 3


class GlonassL2Code(OpenEnum):
    """The code tracked on GLONASS L2."""

    CA = 0
    P = 1


def lock_time(indicator: int) -> float:
    """The least lock time in seconds (EDAS manual, table 4-23): the step doubles every 24 codes."""
    if indicator == 127:
        return 937.0
    doublings, steps = divmod(indicator, 24)
    return float(24 * (2**doublings - 1) + steps * 2**doublings)


_L1_LOCK_TIME = derived(
    lambda l1_lock_indicator: lock_time(l1_lock_indicator),
    unit="s",
    on_arrays=False,
    doc="The least time for which L1 has been in lock.",
)
_L2_LOCK_TIME = derived(
    lambda l2_lock_indicator: lock_time(l2_lock_indicator),
    unit="s",
    on_arrays=False,
    doc="The least time for which L2 has been in lock.",
)
_L1_PHASE_RANGE = derived(
    lambda l1_pseudorange, l1_phase_minus_range: l1_pseudorange + l1_phase_minus_range,
    unit="m",
    doc="The L1 carrier phase as a range.",
)


def _full_range(ambiguity: Any, modulus: float, remainder: Any) -> Any:
    """Some senders list a satellite that they do not track, with a range of 0."""
    whole = ambiguity * modulus + remainder
    return unless(whole == 0, whole)


def l2_is_blank(range_difference: Any, phase_difference: Any, lock_indicator: Any, cnr: Any) -> Any:
    """Some senders fill the fields of a missing L2 with zeros. An absent ``cnr`` is NaN here."""
    return (range_difference == 0) & (phase_difference == 0) & (lock_indicator == 0) & (cnr != cnr)


_L2_PSEUDORANGE = measured(
    lambda l1_pseudorange, l2_minus_l1_range, l2_phase_minus_range, l2_lock_indicator, l2_cnr: (
        unless(
            l2_is_blank(l2_minus_l1_range, l2_phase_minus_range, l2_lock_indicator, l2_cnr),
            l1_pseudorange + l2_minus_l1_range,
        )
    ),
    unit="m",
    doc="The full L2 pseudorange.",
)
_L2_PHASE_RANGE = measured(
    lambda l1_pseudorange, l2_minus_l1_range, l2_phase_minus_range, l2_lock_indicator, l2_cnr: (
        unless(
            l2_is_blank(l2_minus_l1_range, l2_phase_minus_range, l2_lock_indicator, l2_cnr),
            l1_pseudorange + l2_phase_minus_range,
        )
    ),
    unit="m",
    doc="The L2 carrier phase as a range.",
)


class GpsL1Satellite(Struct, bits=58):
    """One satellite of message 1001."""

    satellite_id: int = uint(6, ref="DF009", doc="The PRN; 40 to 58 are SBAS, PRN minus 80.")
    l1_code: L1Code = enum(1, L1Code, ref="DF010")
    l1_pseudorange_remainder: float = uint(
        24, scale="0.02", unit="m", ref="DF011", doc="Modulo one light-millisecond."
    )
    l1_phase_minus_range: float | None = sint(
        20, scale="0.0005", unit="m", missing=-0x80000, ref="DF012"
    )
    l1_lock_indicator: int = uint(7, ref="DF013")

    l1_lock_time = _L1_LOCK_TIME
    satellite = GPS_OR_SBAS


class GpsL1ExtendedSatellite(GpsL1Satellite, bits=74):
    """One satellite of message 1002."""

    l1_ambiguity: int = uint(8, ref="DF014", doc="Whole light-milliseconds of the pseudorange.")
    l1_cnr: float | None = uint(8, scale="0.25", unit="dB-Hz", missing=0, ref="DF015")

    l1_pseudorange = measured(
        lambda l1_ambiguity, l1_pseudorange_remainder: _full_range(
            l1_ambiguity, LIGHT_MILLISECOND, l1_pseudorange_remainder
        ),
        unit="m",
        doc="The full L1 pseudorange.",
    )
    l1_phase_range = _L1_PHASE_RANGE
    l1_carrier_phase = derived(
        lambda l1_phase_range: l1_phase_range * cycles_per_metre("G", "1"),
        unit="cycles",
        doc="The L1 carrier phase.",
    )


class _GpsL2(Group):
    l2_code: GpsL2Code = enum(2, GpsL2Code, ref="DF016")
    l2_minus_l1_range: float | None = sint(14, scale="0.02", unit="m", missing=-0x2000, ref="DF017")
    l2_phase_minus_range: float | None = sint(
        20, scale="0.0005", unit="m", missing=-0x80000, ref="DF018", doc="Minus the L1 pseudorange."
    )
    l2_lock_indicator: int = uint(7, ref="DF019")

    l2_lock_time = _L2_LOCK_TIME


class GpsL1L2Satellite(GpsL1Satellite, _GpsL2, bits=101):
    """One satellite of message 1003."""


class GpsL1L2ExtendedSatellite(
    GpsL1ExtendedSatellite, _GpsL2, ref="EDAS manual, table 4-11", bits=125
):
    """One satellite of message 1004."""

    l2_cnr: float | None = uint(8, scale="0.25", unit="dB-Hz", missing=0, ref="DF020")

    l2_pseudorange = _L2_PSEUDORANGE
    l2_phase_range = _L2_PHASE_RANGE
    l2_carrier_phase = derived(
        lambda l2_phase_range: l2_phase_range * cycles_per_metre("G", "2"),
        unit="cycles",
        doc="The L2 carrier phase.",
    )


class GlonassL1Satellite(Struct, bits=64):
    """One satellite of message 1009."""

    satellite_id: int = uint(6, ref="DF038", doc="The slot.")
    l1_code: L1Code = enum(1, L1Code, ref="DF039")
    frequency_channel: int = uint(5, offset=-7, ref="DF040")
    l1_pseudorange_remainder: float = uint(
        25, scale="0.02", unit="m", ref="DF041", doc="Modulo two light-milliseconds."
    )
    l1_phase_minus_range: float | None = sint(
        20, scale="0.0005", unit="m", missing=-0x80000, ref="DF042"
    )
    l1_lock_indicator: int = uint(7, ref="DF043")

    l1_lock_time = _L1_LOCK_TIME
    satellite = named_in("R")


class GlonassL1ExtendedSatellite(GlonassL1Satellite, ref="EDAS manual, table 4-13", bits=79):
    """One satellite of message 1010."""

    l1_ambiguity: int = uint(7, ref="DF044", doc="Whole pairs of light-milliseconds.")
    l1_cnr: float | None = uint(8, scale="0.25", unit="dB-Hz", missing=0, ref="DF045")

    l1_pseudorange = measured(
        lambda l1_ambiguity, l1_pseudorange_remainder: _full_range(
            l1_ambiguity, 2 * LIGHT_MILLISECOND, l1_pseudorange_remainder
        ),
        unit="m",
        doc="The full L1 pseudorange.",
    )
    l1_phase_range = _L1_PHASE_RANGE
    l1_carrier_phase = derived(
        lambda l1_phase_range, frequency_channel: (
            l1_phase_range * cycles_per_metre("R", "1", frequency_channel)
        ),
        unit="cycles",
        doc="The L1 carrier phase.",
    )


class _GlonassL2(Group):
    l2_code: GlonassL2Code = enum(2, GlonassL2Code, ref="DF046")
    l2_minus_l1_range: float | None = sint(14, scale="0.02", unit="m", missing=-0x2000, ref="DF047")
    l2_phase_minus_range: float | None = sint(
        20, scale="0.0005", unit="m", missing=-0x80000, ref="DF048", doc="Minus the L1 pseudorange."
    )
    l2_lock_indicator: int = uint(7, ref="DF049")

    l2_lock_time = _L2_LOCK_TIME


class GlonassL1L2Satellite(GlonassL1Satellite, _GlonassL2, bits=107):
    """One satellite of message 1011."""


class GlonassL1L2ExtendedSatellite(GlonassL1ExtendedSatellite, _GlonassL2, bits=130):
    """One satellite of message 1012."""

    l2_cnr: float | None = uint(8, scale="0.25", unit="dB-Hz", missing=0, ref="DF050")

    l2_pseudorange = _L2_PSEUDORANGE
    l2_phase_range = _L2_PHASE_RANGE
    l2_carrier_phase = derived(
        lambda l2_phase_range, frequency_channel: (
            l2_phase_range * cycles_per_metre("R", "2", frequency_channel)
        ),
        unit="cycles",
        doc="The L2 carrier phase.",
    )


class GpsEpoch(Group):
    """The header of 1001 to 1004 (EDAS manual, table 4-10)."""

    station_id: int = uint(12, ref="DF003")
    gps_time_of_week: float = uint(30, scale="0.001", unit="s", ref="DF004")
    more_follow: bool = flag(ref="DF005", doc="More observations of this epoch follow.")
    satellite_count = count(5, of="satellites", ref="DF006")
    divergence_free_smoothing: bool = flag(ref="DF007")
    smoothing_interval: int = uint(3, ref="DF008", doc="A code; 0 is no smoothing.")


class GlonassEpoch(Group):
    """The header of 1009 to 1012 (EDAS manual, table 4-12)."""

    station_id: int = uint(12, ref="DF003")
    glonass_time_of_day: float = uint(27, scale="0.001", unit="s", ref="DF034", doc="UTC + 3 h.")
    more_follow: bool = flag(ref="DF005", doc="More observations of this epoch follow.")
    satellite_count = count(5, of="satellites", ref="DF035")
    divergence_free_smoothing: bool = flag(ref="DF036")
    smoothing_interval: int = uint(3, ref="DF037", doc="A code; 0 is no smoothing.")


class GpsL1Observations(Message, GpsEpoch, number=1001):
    """L1-only GPS observables."""

    satellites: tuple[GpsL1Satellite, ...] = repeat(GpsL1Satellite)


class GpsL1ExtendedObservations(Message, GpsEpoch, number=1002):
    """Extended L1-only GPS observables."""

    satellites: tuple[GpsL1ExtendedSatellite, ...] = repeat(GpsL1ExtendedSatellite)


class GpsL1L2Observations(Message, GpsEpoch, number=1003):
    """L1 and L2 GPS observables."""

    satellites: tuple[GpsL1L2Satellite, ...] = repeat(GpsL1L2Satellite)


class GpsL1L2ExtendedObservations(Message, GpsEpoch, number=1004, ref="EDAS manual, table 4-10"):
    """Extended L1 and L2 GPS observables."""

    satellites: tuple[GpsL1L2ExtendedSatellite, ...] = repeat(GpsL1L2ExtendedSatellite)


class GlonassL1Observations(Message, GlonassEpoch, number=1009):
    """L1-only GLONASS observables."""

    satellites: tuple[GlonassL1Satellite, ...] = repeat(GlonassL1Satellite)


class GlonassL1ExtendedObservations(
    Message, GlonassEpoch, number=1010, ref="EDAS manual, table 4-12"
):
    """Extended L1-only GLONASS observables."""

    satellites: tuple[GlonassL1ExtendedSatellite, ...] = repeat(GlonassL1ExtendedSatellite)


class GlonassL1L2Observations(Message, GlonassEpoch, number=1011):
    """L1 and L2 GLONASS observables."""

    satellites: tuple[GlonassL1L2Satellite, ...] = repeat(GlonassL1L2Satellite)


class GlonassL1L2ExtendedObservations(Message, GlonassEpoch, number=1012):
    """Extended L1 and L2 GLONASS observables."""

    satellites: tuple[GlonassL1L2ExtendedSatellite, ...] = repeat(GlonassL1L2ExtendedSatellite)
