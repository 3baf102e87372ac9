import shutil

import numpy as np
import pytest

import gnsscodec
from tests.support import ROOT, run_python


def test_an_archive_on_a_local_cluster(tmp_path):
    pytest.importorskip("dask.distributed")
    sample = ROOT / "examples" / "data" / "egnos.ems"
    records = list(gnsscodec.read(sample))
    shutil.copy(sample, tmp_path / "a.ems")
    later = [r.replace(gps_time=r.gps_time.replace(year=2031, month=7, day=1)) for r in records]
    gnsscodec.write(tmp_path / "b.ems", later)
    delays = [
        entry.delay
        for record in records
        for entry in getattr(record.message, "delays", ())
        if entry.givei != 15 and isinstance(entry.delay, float) and (entry.delay or entry.givei)
    ]
    _, first, second = run_python("examples/year_with_dask.py", tmp_path, 2).splitlines()
    assert second.startswith("2031-07")
    assert float(first.split()[-1]) == float(second.split()[-1]) == round(np.mean(delays), 3)
