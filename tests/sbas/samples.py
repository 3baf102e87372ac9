"""Frames for the tests of SBAS and of its carriers."""

import datetime
import functools
import io
import itertools
import math

import gnsscodec
from gnsscodec import sbas
from gnsscodec.records import Damage
from gnsscodec.sbas import dfmc
from tests.support import ROOT

SAMPLE = ROOT / "examples" / "data" / "egnos.ems"
NOON = datetime.datetime(2024, 3, 14, 12)

# From ESA-EGN-EPO-ICD-0031, sections 2.3 and 2.4.
TYPE_3 = "530CC003FD8003FDC003FFBFF4003FE8003FFBFF7FEB979B9579B9954CC09780"
TYPE_36 = "391EEE777EE7777EEEE777E777777EEEE77EEE7000000000000000001DA24400"
CLASSIC = f"120 18 03 31 23 59 59 3 {TYPE_3}\n".encode()
MULTI_BAND = f"136 18 03 26 11 08 31.844986 L5 00FA 36 {TYPE_36}\n".encode()

_BOUND = dict.fromkeys(["e11", "e22", "e33", "e44", "e12", "e13", "e14", "e23", "e24", "e34"], 0)
_BOUND.update(scale_exponent=0, dfrei=sbas.Dfrei.DO_NOT_USE, r_corr_factor=0)
#: As L1, the first 14 bits of each of these say "do not use".
LOOKS_LIKE_L1 = dfmc.GeoEphemeris40(
    preamble=9, iodg=0, inclination=0, eccentricity=0, semi_major_axis=42_164_000.0,
    time_of_day=7200, **_BOUND,
)  # fmt: skip
LOOKS_LIKE_L1_A = dfmc.GeoEphemeris40A(
    preamble=9, iodg=0, inclination=0x12345679 * math.pi * 2**-34, eccentricity=0x4ABCD * 2**-31,
    time_of_day=7200, clock_range_bias=-100.04, clock_range_drift=0, **_BOUND,
)  # fmt: skip


@functools.cache
def sample_lines():
    return tuple(gnsscodec.read(SAMPLE))


@functools.cache
def recorded(path, **options):
    return tuple(gnsscodec.read(path, **options))


def frames(records):
    return [record for record in records if isinstance(record, sbas.ReceivedFrame)]


def damage(records):
    return [record for record in records if isinstance(record, Damage)]


def written(records, format=None):
    file = io.BytesIO()
    gnsscodec.write(file, records, format=format)
    return file.getvalue()


def in_rotation(messages, first=0):
    cycle = itertools.cycle(sbas.PREAMBLES[messages[0].standard])
    preambles = itertools.islice(cycle, first, None)
    return [each.replace(preamble=next(preambles)) for each in messages]
