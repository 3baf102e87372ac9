"""The binary formats. An input is a byte for the format, one for the mode, and the stream.

In half of the modes every checksum is first made right, or the fuzzer would never get past one.
"""

import binascii
import itertools
import zlib

import numpy as np

from fuzz.readers import SEED_BYTES, check_format
from gnsscodec import coding, has, sbas
from gnsscodec.files.log_envelopes import novatel_crc
from gnsscodec.framing import ubx
from gnsscodec.testing.conformance import suite

_SEALED = 16


def _frames(data, sync, size_of):
    """The start and end of each frame that the headers claim."""
    end = 0
    while (start := data.find(sync, end)) >= 0:
        end = start + size_of(data[start : start + 10].ljust(10, b"\0"))
        if end > len(data):
            return
        yield start, end


def _little(data):
    return int.from_bytes(data, "little")


def _seal_rtcm3(data):
    for start, end in _frames(data, b"\xd3", lambda head: int.from_bytes(head[1:3]) % 1024 + 6):
        data[end - 3 : end] = coding.crc24q(data[start : end - 3]).to_bytes(3)


def _seal_edas(data):
    start = 0
    while start + 11 <= len(data):
        body, kind = start + 8, data[start + 4]
        if kind == 2:
            end = body + 2 + int.from_bytes(data[body : body + 2]) % 0x8000
        else:
            end = body + (int.from_bytes(data[body + 1 : body + 3]) % 1024 + 6 if kind else 0)
            frame = data[body:end]
            _seal_rtcm3(frame)
            data[body:end] = frame
        data[start : start + 4] = zlib.crc32(data[body:end]).to_bytes(4, "little")
        start = end


def _seal_bits(data, start, size, covered):
    if start + size <= len(data):
        value, spare = int.from_bytes(data[start : start + size]), 8 * size - covered
        crc = coding.crc24q_bits(value >> spare, covered)
        data[start : start + size] = ((value >> spare << 24 | crc) << spare - 24).to_bytes(size)


def _seal_sbas(data):
    for start in range(0, len(data), 32):
        _seal_bits(data, start, 32, 226)


def _seal_has(data):
    if 61 <= len(data) <= 64:
        _seal_bits(data, 0, len(data), 462)


def _seal_ubx(data):
    for start, end in _frames(data, ubx.SYNC, lambda head: _little(head[4:6]) + 8):
        data[end - 2 : end] = ubx.checksum(data[start + 2 : end - 2])


def _seal_sbf(data):
    for start, end in _frames(data, b"$@", lambda head: max(_little(head[6:8]), 8)):
        crc = binascii.crc_hqx(data[start + 4 : end], 0)
        data[start + 2 : start + 4] = crc.to_bytes(2, "little")


def _seal_novatel(data):
    def size_of(head):
        return max(head[3] + _little(head[8:10]), 10) + 4

    for start, end in _frames(data, b"\xaa\x44\x12", size_of):
        data[end - 4 : end] = novatel_crc(data[start : end - 4]).to_bytes(4, "little")


SEALS = {
    "rtcm3": _seal_rtcm3,
    "edas": _seal_edas,
    "edas-rtcm3": _seal_rtcm3,
    "sbas": _seal_sbas,
    "has": _seal_has,
    "ubx": _seal_ubx,
    "sbf": _seal_sbf,
    "novatel": _seal_novatel,
}


def _check_symbols(framer, data):
    framer.feed(np.unpackbits(np.frombuffer(data, np.uint8)))
    framer.close()


_SYMBOLS = {"has-symbols": has.SymbolFramer, "sbas-symbols": sbas.SymbolFramer}
NAMES = [*SEALS, *_SYMBOLS]


def check(data):
    if len(data) < 3 or data[0] >= len(NAMES):
        return
    name, mode, stream = NAMES[data[0]], data[1], bytearray(data[2:])
    if name in _SYMBOLS:
        _check_symbols(_SYMBOLS[name](), bytes(stream[:400]))
        return
    if mode & _SEALED:
        SEALS[name](stream)
    check_format(name, mode, bytes(stream))


def _generated():
    """The plain frame of each type."""
    formats = {"rtcm3": "rtcm3", "edas": "edas-rtcm3", "sbas": "sbas", "has": "has"}
    for subject in suite.generated(0):
        if name := formats.get(subject.type_name.partition(".")[0]):
            frame = bytes.fromhex(next(subject.vectors()).input)
            yield name, frame
            if name == "edas-rtcm3" and frame[0] == 0xD3:
                yield "edas", bytes(4) + b"\3\0\0\0" + frame


def seeds(samples):
    page = has.to_symbols([has.DummyPage()] * 2)
    symbols = [(name, np.packbits(page).tobytes()) for name in _SYMBOLS]
    found = (each for each in itertools.chain(_generated(), samples, symbols) if each[0] in NAMES)
    for index, (name, data) in enumerate(found):
        yield bytes([NAMES.index(name), _SEALED | index % 16]) + data[:SEED_BYTES]
