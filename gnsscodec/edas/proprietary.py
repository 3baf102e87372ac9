"""The RTCM 3 messages of EDAS. Today 4088 to 4092 belong to others, so none is registered."""

from __future__ import annotations

from typing import Any

from gnsscodec.rtcm3.legacy import (
    GlonassL1ExtendedObservations,
    GlonassL1ExtendedSatellite,
    GpsEpoch,
    GpsL1ExtendedSatellite,
    GpsL1L2ExtendedObservations,
    GpsL1L2ExtendedSatellite,
    l2_is_blank,
)
from gnsscodec.rtcm3.message import Message
from gnsscodec.rtcm3.signals import LIGHT_MILLISECOND
from gnsscodec.rtcm3.unmeasured import measured, unless
from gnsscodec.schema import BitString, Struct, bits, count, derived, repeat, sint, uint

_NAME = "The satellite as RINEX names it."


def _sent_range(ambiguity: Any, remainder: Any, modulus: float = LIGHT_MILLISECOND) -> Any:
    whole = ambiguity * modulus + remainder
    return unless(whole == 0, whole)


def _l1_pseudorange(modulus: float) -> float | None:
    """By the notes on DF011, DF012 and DF042, an invalid L1 phase leaves the range to L2 alone."""
    return measured(
        lambda l1_ambiguity, l1_pseudorange_remainder, l1_phase_minus_range: unless(
            l1_phase_minus_range != l1_phase_minus_range,
            _sent_range(l1_ambiguity, l1_pseudorange_remainder, modulus),
        ),
        unit="m",
        doc="The full L1 pseudorange. There is none if the L1 phase is invalid.",
    )


def _l2_range(*, of_phase: bool, doc: str) -> float | None:
    """It counts from the range that was sent, even where that is no L1 pseudorange."""

    def rule(
        l1_ambiguity: Any,
        l1_pseudorange_remainder: Any,
        l2_minus_l1_range: Any,
        l2_phase_minus_range: Any,
        l2_lock_indicator: Any,
        l2_cnr: Any,
    ) -> Any:
        blank = l2_is_blank(l2_minus_l1_range, l2_phase_minus_range, l2_lock_indicator, l2_cnr)
        difference = l2_phase_minus_range if of_phase else l2_minus_l1_range
        return unless(blank, _sent_range(l1_ambiguity, l1_pseudorange_remainder) + difference)

    return measured(rule, unit="m", doc=doc)


class GpsSatellite(GpsL1L2ExtendedSatellite, ref="EDAS manual, table 4-11", bits=125):
    """One satellite of message 1004. It does not say which L2 signal was tracked."""

    l2_code: int | None = uint(  # type: ignore[assignment]
        2, missing=0, ref="DF016", doc="EDAS always sends 0, whatever was tracked."
    )

    l1_pseudorange = _l1_pseudorange(LIGHT_MILLISECOND)
    l2_pseudorange = _l2_range(of_phase=False, doc="The full L2 pseudorange.")
    l2_phase_range = _l2_range(of_phase=True, doc="The L2 carrier phase as a range.")


class GpsObservations(GpsL1L2ExtendedObservations, layout="edas", ref="EDAS manual, table 4-10"):
    """Message 1004 as EDAS fills it: DF016 = 0 is "unknown", not C/A or L2C."""

    satellites: tuple[GpsSatellite, ...] = repeat(GpsSatellite)

    @classmethod
    def declared(cls) -> None:
        """Plain RTCM 3 keeps its own 1004."""


class GlonassSatellite(GlonassL1ExtendedSatellite, ref="EDAS manual, table 4-13", bits=79):
    """One satellite of message 1010. Without a channel it has no carrier phase in cycles."""

    frequency_channel: int | None = uint(  # type: ignore[assignment]
        5, offset=-7, missing=0, ref="DF040", doc="EDAS does not know it, and always sends 0."
    )

    l1_pseudorange = _l1_pseudorange(2 * LIGHT_MILLISECOND)


class GlonassObservations(
    GlonassL1ExtendedObservations, layout="edas", ref="EDAS manual, table 4-12"
):
    """Message 1010 as EDAS fills it: DF040 = 0 is "unknown", not channel -7."""

    satellites: tuple[GlonassSatellite, ...] = repeat(GlonassSatellite)

    @classmethod
    def declared(cls) -> None:
        """Plain RTCM 3 keeps its own 1010."""


class _Proprietary(Message, type_name="edas.{number}"):
    pass


# Table 4-16 gives the sizes of the next three structs without their satellite numbers.
class GpsBits(Struct, ref="EDAS manual, table 4-17", bits=56):
    """One second of a GPS satellite's navigation message."""

    prn: int = uint(6, ref="DF009")
    raw_data: BitString = bits(50, ref="DF900")

    satellite = derived(
        lambda prn: f"G{prn:02}" if 1 <= prn <= 37 else None,
        hint=str | None,
        on_arrays=False,
        doc=_NAME,
    )


class GlonassBits(Struct, ref="EDAS manual, table 4-18", bits=56):
    """One second of a GLONASS satellite's navigation message."""

    slot: int = uint(6, ref="DF038")
    raw_data: BitString = bits(50, ref="DF901")

    satellite = derived(
        lambda slot: f"R{slot:02}" if 1 <= slot <= 32 else None,
        hint=str | None,
        on_arrays=False,
        doc=_NAME,
    )


class GeoBits(Struct, ref="EDAS manual, table 4-19", bits=256):
    """One second of a GEO's broadcast."""

    prn: int = uint(6, offset=80, ref="DF009")
    raw_data: BitString = bits(250, ref="DF902")

    satellite = derived(
        lambda prn: f"S{prn - 100}" if prn >= 120 else None,
        hint=str | None,
        on_arrays=False,
        doc=_NAME,
    )


class NavigationBits(_Proprietary, number=4088, ref="EDAS manual, table 4-16"):
    """The bits that one station demodulated in one second; the manual calls it "Ephemeris"."""

    station_id: int = uint(12, ref="DF003")
    gps_time_of_week: float = uint(30, scale="0.001", unit="s", ref="DF004")
    gps_count = count(5, of="gps", ref="DF006")
    gps: tuple[GpsBits, ...] = repeat(GpsBits)
    glonass_count = count(5, of="glonass", ref="DF035")
    glonass: tuple[GlonassBits, ...] = repeat(GlonassBits)
    geo_count = count(5, of="geo", ref="DF006")
    geo: tuple[GeoBits, ...] = repeat(GeoBits)


class GeoSatellite(GpsL1ExtendedSatellite, ref="EDAS manual, table 4-15", bits=74):
    """One satellite of message 4089."""

    l1_pseudorange = _l1_pseudorange(LIGHT_MILLISECOND)


class GeoObservations(_Proprietary, GpsEpoch, number=4089, ref="EDAS manual, table 4-14"):
    """L1 observables of GEOs, in the layout of message 1002."""

    # Table 4-14 says 64 bits each, but the fields of table 4-15 add up to 74.
    satellites: tuple[GeoSatellite, ...] = repeat(GeoSatellite)


class Uplink(Struct, ref="EDAS manual, table 4-20", bits=266):
    """A GEO message that was uplinked in an earlier cycle."""

    raw_data: BitString = bits(250, ref="DF902")
    cpf_address: int = uint(16, ref="DF903", doc="The processing facility that made it.")


class NlesFeedback(_Proprietary, number=4090, ref="EDAS manual, table 4-20"):
    """The last four GEO messages of an uplink station. It does not say for which GEO."""

    origin_address: int = uint(16, ref="DF903")
    gps_time_of_week: float = uint(30, scale="0.001", unit="s", ref="DF004")
    validity: int = uint(8, ref="DF904", doc="Write 0x80 for N, 0x40 for N-1, 0x20, 0x10.")
    raw_data: BitString = bits(250, ref="DF902", doc="The GEO message selected for cycle N.")
    # The manual also says that the sign bit is always 0, in which case nothing differs.
    clock_drift: float = sint(32, scale="5e-11", unit="s/s", ref="DF905")
    cpf_address: int = uint(16, ref="DF903", doc="The processing facility that made it.")
    previous: tuple[Uplink, ...] = repeat(Uplink, count=3, doc="Cycles N-1, N-2 and N-3.")

    @property
    def uplinks(self) -> tuple[BitString | None, ...]:
        """The GEO messages of cycles N to N-3, with ``None`` for those that are not valid."""
        # The manual does not say at which end "bit 0" is; the four bits that are zero tell.
        masks = (0x80, 0x40, 0x20, 0x10) if self.validity & 0xF0 else (1, 2, 4, 8)
        cycles = (self.raw_data, *(uplink.raw_data for uplink in self.previous))
        return tuple(
            data if self.validity & mask else None for data, mask in zip(cycles, masks, strict=True)
        )


class Atc(_Proprietary, number=4091, ref="EDAS manual, table 4-7"):
    """An ATC message. Its layouts are not public, so it stays in ``trailing``."""

    identifier: int = uint(8)

    @property
    def content(self) -> bytes:
        """The whole bytes of the ATC message, without the four bits that fill the frame."""
        return bytes(self.trailing)[: len(self.trailing) // 8]


class PhaseCentre(Struct, ref="EDAS manual, table 4-9", bits=218):
    """The antenna phase centres of one RIMS channel, in WGS 84."""

    rims_id: int = uint(8, ref="DF022", doc="1-80 are RIMS A, 81-160 B, 161-240 C.")
    # The stated range of 64 km cannot hold a position on Earth, and is not enforced.
    l1_x: float = sint(38, scale="0.001", unit="m", ref="DF023")
    l1_y: float = sint(38, scale="0.001", unit="m", ref="DF024")
    l1_z: float = sint(38, scale="0.001", unit="m", ref="DF025")
    l2_minus_l1_x: float = sint(32, scale="0.001", unit="m", ref="DF026")
    l2_minus_l1_y: float = sint(32, scale="0.001", unit="m", ref="DF027")
    l2_minus_l1_z: float = sint(32, scale="0.001", unit="m", ref="DF028")


class PhaseCentrePart(_Proprietary, number=4092, ref="EDAS manual, table 4-8"):
    """One part of the list of antenna phase centres. A frame holds up to 37."""

    # The text says that the heading has 20 bits, but its table adds up to 28.
    part_count: int = uint(4, ref="DF119")
    part_number: int = uint(4, ref="DF120", doc="Counted from 1; from 0 is read too.")
    antenna_count = count(8, of="antennas", ref="DF021")
    antennas: tuple[PhaseCentre, ...] = repeat(PhaseCentre)


#: For the ``messages`` argument of the RTCM 3 readers.
MESSAGES: tuple[type[Message], ...] = (
    GpsObservations,
    GlonassObservations,
    NavigationBits,
    GeoObservations,
    NlesFeedback,
    Atc,
    PhaseCentrePart,
)
