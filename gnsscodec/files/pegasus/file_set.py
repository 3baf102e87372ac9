"""The whole set of PEGASUS files, from the records of any input."""

from __future__ import annotations

import collections
import datetime
from collections.abc import Callable
from typing import IO

from gnsscodec import navigation, sbas, timescales
from gnsscodec.edas.conversion import OneKindOfTime, has_uncalibrated_tag, is_uplinked
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.files.pegasus.catalogue import TABLES
from gnsscodec.files.pegasus.dialects import as_glab_rounds, in_dialect
from gnsscodec.files.pegasus.from_sbas import rows_of
from gnsscodec.files.pegasus.navigation_files import NavigationFiles
from gnsscodec.files.pegasus.table import Dialect, EmptyTable, Row, Table
from gnsscodec.files.pegasus.table_writer import TableWriter
from gnsscodec.navigation import GeoEphemeris, KlobucharParameters, UtcParameters
from gnsscodec.navigation.orbit import Orbit
from gnsscodec.records import Record, walk
from gnsscodec.sbas import l1
from gnsscodec.sbas.message import AnyMessage

#: gLAB adds the signal's time of flight to a time tag in whole seconds.
_FLIGHT = datetime.timedelta(seconds=0.12)
#: And it takes a message to have left the GEO this long before it was received.
_SENT_BEFORE = datetime.timedelta(seconds=1.1)


class FileSet:
    """Writes rows as they come, and the almanacs and ephemerides on ``close``.

    ``open_file`` is given what follows the common stem in a file's name.
    """

    def __init__(
        self,
        open_file: Callable[[str], IO[bytes]],
        *,
        dialect: Dialect = "icd",
        delimiter: str = ";",
        type_0_as_2: bool = False,
        reference_time: datetime.datetime | None = None,
    ) -> None:
        self._open_file = open_file
        self._dialect, self._delimiter, self._type_0_as_2 = dialect, delimiter, type_0_as_2
        self._reference_time = reference_time
        #: How often each kind of thing could not be written.
        self.losses: collections.Counter[str] = collections.Counter()
        self._tables: dict[Table, tuple[TableWriter, IO[bytes]]] = {}
        self._rows: collections.Counter[Table] = collections.Counter()
        self._navigation = NavigationFiles(dialect, self._lose)
        self._recorded: datetime.datetime | None = None
        self._has_frames = False
        self._frames = OneKindOfTime(self._write_frame, self._drop_frame)

    def _lose(self, what: str) -> None:
        self.losses[what] += 1

    def add(self, record: Record) -> None:
        enclosed = None
        for each in walk(record):
            if isinstance(each, sbas.ReceivedFrame):
                enclosed = each.message
                self._add_frame(each)
            elif isinstance(each, AnyMessage):
                if each is not enclosed:
                    self._lose("an SBAS frame without its time and satellite")
            elif isinstance(each, Row):
                self._add_row(each)
            elif isinstance(each, Orbit | KlobucharParameters | UtcParameters):
                self._add_navigation(each)
            elif hasattr(each, "to_navigation"):
                for found in self._extract(each):
                    self._add_navigation(found)
            else:
                self._recorded = getattr(each, "gps_time", None) or self._recorded

    def _extract(self, record: Record) -> list[Record]:
        try:
            near = self._recorded or self._reference_time
            return list(navigation.extract(record, reference_time=near))
        except DecodeError as error:
            self._lose(f"a {error.type_name} whose content is impossible")
            return []

    def _add_navigation(self, record: Record) -> None:
        is_undated = getattr(record, "week_is_truncated", False) or (
            getattr(record, "four_year_interval", 0) is None
        )
        near = self._recorded or (self._reference_time if is_undated else None)
        self._navigation.add(record, near)

    def _add_frame(self, frame: sbas.ReceivedFrame) -> None:
        if frame.message.standard != "l1" or frame.band not in (None, "L1"):
            return self._lose("a frame that is not of L1 SBAS, for which PEGASUS has no table")
        if frame.prn is None:
            return self._lose("an SBAS frame that does not name its satellite (give --prn)")
        if has_uncalibrated_tag(frame):
            return self._lose(
                "an SBAS frame whose EDAS time tag no GPS subframe had calibrated"
                " (give --time-tag-epoch)"
            )
        if frame.gps_time is None:
            return self._lose("an SBAS frame whose time is not known (give --reference-time)")
        self._recorded, self._has_frames = frame.gps_time, True
        return self._frames.add(frame)

    def _drop_frame(self, frame: sbas.ReceivedFrame) -> None:
        if is_uplinked(frame):
            self._lose("an uplink to a GEO whose received frames are written (the times differ)")
        else:
            self._lose("a frame received from a GEO whose uplinks are written (the times differ)")

    def _write_frame(self, frame: sbas.ReceivedFrame) -> None:
        message, time = frame.message, frame.gps_time
        assert time is not None
        assert frame.prn is not None
        is_glab = self._dialect == "glab"
        if is_glab:
            time += _FLIGHT * (time.microsecond == 0)
            time += datetime.timedelta(microseconds=round(time.microsecond, -4) - time.microsecond)
        for row in rows_of(message, frame.prn, time, type_0_as_2=self._type_0_as_2):
            self._add_row(as_glab_rounds(row) if is_glab and row.table.dialect == "glab" else row)
        if isinstance(message, l1.GeoNavigation | l1.GeoAlmanacs):
            for found in self._extract(frame.replace(gps_time=time)):
                if is_glab and isinstance(found, GeoEphemeris):
                    week_start = timescales.from_week(timescales.to_week(found.gps_time)[0], 0)
                    sent = (time - _SENT_BEFORE - week_start).total_seconds()
                    found = found.replace(transmission_time=sent)
                self._add_navigation(found)
        elif loss := self._loss_in(message):
            self._lose(loss)

    def _loss_in(self, message: AnyMessage) -> str | None:
        """What a message holds beyond its rows."""
        match message:
            case l1.DoNotUse() if message.data.value and not self._type_0_as_2:
                return "the data in a type 0 (--type-0-as-2 writes it as fast corrections)"
            case l1.NetworkTime() if message.has_glonass_offset and self._dialect == "icd":
                return "the GLONASS offset in a type 12, which the ICD leaves undefined"
            case sbas.Undecoded() | l1.InternalTest():
                return f"the data in a type {message.number}, for which there is no table"
            case sbas.Message() if not type(message).__module__.startswith(l1.__name__):
                return f"the data in a type {message.number}, for which there is no table"
        return None

    def _add_row(self, given: Row) -> None:
        if (row := in_dialect(given, self._dialect, self._lose)) is None:
            return
        self._rows[row.table] += 1
        if row.table._prn and row.table.dialect == "icd":
            row = row.replace(values={**row.values, "Sample": self._rows[row.table]})
        try:
            self._write(row.table, row)
        except EncodeError as error:
            self._rows[row.table] -= 1
            self._lose(f"a row of {row.table.extension} ({error.reason})")

    def _write(self, table: Table, record: Row | EmptyTable) -> None:
        if table not in self._tables:
            self._tables[table] = TableWriter(self._delimiter), self._open_file(table.extension)
        writer, file = self._tables[table]
        file.write(writer.write(record))

    def close(self) -> int:
        """Writes what is left, and gives the number of files."""
        self._frames.flush()
        # As in gLAB's sets, a type that was never sent still has its table.
        for table in TABLES.values() if self._has_frames else ():
            if table._prn and table.dialect == self._dialect and table not in self._tables:
                self._write(table, EmptyTable(table=table.name, columns=tuple(table.specs)))
        files = list(self._navigation.files())
        for ending, content in files:
            self._open_file(ending).write(content)
        return len(self._tables) + len(files)
