"""What a declaration is made of. Every derived tool is a walk over these nodes."""

from __future__ import annotations

import functools
import inspect
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Union

from gnsscodec.bits import BitString
from gnsscodec.schema.values import Kind, Number, scaled_by

if TYPE_CHECKING:
    from gnsscodec.schema.struct import Struct

#: The default of a field that has none.
REQUIRED: Any = object()
NO_BITS = BitString()
#: What a rule raises on values that its author did not expect, such as ``None`` or 0.
RULE_FAULTS = (TypeError, ArithmeticError, LookupError)

#: The values read so far in one struct, and its ``"context"``.
Scope = Mapping[str, Any]


@dataclass(frozen=True)
class SizeOf:
    """The product of the lengths of earlier fields."""

    names: tuple[str, ...]

    def __mul__(self, other: SizeOf) -> SizeOf:
        return SizeOf(self.names + other.names)

    def __call__(self, scope: Scope) -> int:
        return math.prod(len(scope[name]) for name in self.names)


class Computed:
    """A function whose parameters are named after earlier fields, or ``context``."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function

    @functools.cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.function).parameters)

    def __call__(self, scope: Scope) -> Any:
        arguments = [scope[name] for name in self.names]
        try:
            return self.function(*arguments)
        except RULE_FAULTS as error:
            raise ValueError(f"its rule fails on these values: {error!r}") from None


@dataclass(frozen=True)
class Announced:
    """The value of the ``Announcer`` that speaks of this field."""

    name: str

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name,)

    def __call__(self, scope: Scope) -> Any:
        return scope[self.name]


Rule = SizeOf | Computed | Announced


def resolve(rule: int | Rule | None, scope: Scope) -> Any:
    assert rule is not None, "the class was declared without checking its rules"
    return rule if isinstance(rule, int) else rule(scope)


def length_of(rule: int | Rule | None, scope: Scope) -> int:
    length = resolve(rule, scope)
    if not isinstance(length, int) or length < 0:
        raise ValueError(f"its length would be {length!r}")
    return length


@dataclass(frozen=True, kw_only=True, eq=False)
class Node:
    name: str = ""
    ref: str | None = None
    doc: str | None = None
    default: Any = REQUIRED

    #: Whether instances hold a value for this node.
    stored = True

    @property
    def hint(self) -> Any:
        raise NotImplementedError

    @property
    def fixed_width(self) -> int | None:
        """The number of bits, if it never varies."""
        raise NotImplementedError

    def rules(self) -> Iterator[Rule]:
        """The rules that this node evaluates in its struct's scope."""
        for value in vars(self).values():
            if isinstance(value, Rule):
                yield value
            elif isinstance(value, Node):
                yield from value.rules()


@dataclass(frozen=True, kw_only=True, eq=False)
class Field(Node):
    """One value."""

    kind: Kind
    #: In units of ``step`` bits; ``None`` until its count is linked to it.
    length: int | Rule | None
    step: int = 1
    longest: int | None = None
    unit: str | None = None
    #: The raw values that a message may hold, in rising order.
    valid: Sequence[int] | None = None
    #: A whole factor on the scale.
    times: Computed | None = None
    #: Its first bits, where they are sent earlier, from the most significant on.
    parts: tuple[Leading, ...] = ()

    @property
    def hint(self) -> Any:
        return self.kind.hint

    @functools.cached_property
    def fixed_width(self) -> int | None:
        if not isinstance(self.length, int):
            return None
        return self.length * self.step - sum(part.width for part in self.parts)

    def width_in(self, scope: Scope) -> int:
        """The width of the whole value, earlier parts included."""
        length = length_of(self.length, scope)
        if self.longest is not None and length > self.longest:
            raise ValueError(f"it would be {length} long, and the limit is {self.longest}")
        return length * self.step

    def kind_in(self, scope: Scope) -> Kind:
        if self.times is None:
            return self.kind
        assert isinstance(self.kind, Number)
        return scaled_by(self.kind, self.times(scope))


@dataclass(frozen=True, kw_only=True, eq=False)
class Hidden(Node):
    """Bits that instances do not hold, because the encoder derives them."""

    width: int
    stored = False

    @property
    def fixed_width(self) -> int:
        return self.width


@dataclass(frozen=True, kw_only=True, eq=False)
class Constant(Hidden):
    value: int | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Leading(Hidden):
    """The first bits of the later field ``of``."""

    of: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Announcer(Hidden):
    """Says how long the later field ``of`` is, whether it is there, or which case it is."""

    of: str
    role: Literal["count", "presence", "tag"]
    offset: int = 0
    valid: range | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Nested(Node):
    struct: type[Struct]
    context: Computed | None = None

    @property
    def hint(self) -> Any:
        return self.struct

    @property
    def fixed_width(self) -> int | None:
        return fixed_width(self.struct)


@dataclass(frozen=True, kw_only=True, eq=False)
class Repeat(Node):
    item: Node
    count: int | Rule | None = None
    #: Gives one context for each item, in place of a count.
    each: Computed | None = None
    by_column: bool = False

    @property
    def hint(self) -> Any:
        return tuple[self.item.hint, ...]  # type: ignore[name-defined]

    @property
    def fixed_width(self) -> int | None:
        width = self.item.fixed_width
        return self.count * width if isinstance(self.count, int) and width is not None else None

    def contexts(self, scope: Scope) -> list[Any]:
        if self.each:
            return list(self.each(scope))
        return [scope["context"]] * length_of(self.count, scope)


@dataclass(frozen=True, kw_only=True, eq=False)
class Optional(Node):
    item: Node
    when: Rule | None = None

    @property
    def hint(self) -> Any:
        return self.item.hint | None

    @property
    def fixed_width(self) -> None:
        return None


@dataclass(frozen=True, kw_only=True, eq=False)
class Choice(Node):
    cases: Mapping[Any, type[Struct]] = field(default_factory=dict)
    by: Rule | None = None
    otherwise: type[Struct] | None = None

    @property
    def structs(self) -> list[type[Struct]]:
        return list(dict.fromkeys([*self.cases.values(), *filter(None, [self.otherwise])]))

    @property
    def hint(self) -> Any:
        return Union[tuple(self.structs)]  # noqa: UP007

    @property
    def fixed_width(self) -> int | None:
        widths = set(map(fixed_width, self.structs))
        return widths.pop() if len(widths) == 1 else None

    def case_for(self, tag: Any) -> type[Struct]:
        case = self.cases.get(tag, self.otherwise)
        if case is None:
            raise ValueError(f"no layout is defined for the value {tag}")
        return case


@dataclass(frozen=True, kw_only=True, eq=False)
class Rest(Node):
    """All that follows the last field, but for zero bits that only fill the last byte."""

    @property
    def hint(self) -> Any:
        return BitString

    @property
    def fixed_width(self) -> None:
        return None


@dataclass(frozen=True, kw_only=True, eq=False)
class Label(Node):
    """A value that takes no bits: computed from the scope, or else supplied by the envelope."""

    type: Any
    value: Computed | None = None

    @property
    def hint(self) -> Any:
        return self.type

    @property
    def fixed_width(self) -> int:
        return 0


@functools.cache
def fixed_width(struct: type[Struct]) -> int | None:
    """The number of bits of a struct, if it never varies."""
    widths = [node.fixed_width for node in struct.nodes]
    return None if None in widths else sum(filter(None, widths))


def announcement(node: Announcer, target: Node, value: Any) -> Any:
    """What ``node`` must say of ``value``, the value of its ``target``."""
    if node.role == "presence":
        return value is not None
    if isinstance(target, Choice):
        for tag, case in target.cases.items():
            if type(value) is case:
                return tag
        names = " or ".join(case.__name__ for case in target.structs)
        raise TypeError(f"expected {names}, got {type(value).__name__}")
    return target.kind.size(value) if isinstance(target, Field) else len(value)


class Derived:
    """A property computed from fields, which is also a column. ``None`` if any of them is."""

    def __init__(
        self, function: Callable[..., Any], unit: str | None, doc: str, on_arrays: bool, hint: Any
    ) -> None:
        self.rule = Computed(function)
        self.unit = unit
        self.__doc__ = doc
        self.on_arrays = on_arrays
        self.hint = hint

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        if instance is None:
            return self
        arguments = [getattr(instance, name) for name in self.rule.names]
        if not all(isinstance(argument, int | float) for argument in arguments):
            return None
        return self.rule.function(*arguments)
