"""A bit-exact codec for GNSS augmentation data."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from gnsscodec.errors import DecodeError, EncodeError, Error, FormatError, MissingExtraError

if TYPE_CHECKING:
    from gnsscodec.api import column_chunks, columns, explain, from_json, read, write
    from gnsscodec.bits import BitString
    from gnsscodec.export.parquet import read_parquet
    from gnsscodec.records import Damage, Record, Special, walk
    from gnsscodec.schema.columnar.table import Table
    from gnsscodec.schema.json import to_json

__version__ = "0.1.0"

__all__ = [
    "BitString",
    "Damage",
    "DecodeError",
    "EncodeError",
    "Error",
    "FormatError",
    "MissingExtraError",
    "Record",
    "Special",
    "Table",
    "column_chunks",
    "columns",
    "explain",
    "from_json",
    "read",
    "read_parquet",
    "to_json",
    "walk",
    "write",
]

# Each name is imported on first use, so that ``import gnsscodec`` costs next to nothing.
_HOMES = {
    "BitString": "bits",
    "Damage": "records",
    "Record": "records",
    "Special": "records",
    "walk": "records",
    "Table": "schema.columnar.table",
    "read_parquet": "export.parquet",
    "to_json": "schema.json",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module 'gnsscodec' has no attribute {name!r}")
        value = getattr(importlib.import_module(f"gnsscodec.{_HOMES.get(name, 'api')}"), name)
        globals()[name] = value
        return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
