"""Message type 1, and the messages that cannot be read."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from typing import Any, ClassVar

from gnsscodec import records
from gnsscodec.has.blocks import (
    ClockFullSetBlock,
    ClockSubsetBlock,
    CodeBiasBlock,
    Orbit,
    OrbitBlock,
    PhaseBias,
    PhaseBiasBlock,
)
from gnsscodec.has.mask import Mask
from gnsscodec.has.page import OPTIONAL_SECONDS, OPTIONAL_TIME, Status
from gnsscodec.schema import (
    BitString,
    Special,
    Struct,
    flag,
    label,
    like,
    nested,
    optional,
    presence,
    reserved,
    uint,
)

_OPTIONAL_INT: Any = int | None
_OPTIONAL_INTS: Any = tuple[int, ...] | None
_OPTIONAL_MASK: Any = Mask | None
_OPTIONAL_STATUS: Any = Status | None

_TIME_OF_HOUR = uint(12, valid=range(3600), unit="s", ref="TOH")


class Header(Struct, bits=32):
    """As much of message type 1 as can be read without its mask."""

    time_of_hour: int = like(_TIME_OF_HOUR)
    has_mask: bool = flag()
    other_blocks: int = uint(5)
    reserved: int = reserved(4)
    mask_id: int = uint(5)
    iod_set_id: int = uint(5)


def _mask_in_force(
    mask: Mask | None, referenced_mask: Mask | None, context: Mask | None, mask_id: int
) -> Mask:
    found = mask or referenced_mask or context
    if found is None:
        raise ValueError(f"it needs mask {mask_id}, which an earlier message defines")
    if len({system.gnss_id for system in found.systems}) < len(found.systems):
        raise ValueError("the mask lists a system twice")
    return found


class Mt1(Struct, type_name="has.mt1", ref="Tables 12 and 14"):
    """Message type 1: corrections to the orbits, clocks and signals of GPS and Galileo.

    Its properties give them by satellite and signal; each call builds a new ``dict``.
    """

    gps_time: datetime.datetime | None = label(
        OPTIONAL_TIME, default=None, doc="The time of hour made absolute (Eq. 29)."
    )
    reception_gps_time: datetime.datetime | None = label(
        OPTIONAL_TIME, default=None, doc="The time of the page that completed it."
    )
    receiver_seconds: float | None = label(
        OPTIONAL_SECONDS, default=None, doc="The same on a receiver's own clock."
    )
    status: Status | None = label(_OPTIONAL_STATUS, default=None, doc="That of its pages.")
    message_id: int | None = label(_OPTIONAL_INT, default=None, doc="That of its pages.")

    time_of_hour: int = like(_TIME_OF_HOUR)
    has_mask = presence(of="mask")
    has_orbit_block = presence(of="orbit_block")
    has_clock_full_set_block = presence(of="clock_full_set_block")
    has_clock_subset_block = presence(of="clock_subset_block")
    has_code_bias_block = presence(of="code_bias_block")
    has_phase_bias_block = presence(of="phase_bias_block")
    reserved: int = reserved(4)
    mask_id: int = uint(5)
    iod_set_id: int = uint(5)

    referenced_mask: Mask | None = label(
        _OPTIONAL_MASK, default=None, doc="Without a mask block: the mask that mask_id names."
    )
    referenced_iods: tuple[int, ...] | None = label(
        _OPTIONAL_INTS,
        default=None,
        doc="Without an orbit block: the IODs that iod_set_id names, if they have arrived.",
    )

    mask: Mask | None = optional(Mask)
    orbit_block: OrbitBlock | None = optional(nested(OrbitBlock, context=_mask_in_force))
    clock_full_set_block: ClockFullSetBlock | None = optional(
        nested(ClockFullSetBlock, context=_mask_in_force)
    )
    clock_subset_block: ClockSubsetBlock | None = optional(
        nested(ClockSubsetBlock, context=_mask_in_force)
    )
    code_bias_block: CodeBiasBlock | None = optional(nested(CodeBiasBlock, context=_mask_in_force))
    phase_bias_block: PhaseBiasBlock | None = optional(
        nested(PhaseBiasBlock, context=_mask_in_force)
    )
    trailing: BitString = label(
        BitString, default=BitString(), doc="What follows the blocks, unless it is the padding."
    )

    @property
    def orbits(self) -> dict[str, Orbit]:
        """The orbit corrections by satellite."""
        orbits = self.orbit_block.satellites if self.orbit_block else ()
        return {orbit.satellite: orbit for orbit in orbits}

    @property
    def clocks(self) -> dict[str, float | Special | None]:
        """The clock corrections by satellite, in metres; the subset's replace the full set's."""
        full_set = [self.clock_full_set_block] if self.clock_full_set_block else []
        subsets = self.clock_subset_block.systems if self.clock_subset_block else ()
        groups = [group.satellites for group in full_set] + [each.satellites for each in subsets]
        return {clock.satellite: clock.correction for group in groups for clock in group}

    @property
    def code_biases(self) -> dict[tuple[str, str], float | None]:
        """The code biases by satellite and signal, in metres."""
        cells = self.code_bias_block.cells if self.code_bias_block else ()
        return {(cell.satellite, cell.signal): cell.bias for cell in cells}

    @property
    def phase_biases(self) -> dict[tuple[str, str], PhaseBias]:
        """The phase biases by satellite and signal."""
        cells = self.phase_bias_block.cells if self.phase_bias_block else ()
        return {(cell.satellite, cell.signal): cell for cell in cells}

    @property
    def iods(self) -> dict[str, int]:
        """The issue of the ephemeris to correct, by satellite; empty if that is not known."""
        mask = self.mask or self.referenced_mask
        if mask and self.referenced_iods and not self.orbit_block:
            return dict(zip(mask.satellites, self.referenced_iods, strict=True))
        return {satellite: orbit.iod for satellite, orbit in self.orbits.items()}

    @property
    def satellite_names(self) -> tuple[str, ...]:
        """The satellites of its mask."""
        mask = self.mask or self.referenced_mask
        return mask.satellites if mask else ()

    def own_context(self) -> Mask | None:
        return self.referenced_mask

    def for_columns(self) -> records.Record:
        from gnsscodec.has.tables import message_row

        return message_row(self)


class Undecoded(records.Undecoded):
    """A whole message whose mask has not arrived, whose type is reserved, or which is malformed.

    Its other fields are those of ``Mt1``, as far as they are known.
    """

    family: ClassVar[str] = "has"
    units: ClassVar[Mapping[str, str]] = {"receiver_seconds": "s", "time_of_hour": "s"}

    #: Its bytes, padding included.
    undecoded: bytes
    reason: str
    message_type: int = 1
    #: Whether its mask is all that it lacks.
    mask_missing: bool = False
    gps_time: datetime.datetime | None = None
    reception_gps_time: datetime.datetime | None = None
    receiver_seconds: float | None = None
    status: Status | None = None
    message_id: int | None = None
    time_of_hour: int | None = None
    mask_id: int | None = None
    iod_set_id: int | None = None

    @property
    def type_name(self) -> str:
        return f"has.mt{self.message_type}"

    def table_name(self) -> str:
        return f"{self.type_name}.undecoded"
