"""GANSS assistance as a whole: a common part, and a part for each system."""

from __future__ import annotations

from gnsscodec.asn1 import Sequence, addition, boolean, integer, lookup, optional, sequence_of
from gnsscodec.rrlp.ephemeris_extension import GanssCheck, GanssExtension
from gnsscodec.rrlp.ganss_acquisition import (
    Acquisition,
    AcquisitionConfidence,
    AvailableSignals,
    DataBits,
    FineDirection,
)
from gnsscodec.rrlp.ganss_almanacs import Almanac, AlmanacRange
from gnsscodec.rrlp.ganss_corrections import (
    BadSignals,
    BeidouCorrections,
    BeidouGrid,
    DifferentialCorrections,
    KlobucharModel,
    NeQuickModel,
    SignalValidity,
)
from gnsscodec.rrlp.ganss_models import NavigationModel
from gnsscodec.rrlp.ganss_time import (
    AdditionalUtcModel,
    EarthOrientation,
    ReferenceTime,
    TimeModel,
    UtcModel,
    WholeSeconds,
)
from gnsscodec.rrlp.quantities import PLACE
from gnsscodec.rrlp.shapes import Shape
from gnsscodec.schema import OpenEnum


class GanssId(OpenEnum):
    """A system. Where the member is absent, it is Galileo."""

    SBAS = 0
    GPS = 1
    QZSS = 2
    GLONASS = 3
    BEIDOU = 4


class SbasId(OpenEnum):
    """An SBAS service."""

    WAAS = 0
    EGNOS = 1
    MSAS = 2
    GAGAN = 3


class CommonAssistance(Sequence, ref="GANSSCommonAssistData", extensible=True):
    """The assistance that belongs to no one system."""

    reference_time: ReferenceTime | None = optional(ReferenceTime, ref="ganssReferenceTime")
    reference_location: Shape | None = optional(PLACE, ref="ganssRefLocation.threeDLocation")
    ionosphere: NeQuickModel | None = optional(NeQuickModel, ref="ganssIonosphericModel")
    klobuchar: KlobucharModel | None = addition(KlobucharModel, ref="ganssAddIonosphericModel")
    earth_orientation: EarthOrientation | None = addition(
        EarthOrientation, ref="ganssEarthOrientParam"
    )
    day_cycles: int | None = addition(
        integer(0, 7),
        ref="ganssReferenceTime-R10-Ext.ganssDayCycleNumber",
        doc="Whole periods of 8192 days.",
    )


class SystemAssistance(Sequence, ref="GANSSGenericAssistDataElement", extensible=True):
    """The assistance for one system."""

    ganss_id: GanssId | None = optional(lookup(map(GanssId, range(8))), ref="ganssID")
    time_models: tuple[TimeModel, ...] | None = optional(
        sequence_of(TimeModel, 1, 7), ref="ganssTimeModel"
    )
    differential_corrections: DifferentialCorrections | None = optional(
        DifferentialCorrections, ref="ganssDiffCorrections"
    )
    navigation_model: NavigationModel | None = optional(NavigationModel, ref="ganssNavigationModel")
    bad_signals: tuple[BadSignals, ...] | None = optional(
        sequence_of(BadSignals, 1, 16), ref="ganssRealTimeIntegrity.ganssBadSignalList"
    )
    data_bits: DataBits | None = optional(DataBits, ref="ganssDataBitAssist")
    acquisition: Acquisition | None = optional(Acquisition, ref="ganssRefMeasurementAssist")
    almanac: Almanac | None = optional(Almanac, ref="ganssAlmanacModel")
    utc: UtcModel | None = optional(UtcModel, ref="ganssUTCModel")
    ephemeris_extension: GanssExtension | None = optional(
        GanssExtension, ref="ganssEphemerisExtension"
    )
    ephemeris_extension_check: GanssCheck | None = optional(
        GanssCheck, ref="ganssEphemerisExtCheck"
    )
    sbas_id: SbasId | None = addition(lookup(map(SbasId, range(8))), ref="sbasID")
    additional_utc: AdditionalUtcModel | None = addition(AdditionalUtcModel, ref="ganssAddUTCModel")
    available_signals: AvailableSignals | None = addition(
        AvailableSignals, ref="ganssAuxiliaryInfo"
    )
    correction_validity: tuple[SignalValidity, ...] | None = addition(
        sequence_of(SignalValidity, 1, 3), ref="ganssDiffCorrectionsValidityPeriod"
    )
    whole_seconds: tuple[WholeSeconds, ...] | None = addition(
        sequence_of(WholeSeconds, 1, 7), ref="ganssTimeModel-R10-Ext"
    )
    fine_directions: tuple[FineDirection, ...] | None = addition(
        sequence_of(FineDirection, 1, 16), ref="ganssRefMeasurementAssist-R10-Ext"
    )
    almanac_is_complete: bool | None = addition(
        boolean(), ref="ganssAlmanacModel-R10-Ext.completeAlmanacProvided"
    )
    almanac_range: AlmanacRange | None = addition(AlmanacRange, ref="ganssAlmanacModel-R12-Ext")
    acquisition_confidence: AcquisitionConfidence | None = addition(
        AcquisitionConfidence, ref="ganssRefMeasurementAssist-R12-Ext"
    )
    beidou_corrections: BeidouCorrections | None = addition(
        BeidouCorrections, ref="bdsDifferentialCorrections-r12"
    )
    beidou_grid: BeidouGrid | None = addition(BeidouGrid, ref="bdsGridModel-r12")


class GanssAssistance(Sequence, ref="GANSS-ControlHeader"):
    """The assistance for Galileo and the systems that came after it."""

    common: CommonAssistance | None = optional(CommonAssistance, ref="ganssCommonAssistData")
    systems: tuple[SystemAssistance, ...] | None = optional(
        sequence_of(SystemAssistance, 1, 8), ref="ganssGenericAssistDataList"
    )
