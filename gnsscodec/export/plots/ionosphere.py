"""The SBAS ionospheric grid as a map."""

from __future__ import annotations

import collections
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from gnsscodec import sbas
from gnsscodec.export.plots.series import TimeAxis
from gnsscodec.records import Record
from gnsscodec.sbas.l1 import IgpMask, IonosphericDelays


@dataclass
class _Grid:
    """The latest of what one satellite has sent."""

    masks: dict[tuple[int, int], IgpMask] = field(default_factory=dict)
    blocks: dict[tuple[int, int], IonosphericDelays] = field(default_factory=dict)
    time: Any = None

    def delays(self) -> dict[tuple[int, int], float | None]:
        """By latitude and longitude; ``None`` where not monitored or not to be used."""
        delays = {}
        for block in self.blocks.values():
            mask = self.masks.get((block.band, block.iodi))
            points = mask.points[15 * block.block :] if mask else ()
            for point, entry in zip(points, block.delays, strict=False):
                if point:
                    usable = isinstance(entry.delay, float) and entry.give_variance is not None
                    delays[point] = entry.delay if usable else None
        return delays  # type: ignore[return-value]


def _degrees(positive: str, negative: str) -> Any:
    def name(value: float, _: int) -> str:
        value = (value + 180) % 360 - 180
        return f"{abs(value):g}°{'' if value in (0, -180) else positive if value > 0 else negative}"

    return name


def _western_edge(longitudes: set[int]) -> int:
    """Where to cut the globe, so that a grid across the date line stays in one piece."""
    ordered = sorted(longitudes)
    return max(
        zip(ordered[-1:] + ordered, ordered, strict=False),
        key=lambda pair: (pair[1] - pair[0]) % 360,
    )[1]


class IonosphereMap:
    needs = "SBAS ionospheric delays with their mask (types 26 and 18)"

    def __init__(self, axis: TimeAxis) -> None:
        self._grids: dict[int | None, _Grid] = collections.defaultdict(_Grid)

    def add(self, parts: Sequence[Record]) -> None:
        for frame in parts:
            if not isinstance(frame, sbas.ReceivedFrame):
                continue
            if isinstance(message := frame.message, IgpMask):
                self._grids[frame.prn].masks[message.band, message.iodi] = message
            elif isinstance(message, IonosphericDelays):
                self._grids[frame.prn].blocks[message.band, message.block] = message
                self._grids[frame.prn].time = frame.gps_time

    def has_data(self) -> bool:
        return any(grid.delays() for grid in self._grids.values())

    def draw(self, figure: Any) -> None:
        from matplotlib.collections import PolyCollection
        from matplotlib.patches import Patch

        prn = max(self._grids, key=lambda prn: len(self._grids[prn].delays()))
        delays, time = self._grids[prn].delays(), self._grids[prn].time
        west = _western_edge({longitude for _, longitude in delays})
        cells: dict[bool, list[Any]] = {True: [], False: []}
        for (y, longitude), delay in delays.items():
            x = west + (longitude - west) % 360
            half = 2.5 if abs(y) <= 60 else 5 if abs(y) <= 75 else 15
            corners = [
                (x - half, y - 2.5),
                (x + half, y - 2.5),
                (x + half, y + 2.5),
                (x - half, y + 2.5),
            ]
            cells[delay is not None].append(corners)
        axes = figure.subplots()
        axes.add_collection(PolyCollection(cells[False], facecolor="0.88", edgecolor="white"))
        values = [delay for delay in delays.values() if delay is not None]
        drawn = axes.add_collection(PolyCollection(cells[True], array=values, edgecolor="white"))
        if values:
            figure.colorbar(drawn, label="Vertical delay on L1 (m)", shrink=0.8)
        if cells[False]:
            figure.legend(
                handles=[Patch(color="0.88", label="Not monitored, or do not use")],
                loc="outside lower center",
                frameon=False,
            )
        axes.autoscale()
        middle = sum(axes.get_ylim()) / 2
        axes.set_aspect(1 / max(0.6, math.cos(math.radians(middle))))
        axes.xaxis.set_major_formatter(_degrees("E", "W"))
        axes.yaxis.set_major_formatter(_degrees("N", "S"))
        sender = "SBAS" if prn is None else f"PRN {prn}"
        axes.set_title(
            f"Ionospheric grid of {sender}"
            + (f", last values up to {time:%Y-%m-%d %H:%M:%S} GPS time" if time else "")
        )
