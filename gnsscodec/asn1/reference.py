"""The field table of an ASN.1 declaration, for the docs."""

from __future__ import annotations

from collections.abc import Iterator

from gnsscodec.asn1 import nodes as n
from gnsscodec.asn1.declaration import Declared
from gnsscodec.schema.reference import FieldRow, _decimal

_ROLES = {"optional": "Optional.", "addition": "An addition."}


def field_table(cls: type[Declared]) -> Iterator[FieldRow]:
    """A row for each member. A nested type is named, and has a table of its own."""
    for member in cls.shape.members:
        item, width = member, member.fixed_width
        while isinstance(item, n.List):
            item = item.item
        notes = [_ROLES.get(member.role), member.doc or item.doc, *_meanings(item)]
        yield FieldRow(
            member.name,
            bits="" if member.role == "label" else "varies" if width is None else str(width),
            type=_type(member),
            scale=_scale(item),
            unit=member.unit or "",
            ref=member.ref or "",
            notes=" ".join(filter(None, notes)),
        )


def _type(node: n.Node) -> str:
    match node:
        case n.Nested():
            return node.cls.__name__
        case n.List():
            return f"{node.size} of {_type(node.item)}"
        case n.Integer() | n.Lookup():
            return f"{node.label} {node.raw(0)}..{node.raw(node.count - 1)}"
        case n.String(size=n.Size()):
            return f"{node.label} of {node.size}"
    return node.label


def _scale(node: n.Node) -> str:
    if not isinstance(node, n.Integer):
        return ""
    parts = [_decimal(node.scale)] if node.scale else []
    return ", ".join(parts + [f"offset {_decimal(node.offset)}"] * bool(node.offset))


def _shown(value: object) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(getattr(value, "name", value))


def _meanings(node: n.Node) -> list[str]:
    match node:
        case n.Integer():
            return [
                f"Raw {raw}: {special.value.replace('_', ' ') if special else 'not available'}."
                for raw, special in node.specials.items()
            ]
        case n.Lookup(values=values):
            shown = values if len(values) <= 16 else (*values[:3], "...", *values[-2:])
            return [", ".join(map(_shown, shown)) + "."]
        case n.Enumerated() | n.NamedBits():
            members = node.members if isinstance(node, n.Enumerated) else node.names
            named = getattr(members, "__members__", {})
            return [", ".join(f"{int(x)} {name}" for name, x in named.items()) + "."] * bool(named)
        case n.Real(bounds=(low, high)):
            return [f"{low:.12g} to {high:.12g}."]
    return []
