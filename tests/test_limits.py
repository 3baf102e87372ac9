"""Input past the stated limits is refused under a cap on memory. Each format tests its own too."""

import pytest

from tests.support import run_python

PROGRAM = r'''
import bz2, io, lzma, resource, sys, zlib
import gnsscodec
from gnsscodec import formats, rtcm3, schema

formats.import_all_types()
schema.dissect(rtcm3.message_class(1005), schema.BitString())
import numpy
with open("/proc/self/statm") as file:
    in_use = int(file.read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + (48 << 20),) * 2)


class Endless(io.RawIOBase):
    """100 MB with no line end."""

    left = 400

    def read(self, size):
        self.left -= 1
        return b"7" * 250_000 if self.left >= 0 else b""


def outcome(source, format):
    try:
        records = gnsscodec.read(source, format=format)
        return {(record.type_name, len(record.data) <= 1 << 16) for record in records}
    except gnsscodec.FormatError as error:
        return str(error)


for format in ("ems", "sbs", "has-text", "rtcm3", "ubx", "rrlp", "jsonl"):
    print(format, outcome(Endless(), format))

bomb = bz2.compress(b"7" * (1 << 20), 1) * 1000
print("bomb", outcome(bomb, "rtcm3"))

# An xz stream whose header asks for a dictionary of 4 GiB.
greedy = bytearray(lzma.compress(b"7", preset=0))
greedy[16] = 40
greedy[20:24] = zlib.crc32(greedy[12:20]).to_bytes(4, "little")
print("xz", outcome(bytes(greedy), None))
'''


@pytest.mark.skipif("sys.platform != 'linux'", reason="the cap is set through Linux's /proc")
def test_refusals_under_a_memory_cap():
    outcomes = dict(line.split(" ", 1) for line in run_python("-c", PROGRAM).splitlines())
    assert outcomes.pop("jsonl") == "line 1 is longer than 4194304 bytes"
    assert outcomes.pop("bomb") == "it unpacks to over 500 times its size; unpack it first"
    assert "Memory usage limit" in outcomes.pop("xz")
    assert set(outcomes.values()) == {"{('damage', True)}"}
