"""The one reader of all tables."""

from __future__ import annotations

import re

from gnsscodec.files.pegasus import cells
from gnsscodec.files.pegasus.catalogue import column_named, table_with
from gnsscodec.files.pegasus.flight_tables import TRACK
from gnsscodec.files.pegasus.ranges import check_row
from gnsscodec.files.pegasus.table import ROW_TYPES, Cell, EmptyTable, Row, Table
from gnsscodec.files.pegasus.text import TITLE_LINES, Line, Options
from gnsscodec.framing.lines import quoted
from gnsscodec.records import Damage, Record

_NO_CELLS = re.compile(r'[\s;,"\x1a]*$|\s*"?#')
_STARTS_WITH_NUMBER = re.compile(r'[\s;,"]*[+-]?[.,]?\d')
#: Only in a line that has none of this do ``int`` and ``float`` read what ``Numbers`` reads.
_UNUSUAL = re.compile(r"[^0-9eE+\-.;,\t ]|\d{16}|[eE]\+?\d{3}")
_NO_HEADER = "no row of PEGASUS column names comes before it"


class _Header:
    """Reads the rows under one header. ``ValueError`` says what is wrong with either."""

    def __init__(self, table: Table, names: list[str], delimiter: str) -> None:
        self.table = table
        self.rows = 0
        self._delimiter = delimiter
        self._numbers = cells.Numbers(delimiter)
        while not names[-1]:
            names.pop()
        known = [column_named(table, name) for name in names]
        # The ICD prints UTCFF twice, and means UTCF by the first.
        if known.count("UTCFF") == 2 and "UTCF" not in known:
            known[known.index("UTCFF")] = "UTCF"
        self._names = [name or spelled for name, spelled in zip(known, names, strict=True)]
        places: dict[str, int] = {}
        for place, name in enumerate(self._names):
            if name and places.setdefault(name, place) != place:
                both = f"{places[name] + 1} and {place + 1}"
                raise ValueError(f"columns {both} are both named {quoted(name)}")
        self._known = [(places[name], spec) for name, spec in table.specs.items() if name in places]
        self._extra = {name: place for name, place in places.items() if name not in table.specs}
        self._unnamed = [place for place, name in enumerate(names) if not name]
        self._plain = [(spec.column.name, spec.column.type, place) for place, spec in self._known]
        self._all_numbers = all(kind is not str for _, kind, _ in self._plain)
        self._optional = [place for place, spec in self._known if spec.optional]
        in_order = [place for place, _ in self._known] == sorted(place for place, _ in self._known)
        self._is_loose = table is TRACK and in_order and self._names != list(TRACK.specs)

    @property
    def is_loose_track(self) -> bool:
        """Whether it only resembles a track's header, so that five cells go by their order."""
        return self._is_loose and not self.rows

    def empty_table(self) -> EmptyTable:
        columns = (*(name for name, _, _ in self._plain), *self._extra)
        return EmptyTable(table=self.table.name, columns=columns)

    def row(self, line: str) -> Row:
        found = cells.split(line, self._delimiter)
        if len(found) != len(self._names):
            found = self._fitted(line, found)
        for place in self._unnamed:
            if found[place]:
                raise ValueError(f"column {place + 1} holds {quoted(found[place])} but has no name")
        values = self._plain_values(line, found) or self._values(found)
        extra = {name: found[place] for name, place in self._extra.items()}
        return ROW_TYPES[self.table.name](values=values, extra=extra)

    def _fitted(self, line: str, found: list[str]) -> list[str]:
        """The cells of a line that has lost its empty last cells, or gained some."""
        width, count = len(self._names), len(found)
        if self._delimiter == " " and count < width:
            # Only the count of blanks shows an empty cell. Padding would look the same.
            singly = [cell.strip('"') for cell in line.split(" ")]
            if len(singly) == width or self._lacks_only_optional(singly):
                found = singly
        if self._lacks_only_optional(found):
            return found + [""] * (width - len(found))
        if len(found) < width:
            lacking = self._names[count] or "unnamed"
            raise ValueError(
                f"column {count + 1} ({quoted(lacking)[1:-1]}) is missing: "
                f"the row has {count} cells and the header {width}"
            )
        if any(found[width:]):
            hint = "; a decimal comma needs another delimiter" * (self._delimiter == ",")
            raise ValueError(
                f"column {width + 1} has no name: "
                f"the row has {count} cells and the header {width}{hint}"
            )
        return found[:width]

    def _lacks_only_optional(self, found: list[str]) -> bool:
        lacking = range(len(found), len(self._names))
        return (
            bool(lacking)
            and set(lacking) <= set(self._optional)
            and not any(found[place] for place in self._optional if place < len(found))
        )

    def _plain_values(self, line: str, found: list[str]) -> dict[str, Cell] | None:
        """The quick way, for a line of nothing but ordinary numbers."""
        if self._all_numbers and self._numbers.mark == "." and not _UNUSUAL.search(line):
            try:
                return {name: kind(found[place]) for name, kind, place in self._plain}
            except ValueError:
                pass
        return None

    def _values(self, found: list[str]) -> dict[str, Cell]:
        values = {}
        # The ICD's examples have masks that stop early.
        short_masks, mark = self.table.dialect == "icd", self._numbers.mark
        for place, spec in self._known:
            name = spec.column.name
            try:
                values[name] = cells.parse(
                    spec, found[place], self._numbers, short_masks=short_masks
                )
            except ValueError as error:
                self._numbers.mark = mark
                raise ValueError(f"column {place + 1} ({name}): {error}") from None
        return values


def _splits(line: str) -> list[tuple[str, list[str]]]:
    found = []
    for delimiter in cells.DELIMITERS:
        if delimiter in line:
            try:
                found.append((delimiter, cells.split(line, delimiter)))
            except ValueError:
                continue
    return found


def header_in(line: str) -> tuple[Table, list[str], str] | None:
    """The table, column names and delimiter of a line that is a header."""
    for delimiter, names in _splits(line):
        if table := table_with(names):
            return table, names, delimiter
    return None


def track_delimiter(line: str) -> str | None:
    """The delimiter of a line that reads as week, second, latitude, longitude and height."""
    for delimiter, found in _splits(line):
        if len(found) == len(TRACK.specs) and found[0].isdigit():
            try:
                week, second, latitude, longitude, _ = map(cells.Numbers().real, found)
            except ValueError:
                continue
            if week < 10000 and 0 <= second <= 604800 and abs(latitude) <= 90:
                return delimiter if abs(longitude) <= 360 else None
    return None


class TableReader:
    """Lines to rows. A further header starts another table, as in files joined end to end."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._header: _Header | None = None
        #: The lines that are a title if a header follows; ``None`` once it is too late for one.
        self._title: list[Line] | None = []

    def take(self, line: Line) -> list[Record]:
        text = line.text
        if _NO_CELLS.match(text) and not (text.lstrip().startswith("#") and header_in(text)):
            return []
        is_data = _STARTS_WITH_NUMBER.match(text)
        if not is_data and (found := header_in(text.lstrip("# "))):
            records = self._end_table()
            self._title = []
            try:
                self._header = _Header(*found)
            except ValueError as error:
                records.append(line.damage(str(error)))
            return records
        # The reference track's header may say anything (ICD I.17).
        may_be_track = self._header.is_loose_track if self._header else self._title is not None
        if may_be_track and (delimiter := track_delimiter(text)):
            self._header, self._title = _Header(TRACK, list(TRACK.specs), delimiter), []
        if self._header:
            return self._row(self._header, line)
        if self._title is not None and len(self._title) < TITLE_LINES and not _is_numbers(text):
            self._title.append(line)
            return []
        return [*self._end_title(), line.damage(_NO_HEADER)]

    def close(self) -> list[Record]:
        return self._end_title() + self._end_table()

    def _end_title(self) -> list[Record]:
        lines, self._title = self._title or [], None
        return [line.damage("it is no row of PEGASUS column names") for line in lines]

    def _end_table(self) -> list[Record]:
        header, self._header = self._header, None
        return [header.empty_table()] if header and not header.rows else []

    def _row(self, header: _Header, line: Line) -> list[Record]:
        try:
            row = header.row(line.text)
        except ValueError as error:
            return [line.damage(str(error))]
        header.rows += 1
        if header.table._time and (week := header.table._time[0]) in row.values:
            row.values[week] = self._options.full_week(row.values[week])
        if not self._options.check_ranges:
            return [row]
        faults = check_row(row, header.rows)
        return [*(Damage(data=b"", reason=str(each), line=line.number) for each in faults), row]


def _is_numbers(line: str) -> bool:
    words = re.findall(r'[^\s;,"]+', line)
    return len(words) > 2 and 2 * sum(map(cells.is_number, words)) > len(words) + 1
