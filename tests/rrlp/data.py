"""The recorded and the made-up PDUs in ../shared/data."""

from datetime import datetime

from gnsscodec import rrlp
from tests.support import json_lines, shared_file

#: Near the time at which the operator's server sent the first real PDU.
APRIL_2018 = datetime(2018, 4, 16)


def rows(name):
    return json_lines(shared_file(f"rrlp/{name}").read_text(encoding="utf-8"))


def real_pdus():
    return [
        rrlp.decode(bytes.fromhex(line))
        for line in shared_file("rrlp/real.hex").read_text().split()
    ]
