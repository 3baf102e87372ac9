"""What the states return."""

from __future__ import annotations

import enum
from dataclasses import dataclass
from typing import Any


class Status(enum.StrEnum):
    """Whether there is an answer, and if not, why."""

    VALID = "valid"
    #: No mask has arrived, so no message can be tied to a satellite or a grid point.
    NO_MASK = "no_mask"
    #: The mask lacks the satellite or the signal, or has no cell around the pierce point.
    NOT_IN_MASK = "not_in_mask"
    #: A message that the answer needs has not arrived.
    NO_DATA = "no_data"
    #: A message that the answer needs is too old.
    TIMED_OUT = "timed_out"
    #: The corrections at hand are for another issue of data, or for two different ones.
    ISSUE_MISMATCH = "issue_mismatch"
    #: None of the given ephemerides is the one that is corrected.
    NO_EPHEMERIS = "no_ephemeris"
    #: The service forbids the use of the satellite, of a grid point, or of itself.
    DO_NOT_USE = "do_not_use"
    #: The SBAS does not monitor the satellite or the grid point.
    NOT_MONITORED = "not_monitored"
    #: The service sent "not available", or a code whose meaning is reserved.
    NOT_AVAILABLE = "not_available"
    #: The UDREI is 12 or 13, which precision approach does not allow.
    TOO_INACCURATE = "too_inaccurate"
    #: Four SBAS frames in a row are missing, and could have held an alarm.
    FRAMES_LOST = "frames_lost"
    #: The elevation is negative, or one of the angles is NaN.
    NOT_IN_VIEW = "not_in_view"

    def __repr__(self) -> str:
        return f"Status.{self.name}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Answer:
    """The base of all answers.

    To a single question each value is a number or a vector, or ``None`` unless it is ``valid``.
    To arrays each is an array of floats of their broadcast shape, NaN wherever it is not.
    """

    #: A ``Status``, or an array of them.
    status: Any

    @property
    def valid(self) -> Any:
        """A ``bool``, or an array of them."""
        return self.status == Status.VALID

    def __bool__(self) -> bool:
        return bool(self.valid)


@dataclass(frozen=True, kw_only=True, eq=False)
class CorrectedOrbit(Answer):
    """A broadcast position and clock with the corrections applied."""

    #: Metres, Earth-fixed at that instant. The last axis is x, y, z.
    position: Any
    #: Seconds by which the satellite's clock is ahead, without any group delay.
    clock: Any
    #: That of the ephemeris that was corrected.
    issue_of_data: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class HasCorrection(Answer):
    """An orbit and a clock correction that belong together. All four are added, in metres."""

    #: The IODE or IODnav of the ephemeris to correct.
    issue_of_data: Any
    radial: Any
    in_track: Any
    cross_track: Any
    clock: Any
    #: Seconds since the reference time of the orbit correction.
    orbit_age: Any
    #: The same for the clock correction.
    clock_age: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class CodeBias(Answer):
    """What to add to a pseudorange, in place of the broadcast group delay."""

    #: Metres.
    bias: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class PhaseBias(Answer):
    """What to add to a carrier phase."""

    #: Cycles.
    bias: Any
    #: 0 to 3. It changes when the ambiguity must be fixed anew.
    discontinuity: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class L1Correction(Answer):
    """The long-term and fast corrections of a satellite, in metres."""

    #: The IODE of the ephemeris to correct.
    issue_of_data: Any
    #: To add to the broadcast position. The last axis is x, y, z.
    position: Any
    #: To add to the broadcast clock, once divided by the speed of light.
    clock: Any
    #: The latest fast correction (PRC), to add to the pseudorange.
    fast: Any
    #: The range-rate correction times the age of ``fast``, to add to the pseudorange too.
    range_rate_term: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class L1ErrorBound(Answer):
    """The bound on the error that an ``L1Correction`` leaves, and its terms, in metres."""

    #: The whole: sigma_flt.
    sigma: Any
    sigma_udre: Any
    #: The factor on ``sigma_udre`` for this place or direction, from type 27 or 28.
    delta_udre: Any
    #: The degradation of each correction: epsilon_fc, epsilon_rrc, epsilon_ltc and epsilon_er.
    fast: Any
    range_rate: Any
    long_term: Any
    en_route: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class DfmcCorrection(Answer):
    """The clock-ephemeris correction of a satellite, in metres."""

    #: The IODN: the IODC or IODnav of the ephemeris to correct.
    issue_of_data: Any
    #: To add to the broadcast position. The last axis is x, y, z.
    position: Any
    #: To add to the broadcast clock, once divided by the speed of light.
    clock: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class DfmcErrorBound(Answer):
    """The bound on the error that a ``DfmcCorrection`` leaves, and its terms, in metres."""

    #: The whole: sigma_DFC.
    sigma: Any
    sigma_dfre: Any
    #: The factor on ``sigma_dfre`` for this direction.
    delta_dfre: Any
    #: The degradations epsilon_corr and epsilon_er.
    correction: Any
    en_route: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class IonosphericDelay(Answer):
    """The delay on L1 along a line of sight."""

    #: Metres, to subtract from the pseudorange.
    delay: Any
    #: Of ``delay``, in square metres, with the growth by age that type 10 prescribes.
    variance: Any
    #: The status of ``variance``, which lacks a value without a current type 10.
    variance_status: Any
    #: The same from the GIVEs alone. It needs no type 10, and is no bound.
    undegraded_variance: Any
    #: Metres, at the pierce point.
    vertical_delay: Any
    #: ``delay`` over ``vertical_delay``.
    obliquity: Any
    #: Degrees: where the line of sight crosses the shell, 350 km up.
    pierce_latitude: Any
    pierce_longitude: Any
