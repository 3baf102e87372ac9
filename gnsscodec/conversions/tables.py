"""``convert --to csv`` and ``--to parquet``: a file for each table."""

from __future__ import annotations

import json

from gnsscodec.conversions import Job, Target


def _to_csv(job: Job) -> None:
    from gnsscodec.export import FORMAT_VERSION, description_of
    from gnsscodec.export.csv import write_csv
    from gnsscodec.export.spool import Spool

    spool = Spool(job.scratch(), job.column_chunks())
    for name, shape in spool.shapes.items():
        with job.output(f"{name}.csv") as file:
            write_csv(file, shape, spool.pieces(name))
    tables = {name: description_of(shape) for name, shape in spool.shapes.items()}
    with job.output("metadata.json") as file:
        file.write(
            json.dumps({"format_version": FORMAT_VERSION, "tables": tables}, indent=1).encode()
        )


def _to_parquet(job: Job) -> None:
    from gnsscodec.export.parquet import library, write_parquet
    from gnsscodec.export.spool import Spool

    library()  # A missing extra should stop the work before it starts.
    spool = Spool(job.scratch(), job.column_chunks())
    for name, shape in spool.shapes.items():
        with job.output(f"{name}.parquet") as file:
            write_parquet(file, name, shape, spool.pieces(name))


TARGETS = [
    Target(
        name="csv",
        summary="A folder with a table per type; units are in metadata.json.",
        run=_to_csv,
        folder=True,
    ),
    Target(name="parquet", summary="A folder with a table per type.", run=_to_parquet, folder=True),
]
