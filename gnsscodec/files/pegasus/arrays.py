"""Rows as NumPy columns."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from gnsscodec.files.pegasus.catalogue import TABLES
from gnsscodec.files.pegasus.table import AIRCRAFT_TIME, EmptyTable, Row, Table
from gnsscodec.schema.columnar import table as columnar


def tables_of_rows(rows: Iterable[Row]) -> columnar.Tables:
    runs = itertools.groupby(rows, _layout)
    return columnar.join(_arrays(table, names, list(run)) for (table, names), run in runs)


def tables_without_rows(tables: Iterable[EmptyTable]) -> columnar.Tables:
    known = (each for each in tables if each.table in TABLES)
    return columnar.join(_arrays(TABLES[each.table], each.columns, []) for each in known)


def _layout(row: Row) -> tuple[Table, tuple[str, ...]]:
    return row.table, (*row.values, *row.extra)


def _arrays(table: Table, names: Sequence[str], rows: list[Row]) -> columnar.Tables:
    arrays = columnar.Table(len(rows))
    for clock, sources in (("gps_time", table._time), ("utc_time", AIRCRAFT_TIME)):
        if sources and set(sources) <= set(names):
            arrays[clock] = np.array([getattr(row, clock) for row in rows], "datetime64[us]")
    if table._prn in names:
        prns = [row.prn for row in rows]
        arrays["prn"] = np.array(prns, float if None in prns else np.int64)
    by_column = zip(*((*row.values.values(), *row.extra.values()) for row in rows), strict=True)
    for name, values in itertools.zip_longest(names, by_column, fillvalue=()):
        spec = table.specs.get(str(name))
        kind: Any = object
        if spec and spec.column.type is not str:
            is_whole = spec.column.type is int and not spec.optional and None not in values
            kind = np.int64 if is_whole else float
        key = f"extra.{name}" if spec is None else spec.column.name
        arrays[key] = np.array(values, kind)
        if spec and spec.column.unit:
            arrays.units[key] = spec.column.unit
    return {f"pegasus.{table.name}": arrays}
