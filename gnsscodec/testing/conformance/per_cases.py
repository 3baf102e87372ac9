"""The vectors of an ASN.1 type: each is the smallest value that holds one member."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator
from typing import Any

from gnsscodec import asn1
from gnsscodec.asn1 import nodes as n
from gnsscodec.asn1.declaration import Declared
from gnsscodec.errors import EncodeError
from gnsscodec.records import Special
from gnsscodec.schema import Dissection, Row, Struct, dissect
from gnsscodec.testing import per
from gnsscodec.testing.catalog import layout_of, name_of
from gnsscodec.testing.codes import Dice, notable_entries, pick, seeded, without_indices
from gnsscodec.testing.conformance import declared
from gnsscodec.testing.conformance.vectors import (
    Expected,
    FieldNotes,
    Subject,
    Vector,
    json_value,
    numbered,
    rejection,
)

_RANDOM = 8
_ANY_SIZE = n.Size(1, 200)
#: A path within a value, what is notable there, and the value.
_Variant = tuple[str, str, Any]


def subject_of(cls: type[Declared], seed: int) -> Subject:
    subject: Subject = Subject(
        name_of(cls),
        layout_of(cls),
        lambda: _field_notes(cls),
        lambda: numbered(subject, _vectors(cls, seeded(f"{seed} {subject.name}"))),
    )
    return subject


def _field_notes(cls: type[Declared]) -> dict[str, FieldNotes]:
    members = per.members_within(cls)
    notes: dict[str, FieldNotes] = {}
    for path, node in members.items():
        named = members[path.rstrip("[]")]
        if structs := per.structs_in(node):
            notes |= {f"{path}.{k}": v for k, v in declared.field_notes(*structs).items()}
        elif isinstance(node, n.Coded | n.String):
            unit, ref = node.unit or named.unit, node.ref or named.ref
            notes[path] = FieldNotes(unit=unit, tolerance=_tolerance(node), ref=ref)
    return notes


def _tolerance(node: n.Node) -> float | None:
    if isinstance(node, n.Lookup):
        sizes = [abs(value) for value in node.values if isinstance(value, float) and value]
        return min(sizes) / 1000 if sizes else None
    step = getattr(node, "scale", None) or getattr(node, "resolution", None)
    return abs(float(step)) / 2 if step else None


def _real_values(node: n.Real) -> dict[float, str]:
    low, high = node.bounds or (-(2.0**40), 2.0**40)
    step = node.resolution or math.ulp(max(abs(low), abs(high)))
    values = {step: "one step", -step: "minus one step", 0.0: "zero", 1.0: "one"}
    values[math.ceil(low / step) * step] = "the lowest value"
    values[math.floor(high / step) * step] = "the highest value"
    return {float(value): reason for value, reason in values.items() if low <= value <= high}


def _coded_values(node: n.Coded) -> Iterator[tuple[str, Any]]:
    low, high = node.raw(0), node.raw(node.count - 1)
    specials = getattr(node, "specials", {})
    raws = [1, low, high, -1, 0, *(raw + step for raw in specials for step in (0, -1, 1))]
    if isinstance(node, n.Enumerated):
        high = len(node.members) - 1
    if isinstance(node, n.Lookup):
        raws += map(node.raw, notable_entries(node.values))
    elif not isinstance(node, n.Integer):
        raws += range(low, high + 1)
    for raw in sorted(dict.fromkeys(raws), key=specials.__contains__):
        if low <= raw <= high:
            value = node.value(raw - low)
            names = {high: "the highest raw value", low: "the lowest raw value"}
            if value is None or isinstance(value, Special):
                names = {raw: "not available" if value is None else value.value.replace("_", " ")}
            yield names.get(raw, f"the raw value {raw}"), value


def _string_values(node: n.String) -> Iterator[tuple[str, Any]]:
    size = node.size or _ANY_SIZE
    for length in dict.fromkeys((max(size.low, 1), size.low, size.high)):
        width = length * node.step
        top = (1 << width) - 1
        codes = {top // 3: "alternating bits", top ^ top >> 1: "the first bit", top: "all bits"}
        for code, reason in {**codes, 0: "no bit"}.items():
            try:
                yield f"a size of {length}, {reason} set", node.value(code, width)
            except ValueError:
                continue


def _contained(node: n.Node, cls: type[Struct]) -> Iterator[_Variant]:
    """The vectors of a bit layout that an octet string may hold."""
    assert isinstance(node, n.String)
    for path, reason, data in declared.variants(cls, 8 * (node.size or _ANY_SIZE).high):
        value = node.value(int.from_bytes(data), 8 * len(data))
        yield path and f".{path}", f"{reason} ({cls.case_name or cls.__name__})", value


@functools.cache
def _notable(node: n.Node) -> list[tuple[str, Any]]:
    """The values of a simple type where decoders go wrong. The first is the plain one."""
    match node:
        case n.Coded():
            return list(_coded_values(node))
        case n.Real():
            return [(reason, value) for value, reason in _real_values(node).items()]
        case n.Containing() if per.structs_in(node):
            return [next(_contained(node, cls))[1:] for cls in per.structs_in(node)]
        case n.ObjectIdentifier():
            return [("two arcs", "1.2"), ("arcs of several octets", "2.999.127.128.4294967295")]
    assert isinstance(node, n.String)
    return list(_string_values(node))


@functools.cache
def _plain(node: n.Node) -> Any:
    if isinstance(node, n.List):
        return (_plain(node.item),) * node.size.low
    return holding(node.cls) if isinstance(node, n.Nested) else _notable(node)[0][1]


def holding(cls: type[Declared], **fields: Any) -> Declared:
    """The smallest value with these fields."""
    if cls.shape.is_choice:
        needed = () if fields else cls.shape.root[:1]
    else:
        needed = tuple(member for member in cls.shape.root if member.role == "required")
    return cls(**{member.name: _plain(member) for member in needed} | fields)


def _variants(node: n.Node, varied: set[object]) -> Iterator[_Variant]:
    if isinstance(node, n.Nested):
        for path, reason, value in _variants_of(node.cls, varied):
            yield path and f".{path}", reason, value
    elif isinstance(node, n.List):
        item, size = _plain(node.item), node.size
        for path, reason, value in _variants(node.item, varied):
            yield f"[0]{path}", reason, (value,) + (item,) * (size.low - 1)
        yield "", "as few items as it can hold", (item,) * size.low
        yield "", "as many items as it can hold", (item,) * size.high
    elif (structs := tuple(per.structs_in(node))) and structs not in varied:
        # A decoder reads them with the same code wherever they stand, so once is enough.
        varied.add(structs)
        yield from (variant for cls in structs for variant in _contained(node, cls))
    else:
        yield from (("", reason, value) for reason, value in _notable(node))


def _variants_of(cls: type[Declared], varied: set[object]) -> Iterator[_Variant]:
    shape, members = cls.shape, per.sent_members(cls)
    yield "", "only what is required", holding(cls)
    for member in members:
        for path, reason, value in _variants(member, varied):
            yield member.name + path, reason, holding(cls, **{member.name: value})
    if not shape.is_choice:
        everything = {member.name: _plain(member) for member in members}
        yield "", "every optional member", holding(cls, **everything)
    if shape.extensible and not shape.is_choice:
        unknown = asn1.UnknownExtension(index=len(shape.additions) + 20, data=b"\xa5\x5a")
        reason = "an unknown addition, which must be skipped"
        yield "", reason, holding(cls, unknown_extensions=(unknown,))


def _by_chance(node: n.Node, dice: Dice) -> Any:
    match node:
        case n.Nested():
            return _declared_by_chance(node.cls, dice)
        case n.List(size=size):
            count = min(size.low + dice(3), size.high)
            return tuple(_by_chance(node.item, dice) for _ in range(count))
        case n.Integer():
            return node.value(dice(node.count))
    return pick(dice, _notable(node))[1]


def _declared_by_chance(cls: type[Declared], dice: Dice) -> Declared:
    members = per.sent_members(cls)
    if cls.shape.is_choice:
        members = (pick(dice, members),)
    else:
        members = tuple(member for member in members if member.role == "required" or dice(2))
    return cls(**{member.name: _by_chance(member, dice) for member in members})


def _ref(cls: type[Declared], path: str) -> str | None:
    """The standard's names for the type that holds a member, and for the member."""
    members, name = per.members_within(cls), without_indices(path).rstrip("[]")
    while name and name not in members:
        name = name.rpartition(".")[0]
    owner = getattr(members.get(name.rpartition(".")[0]), "cls", cls)
    return ", ".join(filter(None, (owner.ref, getattr(members.get(name), "ref", None)))) or None


def _expected(rows: list[Row]) -> Iterator[tuple[str, Expected]]:
    """Without the bits that PER adds, whose paths end in a bracket."""
    for row in rows:
        if isinstance(row.value, Struct):
            inner = Dissection("")
            inner.include(dissect(type(row.value), row.bits), row.offset, f"{row.path}.")
            yield from _expected(inner.rows)
        elif not row.path.endswith(")"):
            value = json_value(row.value, row.bits)
            yield row.path, Expected(offset=row.offset, width=row.width, raw=row.raw, value=value)


def _vectors(cls: type[Declared], dice: Dice) -> Iterator[Vector]:
    random = (("", "chosen by the seed", _declared_by_chance(cls, dice)) for _ in range(_RANDOM))
    lied_about = set()
    for path, reason, value in itertools.chain(_variants_of(cls, set()), random):
        try:
            data = asn1.encode(value)
        except EncodeError:
            continue  # It is longer than any encoding may be.
        rows = asn1.dissect(cls, data).rows
        yield Vector(
            input=data.hex(),
            expect="accept",
            reason=f"{path}: {reason}" if path else reason,
            path=path or None,
            ref=_ref(cls, path),
            fields=dict(_expected(rows)),
        )
        if not path:
            yield from (rejection(fault, cls.ref) for fault in per.cut(cls, data, len(data) - 1))
        for row in rows:
            if (name := without_indices(row.path)) not in lied_about:
                lied_about.add(name)
                for fault in per.falsified(cls, data, row):
                    yield rejection(fault, _ref(cls, fault.path or ""))
