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
    signal_counts, satellite_counts = (
        np.diff(np.searchsorted(table["message"], np.arange(tables[name].size + 1)))
        for table in (signals, satellites)
    )
    # The cell masks, end to end, have a place for each signal of each satellite.
    widths, sizes = np.repeat(signal_counts, satellite_counts), signal_counts * satellite_counts
    places = _starts(sizes).take(cells["message"])
    places += cells["value"]
    rows = np.repeat(np.arange(len(widths)), widths).take(places)
    places += (np.repeat(_starts(signal_counts), satellite_counts) - _starts(widths)).take(rows)
    return rows, signals["value"].take(places)


def _starts(counts: Integers) -> Integers:
    return np.cumsum(counts) - counts
