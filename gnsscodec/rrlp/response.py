"""What a handset sends back, and the errors of either side."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Sequence,
    addition,
    enumerated,
    nested,
    octet_string,
    optional,
    sequence_of,
)
from gnsscodec.rrlp.eotd import (
    LaterSet,
    Measurements,
    MoreMeasurements,
    MultipleSets,
    ReferenceIdentity,
)
from gnsscodec.rrlp.extensions import ExtendedReference, ExtensionContainer
from gnsscodec.rrlp.gps import GpsAssistanceKind
from gnsscodec.rrlp.measurements import (
    GanssLocation,
    GanssMeasurementSet,
    GpsMeasurementSet,
    GpsTimeMeasurement,
    Location,
)
from gnsscodec.rrlp.quantities import VELOCITY
from gnsscodec.rrlp.shapes import Velocity
from gnsscodec.schema import OpenEnum


class FailureReason(OpenEnum):
    """Why there is no position."""

    UNDEFINED = 0
    NOT_ENOUGH_CELLS = 1
    NOT_ENOUGH_SATELLITES = 2
    EOTD_CALCULATION_ASSISTANCE_MISSING = 3
    EOTD_ASSISTANCE_MISSING = 4
    GPS_CALCULATION_ASSISTANCE_MISSING = 5
    GPS_ASSISTANCE_MISSING = 6
    METHOD_NOT_SUPPORTED = 7
    NOT_PROCESSED = 8
    GPS_REFERENCE_CELL_NOT_SERVING = 9
    EOTD_REFERENCE_CELL_NOT_SERVING = 10
    NOT_ENOUGH_GANSS_SATELLITES = 11
    GANSS_ASSISTANCE_MISSING = 12
    GANSS_REFERENCE_CELL_NOT_SERVING = 13


class Segment(OpenEnum):
    """Which part of a long response this is."""

    FIRST = 0
    SECOND = 1


class ErrorCause(OpenEnum):
    """What was wrong with a PDU."""

    UNDEFINED = 0
    MISSING_COMPONENT = 1
    INCORRECT_DATA = 2
    MISSING_ELEMENT = 3
    MESSAGE_TOO_SHORT = 4
    UNKNOWN_REFERENCE_NUMBER = 5


class WantedAssistance(Sequence, ref="AdditionalAssistanceData", extensible=True):
    """The assistance that a handset asks for, packed as in 3GPP TS 49.031."""

    gps: bytes | None = optional(octet_string(1, 40), ref="gpsAssistanceData")
    extensions: ExtensionContainer | None = optional(ExtensionContainer, ref="extensionContainer")
    ganss: bytes | None = addition(octet_string(1, 40), ref="ganssAssistanceData")

    @property
    def gps_kinds(self) -> tuple[GpsAssistanceKind, ...]:
        """The kinds that the first two octets of ``gps`` ask for."""
        flags = int.from_bytes((self.gps or b"")[:2], "little")
        kinds = range(GpsAssistanceKind.EPHEMERIS_EXTENSION_CHECK + 1)
        return tuple(GpsAssistanceKind(kind) for kind in kinds if flags >> kind & 1)


class LocationFailure(Sequence, ref="LocationError", extensible=True):
    """Says that there is no position, and what would help."""

    reason: FailureReason = enumerated(FailureReason, root=11, ref="locErrorReason")
    wanted_assistance: WantedAssistance | None = optional(
        WantedAssistance, ref="additionalAssistanceData"
    )


class Release98Response(Sequence, ref="Rel-98-MsrPosition-Rsp-Extension", extensible=True):
    """What Release 98 adds to a response."""

    eotd: MoreMeasurements = nested(MoreMeasurements, ref="rel-98-Ext-MeasureInfo")
    gps_time_measurement: GpsTimeMeasurement | None = addition(
        GpsTimeMeasurement, ref="timeAssistanceMeasurements"
    )


class Release5Response(Sequence, ref="Rel-5-MsrPosition-Rsp-Extension", extensible=True):
    """What Release 5 adds to a response."""

    extended_reference: ExtendedReference | None = optional(
        ExtendedReference, ref="extended-reference"
    )
    eotd_sets: tuple[LaterSet, ...] | None = optional(
        sequence_of(LaterSet, 1, 2), ref="otd-MeasureInfo-5-Ext"
    )
    segment: Segment | None = optional(enumerated(Segment), ref="ulPseudoSegInd")


class Release7Response(Sequence, ref="Rel-7-MsrPosition-Rsp-Extension", extensible=True):
    """What Release 7 and later add to a response."""

    velocity: Velocity | None = optional(VELOCITY, ref="velEstimate")
    ganss_location: GanssLocation | None = optional(GanssLocation, ref="ganssLocationInfo")
    ganss_measurements: tuple[GanssMeasurementSet, ...] | None = optional(
        sequence_of(GanssMeasurementSet, 1, 3), ref="ganssMeasureInfo.ganssMsrSetList"
    )


class ResponseBase(Sequence, extensible=True):
    """The members of a response that both layouts have."""

    multiple_sets: MultipleSets | None = optional(MultipleSets, ref="multipleSets")
    reference_cells: tuple[ReferenceIdentity, ...] | None = optional(
        sequence_of(ReferenceIdentity, 1, 3), ref="referenceIdentity.refBTSList"
    )
    eotd_measurements: Measurements | None = optional(Measurements, ref="otd-MeasureInfo")
    location: Location | None = optional(Location, ref="locationInfo")
    gps_measurements: tuple[GpsMeasurementSet, ...] | None = optional(
        sequence_of(GpsMeasurementSet, 1, 3), ref="gps-MeasureInfo.gpsMsrSetList"
    )
    failure: LocationFailure | None = optional(LocationFailure, ref="locationError")
    extensions: ExtensionContainer | None = optional(ExtensionContainer, ref="extensionContainer")


class PositionResponse(ResponseBase, ref="MsrPosition-Rsp"):
    """A handset's position, its measurements, or why it has neither."""

    release_98: Release98Response | None = addition(
        Release98Response, ref="rel-98-MsrPosition-Rsp-Extension"
    )
    release_5: Release5Response | None = addition(
        Release5Response, ref="rel-5-MsrPosition-Rsp-Extension"
    )
    release_7: Release7Response | None = addition(
        Release7Response, ref="rel-7-MsrPosition-Rsp-Extension"
    )


class Release5Error(Sequence, ref="Rel-5-ProtocolError-Extension", extensible=True):
    """What Release 5 adds to a protocol error."""

    extended_reference: ExtendedReference | None = optional(
        ExtendedReference, ref="extended-reference"
    )


class ProtocolError(Sequence, ref="ProtocolError", extensible=True):
    """Says that a PDU could not be understood."""

    cause: ErrorCause = enumerated(ErrorCause, root=6, ref="errorCause")
    extensions: ExtensionContainer | None = optional(ExtensionContainer, ref="extensionContainer")
    release_5: Release5Error | None = addition(Release5Error, ref="rel-5-ProtocolError-Extension")
