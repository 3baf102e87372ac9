"""Names on the rows of MSM tables, which the masks give."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gnsscodec.rtcm3.signals import name_of
from gnsscodec.schema.columnar.gather import Integers
from gnsscodec.schema.columnar.table import Tables


@functools.cache
def _names(cls: Any) -> tuple[NDArray[Any], NDArray[Any]]:
    """The name of each satellite ID, and of each signal ID."""
    satellites = [name_of(cls.system, each) for each in range(65)]
    signals = [cls.signal_codes.get(each) for each in range(33)]
    return np.array(satellites, object), np.array(signals, object)


def add_names(cls: Any, tables: Tables, name: str) -> None:
    """Say which satellite and signal each row is about."""
    satellites, cells = tables[f"{name}.satellites"], tables[f"{name}.cells"]
    satellite_names, signal_names = _names(cls)
    rows, signal_ids = places_of_cells(tables, name)
    satellite_ids = tables[f"{name}.satellite_ids"]["value"]
    satellites["satellite"] = satellite_names.take(satellite_ids)
    cells["satellite"] = satellites["satellite"].take(rows)
    cells["signal"] = signal_names.take(signal_ids)


def places_of_cells(tables: Tables, name: str) -> tuple[Integers, Integers]:
    """For each cell, its row of the satellites and its signal ID."""
    satellites, signals, cells = (
        tables[f"{name}.{mask}"] for mask in ("satellite_ids", "signal_ids", "cell_mask")
    )
    messages, every = cells["message"], np.arange(tables[name].size + 1)
    first_satellites = np.searchsorted(satellites["message"], every)
    first_signals = np.searchsorted(signals["message"], every)
    widths = np.diff(first_signals).take(messages)
    # NumPy divides floats many times faster than integers, and these are small enough to be exact.
    satellite = (cells["value"] / widths).astype(np.int64)
    signal = cells["value"] - satellite * widths
    satellite += first_satellites.take(messages)
    signal += first_signals.take(messages)
    return satellite, signals["value"].take(signal)
