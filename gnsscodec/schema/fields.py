"""The words of the declaration language.

Wherever a *rule* is taken, it is a function whose parameters are named after earlier fields of
the same struct, or ``context``. It refuses a message by raising ``ValueError`` with the cause.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar, Unpack, overload

from gnsscodec.bits import BitString
from gnsscodec.records import Special
from gnsscodec.schema import nodes, values
from gnsscodec.schema.nodes import NO_BITS, REQUIRED, Computed, Field, Node, SizeOf
from gnsscodec.schema.values import OpenEnum

if TYPE_CHECKING:
    from gnsscodec.schema.struct import Struct

T = TypeVar("T")
E = TypeVar("E", bound=OpenEnum)
S = TypeVar("S", bound="Struct")

#: ``"0.02"``, ``"1/3"``, ``2**-31`` or a ``Fraction``. A float means the decimal that it prints as.
Scale = str | float | Fraction
Length = int | SizeOf | Callable[..., int]


class Notes(TypedDict, total=False):
    """Keywords that every field takes."""

    #: The standard's name or table for the field.
    ref: str
    doc: str
    default: Any


class NumberOptions(Notes, total=False):
    unit: str
    offset: Scale
    valid: Sequence[int]
    times: Callable[..., int]


def _exact(number: Scale) -> Fraction:
    if isinstance(number, float) and abs(number.as_integer_ratio()[0]) >= 1 << 32:
        return Fraction(repr(number))
    return Fraction(number)


def _rule(rule: Any) -> Any:
    return Computed(rule) if callable(rule) and not isinstance(rule, SizeOf) else rule


def _item(item: Any) -> Node:
    return item if isinstance(item, Node) else nodes.Nested(struct=item)


def _number(
    width: int,
    sign: values.Sign,
    *,
    scale: Scale | None = None,
    offset: Scale = 0,
    missing: int | None = None,
    special: Mapping[int, Special] | None = None,
    times: Callable[..., int] | None = None,
    **options: Any,
) -> Any:
    specials: dict[int, Special | None] = {} if missing is None else {missing: None}
    specials.update(special or {})
    if len(set(specials.values())) != len(specials):
        raise TypeError(
            "each special value needs a meaning of its own, or encoding would lose bits"
        )
    if scale is None and (times or _exact(offset).denominator != 1):
        raise TypeError("give a scale with a fractional offset or with times")
    if sign == "sign_magnitude" and (offset or 0 in specials):
        raise TypeError("a sign-magnitude field has no offset, and zero is not special in it")
    if not isinstance(options.get("valid", range(0)), range):
        options["valid"] = tuple(sorted(set(options["valid"])))
    step = None if scale is None else _exact(scale)
    kind = values.Number(width, sign, step, _exact(offset), specials)
    return Field(kind=kind, length=width, times=_rule(times), **options)


@overload
def uint(width: int, **options: Unpack[NumberOptions]) -> int: ...
@overload
def uint(width: int, *, missing: int, **options: Unpack[NumberOptions]) -> int | None: ...
@overload
def uint(width: int, *, scale: Scale, **options: Unpack[NumberOptions]) -> float: ...
@overload
def uint(
    width: int, *, scale: Scale, missing: int, **options: Unpack[NumberOptions]
) -> float | None: ...
@overload
def uint(
    width: int,
    *,
    special: Mapping[int, Special],
    scale: Scale = ...,
    missing: int = ...,
    **options: Unpack[NumberOptions],
) -> Any: ...
def uint(width: int, **options: Any) -> Any:
    """An unsigned number: ``raw * scale + offset``, in ``unit``.

    ``missing`` is the raw value that reads as ``None``, and ``special`` names others.
    ``valid`` holds the only raw values that a message may have. ``times`` is a
    rule for a whole factor on the scale.
    """
    return _number(width, "unsigned", **options)


@overload
def sint(width: int, **options: Unpack[NumberOptions]) -> int: ...
@overload
def sint(width: int, *, missing: int, **options: Unpack[NumberOptions]) -> int | None: ...
@overload
def sint(width: int, *, scale: Scale, **options: Unpack[NumberOptions]) -> float: ...
@overload
def sint(
    width: int, *, scale: Scale, missing: int, **options: Unpack[NumberOptions]
) -> float | None: ...
@overload
def sint(
    width: int,
    *,
    special: Mapping[int, Special],
    scale: Scale = ...,
    missing: int = ...,
    **options: Unpack[NumberOptions],
) -> Any: ...
def sint(width: int, **options: Any) -> Any:
    """A two's complement number, with the options of ``uint``."""
    return _number(width, "twos_complement", **options)


def sign_magnitude(width: int, *, scale: Scale = 1, **options: Unpack[NumberOptions]) -> float:
    """A sign bit, then a magnitude. Negative zero reads as ``-0.0``."""
    field: float = _number(width, "sign_magnitude", scale=scale, **options)
    return field


def _field(kind: values.Kind, length: Any, **options: Any) -> Any:
    return Field(kind=kind, length=_rule(length), **options)


def flag(**notes: Unpack[Notes]) -> bool:
    """One bit."""
    field: bool = _field(values.Flag(), 1, **notes)
    return field


def enum(width: int, members: type[E], **notes: Unpack[Notes]) -> E:
    """A member of an ``OpenEnum``. In JSON and columns it is its number."""
    field: E = _field(values.Enumeration(members), width, **notes)
    return field


def lookup(width: int, table: Sequence[T], *, unit: str | None = None, **notes: Unpack[Notes]) -> T:
    """An index into ``table``, which has a distinct value for every code."""
    if len(table) != 1 << width:
        raise TypeError(f"{width} bits need a table of {1 << width} values, not {len(table)}")
    field: T = _field(values.Lookup(table), width, unit=unit, **notes)
    return field


def mask(
    width: Length, *, first: int = 1, longest: int | None = None, **notes: Unpack[Notes]
) -> tuple[int, ...]:
    """The positions of the set bits, counted from ``first``. ``longest`` limits the width."""
    field: tuple[int, ...] = _field(values.Mask(first), width, longest=longest, **notes)
    return field


def bits(width: Length | None = None, **notes: Unpack[Notes]) -> BitString:
    """Uninterpreted bits. Without a width, a ``count`` gives it."""
    field: BitString = _field(values.Bits(), width, **notes)
    return field


def octets(length: Length | None = None, **notes: Unpack[Notes]) -> bytes:
    """Uninterpreted bytes. Without a length, a ``count`` gives it."""
    field: bytes = _field(values.Octets(), length, step=8, **notes)
    return field


@overload
def text(length: Length | None = None, **notes: Unpack[Notes]) -> str: ...
@overload
def text(length: Length | None = None, *, encoding: str, **notes: Unpack[Notes]) -> str | bytes: ...
def text(length: Length | None = None, *, encoding: str = "latin-1", **notes: Any) -> Any:
    """Text of ``length`` bytes, NULs included. Without a length, a ``count`` gives it.

    Bytes that are not valid in ``encoding`` stay ``bytes``.
    """
    return _field(values.Text(encoding), length, step=8, **notes)


def converted(
    width: Length,
    hint: Any,
    *,
    decode: Callable[[int], T],
    encode: Callable[[T], int],
    **notes: Unpack[Notes],
) -> T:
    """A value of type ``hint`` that another codec makes, such as a frame with its own CRC."""
    field: T = _field(values.Converted(hint, decode, encode), width, **notes)
    return field


def reserved(width: int, *, ref: str | None = None) -> Any:
    """Spare bits, kept as sent: an ``int``, or a ``BitString`` above 53 bits. Default 0."""
    if width <= values.EXACT_BITS:
        return _field(values.Number(width), width, default=0, ref=ref, doc="Reserved.")
    zeros = BitString(0, width)
    return _field(values.Bits(), width, default=zeros, ref=ref, doc="Reserved.")


def constant(width: int, value: int | None = None, *, ref: str | None = None) -> int:
    """Bits that always have ``value``.

    Without one, each subclass gives it as a class keyword: ``class M(Base, number=1004)``.
    """
    node: Any = nodes.Constant(width=width, value=value, ref=ref)
    return node  # type: ignore[no-any-return]


def count(
    width: int, *, of: str, offset: int = 0, valid: range | None = None, ref: str | None = None
) -> int:
    """The length of the later field ``of``: ``raw + offset``. ``valid`` limits the raw value."""
    node: Any = nodes.Announcer(
        width=width, of=of, role="count", offset=offset, valid=valid, ref=ref
    )
    return node  # type: ignore[no-any-return]


def presence(*, of: str, ref: str | None = None) -> bool:
    """One bit that says whether the later ``optional`` field ``of`` is there."""
    node: Any = nodes.Announcer(width=1, of=of, role="presence", ref=ref)
    return node  # type: ignore[no-any-return]


def tag(width: int, *, of: str, ref: str | None = None) -> int:
    """Says which case the later ``choice`` field ``of`` takes."""
    node: Any = nodes.Announcer(width=width, of=of, role="tag", ref=ref)
    return node  # type: ignore[no-any-return]


def leading_bits(width: int, *, of: str, ref: str | None = None) -> object:
    """The first bits of the later field ``of``, which is declared with its whole width."""
    return nodes.Leading(width=width, of=of, ref=ref)


def nested(
    struct: type[S], *, context: Callable[..., Any] | None = None, **notes: Unpack[Notes]
) -> S:
    """Another struct. It inherits the context, unless the rule ``context`` gives it one."""
    node: Any = nodes.Nested(struct=struct, context=_rule(context), **notes)
    return node  # type: ignore[no-any-return]


class RepeatOptions(Notes, total=False):
    count: Length
    each: Callable[..., Iterable[Any]]
    by_column: bool


@overload
def repeat(item: type[S], **options: Unpack[RepeatOptions]) -> tuple[S, ...]: ...
@overload
def repeat(item: T, **options: Unpack[RepeatOptions]) -> tuple[T, ...]: ...
def repeat(item: Any, **options: Any) -> Any:
    """A tuple of structs, or of fields such as ``uint(4)``.

    Its length is ``count``, or that of a ``count(of=...)`` field, or that of the rule ``each``,
    which gives every item its context. With ``by_column``, the first field of all items is sent
    first, then the second, and so on.
    """
    options.update(count=_rule(options.get("count")), each=_rule(options.get("each")))
    return nodes.Repeat(item=_item(item), **options)


@overload
def optional(
    item: type[S], *, when: Callable[..., Any] = ..., **notes: Unpack[Notes]
) -> S | None: ...
@overload
def optional(item: T, *, when: Callable[..., Any] = ..., **notes: Unpack[Notes]) -> T | None: ...
def optional(item: Any, *, when: Callable[..., Any] | None = None, **notes: Any) -> Any:
    """A struct or field that is sent if its ``presence`` bit, or the rule ``when``, says so."""
    node = _item(item)
    if isinstance(node, Field) and None in getattr(node.kind, "specials", {}).values():
        raise TypeError("an optional field cannot have a missing value: both would be None")
    notes.setdefault("default", None)
    return nodes.Optional(item=node, when=_rule(when), **notes)


def choice(
    cases: Mapping[Any, type[Struct]],
    *,
    by: Callable[..., Any] | None = None,
    otherwise: type[Struct] | None = None,
    **notes: Unpack[Notes],
) -> Any:
    """One of several structs, chosen by a ``tag`` field or by the rule ``by``.

    Each names itself for JSON and tables: ``class Slow(Struct, case="slow")``.
    """
    node = nodes.Choice(cases=dict(cases), by=_rule(by), otherwise=otherwise, **notes)
    names = [struct.case_name for struct in node.structs]
    if None in names or len(set(names)) != len(names):
        raise TypeError(
            'each struct of a choice needs a name of its own: class X(Struct, case="x")'
        )
    if by is None and (otherwise or len(names) != len(cases)):
        raise TypeError("with a tag, each value needs its own struct; else store it and use by=")
    return node


def rest(*, doc: str | None = None) -> BitString:
    """Whatever follows the last field, unless it is only zeros up to the next whole byte.

    It stays last when a subclass adds fields.
    """
    node: Any = nodes.Rest(default=NO_BITS, doc=doc)
    return node  # type: ignore[no-any-return]


def label(hint: type[T], value: Callable[..., T] | None = None, **notes: Unpack[Notes]) -> T:
    """A field that takes no bits.

    The rule ``value`` computes it, and the encoder checks it. Without a rule it needs a default,
    and is for the envelope to fill.
    """
    if value is None and notes.get("default", REQUIRED) is REQUIRED:
        raise TypeError("a label needs a rule or a default")
    node: Any = nodes.Label(type=hint, value=_rule(value), **notes)
    return node  # type: ignore[no-any-return]


@overload
def derived(
    function: Callable[..., Any], *, doc: str, unit: str | None = ..., on_arrays: bool = ...
) -> float | None: ...
@overload
def derived(function: Callable[..., T], *, doc: str, hint: Any, on_arrays: bool = ...) -> T: ...
def derived(
    function: Callable[..., Any],
    *,
    doc: str,
    unit: str | None = None,
    on_arrays: bool = True,
    hint: Any = float | None,
) -> Any:
    """A property, and a column, computed from the numeric fields that its parameters name.

    It is ``None`` if any of them is no number. Set ``on_arrays=False`` unless ``function`` is
    arithmetic on floats; it may then return ``None`` too. ``hint`` is its type if not float.
    """
    return nodes.Derived(function, unit, doc, on_arrays and hint == float | None, hint)


def size_of(name: str) -> SizeOf:
    """The length of an earlier list, or the number of set bits in a mask. Sizes multiply."""
    return SizeOf((name,))


def like(field: T, **notes: Unpack[Notes]) -> T:
    """A field that was declared once for many messages, with other notes if need be."""
    node: Any = field
    return dataclasses.replace(node, **notes)  # type: ignore[no-any-return]
