"""The Dask example on a year of daily EMS files: two workers beside one."""

import sys
import tempfile
import time
from pathlib import Path

from dask.distributed import Client
from harness import DATA, Comparison

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "examples"))
from year_with_dask import local_cluster, survey


def elapsed(workers, paths):
    with local_cluster(workers) as cluster, Client(cluster) as client:
        survey(client, paths[:4])
        start = time.perf_counter()
        survey(client, paths)
        return time.perf_counter() - start


def comparisons():
    with tempfile.TemporaryDirectory() as folder:
        day = Path(folder, "day.ems")
        day.write_bytes((DATA / "sbas" / "msas-prn137-20231104-0200.ems").read_bytes() * 24)
        one, two = (elapsed(workers, [day] * 365) for workers in (1, 2))
    yield Comparison(
        f"Dask, a year of EMS, two workers ({two:.0f} s)",
        f"one worker ({one:.0f} s)",
        two,
        one,
        1.3,
    )
