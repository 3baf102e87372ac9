"""Puts gpsd's compiled RTCM 3 decoder behind the line protocol. It needs ``gpsdecode``.

gnsscodec conformance run --type 'rtcm3.*' -- python examples/adapter_gpsdecode.py
"""

import json
import re
import subprocess
import sys

# gpsdecode's JSON is not always well formed, so only its keys and their values are picked out.
TOKEN = re.compile(r'"(L1|L2)"?:\{|"(\w+)":("(?:[^"\\]|\\.)*"|-?[0-9.]+|true|false|\[[^{]*?\])')

OBSERVATIONS = {"1001", "1002", "1003", "1004", "1009", "1010", "1011", "1012"}
EPOCH = {"sync": "more_follow", "smoothing": "divergence_free_smoothing"}
EPOCH |= {"station_id": "station_id", "interval": "smoothing_interval"}
SIGNAL = {"ind": "code", "delta": "phase_minus_range", "lockt": "lock_indicator", "CNR": "cnr"}
RANGES = {"l1": "l1_pseudorange_remainder", "l2": "l2_minus_l1_range"}

POSITION = {"x": "x", "y": "y", "z": "z", "h": "antenna_height"}
POSITION |= {"refstation": "virtual_station", "sro": "single_oscillator"}
ANTENNA = {"desc": "antenna_type", "setup_id": "antenna_setup_id", "serial": "antenna_serial"}
ANTENNA |= {"receiver": "receiver_type", "firmware": "receiver_firmware"}
DATE = {"mjd": "modified_julian_day", "sec": "utc_time_of_day", "leapsecs": "leap_seconds"}
DATE |= {"len": "character_count", "units": "text_length", "msg": "text"}
OTHERS = dict.fromkeys(["1005", "1006"], POSITION) | dict.fromkeys(["1013", "1029"], DATE)
OTHERS |= dict.fromkeys(["1007", "1008", "1033"], ANTENNA)


def pairs(output):
    for band, key, value in TOKEN.findall(output):
        try:
            yield ("band", band.lower()) if band else (key, json.loads(value, strict=False))
        except json.JSONDecodeError:
            yield key, value.strip('"')


def observations(number, output):
    values = {"satellites": []}
    for key, value in pairs(output):
        if key == "ident":
            satellite, band = {"satellite_id": value}, "l1"
            values["satellites"].append(satellite)
        elif key == "band":
            band = value
        elif key == "tow":
            values["gps_time_of_week" if number < "1009" else "glonass_time_of_day"] = value / 1000
        elif key in EPOCH:
            values[EPOCH[key]] = json.loads(str(value))
        elif key in SIGNAL:
            satellite[f"{band}_{SIGNAL[key]}"] = value
        elif key in ("prange", "amb", "channel"):
            names = {"prange": RANGES[band], "amb": "l1_ambiguity", "channel": "frequency_channel"}
            satellite[names[key]] = value
    return values


def answer(type_name, frame, options):
    number = type_name.removeprefix("rtcm3.")
    if options or number not in {*OBSERVATIONS, *OTHERS}:
        return {"status": "unsupported"}
    # If gpsdecode crashes, so does this, and the runner reports it.
    done = subprocess.run(["gpsdecode", "-j"], input=frame, stdout=subprocess.PIPE, check=True)
    output = done.stdout.decode("utf-8" if number == "1029" else "latin-1", "replace")
    if '"class":"RTCM3"' not in output:
        return {"status": "rejected"}
    if number in OBSERVATIONS:
        return {"status": "accepted", "values": observations(number, output)}
    names = OTHERS[number] | {"station_id": "station_id"}
    values = {names[key]: value for key, value in pairs(output) if key in names}
    return {"status": "accepted", "values": values}


for line in sys.stdin:
    request_id, type_name, data, *options = line.split()
    reply = answer(type_name, bytes.fromhex(data), options)
    print(json.dumps({"id": int(request_id), **reply}), flush=True)
