"""RRLP as the change request that first added GANSS lays it out, with Almanac Corrections.

Only the types that differ from the published ones are declared here.
"""

from gnsscodec.rrlp.draft.almanac_corrections import AlmanacCorrections
from gnsscodec.rrlp.draft.corrected import CorrectedAlmanac
from gnsscodec.rrlp.draft.fitting import Fit, fit_corrections
from gnsscodec.rrlp.draft.pdu import (
    AssistanceData,
    Component,
    Pdu,
    PositionRequest,
    PositionResponse,
)
from gnsscodec.rrlp.draft.series import Series, unpack_corrections

__all__ = [
    "AlmanacCorrections",
    "AssistanceData",
    "Component",
    "CorrectedAlmanac",
    "Fit",
    "Pdu",
    "PositionRequest",
    "PositionResponse",
    "Series",
    "fit_corrections",
    "unpack_corrections",
]
