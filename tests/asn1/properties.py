"""What holds for every ASN.1 declaration."""

import contextlib
import pickle
import random

from gnsscodec import asn1
from gnsscodec.asn1 import nodes as n
from gnsscodec.errors import DecodeError
from gnsscodec.schema.json import from_json, to_json
from gnsscodec.testing.asn1 import Maker


def random_values(cls, count, *, canonical=False):
    pick = random.Random(cls.__name__).randint
    return [Maker(pick, canonical=canonical).declared(cls) for _ in range(count)]


def reachable(*classes):
    """The classes, and all that they hold."""
    found = {}
    pending = list(classes)
    while pending:
        cls = pending.pop()
        found[cls] = None
        for node in cls.shape.members:
            while isinstance(node, n.List):
                node = node.item
            if isinstance(node, n.Nested) and node.cls not in found:
                pending.append(node.cls)
    return list(found)


def check_value(value):
    cls, data = type(value), asn1.encode(value)
    assert asn1.decode(cls, data) == value
    dissection = asn1.dissect(cls, data)
    assert dissection.message == value
    ends = [0, *(row.offset + row.width for row in dissection.rows)]
    assert ends == [*(row.offset for row in dissection.rows), 8 * len(data)]
    assert asn1.encode(from_json(to_json(value), cls)) == data
    assert pickle.loads(pickle.dumps(value)) == value


def check_bytes(cls, data):
    """The generated decoder and the interpreter agree, and what they accept can be written."""
    dissection = asn1.dissect(cls, data)
    value = None
    with contextlib.suppress(DecodeError):
        value = asn1.decode(cls, data)
    assert repr(value) == repr(dissection.message)
    if value is None:
        assert dissection.error.bit_offset <= 8 * len(data)
        assert dissection.error.path or not data
    else:
        assert repr(asn1.decode(cls, asn1.encode(value))) == repr(value) or cls.shape.rest


def damaged(data, rng):
    changed = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        changed[rng.randrange(len(changed))] ^= 1 << rng.randrange(8)
    return bytes(changed[: rng.choice([len(data), len(data), rng.randint(0, len(data))])])
