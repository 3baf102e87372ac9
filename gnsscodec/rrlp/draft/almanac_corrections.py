"""Almanac Corrections: series that turn an almanac into a precise orbit and clock."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Sequence,
    integer,
    like,
    lookup,
    nested,
    octet_string,
    optional,
    sequence_of,
)
from gnsscodec.rrlp.ganss_models import ClockSource
from gnsscodec.rrlp.quantities import ALMANAC_TIME, SHORT_WEEK, SV_ID


class AlmanacId(Sequence, ref="AlmanacID", extensible=True):
    """The almanac that corrections were fitted to."""

    week: int | None = optional(SHORT_WEEK, ref="almanacWeekNumber")
    toa: float | None = optional(ALMANAC_TIME, ref="almanacToa")
    issue_of_data: int | None = optional(integer(0, 3), ref="almanacIODa")


class Descriptor(Sequence, ref="CoefficientDescriptor", extensible=True):
    """How a string of coefficients is packed."""

    descriptor_id: int = integer(1, 256, ref="coefficientDescriptorID")
    exponent: int | None = optional(
        integer(-4, 3),
        ref="scaleFactor",
        doc="The unit of the integers is this power of two, in metres.",
    )
    widths: tuple[int, ...] | None = optional(
        sequence_of(integer(1, 32), 1, 32),
        ref="coefficientBitCounts",
        doc="The bits of each coefficient, from order 0.",
    )


class GlobalDescriptors(Sequence, ref="CoefficientDescriptorGlobal", extensible=True):
    """The IDs of the descriptors that hold for every satellite."""

    radial: int = integer(
        1, 256, ref="radialCorrCoefficientDescriptorGlobal.coefficientDescriptorID"
    )
    along_track: int = integer(
        1, 256, ref="alongTrackCorrCoefficientDescriptorGlobal.coefficientDescriptorID"
    )
    across_track: int = integer(
        1, 256, ref="acrossTrackCorrCoefficientDescriptorGlobal.coefficientDescriptorID"
    )
    clock: int = integer(
        1, 256, ref="clockBiasCorrCoefficientDescriptorGlobal.coefficientDescriptorID"
    )


class Coefficients(Sequence, ref="CorrCoeffs", extensible=True):
    """The packed coefficients of one series."""

    descriptor_id: int | None = optional(integer(1, 256), ref="coefficientDescriptorID")
    packed: bytes | None = optional(octet_string(1, 128), ref="coefficients")


class RadialSeries(Sequence, ref="RadialCorrectionsElement", extensible=True):
    """The correction towards the Earth's centre."""

    coefficients: Coefficients | None = optional(Coefficients, ref="radialCorrCoeffs")


class AlongTrackSeries(Sequence, ref="AlongTrackCorrectionsElement", extensible=True):
    """The correction along the track."""

    coefficients: Coefficients | None = optional(Coefficients, ref="alongTrackCorrCoeffs")


class AcrossTrackSeries(Sequence, ref="AcrossTrackCorrectionsElement", extensible=True):
    """The correction across the track."""

    coefficients: Coefficients | None = optional(Coefficients, ref="acrossTrackCorrCoeffs")


class ClockSeries(Sequence, ref="GANSSClockBiasCorrectionsElement", extensible=True):
    """The correction of the clock, in metres."""

    source: ClockSource | None = optional(lookup(ClockSource), ref="modelID")
    coefficients: Coefficients | None = optional(Coefficients, ref="clockBiasCorrCoeffs")


class SatelliteCorrections(Sequence, ref="GANSSAlmanacCorrCoefficientsElement"):
    """The series of one satellite."""

    sv_id: int = like(SV_ID, ref="svid")
    radial: RadialSeries = nested(RadialSeries, ref="radialCorr")
    along_track: AlongTrackSeries = nested(AlongTrackSeries, ref="alongTrackCorr")
    across_track: AcrossTrackSeries = nested(AcrossTrackSeries, ref="acrossTrackCorr")
    clocks: tuple[ClockSeries, ...] = sequence_of(ClockSeries, 1, 2, ref="clockBiasCorr")


class CorrectionSet(Sequence, ref="GANSSAlmanacCorrectionsElement", extensible=True):
    """Corrections for one interval."""

    fit_interval: float = integer(1, 16, scale=7200, unit="s", ref="fitInterval")
    time_of_week: float = integer(
        0, 167, scale=3600, unit="s", ref="refTimeToC", doc="The centre of the interval."
    )
    week: int = integer(0, 4095, ref="refTimeWNoC", doc="Modulo 4096.")
    satellites: tuple[SatelliteCorrections, ...] = sequence_of(
        SatelliteCorrections, 1, 64, ref="almanacCorrCoeffs"
    )


class AlmanacCorrections(Sequence, ref="GANSSAlmanacCorrections", extensible=True):
    """Corrections to one almanac."""

    almanac_id: AlmanacId = nested(AlmanacId, ref="almanacID")
    descriptors: tuple[Descriptor, ...] = sequence_of(
        Descriptor, 1, 256, ref="coefficientDescriptorList"
    )
    global_descriptors: GlobalDescriptors | None = optional(
        GlobalDescriptors, ref="coefficientDescriptorGlobal"
    )
    sets: tuple[CorrectionSet, ...] = sequence_of(CorrectionSet, 1, 32, ref="almanacCorr")
