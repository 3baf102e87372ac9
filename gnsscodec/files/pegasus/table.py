"""How a table is described, and the record that holds one of its rows."""

from __future__ import annotations

import datetime
import functools
import types
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, NamedTuple

from gnsscodec import timescales
from gnsscodec.records import Record

Dialect = Literal["icd", "glab"]
#: ``None`` is an empty cell.
Cell = str | int | float | None

AIRCRAFT_TIME = tuple(f"ACUTC_{part}" for part in ("year", "month", "day", "hrs", "mins", "secs"))


class Column(NamedTuple):
    """One column of a table. A limit is ``None`` where the ICD sets none."""

    name: str
    meaning: str
    #: ``int``, ``float`` or ``str``.
    type: type = int
    unit: str | None = None
    minimum: float | None = None
    maximum: float | None = None


class Spec(NamedTuple):
    """A column, and how it is spelled in a file. ``{}`` in a name stands for an index."""

    column: Column
    #: For ``format``; a value that this would round is written in full.
    format: str = ""
    #: A column and a format, which is used instead where that column is zero.
    format_if_zero: tuple[str, str] | None = None
    #: The length of a mask in hex digits.
    digits: int | None = None
    #: Misprints of the name in the ICD, which a file may have copied.
    aliases: tuple[str, ...] = ()
    #: Whether a sound file leaves the cell empty in some rows.
    optional: bool = False
    #: The columns whose sum with this one is the full value.
    fine: tuple[str, ...] = ()
    #: The name that it shares with its repeats, such as ``PRCx_SFC``.
    family: str | None = None


def whole(
    name: str,
    meaning: str,
    minimum: float | None = None,
    maximum: float | None = None,
    unit: str | None = None,
    **spelling: Any,
) -> Spec:
    return Spec(Column(name, meaning, int, unit, minimum, maximum), **spelling)


def real(
    name: str,
    meaning: str,
    minimum: float | None = None,
    maximum: float | None = None,
    unit: str | None = None,
    format: str = "",
    **spelling: Any,
) -> Spec:
    return Spec(Column(name, meaning, float, unit, minimum, maximum), format, **spelling)


def text(name: str, meaning: str, **spelling: Any) -> Spec:
    return Spec(Column(name, meaning, str), **spelling)


def repeat(indexes: Iterable[object], *specs: Spec) -> list[Spec]:
    """All of ``specs`` for the first index, then all for the next."""
    return [_indexed(spec, index) for index in indexes for spec in specs]


def _indexed(spec: Spec, index: object) -> Spec:
    condition = spec.format_if_zero
    return spec._replace(
        column=spec.column._replace(name=spec.column.name.replace("{}", str(index))),
        format_if_zero=condition and (condition[0].format(index), condition[1]),
        aliases=tuple(alias.format(index) for alias in spec.aliases),
        fine=tuple(name.format(index) for name in spec.fine),
        family=spec.column.name.replace("{}", "x"),
    )


SAMPLE = whole("Sample", "row number, from 1")


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """One kind of table file."""

    #: The key in ``TABLES``. Its rows have the type name ``"pegasus." + name``.
    name: str
    #: What its file name ends in.
    extension: str
    #: ``"icd"`` or ``"glab"``.
    dialect: Dialect
    summary: str
    _specs: Iterable[Spec]
    #: The columns of GPS week and second of week.
    _time: tuple[str, str] | None = None
    #: The column of the GEO that sent the message.
    _prn: str | None = None
    #: The only delimiter that it may be written with.
    _delimiter: str | None = None

    def __repr__(self) -> str:
        return f"TABLES[{self.name!r}]"

    @functools.cached_property
    def specs(self) -> Mapping[str, Spec]:
        """:meta private:"""
        return {spec.column.name: spec for spec in self._specs}

    @functools.cached_property
    def columns(self) -> Mapping[str, Column]:
        """Every column that it can have, by name, in the order in which they are written."""
        return types.MappingProxyType({name: spec.column for name, spec in self.specs.items()})

    def row(self, values: Mapping[str, Cell]) -> Row:
        """A row of this table. The values are checked when it is written."""
        return ROW_TYPES[self.name](values=dict(values))


class Row(Record):
    """One row of a table. ``row["PRC1_SFC"]`` is a cell; an empty one is ``None``."""

    #: The table that it belongs to.
    table: ClassVar[Table]

    #: The cells by column name: those columns of the table that the file has.
    values: dict[str, Cell]
    #: The cells of columns that the table does not describe, as text.
    extra: dict[str, str] = {}  # noqa: RUF012

    def __getitem__(self, column: str) -> Any:
        return self.values[column]

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.table.name, self.values, self.extra)

    @classmethod
    def own_tables(cls, records: Sequence[Row]) -> Any:
        from gnsscodec.files.pegasus.arrays import tables_of_rows

        return tables_of_rows(records)

    def total(self, column: str) -> float | None:
        """The full value of a column such as ``PRC0`` or ``GLAT``: it plus its fine parts."""
        fine = [self[name] for name in self.table.specs[column].fine if name in self.values]
        parts = [self[column], *fine]
        return None if None in parts else float(sum(parts))

    @property
    def gps_time(self) -> datetime.datetime | None:
        """From the week and second of week, where the row has them."""
        week, second = map(self.values.get, self.table._time or ("", ""))
        return gps_time_of(week, second)

    @property
    def utc_time(self) -> datetime.datetime | None:
        """From the aircraft's clock, where the row has it. The years 70 to 99 are 19xx."""
        parts: list[Any] = [self.values.get(name) for name in AIRCRAFT_TIME]
        if None in parts:
            return None
        try:
            minute = datetime.datetime(full_year(parts[0]), *parts[1:5])
            return minute + datetime.timedelta(seconds=parts[5])
        except (TypeError, ValueError, OverflowError):
            return None

    @property
    def prn(self) -> int | None:
        """In a table of SBAS messages, the GEO that sent this one."""
        prn = self.values.get(self.table._prn or "")
        return prn if isinstance(prn, int) else None


class EmptyTable(Record, type_name="pegasus.empty_table"):
    """Stands for a table that has a header and no rows."""

    #: A key of ``TABLES``.
    table: str
    columns: tuple[str, ...]

    @classmethod
    def own_tables(cls, records: Sequence[EmptyTable]) -> Any:
        from gnsscodec.files.pegasus.arrays import tables_without_rows

        return tables_without_rows(records)


#: A subclass of ``Row`` for each table gives its rows their type name.
ROW_TYPES: dict[str, type[Row]] = {}


def register(table: Table) -> Table:
    namespace = {"table": table, "__module__": __name__, "__doc__": table.summary}
    ROW_TYPES[table.name] = types.new_class(
        f"Row[{table.name}]",
        (Row,),
        {"type_name": f"pegasus.{table.name}"},
        lambda body: body.update(namespace),
    )
    return table


def _unpickle(table: str, values: dict[str, Cell], extra: dict[str, str]) -> Row:
    return ROW_TYPES[table](values=values, extra=extra)


def full_year(year: int) -> int:
    """Two-digit years cover the ICD's span, 1970 to 2069."""
    return (year - 70) % 100 + 1970 if 0 <= year < 100 else year


def gps_time_of(week: Any, second: Any) -> datetime.datetime | None:
    """``None`` unless both are numbers that make a date."""
    try:
        return timescales.from_week(week, second)
    except (TypeError, ValueError, OverflowError):
        return None
