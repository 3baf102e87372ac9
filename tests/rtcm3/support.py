"""Frames, random messages and recordings for the RTCM 3 tests."""

import functools
import json

import gnsscodec
from gnsscodec import rtcm3
from gnsscodec.coding import crc24q
from gnsscodec.rtcm3.message import REGISTERED
from gnsscodec.schema import nodes, values
from gnsscodec.schema.interpreter import interpret
from tests.support import ROOT

SAMPLE = ROOT / "examples" / "data" / "station.rtcm3"
#: The standard's worked example of message 1005.
FRAME_1005 = bytes.fromhex("d300133ed7d30202980edeef34b4bd62ac0941986f33360b98")
NMEA = b"$GPGLL,4916.45,N,12311.12,W,225444,A*31\r\n"
UBX = bytes.fromhex("b5620501020006010f38")

DECLARED = [
    cls
    for layouts in REGISTERED.values()
    for cls in layouts
    if cls.__module__.startswith("gnsscodec.")
]


def frame_of(payload, reserved=0):
    body = (0xD3 << 16 | reserved << 10 | len(payload)).to_bytes(3) + payload
    return body + crc24q(body).to_bytes(3)


def sample_frames(count):
    return [rtcm3.encode(message) for message in records_of(SAMPLE)[:count]]


@functools.cache
def records_of(path):
    return list(gnsscodec.read(path))


def expected_of(path):
    return json.loads(path.with_suffix(".expected.json").read_text())


def rtklib_values(path, kind):
    """The recording that a file of RTKLIB's values belongs to, and those of one kind."""
    rows = [json.loads(line) for line in path.read_text().splitlines()]
    recording = path.with_name(path.name.partition(".")[0] + ".rtcm3")
    return recording, [row for row in rows if row["kind"] == kind]


def frame_at(data, offset):
    return data[offset : offset + 6 + (int.from_bytes(data[offset + 1 : offset + 3]) & 1023)]


class _RandomBits:
    def __init__(self, random):
        self._random = random

    def read(self, width, node, path):
        if isinstance(node, nodes.Constant):
            return node.value
        if isinstance(node, nodes.Announcer) and node.role == "count":
            return self._random.randrange(min(4, 1 << width))
        if isinstance(getattr(node, "kind", None), values.Mask) and node.name != "cell_mask":
            return sum(1 << bit for bit in self._random.sample(range(width), 3))
        if node.name in ("degree", "order"):
            return self._random.randrange(3) + 2 * (node.name == "degree")
        return self._random.getrandbits(width)

    def remaining(self, position):
        return 0


def random_message(cls, random):
    """Every value is equally likely, and lists are short."""
    return interpret(cls, _RandomBits(random)).message
