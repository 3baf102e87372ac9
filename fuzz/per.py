"""The PER engine. An input is a byte for the type, one for the mode, and the encoding."""

import itertools

import gnsscodec
from gnsscodec import asn1
from gnsscodec.schema.json import from_json
from gnsscodec.testing.catalog import declarations
from gnsscodec.testing.conformance import per_cases

TYPES = [cls for cls in declarations() if issubclass(cls, asn1.Sequence | asn1.Choice)]


def check(data):
    if len(data) < 2 or data[0] >= len(TYPES):
        return
    cls, mode, encoding = TYPES[data[0]], data[1], data[2:]
    try:
        value = asn1.decode(cls, encoding)
    except gnsscodec.DecodeError:
        return
    # Irregular PER may come back in its canonical form.
    again = asn1.encode(value)
    if again != encoding:
        assert asn1.encode(asn1.decode(cls, again)) == again, "encoding does not settle"
    if mode & 3 == 1:
        assert repr(asn1.dissect(cls, encoding).message) == repr(value), "the decoders differ"
    if mode & 3 == 2:
        assert asn1.encode(from_json(gnsscodec.to_json(value))) == again, "JSON changes the value"


def seeds(samples):
    for index, cls in enumerate(TYPES):
        vectors = itertools.islice(per_cases.subject_of(cls, 0).vectors(), 0, None, 7)
        for mode, vector in enumerate(vectors):
            yield bytes([index, mode % 4]) + bytes.fromhex(vector.input)[:1000]
