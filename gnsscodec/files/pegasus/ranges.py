"""The check of values against the ICD's ranges."""

from __future__ import annotations

import collections
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gnsscodec.files.pegasus.table import Column, Row, full_year
from gnsscodec.records import Record


class OutOfRange(NamedTuple):
    """A value outside the ICD's range. A limit is ``None`` where there is none."""

    #: A key of ``TABLES``.
    table: str
    #: Counted from 1 in its table, without the header.
    row: int
    column: str
    value: float
    minimum: float | None
    maximum: float | None

    def __str__(self) -> str:
        fault = _fault(self.value, self.minimum, self.maximum)
        return f"row {self.row}, column {self.column}: {fault}"


def check_ranges(records: Iterable[Record]) -> Iterator[OutOfRange]:
    """Each value of the table rows among ``records`` that is outside the ICD's range."""
    counts: collections.Counter[str] = collections.Counter()
    for record in records:
        if isinstance(record, Row):
            counts[record.table.name] += 1
            yield from check_row(record, counts[record.table.name])


def check_row(row: Row, number: int) -> Iterator[OutOfRange]:
    for name, value in row.values.items():
        column = row.table.columns.get(name)
        if column and isinstance(value, int | float) and range_fault(column, value):
            yield OutOfRange(row.table.name, number, name, value, column.minimum, column.maximum)


def range_fault(column: Column, value: float | None) -> str | None:
    if value is None:
        return None
    meant = full_year(int(value)) if column.unit == "year" else value
    return _fault(meant, column.minimum, column.maximum)


def _fault(value: float, minimum: float | None, maximum: float | None) -> str | None:
    if minimum is not None and value < minimum:
        return f"{value} is below the ICD's minimum, {minimum}"
    if maximum is not None and value > maximum:
        return f"{value} is above the ICD's maximum, {maximum}"
    return None
