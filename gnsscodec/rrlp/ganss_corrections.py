"""GANSS ionosphere models, differential corrections and integrity."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Sequence,
    integer,
    like,
    lookup,
    named_bits,
    nested,
    optional,
    sequence_of,
)
from gnsscodec.records import Special
from gnsscodec.rrlp.gps import CorrectionStatus, Ionosphere
from gnsscodec.rrlp.quantities import (
    FLAG,
    PSEUDORANGE_CORRECTION,
    RANGE_RATE_CORRECTION,
    SV_ID,
    UDRE_GROWTH,
    UDRE_INDEX,
    UDRE_VALIDITY,
)


class StormFlags(Sequence, ref="GANSSIonoStormFlags"):
    """Whether the ionosphere is disturbed in each of Galileo's five regions."""

    region_1: bool = like(FLAG, ref="ionoStormFlag1")
    region_2: bool = like(FLAG, ref="ionoStormFlag2")
    region_3: bool = like(FLAG, ref="ionoStormFlag3")
    region_4: bool = like(FLAG, ref="ionoStormFlag4")
    region_5: bool = like(FLAG, ref="ionoStormFlag5")


class NeQuickModel(Sequence, ref="GANSSIonosphericModel", extensible=True):
    """The effective ionisation level of Galileo's model."""

    ai0: float = integer(0, 2047, scale=2**-2, unit="sfu", ref="ganssIonoModel.ai0")
    ai1: float = integer(-1024, 1023, scale=2**-8, unit="sfu/deg", ref="ganssIonoModel.ai1")
    ai2: float = integer(-8192, 8191, scale=2**-15, unit="sfu/deg^2", ref="ganssIonoModel.ai2")
    storms: StormFlags | None = optional(StormFlags, ref="ganssIonoStormFlags")


class KlobucharModel(Sequence, ref="GANSSAddIonosphericModel"):
    """Klobuchar coefficients, and a code for the region that they suit."""

    data_id: int = integer(0, 3, ref="dataID")
    coefficients: Ionosphere = nested(Ionosphere, ref="ionoModel")


class DifferentialCorrection(Sequence, ref="DGANSSSgnElement"):
    """The correction of one signal of one satellite."""

    sv_id: int = like(SV_ID, ref="svID")
    issue_of_data: int = integer(0, 1023, ref="iod")
    udre_index: int = like(UDRE_INDEX, ref="udre")
    pseudorange_correction: float = like(PSEUDORANGE_CORRECTION, ref="pseudoRangeCor")
    range_rate_correction: float = like(RANGE_RATE_CORRECTION, ref="rangeRateCor")


class SignalCorrections(Sequence, ref="SgnTypeElement"):
    """The corrections of one type of signal."""

    signal_id: int = integer(0, 7, ref="ganssSignalID")
    status: CorrectionStatus = lookup(CorrectionStatus, ref="ganssStatusHealth")
    satellites: tuple[DifferentialCorrection, ...] = sequence_of(
        DifferentialCorrection, 1, 16, ref="dganssSgnList"
    )


class DifferentialCorrections(Sequence, ref="GANSSDiffCorrections"):
    """DGANSS corrections at one time."""

    time_of_hour: float = integer(0, 119, scale=30, unit="s", ref="dganssRefTime")
    signals: tuple[SignalCorrections, ...] = sequence_of(SignalCorrections, 1, 3, ref="sgnTypeList")


class CorrectionValidity(Sequence, ref="DGANSSExtensionSgnElement", extensible=True):
    """How the UDRE of a correction grows with its age."""

    sv_id: int = like(SV_ID, ref="svID")
    udre_growth: float = like(UDRE_GROWTH, ref="udreGrowthRate")
    validity_time: int = like(UDRE_VALIDITY, ref="udreValidityTime")


class SignalValidity(Sequence, ref="DGANSSExtensionSgnTypeElement"):
    """The same for each satellite of one type of signal."""

    signal_id: int = integer(0, 7, ref="ganssSignalID")
    satellites: tuple[CorrectionValidity, ...] = sequence_of(
        CorrectionValidity, 1, 16, ref="dganssExtensionSgnList"
    )


class BadSignals(Sequence, ref="BadSignalElement"):
    """A satellite with signals that must not be used."""

    sv_id: int = like(SV_ID, ref="badSVID")
    signal_ids: tuple[int, ...] | None = optional(
        named_bits(int, 1, 8), ref="badSignalID", doc="Absent if all are bad."
    )


class BeidouCorrection(Sequence, ref="DBDS-CorrectionElement-r12", extensible=True):
    """BeiDou's equivalent clock correction of one satellite."""

    sv_id: int = like(SV_ID, ref="svID")
    udre_index: int = integer(0, 15, ref="bds-UDREI-r12")
    rura_index: int = integer(0, 15, ref="bds-RURAI-r12")
    clock_correction: float | None = integer(
        -4096, 4095, scale="0.1", missing=-4096, unit="m", ref="bds-ECC-DeltaT-r12"
    )


class BeidouSignalCorrections(Sequence, ref="BDS-SgnTypeElement-r12", extensible=True):
    """BeiDou's corrections of one type of signal."""

    signal_id: int | None = optional(integer(0, 7), ref="ganssSignalID")
    satellites: tuple[BeidouCorrection, ...] = sequence_of(
        BeidouCorrection, 1, 64, ref="dbds-CorrectionList-r12"
    )


class BeidouCorrections(Sequence, ref="BDS-DiffCorrections-r12", extensible=True):
    """BeiDou's corrections at one time."""

    time_of_hour: int = integer(0, 3599, unit="s", ref="dbds-RefTime-r12")
    signals: tuple[BeidouSignalCorrections, ...] = sequence_of(
        BeidouSignalCorrections, 1, 3, ref="bds-SgnTypeList-r12"
    )


class BeidouGridPoint(Sequence, ref="GridIonElement-r12", extensible=True):
    """The vertical delay on B1I at one point of BeiDou's grid."""

    number: int = integer(1, 320, ref="igp-ID-r12")
    delay: float | Special | None = integer(
        0,
        511,
        scale="0.125",
        missing=511,
        special={510: Special.NOT_MONITORED},
        unit="m",
        ref="dt-r12",
    )
    give_index: int = integer(0, 15, ref="givei-r12")


class BeidouGrid(Sequence, ref="BDS-GridModelParameter-r12", extensible=True):
    """BeiDou's ionospheric grid at one time."""

    time_of_hour: int = integer(0, 3599, unit="s", ref="bds-RefTime-r12")
    points: tuple[BeidouGridPoint, ...] = sequence_of(
        BeidouGridPoint, 1, 320, ref="gridIonList-r12"
    )
