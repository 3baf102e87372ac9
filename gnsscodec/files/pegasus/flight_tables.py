"""The tables of receiver and aircraft data: ICD Tables 1, 12, 13 and 16, and section I.17."""

from __future__ import annotations

import math

from gnsscodec.files.pegasus.table import SAMPLE, Spec, Table, real, repeat, whole

#: A file's header says how many channels it has. The ICD's example has 16, and its text 24.
CHANNELS = range(64)

_FINE_DEGREES = 0.000172


def _angle(name: str, meaning: str) -> Spec:
    return real(name, meaning, -180, 180, "deg")


def _fine(name: str, of: str) -> Spec:
    return real(name, f"fine part of {of}", -_FINE_DEGREES, _FINE_DEGREES, "deg")


def _each_channel(spec: Spec) -> list[Spec]:
    return repeat(CHANNELS, spec)


_WEEK = whole("GWEEK", "GPS week", 0, None, "week")
# Footnote 2 fills an unused channel with zeros, although the tables start this column at 1.
_SATELLITE = whole("SVN{}", "PRN; GLONASS slot plus 37; 0 if the channel is unused", 0, 138)

_AIRCRAFT_TIME = [
    whole("ACUTC_year", "aircraft's UTC year, in two or four digits", 1970, 2069, "year"),
    whole("ACUTC_month", "aircraft's UTC month", 1, 12, "month"),
    whole("ACUTC_day", "aircraft's UTC day", 1, 31, "day"),
    whole("ACUTC_hrs", "aircraft's UTC hour", 0, 23, "h"),
    whole("ACUTC_mins", "aircraft's UTC minute", 0, 59, "min"),
    real("ACUTC_secs", "aircraft's UTC second", 0, 59, "s"),
]

_ONE_HERTZ = [
    SAMPLE,
    *_AIRCRAFT_TIME,
    real("ALT", "pressure altitude", 0, 131071, "ft"),
    _angle("AOA", "angle of attack"),
    # The ICD prints -80 as the minimum.
    real("AZIM", "azimuth of a tracked GEO", -180, 179.8, "deg"),
    real("CAS", "computed airspeed", 0, 1023.75, "kn"),
    *_each_channel(real("CNO{}", "carrier to noise density", 0, 60, "dB-Hz", aliases=("CN{}",))),
    *_each_channel(real("DR{}", "change in carrier phase", -40960, 40960, "m")),
    real("ELEV", "elevation of a tracked GEO", -90, 89.9, "deg"),
    real("GALT", "height above the WGS 84 ellipsoid", -1500, 131072, "ft"),
    real("GLAT", "GPS latitude", -90, 90, "deg", fine=("GLATF",)),
    _fine("GLATF", "GLAT"),
    real("GLON", "GPS longitude", -180, 180, "deg", fine=("GLONF",)),
    _fine("GLONF", "GLON"),
    whole("GMODE", "a ReceiverMode, or one of the receiver's own", 0, 99),
    real("GSEC", "GPS second of week", 0, 604799.99, "s", ".2f"),
    *_each_channel(real("GUTC{}", "UTC of reception, modulo 10 s", 0, 10, "s")),
    _WEEK,
    real("HDOP", "horizontal dilution of precision", 0, 1024),
    real("HINTL", "horizontal integrity limit", 0, 16, "NM"),
    _fine("HYAF", "HYLA"),
    real("HYAL", "hybrid altitude", -131072, 131072, "ft"),
    real("HYIL", "hybrid integrity limit", 0, 16, "NM"),
    real("HYLA", "hybrid latitude", -90, 90, "deg", fine=("HYAF",)),
    real("HYLO", "hybrid longitude", -180, 180, "deg", fine=("HYOF",)),
    _fine("HYOF", "HYLO"),
    real("IALT", "inertial altitude", -131072, 131072, "ft"),
    real("ILSD", "DME distance", 0, 512, "NM"),
    real("LATP", "inertial latitude", -90, 90, "deg"),
    _angle("LONP", "inertial longitude"),
    real("MN", "Mach number", 0, 4.096),
    *_each_channel(whole("MS{}", "bits of ChannelStatus", 0, 255)),
    *_each_channel(whole("OPM{}", "a ReceiverStatus, or one of the receiver's own", 0, 99)),
    *_each_channel(real("PRC{}", "pseudorange", unit="m", fine=("PRF{}",))),
    *_each_channel(real("PRF{}", "fine part of PRCx", 0, 256, "m")),
    real("PSTAT", "static pressure", 0, 2047.97, "mbar"),
    real("PT", "total pressure", 0, 2047.97, "mbar"),
    _angle("PTCH", "pitch"),
    _angle("ROLL", "roll"),
    *_each_channel(real("RR{}", "range rate, negative as the range grows", -4096, 4096, "m/s")),
    real("SAT", "static air temperature", -273.15, 511.97, "degC"),
    whole("SATT", "satellites tracked", 0, 26),
    whole("SATV", "satellites visible", 0, 26),
    real("SQUAL", "signal quality", 0, 600),
    *_each_channel(_SATELLITE),
    real("TAS", "true airspeed", 0, 2048, "kn"),
    real("TAT", "total air temperature", -273.15, 511.75, "degC"),
    _angle("THDG", "true heading"),
    whole("UTC_hours", "receiver's UTC hour", 0, 23, "h"),
    whole("UTC_mins", "receiver's UTC minute", 0, 59, "min"),
    real("UTC", "receiver's UTC second", 0, 60, "s", fine=("UTCF", "UTCFF")),
    real("UTCF", "fine part of UTC", 0, 1, "s"),
    real("UTCFF", "finest part of UTC", 0, 9.5e-7, "s"),
    real("VDOP", "vertical dilution of precision", 0, 1024),
    _angle("WD", "true wind direction"),
    real("WS", "wind speed", -256, 180, "kn"),
]


def _sampled(*specs: Spec) -> list[Spec]:
    """The ICD's examples end the names of these columns with ``.1``."""
    return [
        whole("Sample", "the second that the row belongs to, from 1"),
        *_AIRCRAFT_TIME,
        *(spec._replace(aliases=(f"{spec.column.name}.1",)) for spec in specs),
    ]


_EIGHT_HERTZ = _sampled(
    real("GLS", "glideslope deviation", -0.8, 0.8, "DDM"),
    real("LOCD", "localiser deviation", -0.4, 0.4, "DDM"),
    real("RALT", "radio height", 0, 8192, "ft"),
)

_SIXTEEN_HERTZ = _sampled(
    real("GS", "ground speed", -4096, 4096, "kn"),
    real("IVV", "inertial vertical speed", -32768, 32768, "ft/min"),
    real("LATG", "lateral acceleration", -4, 4, "g"),
    real("LONG", "longitudinal acceleration", -4, 4, "g"),
    real("PTCR", "pitch rate", -128, 128, "deg/s"),
    real("ROLR", "roll rate", -128, 128, "deg/s"),
    _angle("TRK", "true track angle"),
    real("VRTG", "normal acceleration", -4, 4, "g"),
    real("YAW", "yaw rate", -128, 128, "deg/s"),
)

_TRACK = [
    whole("REFWEEK", "GPS week", unit="week"),
    real("REFSEC", "GPS second of week", unit="s", format=".6f"),
    real("REFLAT", "latitude", unit="deg", format=".9f"),
    real("REFLON", "longitude", unit="deg", format=".9f"),
    real("REFALT", "height; the ICD names no unit", unit="m", format=".3f"),
]

_MULTIPATH = [
    SAMPLE,
    whole("medll_WeekNo", "GPS week", 0, None, "week"),
    real("medll_Seconds", "GPS second of week", 0, 604800, "s", ".2f"),
    whole("SVN", "PRN; GLONASS slot plus 37", 1, 138),
    whole("medll_ChStatus", "the receiver's tracking status", 1, 2**32),
    whole("medll_Status", "bits of MedllStatus", 1, 2**32),
    real("medll_MPDelay", "multipath delay, valid from 0.1 to 1.2", 0, 3, "chip"),
    real("medll_MPAmp", "amplitude, as a share of the direct", 0, 2, aliases=("medll_MPAAmp",)),
    real("medll_MPPhase", "multipath phase", -math.pi, math.pi, "rad"),
    *repeat(range(12), real("medll_Ires{}", "in-phase residual")),
    *repeat(range(12), real("medll_Qres{}", "quadrature residual")),
]

_SATELLITES = [
    SAMPLE,
    _WEEK,
    real("GSEC", "GPS second of week", 0, 604800, "s", ".2f"),
    whole("SolStat", "0 if there is a position, and so the angles are valid", 0, 2**32),
    whole("nObs", "number of observations", 0, 26),
    *repeat(
        CHANNELS,
        _SATELLITE,
        real("SV_AZ{}", "azimuth", 0, math.tau, "rad"),
        real("SV_EL{}", "elevation", -math.pi / 2, math.pi / 2, "rad"),
        whole("SV_RjC{}", "0: the range is used; 1: bad health; more: rejected", 0, 12),
        # Table 16 starts at 0, but Table 19 has -1.
        whole("SV_HLTH{}", "0: healthy; -1: not known", -1, 16),
    ),
]

_GPS_TIME = ("GWEEK", "GSEC")
_MEDLL_TIME = ("medll_WeekNo", "medll_Seconds")

TRACK = Table(
    "track", ".ref", "icd", "The reference track.", _TRACK, ("REFWEEK", "REFSEC"), _delimiter=" "
)

FLIGHT_TABLES = [
    Table("1hz", ".1Hz", "icd", "GNSS measurements and aircraft data.", _ONE_HERTZ, _GPS_TIME),
    Table("8hz", ".8Hz", "icd", "Aircraft data at 8 Hz.", _EIGHT_HERTZ),
    Table("16h", ".16H", "icd", "Aircraft data at 16 Hz.", _SIXTEEN_HERTZ),
    TRACK,
    Table("mpm", ".mpm", "icd", "MEDLL multipath, a row per satellite.", _MULTIPATH, _MEDLL_TIME),
    Table("sat", ".sat", "icd", "MEDLL satellite data, a row per epoch.", _SATELLITES, _GPS_TIME),
]
