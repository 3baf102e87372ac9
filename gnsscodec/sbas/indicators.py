"""The four-bit indicators of how far a correction can be trusted."""

from __future__ import annotations

from typing import Any

from gnsscodec.schema import OpenEnum

_UDRE_VARIANCES = (
    0.0520, 0.0924, 0.1444, 0.2830, 0.4678, 0.8315, 1.2992, 1.8709,
    2.5465, 3.3260, 5.1968, 20.7870, 230.9661, 2078.695, None, None,
)  # fmt: skip
_GIVE_VARIANCES = (
    0.0084, 0.0333, 0.0749, 0.1331, 0.2079, 0.2994, 0.4075, 0.5322,
    0.6735, 0.8315, 1.1974, 1.8709, 3.3260, 20.7870, 187.0826, None,
)  # fmt: skip


def _look_up(table: tuple[float | None, ...], indicator: Any) -> Any:
    """For one indicator, or for a column of them."""
    if isinstance(indicator, int):
        return table[indicator]
    import numpy as np

    return np.array(table, float).take(indicator)


def udre_variance(udrei: Any) -> Any:
    return _look_up(_UDRE_VARIANCES, udrei)


def give_variance(givei: Any) -> Any:
    return _look_up(_GIVE_VARIANCES, givei)


class Udrei(OpenEnum):
    """The user differential range error indicator, of an L1 satellite correction."""

    LEVEL_0, LEVEL_1, LEVEL_2, LEVEL_3, LEVEL_4, LEVEL_5, LEVEL_6 = range(7)
    LEVEL_7, LEVEL_8, LEVEL_9, LEVEL_10, LEVEL_11, LEVEL_12, LEVEL_13 = range(7, 14)
    NOT_MONITORED = 14
    DO_NOT_USE = 15

    @property
    def variance(self) -> float | None:
        """In square metres; ``None`` for ``NOT_MONITORED`` and ``DO_NOT_USE``."""
        return _UDRE_VARIANCES[self]


class Givei(OpenEnum):
    """The grid ionospheric vertical error indicator."""

    LEVEL_0, LEVEL_1, LEVEL_2, LEVEL_3, LEVEL_4, LEVEL_5, LEVEL_6, LEVEL_7 = range(8)
    LEVEL_8, LEVEL_9, LEVEL_10, LEVEL_11, LEVEL_12, LEVEL_13, LEVEL_14 = range(8, 15)
    NOT_MONITORED = 15

    @property
    def variance(self) -> float | None:
        """In square metres; ``None`` for ``NOT_MONITORED``."""
        return _GIVE_VARIANCES[self]


class Dfrei(OpenEnum):
    """The dual-frequency range error indicator.

    Its scale is broadcast: ``dfmc.DegradationParameters.variance`` gives the variance.
    """

    LEVEL_0, LEVEL_1, LEVEL_2, LEVEL_3, LEVEL_4, LEVEL_5, LEVEL_6, LEVEL_7 = range(8)
    LEVEL_8, LEVEL_9, LEVEL_10, LEVEL_11, LEVEL_12, LEVEL_13, LEVEL_14 = range(8, 15)
    DO_NOT_USE = 15


class Dfreci(OpenEnum):
    """How a satellite's DFREI has changed."""

    UNCHANGED = 0
    #: The next of the message's seven values is this satellite's.
    NEW_VALUE = 1
    #: One above the last value that was sent.
    INCREASED = 2
    DO_NOT_USE = 3
