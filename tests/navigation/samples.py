"""Records and expected values that several test modules use."""

import json
from datetime import datetime

import gnsscodec
from gnsscodec.navigation import GeoEphemeris, GlonassEphemeris, KeplerianEphemeris
from tests.support import ROOT

DATA = ROOT / "examples" / "data"

# Broadcast by R03 and by the GEO with PRN 137.
GLONASS = GlonassEphemeris(
    satellite="R03", utc_time=datetime(2023, 6, 28, 14, 45),
    clock_bias=8.05482268333435e-05, clock_drift=2**-40,
    x=9336403.80859375, y=7143521.97265625, z=22690502.44140625,
    vx=-2747.0569610595703, vy=1423.3474731445312, vz=678.5259246826172,
    ax=0.0, ay=-0.0, az=-1.862645149230957e-06,
    health=0, frequency_channel=5, age=0, frame_time=53550.0,
)  # fmt: skip
GEO = GeoEphemeris(
    satellite="S37", gps_time=datetime(2023, 11, 4, 2, 0, 32), clock_bias=-(2**-20),
    clock_drift=0.0, x=-25372938.24, y=33662847.6, z=23910.0, vx=-0.861875, vy=-1.289375, vz=2.536,
    ax=0.0, ay=0.0, az=0.0, health=1, accuracy=32767.0, issue_of_data=92,
    transmission_time=525628.02,
)  # fmt: skip


def of_type(cls, records):
    return [record for record in records if isinstance(record, cls)]


def gps():
    return of_type(KeplerianEphemeris, gnsscodec.read(DATA / "gps.24n"))[0]


def expected(path):
    return json.loads(path.with_name(path.name + ".expected.json").read_text())


def expected_lines(path, kind):
    lines = path.with_suffix(".expected.jsonl").read_text().splitlines()
    return [item for item in map(json.loads, lines) if item["kind"] == kind]


def rows(path):
    return [line.split() for line in path.read_text().splitlines()[1:]]
