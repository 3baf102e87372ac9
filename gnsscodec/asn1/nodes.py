"""What a declaration is made of, and how each simple type maps to its bits.

A *code* is a field's bits as an unsigned integer; a *raw* value is the number that ASN.1 speaks
of. Conversions refuse a value by raising ``ValueError`` or ``TypeError`` with the cause.
"""

from __future__ import annotations

import functools
import math
import numbers
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Union

from gnsscodec.asn1 import real_octets
from gnsscodec.asn1.limits import MOST_ADDITIONS, MOST_CONTENT_OCTETS, MOST_ITEMS
from gnsscodec.bits import BitString
from gnsscodec.records import Special
from gnsscodec.schema.values import OpenEnum

if TYPE_CHECKING:
    from gnsscodec.asn1.declaration import Declared

REQUIRED: Any = object()
#: How a member is sent. The alternatives of a CHOICE's root are ``"alternative"``.
Role = Literal["required", "optional", "alternative", "addition", "rest", "label"]


def width_for(count: int) -> int:
    """The bits that tell ``count`` things apart."""
    return (count - 1).bit_length()


def joined(path: str, name: str) -> str:
    return f"{path}.{name}" if path and name and not name.startswith("[") else path + name


@dataclass(frozen=True)
class Size:
    """A SIZE constraint."""

    low: int
    high: int

    def __post_init__(self) -> None:
        if not 0 <= self.low <= self.high <= MOST_ITEMS:
            raise TypeError(f"a size lies within 0..{MOST_ITEMS}, which {self} does not")

    def __str__(self) -> str:
        return str(self.low) if self.low == self.high else f"{self.low}..{self.high}"

    @functools.cached_property
    def width(self) -> int:
        return width_for(self.high - self.low + 1)

    def code(self, count: int) -> int:
        if not self.low <= count <= self.high:
            raise ValueError(f"its size is {count}, not {self}")
        return count - self.low


@dataclass(frozen=True, kw_only=True, eq=False)
class Node:
    """A type, and its place in a SEQUENCE or CHOICE if it has one."""

    name: str = ""
    role: Role = "required"
    ref: str | None = None
    doc: str | None = None
    unit: str | None = None
    default: Any = REQUIRED

    #: What the field tables call it.
    label: ClassVar[str]
    #: Whether a value has several encodings, so that its owner keeps the one received.
    has_forms: ClassVar[bool] = False

    @property
    def hint(self) -> Any:
        """The type of its value."""
        raise NotImplementedError

    @property
    def fixed_width(self) -> int | None:
        return None

    @property
    def levels(self) -> int:
        return 0


@dataclass(frozen=True, kw_only=True, eq=False)
class Label(Node):
    type: Any
    label = "label"

    @property
    def hint(self) -> Any:
        return self.type


class Coded(Node):
    """A type whose values are numbered from 0, and sent as that number."""

    @property
    def count(self) -> int:
        raise NotImplementedError

    @functools.cached_property
    def width(self) -> int:
        return width_for(self.count)

    @property
    def fixed_width(self) -> int | None:
        return self.width

    @functools.cached_property
    def table(self) -> tuple[Any, ...]:
        return tuple(map(self.value, range(self.count)))

    def raw(self, code: int) -> int:
        return code

    def value(self, code: int) -> Any:
        raise NotImplementedError

    def code(self, value: Any) -> int:
        raise NotImplementedError


def _finite(value: Any) -> Any:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"expected a number, got {type(value).__name__}")
    if not isinstance(value, numbers.Integral) and not math.isfinite(value):
        raise ValueError(f"{value} is not a finite number")
    return value


@dataclass(frozen=True, kw_only=True, eq=False)
class Integer(Coded):
    low: int
    high: int
    scale: Fraction | None = None
    offset: Fraction = Fraction(0)
    specials: Mapping[int, Special | None] = field(default_factory=dict)
    label = "integer"

    @property
    def hint(self) -> Any:
        others = [None if s is None else Literal[s] for s in self.specials.values()]
        return Union[(float if self.scale else int, *others)]

    @property
    def count(self) -> int:
        return self.high - self.low + 1

    @functools.cached_property
    def terms(self) -> tuple[int, int, int]:
        """``(a, b, c)`` such that the value is ``(code * a + b) / c``."""
        scale = self.scale or Fraction(1)
        c = math.lcm(scale.denominator, self.offset.denominator)
        return int(scale * c), int((self.low * scale + self.offset) * c), c

    @functools.cached_property
    def inverse(self) -> tuple[float, float]:
        """``(p, q)`` such that the nearest code is ``floor(value * p + q)``."""
        a, b, c = self.terms
        return c / a, 0.5 - b / a

    def raw(self, code: int) -> int:
        return code + self.low

    def value(self, code: int) -> Any:
        if code + self.low in self.specials:
            return self.specials[code + self.low]
        a, b, c = self.terms
        return (code * a + b) / c if self.scale else code + b

    def code(self, value: Any) -> int:
        for raw, meaning in self.specials.items():
            if meaning is value:
                return raw - self.low
        if self.scale:
            code = math.floor(float(_finite(value)) * self.inverse[0] + self.inverse[1])
        elif _finite(value) == int(value):
            code = int(value) - self.terms[1]
        else:
            raise ValueError(f"{value} is not a whole number")
        if not 0 <= code < self.count:
            raise ValueError(f"{value} is outside {self.describe_range()}")
        if code + self.low in self.specials:
            raise ValueError(f"{value} would be read back as {self.value(code)!r}")
        return code

    def describe_range(self) -> str:
        first = self.low in self.specials
        last = self.count - 1 - (self.high in self.specials)
        return f"{self.value(first)}..{self.value(last)} {self.unit or ''}".rstrip()


@dataclass(frozen=True, kw_only=True, eq=False)
class Lookup(Coded):
    values: tuple[Any, ...]
    low: int = 0
    label = "index"

    @property
    def hint(self) -> Any:
        hints = [Literal[v] if isinstance(v, Special) else type(v) for v in self.values]
        return Union[tuple(hints)]  # noqa: UP007

    @property
    def count(self) -> int:
        return len(self.values)

    @functools.cached_property
    def codes(self) -> Mapping[Any, int]:
        return {value: code for code, value in enumerate(self.values)}

    def raw(self, code: int) -> int:
        return code + self.low

    def value(self, code: int) -> Any:
        return self.values[code]

    def code(self, value: Any) -> int:
        if value in self.codes:
            return self.codes[value]
        steps = [each for each in self.values if isinstance(each, float)]
        if not steps:
            raise ValueError(f"{value!a} is not one of {', '.join(map(repr, self.values))}")
        if not min(steps) <= _finite(value) <= max(steps):
            raise ValueError(f"{value} is outside {min(steps)}..{max(steps)}")
        return self.codes[min(steps, key=lambda step: abs(step - value))]


class Boolean(Coded):
    label = "boolean"
    hint = bool
    count = 2

    def value(self, code: int) -> bool:
        return code == 1

    def code(self, value: Any) -> int:
        if value not in (False, True):
            raise ValueError(f"expected True or False, got {value!a}")
        return int(value)


class Null(Coded):
    label = "null"
    hint = bool
    count = 1

    def value(self, code: int) -> bool:
        return True

    def code(self, value: Any) -> int:
        if value is not True:
            raise ValueError(f"expected True, or None for an absent field; got {value!a}")
        return 0


@dataclass(frozen=True, kw_only=True, eq=False)
class Enumerated(Coded):
    """``count`` and ``width`` are those of the root."""

    members: type[OpenEnum]
    #: The number of values before the extension marker, if there is one.
    root: int | None = None
    label = "enumerated"

    @property
    def hint(self) -> Any:
        return self.members

    @functools.cached_property
    def count(self) -> int:
        return self.root or len(self.members)

    @property
    def fixed_width(self) -> int | None:
        return None if self.root else self.width

    def value(self, code: int) -> OpenEnum:
        return self.members(code)

    def code(self, value: Any) -> int:
        code, end = int(operator.index(value)), self.count + (MOST_ADDITIONS if self.root else 0)
        if not 0 <= code < end:
            raise ValueError(f"{code} is outside 0..{end - 1}")
        return code


@dataclass(frozen=True, kw_only=True, eq=False)
class String(Node):
    """A type that is sent as a length and then its contents."""

    #: ``None`` for the general form of a length.
    size: Size | None = None
    #: The bits in one unit of the length.
    step: ClassVar[int] = 8

    @property
    def fixed_width(self) -> int | None:
        fixed = self.size and not self.size.width and not self.has_forms
        return self.size.low * self.step if self.size and fixed else None

    def value(self, code: int, width: int) -> Any:
        raise NotImplementedError

    def contents(self, value: Any) -> tuple[int, int]:
        """The canonical code of a value, and its width."""
        raise NotImplementedError

    def is_canonical(self, value: Any, code: int, width: int) -> bool:
        try:
            return self.contents(value) == (code, width)
        except ValueError:
            return False

    def contents_as_sent(self, value: Any, kept: tuple[tuple[str, str], ...]) -> tuple[int, int]:
        """The contents that were received, if they still stand for ``value``."""
        for name, text in kept:
            if name == self.name:
                bits = BitString.from_text(text)
                if not bits.length % self.step and self._means(bits, value):
                    return bits.value, bits.length
        return self.contents(value)

    def _means(self, bits: BitString, value: Any) -> bool:
        # Unlike equality, repr tells -0.0 from 0.0 and matches NaN.
        return repr(self.value(bits.value, bits.length)) == repr(value)


def _octets(data: Any) -> tuple[int, int]:
    if not isinstance(data, bytes | bytearray):
        raise TypeError(f"expected bytes, got {type(data).__name__}")
    return int.from_bytes(data), 8 * len(data)


class Octets(String):
    label = "octet string"
    hint = bytes

    def value(self, code: int, width: int) -> bytes:
        return code.to_bytes(width // 8)

    def contents(self, value: Any) -> tuple[int, int]:
        return _octets(value)


@dataclass(frozen=True, kw_only=True, eq=False)
class Containing(String):
    type: Any
    decode: Callable[[bytes], Any]
    encode: Callable[[Any], bytes]
    label = "octet string"

    @property
    def hint(self) -> Any:
        return self.type

    def value(self, code: int, width: int) -> Any:
        return self.decode(code.to_bytes(width // 8))

    def contents(self, value: Any) -> tuple[int, int]:
        return _octets(self.encode(value))


class Bits(String):
    label = "bit string"
    hint = BitString
    step = 1

    def value(self, code: int, width: int) -> BitString:
        return BitString(code, width)

    def contents(self, value: Any) -> tuple[int, int]:
        if not isinstance(value, BitString):
            raise TypeError(f"expected a BitString, got {type(value).__name__}")
        return value.value, value.length


@dataclass(frozen=True, kw_only=True, eq=False)
class NamedBits(String):
    size: Size
    names: type[int]
    label = "named bits"
    step = 1
    has_forms = True

    @property
    def hint(self) -> Any:
        return tuple[self.names, ...]  # type: ignore[name-defined]

    def value(self, code: int, width: int) -> tuple[int, ...]:
        return tuple(self.names(bit) for bit in range(width) if code >> width - 1 - bit & 1)

    def contents(self, value: Any) -> tuple[int, int]:
        bits = {int(operator.index(bit)) for bit in value}
        if stray := [bit for bit in bits if not 0 <= bit < self.size.high]:
            raise ValueError(f"bit {stray[0]} is outside 0..{self.size.high - 1}")
        width = max(self.size.low, max(bits, default=-1) + 1)
        return sum(1 << width - 1 - bit for bit in bits), width


class Contents(String):
    """A type that PER sends as its BER contents, after a length of one octet."""

    def checked(self, data: bytes) -> bytes:
        if len(data) > MOST_CONTENT_OCTETS:
            raise ValueError(f"it has more than {MOST_CONTENT_OCTETS} octets")
        return data


@dataclass(frozen=True, kw_only=True, eq=False)
class Real(Contents):
    bounds: tuple[float, float] | None = None
    #: A power of two.
    resolution: float | None = None
    label = "real"
    hint = float
    has_forms = True

    def value(self, code: int, width: int) -> float:
        return real_octets.from_octets(self.checked(code.to_bytes(width // 8)))

    def contents(self, value: Any) -> tuple[int, int]:
        if type(value) is not float:
            if not isinstance(value, numbers.Real):
                raise TypeError(f"expected a number, got {type(value).__name__}")
            value = float(value)
        nearest = value
        if self.resolution and math.isfinite(value) and value % self.resolution:
            nearest = round(value / self.resolution) * self.resolution
        if self.bounds and not self.bounds[0] <= nearest <= self.bounds[1]:
            raise ValueError(f"{value} is outside {self.bounds[0]}..{self.bounds[1]}")
        return _octets(real_octets.to_octets(nearest))


class ObjectIdentifier(Contents):
    label = "object identifier"
    hint = str

    def value(self, code: int, width: int) -> str:
        data = self.checked(code.to_bytes(width // 8))
        arcs, arc = [], 0
        for octet in data:
            if octet < 0x80:
                arcs.append(arc | octet)
                arc = 0
            elif not (arc := (arc | octet & 0x7F) << 7):
                raise ValueError("an arc of the OBJECT IDENTIFIER starts with a zero")
        if arc or not arcs:
            raise ValueError("the OBJECT IDENTIFIER is cut short")
        first = min(arcs[0] // 40, 2)
        return ".".join(map(str, [first, arcs[0] - 40 * first, *arcs[1:]]))

    def contents(self, value: Any) -> tuple[int, int]:
        if not re.fullmatch(r"(?:[01]\.[1-3]?[0-9]|2\.[0-9]+)(?:\.[0-9]+)*", value):
            raise ValueError(f"{value[:40]!a} is no OBJECT IDENTIFIER")
        first, second, *others = map(int, value.split("."))
        data = bytes(
            arc >> shift & 127 | bool(shift) << 7
            for arc in [40 * first + second, *others]
            for shift in reversed(range(0, arc.bit_length() or 1, 7))
        )
        return _octets(self.checked(data))


@dataclass(frozen=True, kw_only=True, eq=False)
class Nested(Node):
    cls: type[Declared]

    @property
    def hint(self) -> Any:
        return self.cls

    @property
    def fixed_width(self) -> int | None:
        return self.cls.shape.fixed_width

    @property
    def levels(self) -> int:
        return self.cls.shape.levels


@dataclass(frozen=True, kw_only=True, eq=False)
class List(Node):
    item: Node
    size: Size
    label = "list"

    @property
    def hint(self) -> Any:
        return tuple[self.item.hint, ...]  # type: ignore[name-defined]

    @property
    def fixed_width(self) -> int | None:
        each = None if self.size.width else self.item.fixed_width
        return each and each * self.size.low

    @property
    def levels(self) -> int:
        return self.item.levels + 1
