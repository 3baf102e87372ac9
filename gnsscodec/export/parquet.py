"""Tables as Parquet files, and back."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any

import msgspec

from gnsscodec.errors import FormatError, import_extra
from gnsscodec.export import FORMAT_VERSION, description_of
from gnsscodec.schema.columnar.table import Table, Tables
from gnsscodec.schema.json import parse

_KEY = b"gnsscodec"


class _Versioned(msgspec.Struct):
    format_version: int


class _About(msgspec.Struct):
    table: str
    links: dict[str, str]
    units: dict[str, str]


def library() -> Any:
    return import_extra("pyarrow.parquet", "parquet")


def write_parquet(file: IO[bytes], name: str, shape: Table, pieces: Iterable[Table]) -> None:
    about = {"format_version": FORMAT_VERSION, "table": name, **description_of(shape)}
    schema = shape.to_arrow().schema.with_metadata({_KEY: json.dumps(about)})
    with library().ParquetWriter(file, schema, compression="zstd") as writer:
        for piece in pieces:
            writer.write_table(piece.to_arrow().select(schema.names))


def read_parquet(path: str | os.PathLike[str]) -> Tables:
    """A file or folder that ``convert --to parquet`` wrote, as ``columns`` gave it."""
    files = sorted(Path(path).glob("*.parquet")) if Path(path).is_dir() else [Path(path)]
    if not files:
        raise FormatError(f"{path} holds no .parquet file")
    return dict(map(_read, files))


def _read(path: Path) -> tuple[str, Table]:
    parquet = library()
    with path.open("rb") as file:
        try:
            stored = parquet.ParquetFile(file).read()
            text = (stored.schema.metadata or {})[_KEY]
            version = parse(text, _Versioned).format_version
            about = parse(text, _About) if version == FORMAT_VERSION else None
        except (KeyError, ValueError, OSError, msgspec.DecodeError):
            raise FormatError(f"{path} is no Parquet file written by gnsscodec") from None
    if about is None:
        raise FormatError(f"{path} has format version {version}, which needs a newer gnsscodec")
    table = Table(stored.num_rows, about.links)
    table.units.update(about.units)
    table.update({name: stored[name].to_numpy() for name in stored.column_names})
    return about.table, table
