"""The base of everything that a reader yields, and the register of type names."""

from __future__ import annotations

import enum
import functools
import sys
import typing
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, Self, dataclass_transform

import msgspec

if TYPE_CHECKING:
    from gnsscodec.schema.columnar.table import Tables

__all__ = ["Damage", "Record", "Special", "Undecoded", "Verbatim", "walk"]

#: Every class with a type name, by that name and then by layout (``None`` if it has but one).
REGISTRY: dict[str, dict[str | None, type[Record]]] = {}

#: What formats define on their records for the package's own tools. It is no public API.
HOOKS = frozenset(
    {
        "case_name",
        "complete_tables",
        "declared",
        "derived",
        "family",
        "field_types",
        "for_columns",
        "nodes",
        "not_in_columns",
        "own_context",
        "own_tables",
        "property_columns",
        "table_name",
    }
)


class Special(enum.Enum):
    """A code that stands in a numeric field but is no number."""

    DO_NOT_USE = "do_not_use"
    NOT_MONITORED = "not_monitored"
    OUT_OF_RANGE = "out_of_range"
    RESERVED = "reserved"

    def __repr__(self) -> str:
        return f"Special.{self.name}"


def own_annotations(namespace: Mapping[str, Any]) -> dict[str, Any]:
    """The annotations written in a class body."""
    if sys.version_info >= (3, 14) and "__annotations__" not in namespace:
        import annotationlib

        if annotate := annotationlib.get_annotate_from_class_namespace(namespace):
            return annotationlib.call_annotate_function(annotate, annotationlib.Format.FORWARDREF)
    return dict(namespace.get("__annotations__", {}))


def _required(owner: str, name: str) -> Callable[[], NoReturn]:
    def complain() -> NoReturn:
        raise TypeError(f"{owner}: missing required argument {name!r}")

    return complain


class RecordMeta(msgspec.StructMeta):
    """Adds the class keywords ``type_name``, ``layout`` and ``case``."""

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
        **options: Any,
    ) -> Any:
        if type_name and case:
            raise TypeError(f"{name}: a class has a type_name or a case, not both")
        # msgspec wants required arguments first, but fields keep the order of the wire.
        after_default = any(getattr(base, "__struct_defaults__", ()) for base in bases)
        for field, hint in own_annotations(namespace).items():
            if "ClassVar" in hint if isinstance(hint, str) else typing.get_origin(hint) is ClassVar:
                continue
            if field in namespace:
                after_default = True
            elif after_default:
                namespace[field] = msgspec.field(default_factory=_required(name, field))
        namespace.setdefault("type_name", type_name)
        namespace["case_name"] = case
        tag = type_name or case
        options.update(
            tag=tag or False, frozen=True, omit_defaults=True, repr_omit_defaults=True, gc=False
        )
        if tag:
            options["tag_field"] = "type" if type_name else "case"
        cls: Any = super().__new__(mcs, name, bases, namespace, **options)
        if type_name:
            REGISTRY.setdefault(type_name, {})[layout] = cls
        return cls


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Record(msgspec.Struct, metaclass=RecordMeta, frozen=True):
    """An immutable value that compares, prints, pickles and goes through JSON.

    A record that a reader can yield has a type name: ``class X(Record, type_name="x")``.
    """

    if TYPE_CHECKING:

        @property
        def type_name(self) -> str | None:
            """The ``"type"`` of its JSON; ``None`` for a part of another record."""

    case_name: ClassVar[str | None]
    #: Fields that only serve the round trip, and make no column.
    not_in_columns: ClassVar[frozenset[str]] = frozenset()
    #: Properties that make columns beside the fields, with their types.
    property_columns: ClassVar[Mapping[str, Any]] = {}
    #: The unit of each field or property that has one.
    units: ClassVar[Mapping[str, str]] = {}

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        return msgspec.structs.replace(self, **changes)

    def for_columns(self) -> Record:
        """The record whose fields make this one's tables, if a flatter view serves users better."""
        return self

    @classmethod
    def own_tables(cls, records: Sequence[Any]) -> Tables | None:
        """The tables of some records, for a class whose fields do not say what its columns are."""
        return None

    @classmethod
    def complete_tables(cls, tables: Tables, name: str) -> None:
        """Add the columns that follow from several of this type's tables."""

    def table_name(self) -> str:
        """The table that ``columns`` puts this record in."""
        return self.type_name or type(self).__name__

    @classmethod
    def field_types(cls) -> Mapping[str, Any]:
        """The type of each field, which drives JSON and tables."""
        return _annotated_types(cls)


@functools.cache
def _annotated_types(cls: type[Record]) -> Mapping[str, Any]:
    hints = typing.get_type_hints(cls)
    return {name: hints[name] for name in cls.__struct_fields__}


class Verbatim(Record):
    """Bytes between messages, which a writer puts back as they were."""

    data: bytes


class Damage(Verbatim, type_name="damage"):
    """Input that is no valid message, or a report on the record that follows.

    A report has no ``data``, since the record that it speaks of keeps the bytes.
    """

    reason: str
    #: Bytes from the start of the input, in a binary format.
    offset: int | None = None
    #: The line, counted from 1, in a text format.
    line: int | None = None

    def __str__(self) -> str:
        if self.line is not None:
            return f"line {self.line}: {self.reason}"
        return self.reason if self.offset is None else f"byte {self.offset}: {self.reason}"


class Undecoded(Record):
    """A well-framed message that is not understood. Its type name follows from its bits.

    Each format has a subclass with an ``undecoded`` field, and ``type_name`` as a property.
    """

    #: What the type names of its format start with.
    family: ClassVar[str]


def walk(record: Record) -> Iterator[Record]:
    """A record, then every record with a type name that is nested in it."""
    if record.type_name is not None:
        yield record
    for name in _nesting_fields(type(record)):
        yield from _walk_value(getattr(record, name))


def _walk_value(value: object) -> Iterator[Record]:
    if isinstance(value, Record):
        yield from walk(value)
    elif isinstance(value, tuple):
        for item in value:
            yield from _walk_value(item)


@functools.cache
def _nesting_fields(cls: type[Record]) -> tuple[str, ...]:
    return tuple(name for name, hint in cls.field_types().items() if _may_nest(hint))


def _may_nest(hint: Any) -> bool:
    if isinstance(hint, RecordMeta):
        record: Any = hint
        return may_have_type_name(record) or bool(_nesting_fields(record))
    return any(map(_may_nest, typing.get_args(hint)))


def may_have_type_name(cls: type[Record]) -> bool:
    """Whether a field of this type can hold a message, rather than a part of its owner."""
    named: Any = cls.type_name
    return cls is Record or named is not None or any(map(may_have_type_name, cls.__subclasses__()))
