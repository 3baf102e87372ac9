"""A message in the form of the reference values that come with the recordings."""

from gnsscodec import has
from gnsscodec.schema import Special

SECONDS = [5, 10, 15, 20, 30, 60, 90, 120, 180, 240, 300, 600, 900, 1800, 3600]
LETTERS = {0: "G", 2: "E"}


def _index(satellite, signal):
    return has.SIGNALS[satellite[0]].index(signal)


def _system(system):
    cells = {name: [] for name in system.satellites}
    for name, signal in system.cells:
        cells[name].append(_index(name, signal))
    return {
        "gnss_id": system.gnss_id,
        "signals": list(system.signal_mask),
        "cmaf": int(system.cell_mask is not None),
        "cells": cells,
        "nav_message": system.navigation_message,
    }


def _by_signal(values):
    result = {}
    for (name, signal), value in values.items():
        result.setdefault(name, {})[str(_index(name, signal))] = value
    return result


def reference_form(message):
    mask = message.mask or message.referenced_mask
    values = {"mask": list(map(_system, mask.systems))} if message.mask else {}

    def add(name, block, satellites, **more):
        values[name] = {"vi": SECONDS.index(block.validity), "sats": satellites, **more}

    clocks = {k: v.value if isinstance(v, Special) else v for k, v in message.clocks.items()}
    if block := message.orbit_block:
        orbits = message.orbits.items()
        add("orbit", block, {k: [v.iod, v.radial, v.in_track, v.cross_track] for k, v in orbits})
    if block := message.clock_full_set_block:
        letters = [LETTERS[system.gnss_id] for system in mask.systems]
        add(
            "clock_full",
            block,
            clocks,
            multiplier=dict(zip(letters, block.multipliers, strict=True)),
        )
    if block := message.clock_subset_block:
        multipliers = {LETTERS[each.gnss_id]: each.multiplier for each in block.systems}
        add("clock_subset", block, clocks, multiplier=multipliers)
    if block := message.code_bias_block:
        add("code_bias", block, _by_signal(message.code_biases))
    if block := message.phase_bias_block:
        pairs = {k: [v.bias, v.discontinuity] for k, v in message.phase_biases.items()}
        add("phase_bias", block, _by_signal(pairs))
    return values
