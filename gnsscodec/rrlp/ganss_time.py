"""GANSS time, and its ties to GSM time, to other systems, to UTC and to the Earth's rotation."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Choice,
    Sequence,
    addition,
    alternative,
    integer,
    like,
    lookup,
    nested,
    optional,
)
from gnsscodec.records import Special
from gnsscodec.rrlp.quantities import (
    ALMANAC_TIME,
    LEAP_SECONDS,
    SHORT_WEEK,
    TIME_UNCERTAINTY,
    UTC_A0,
    UTC_A1,
)
from gnsscodec.schema import OpenEnum


class TimeId(OpenEnum):
    """The system whose time is meant. Where the member is absent, it is Galileo."""

    GPS = 0
    QZSS = 1
    GLONASS = 2
    BEIDOU = 3


class OtherTimeId(OpenEnum):
    """The system that a time model leads to."""

    GPS = 0
    GALILEO = 1
    QZSS = 2
    GLONASS = 3
    BEIDOU = 4


class SystemTime(Sequence, ref="GANSSRefTimeInfo"):
    """An instant in the time of one system."""

    day: int | None = optional(
        integer(0, 8191), ref="ganssDay", doc="From the system's origin, modulo 8192."
    )
    time_of_day: int = integer(0, 86399, unit="s", ref="ganssTOD")
    uncertainty: float | Special | None = optional(TIME_UNCERTAINTY, ref="ganssTODUncertainty")
    time_id: TimeId | None = optional(lookup(map(TimeId, range(8))), ref="ganssTimeID")


class GsmTime(Sequence, ref="GANSSTOD-GSMTimeAssociation"):
    """The same instant in the transmission of one cell."""

    carrier: int = integer(0, 1023, ref="bcchCarrier")
    bsic: int = integer(0, 63, ref="bsic")
    frame_number: int = integer(0, 2097151, ref="frameNumber")
    time_slot: int = integer(0, 7, ref="timeSlot")
    bit_number: int = integer(0, 156, ref="bitNumber")
    frame_drift: float | None = optional(
        integer(-64, 63, scale=2**-30, unit="s/s"), ref="frameDrift"
    )


class ReferenceTime(Sequence, ref="GANSSReferenceTime"):
    """GANSS time, and its tie to GSM time."""

    time: SystemTime = nested(SystemTime, ref="ganssRefTimeInfo")
    gsm_time: GsmTime | None = optional(GsmTime, ref="ganssTOD-GSMTimeAssociation")


class TimeModel(Sequence, ref="GANSSTimeModelElement"):
    """The offset between the times of two systems."""

    time_of_week: float = integer(0, 65535, scale=16, unit="s", ref="ganssTimeModelRefTime")
    a0: float = integer(-2147483648, 2147483647, scale=2**-35, unit="s", ref="tA0")
    a1: float | None = optional(integer(-8388608, 8388607, scale=2**-51, unit="s/s"), ref="tA1")
    a2: float | None = optional(integer(-64, 63, scale=2**-68, unit="s/s^2"), ref="tA2")
    other_system: OtherTimeId = lookup(map(OtherTimeId, range(8)), ref="gnssTOID")
    week: int | None = optional(integer(0, 8191), ref="weekNumber")


class WholeSeconds(Sequence, ref="GANSSTimeModelElement-R10-Ext"):
    """The whole seconds of a time model."""

    other_system: OtherTimeId = lookup(map(OtherTimeId, range(8)), ref="gnssTOID")
    offset: int = integer(-128, 127, unit="s", ref="deltaT")


class UtcModel(Sequence, ref="GANSSUTCModel"):
    """UTC model 1."""

    a1: float = like(UTC_A1, ref="ganssUtcA1")
    a0: float = like(UTC_A0, ref="ganssUtcA0")
    tot: float = like(ALMANAC_TIME, ref="ganssUtcTot")
    week: int = like(SHORT_WEEK, ref="ganssUtcWNt")
    leap_seconds: int = like(LEAP_SECONDS, ref="ganssUtcDeltaTls")
    leap_week: int = like(SHORT_WEEK, ref="ganssUtcWNlsf")
    leap_day: int = integer(-128, 127, ref="ganssUtcDN")
    next_leap_seconds: int = like(LEAP_SECONDS, ref="ganssUtcDeltaTlsf")


class CnavUtcModel(Sequence, ref="UTCmodelSet2"):
    """UTC model 2."""

    a0: float = integer(-32768, 32767, scale=2**-35, unit="s", ref="utcA0")
    a1: float = integer(-4096, 4095, scale=2**-51, unit="s/s", ref="utcA1")
    a2: float = integer(-64, 63, scale=2**-68, unit="s/s^2", ref="utcA2")
    leap_seconds: int = like(LEAP_SECONDS, ref="utcDeltaTls")
    tot: float = integer(0, 65535, scale=16, unit="s", ref="utcTot")
    week: int = integer(0, 8191, ref="utcWNot")
    leap_week: int = like(SHORT_WEEK, ref="utcWNlsf")
    leap_day: int = integer(0, 15, ref="utcDN")
    next_leap_seconds: int = like(LEAP_SECONDS, ref="utcDeltaTlsf")


class GlonassUtcModel(Sequence, ref="UTCmodelSet3"):
    """UTC model 3."""

    day: int = integer(1, 1461, ref="nA")
    tau_c: float = integer(-2147483648, 2147483647, scale=2**-31, unit="s", ref="tauC")
    b1: float | None = optional(integer(-1024, 1023, scale=2**-10, unit="s"), ref="b1")
    b2: float | None = optional(integer(-512, 511, scale=2**-16, unit="s/d"), ref="b2")
    kp: int | None = optional(integer(0, 3), ref="kp")


class SbasUtcModel(Sequence, ref="UTCmodelSet4"):
    """UTC model 4, as in SBAS message type 12."""

    a1: float = like(UTC_A1, ref="utcA1wnt")
    a0: float = like(UTC_A0, ref="utcA0wnt")
    tot: float = like(ALMANAC_TIME, ref="utcTot")
    week: int = like(SHORT_WEEK, ref="utcWNt")
    leap_seconds: int = like(LEAP_SECONDS, ref="utcDeltaTls")
    leap_week: int = like(SHORT_WEEK, ref="utcWNlsf")
    leap_day: int = integer(-128, 127, ref="utcDN")
    next_leap_seconds: int = like(LEAP_SECONDS, ref="utcDeltaTlsf")
    utc_standard: int = integer(0, 7, ref="utcStandardID")


class BeidouUtcModel(Sequence, ref="UTCmodelSet5-r12"):
    """UTC model 5."""

    a0: float = like(UTC_A0, ref="utcA0-r12")
    a1: float = like(UTC_A1, ref="utcA1-r12")
    leap_seconds: int = like(LEAP_SECONDS, ref="utcDeltaTls-r12")
    leap_week: int = like(SHORT_WEEK, ref="utcWNlsf-r12")
    leap_day: int = integer(0, 255, ref="utcDN-r12")
    next_leap_seconds: int = like(LEAP_SECONDS, ref="utcDeltaTlsf-r12")


class AdditionalUtcModel(Choice, ref="GANSSAddUTCModel", extensible=True):
    """A system's time minus UTC, in a form other than Galileo's."""

    cnav: CnavUtcModel | None = alternative(CnavUtcModel, ref="utcModel2")
    glonass: GlonassUtcModel | None = alternative(GlonassUtcModel, ref="utcModel3")
    sbas: SbasUtcModel | None = alternative(SbasUtcModel, ref="utcModel4")
    beidou: BeidouUtcModel | None = addition(BeidouUtcModel, ref="utcModel5-r12")


class EarthOrientation(Sequence, ref="GANSSEarthOrientParam"):
    """Polar motion, and UT1 minus UTC."""

    time_of_week: float = integer(0, 65535, scale=16, unit="s", ref="teop")
    pole_x: float = integer(-1048576, 1048575, scale=2**-20, unit="arcsec", ref="pmX")
    pole_x_rate: float = integer(-16384, 16383, scale=2**-21, unit="arcsec/d", ref="pmXdot")
    pole_y: float = integer(-1048576, 1048575, scale=2**-20, unit="arcsec", ref="pmY")
    pole_y_rate: float = integer(-16384, 16383, scale=2**-21, unit="arcsec/d", ref="pmYdot")
    ut1_offset: float = integer(-1073741824, 1073741823, scale=2**-24, unit="s", ref="deltaUT1")
    ut1_offset_rate: float = integer(-262144, 262143, scale=2**-25, unit="s/d", ref="deltaUT1dot")
