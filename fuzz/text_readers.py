"""The text formats. An input is a byte for the format, one for the mode, and the text."""

import contextlib

import gnsscodec
from fuzz import framers
from fuzz.readers import SEED_BYTES, check_format
from gnsscodec import formats
from gnsscodec.api import encoded

_JSON = "json"
NAMES = [_JSON, *sorted(name for name in formats.all_formats() if name not in framers.NAMES)]


def _check_json(data):
    with contextlib.suppress(gnsscodec.Error):
        b"".join(encoded([gnsscodec.from_json(data)]))


def check(data):
    if len(data) < 3 or data[0] >= len(NAMES):
        return
    if NAMES[data[0]] == _JSON:
        _check_json(data[2:])
    else:
        check_format(NAMES[data[0]], data[1], data[2:])


def seeds(samples):
    types = set()
    for index, (name, data) in enumerate(samples):
        if name in NAMES:
            # Some formats have a long header before their first record.
            for size in (SEED_BYTES // 3, 2 * SEED_BYTES):
                yield bytes([NAMES.index(name), index % 16]) + data[:size]
        with contextlib.suppress(gnsscodec.Error):
            for record in gnsscodec.read(data, format=name):
                if record.type_name not in types:
                    types.add(record.type_name)
                    yield b"\0\0" + gnsscodec.to_json(record).encode()[: 2 * SEED_BYTES]
