"""Runs gLAB on SBAS frames, with the sample ephemerides and ranges made from them."""

import collections
import shutil
import subprocess

import numpy as np

import gnsscodec
from gnsscodec import navigation
from gnsscodec.files import rinex_nav
from tests.corrections.frames import NOON, at
from tests.support import ROOT

PROGRAM = shutil.which("gLAB")
_RADIUS, _ECCENTRICITY_SQUARED = 6_378_137, 0.00669437999014


def sample_ephemerides():
    records = gnsscodec.read(ROOT / "examples/data/mixed.rnx")
    return [each for each in records if isinstance(each, navigation.KeplerianEphemeris)]


class Site:
    def __init__(self, latitude, longitude):
        self.latitude, self.longitude = latitude, longitude
        phi, lam = np.radians([latitude, longitude])
        self.up = np.array([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
        self.east = np.array([-np.sin(lam), np.cos(lam), 0])
        normal = _RADIUS / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(phi) ** 2)
        self.position = normal * self.up * [1, 1, 1 - _ECCENTRICITY_SQUARED]

    def sight(self, ephemeris, seconds):
        line = ephemeris.position(at(np.array(seconds) - 0.075)) - self.position
        east, north, up = line @ self.east, line @ np.cross(self.up, self.east), line @ self.up
        return {
            "latitude": self.latitude,
            "longitude": self.longitude,
            "azimuth": np.degrees(np.arctan2(east, north)),
            "elevation": np.degrees(np.arctan2(up, np.hypot(east, north))),
        }

    def in_view(self, ephemerides, seconds):
        return [each for each in ephemerides if self.sight(each, seconds)["elevation"].min() > 6]


def _observations(site, ephemerides, seconds):
    header = [
        ("     3.04           OBSERVATION DATA    M", "RINEX VERSION / TYPE"),
        ("".join(f"{x:14.4f}" for x in site.position), "APPROX POSITION XYZ"),
        *((f"{letter}    4 C1C L1C C5Q L5Q", "SYS / # / OBS TYPES") for letter in "GE"),
        ("     1.000", "INTERVAL"),
        (f"  {NOON:%Y    %m    %d    %H    %M}    0.0000000     GPS", "TIME OF FIRST OBS"),
        ("", "END OF HEADER"),
    ]
    yield from (f"{text:60}{label}\n" for text, label in header)
    times = at(seconds)
    ranges = {
        each.satellite: np.linalg.norm(each.position(times) - site.position, axis=1)
        - each.clock(times) * navigation.SPEED_OF_LIGHT
        for each in ephemerides
    }
    for index, second in enumerate(seconds):
        yield f"> {at(second):%Y %m %d %H %M %S}.0000000  0{len(ranges):3}\n"
        for name, metres in ranges.items():
            values = metres[index] / np.array([1, 0.190293673, 1, 0.254828049])
            yield name + "".join(f"{value:14.3f}  " for value in values) + "\n"


def run(folder, frames, site, ephemerides, seconds, *options, signal="sbas1f"):
    """Its lines by label, satellite and second after noon; fields count from 1, as in its help."""
    gnsscodec.write(folder / "in.ems", frames, format="ems")
    (folder / "in.rnx").write_bytes(rinex_nav.encode(ephemerides, version=3))
    (folder / "in.obs").write_text("".join(_observations(site, ephemerides, seconds)))
    command = [
        PROGRAM, "-input:obs", "in.obs", "-input:nav", "in.rnx", f"-input:{signal}", "in.ems",
        "-pre:smooth", "0", "--pre:cs:ncon", "--pre:cs:sf", "-pre:geosel", "123",
        "--model:brdctranstime", "-print:none", *options,
    ]  # fmt: skip
    done = subprocess.run(command, cwd=folder, capture_output=True, check=True, encoding="latin-1")
    lines = collections.defaultdict(dict)
    for fields in map(str.split, done.stdout.splitlines()):
        if len(fields) > 7 and fields[0].startswith("SBAS") and fields[5] in ("GPS", "GAL"):
            name = f"{'G' if fields[5] == 'GPS' else 'E'}{int(fields[6]):02}"
            lines[fields[0].rstrip("*")][name, round(float(fields[3])) - 43_200] = [None, *fields]
    return lines
