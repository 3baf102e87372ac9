from datetime import datetime

import numpy as np
import pytest

import gnsscodec
from gnsscodec import sbas
from gnsscodec.export.plots import plot
from gnsscodec.export.plots.series import Series
from gnsscodec.sbas import l1
from gnsscodec.sbas.l1.ionosphere import GridDelay
from tests.streams import DAMAGED, EPOCHS, VENDOR
from tests.support import ROOT, run

pytest.importorskip("matplotlib")
SAMPLES = ROOT / "examples" / "data"


def test_the_map_puts_each_delay_at_its_grid_point():
    usable, unmonitored = (
        GridDelay(delay=2.5, givei=sbas.Givei(3)),
        GridDelay(delay=9.0, givei=sbas.Givei(15)),
    )
    messages = [
        l1.IgpMask(preamble=0x53, band_count=1, band=4, iodi=1, mask=(10, 11)),
        l1.IonosphericDelays(
            preamble=0x53, band=4, block=0, iodi=1, delays=(unmonitored, *[usable] * 14)
        ),
        # Its mask has not come.
        l1.IonosphericDelays(preamble=0x53, band=5, block=0, iodi=1, delays=(usable,) * 15),
    ]
    frames = [
        sbas.ReceivedFrame(prn=123, gps_time=datetime(2020, 1, 1), band="L1", message=m)
        for m in messages
    ]
    grey, coloured = plot(frames).axes[0].collections
    centres = [
        [tuple(path.vertices[:4].mean(axis=0)) for path in c.get_paths()] for c in (grey, coloured)
    ]
    # Band 4 starts at 20 W, with latitudes -75, -65, then -55 on in steps of 5.
    assert centres == [[(-20, -20)], [(-20, -15)]]
    assert coloured.get_array().tolist() == [2.5]


def test_signal_strength_runs_on_over_the_end_of_the_week():
    axes = plot(EPOCHS).axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()] == ["G01 1C", "G02 1C", "G03 1C"]
    assert axes.collections[0].get_array().tolist() == [41, 41, 41, 42, 42, 43, 43]
    starts = [path.vertices[0, 0] for path in axes.collections[0].get_paths()]
    assert starts[:3] == [604_798, 604_800, 604_804]


def test_has_corrections_have_a_panel_each():
    records = list(gnsscodec.read(SAMPLES / "has_pages.txt"))
    clocks = [
        x for r in records if r.type_name == "has.mt1" for x in getattr(r, "clocks", {}).values()
    ]
    drawn = plot(records).axes[3].collections[0].get_array()
    assert sorted(np.ma.compressed(np.ma.masked_invalid(drawn))) == sorted(
        x for x in clocks if isinstance(x, float)
    )


def test_the_timeline_marks_the_gap():
    axes = plot(gnsscodec.read(DAMAGED), "timeline").axes[0]
    assert [t.get_text() for t in axes.get_yticklabels()] == [
        "damage (1)",
        "rtcm3.1002 (6)",
        "rtcm3.4072 (1)",
    ]
    assert [(patch.get_x(), patch.get_width()) for patch in axes.patches] == [(604_800.5, 2)]
    assert plot([VENDOR, VENDOR]).axes[0].get_xlabel() == "Record number"


def test_a_long_series_is_thinned_evenly():
    series = Series()
    for index in range(5 * Series.LIMIT):
        series.add((index, index), index)
    assert series.values == list(range(0, 5 * Series.LIMIT, 8))


def test_the_command(tmp_path):
    assert run("plot", SAMPLES / "egnos.ems", "-o", tmp_path / "a.png").exit_code == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    refused = run("plot", "-", "--kind", "ionosphere", "-o", tmp_path / "b.png", input=DAMAGED)
    assert refused.exit_code == 1
    assert "has no SBAS ionospheric delays" in refused.stderr
    assert not (tmp_path / "b.png").exists()
