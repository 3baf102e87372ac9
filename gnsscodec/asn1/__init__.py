"""ASN.1 types as typed classes, in the unaligned packed encoding rules (ITU-T X.691)."""

from gnsscodec.asn1.codec import decode, encode, source_of
from gnsscodec.asn1.declaration import Choice, Sequence, UnknownExtension
from gnsscodec.asn1.fields import (
    addition,
    alternative,
    bit_string,
    boolean,
    containing,
    enumerated,
    integer,
    like,
    lookup,
    named_bits,
    nested,
    null,
    object_identifier,
    octet_string,
    optional,
    real,
    rest,
    sequence_of,
)
from gnsscodec.asn1.interpreter import dissect

__all__ = [
    "Choice",
    "Sequence",
    "UnknownExtension",
    "addition",
    "alternative",
    "bit_string",
    "boolean",
    "containing",
    "decode",
    "dissect",
    "encode",
    "enumerated",
    "integer",
    "like",
    "lookup",
    "named_bits",
    "nested",
    "null",
    "object_identifier",
    "octet_string",
    "optional",
    "real",
    "rest",
    "sequence_of",
    "source_of",
]
