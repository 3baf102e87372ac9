"""Every table, and which of them a row of column names belongs to."""

from __future__ import annotations

import collections
import functools
import types
from collections.abc import Mapping, Sequence

from gnsscodec.files.pegasus.flight_tables import FLIGHT_TABLES
from gnsscodec.files.pegasus.sbas_tables import SBAS_TABLES
from gnsscodec.files.pegasus.table import Table, register
from gnsscodec.files.pegasus.text import name_key

#: The description of each table, by its name.
TABLES: Mapping[str, Table] = types.MappingProxyType(
    {table.name: register(table) for table in SBAS_TABLES + FLIGHT_TABLES}
)


@functools.cache
def _spellings() -> Mapping[str, Mapping[Table, str]]:
    found: dict[str, dict[Table, str]] = collections.defaultdict(dict)
    for table in TABLES.values():
        for name, spec in table.specs.items():
            found[name_key(name)][table] = name
            for alias in spec.aliases:
                found[name_key(alias)].setdefault(table, name)
    return dict(found)


def column_named(table: Table, spelling: str) -> str | None:
    return _spellings().get(name_key(spelling), {}).get(table)


def table_with(names: Sequence[str]) -> Table | None:
    """The table that has most of these columns, unless they could as well be another's."""
    owners = [_spellings().get(name_key(name), {}) for name in names if name]
    counts = collections.Counter(table for tables in owners for table in tables)
    most = max(counts.values(), default=0)
    if most < 2 or 2 * most < len(owners):
        return None
    best = [table for table, count in counts.items() if count == most]
    if len(best) > 1:
        # gLAB's table of type 0 has only the three columns that all of its tables start with.
        best = [table for table in best if len(table.specs) == most == len(owners)]
    return best[0] if best else None
