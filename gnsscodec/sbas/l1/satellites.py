"""The mask, and the fast and long-term corrections of the satellites in it."""

from __future__ import annotations

from gnsscodec.sbas.common import TIME_OF_DAY, Covariance, satellites_in
from gnsscodec.sbas.indicators import Udrei, udre_variance
from gnsscodec.sbas.message import L1Message
from gnsscodec.schema import (
    Struct,
    choice,
    derived,
    enum,
    like,
    mask,
    nested,
    repeat,
    reserved,
    sint,
    tag,
    uint,
)

_SYSTEMS = {"G": range(1, 38), "R": range(38, 62), "S": range(120, 159)}

IODP = uint(2, ref="IODP", doc="The issue of the PRN mask.")
IODF = uint(2, ref="IODF", doc="Counts 0, 1, 2 for each block of fast corrections; 3 is an alarm.")
MASK_NUMBER = uint(6, doc="The n-th satellite of the PRN mask; 0 marks an empty entry.")


class PrnMask(L1Message, number=1, ref="DO-229, appendix A"):
    """The satellites that are corrected. Other messages count them from 1: their mask number."""

    mask: tuple[int, ...] = mask(210, doc="1-37 GPS, 38-61 GLONASS, 120-158 SBAS.")
    iodp: int = like(IODP)

    @property
    def satellites(self) -> tuple[str | None, ...]:
        """``"G07"`` and so on, in the order of the mask numbers; ``None`` for a reserved bit."""
        return satellites_in(self.mask, _SYSTEMS)


class FastCorrection(Struct, bits=16):
    """The fast correction of one satellite."""

    prc: float = sint(
        12, scale=0.125, unit="m", ref="PRC", doc="Void where the UDREI has no variance."
    )
    udrei: Udrei = enum(4, Udrei, ref="UDREI")

    udre_variance = derived(udre_variance, unit="m^2", doc="From the UDREI.")


class FastCorrections(L1Message):
    """The base of types 2 to 5. Entries past the end of the mask are filler."""

    iodf: int = like(IODF)
    iodp: int = like(IODP)
    corrections: tuple[FastCorrection, ...] = repeat(FastCorrection, count=13, by_column=True)

    @property
    def block(self) -> int:
        """The first entry is that of mask number ``13 * block + 1``."""
        return self.number - 2


class FastCorrections2(FastCorrections, number=2, ref="DO-229, appendix A"):
    """Fast corrections for mask numbers 1 to 13."""


class FastCorrections3(FastCorrections, number=3, ref="DO-229, appendix A"):
    """Fast corrections for mask numbers 14 to 26."""


class FastCorrections4(FastCorrections, number=4, ref="DO-229, appendix A"):
    """Fast corrections for mask numbers 27 to 39."""


class FastCorrections5(FastCorrections, number=5, ref="DO-229, appendix A"):
    """Fast corrections for mask numbers 40 to 51."""


class Integrity(L1Message, number=6, ref="DO-229, appendix A"):
    """The UDREI of every mask number."""

    iodf: tuple[int, ...] = repeat(uint(2), count=4, ref="IODF", doc="Of types 2, 3, 4 and 5.")
    udrei: tuple[Udrei, ...] = repeat(enum(4, Udrei), count=51, ref="UDREI")


class FastDegradation(L1Message, number=7, ref="DO-229, appendix A"):
    """How quickly the fast correction of each mask number ages."""

    system_latency: int = uint(4, unit="s", ref="tlat")
    iodp: int = like(IODP)
    spare: int = reserved(2)
    ai: tuple[int, ...] = repeat(uint(4), count=51, ref="ai", doc="Degradation factor indicators.")


class LongTermCorrection(Struct, bits=51):
    """To be added to a satellite's broadcast ECEF position and clock offset."""

    mask_number: int = like(MASK_NUMBER)
    iode: int = uint(8, ref="IOD", doc="The issue of the ephemeris that is corrected.")
    dx: float = sint(9, scale=0.125, unit="m")
    dy: float = sint(9, scale=0.125, unit="m")
    dz: float = sint(9, scale=0.125, unit="m")
    daf0: float = sint(10, scale=2**-31, unit="s")


class LongTermCorrectionWithRates(LongTermCorrection, bits=103):
    """A long-term correction that changes linearly with time."""

    dx: float = sint(11, scale=0.125, unit="m")
    dy: float = sint(11, scale=0.125, unit="m")
    dz: float = sint(11, scale=0.125, unit="m")
    daf0: float = sint(11, scale=2**-31, unit="s")
    dvx: float = sint(8, scale=2**-11, unit="m/s")
    dvy: float = sint(8, scale=2**-11, unit="m/s")
    dvz: float = sint(8, scale=2**-11, unit="m/s")
    daf1: float = sint(8, scale=2**-39, unit="s/s")
    time_of_day: float = like(TIME_OF_DAY)


class WithoutRates(Struct, case="without_rates", bits=105):
    """Velocity code 0: two satellites."""

    corrections: tuple[LongTermCorrection, ...] = repeat(LongTermCorrection, count=2)
    iodp: int = like(IODP)
    spare: int = reserved(1)


class WithRates(Struct, case="with_rates", bits=105):
    """Velocity code 1: one satellite."""

    corrections: tuple[LongTermCorrectionWithRates, ...] = repeat(
        LongTermCorrectionWithRates, count=1
    )
    iodp: int = like(IODP)


class LongTermHalf(Struct, bits=106):
    """Half a message of long-term corrections."""

    velocity_code = tag(1, of="body")
    body: WithoutRates | WithRates = choice({0: WithoutRates, 1: WithRates})


class MixedCorrections(L1Message, number=24, ref="DO-229, appendix A"):
    """Six fast corrections, and half a message of long-term ones."""

    corrections: tuple[FastCorrection, ...] = repeat(FastCorrection, count=6, by_column=True)
    iodp: int = like(IODP)
    block: int = uint(2, doc="The first entry is that of mask number 13 * block + 1.")
    iodf: int = like(IODF)
    spare: int = reserved(4)
    half: LongTermHalf = nested(LongTermHalf)


class LongTermCorrections(L1Message, number=25, ref="DO-229, appendix A"):
    """Slow corrections to the ephemerides and clocks of up to four satellites."""

    halves: tuple[LongTermHalf, ...] = repeat(LongTermHalf, count=2)


class _MaskEntry(Struct):
    mask_number: int = like(MASK_NUMBER)


class SatelliteCovariance(_MaskEntry, Covariance, bits=105):
    """One satellite of type 28."""


class Covariances(L1Message, number=28, ref="DO-229, appendix A"):
    """The clock-ephemeris covariance of up to two satellites."""

    iodp: int = like(IODP)
    covariances: tuple[SatelliteCovariance, ...] = repeat(SatelliteCovariance, count=2)
