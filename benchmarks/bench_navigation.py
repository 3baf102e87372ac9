"""Reading RINEX navigation files, against the faster of georinex and cssrlib.

The format is named, as it is to the peers. Detecting it would add a fixed millisecond or two.
"""

import contextlib
import io
import warnings

import georinex
from cssrlib.gnss import Nav
from cssrlib.rinex import rnxdec
from harness import DATA, Comparison, in_turns

import gnsscodec

FILES = {
    "RINEX 2 GPS": "brdc1820.10n",
    "RINEX 2 GLONASS": "brdc0910.09g",
    "RINEX 3.03 mixed": "VILL00ESP_R_20181700000_01D_MN.rnx",
    "RINEX 3.05 mixed": "ESBC00DNK_R_20201770000_01D_MN.rnx",
}


def with_cssrlib(path):
    nav = Nav()
    # It reads no version 2, and says so by printing.
    with contextlib.redirect_stdout(io.StringIO()):
        rnxdec().decode_nav(path, nav)
    return len(nav.eph) + len(nav.geph) + len(nav.seph)


def with_georinex(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return georinex.load(path)


def compare(job, path):
    ours = lambda: list(gnsscodec.read(path, format="rinex-nav", strict=True)), 1
    peers = {"georinex": (lambda: with_georinex(path), 1)}
    if with_cssrlib(path):
        peers["cssrlib"] = lambda: with_cssrlib(path), 1
    _, faster = min(zip(in_turns(*peers.values(), rounds=2), peers, strict=True))
    return Comparison(f"{job} to records", faster, *in_turns(ours, peers[faster], rounds=25), 1.5)


def comparisons():
    for job, name in FILES.items():
        yield compare(job, DATA / "nav" / "rinex" / name)
