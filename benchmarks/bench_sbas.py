"""A day of L1 in an EMS file, from text to values, CRC included."""

from __future__ import annotations

import collections
import datetime
from collections.abc import Iterator

import sidereon
from cssrlib.gnss import epoch2time
from cssrlib.sbas import sbasDec
from harness import DATA, Comparison, in_turns

import gnsscodec

HOUR = (DATA / "sbas" / "msas-prn137-20231104-0200.ems").read_bytes().splitlines(keepends=True)
#: The same hour, dated to each hour of its day.
DAY = [line[:13] + b"%02d" % hour + line[15:] for hour in range(24) for line in HOUR]


def sidereon_messages(text: str) -> list[object]:
    """Its messages are made, but their fields are left unread."""
    return [block.decode() for block in sidereon.parse_sbas_ems_lines(text)]


def cssrlib_messages(lines: list[bytes]) -> None:
    """It reads no EMS and checks no CRC, so it is only charged for splitting the lines."""
    decoder = sbasDec()
    decoder.monlevel = 0
    for line in lines:
        prn, year, *rest, _, frame = line.split()
        decoder.time = decoder.time0 = epoch2time([2000 + int(year), *map(int, rest)])
        decoder.decode_cssr(bytes.fromhex(frame.decode()), 0, src=0, prn=int(prn))


def comparisons() -> Iterator[Comparison]:
    data = b"".join(DAY)
    text = data.decode()
    lines = gnsscodec.columns(data)["ems.line"]
    assert lines.size == 86_400
    assert lines["gps_time"][-1] == datetime.datetime(2023, 11, 4, 23, 59, 59)

    costs = in_turns(
        (lambda: gnsscodec.columns(data), len(DAY)),
        (lambda: sidereon_messages(text), len(DAY)),
        rounds=15,
    )
    yield Comparison("A day of EMS to columns", "sidereon", *costs, target=5)
    yield Comparison(
        "A day of EMS to objects",
        "cssrlib",
        *in_turns(
            (lambda: collections.deque(gnsscodec.read(data), maxlen=0), len(DAY)),
            (lambda: cssrlib_messages(DAY), len(DAY)),
            rounds=3,
        ),
        target=25,
    )
