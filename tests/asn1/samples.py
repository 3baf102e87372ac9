"""Declarations that use every word of the language, and the same types for other codecs."""

from gnsscodec import asn1
from gnsscodec.schema import BitString, OpenEnum, Special


class Colour(OpenEnum):
    RED = 0
    GREEN = 1
    BLUE = 2


class Status(asn1.Sequence):
    locked: bool = asn1.boolean(ref="locked")
    colour: Colour = asn1.enumerated(Colour, ref="colour")


class Orbit(asn1.Sequence):
    status: Status = asn1.nested(Status, ref="status")
    bias: float = asn1.integer(-2047, 2047, scale="0.32", unit="m", ref="bias")
    anomaly: float = asn1.integer(-(2**31), 2**31 - 1, scale=2**-31, ref="anomaly")
    prn: int = asn1.integer(0, 63, offset=1, ref="prn")
    word: BitString = asn1.bit_string(50, ref="word")


class Range(asn1.Choice):
    l1: float | None = asn1.alternative(asn1.real(), ref="l1")
    l2: float | None = asn1.alternative(asn1.real(bounds=(0, 60), resolution=0.5), ref="l2")


class Reply(asn1.Choice, extensible=True):
    ack: bool | None = asn1.alternative(asn1.null(), ref="ack")
    orbit: Orbit | None = asn1.alternative(Orbit, ref="orbit")
    code: int | None = asn1.alternative(asn1.integer(5, 5), ref="code")
    note: bytes | None = asn1.addition(asn1.octet_string(1, 20), ref="note")


class Report(asn1.Sequence, extensible=True):
    time: float = asn1.real(bounds=(0, 2**32), resolution=2**-16, unit="s", ref="time")
    orbits: tuple[Orbit, ...] = asn1.sequence_of(Orbit, 0, 4, ref="orbits")
    reply: Reply | None = asn1.optional(Reply, ref="reply")
    range: Range | None = asn1.optional(Range, ref="range")
    chips: float | None = asn1.integer(0, 1024, scale=2**-10, missing=1024, ref="chips")
    rate: float | Special = asn1.integer(
        0, 63, scale="1/42", offset=-1, special={63: Special.RESERVED}, ref="rate"
    )
    window: float = asn1.lookup([512.0, 1.0, 2.0, 4.0, 8.0], low=1, ref="window")
    shade: Colour = asn1.enumerated(Colour, root=2, ref="shade")
    grid: tuple[tuple[int, ...], ...] | None = asn1.optional(
        asn1.sequence_of(asn1.sequence_of(asn1.integer(-3, 3), 2), 1, 3), ref="grid"
    )
    owner: str | None = asn1.optional(asn1.object_identifier(), ref="owner")
    blob: bytes | None = asn1.optional(asn1.octet_string(), ref="blob")
    text: str | None = asn1.optional(
        asn1.containing(
            str, 0, 5, decode=lambda x: x.decode("latin-1"), encode=lambda x: x.encode("latin-1")
        ),
        ref="text",
    )
    colours: tuple[Colour, ...] | None = asn1.addition(asn1.named_bits(Colour, 2, 8), ref="colours")
    wanted: bool | None = asn1.addition(asn1.null(), ref="wanted")
    mask: BitString | None = asn1.addition(asn1.bit_string(1, 36), ref="mask")


class Framed(asn1.Sequence):
    status: Status = asn1.nested(Status)
    trailing: BitString = asn1.rest()


class Empty(asn1.Sequence):
    pass


MODULE = """
Samples DEFINITIONS AUTOMATIC TAGS ::= BEGIN
Status ::= SEQUENCE { locked BOOLEAN, colour ENUMERATED { red, green, blue } }
Orbit ::= SEQUENCE {
    status Status, bias INTEGER (-2047..2047), anomaly INTEGER (-2147483648..2147483647),
    prn INTEGER (0..63), word BIT STRING (SIZE (50)) }
Range ::= CHOICE { l1 REAL, l2 REAL }
Reply ::= CHOICE {
    ack NULL, orbit Orbit, code INTEGER (5..5), ..., note OCTET STRING (SIZE (1..20)) }
Report ::= SEQUENCE {
    time REAL, orbits SEQUENCE (SIZE (0..4)) OF Orbit, reply Reply OPTIONAL, range Range OPTIONAL,
    chips INTEGER (0..1024), rate INTEGER (0..63), window INTEGER (1..5),
    shade ENUMERATED { red, green, ..., blue },
    grid SEQUENCE (SIZE (1..3)) OF SEQUENCE (SIZE (2)) OF INTEGER (-3..3) OPTIONAL,
    owner OBJECT IDENTIFIER OPTIONAL, blob OCTET STRING OPTIONAL,
    text OCTET STRING (SIZE (0..5)) OPTIONAL, ...,
    colours BIT STRING { red (0), green (1), blue (2) } (SIZE (2..8)) OPTIONAL,
    wanted NULL OPTIONAL, mask BIT STRING (SIZE (1..36)) OPTIONAL }
END
"""
