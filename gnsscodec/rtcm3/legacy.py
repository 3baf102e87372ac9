"""Observations in the layouts from before MSM."""

from __future__ import annotations

from gnsscodec.rtcm3.message import Message
from gnsscodec.schema import OpenEnum, Struct, count, derived, enum, flag, repeat, sint, uint

#: Metres that light travels in a millisecond.
LIGHT_MILLISECOND = 299_792.458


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


def lock_time(indicator: int) -> float:
    """The least lock time in seconds (EDAS manual, table 4-23): the step doubles every 24 codes."""
    if indicator == 127:
        return 937.0
    doublings, steps = divmod(indicator, 24)
    return float(24 * (2**doublings - 1) + steps * 2**doublings)


class GpsL1L2ExtendedSatellite(Struct, ref="EDAS manual, table 4-11", bits=125):
    """One satellite of message 1004."""

    satellite_id: int = uint(6, ref="DF009", doc="The PRN; 40 to 58 are SBAS, PRN minus 80.")
    l1_code: L1Code = enum(1, L1Code, ref="DF010")
    l1_pseudorange_remainder: float = uint(24, scale="0.02", unit="m", ref="DF011")
    l1_phase_minus_range: float | None = sint(
        20, scale="0.0005", unit="m", missing=-0x80000, ref="DF012"
    )
    l1_lock_indicator: int = uint(7, ref="DF013")
    l1_ambiguity: int = uint(8, ref="DF014", doc="Whole light-milliseconds of the pseudorange.")
    l1_cnr: float | None = uint(8, scale="0.25", unit="dB-Hz", missing=0, ref="DF015")
    l2_code: GpsL2Code = enum(2, GpsL2Code, ref="DF016")
    l2_minus_l1_range: float | None = sint(14, scale="0.02", unit="m", missing=-0x2000, ref="DF017")
    l2_phase_minus_range: float | None = sint(
        20, scale="0.0005", unit="m", missing=-0x80000, ref="DF018"
    )
    l2_lock_indicator: int = uint(7, ref="DF019")
    l2_cnr: float | None = uint(8, scale="0.25", unit="dB-Hz", missing=0, ref="DF020")

    l1_pseudorange = derived(
        lambda l1_ambiguity, l1_pseudorange_remainder: (
            l1_ambiguity * LIGHT_MILLISECOND + l1_pseudorange_remainder
        ),
        unit="m",
        doc="The full L1 pseudorange.",
    )
    l1_phase_range = derived(
        lambda l1_pseudorange, l1_phase_minus_range: l1_pseudorange + l1_phase_minus_range,
        unit="m",
        doc="The L1 carrier phase as a range.",
    )
    l1_lock_time = derived(
        lambda l1_lock_indicator: lock_time(l1_lock_indicator),
        unit="s",
        on_arrays=False,
        doc="The least time for which L1 has been in lock.",
    )


class GpsL1L2ExtendedObservations(Message, number=1004, ref="EDAS manual, table 4-10"):
    """Extended L1 and L2 GPS observables."""

    station_id: int = uint(12, ref="DF003")
    gps_time_of_week: float = uint(30, scale="0.001", unit="s", ref="DF004")
    more_follow: bool = flag(ref="DF005", doc="More observations of this epoch follow.")
    satellite_count = count(5, of="satellites", ref="DF006")
    divergence_free_smoothing: bool = flag(ref="DF007")
    smoothing_interval: int = uint(3, ref="DF008")
    satellites: tuple[GpsL1L2ExtendedSatellite, ...] = repeat(GpsL1L2ExtendedSatellite)
