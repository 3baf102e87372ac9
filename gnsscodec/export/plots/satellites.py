"""Pictures with a row for each satellite: time runs along it, and colour is the value."""

from __future__ import annotations

import collections
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gnsscodec import has, rtcm3
from gnsscodec.export.plots.series import Series, TimeAxis
from gnsscodec.records import Record

_NO_VALUE = "0.6"


def _draw_rows(
    axes: Any, axis: TimeAxis, rows: Mapping[str, Series], names: list[str], **style: Any
) -> Any:
    """A cell for each value, as wide as the usual step, so that gaps stay white."""
    from matplotlib import colormaps
    from matplotlib.collections import PolyCollection

    steps = np.concatenate([np.diff(series.places, axis=0) for series in rows.values()])
    step = tuple(float(np.median(x[x > 0])) if (x > 0).any() else 1 for x in steps.T)
    cells, values = [], []
    for name, series in rows.items():
        ends = [(seconds + step[0], number + step[1]) for seconds, number in series.places]
        left, right = (axis.values(places) for places in (series.places, ends))
        axes.xaxis.update_units(left)
        low, high = names.index(name) - 0.45, names.index(name) + 0.45
        for a, b in zip(axes.convert_xunits(left), axes.convert_xunits(right), strict=True):
            cells.append([(a, low), (b, low), (b, high), (a, high)])
        values += series.values
    colours = colormaps[style.pop("cmap")].with_extremes(bad=_NO_VALUE)
    drawn = PolyCollection(
        cells, array=np.array(values), cmap=colours, antialiased=False, lw=0, **style
    )
    axes.add_collection(drawn)
    axes.autoscale(axis="x", tight=True)
    axes.set_yticks(range(len(names)), names, fontsize=7)
    axes.set_ylim(len(names) - 0.5, -0.5)
    axis.label(axes)
    return drawn


def _fit_height(figure: Any, rows: int) -> None:
    figure.set_figheight(max(3.5, 1.6 + 0.13 * rows))


def _number(value: object) -> float:
    return value if isinstance(value, float) else math.nan


class HasCorrections:
    needs = "HAS orbit or clock corrections"
    _PANELS = ("Radial", "In-track", "Cross-track", "Clock")

    def __init__(self, axis: TimeAxis) -> None:
        self._axis = axis
        self._panels: dict[str, dict[str, Series]] = {
            title: collections.defaultdict(Series) for title in self._PANELS
        }

    def add(self, parts: Sequence[Record]) -> None:
        for message in parts:
            if not isinstance(message, has.Mt1):
                continue
            place = self._axis.place()
            for name, orbit in message.orbits.items():
                for title, value in zip(
                    self._PANELS, (orbit.radial, orbit.in_track, orbit.cross_track), strict=False
                ):
                    self._panels[title][name].add(place, _number(value))
            for name, clock in message.clocks.items():
                self._panels["Clock"][name].add(place, _number(clock))

    def has_data(self) -> bool:
        return any(self._panels.values())

    def draw(self, figure: Any) -> None:
        panels = {title: rows for title, rows in self._panels.items() if rows}
        names = sorted({name for rows in panels.values() for name in rows})
        figure.set_figwidth(13)
        _fit_height(figure, len(names) + 6)
        figure.suptitle("Galileo HAS corrections (grey: not available, or do not use)")
        every_axes = figure.subplots(1, len(panels), sharex=True, sharey=True, squeeze=False)[0]
        for axes, (title, rows) in zip(every_axes, panels.items(), strict=True):
            sizes = np.abs(
                [x for series in rows.values() for x in series.values if not math.isnan(x)]
            )
            limit = max(0.01, np.percentile(sizes, 95)) if sizes.size else 1
            drawn = _draw_rows(axes, self._axis, rows, names, cmap="RdYlBu_r", clim=(-limit, limit))
            axes.tick_params(axis="x", labelsize=8)
            figure.colorbar(
                drawn, ax=axes, location="top", label=f"{title} (m)", extend="both", pad=0.01
            )


class SignalStrength:
    needs = "observations with a signal strength"

    def __init__(self, axis: TimeAxis) -> None:
        self._axis = axis
        self._rows: dict[str, Series] = collections.defaultdict(Series)
        #: For each satellite, the signal that is shown: the first that was met.
        self._signals: dict[str, str | None] = {}

    def add(self, parts: Sequence[Record]) -> None:
        for message in parts:
            if not isinstance(message, rtcm3.Message):
                continue
            for seen in rtcm3.observations(message):
                if (
                    seen.cnr is not None
                    and self._signals.setdefault(seen.satellite, seen.signal) == seen.signal
                ):
                    self._rows[f"{seen.satellite} {seen.signal or ''}"].add(
                        self._axis.place(), seen.cnr
                    )

    def has_data(self) -> bool:
        return bool(self._rows)

    def draw(self, figure: Any) -> None:
        _fit_height(figure, len(self._rows))
        axes = figure.subplots()
        axes.set_title("Signal strength, on each satellite's first signal")
        drawn = _draw_rows(axes, self._axis, self._rows, sorted(self._rows), cmap="viridis")
        figure.colorbar(drawn, label="C/N0 (dB-Hz)")
