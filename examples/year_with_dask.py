"""Go through an archive of EMS files with Dask, one file in each task.

    python examples/year_with_dask.py FOLDER [WORKERS]

It prints, for each month, the share of EGNOS grid delays that were monitored and their mean.
Each task returns a few numbers rather than its tables, so the archive may be of any size.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from dask.distributed import Client, LocalCluster

import gnsscodec


def monthly_sums(path):
    tables = gnsscodec.columns(path, types="sbas.l1.26")
    if not tables:
        return None
    messages, points = tables["sbas.l1.26"], tables["sbas.l1.26.delays"]
    # Filler past the end of a mask is all zeros, and so looks like a perfect delay of 0 m.
    real = (points["delay"] != 0) | (points["givei"] != 0)
    monitored = real & ~np.isnan(points["delay"] + points["give_variance"])
    month = messages["gps_time"].astype("datetime64[M]")[points["message"]]
    sums = {
        "points": real,
        "monitored": monitored,
        "delay": np.where(monitored, points["delay"], 0),
    }
    return pd.DataFrame(sums).groupby(month).sum()


def survey(client, paths):
    parts = client.gather(client.map(monthly_sums, paths, pure=False))
    total = pd.concat(parts).groupby(level=0).sum()
    return pd.DataFrame(
        {"monitored": total.monitored / total.points, "mean_delay_m": total.delay / total.monitored}
    )


def local_cluster(workers):
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )


if __name__ == "__main__":
    if len(sys.argv) < 2 or not (files := sorted(Path(sys.argv[1]).rglob("*.ems*"))):
        sys.exit("name a folder that holds .ems files")
    with (
        local_cluster(int(sys.argv[2]) if sys.argv[2:] else 2) as cluster,
        Client(cluster) as client,
    ):
        print(survey(client, files).round(3).to_string())
