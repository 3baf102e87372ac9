"""What must hold for every format, whatever the input."""

import contextlib
import datetime
import re

import gnsscodec
from gnsscodec import formats
from gnsscodec.reader import Reader
from gnsscodec.schema.json import from_json

#: A longer sample gives only its start, since short inputs are tried far more often.
SEED_BYTES = 1500
#: The formats that give back every byte.
LOSSLESS = {"rtcm3", "edas", "sbas"}
# An NTRIP capture comes back without its chunks.
_MAY_BE_CHUNKED = re.compile(rb"HTTP|[0-9a-fA-F]+[;\r\n ]")
_REFERENCE = {"reference_time": datetime.datetime(2024, 3, 1), "prn": 123}


def _records(name, chunks, options):
    found = formats.named(name)
    return [record for batch in found.read(iter(chunks), **found.pick(options)) for record in batch]


def _in_pieces(name, data, records, options):
    size = 1 + len(data) % 61
    pieces = [data[start : start + size] for start in range(0, len(data), size)]
    assert repr(_records(name, pieces, options)) == repr(records), "chunks change the records"


def _through_json(name, data, records, options):
    again = [from_json(gnsscodec.to_json(record)) for record in records]
    assert repr(again) == repr(records), "JSON changes the records"


def _written(name, data, records, options):
    if (write := formats.named(name).write) and not _MAY_BE_CHUNKED.match(data):
        try:
            written = b"".join(write(records))
        except gnsscodec.Error:
            assert name not in LOSSLESS, "what was read cannot be written"
        else:
            assert name not in LOSSLESS or written == data, "writing changes the bytes"


def _as_columns(name, data, records, options):
    with contextlib.suppress(gnsscodec.Error):
        gnsscodec.columns(data, format=name, **options)


def _explained(name, data, records, options):
    with contextlib.suppress(gnsscodec.Error):
        for dissection in Reader(data, name, options=options).dissections():
            str(dissection)


def _detected(name, data, records, options):
    formats.best_match(formats.Head(data, complete=True))


_FURTHER = (None, None, _in_pieces, _through_json, _written, _as_columns, _explained, _detected)


def check_format(name, mode, data):
    """Read ``data``, and then do the one further thing that the byte ``mode`` chooses."""
    options = _REFERENCE if mode & 8 else {}
    try:
        records = _records(name, [data], options)
    except gnsscodec.Error:
        return
    if further := _FURTHER[mode & 7]:
        further(name, data, records, options)
