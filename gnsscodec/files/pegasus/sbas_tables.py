"""The tables of SBAS messages: ICD Table 7, in the order of Appendix I, and gLAB's dialect.

Most are described once for both dialects. Where a name has two halves, ``"IODS{}|IOD{}"``, the
first is the ICD's, less its suffix, and the second is gLAB's.
"""

from __future__ import annotations

from collections.abc import Callable

from gnsscodec.files.pegasus.table import (
    SAMPLE,
    Dialect,
    Spec,
    Table,
    real,
    repeat,
    text,
    whole,
)

Body = Callable[[Dialect], list[Spec]]

_RECEPTION = [
    whole("GWEEK|RX_WEEK", "GPS week of reception", 0, None, "week"),
    real("GSEC|RX_TOM", "second of week of reception", 0, 604799.99, "s", ".2f"),
    whole("PRN", "the GEO that sent the message", 120, 138),
]


def _slots(dialect: Dialect, last: int, first: int = 1) -> list[str]:
    return [f"{n:02}" if dialect == "glab" else str(n) for n in range(first, last + 1)]


def _sequence(dialect: Dialect) -> list[Spec]:
    if dialect == "icd":
        return [whole("MT", "message type", 0, 63)]
    return [
        whole("CRC_PASS", "1 if the CRC is right", 0, 1),
        whole("VALID", "1 if the message may be used", 0, 1),
        whole("RMT", "message type as received", 0, 63),
        whole("DMT", "message type as decoded", 0, 63),
    ]


def _do_not_use(dialect: Dialect) -> list[Spec]:
    return []


_IODP = whole("IODP", "issue of the PRN mask", 0, 3, aliases=("IOPD",))
_IODI = whole("IODI", "issue of the grid point mask", 0, 3)
_BAND = whole("BN", "band number", 0, 8)
_UDREI = whole("UDREI{}", "user differential range error indicator", 0, 15)


def _prn_mask(dialect: Dialect) -> list[Spec]:
    return [text("SVMASK", "210 mask bits in hex, the first leftmost", digits=54), _IODP]


def _fast(dialect: Dialect) -> list[Spec]:
    def slots(spec: Spec) -> list[Spec]:
        # Type 24 fills six slots. gLAB leaves the others empty, and the ICD zero.
        later = spec._replace(optional=dialect == "glab")
        return repeat(_slots(dialect, 6), spec) + repeat(_slots(dialect, 13, 7), later)

    return [
        whole("TYPE", "message type; for type 24, its block plus 2", 2, 5),
        whole("IODF", "issue of the fast corrections", 0, 3),
        _IODP,
        *slots(real("PRC{}", "pseudorange correction", -256, 255.875, "m", ".3f")),
        *slots(_UDREI),
    ]


def _integrity(dialect: Dialect) -> list[Spec]:
    return [
        *repeat(range(2, 6), whole("IODF{}", "issue of the fast corrections of type x", 0, 3)),
        *repeat(_slots(dialect, 51), _UDREI),
    ]


def _fast_degradation(dialect: Dialect) -> list[Spec]:
    indicator = whole("AI{}", "degradation factor indicator", 0, 15, aliases=("Al{}",))
    return [
        whole("TLAT", "system latency", 0, 15, "s"),
        _IODP,
        *repeat(_slots(dialect, 51), indicator),
    ]


def _degradation(dialect: Dialect) -> list[Spec]:
    covariance = real("CCOV", "bound on the rounding of type 28", format=".1f")
    return [
        real("BRRC", "noise of the range rate correction", 0, 2.046, "m", ".3f"),
        real("CLTCLSB|CLTC_LSB", "rounding of long-term corrections", 0, 2.046, "m", ".3f"),
        real("CLTCV1|CLTC_V1", "long-term bound, velocity code 1", 0, 0.05115, "m/s", ".5f"),
        whole("ILTCV1|ILTC_V1", "long-term interval, velocity code 1", 0, 511, "s"),
        real("CLTCV0|CLTC_V0", "long-term bound, velocity code 0", 0, 2.046, "m", ".3f"),
        whole("ILTCV0|ILTC_V0", "long-term interval, velocity code 0", 0, 511, "s"),
        real("CGEOLSB|CGEO_LSB", "rounding of the GEO's orbit", 0, 0.5115, "m", ".4f"),
        real("CGEOV|CGEO_V", "bound on the GEO's velocity error", 0, 0.05115, "m/s", ".5f"),
        whole("IGEO", "interval of type 9", 0, 511, "s"),
        real("CER", "degradation of timed-out data", 0, 31.5, "m", ".1f"),
        real("CIONOSTEP|CIONO_STEP", "bound on a step in grid delay", 0, 1.023, "m", ".3f"),
        whole("IIONO", "interval of grid delays", 0, 511, "s"),
        real("CIONORAMP|CIONO_RAMP", "rate of grid delays", 0, 0.005115, "m/s", ".6f"),
        whole("RSSUDRE|RSS_UDRE", "1: range terms add as squares", 0, 1),
        whole("RSSIONO|RSS_IONO", "1: ionospheric terms add as squares", 0, 1),
        *[covariance] * (dialect == "glab"),
    ]


def _network_time(dialect: Dialect) -> list[Spec]:
    return [
        # The ICD swaps the descriptions of these two; their names and units are right.
        real("A1WNT", "drift against UTC", -7.45e-9, 7.45e-9, "s/s"),
        real("A0WNT", "offset from UTC", -1, 1, "s", aliases=("AOWNT",)),
        whole("T0T", "reference time", 0, 602112, "s", aliases=("TOT",)),
        whole("WNT", "reference week, modulo 256", 0, 255, "week"),
        whole("DTLS", "leap seconds now", -127, 127, "s"),
        whole("WNLSF", "week of the leap second, modulo 256", 0, 255, "week"),
        whole("DN", "day of the leap second", 1, 7, "day"),
        whole("DTLSF", "leap seconds after it", -127, 127, "s"),
        whole("UTCID", "UTC standard", 0, 7),
        whole("GPSTOW", "GPS time of week", 0, 604799, "s"),
        whole("GPSWN", "GPS week as broadcast, modulo 1024", 0, None, "week"),
        whole("GLONASSIND", "1 if a GLONASS offset is sent", 0, 1),
        text("GLONASSOFF", "GLONASS time offset, which the ICD leaves undefined"),
    ]


def _grid_mask(dialect: Dialect) -> list[Spec]:
    return [
        whole("NB", "number of bands", 0, 9),
        _BAND,
        _IODI,
        text("IGP", "201 mask bits in hex, the first leftmost", digits=52),
    ]


def _long_term(dialect: Dialect) -> list[Spec]:
    glab = dialect == "glab"
    clock = "E" if glab else ""

    def offset(axis: str) -> Spec:
        meaning = f"correction to {axis}"
        return real(f"D{axis}{{}}", meaning, -128, 128, "m", ".3f", aliases=(f"DD{axis}{{}}",))

    def rate(axis: str) -> Spec:
        spec = real(f"D{axis}ROC{{}}", f"rate of the correction to {axis}", -0.0625, 0.0625, "m/s")
        return spec._replace(format=".7f", format_if_zero=("VC{}", "E")) if glab else spec

    return repeat(
        range(1, 5) if glab else range(4),
        whole("VC{}", "velocity code", 0, 1),
        whole("PRN{}|MASK{}", "mask number, not a PRN; 0 if the set is unused", 0, 51),
        whole("IODS{}|IOD{}", "issue of the ephemeris", 0, 255),
        *map(offset, "XYZ"),
        real("DAF0{}", "clock correction", -(2**-21), 2**-21, "s", clock),
        *map(rate, "XYZ"),
        real("DAF1{}", "rate of the clock correction", -(2**-32), 2**-32, "s/s", clock),
        whole("TOA{}", "time of day of applicability", 0, 86384, "s"),
        whole("IODP{}", "issue of the PRN mask", 0, 3),
    )


def _delays(dialect: Dialect) -> list[Spec]:
    return [
        _BAND,
        whole("BI", "block", 0, 13),
        _IODI,
        *repeat(
            _slots(dialect, 15),
            real("DELAY{}", "vertical delay; 63.875 means do not use", 0, 63.875, "m", ".3f"),
            whole("GIVEI{}", "grid ionospheric vertical error indicator", 0, 15),
        ),
    ]


def _circles(dialect: Dialect) -> list[Spec]:
    return [
        whole("NS", "number of service messages", 1, 15),
        whole("IODS", "issue of the service data", 0, 7),
        *repeat(
            range(1, 8),
            real("LAT{}", "latitude of the centre", -90, 90, "deg", ".2f"),
            real("LON{}", "longitude of the centre", -180, 180, "deg", ".2f"),
            whole("RAD{}", "radius indicator", 0, 7),
            whole("SID{}", "service indicator", 0, 15),
        ),
    ]


def _regions(dialect: Dialect) -> list[Spec]:
    return [
        whole("IODS", "issue of the service data", 0, 7),
        whole("NS", "number of service messages", 1, 15),
        whole("MSG", "number of this one, from 1"),
        whole("NR", "number of regions"),
        whole("PC", "priority"),
        whole("DELTAI", "delta UDRE indicator inside"),
        whole("DELTAO", "delta UDRE indicator outside"),
        *repeat(
            range(1, 6),
            whole("LAT1{}", "latitude of corner 1", -90, 90, "deg"),
            whole("LON1{}", "longitude of corner 1", -180, 180, "deg"),
            whole("LAT2{}", "latitude of corner 2", -90, 90, "deg"),
            whole("LON2{}", "longitude of corner 2", -180, 180, "deg"),
            whole("RS{}", "0: triangle; 1: quadrangle"),
        ),
    ]


def _covariances(dialect: Dialect) -> list[Spec]:
    places = (11, 22, 33, 44, 12, 13, 14, 23, 24, 34)
    return [
        _IODP,
        *repeat(
            (1, 2),
            whole("MASK{}", "mask number; 0 if the set is unused", 0, 51),
            whole("SE{}", "scale exponent"),
            *(whole(f"E{place}{{}}", "element of the Cholesky factor") for place in places),
        ),
    ]


def _icd(extension: str, suffix: str, summary: str, body: Body) -> Table:
    def named(spec: Spec) -> Spec:
        stem = spec.column.name.partition("|")[0]
        stems = [stem, *spec.aliases, *["DYROCO"] * (stem == "DYROC0")]
        return spec._replace(
            column=spec.column._replace(name=f"{stem}_S{suffix}"),
            # The ICD's footnotes, and one example, leave out the S.
            aliases=tuple(f"{each}_{s}{suffix}" for each in stems for s in ("S", "")),
            family=spec.family and f"{spec.family.partition('|')[0]}_S{suffix}",
        )

    specs = [SAMPLE, *map(named, _RECEPTION + body("icd"))]
    week, second, prn = (spec.column.name for spec in specs[1:4])
    return Table(extension[1:].lower(), extension, "icd", summary, specs, (week, second), prn)


def _glab(extension: str, summary: str, body: Body) -> Table:
    def named(spec: Spec) -> Spec:
        return spec._replace(
            column=spec.column._replace(name=spec.column.name.rpartition("|")[2]),
            family=spec.family and spec.family.rpartition("|")[2],
        )

    specs = list(map(named, _RECEPTION + body("glab")))
    return Table(extension[1:], extension, "glab", summary, specs, ("RX_WEEK", "RX_TOM"), "PRN")


#: The same messages in each dialect. After ``Sample``, their columns come in the same order.
PAIRS = [
    (_icd(icd, suffix, summary, body), _glab(glab, summary, body))
    for icd, suffix, glab, summary, body in [
        (".MTX", "MT", ".smt", "The type of every message.", _sequence),
        (".M00", "0", ".s00", "Type 0: do not use.", _do_not_use),
        (".M01", "1", ".s01", "Type 1: PRN mask.", _prn_mask),
        (".MFC", "FC", ".sfc", "Types 2 to 5 and 24: fast corrections.", _fast),
        (".M06", "6", ".s06", "Type 6: integrity.", _integrity),
        (".M07", "7", ".s07", "Type 7: degradation of fast corrections.", _fast_degradation),
        (".M10", "10", ".s10", "Type 10: degradation parameters.", _degradation),
        (".M18", "18", ".s18", "Type 18: ionospheric grid point mask.", _grid_mask),
        (".M25", "SC", ".ssc", "Types 25 and 24: long-term corrections.", _long_term),
        (".M26", "26", ".s26", "Type 26: ionospheric delays.", _delays),
    ]
]

SBAS_TABLES = [
    *(icd for icd, _ in PAIRS),
    _icd(".M12", "12", "Type 12: network time and UTC.", _network_time),
    _icd(".M27", "27", "Type 27 of 1998: seven circular service regions.", _circles),
    *(glab for _, glab in PAIRS),
    _glab(".s27", "Type 27 of today: five triangles or quadrangles.", _regions),
    _glab(".s28", "Type 28: clock and ephemeris covariance.", _covariances),
]
