"""The one writer of all tables."""

from __future__ import annotations

from collections.abc import Iterable

from gnsscodec.errors import EncodeError
from gnsscodec.files.pegasus import cells
from gnsscodec.files.pegasus.catalogue import TABLES, column_named
from gnsscodec.files.pegasus.table import EmptyTable, Row, Table
from gnsscodec.files.pegasus.text import LINE_ENDS
from gnsscodec.framing.lines import quoted
from gnsscodec.records import Record


class TableWriter:
    """Rows of one table to lines. The first record says which table, and which columns."""

    def __init__(self, delimiter: str = ";") -> None:
        if delimiter not in cells.DELIMITERS:
            raise EncodeError(f"the delimiter {delimiter!a} is not one of {cells.DELIMITERS}")
        self._delimiter = delimiter
        self._table: Table | None = None
        self._columns: list[str] = []
        self._extra: list[str] = []

    def write(self, record: Record) -> bytes:
        if isinstance(record, Row) and hasattr(record, "table"):
            table, names, extra = record.table, list(record.values), list(record.extra)
        elif isinstance(record, EmptyTable):
            if record.table not in TABLES:
                raise EncodeError(f"{quoted(record.table)} is unknown", record.type_name, "table")
            table = TABLES[record.table]
            names = [name for name in record.columns if name in table.specs]
            extra = [name for name in record.columns if name not in table.specs]
        else:
            raise EncodeError("it is no row of a PEGASUS table", record.table_name())
        try:
            lines = [] if self._table else [self._header(table, names, extra)]
            if table is not self._table:
                raise EncodeError(
                    "a file holds one table: `convert --to pegasus` writes a file for each"
                )
            if isinstance(record, Row):
                lines.append(self._cells(record))
        except EncodeError as error:
            raise EncodeError(error.reason, record.type_name, error.path) from None
        delimiter, end = table._delimiter or self._delimiter, LINE_ENDS[table.dialect]
        return "".join(delimiter.join(line) + end for line in lines).encode(errors="replace")

    def _header(self, table: Table, names: list[str], extra: list[str]) -> list[str]:
        if not names:
            raise EncodeError("it has no column of its table")
        for name in extra:
            if not name or column_named(table, name):
                raise EncodeError(f"{quoted(name)} cannot name a further column", path="extra")
        self._table, self._extra = table, extra
        self._columns = [name for name in table.specs if name in set(names)]
        return _quoted(self._columns + extra, "extra")

    def _cells(self, row: Row) -> list[str]:
        specs, values = row.table.specs, row.values
        for given, columns in ((values, self._columns), (row.extra, self._extra)):
            if list(given) != columns and (odd := given.keys() ^ set(columns)):
                name = min(odd)
                is_known = name in specs or given is row.extra
                fault = "is not in every row" if is_known else "is not one of this table"
                raise EncodeError(f"the column {quoted(name)} {fault}")
        line = []
        for name in self._columns:
            spec = specs[name]
            format = spec.format
            if spec.format_if_zero and values.get(spec.format_if_zero[0]) == 0:
                format = spec.format_if_zero[1]
            try:
                line.append(cells.spell(spec, values[name], format))
            except ValueError as error:
                raise EncodeError(str(error), path=name) from None
        return line + _quoted((row.extra[name] for name in self._extra), "extra")


def _quoted(texts: Iterable[str], path: str) -> list[str]:
    try:
        return [cells.quote(text) for text in texts]
    except ValueError as error:
        raise EncodeError(str(error), path=path) from None
