"""From corrections by satellite and signal to a message."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from gnsscodec.errors import EncodeError
from gnsscodec.has import blocks
from gnsscodec.has.blocks import Clock, CodeBias, Orbit, PhaseBias
from gnsscodec.has.codec import decode_message, encode
from gnsscodec.has.mask import Mask
from gnsscodec.has.message import Mt1
from gnsscodec.records import Special

Clocks = Mapping[str, float | Special | None]


def compose(
    mask: Mask,
    *,
    time_of_hour: int,
    mask_id: int,
    iod_set_id: int,
    validity: int,
    send_mask: bool = True,
    orbits: Iterable[Orbit] = (),
    clocks: Clocks | None = None,
    code_biases: Mapping[tuple[str, str], float | None] | None = None,
    phase_biases: Iterable[PhaseBias] = (),
) -> Mt1:
    """A message with a block for each kind of correction that is given, or ``EncodeError``.

    Its values are rounded as they will be sent. Every block is valid for ``validity`` seconds.
    Orbits and biases that the mask has and that are not given are "not available". Clocks go in
    a full set if all are given and else in a subset, with the smallest multipliers that fit.
    """
    by_satellite = {orbit.satellite: orbit for orbit in orbits}
    by_cell = {(bias.satellite, bias.signal): bias for bias in phase_biases}
    _check_keys("orbits", by_satellite, mask.satellites)
    _check_keys("clocks", clocks or (), mask.satellites)
    _check_keys("code_biases", code_biases or (), mask.cells)
    _check_keys("phase_biases", by_cell, mask.cells)

    parts: dict[str, Any] = {"mask" if send_mask else "referenced_mask": mask}
    if by_satellite:
        every_orbit = (
            by_satellite.get(name)
            or Orbit(satellite=name, iod=0, radial=None, in_track=None, cross_track=None)
            for name in mask.satellites
        )
        parts["orbit_block"] = blocks.OrbitBlock(validity=validity, satellites=tuple(every_orbit))
    if clocks:
        parts.update(_clock_block(mask, clocks, validity))
    if code_biases:
        every_code = (
            CodeBias(satellite=name, signal=signal, bias=code_biases.get((name, signal)))
            for name, signal in mask.cells
        )
        parts["code_bias_block"] = blocks.CodeBiasBlock(validity=validity, cells=tuple(every_code))
    if by_cell:
        every_phase = (
            by_cell.get((name, signal))
            or PhaseBias(satellite=name, signal=signal, bias=None, discontinuity=0)
            for name, signal in mask.cells
        )
        parts["phase_bias_block"] = blocks.PhaseBiasBlock(
            validity=validity, cells=tuple(every_phase)
        )
    message = Mt1(time_of_hour=time_of_hour, mask_id=mask_id, iod_set_id=iod_set_id, **parts)
    return decode_message(encode(message), mask=mask)


def _check_keys(argument: str, keys: Iterable[object], known: Sequence[object]) -> None:
    for key in keys:
        if key not in known:
            raise EncodeError(f"{key!a} is not in the mask", "has.mt1", argument)


def _multiplier(clocks: Iterable[Clock]) -> int:
    values = [clock.correction for clock in clocks]
    codes = [x / float(blocks.CLOCK_STEP) for x in values if not isinstance(x, Special | None)]
    highest, lowest = blocks.LARGEST_CLOCK_CODE + 0.49, -blocks.LARGEST_CLOCK_CODE - 1.49
    return next((n for n in (1, 2, 3) if all(lowest < code / n < highest for code in codes)), 4)


def _clock_block(mask: Mask, clocks: Clocks, validity: int) -> dict[str, Any]:
    subsets = []
    for system in mask.systems:
        given = {n: name for n, name in enumerate(system.satellites, 1) if name in clocks}
        items = tuple(Clock(satellite=name, correction=clocks[name]) for name in given.values())
        subsets.append(
            blocks.ClockSubset(
                gnss_id=system.gnss_id,
                multiplier=_multiplier(items),
                subset_mask=tuple(given),
                satellites=items,
            )
        )
    if len(clocks) < len(mask.satellites):
        systems = tuple(subset for subset in subsets if subset.satellites)
        return {"clock_subset_block": blocks.ClockSubsetBlock(validity=validity, systems=systems)}
    full_set = blocks.ClockFullSetBlock(
        validity=validity,
        multipliers=tuple(subset.multiplier for subset in subsets),
        satellites=tuple(clock for subset in subsets for clock in subset.satellites),
    )
    return {"clock_full_set_block": full_set}
