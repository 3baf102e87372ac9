"""SBAS messages as table rows.

Rows are made in gLAB's dialect, which holds more, but for type 12, which only the ICD has.
"""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator, Sequence

from gnsscodec import timescales
from gnsscodec.files.pegasus.catalogue import TABLES
from gnsscodec.files.pegasus.table import Cell, Row
from gnsscodec.sbas import BadFrame, l1
from gnsscodec.sbas.message import AnyMessage

_SLOTS = 13
#: The largest delay, which stands for "do not use".
_DO_NOT_USE = 63.875
_SET_CELLS = 13
_COVARIANCE = ("e11", "e22", "e33", "e44", "e12", "e13", "e14", "e23", "e24", "e34")

Cells = Sequence[Cell]


def rows_of(
    message: AnyMessage, prn: int, gps_time: datetime.datetime, *, type_0_as_2: bool
) -> Iterator[Row]:
    """The row of an L1 frame in the sequence of types, then the rows of its content."""
    number = message.number
    tables: list[tuple[str, Cells]]
    if isinstance(message, BadFrame):
        tables = [("smt", (0, 0, number, 0))]
    elif type_0_as_2 and isinstance(message, l1.DoNotUse) and (body := message.embedded_message()):
        tables = [("smt", (1, 1, 0, 2)), ("s00", ()), ("sfc", _fast(0, body))]
    else:
        tables = [("smt", (1, 1, number, number)), *_content(message)]
    reception = (*timescales.to_week(gps_time), prn)
    for name, cells in tables:
        columns = (column for column in TABLES[name].columns.values() if column.name != "Sample")
        yield TABLES[name].row(
            {
                column.name: None if cell is None else column.type(cell)
                for column, cell in zip(columns, (*reception, *cells), strict=True)
            }
        )


def _content(message: AnyMessage) -> Iterator[tuple[str, Cells]]:
    match message:
        case l1.DoNotUse():
            yield "s00", ()
        case l1.PrnMask():
            yield "s01", (_mask(message.mask, 54), message.iodp)
        case l1.FastCorrections():
            yield "sfc", _fast(message.number, message)
        case l1.Integrity():
            yield "s06", (*message.iodf, *message.udrei)
        case l1.FastDegradation():
            yield "s07", (message.system_latency, message.iodp, *message.ai)
        case l1.DegradationParameters():
            yield "s10", _fields(message, "b_rrc", "c_covariance")
        case l1.NetworkTime():
            yield "m12", (*_fields(message, "a1", "has_glonass_offset"), "0")
        case l1.IgpMask():
            yield "s18", (message.band_count, message.band, message.iodi, _mask(message.mask, 52))
        case l1.MixedCorrections():
            yield "sfc", _fast(message.block + 2, message)
            yield "ssc", (*_long_term(message.half), *[0] * 2 * _SET_CELLS)
        case l1.LongTermCorrections():
            yield "ssc", _joined(map(_long_term, message.halves))
        case l1.IonosphericDelays():
            delays = _joined(
                (each.delay if isinstance(each.delay, float) else _DO_NOT_USE, each.givei)
                for each in message.delays
            )
            yield "s26", (message.band, message.block, message.iodi, *delays)
        case l1.ServiceRegions():
            regions = _joined(_fields(each, "latitude_1", "shape") for each in message.regions)
            yield "s27", (*_fields(message, "iods", "delta_udre_outside"), *regions)
        case l1.Covariances():
            names = ("mask_number", "scale_exponent", *_COVARIANCE)
            sets = (getattr(each, name) for each in message.covariances for name in names)
            yield "s28", (message.iodp, *sets)


def _fields(struct: l1.Region | AnyMessage, first: str, last: str) -> Cells:
    """A run of fields that the table has in their broadcast order."""
    names = struct.__struct_fields__
    return [getattr(struct, name) for name in names[names.index(first) : names.index(last) + 1]]


def _joined(groups: Iterable[Cells]) -> Cells:
    return [cell for group in groups for cell in group]


def _mask(positions: Iterable[int], digits: int) -> str:
    return f"{sum(1 << 4 * digits - position for position in positions):0{digits}X}"


def _fast(number: int, message: l1.FastCorrections | l1.MixedCorrections) -> Cells:
    unused = [None] * (_SLOTS - len(message.corrections))
    return [
        *(number, message.iodf, message.iodp),
        *(each.prc for each in message.corrections),
        *unused,
        *(each.udrei for each in message.corrections),
        *unused,
    ]


def _long_term(half: l1.LongTermHalf) -> Cells:
    """Two sets. With velocity code 1 a half has one satellite, and its second set is zero."""
    cells: list[Cell] = []
    for each in half.body.corrections:
        rates: Cells = [0] * 5
        if isinstance(each, l1.LongTermCorrectionWithRates):
            rates = (each.dvx, each.dvy, each.dvz, each.daf1, each.time_of_day)
        code = isinstance(half.body, l1.WithRates)
        cells += (code, each.mask_number, each.iode, each.dx, each.dy, each.dz, each.daf0)
        cells += (*rates, half.body.iodp)
    return cells + [0] * (2 * _SET_CELLS - len(cells))
