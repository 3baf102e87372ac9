"""Puts pyrtcm behind the line protocol.

    gnsscodec conformance run --type 'rtcm3.*' -- python examples/adapter_pyrtcm.py

pyrtcm names a field by its DF number. ``explain`` is asked which path has that number, and for
nothing else: every verdict and every value is pyrtcm's.
"""

import collections
import json
import re
import sys

from pyrtcm import RTCMReader
from pyrtcm.exceptions import RTCMMessageError, RTCMParseError, RTCMTypeError

from gnsscodec import rtcm3

FIELD = re.compile(r"(I?DF[0-9]{3})(?:_[0-9]+)*")

OTHER_LAYOUTS = {"count4", "iod24", "edas"}

# From pyrtcm's value to the suite's, where they differ in unit or origin only.
FACTORS = {
    0.001: "DF004 DF034 DF248 DF427 DF428 DF546 "  # ms
    "DF064 DF069 DF070 DF218 DF221 DF237 DF238 DF365 DF366 DF367 DF368 DF369 DF370 DF376 DF377 "
    "DF378 DF390 IDF013 IDF014 IDF015 IDF016 IDF017 IDF018 IDF019 IDF020 IDF021 IDF022",  # mm
    1000: "DF111 DF112 DF113 DF114 DF115 DF116 DF117 DF118 DF119 DF473 IDF036",  # km
    900: "DF110",
    1e-9: "DF513 DF514",
}
FACTOR = {number: factor for factor, numbers in FACTORS.items() for number in numbers.split()}
ORIGIN = {"DF040": -7, "DF173": 993_000, "DF187": 993_000, "DF547": 44_244, "DF564": 1900}
ORIGIN |= {"DF166": 6_370_000, "DF167": 6_350_000, "DF168": 6_370_000, "DF169": 6_350_000}
ORIGIN |= dict.fromkeys(["DF472", "DF474", "DF475", "IDF035", "IDF037", "IDF038"], 1)
INTERVALS = [1, 2, 5, 10, 15, 30, 60, 120, 240, 300, 600, 900, 1800, 3600, 7200, 10800]


def readings(message):
    """pyrtcm's values by DF number, in the order in which it read them."""
    found = collections.defaultdict(list)
    for name, value in vars(message).items():
        if match := FIELD.fullmatch(name):
            found[match[1]].append(value)
    return found


def rows_by_number(frame, options):
    found = collections.defaultdict(list)
    for row in rtcm3.explain(frame, layouts=options.get("layout", ())).rows:
        for number in re.findall(r"I?DF[0-9]{3}", row.ref or ""):
            found[number].append(row)
    return found


def translated(number, rows, values):
    if isinstance(rows[0].value, str):
        yield rows[0].path, "".join(values)
    elif isinstance(rows[0].value, tuple):
        width, first = rows[0].width, int(number != "DF396")
        yield rows[0].path, [n + first for n in range(width) if values[0] >> width - 1 - n & 1]
    elif number in ("DF391", "IDF004"):
        yield rows[0].path, INTERVALS[values[0]]
    elif len(rows) == len(values):
        for row, value in zip(rows, values, strict=True):
            yield row.path, value * FACTOR.get(number, 1) + ORIGIN.get(number, 0)


def answer(frame, options):
    try:
        message = RTCMReader.parse(frame)
    except (RTCMMessageError, RTCMParseError, RTCMTypeError) as error:
        return {"status": "rejected", "reason": str(error)}
    if "Not_Yet_Implemented" in str(message):
        return {"status": "unsupported"}
    rows, values = rows_by_number(frame, options), {}
    for number, read in readings(message).items():
        if number in rows:
            values.update(translated(number, rows[number], read))
    return {"status": "accepted", "values": values}


for line in sys.stdin:
    request_id, type_name, data, *words = line.split()
    options = dict(word.split("=") for word in words)
    reply = {"status": "unsupported"}
    if type_name.startswith("rtcm3.") and options.get("layout") not in OTHER_LAYOUTS:
        reply = answer(bytes.fromhex(data), options)
    print(json.dumps({"id": int(request_id), **reply}), flush=True)
