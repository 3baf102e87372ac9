"""A row of an SBAS table in the other dialect, and what is lost on the way."""

from __future__ import annotations

from collections.abc import Callable

from gnsscodec.files.pegasus.sbas_tables import PAIRS
from gnsscodec.files.pegasus.table import Dialect, Row, Table

#: Is told the kind of thing that was not written.
Lose = Callable[[str], None]


def _renaming(icd: Table, glab: Table) -> dict[str, str]:
    names = [name for name in glab.specs if name not in ("CRC_PASS", "VALID", "DMT", "CCOV")]
    return dict(zip(names, list(icd.specs)[1:], strict=True))


_TO_ICD = {glab: (icd, _renaming(icd, glab)) for icd, glab in PAIRS}
_TO_GLAB = {icd: (glab, {b: a for a, b in names.items()}) for glab, (icd, names) in _TO_ICD.items()}
_WITHOUT_COUNTERPART = {
    "m12": "type 12, for which gLAB's dialect has no table (--dialect icd has)",
    "m27": "type 27 of 1998, for which gLAB's dialect has no table (--dialect icd has)",
    "s27": "type 27, whose regions are no longer the ICD's circles (--dialect glab holds them)",
    "s28": "type 28, for which the ICD has no table (--dialect glab has)",
}


def in_dialect(row: Row, dialect: Dialect, lose: Lose) -> Row | None:
    """The tables that are not of SBAS messages are the same in both."""
    if row.table.dialect == dialect or not row.table._prn:
        return row
    if row.table.name in _WITHOUT_COUNTERPART:
        lose(_WITHOUT_COUNTERPART[row.table.name])
        return None
    table, names = (_TO_ICD if dialect == "icd" else _TO_GLAB)[row.table]
    values = {names[name]: value for name, value in row.values.items() if name in names}
    if dialect == "glab":
        if "RMT" in values:
            values.update(CRC_PASS=1, VALID=1, DMT=values["RMT"])
        elif "CCOV" in table.specs:
            values["CCOV"] = None
    elif 0 in (row.values.get("CRC_PASS"), row.values.get("VALID")):
        lose("a bad frame, which the ICD's tables cannot mark (--dialect glab does)")
        return None
    elif row.values.get("CCOV"):
        lose("C_covariance of type 10, for which the ICD has no column (--dialect glab has)")
    elif table.name == "mfc":
        for name, value in row.values.items():
            if value is None and row.table.specs[name].optional:
                values[names[name]] = table.columns[names[name]].type(0)
        # The ICD's column says only which block it is. The row in .M00 shows where it came from.
        if values.get("TYPE_SFC") == 0:
            values["TYPE_SFC"] = 2
    return table.row(values).replace(extra=row.extra)


def as_glab_rounds(row: Row) -> Row:
    """The writer keeps every digit of a value. Those that gLAB prints still give the same bits."""
    specs = row.table.specs
    return row.table.row(
        {
            name: float(format(value, specs[name].format)) if isinstance(value, float) else value
            for name, value in row.values.items()
        }
    )
