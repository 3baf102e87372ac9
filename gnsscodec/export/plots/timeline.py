"""When each type of message came, and when none did."""

from __future__ import annotations

import collections
import heapq
from collections.abc import Sequence
from typing import Any

from gnsscodec.export.plots.series import Series, TimeAxis
from gnsscodec.records import Record
from gnsscodec.summary import GAP_FACTOR, Steps, natural_order

_GAPS_SHOWN = 500


class Timeline:
    needs = "records"

    def __init__(self, axis: TimeAxis) -> None:
        self._axis = axis
        self._rows: dict[str, Series] = collections.defaultdict(Series)
        self._latest = 0.0
        self._steps = Steps()
        #: The longest steps, each with its start.
        self._longest: list[tuple[float, float]] = []

    def add(self, parts: Sequence[Record]) -> None:
        for part in parts:
            self._rows[str(part.type_name)].add(self._axis.place())
        # Time that runs back, as in a derived record or a joined file, opens no gap.
        if (step := self._axis.now - self._latest) > 0:
            self._steps.add(step)
            push = heapq.heappush if len(self._longest) < _GAPS_SHOWN else heapq.heappushpop
            push(self._longest, (step, self._latest))
            self._latest = self._axis.now

    def has_data(self) -> bool:
        return bool(self._rows)

    def draw(self, figure: Any) -> None:
        names = sorted(self._rows, key=natural_order)
        figure.set_figheight(max(2.5, 1.3 + 0.22 * len(names)))
        axes = figure.subplots()
        for row, name in enumerate(names):
            times = self._axis.values(self._rows[name].places)
            colour = "tab:red" if name == "damage" else "tab:blue"
            axes.plot(times, [row] * len(times), "|", color=colour, markersize=8)
        usual = self._steps.usual() or 0
        for step, start in self._longest:
            if step > GAP_FACTOR * usual:
                ends = self._axis.values([(start + usual / 2, 0), (start + step - usual / 2, 0)])
                axes.axvspan(*ends, color="tab:orange", alpha=0.35, lw=0.8)
        axes.set_yticks(range(len(names)), [f"{name} ({self._rows[name].count})" for name in names])
        axes.set_ylim(len(names) - 0.5, -0.5)
        self._axis.label(axes)
        gaps = self._steps.gaps()
        axes.set_title("Messages by type" + (f"; gaps in orange ({gaps})" if gaps else ""))
