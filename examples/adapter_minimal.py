"""A decoder for a part of message 1005 that speaks the line protocol. It has two faults:
it takes ``x`` for unsigned, and it does not check the CRC.

    gnsscodec conformance run --type rtcm3.1005 -- python examples/adapter_minimal.py
"""

import json
import sys


def decode(frame):
    def bits(offset, width):
        return int.from_bytes(frame) >> 8 * len(frame) - offset - width & (1 << width) - 1

    if len(frame) < 25:
        return {"status": "rejected"}
    return {"status": "accepted", "values": {"station_id": bits(36, 12), "x": bits(58, 38) / 1e4}}


for line in sys.stdin:
    request_id, type_name, data, *options = line.split()
    reply = decode(bytes.fromhex(data)) if type_name == "rtcm3.1005" else {"status": "unsupported"}
    print(json.dumps({"id": int(request_id), **reply}), flush=True)
