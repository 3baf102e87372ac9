"""The change request's GANSS assistance."""

from __future__ import annotations

from gnsscodec.asn1 import Sequence, bit_string, integer, like, lookup, optional, sequence_of
from gnsscodec.bits import BitString
from gnsscodec.rrlp.draft.almanac_corrections import AlmanacCorrections
from gnsscodec.rrlp.draft.models import Almanac, NavigationModel
from gnsscodec.rrlp.ganss_acquisition import SignalSearch
from gnsscodec.rrlp.ganss_corrections import DifferentialCorrection, StormFlags
from gnsscodec.rrlp.ganss_time import ReferenceTime, TimeModel, UtcModel
from gnsscodec.rrlp.gps import CorrectionStatus
from gnsscodec.rrlp.quantities import PLACE, SV_ID
from gnsscodec.rrlp.shapes import Shape

_SIGNAL_ID = integer(0, 3, doc="E5a, E5b, E6 or E5a with E5b; absent for E1.")


class NeQuickModel(Sequence, ref="GANSSIonosphericModel", extensible=True):
    """Galileo's ionosphere model, whose scales the change request does not give."""

    ai0_raw: int = integer(0, 4095, ref="ganssIonoModel.ai0")
    ai1_raw: int = integer(0, 4095, ref="ganssIonoModel.ai1")
    ai2_raw: int = integer(0, 4095, ref="ganssIonoModel.ai2")
    storms: StormFlags | None = optional(StormFlags, ref="ganssIonoStormFlags")


class CommonAssistance(Sequence, ref="GANSSCommonAssistData", extensible=True):
    """The assistance that belongs to no one system."""

    reference_time: ReferenceTime | None = optional(ReferenceTime, ref="ganssReferenceTime")
    reference_location: Shape | None = optional(PLACE, ref="ganssRefLocation.threeDLocation")
    ionosphere: NeQuickModel | None = optional(NeQuickModel, ref="ganssIonosphericModel")


class SignalCorrections(Sequence, ref="SgnTypeElement"):
    """The differential corrections of one type of signal."""

    signal_id: int | None = optional(_SIGNAL_ID, ref="ganssSignalID")
    status: CorrectionStatus = lookup(CorrectionStatus, ref="ganssStatusHealth")
    satellites: tuple[DifferentialCorrection, ...] = sequence_of(
        DifferentialCorrection, 1, 16, ref="dganssSgnList"
    )


class DifferentialCorrections(Sequence, ref="GANSSDiffCorrections"):
    """DGANSS corrections at one time."""

    time_of_hour: float = integer(0, 119, scale=30, unit="s", ref="dganssRefTime")
    signals: tuple[SignalCorrections, ...] = sequence_of(SignalCorrections, 1, 3, ref="sgnTypeList")


class BadSignal(Sequence, ref="BadSignalElement"):
    """A satellite with a signal that must not be used."""

    sv_id: int = like(SV_ID, ref="badSVID")
    signal_id: int | None = optional(integer(0, 3), ref="badSignalID", doc="Absent if all are bad.")


class DataBits(Sequence, ref="GANSSDataBitAssist"):
    """The coming data bits of one satellite."""

    time_of_minute: int = integer(0, 59, unit="s", ref="ganssTOD")
    sv_id: int = like(SV_ID, ref="svID")
    data_type: int = integer(0, 2, ref="ganssDataTypeID", doc="0 is I/NAV and 1 is F/NAV.")
    bits: BitString = bit_string(1, 1024, ref="ganssDataBits")


class Acquisition(Sequence, ref="GANSSRefMeasurementAssist"):
    """Where to search for each visible satellite."""

    signal_id: int | None = optional(_SIGNAL_ID, ref="ganssSignalID")
    satellites: tuple[SignalSearch, ...] = sequence_of(
        SignalSearch, 1, 16, ref="ganssRefMeasAssitList"
    )


class SystemAssistance(Sequence, ref="GANSSGenericAssistDataElement", extensible=True):
    """The assistance for one system."""

    ganss_id: int | None = optional(
        integer(0, 7), ref="ganssID", doc="Absent for Galileo, and every value is reserved."
    )
    time_models: tuple[TimeModel, ...] | None = optional(
        sequence_of(TimeModel, 1, 7), ref="ganssTimeModel"
    )
    differential_corrections: DifferentialCorrections | None = optional(
        DifferentialCorrections, ref="ganssDiffCorrections"
    )
    navigation_model: NavigationModel | None = optional(NavigationModel, ref="ganssNavigationModel")
    bad_signals: tuple[BadSignal, ...] | None = optional(
        sequence_of(BadSignal, 1, 16), ref="ganssRealTimeIntegrity.ganssBadSignalList"
    )
    data_bits: DataBits | None = optional(DataBits, ref="ganssDataBitAssist")
    acquisition: Acquisition | None = optional(Acquisition, ref="ganssRefMeasurementAssist")
    almanac: Almanac | None = optional(Almanac, ref="ganssAlmanacModel")
    utc: UtcModel | None = optional(UtcModel, ref="ganssUTCModel")
    almanac_corrections: AlmanacCorrections | None = optional(
        AlmanacCorrections, ref="ganssAlmanacCorrections"
    )


class GanssAssistance(Sequence, ref="GANSS-ControlHeader"):
    """The assistance for Galileo."""

    common: CommonAssistance | None = optional(CommonAssistance, ref="ganssCommonAssistData")
    systems: tuple[SystemAssistance, ...] | None = optional(
        sequence_of(SystemAssistance, 1, 8), ref="ganssGenericAssistDataList"
    )
