"""pyrtcm reads what we write, with the same values."""

import json
import random
import re

import pyrtcm
import pytest

from gnsscodec import rtcm3
from gnsscodec.records import Special
from gnsscodec.rtcm3.message import layout_of
from tests.rtcm3.support import DECLARED, SAMPLE, frame_at, random_message
from tests.support import run

#: What pyrtcm's value is multiplied by, and what is then added, to give ours.
CONVERSIONS = {
    name: conversion
    for names, conversion in {
        # It gives milliseconds, millimetres, kilometres and nanoseconds.
        "DF004 DF034 DF248 DF427 DF428 DF546 DF069 DF070 DF237 DF238 DF218 DF221": (1e-3, 0),
        "DF365 DF366 DF367 DF368 DF369 DF370 DF376 DF377 DF378 DF390": (1e-3, 0),
        "IDF013 IDF014 IDF015 IDF016 IDF017 IDF018 IDF019 IDF020 IDF021 IDF022": (1e-3, 0),
        "DF111 DF112 DF113 DF114 DF115 DF116 DF117 DF118 DF119 IDF036": (1e3, 0),
        "DF513 DF514": (1e-9, 0),
        # It gives tb in quarters of an hour.
        "DF110": (900, 0),
        # It leaves out offsets.
        "DF040": (1, -7),
        "DF166 DF168": (1, 6_370_000),
        "DF167 DF169": (1, 6_350_000),
        "DF173 DF187": (1, 993_000),
        "DF547": (1, 44_244),
        "DF564": (1, 1900),
        "IDF035 IDF037 IDF038": (1, 1),
        # Its faults: scales that are wrong or missing.
        "DF162": (0.5, 0),
        "DF062 DF063": (1e-12, 0),
        "DF064": (1e-3, 0),
        "DF121": (2**-40, 0),
        "DF124 DF125 DF135": (2**-30, 0),
        "DF133": (2**-31, 0),
    }.items()
    for name in names.split()
}
UPDATE_INTERVALS = [1, 2, 5, 10, 15, 30, 60, 120, 240, 300, 600, 900, 1800, 3600, 7200, 10800]
#: It fails on MSM2, drops a layer of 1264, and swaps two fields of the IGS's orbits.
MISREAD = re.compile(r"rtcm3\.(1(0[789]|1[0-3])2|1264|4076_(0[2468]|1[02])1)")
UNKNOWN = re.compile(r"rtcm3\.(63|126[5-9]|1270)")

KNOWN = [
    cls
    for cls in DECLARED
    if not (MISREAD.fullmatch(cls.type_name) or UNKNOWN.fullmatch(cls.type_name))
    and layout_of(cls) not in ("count4", "iod24")
]


def fields_of(parsed):
    """pyrtcm's values by DF number, in the order sent."""
    fields = {}
    for attribute, value in vars(parsed).items():
        if match := re.fullmatch(r"(I?DF\d{3})(_\d+)*", attribute):
            fields.setdefault(match[1], []).append(value)
        elif attribute.startswith("ExtSatInfo"):
            fields.setdefault("DF419", []).append(value)
    return fields


def converted(name, theirs, message):
    if name in ("DF391", "IDF004"):
        return [UPDATE_INTERVALS[index] for index in theirs]
    if name == "DF106":
        return [(0, 30, 45, 60)[index] for index in theirs]
    if name in ("DF394", "DF395", "DF396"):
        cells = len(message.satellite_ids) * len(message.signal_ids)
        width, first = {"DF394": (64, 1), "DF395": (32, 1), "DF396": (cells, 0)}[name]
        return [first + bit for bit in range(width) if theirs[0] >> width - 1 - bit & 1]
    factor, offset = CONVERSIONS.get(name, (1, 0))
    return [value * factor + offset for value in theirs]


def as_text(value):
    text = value.encode() if isinstance(value, str) else value
    return text.decode("latin-1")


@pytest.mark.parametrize("cls", KNOWN, ids=lambda cls: cls.type_name)
def test_pyrtcm_reads_random_messages_alike(cls):
    generator, compared = random.Random(cls.type_name), set()
    for _ in range(6):
        message = random_message(cls, generator)
        parsed = pyrtcm.RTCMReader.parse(rtcm3.encode(message))
        assert f"rtcm3.{parsed.identity}" == cls.type_name
        for name, theirs in fields_of(parsed).items():
            ours = message.df(name)
            ours = list(ours) if isinstance(ours, tuple) else [ours]
            if theirs and isinstance(theirs[0], str):
                ours = map(as_text, ours) if name == "DF140" else ours
                assert "".join(ours).replace("\0", "") == "".join(theirs).replace("\0", ""), name
            else:
                pairs = zip(ours, converted(name, theirs, message), strict=True)
                for our, their in pairs:
                    if our not in (None, Special.DO_NOT_USE):
                        assert our == pytest.approx(their, rel=1e-13, abs=0), name
            compared.add(name)
    assert len(compared) >= 4


def test_a_value_edited_in_json_reaches_pyrtcm():
    lines = run("decode", SAMPLE).stdout.splitlines()
    edited = json.loads(lines[1])
    edited["satellites"][2]["l1_cnr"] = 33.25
    del edited["satellites"][0]
    encoded = run("encode", "-", input="\n".join([json.dumps(edited), *lines[2:4]])).stdout_bytes
    parsed = pyrtcm.RTCMReader.parse(frame_at(encoded, 0), validate=pyrtcm.VALCKSUM)
    assert (parsed.identity, parsed.DF006, parsed.DF009_02, parsed.DF015_02) == (
        "1004",
        4,
        13,
        33.25,
    )
