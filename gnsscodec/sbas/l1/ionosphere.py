"""The ionospheric grid: its masks and its delays."""

from __future__ import annotations

from gnsscodec.sbas.grid import IGP_BANDS
from gnsscodec.sbas.indicators import Givei, give_variance
from gnsscodec.sbas.message import L1Message
from gnsscodec.schema import Special, Struct, derived, enum, like, mask, repeat, reserved, uint

BAND = uint(4, doc="The band of the grid, 0 to 10.")
IODI = uint(2, ref="IODI", doc="The issue of the grid's mask.")


class IgpMask(L1Message, number=18, ref="DO-229, appendix A"):
    """The ionospheric grid points of one band for which delays are sent."""

    band_count: int = uint(4, doc="How many bands this satellite sends.")
    band: int = like(BAND)
    iodi: int = like(IODI)
    mask: tuple[int, ...] = mask(201)
    spare: int = reserved(1)

    @property
    def points(self) -> tuple[tuple[int, int] | None, ...]:
        """(latitude, longitude) in degrees for each set bit; ``None`` where no point is defined."""
        band = IGP_BANDS[self.band] if self.band < len(IGP_BANDS) else ()
        return tuple(band[bit - 1] if bit <= len(band) else None for bit in self.mask)


class GridDelay(Struct, bits=13):
    """The vertical delay on L1 at one grid point."""

    delay: float | Special = uint(
        9,
        scale=0.125,
        unit="m",
        special={511: Special.DO_NOT_USE},
        doc="Void where the GIVEI has no variance.",
    )
    givei: Givei = enum(4, Givei, ref="GIVEI")

    give_variance = derived(give_variance, unit="m^2", doc="From the GIVEI.")


class IonosphericDelays(L1Message, number=26, ref="DO-229, appendix A"):
    """Delays at 15 points of a band's mask. Entries past the end of the mask are filler."""

    band: int = like(BAND)
    block: int = uint(4, doc="The first entry is that of the mask's set bit 15 * block + 1.")
    delays: tuple[GridDelay, ...] = repeat(GridDelay, count=15)
    iodi: int = like(IODI)
    spare: int = reserved(7)
