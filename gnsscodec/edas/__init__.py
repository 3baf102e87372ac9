"""EDAS, the EGNOS Data Access Service, after issue 3.A of its Client Software User Manual."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gnsscodec.edas.annex_a import (
        Assignment,
        BiasCompensation,
        CorrelatorSpacing,
        CycleSlip,
        GeoMeasurements,
        GlonassMeasurements,
        GpsMeasurements,
        NavigationCorrection,
        PrimaryPseudorange,
        ReceiverMeasurements,
        SatelliteQuality,
        SignalQuality,
        SignalStatus,
        SignalValidity,
        TrackingState,
        Validity,
    )
    from gnsscodec.edas.derived import (
        GeoFrame,
        GlonassString,
        GpsSubframe,
        PhaseCentres,
        UplinkedFrame,
    )
    from gnsscodec.edas.framer import Framer
    from gnsscodec.edas.header import BodyType, Quota, RawAtc, Undecoded, Unit
    from gnsscodec.edas.proprietary import (
        MESSAGES,
        Atc,
        GeoBits,
        GeoObservations,
        GeoSatellite,
        GlonassBits,
        GlonassObservations,
        GlonassSatellite,
        GpsBits,
        GpsObservations,
        GpsSatellite,
        NavigationBits,
        NlesFeedback,
        PhaseCentre,
        PhaseCentrePart,
        Uplink,
    )
    from gnsscodec.edas.unit import decode, encode, explain

__all__ = [
    "MESSAGES",
    "Assignment",
    "Atc",
    "BiasCompensation",
    "BodyType",
    "CorrelatorSpacing",
    "CycleSlip",
    "Framer",
    "GeoBits",
    "GeoFrame",
    "GeoMeasurements",
    "GeoObservations",
    "GeoSatellite",
    "GlonassBits",
    "GlonassMeasurements",
    "GlonassObservations",
    "GlonassSatellite",
    "GlonassString",
    "GpsBits",
    "GpsMeasurements",
    "GpsObservations",
    "GpsSatellite",
    "GpsSubframe",
    "NavigationBits",
    "NavigationCorrection",
    "NlesFeedback",
    "PhaseCentre",
    "PhaseCentrePart",
    "PhaseCentres",
    "PrimaryPseudorange",
    "Quota",
    "RawAtc",
    "ReceiverMeasurements",
    "SatelliteQuality",
    "SignalQuality",
    "SignalStatus",
    "SignalValidity",
    "TrackingState",
    "Undecoded",
    "Unit",
    "Uplink",
    "UplinkedFrame",
    "Validity",
    "decode",
    "encode",
    "explain",
]

# Each name is imported on first use, so that telling a file's format needs only the scanner.
_HOMES = ("header", "proprietary", "annex_a", "unit", "derived", "framer")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        modules = (importlib.import_module(f"{__name__}.{home}") for home in _HOMES)
        globals()[name] = next(vars(module)[name] for module in modules if name in vars(module))
        return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
