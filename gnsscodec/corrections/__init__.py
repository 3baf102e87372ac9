"""From messages to answers: what Galileo HAS and SBAS say of a satellite, or of the ionosphere.

A state keeps the messages that it is given. It answers for any GPS time, or array of times, as a
receiver would have at that time. None of this is certified for safety-of-life use.
"""

from gnsscodec.corrections.answers import (
    Answer,
    CodeBias,
    CorrectedOrbit,
    DfmcCorrection,
    DfmcErrorBound,
    HasCorrection,
    IonosphericDelay,
    L1Correction,
    L1ErrorBound,
    PhaseBias,
    Status,
)
from gnsscodec.corrections.dfmc_state import SbasDfmcState
from gnsscodec.corrections.has_ssr import has_to_ssr
from gnsscodec.corrections.has_state import HasState
from gnsscodec.corrections.l1_state import SbasL1State

__all__ = [
    "Answer",
    "CodeBias",
    "CorrectedOrbit",
    "DfmcCorrection",
    "DfmcErrorBound",
    "HasCorrection",
    "HasState",
    "IonosphericDelay",
    "L1Correction",
    "L1ErrorBound",
    "PhaseBias",
    "SbasDfmcState",
    "SbasL1State",
    "Status",
    "has_to_ssr",
]
