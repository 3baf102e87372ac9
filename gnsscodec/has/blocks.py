"""The blocks of corrections in message type 1. The context of each is the ``Mask``."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Sequence
from typing import Any

from gnsscodec.has.mask import GNSS_ID, Mask
from gnsscodec.schema import (
    Special,
    Struct,
    converted,
    count,
    label,
    like,
    lookup,
    mask,
    repeat,
    sint,
    uint,
)

_VALIDITY: Any = lookup(
    4,
    [5, 10, 15, 20, 30, 60, 90, 120, 180, 240, 300, 600, 900, 1800, 3600, Special.RESERVED],
    unit="s",
    ref="VI",
    doc="Counted from the time of hour.",
)
_MULTIPLIER = uint(2, offset=1, ref="DCM")
_IOD_BITS = {"G": 8, "E": 10}
CLOCK_STEP, LARGEST_CLOCK_CODE = "0.0025", 4094


class Orbit(Struct, ref="Table 25"):
    """What to add to one satellite's broadcast position. Each part may be missing alone."""

    satellite: str = label(str, lambda context: context)
    iod: int = converted(
        lambda satellite: _IOD_BITS[satellite[0]],
        int,
        decode=int,
        encode=operator.index,
        ref="IODref",
        doc="The IODE (8 bits, GPS) or IODnav (10 bits, Galileo) of the ephemeris to correct.",
    )
    radial: float | None = sint(13, scale="0.0025", unit="m", missing=-4096, ref="DR")
    in_track: float | None = sint(12, scale="0.008", unit="m", missing=-2048, ref="DIT")
    cross_track: float | None = sint(12, scale="0.008", unit="m", missing=-2048, ref="DCT")


class OrbitBlock(Struct, ref="Table 22"):
    """An orbit correction for each satellite of the mask."""

    validity: int | Special = like(_VALIDITY)
    satellites: tuple[Orbit, ...] = repeat(Orbit, each=lambda context: context.satellites)


class Clock(Struct, ref="Table 31"):
    """What to add to one satellite's broadcast clock, with the multiplier applied."""

    satellite: str = label(str, lambda context: context[0])
    correction: float | Special | None = sint(
        13,
        scale=CLOCK_STEP,
        times=lambda context: context[1],
        unit="m",
        missing=-4096,
        special={LARGEST_CLOCK_CODE + 1: Special.DO_NOT_USE},
        ref="DCC",
        doc="The scale is multiplied by its system's multiplier.",
    )


def _full_set(context: Mask, multipliers: Sequence[int]) -> list[tuple[str, int]]:
    contexts: list[tuple[str, int]] = []
    for system, multiplier in zip(context.systems, multipliers, strict=True):
        contexts += zip(system.satellites, itertools.repeat(multiplier))
    return contexts


class ClockFullSetBlock(Struct, ref="Table 27"):
    """A clock correction for each satellite of the mask, and a multiplier for each system."""

    validity: int | Special = like(_VALIDITY)
    multipliers: tuple[int, ...] = repeat(_MULTIPLIER, count=lambda context: len(context.systems))
    satellites: tuple[Clock, ...] = repeat(Clock, each=_full_set)


def _satellites_of(context: Mask, gnss_id: int) -> tuple[str, ...]:
    for system in context.systems:
        if system.gnss_id == gnss_id:
            return system.satellites
    raise ValueError(f"the mask has no system with GNSS ID {gnss_id}")


def _subset(
    context: Mask, gnss_id: int, multiplier: int, subset_mask: Sequence[int]
) -> list[tuple[str, int]]:
    names = _satellites_of(context, gnss_id)
    return [(names[position - 1], multiplier) for position in subset_mask]


class ClockSubset(Struct, ref="Table 33"):
    """Clock corrections for some satellites of one system."""

    gnss_id: int = like(GNSS_ID)
    multiplier: int = like(_MULTIPLIER)
    subset_mask: tuple[int, ...] = mask(
        lambda context, gnss_id: len(_satellites_of(context, gnss_id)),
        ref="SatMsub",
        doc="Positions among that system's satellites in the mask, not PRNs.",
    )
    satellites: tuple[Clock, ...] = repeat(Clock, each=_subset)


class ClockSubsetBlock(Struct, ref="Table 32"):
    """Clock corrections for some satellites of the mask."""

    validity: int | Special = like(_VALIDITY)
    system_count = count(4, of="systems", ref="Nsys_sub")
    systems: tuple[ClockSubset, ...] = repeat(ClockSubset)


class CodeBias(Struct, ref="Table 37"):
    """What to add to the pseudorange of one signal."""

    satellite: str = label(str, lambda context: context[0])
    signal: str = label(str, lambda context: context[1])
    bias: float | None = sint(11, scale="0.02", unit="m", missing=-1024, ref="CB")


class CodeBiasBlock(Struct, ref="Table 35"):
    """A code bias for each cell of the mask."""

    validity: int | Special = like(_VALIDITY)
    cells: tuple[CodeBias, ...] = repeat(CodeBias, each=lambda context: context.cells)


class PhaseBias(Struct, ref="Table 40"):
    """What to add to the carrier phase of one signal."""

    satellite: str = label(str, lambda context: context[0])
    signal: str = label(str, lambda context: context[1])
    bias: float | None = sint(11, scale="0.01", unit="cycles", missing=-1024, ref="PB")
    discontinuity: int = uint(2, ref="PDI", doc="Changes when the ambiguity must be fixed anew.")


class PhaseBiasBlock(Struct, ref="Table 38"):
    """A phase bias for each cell of the mask."""

    validity: int | Special = like(_VALIDITY)
    cells: tuple[PhaseBias, ...] = repeat(PhaseBias, each=lambda context: context.cells)
