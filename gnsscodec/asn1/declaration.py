"""Turns a class body into a list of members and an immutable class."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, dataclass_transform

import msgspec

from gnsscodec.asn1 import fields as f
from gnsscodec.asn1 import nodes as n
from gnsscodec.asn1.limits import MOST_IN_ROOT, MOST_LEVELS
from gnsscodec.records import Record, RecordMeta


class UnknownExtension(Record):
    """An addition that the declaration lacks, kept so that it can be sent on."""

    #: Its place among the additions, counted from 0.
    index: int
    data: bytes


@dataclasses.dataclass(frozen=True, eq=False)
class Shape:
    """All that the codecs need to know of a SEQUENCE or CHOICE."""

    members: tuple[n.Node, ...]
    is_choice: bool
    extensible: bool

    def _with_role(self, *roles: n.Role) -> tuple[n.Node, ...]:
        return tuple(member for member in self.members if member.role in roles)

    @functools.cached_property
    def root(self) -> tuple[n.Node, ...]:
        return self._with_role("required", "optional", "alternative")

    @functools.cached_property
    def optionals(self) -> tuple[n.Node, ...]:
        return self._with_role("optional")

    @functools.cached_property
    def additions(self) -> tuple[n.Node, ...]:
        return self._with_role("addition")

    @functools.cached_property
    def rest(self) -> n.Node | None:
        return next(iter(self._with_role("rest")), None)

    @functools.cached_property
    def has_forms(self) -> bool:
        return any(member.has_forms for member in self.members)

    @functools.cached_property
    def fixed_width(self) -> int | None:
        widths = [member.fixed_width for member in self.root]
        if self.extensible or self.optionals or None in widths:
            return None
        if self.is_choice:
            return widths[0] if len(widths) == 1 else None
        return sum(filter(None, widths))

    @functools.cached_property
    def levels(self) -> int:
        return 1 + max((member.levels for member in self.members), default=0)

    def round_trip_fields(self) -> dict[str, tuple[Any, Any]]:
        """The type and default of each field that keeps what the members cannot say."""
        fields: dict[str, tuple[Any, Any]] = {}
        if self.extensible and self.is_choice:
            fields["unknown_extension"] = UnknownExtension | None, None
        elif self.extensible:
            fields["unknown_extensions"] = tuple[UnknownExtension, ...], ()
            fields["extension_bitmap_length"] = int | None, None
        if self.has_forms:
            fields["as_sent"] = tuple[tuple[str, str], ...], ()
        return fields

    def problem(self) -> str | None:
        foreign: tuple[n.Role, ...] = (
            ("required", "optional") if self.is_choice else ("alternative",)
        )
        if misplaced := self._with_role(*foreign):
            return f"{misplaced[0].name}: a Choice has alternatives, and a Sequence has none"
        if self.additions and not self.extensible:
            return "it has additions, so it needs extensible=True"
        if self.is_choice and len(self.root) > MOST_IN_ROOT:
            return f"it has more than {MOST_IN_ROOT} alternatives"
        if self.levels > MOST_LEVELS:
            return f"it nests more than {MOST_LEVELS} levels deep"
        return None


class DeclaredMeta(RecordMeta):
    def __new__(
        mcs,
        name: str,
        bases: tuple[type, ...],
        namespace: dict[str, Any],
        /,
        *,
        type_name: str | None = None,
        layout: str | None = None,
        ref: str | None = None,
        extensible: bool | None = None,
    ) -> Any:
        base: Any = bases[0]
        inherited = namespace.get("shape") or base.shape
        members = {member.name: member for member in inherited.members}
        for key in [key for key, value in namespace.items() if isinstance(value, n.Node)]:
            members[key] = dataclasses.replace(namespace.pop(key), name=key)
        if extensible is None:
            extensible = inherited.extensible
        shape = Shape(tuple(members.values()), inherited.is_choice, extensible)
        if problem := shape.problem():
            raise TypeError(f"{name}: {problem}")
        fields = {} if layout is None else {"layout": (str, _always_written(layout))}
        fields |= {key: (_hint(member), member.default) for key, member in members.items()}
        fields |= shape.round_trip_fields()
        types = {key: hint for key, (hint, _) in fields.items()}
        namespace |= {key: value for key, (_, value) in fields.items() if value is not n.REQUIRED}
        hidden = {*shape.round_trip_fields(), *([shape.rest.name] if shape.rest else [])}
        units = {key: member.unit for key, member in members.items() if member.unit}
        namespace.update(
            __annotations__=dict(types),
            _field_types=types,
            _layout=layout,
            shape=shape,
            ref=ref,
            not_in_columns=frozenset(hidden.union(namespace.get("not_in_columns", ()))),
            units={**base.units, **units, **namespace.get("units", {})},
        )
        return super().__new__(mcs, name, bases, namespace, type_name=type_name, layout=layout)


def _always_written(layout: str) -> Any:
    # Unlike a plain default, this one is never left out of JSON.
    return msgspec.field(default_factory=layout.__str__)


def _hint(member: n.Node) -> Any:
    return member.hint if member.role in ("required", "rest") else member.hint | None


@dataclass_transform(
    frozen_default=True,
    kw_only_default=True,
    field_specifiers=(
        f.integer, f.lookup, f.boolean, f.null, f.enumerated, f.real, f.octet_string, f.containing,
        f.bit_string, f.named_bits, f.object_identifier, f.nested, f.sequence_of, f.like,
    ),
)  # fmt: skip
class Declared(Record, metaclass=DeclaredMeta):
    """What ``Sequence`` and ``Choice`` have in common."""

    shape: ClassVar[Shape] = Shape((), is_choice=False, extensible=False)
    ref: ClassVar[str | None]
    _field_types: ClassVar[Mapping[str, Any]]
    _layout: ClassVar[str | None]

    if TYPE_CHECKING:
        as_sent: tuple[tuple[str, str], ...] = ()

    @classmethod
    def field_types(cls) -> Mapping[str, Any]:
        return cls._field_types


class Sequence(Declared):
    """A SEQUENCE. Its members are sent in the order in which they are written.

    A subclass has its base's members first; a member declared again keeps its place.
    The class keywords are:

    ``extensible``
        Whether it has an extension marker. It then has the fields ``unknown_extensions``, and
        ``extension_bitmap_length`` for a sender who knew fewer or more additions.
    ``ref``
        The standard's name for the type.
    ``type_name``, ``layout``
        As for a ``Struct``.

    With a ``real`` or ``named_bits`` member it has the field ``as_sent``: the name and the
    received bits of each member that did not come in its canonical form. Such bits are written
    only for as long as they stand for the member's value.
    """

    if TYPE_CHECKING:
        unknown_extensions: tuple[UnknownExtension, ...] = ()
        extension_bitmap_length: int | None = None


class Choice(Declared):
    """A CHOICE. One of its members has a value, and the others are ``None``.

    The class keywords are those of ``Sequence``. If it is extensible, the one with a value may be
    the field ``unknown_extension``.
    """

    shape: ClassVar[Shape] = Shape((), is_choice=True, extensible=False)

    if TYPE_CHECKING:
        unknown_extension: UnknownExtension | None = None

    @property
    def chosen(self) -> Any:
        """The value of the member that has one."""
        names = [*(x.name for x in self.shape.root + self.shape.additions), "unknown_extension"]
        return next((x for name in names if (x := getattr(self, name, None)) is not None), None)


def name_of(cls: type[Declared]) -> str:
    """What errors and dissections call a type."""
    name: Any = cls.type_name
    return str(name or cls.__name__)
