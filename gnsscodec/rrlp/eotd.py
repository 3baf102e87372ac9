"""E-OTD: assistance and measurements for positioning on GSM base stations."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Choice,
    Sequence,
    alternative,
    enumerated,
    integer,
    like,
    lookup,
    nested,
    null,
    optional,
    sequence_of,
)
from gnsscodec.records import Special
from gnsscodec.rrlp.quantities import PLACE
from gnsscodec.rrlp.shapes import Shape
from gnsscodec.schema import OpenEnum

_MULTIFRAME_OFFSET = integer(0, 51, doc="In frames. 51 is not to be sent, and means 0.")
_WHOLE_BITS = integer(0, 1250, unit="GSM bit", doc="1250 is not to be sent, and means 0.")
_RESOLUTIONS: list[int | Special] = [10, 20, 30, Special.RESERVED]


class TimeSlotScheme(OpenEnum):
    """Whether all time slots are 156.25 bits long."""

    EQUAL_LENGTH = 0
    VARIOUS_LENGTH = 1


class ReferenceRelation(OpenEnum):
    """Which of three sets the two reference cells belong to."""

    SECOND_CELL_THIRD_SET = 0
    SECOND_CELL_SECOND_SET = 1
    FIRST_CELL_FIRST_SET = 2


class ReferenceCell(Sequence, ref="ReferenceAssistData"):
    """The base station that the others are timed against."""

    carrier: int = integer(0, 1023, ref="bcchCarrier")
    bsic: int = integer(0, 63, ref="bsic")
    time_slot_scheme: TimeSlotScheme = enumerated(TimeSlotScheme, ref="timeSlotScheme")
    position: Shape | None = optional(PLACE, ref="btsPosition")


class CellOffset(Sequence, ref="ReferenceWGS84"):
    """A neighbour's place, from the reference cell."""

    north: float = integer(-200000, 200000, scale="0.03", unit="arcsec", ref="relativeNorth")
    east: float = integer(-200000, 200000, scale="0.03", unit="arcsec", ref="relativeEast")
    up: int | None = optional(integer(-4000, 4000, unit="m"), ref="relativeAlt")


class CellGeometry(Sequence, ref="CalcAssistanceBTS"):
    """What a handset needs of a neighbour to compute its own position."""

    fine_time_difference: float = integer(0, 255, scale="1/256", unit="GSM bit", ref="fineRTD")
    offset: CellOffset = nested(CellOffset, ref="referenceWGS84")


class NeighbourCell(Sequence, ref="MsrAssistBTS"):
    """A base station to be measured."""

    carrier: int = integer(0, 1023, ref="bcchCarrier")
    bsic: int = integer(0, 63, ref="bsic")
    multiframe_offset: int = like(_MULTIFRAME_OFFSET, ref="multiFrameOffset")
    time_slot_scheme: TimeSlotScheme = enumerated(TimeSlotScheme, ref="timeSlotScheme")
    rough_time_difference: int = like(_WHOLE_BITS, ref="roughRTD")
    geometry: CellGeometry | None = optional(CellGeometry, ref="calcAssistanceBTS")


class ListedCell(Sequence, ref="AssistBTSData"):
    """A base station whose carrier is in the system information."""

    bsic: int = integer(0, 63, ref="bsic")
    multiframe_offset: int = like(_MULTIFRAME_OFFSET, ref="multiFrameOffset")
    time_slot_scheme: TimeSlotScheme = enumerated(TimeSlotScheme, ref="timeSlotScheme")
    rough_time_difference: int = like(_WHOLE_BITS, ref="roughRTD")
    geometry: CellGeometry | None = optional(CellGeometry, ref="calcAssistanceBTS")


class ListedCellEntry(Choice, ref="SystemInfoAssistBTS"):
    """One place in the system information's list of neighbours."""

    absent: bool | None = alternative(null(), ref="notPresent")
    cell: ListedCell | None = alternative(ListedCell, ref="present")


class ExpectedDifference(Sequence, ref="MsrAssistBTS-R98-ExpOTD"):
    """The time difference that a handset should observe."""

    time_difference: int = like(_WHOLE_BITS, ref="expectedOTD")
    uncertainty_index: int = integer(0, 7, ref="expOTDUncertainty")


class ExpectedDifferenceEntry(Choice, ref="SystemInfoAssistBTS-R98-ExpOTD"):
    """The same for one place in the system information's list."""

    absent: bool | None = alternative(null(), ref="notPresent")
    expected: ExpectedDifference | None = alternative(ExpectedDifference, ref="present")


class ExpectedDifferences(Sequence, ref="Rel98-Ext-ExpOTD"):
    """Expectations, in the order of the two lists of neighbours."""

    neighbours: tuple[ExpectedDifference, ...] | None = optional(
        sequence_of(ExpectedDifference, 1, 15),
        ref="msrAssistData-R98-ExpOTD.msrAssistList-R98-ExpOTD",
    )
    listed_neighbours: tuple[ExpectedDifferenceEntry, ...] | None = optional(
        sequence_of(ExpectedDifferenceEntry, 1, 32),
        ref="systemInfoAssistData-R98-ExpOTD.systemInfoAssistListR98-ExpOTD",
    )


class MultipleSets(Sequence, ref="MultipleSets"):
    """How many sets of measurements a response holds."""

    set_count: int = integer(2, 3, ref="nbrOfSets")
    reference_cell_count: int = integer(1, 3, ref="nbrOfReferenceBTSs")
    relation: ReferenceRelation | None = optional(
        enumerated(ReferenceRelation), ref="referenceRelation"
    )


class CarrierAndBsic(Sequence, ref="BSICAndCarrier"):
    """A cell, by what it transmits."""

    carrier: int = integer(0, 1023, ref="carrier")
    bsic: int = integer(0, 63, ref="bsic")


class AreaAndCell(Sequence, ref="CellIDAndLAC"):
    """A cell, by its identity in the network."""

    location_area_code: int = integer(0, 65535, ref="referenceLAC")
    cell_id: int = integer(0, 65535, ref="referenceCI")


class CarrierAndOffset(Sequence, ref="MultiFrameCarrier"):
    """A cell, by its carrier and timing."""

    carrier: int = integer(0, 1023, ref="bcchCarrier")
    multiframe_offset: int = like(_MULTIFRAME_OFFSET, ref="multiFrameOffset")


class ReferenceIdentity(Choice, ref="ReferenceIdentityType"):
    """The cell that a set was measured against."""

    carrier_and_bsic: CarrierAndBsic | None = alternative(CarrierAndBsic, ref="bsicAndCarrier")
    cell_id: int | None = alternative(integer(0, 65535), ref="ci")
    request_index: int | None = alternative(integer(1, 16), ref="requestIndex")
    system_information_index: int | None = alternative(integer(1, 32), ref="systemInfoIndex")
    area_and_cell: AreaAndCell | None = alternative(AreaAndCell, ref="ciAndLAC")


class NeighbourIdentity(Choice, ref="NeighborIdentity"):
    """The cell that was measured."""

    carrier_and_bsic: CarrierAndBsic | None = alternative(CarrierAndBsic, ref="bsicAndCarrier")
    cell_id: int | None = alternative(integer(0, 65535), ref="ci")
    carrier_and_offset: CarrierAndOffset | None = alternative(
        CarrierAndOffset, ref="multiFrameCarrier"
    )
    request_index: int | None = alternative(integer(1, 16), ref="requestIndex")
    system_information_index: int | None = alternative(integer(1, 32), ref="systemInfoIndex")
    area_and_cell: AreaAndCell | None = alternative(AreaAndCell, ref="ciAndLAC")


class ReferenceQuality(Sequence, ref="TOA-MeasurementsOfRef"):
    """How well the reference cell was timed."""

    deviation_index: int = integer(0, 31, ref="refQuality")
    measurement_count_index: int = integer(0, 7, ref="numOfMeasurements")


class Observation(Sequence, ref="OTD-Measurement"):
    """The observed time difference of a neighbour that the first set names."""

    time_slot: int = integer(0, 3, ref="nborTimeSlot")
    measurement_count_index: int = integer(0, 7, ref="eotdQuality.nbrOfMeasurements")
    deviation_index: int = integer(0, 31, ref="eotdQuality.stdOfEOTD")
    time_difference: float = integer(0, 39999, scale="1/256", unit="GSM bit", ref="otdValue")


class NamedObservation(Sequence, ref="OTD-FirstSetMsrs"):
    """The observed time difference of a neighbour, with its identity."""

    neighbour: NeighbourIdentity = nested(NeighbourIdentity, ref="neighborIdentity")
    time_slot: int = integer(0, 3, ref="nborTimeSlot")
    measurement_count_index: int = integer(0, 7, ref="eotdQuality.nbrOfMeasurements")
    deviation_index: int = integer(0, 31, ref="eotdQuality.stdOfEOTD")
    time_difference: float = integer(0, 39999, scale="1/256", unit="GSM bit", ref="otdValue")


class LaterObservation(Choice, ref="OTD-MsrsOfOtherSets"):
    """An observation in the second or third set."""

    unnamed: Observation | None = alternative(Observation, ref="identityNotPresent")
    named: NamedObservation | None = alternative(NamedObservation, ref="identityPresent")


class SetBase(Sequence):
    """What every set of observations starts with."""

    frame_number: int = integer(0, 42431, ref="refFrameNumber")
    time_slot: int = integer(0, 3, ref="referenceTimeSlot")
    reference_quality: ReferenceQuality | None = optional(
        ReferenceQuality, ref="toaMeasurementsOfRef"
    )
    deviation_resolution: int | Special = lookup(_RESOLUTIONS, unit="m", ref="stdResolution")
    timing_advance_correction: float | None = optional(
        integer(0, 960, scale="1/64", offset=-8, unit="GSM bit"), ref="taCorrection"
    )


class FirstSet(SetBase, ref="OTD-MsrElementFirst"):
    """The first set of observations."""

    observations: tuple[NamedObservation, ...] | None = optional(
        sequence_of(NamedObservation, 1, 10), ref="otd-FirstSetMsrs"
    )


class LaterSet(SetBase, ref="OTD-MsrElementRest"):
    """The second or third set of observations."""

    observations: tuple[LaterObservation, ...] | None = optional(
        sequence_of(LaterObservation, 1, 10), ref="otd-MsrsOfOtherSets"
    )


class Measurements(Sequence, ref="OTD-MeasureInfo"):
    """All the sets of a response."""

    first_set: FirstSet = nested(FirstSet, ref="otdMsrFirstSets")
    later_sets: tuple[LaterSet, ...] | None = optional(
        sequence_of(LaterSet, 1, 2), ref="otdMsrRestSets"
    )


class FirstSetOverflow(Sequence, ref="OTD-MsrElementFirst-R98-Ext"):
    """Observations past the tenth of the first set."""

    observations: tuple[NamedObservation, ...] | None = optional(
        sequence_of(NamedObservation, 1, 5), ref="otd-FirstSetMsrs-R98-Ext"
    )


class MoreMeasurements(Sequence):
    """The measurements that Release 98 adds."""

    first_set: FirstSetOverflow | None = optional(
        FirstSetOverflow, ref="otd-MeasureInfo-R98-Ext.otdMsrFirstSets-R98-Ext"
    )
