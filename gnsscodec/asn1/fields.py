"""The words for declaring the members of a SEQUENCE or CHOICE."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar, Unpack, overload

from gnsscodec.asn1 import nodes as n
from gnsscodec.asn1.limits import MOST_IN_ROOT, MOST_LIST_LEVELS
from gnsscodec.bits import BitString
from gnsscodec.records import Special
from gnsscodec.schema.fields import Scale, _exact
from gnsscodec.schema.values import EXACT_BITS, OpenEnum

if TYPE_CHECKING:
    from gnsscodec.asn1.declaration import Declared

T = TypeVar("T")
E = TypeVar("E", bound=OpenEnum)
N = TypeVar("N", bound=int)
D = TypeVar("D", bound="Declared")

_SCALED_BITS = 48


class Notes(TypedDict, total=False):
    """Keywords that every member takes."""

    #: The standard's identifier for the member.
    ref: str
    doc: str
    unit: str
    #: For the constructor; it is not ASN.1's DEFAULT.
    default: Any


class NumberOptions(Notes, total=False):
    offset: Scale


def _node(item: Any) -> n.Node:
    return item if isinstance(item, n.Node) else n.Nested(cls=item)


def _new(kind: Callable[..., n.Node], **options: Any) -> Any:
    return kind(**options)


def _size(low: int, high: int | None) -> n.Size:
    return n.Size(low, low if high is None else high)


@overload
def integer(low: int, high: int, **options: Unpack[NumberOptions]) -> int: ...
@overload
def integer(
    low: int, high: int, *, missing: int, **options: Unpack[NumberOptions]
) -> int | None: ...
@overload
def integer(low: int, high: int, *, scale: Scale, **options: Unpack[NumberOptions]) -> float: ...
@overload
def integer(
    low: int, high: int, *, scale: Scale, missing: int, **options: Unpack[NumberOptions]
) -> float | None: ...
@overload
def integer(
    low: int,
    high: int,
    *,
    special: Mapping[int, Special],
    scale: Scale = ...,
    missing: int = ...,
    **options: Unpack[NumberOptions],
) -> Any: ...
def integer(
    low: int,
    high: int,
    *,
    scale: Scale | None = None,
    offset: Scale = 0,
    missing: int | None = None,
    special: Mapping[int, Special] | None = None,
    **notes: Any,
) -> Any:
    """An INTEGER (low..high), whose value is ``raw * scale + offset``.

    ``missing`` is the raw value that reads as ``None``, and ``special`` names others.
    """
    specials = {**({} if missing is None else {missing: None}), **(special or {})}
    if not -(1 << EXACT_BITS) <= low <= high <= 1 << EXACT_BITS:
        raise TypeError(f"{low}..{high} is empty, or too wide for JSON")
    if len(set(specials.values())) != len(specials) or not all(low <= x <= high for x in specials):
        raise TypeError("each special value lies in the range, and has a meaning of its own")
    if scale is not None and max(-low, high) >> _SCALED_BITS:
        raise TypeError(f"a scaled integer has at most {_SCALED_BITS} bits, or it would be rounded")
    if scale is None and _exact(offset).denominator != 1:
        raise TypeError("give a scale with a fractional offset")
    step = None if scale is None else _exact(scale)
    return n.Integer(
        low=low, high=high, scale=step, offset=_exact(offset), specials=specials, **notes
    )


def lookup(table: Iterable[T], *, low: int = 0, **notes: Unpack[Notes]) -> T:
    """An INTEGER from ``low`` up, or an ENUMERATED, whose values are those of ``table``.

    A number between two floats of the table is sent as the nearer one.
    """
    values = tuple(table)
    if len(set(values)) != len(values):
        raise TypeError("the values of a lookup must differ, or encoding would lose bits")
    node: T = _new(n.Lookup, values=values, low=low, **notes)
    return node


def boolean(**notes: Unpack[Notes]) -> bool:
    """A BOOLEAN."""
    node: bool = _new(n.Boolean, **notes)
    return node


def null(**notes: Unpack[Notes]) -> bool:
    """A NULL. Its value is ``True``, since ``None`` means that a member is absent."""
    node: bool = _new(n.Null, **notes)
    return node


def enumerated(members: type[E], *, root: int | None = None, **notes: Unpack[Notes]) -> E:
    """An ENUMERATED, whose ``members`` are numbered by their position, from 0.

    ``root`` is the number of values before the extension marker, if there is one. The numbering
    goes on through the additions, known or not.
    """
    if list(members) != list(range(len(members))):
        raise TypeError(f"the members of {members.__name__} must be numbered 0, 1, 2 and so on")
    if root is not None and not 0 < root <= min(len(members), MOST_IN_ROOT):
        raise TypeError(f"the root has 1..{MOST_IN_ROOT} values, all of them members")
    node: E = _new(n.Enumerated, members=members, root=root, **notes)
    return node


def real(
    *,
    bounds: tuple[float, float] | None = None,
    resolution: float | None = None,
    **notes: Unpack[Notes],
) -> float:
    """A REAL. A new value is rounded to ``resolution``, a power of two, and must be in ``bounds``.

    Any received value is accepted. Unless it came as it would be written, its octets are kept in
    the owner's ``as_sent``.
    """
    if resolution is not None and math.frexp(resolution)[0] != 0.5:
        raise TypeError(f"the resolution {resolution} is no power of two")
    node: float = _new(n.Real, bounds=bounds, resolution=resolution, **notes)
    return node


def octet_string(low: int | None = None, high: int | None = None, **notes: Unpack[Notes]) -> bytes:
    """An OCTET STRING of ``low`` to ``high`` octets, or of just ``low``.

    Without a size it is unconstrained, which is also how an open type is sent.
    """
    node: bytes = _new(n.Octets, size=None if low is None else _size(low, high), **notes)
    return node


def containing(
    hint: Any,
    low: int,
    high: int | None = None,
    *,
    decode: Callable[[bytes], T],
    encode: Callable[[T], bytes],
    **notes: Unpack[Notes],
) -> T:
    """An OCTET STRING that another codec turns into a value of type ``hint``."""
    size = _size(low, high)
    node: T = _new(n.Containing, type=hint, size=size, decode=decode, encode=encode, **notes)
    return node


def bit_string(low: int, high: int | None = None, **notes: Unpack[Notes]) -> BitString:
    """A BIT STRING of ``low`` to ``high`` bits, or of just ``low``."""
    node: BitString = _new(n.Bits, size=_size(low, high), **notes)
    return node


def named_bits(
    names: type[N], low: int, high: int | None = None, **notes: Unpack[Notes]
) -> tuple[N, ...]:
    """A BIT STRING with named bits, as the positions of those that are set.

    ``names`` is an ``OpenEnum`` or ``int``; the first bit sent is 0. Trailing zeros are not sent,
    but those that were received are kept in the owner's ``as_sent``.
    """
    node: tuple[N, ...] = _new(n.NamedBits, names=names, size=_size(low, high), **notes)
    return node


def object_identifier(**notes: Unpack[Notes]) -> str:
    """An OBJECT IDENTIFIER, in dotted form."""
    node: str = _new(n.ObjectIdentifier, **notes)
    return node


def nested(cls: type[D], **notes: Unpack[Notes]) -> D:
    """Another SEQUENCE or CHOICE."""
    node: D = _new(n.Nested, cls=cls, **notes)
    return node


@overload
def sequence_of(
    item: type[D], low: int, high: int | None = None, **notes: Unpack[Notes]
) -> tuple[D, ...]: ...
@overload
def sequence_of(
    item: T, low: int, high: int | None = None, **notes: Unpack[Notes]
) -> tuple[T, ...]: ...
def sequence_of(item: Any, low: int, high: int | None = None, **notes: Any) -> Any:
    """A SEQUENCE OF ``low`` to ``high`` items, or of just ``low``, as a tuple."""
    node = _node(item)
    if node.fixed_width == 0:
        raise TypeError("an item must take bits, or a few octets could ask for any amount of them")
    inner, levels = node, 1
    while isinstance(inner, n.List):
        inner, levels = inner.item, levels + 1
    if levels > MOST_LIST_LEVELS:
        raise TypeError(f"lists nest at most {MOST_LIST_LEVELS} deep without a Sequence between")
    if node.has_forms:
        raise TypeError(f"put the {node.label} in a Sequence, which can keep it as it was sent")
    return n.List(item=node, size=_size(low, high), **{"unit": node.unit, **notes})


def _may_be_absent(item: Any, role: n.Role, notes: Mapping[str, Any]) -> Any:
    node = _node(item)
    if None in (*getattr(node, "specials", {}).values(), *getattr(node, "values", ())):
        raise TypeError("a member that may be absent has no missing value: both would be None")
    return dataclasses.replace(node, **{**notes, "role": role, "default": None})


@overload
def optional(item: type[D], **notes: Unpack[Notes]) -> D | None: ...
@overload
def optional(item: T, **notes: Unpack[Notes]) -> T | None: ...
def optional(item: Any, **notes: Any) -> Any:
    """An OPTIONAL member of a SEQUENCE's root: a class, or what another word made."""
    return _may_be_absent(item, "optional", notes)


@overload
def alternative(item: type[D], **notes: Unpack[Notes]) -> D | None: ...
@overload
def alternative(item: T, **notes: Unpack[Notes]) -> T | None: ...
def alternative(item: Any, **notes: Any) -> Any:
    """A member of a CHOICE's root."""
    return _may_be_absent(item, "alternative", notes)


@overload
def addition(item: type[D], **notes: Unpack[Notes]) -> D | None: ...
@overload
def addition(item: T, **notes: Unpack[Notes]) -> T | None: ...
def addition(item: Any, **notes: Any) -> Any:
    """A member after the extension marker, which is sent as an open type."""
    return _may_be_absent(item, "addition", notes)


def rest(*, doc: str | None = None) -> BitString:
    """In an outermost type: whatever follows it, unless that is only zeros up to a whole octet."""
    node: BitString = _new(n.Bits, role="rest", default=BitString(), doc=doc)
    return node


def label(hint: type[T], *, doc: str | None = None) -> T | None:
    """A field that takes no bits. It is ``None`` unless a reader fills it."""
    node: T | None = _new(n.Label, type=hint, role="label", default=None, doc=doc)
    return node


def like(member: T, **notes: Unpack[Notes]) -> T:
    """A member that was declared once for many types, with other notes if need be."""
    node: Any = member
    return dataclasses.replace(node, **notes)  # type: ignore[no-any-return]
