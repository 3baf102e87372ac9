"""The picture that suits a stream of records."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from gnsscodec.errors import FormatError, import_extra
from gnsscodec.export.plots.ionosphere import IonosphereMap
from gnsscodec.export.plots.satellites import HasCorrections, SignalStrength
from gnsscodec.export.plots.series import TimeAxis
from gnsscodec.export.plots.timeline import Timeline
from gnsscodec.records import Record, walk

#: Unless one is asked for, the first of these that finds its data is drawn.
KINDS: dict[str, Any] = {
    "corrections": HasCorrections,
    "ionosphere": IonosphereMap,
    "signals": SignalStrength,
    "timeline": Timeline,
}


def plot(records: Iterable[Record], kind: str | None = None) -> Any:
    """A matplotlib ``Figure``. Memory stays bounded: long series are thinned evenly."""
    figure = import_extra("matplotlib.figure", "plot").Figure(figsize=(10, 6), layout="constrained")
    axis = TimeAxis()
    pictures = [cls(axis) for name, cls in KINDS.items() if kind in (None, name)]
    for record in records:
        parts = list(walk(record))
        axis.advance(parts)
        for picture in pictures:
            picture.add(parts)
    for picture in pictures:
        if picture.has_data():
            picture.draw(figure)
            return figure
    raise FormatError(f"the input has no {pictures[-1].needs} to plot")
