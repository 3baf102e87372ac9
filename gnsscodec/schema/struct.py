"""Turns a class body into an ordered list of nodes and an immutable class."""

from __future__ import annotations

import dataclasses
import functools
import string
from collections.abc import Mapping
from typing import Any, ClassVar, dataclass_transform

import msgspec

from gnsscodec.records import Record, RecordMeta
from gnsscodec.schema import fields as f
from gnsscodec.schema import nodes as n


def _lift(namespace: dict[str, Any]) -> dict[str, n.Node]:
    """Take the nodes out of a class body."""
    names = [name for name, value in namespace.items() if isinstance(value, n.Node)]
    return {name: dataclasses.replace(namespace.pop(name), name=name) for name in names}


def _inherit(bases: tuple[type, ...], own: dict[str, n.Node]) -> dict[str, n.Node]:
    """Bases from left to right, then the class itself. A name declared again keeps its place."""
    declared: dict[str, n.Node] = {}
    for base in bases:
        declared.update(getattr(base, "_declared", {}))
    return declared | own


class _GroupMeta(type):
    def __new__(mcs, name: str, bases: tuple[type, ...], namespace: dict[str, Any]) -> Any:
        namespace.update(_declared=_inherit(bases, _lift(namespace)), __slots__=())
        return super().__new__(mcs, name, bases, namespace)


class StructMeta(RecordMeta, _GroupMeta):
    """Reads the fields of a class body, and the class keywords that ``Struct`` describes."""

    def __new__(
        mcs,
        name: str,
        bases: tuple[type, ...],
        namespace: dict[str, Any],
        /,
        *,
        type_name: str | None = None,
        layout: str | None = None,
        case: str | None = None,
        ref: str | None = None,
        bits: int | None = None,
        **constants: Any,
    ) -> Any:
        declared = _inherit(bases, _lift(namespace))
        for key, value in constants.items():
            node = declared.get(key)
            if not isinstance(node, n.Constant):
                raise TypeError(f"{name}: {key} is neither a class keyword nor a constant")
            if value >> node.width:
                raise TypeError(f"{name}: {key}={value} does not fit in {node.width} bits")
            declared[key] = dataclasses.replace(node, value=value)
        if layout is not None:
            declared["layout"] = n.Label(
                name="layout", type=str, value=n.Computed(lambda: layout), default=layout
            )
        nodes = _link(name, declared)
        variant = getattr(declared.get("layout"), "default", None)
        template = type_name or next(
            filter(None, (getattr(b, "_template", 0) for b in bases)), None
        )
        if type_name or constants or layout:
            type_name = _fill(template, nodes)
        namespace.update(_declared=declared, nodes=nodes, ref=ref, _template=template)
        _add_attributes(namespace, nodes)
        cls = super().__new__(
            mcs, name, bases, namespace, type_name=type_name, layout=variant, case=case
        )
        _describe_columns(cls)
        if bits is not None and n.fixed_width(cls) != bits:
            raise TypeError(f"{name}: its fields take {n.fixed_width(cls)} bits, not {bits}")
        cls.declared()
        return cls


def _fill(template: Any, nodes: tuple[n.Node, ...]) -> str | None:
    """A type name such as ``"rtcm3.{number}"``, once all its constants have values."""
    if template is None:
        return None
    known = {c.name: c.value for c in nodes if isinstance(c, n.Constant) and c.value is not None}
    wanted = {key for _, key, _, _ in string.Formatter().parse(template) if key}
    return str(template.format(**known)) if wanted <= known.keys() else None


def _link(owner: str, declared: dict[str, n.Node]) -> tuple[n.Node, ...]:
    """Tie counts, tags and leading bits to the fields that they speak of."""
    linked = dict(sorted(declared.items(), key=lambda item: isinstance(item[1], n.Rest)))
    order = list(linked)
    for node in declared.values():
        if not isinstance(node, n.Announcer | n.Leading) or node.of not in linked:
            continue  # A header may announce what only its subclasses declare.
        if order.index(node.of) < order.index(node.name):
            raise TypeError(f"{owner}: {node.name} must stand before {node.of}")
        linked[node.of] = _tie(owner, node, linked[node.of])
    return tuple(linked.values())


def _tie(owner: str, node: n.Announcer | n.Leading, target: n.Node) -> n.Node:
    rule = n.Announced(node.name)
    match getattr(node, "role", node), target:
        case n.Leading() as part, n.Field(length=int()) as field:
            return dataclasses.replace(field, parts=(*field.parts, part))
        case "count", n.Repeat(count=None, each=None) as repeat:
            return dataclasses.replace(repeat, count=rule)
        case "count", n.Field(length=None) as field:
            return dataclasses.replace(field, length=rule)
        case "presence", n.Optional(when=None) as optional:
            return dataclasses.replace(optional, when=rule)
        case "tag", n.Choice(by=None) as choice:
            return dataclasses.replace(choice, by=rule)
    raise TypeError(f"{owner}: {node.name} does not suit {target.name}, or that has a rule already")


def _add_attributes(namespace: dict[str, Any], nodes: tuple[n.Node, ...]) -> None:
    """Make stored nodes msgspec's fields, and the hidden ones read-only attributes."""
    by_name = {node.name: node for node in nodes}
    annotations = {}
    for node in nodes:
        if node.stored:
            annotations[node.name] = node.hint
            if node.name == "layout" and node.default is not n.REQUIRED:
                # Unlike a plain default, this one is never left out of JSON.
                namespace["layout"] = msgspec.field(default_factory=node.default.__str__)
            elif node.default is not n.REQUIRED:
                namespace[node.name] = node.default
        elif isinstance(node, n.Constant):
            namespace[node.name] = node.value
        elif isinstance(node, n.Announcer) and node.of in by_name:
            namespace[node.name] = _announced(node, by_name[node.of])
    namespace["__annotations__"] = annotations
    namespace["_field_types"] = dict(annotations)


def _announced(node: n.Announcer, target: n.Node) -> property:
    return property(lambda self: n.announcement(node, target, getattr(self, target.name)))


def _describe_columns(cls: Any) -> None:
    declaring = [base for base in reversed(cls.__mro__) if "_declared" in vars(base)]
    attributes = {k: v for base in declaring for k, v in vars(base).items()}
    cls.derived = {
        name: value for name, value in attributes.items() if isinstance(value, n.Derived)
    }
    cls.property_columns = {name: derived.hint for name, derived in cls.derived.items()}
    cls.not_in_columns = frozenset(
        node.name
        for node in cls.nodes
        if isinstance(node, n.Rest) or (isinstance(node, n.Label) and node.value is None)
    )
    described = {node.name: getattr(node, "item", node) for node in cls.nodes} | cls.derived
    cls.units = {name: x.unit for name, x in described.items() if getattr(x, "unit", None)}


@functools.cache
def check_complete(cls: type[Struct]) -> None:
    """Raise ``TypeError`` unless a class can be read and written, as a mere header cannot."""
    known = {"context"}
    names = {node.name for node in cls.nodes}
    for node in cls.nodes:
        if problem := _problem(node, known, names):
            raise TypeError(f"{cls.__name__}.{node.name} {problem}")
        if not isinstance(node, n.Leading):
            known.add(node.name)


def _problem(node: n.Node, known: set[str], names: set[str]) -> str | None:
    for rule in node.rules():
        if unknown := set(rule.names) - known:
            return f"refers to {unknown.pop()}, which is no earlier field"
    match node:
        case n.Constant(value=None):
            return "has no value: give it as a class keyword"
        case n.Announcer(of=of) | n.Leading(of=of) if of not in names:
            return f"speaks of {of}, which is not declared"
        case n.Field(length=None) | n.Repeat(count=None, each=None):
            return "has no length: add a count"
        case n.Optional(when=None) | n.Choice(by=None):
            return "has neither a rule nor a field that announces it"
        case n.Repeat(by_column=True) if not _fits_columns(node):
            return "is sent by column, so it needs a count and items of plain fixed fields"
        case n.Repeat(item=item) | n.Optional(item=item):
            return _problem(item, known, names)
    return None


def _fits_columns(node: n.Repeat) -> bool:
    return (
        node.each is None
        and isinstance(node.item, n.Nested)
        and all(
            isinstance(field, n.Field) and field.fixed_width and not any(field.rules())
            for field in node.item.struct.nodes
        )
    )


@dataclass_transform(
    frozen_default=True,
    kw_only_default=True,
    field_specifiers=(
        f.uint, f.sint, f.sign_magnitude, f.flag, f.enum, f.lookup, f.mask, f.bits, f.octets,
        f.text, f.converted, f.nested, f.repeat, f.choice, f.label, f.like,
    ),
)  # fmt: skip
class Group(metaclass=_GroupMeta):
    """Fields and properties that several structs share, as further base classes.

    The bases of a struct are sent from left to right, and then its own fields.
    """


@dataclass_transform(
    frozen_default=True,
    kw_only_default=True,
    field_specifiers=(
        f.uint, f.sint, f.sign_magnitude, f.flag, f.enum, f.lookup, f.mask, f.bits, f.octets,
        f.text, f.converted, f.nested, f.repeat, f.choice, f.label, f.like,
    ),
)  # fmt: skip
class Struct(Record, metaclass=StructMeta):
    """The base of every declaration. Fields are sent in the order in which they are written.

    A subclass sends its base's fields first; a field declared again keeps its place.
    The class keywords are:

    ``type_name``
        The ``"type"`` in JSON. It may name constants (``"rtcm3.{number}"``) for subclasses to give.
    ``layout``
        Tells apart declarations that share a type name, and becomes a field.
    ``case``
        The name of a struct that is one case of a ``choice``.
    ``ref``
        The standard's table.
    ``bits``
        The size that the standard states, which is then checked.
    """

    nodes: ClassVar[tuple[n.Node, ...]]
    derived: ClassVar[Mapping[str, n.Derived]]
    ref: ClassVar[str | None]
    _field_types: ClassVar[Mapping[str, Any]]

    @classmethod
    def declared(cls) -> None:
        """Called once for each new subclass, so that a format can register it."""

    @classmethod
    def field_types(cls) -> Mapping[str, Any]:
        return cls._field_types

    def own_context(self) -> Any:
        """The context that this message was read in, for one that keeps it in a label."""
        return None

    def raw(self, *, context: Any = None) -> dict[str, int]:
        """The integer that is sent for each field, by its path: ``"satellites[0].l1_cnr"``."""
        from gnsscodec.schema.codec import encode_bits
        from gnsscodec.schema.interpreter import dissect

        context = self.own_context() if context is None else context
        rows = dissect(type(self), encode_bits(self, context=context), context=context).rows
        return {row.path: row.raw for row in rows if row.raw is not None}
