"""Tables and pictures for other tools."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gnsscodec.schema.columnar.table import Table

#: Of the stored tables. Raise it, and add a migration, when a table or column changes meaning.
FORMAT_VERSION = 1


def description_of(table: Table) -> dict[str, Any]:
    """What the cells of a stored table do not say."""
    return {"units": table.units, "links": table.links}
