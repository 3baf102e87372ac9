"""Broadcast accuracy indexes in metres, as RINEX gives them."""

from __future__ import annotations

_URA = (2.0, 2.8, 4.0, 5.7, 8.0, 11.3, *(2.0**n for n in range(4, 14)))
#: What RINEX gives for a GEO that must not be used for ranging.
GEO_NOT_FOR_RANGING = 32767.0


def ura_metres(index: int, *, geo: bool = False) -> float:
    """The nominal user range accuracy of GPS, QZSS, BeiDou, NavIC or a GEO.

    Index 15 means that there is no prediction, and gives 8192, or 32767 for a GEO.
    """
    if not 0 <= index <= 15:
        raise ValueError(f"a URA index is 0..15, not {index}")
    return GEO_NOT_FOR_RANGING if geo and index == 15 else _URA[index]


def sisa_metres(index: int) -> float | None:
    """Galileo's signal-in-space accuracy; ``None`` for a spare index or for "no prediction"."""
    for first, centimetres, step in ((100, 200, 16), (75, 100, 4), (50, 50, 2), (0, 0, 1)):
        if first <= index <= 125:
            return (centimetres + (index - first) * step) / 100
    return None
