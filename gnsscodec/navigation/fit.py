"""For how long a GPS ephemeris fits the orbit."""

from __future__ import annotations

# IS-GPS-200 table 20-XII: hours, by IODC. Any other long fit is 6.
_LONG_FITS = {
    **dict.fromkeys(range(240, 248), 8.0),
    **dict.fromkeys((*range(248, 256), 496), 14.0),
    **dict.fromkeys((*range(497, 504), *range(1021, 1024)), 26.0),
}


def gps_fit_interval(long_fit_interval: bool, issue_of_clock: int) -> float:
    """In hours."""
    return _LONG_FITS.get(issue_of_clock, 6.0) if long_fit_interval else 4.0
