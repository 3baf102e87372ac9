"""The exchange in which a server and a handset say what they can do."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Sequence,
    addition,
    lookup,
    named_bits,
    nested,
    octet_string,
    optional,
    sequence_of,
)
from gnsscodec.rrlp.extensions import ExtendedReference, ExtensionContainer
from gnsscodec.rrlp.ganss import GanssId, SbasId
from gnsscodec.rrlp.gps import GpsAssistanceKind
from gnsscodec.schema import OpenEnum


class Mode(OpenEnum):
    """Who computes the position."""

    HANDSET_ASSISTED = 0
    HANDSET_BASED = 1
    STANDALONE = 2


class LegacyMethod(OpenEnum):
    """A way of positioning that came before GANSS."""

    ASSISTED_EOTD = 0
    HANDSET_BASED_EOTD = 1
    ASSISTED_GPS = 2
    HANDSET_BASED_GPS = 3
    STANDALONE_GPS = 4


class MeasurementKind(OpenEnum):
    """A kind of measurement that can come in several sets."""

    EOTD = 0
    GPS = 1
    GANSS = 2


class CommonAssistanceKind(OpenEnum):
    """A part of the common GANSS assistance."""

    REFERENCE_TIME = 0
    REFERENCE_LOCATION = 1
    IONOSPHERE = 3
    KLOBUCHAR = 4
    EARTH_ORIENTATION = 5


class SystemAssistanceKind(OpenEnum):
    """A part of the assistance for one system."""

    INTEGRITY = 0
    DIFFERENTIAL_CORRECTIONS = 1
    ALMANAC = 2
    ACQUISITION = 3
    NAVIGATION_MODEL = 4
    UTC = 5
    TIME_MODELS = 6
    DATA_BITS = 7
    EPHEMERIS_EXTENSION = 8
    EPHEMERIS_EXTENSION_CHECK = 9
    ADDITIONAL_UTC = 10
    AVAILABLE_SIGNALS = 11
    ACQUISITION_RELEASE_12 = 12
    BEIDOU_CORRECTIONS = 13
    BEIDOU_GRID = 14


class SystemMethod(Sequence, ref="GANSSPositionMethod", extensible=True):
    """What can be done with one system."""

    ganss_id: GanssId | None = optional(lookup(map(GanssId, range(8))), ref="ganssID")
    modes: tuple[Mode, ...] | None = optional(
        named_bits(Mode, 1, 8), ref="gANSSPositioningMethodTypes"
    )
    signal_ids: tuple[int, ...] = named_bits(int, 1, 8, ref="gANSSSignals")
    sbas_ids: tuple[SbasId, ...] | None = addition(named_bits(SbasId, 1, 8), ref="sbasID")


class CapabilityRequest(Sequence, ref="PosCapability-Req", extensible=True):
    """A server's question, with what it can do itself."""

    extended_reference: ExtendedReference = nested(ExtendedReference, ref="extended-reference")
    systems: tuple[SystemMethod, ...] | None = optional(
        sequence_of(SystemMethod, 1, 16), ref="gANSSPositionMethods"
    )
    extensions: ExtensionContainer | None = optional(ExtensionContainer, ref="extensionContainer")


class PositioningCapabilities(Sequence, ref="PosCapabilities", extensible=True):
    """The ways in which a handset can be positioned."""

    legacy_methods: tuple[LegacyMethod, ...] | None = optional(
        named_bits(LegacyMethod, 1, 16), ref="nonGANSSpositionMethods"
    )
    systems: tuple[SystemMethod, ...] | None = optional(
        sequence_of(SystemMethod, 1, 16), ref="gANSSPositionMethods"
    )
    multiple_sets: tuple[MeasurementKind, ...] | None = optional(
        named_bits(MeasurementKind, 1, 8), ref="multipleMeasurementSets"
    )


class SystemSupport(Sequence, ref="GANSSAssistanceForOneGANSS", extensible=True):
    """The assistance that a handset takes for one system."""

    ganss_id: GanssId | None = optional(lookup(map(GanssId, range(8))), ref="ganssID")
    kinds: tuple[SystemAssistanceKind, ...] = named_bits(
        SystemAssistanceKind, 1, 16, ref="gANSSAssistance"
    )


class GanssSupport(Sequence, ref="GANSSAssistanceSet", extensible=True):
    """The GANSS assistance that a handset takes."""

    common: tuple[CommonAssistanceKind, ...] = named_bits(
        CommonAssistanceKind, 1, 8, ref="commonGANSSAssistance"
    )
    systems: tuple[SystemSupport, ...] = sequence_of(
        SystemSupport, 1, 16, ref="specificGANSSAssistance"
    )


class ModelSupport(Sequence, ref="GANSSAdditionalAssistanceChoicesForOneGANSS", extensible=True):
    """The models that a handset takes for one system, where 0 is model 1."""

    ganss_id: GanssId | None = optional(lookup(map(GanssId, range(8))), ref="ganssID")
    clocks: tuple[int, ...] | None = optional(named_bits(int, 1, 8), ref="ganssClockModelChoice")
    orbits: tuple[int, ...] | None = optional(named_bits(int, 1, 8), ref="gannsOrbitModelChoice")
    almanacs: tuple[int, ...] | None = optional(
        named_bits(int, 1, 8), ref="ganssAlmanacModelChoice"
    )
    utc_models: tuple[int, ...] | None = optional(
        named_bits(int, 1, 8), ref="ganssAdditionalUTCModelChoice"
    )


class AssistanceSupport(Sequence, ref="AssistanceSupported", extensible=True):
    """All the assistance that a handset takes."""

    gps: tuple[GpsAssistanceKind, ...] | None = optional(
        named_bits(GpsAssistanceKind, 1, 16), ref="gpsAssistance"
    )
    ganss: GanssSupport | None = optional(GanssSupport, ref="gANSSAssistanceSet")
    models: tuple[ModelSupport, ...] | None = addition(
        sequence_of(ModelSupport, 1, 16), ref="gANSSAdditionalAssistanceChoices"
    )


class AssistanceNeed(Sequence, ref="AssistanceNeeded", extensible=True):
    """The assistance that a handset lacks, packed as in 3GPP TS 49.031."""

    gps: bytes | None = optional(octet_string(1, 40), ref="gpsAssistanceData")
    ganss: bytes | None = optional(octet_string(1, 40), ref="ganssAssistanceData")


class CapabilityResponse(Sequence, ref="PosCapability-Rsp", extensible=True):
    """A handset's answer."""

    extended_reference: ExtendedReference = nested(ExtendedReference, ref="extended-reference")
    positioning: PositioningCapabilities = nested(PositioningCapabilities, ref="posCapabilities")
    supported_assistance: AssistanceSupport | None = optional(
        AssistanceSupport, ref="assistanceSupported"
    )
    needed_assistance: AssistanceNeed | None = optional(AssistanceNeed, ref="assistanceNeeded")
    extensions: ExtensionContainer | None = optional(ExtensionContainer, ref="extensionContainer")
