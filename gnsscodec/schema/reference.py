"""The field table of a declaration, for the docs."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from gnsscodec.schema import nodes as n
from gnsscodec.schema import values
from gnsscodec.schema.interpreter import joined
from gnsscodec.schema.struct import Struct


class FieldRow(NamedTuple):
    field: str
    bits: str = ""
    type: str = ""
    scale: str = ""
    unit: str = ""
    ref: str = ""
    notes: str = ""


def field_table(cls: type[Struct], path: str = "") -> Iterator[FieldRow]:
    """A row for each field in the order sent, nested ones included; then the derived values."""
    for node in cls.nodes:
        yield from _rows(node, joined(path, node.name))
    for name, derived in cls.derived.items():
        yield FieldRow(
            joined(path, name), type="derived", unit=derived.unit or "", notes=derived.__doc__ or ""
        )


def _rows(node: n.Node, path: str) -> Iterator[FieldRow]:
    width = node.fixed_width
    row = FieldRow(
        path, "varies" if width is None else str(width), ref=node.ref or "", notes=node.doc or ""
    )
    match node:
        case n.Field():
            notes = " ".join(filter(None, [row.notes, *_meanings(node.kind)]))
            yield row._replace(
                type=node.kind.label, scale=_scale(node.kind), unit=node.unit or "", notes=notes
            )
        case n.Constant():
            yield row._replace(type="constant", notes=f"Always {node.value}.")
        case n.Announcer():
            yield row._replace(type=node.role, notes=f"Of {node.of}; derived when encoding.")
        case n.Leading():
            yield row._replace(type="part", notes=f"The first bits of {node.of}.")
        case n.Nested():
            yield from field_table(node.struct, path)
        case n.Repeat():
            order = " Sent column by column." if node.by_column else ""
            times = f"{node.count} items. " if isinstance(node.count, int) else ""
            yield row._replace(bits="", type="list", notes=(times + row.notes + order).strip())
            yield from _rows(node.item, f"{path}[]")
        case n.Optional():
            yield row._replace(bits="", type="optional")
            yield from _rows(node.item, path)
        case n.Choice():
            yield row._replace(bits="", type="choice")
            for struct in node.structs:
                yield from field_table(struct, f"{path}({struct.case_name})")
        case n.Rest():
            yield row._replace(type="bits")
        case n.Label():
            yield row._replace(bits="", type="label")


def _scale(kind: values.Kind) -> str:
    if not isinstance(kind, values.Number):
        return ""
    parts = [_decimal(kind.scale)] if kind.scale else []
    return ", ".join(parts + [f"offset {_decimal(kind.offset)}"] * bool(kind.offset))


def _decimal(number: Fraction) -> str:
    if number.numerator == 1 and number.denominator > 16 and number.denominator.bit_count() == 1:
        return f"2^-{number.denominator.bit_length() - 1}"
    return f"{float(number):.12g}"


def _meanings(kind: values.Kind) -> list[str]:
    if isinstance(kind, values.Number):
        return [
            f"Raw {raw}: {special.value.replace('_', ' ') if special else 'not available'}."
            for raw, special in kind.specials.items()
        ]
    if isinstance(kind, values.Enumeration):
        return [", ".join(f"{int(member)} {member.name}" for member in kind.hint) + "."]
    return []
