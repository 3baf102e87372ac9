"""One unit: the control header and its body."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any
from zlib import crc32

from gnsscodec import asn1, rtcm3, sbas, schema
from gnsscodec.coding.crc import calculate_crc24q
from gnsscodec.edas.annex_a import NavigationCorrection, Product, ReceiverMeasurements
from gnsscodec.edas.bitstreams import is_geo_frame
from gnsscodec.edas.boundaries import Body, Found, fault_of
from gnsscodec.edas.header import (
    ASN1_HEADER_SIZE,
    CRC_SIZE,
    HEADER_SIZE,
    MAX_FRAMES,
    MAX_RAW_ATC,
    Asn1Header,
    BodyType,
    Control,
    RawAtc,
    Undecoded,
    Unit,
    control_of,
)
from gnsscodec.edas.proprietary import MESSAGES, Atc, NavigationBits, NlesFeedback, PhaseCentrePart
from gnsscodec.edas.scanner import UnitScanner
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.records import Damage, Record
from gnsscodec.rtcm3.frame import Catalog, catalog
from gnsscodec.rtcm3.framer import decode_leniently
from gnsscodec.schema import BitString, Dissection, Row

Declarations = Iterable[type[rtcm3.Message]]

_CONTROL_FIELDS = Control.__struct_fields__
_SIZED_BY_FORMULA = (NavigationBits, NlesFeedback, PhaseCentrePart)
_BODY_TYPES = {Atc.number: BodyType.ATC, PhaseCentrePart.number: BodyType.APC}


def edas_catalog(messages: Declarations) -> Catalog:
    return catalog(with_ours(messages))


def with_ours(messages: Declarations) -> tuple[type[rtcm3.Message], ...]:
    """The caller's declarations, and those of ours that they do not replace."""
    theirs = tuple(messages)
    return (*(c for c in MESSAGES if all(c.number != x.number for x in theirs)), *theirs)


@functools.lru_cache(maxsize=256)
def unit_maker(control: bytes, crc_error: int = 0) -> Callable[[tuple[Any, ...]], Unit]:
    """A function from messages to their unit. ``control`` is the header after its CRC."""
    fields = [getattr(control_of(control), name) for name in _CONTROL_FIELDS]
    positional: Any = Unit
    return functools.partial(positional, *fields, crc_error)


def _asn1_class(frame: bytes) -> type[Product]:
    is_measurements = schema.decode(Asn1Header, frame[:ASN1_HEADER_SIZE]).is_measurements
    return ReceiverMeasurements if is_measurements else NavigationCorrection


def _read_part(part: bytes, body: Body, offset: int, known: Catalog) -> list[Record]:
    """A message, after a report if something in it is wrong."""
    if body is Body.RAW_ATC:
        return [RawAtc(content=part)]
    if body is Body.ASN1:
        try:
            return [asn1.decode(_asn1_class(part), part[ASN1_HEADER_SIZE:])]
        except DecodeError as error:
            reason = str(error)
    elif body is Body.FAULTY_FRAMES and calculate_crc24q(part):
        reason = f"an RTCM 3 frame of {len(part)} bytes has a bad CRC, though its unit's is good"
    else:
        return decode_leniently(part, offset, known)
    return [
        Damage(data=b"", reason=reason, offset=offset),
        Undecoded(undecoded=part, reason=reason),
    ]


def surplus_reports(messages: Iterable[Record], offset: int | None) -> list[Damage]:
    """Bytes beyond a message's formula would be the first sign that the manual was misread."""
    return [
        Damage(
            data=b"",
            reason=f"{each.type_name} is {len(each.trailing) // 8} bytes longer than its fields",
            offset=offset,
        )
        for each in messages
        if isinstance(each, _SIZED_BY_FORMULA) and each.trailing.length >= 8
    ]


def read_unit(
    found: Found, known: Catalog, ready: Iterable[Record | None] = ()
) -> tuple[list[Damage], Unit]:
    """Reports on what is wrong in a unit, and the unit. ``ready`` has parts already decoded."""
    offset, control, parts, body, crc_error = found
    reports, messages = [], []
    if body is Body.EXCUSED_FRAMES:
        reason = "an EDAS unit does not match its CRC-32; the Client Software got it so"
        reports.append(Damage(data=b"", reason=reason, offset=offset))
    offset += HEADER_SIZE
    for part, decoded in itertools.zip_longest(parts, ready):
        *faults, message = _read_part(part, body, offset, known) if decoded is None else [decoded]
        reports += (fault for fault in faults if isinstance(fault, Damage))
        messages.append(message)
        offset += len(part)
    return reports, unit_maker(control, crc_error)(tuple(messages))


def _only_unit(data: bytes) -> Found:
    scanner = UnitScanner()
    scanner.expect_unit()
    found = scanner.scan(data, final=True)
    if not found or isinstance(found[0], Damage):
        raise DecodeError(fault_of(bytes(data)), "edas.unit")
    if (size := found[0].size) < len(data):
        reason = f"the unit ends after {size} of these {len(data)} bytes"
        raise DecodeError(reason, "edas.unit", bit_offset=8 * size)
    return found[0]


def decode(unit: bytes, *, messages: Declarations = ()) -> Unit:
    """Decode one whole unit, or raise ``DecodeError``.

    ``messages`` are RTCM 3 declarations to use beside, or in place of, the usual ones.
    """
    messages = tuple(messages)
    found = _only_unit(unit)
    reports, result = read_unit(found, edas_catalog(messages))
    if reports:
        raise explain_found(found, messages).error or DecodeError(reports[0].reason, "edas.unit")
    return result


def _body_type(message: Record) -> BodyType:
    if isinstance(message, Product):
        return BodyType.ASN1
    if isinstance(message, RawAtc):
        return BodyType.ATC
    if isinstance(message, rtcm3.Message | rtcm3.Undecoded):
        return _BODY_TYPES.get(message.number or 0, BodyType.RTCM)
    raise EncodeError(f"{type(message).__name__} is no EDAS unit, and goes in none")


def _encode_part(message: Record, body_type: BodyType) -> bytes:
    if isinstance(message, Undecoded):
        return message.undecoded
    if isinstance(message, Product) and body_type == BodyType.ASN1:
        data = asn1.encode(message)
        header = Asn1Header(
            is_measurements=isinstance(message, ReceiverMeasurements), length=len(data)
        )
        return schema.encode(header) + data
    if isinstance(message, RawAtc) and body_type == BodyType.ATC:
        if not 0 < len(message.content) <= MAX_RAW_ATC:
            raise EncodeError(f"it must have 1 to {MAX_RAW_ATC} bytes", path="content")
        return message.content
    if isinstance(message, rtcm3.Message | rtcm3.Undecoded) and body_type != BodyType.ASN1:
        return rtcm3.encode(message)
    raise EncodeError(f"{type(message).__name__} does not go in a body of type {body_type.name}")


def _encode_body(messages: Sequence[Record], body_type: BodyType) -> bytes:
    most = MAX_FRAMES
    if body_type == BodyType.SYSTEM_INFORMATION:
        most = 0
    elif body_type == BodyType.ASN1 or any(isinstance(each, RawAtc) for each in messages):
        most = 1
    if len(messages) > most:
        reason = f"this body holds {most} at most, not {len(messages)}"
        raise EncodeError(reason, "edas.unit", "messages")
    parts = []
    for index, message in enumerate(messages):
        try:
            parts.append(_encode_part(message, body_type))
        except EncodeError as error:
            path = ".".join(filter(None, (f"messages[{index}]", error.path)))
            raise EncodeError(error.reason, "edas.unit", path) from None
    return b"".join(parts)


def encode(unit: Record) -> bytes:
    """One whole unit, with its lengths and CRCs, or ``EncodeError``.

    A message that is in no ``Unit`` gets one of its own, with no flag set.
    """
    if not isinstance(unit, Unit):
        unit = Unit(body_type=_body_type(unit), messages=(unit,))
    if unit.body_type not in range(len(BodyType)):
        raise EncodeError(f"{unit.body_type!r} is outside 0..4", "edas.unit", "body_type")
    if not isinstance(unit.crc_error, int) or unit.crc_error >> 32:
        raise EncodeError(f"{unit.crc_error!r} does not fit in 32 bits", "edas.unit", "crc_error")
    try:
        control = schema.encode(Control(**{name: getattr(unit, name) for name in _CONTROL_FIELDS}))
    except EncodeError as error:
        raise EncodeError(error.reason, "edas.unit", error.path) from None
    body = _encode_body(unit.messages, BodyType(unit.body_type))
    return _header(control, body, unit.crc_error) + body


def _header(control: bytes, body: bytes, crc_error: int) -> bytes:
    return (crc32(body) ^ crc_error).to_bytes(CRC_SIZE, "little") + control


def _explain_header(header: bytes) -> Dissection:
    crc = int.from_bytes(header[:CRC_SIZE], "little")
    bits = BitString.from_bytes(header[:CRC_SIZE])
    result = Dissection("edas.unit", [Row("crc", 0, bits, crc, crc, ref="little-endian")])
    result.include(schema.dissect(Control, BitString.from_bytes(header[CRC_SIZE:])), 8 * CRC_SIZE)
    return result


def _explain_part(part: bytes, body: Body, messages: Declarations) -> Dissection:
    if body is Body.RAW_ATC:
        bits = BitString.from_bytes(part)
        return Dissection("edas.raw_atc", [Row("content", 0, bits, None, bits)])
    if body is not Body.ASN1:
        return rtcm3.explain(part, messages=with_ours(messages))
    result = schema.dissect(Asn1Header, BitString.from_bytes(part[:ASN1_HEADER_SIZE]))
    if not result.error:
        inner = asn1.dissect(_asn1_class(part), part[ASN1_HEADER_SIZE:])
        result.include(inner, 8 * ASN1_HEADER_SIZE)
    return result


def open_geo_frames(result: Dissection) -> Dissection:
    """Put the fields of each whole and sound SBAS frame in place of its 250 bits."""
    rows, result.rows = result.rows, []
    for row in rows:
        if row.width == sbas.message.FRAME_BITS and is_geo_frame(row.bits.value):
            result.include(sbas.explain(row.bits, standard="l1"), row.offset, f"{row.path}.")
        else:
            result.rows.append(row)
    return result


def explain_found(found: Found, messages: Declarations) -> Dissection:
    _, control, parts, body, crc_error = found
    result, offset = _explain_header(_header(control, b"".join(parts), crc_error)), HEADER_SIZE
    for index, part in enumerate(parts):
        result.include(_explain_part(part, body, messages), 8 * offset, f"messages[{index}].")
        offset += len(part)
    open_geo_frames(result)
    reports, unit = read_unit(found, edas_catalog(messages))
    if reports and not result.error:
        result.error = DecodeError(reports[0].reason, "edas.unit", "crc", 0)
    result.message = None if result.error else unit
    return result


def explain_damage(data: bytes, fault: DecodeError, messages: Declarations) -> Dissection:
    """What the bytes would mean, if they start like a unit."""
    result = Dissection("damage")
    if len(data) >= HEADER_SIZE and data[CRC_SIZE] <= BodyType.APC:
        result = _explain_header(data[:HEADER_SIZE])
        if len(data) > HEADER_SIZE and data[CRC_SIZE] != BodyType.SYSTEM_INFORMATION:
            body = Body.ASN1 if data[CRC_SIZE] == BodyType.ASN1 else Body.FRAMES
            first = _explain_part(data[HEADER_SIZE:], body, messages)
            result.include(first, 8 * HEADER_SIZE, "messages[0].")
    result.error = fault
    return result


def explain(unit: bytes, *, messages: Declarations = ()) -> Dissection:
    """Every field of a unit; of a damaged one, as many as can be read."""
    messages = tuple(messages)
    try:
        return explain_found(_only_unit(unit), messages)
    except DecodeError as error:
        return explain_damage(bytes(unit), error, messages)
