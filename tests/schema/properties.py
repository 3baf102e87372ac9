"""What must hold for every declaration."""

import copy
import pickle

import numpy as np

from gnsscodec import DecodeError, Record, schema
from gnsscodec.schema import BitString
from gnsscodec.schema.columnar.from_bits import tables_of_block
from gnsscodec.schema.columnar.from_records import tables_of
from gnsscodec.schema.columnar.gather import Buffer
from gnsscodec.schema.columnar.locate import can_locate, locate
from gnsscodec.schema.json import from_json, to_json
from gnsscodec.schema.writer import write_checked
from tests.support import assert_same_tables


def check_round_trip(message, context=None):
    cls = type(message)
    bits = schema.encode_bits(message, context=context)
    assert BitString(*write_checked(message, context)) == bits
    decoded = schema.decode(cls, bits, context=context)
    # Unlike ==, repr tells 0.0 from -0.0 and 1 from 1.0.
    assert repr(decoded) == repr(message)
    assert repr(from_json(to_json(decoded), cls)) == repr(message)
    assert repr(pickle.loads(pickle.dumps(decoded))) == repr(message)
    assert copy.copy(decoded) == message


def check_decoders_agree(cls, payloads):
    """Generated code, interpreter and columns accept the same bytes and give the same values."""
    decoded = []
    for payload in payloads:
        reference = schema.dissect(cls, BitString.from_bytes(payload))
        try:
            message = schema.decode(cls, payload)
        except DecodeError:
            message = None
        assert repr(message) == repr(reference.message)
        decoded.append(message)
    if not can_locate(cls):
        return
    ends = 8 * np.cumsum([len(payload) for payload in payloads])
    starts = np.concatenate([[0], ends[:-1]])
    block, valid = locate(cls, Buffer(b"".join(payloads)), starts, ends)
    assert valid.tolist() == [message is not None for message in decoded]
    accepted = [message for message in decoded if message is not None]
    assert repr(block.objects()) == repr(accepted)
    if accepted and cls.for_columns is Record.for_columns:
        assert_same_tables(tables_of_block(block), tables_of(accepted))
