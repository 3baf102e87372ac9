"""The kinds of value that a field can hold, and how each maps to and from its bits.

A *code* is a field's bits read as an unsigned integer. A *raw* value is the code with its sign
applied. Each kind converts one code at a time; the common ones also write that conversion as
Python source for the generated decoders and encoders.
"""

from __future__ import annotations

import enum
import functools
import math
import numbers
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, Self, Union

from gnsscodec.bits import BitString
from gnsscodec.records import Special

#: Gives generated source a name for an object.
Namer = Callable[[Any], str]
Sign = Literal["unsigned", "twos_complement", "sign_magnitude"]

#: Integers up to here are exact in a float, and so in JSON readers and NumPy.
EXACT_BITS = 53


class OpenEnum(enum.IntEnum):
    """An enumeration that keeps the values which its standard leaves reserved."""

    @classmethod
    def _missing_(cls, value: object) -> Self | None:
        if not isinstance(value, int) or value < 0:
            return None
        member = int.__new__(cls, value)
        member._name_, member._value_ = f"RESERVED_{value}", value
        cls._value2member_map_.setdefault(value, member)
        return cls(value)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return type(self), (int(self),)

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"


class Kind:
    """The base of all kinds. ``encode`` raises ``ValueError`` or ``TypeError`` with the cause."""

    #: The type of the decoded value.
    hint: Any
    #: What the field tables call it.
    label: str

    def decode(self, code: int, width: int) -> Any:
        raise NotImplementedError

    def encode(self, value: Any, width: int) -> int:
        raise NotImplementedError

    def raw(self, code: int, width: int) -> int:
        return code

    def size(self, value: Any) -> int:
        """What a count of this value says: its items, bytes or bits."""
        return len(value)

    def notable_codes(self, width: int) -> list[int]:
        """The codes where decoders go wrong: range ends, sign changes, special values."""
        top = (1 << width) - 1
        return sorted({0, 1 & top, top >> 1, top ^ top >> 1, top})

    def decode_source(self, code: str, width: str, name: Namer) -> str:
        """An expression for the value, which evaluates ``code`` once and may assign to ``t``."""
        return f"{name(self.decode)}({code}, {width})"

    def encode_source(self, value: str, width: str, name: Namer) -> list[str]:
        """Statements that leave the code of the variable ``value`` in ``t``, or raise."""
        return [f"t = {name(self.encode)}({value}, {width})"]


@dataclass(frozen=True, eq=False)
class Number(Kind):
    """``raw * scale + offset``, correctly rounded wherever a float can hold the numerator."""

    width: int
    sign: Sign = "unsigned"
    scale: Fraction | None = None
    offset: Fraction = Fraction(0)
    #: Raw values that are no number; ``None`` is "not available".
    specials: Mapping[int, Special | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not 0 < self.width <= EXACT_BITS:
            raise TypeError(f"a number has 1 to {EXACT_BITS} bits; use bits() for {self.width}")
        if self.scale is not None and self.scale <= 0:
            raise TypeError("a scale is positive")
        steps = self.highest + abs(self.offset) / (self.scale or 1) if self.offset else self.highest
        if steps >= 1 << (EXACT_BITS - 3 if self.scale else EXACT_BITS):
            raise TypeError("a float cannot tell the steps of this field apart")
        for raw in self.specials:
            if not self.lowest <= raw <= self.highest:
                raise TypeError(f"the special value {raw} is outside {self.lowest}..{self.highest}")

    @property
    def label(self) -> str:  # type: ignore[override]
        return {"unsigned": "uint", "twos_complement": "int"}.get(self.sign, "sign-magnitude")

    @functools.cached_property
    def is_float(self) -> bool:
        # Only a float can hold the negative zero of a sign-magnitude field.
        return self.scale is not None or self.sign == "sign_magnitude"

    @functools.cached_property
    def hint(self) -> Any:
        others = [None if s is None else Literal[s] for s in self.specials.values()]
        return Union[(float if self.is_float else int, *others)]

    @functools.cached_property
    def highest(self) -> int:
        return (1 << self.width - (self.sign != "unsigned")) - 1

    @functools.cached_property
    def lowest(self) -> int:
        return 0 if self.sign == "unsigned" else -self.highest - (self.sign == "twos_complement")

    @functools.cached_property
    def terms(self) -> tuple[float, float, float]:
        """``(a, b, c)`` such that the value is ``(raw * a + b) / c``, in Python and in NumPy."""
        scale = self.scale or Fraction(1)
        c = math.lcm(scale.denominator, self.offset.denominator)
        a, b = int(scale * c), int(self.offset * c)
        if not self.is_float:
            return 1, b, 1
        fits = (abs(a) << self.width) + abs(b) <= 1 << EXACT_BITS and float(c) == c
        if fits and c & c - 1:
            return float(a), float(b), float(c)
        return float(scale), float(self.offset), 1

    def code_of(self, raw: int) -> int:
        if raw < 0 and self.sign == "sign_magnitude":
            return self.highest + 1 - raw
        return raw & (1 << self.width) - 1

    def raw(self, code: int, width: int) -> int:
        if code <= self.highest:
            return code
        return self.highest + 1 - code if self.sign == "sign_magnitude" else code - (1 << width)

    def decode(self, code: int, width: int) -> Any:
        raw = self.raw(code, width)
        if raw in self.specials:
            return self.specials[raw]
        a, b, c = self.terms
        if not self.is_float:
            return raw + b
        if raw == 0 and code:
            return -0.0
        return (raw * a + b) / c

    def encode(self, value: Any, width: int) -> int:
        if value is None or isinstance(value, Special):
            for special_raw, meaning in self.specials.items():
                if meaning is value:
                    return self.code_of(special_raw)
            raise ValueError(f"the field has no code for {value!r}")
        if not isinstance(value, numbers.Real):
            raise TypeError(f"expected a number, got {type(value).__name__}")
        if not isinstance(value, numbers.Integral) and not math.isfinite(value):
            raise ValueError(f"{value} is not a finite number")
        raw = self._nearest_raw(value)
        if raw is None or not self.lowest <= raw <= self.highest:
            raise ValueError(f"{value} is outside {self.describe_range()}")
        if raw in self.specials:
            raise ValueError(f"{value} would be read back as {self.specials[raw]!r}")
        if self.sign == "sign_magnitude" and math.copysign(1, value) < 0:
            return self.highest + 1 - raw
        return self.code_of(raw)

    def _nearest_raw(self, value: Any) -> int | None:
        a, b, c = self.terms
        if not self.is_float:
            if value != int(value):
                raise ValueError(f"{value} is not a whole number")
            return int(value) - int(b)
        try:
            return round((float(value) * c - b) / a)
        except OverflowError:
            return None

    def describe_range(self) -> str:
        low, high = self.lowest, self.highest
        while low in self.specials:
            low += 1
        while high in self.specials:
            high -= 1
        ends = sorted(self.decode(self.code_of(raw), self.width) for raw in (low, high))
        return f"{ends[0]}..{ends[1]}"

    def notable_codes(self, width: int) -> list[int]:
        raws = {self.lowest, self.highest, -1, 0, 1}
        raws.update(raw + step for raw in self.specials for step in (-1, 0, 1))
        codes = {self.code_of(raw) for raw in raws if self.lowest <= raw <= self.highest}
        return sorted(codes.union(super().notable_codes(width)))

    def decode_source(self, code: str, width: str, name: Namer) -> str:
        a, b, c = self.terms
        plain = self.sign == "unsigned" and not self.is_float and not b and not self.specials
        if plain:
            return code
        if self.width <= 10:
            return f"{name(table_of(self, self.width))}[{code}]"
        half = self.highest + 1
        if self.sign == "sign_magnitude":
            return super().decode_source(code, width, name)
        raw = "t" if self.specials else f"({code})"
        if self.sign == "twos_complement":
            raw = f"(({raw} ^ {half:#x}) - {half:#x})"
        value = raw if a == 1 and (c != 1 or not self.is_float) else f"{raw} * {a!r}"
        value = f"({value} + {b!r})" if b else value
        value = f"{value} / {c!r}" if c != 1 else value
        subject = f"(t := {code})"
        tests = ""
        for special_raw, meaning in self.specials.items():
            tests += f"{name(meaning)} if {subject} == {self.code_of(special_raw):#x} else "
            subject = "t"
        return tests + value

    def encode_source(self, value: str, width: str, name: Namer) -> list[str]:
        if self.sign == "sign_magnitude":
            return super().encode_source(value, width, name)
        a, b, c = self.terms
        raw = f"{value} * {c!r}" if c != 1 else value
        raw = f"({raw} - {b!r})" if b else raw
        raw = f"{raw} / {a!r}" if a != 1 else raw
        raw = f"round({raw})" if self.is_float else raw
        low = self.lowest + (self.lowest in self.specials)
        high = self.highest - (self.highest in self.specials)
        inner = "".join(
            f" or t == {special}" for special in self.specials if low <= special <= high
        )
        lines = [f"if not {low} <= (t := {raw}) <= {high}{inner}: raise ValueError"]
        if self.sign != "unsigned":
            lines.append(f"t &= {(1 << self.width) - 1:#x}")
        if not self.specials:
            return lines
        tests = [
            f"{'elif' if index else 'if'} {value} is {name(meaning)}: t = {self.code_of(raw):#x}"
            for index, (raw, meaning) in enumerate(self.specials.items())
        ]
        return [*tests, "else:", *(f"    {line}" for line in lines)]


@functools.cache
def table_of(kind: Kind, width: int) -> tuple[Any, ...]:
    """The value of every code of a narrow field."""
    return tuple(kind.decode(code, width) for code in range(1 << width))


@functools.cache
def scaled_by(kind: Number, factor: int) -> Number:
    """``kind`` with its scale multiplied."""
    return Number(
        kind.width, kind.sign, (kind.scale or Fraction(1)) * factor, kind.offset, kind.specials
    )


class _Memo(dict[int, Any]):
    def __init__(self, kind: Number) -> None:
        self._kind = kind

    def __missing__(self, code: int) -> Any:
        value = self._kind.decode(code, self._kind.width)
        if len(self) < 1 << 13:
            self[code] = value
        return value


@functools.cache
def values_scaled_by(kind: Number, factor: int) -> Mapping[int, Any]:
    """The value of each code of ``scaled_by(kind, factor)``, worked out when first asked for."""
    return _Memo(scaled_by(kind, factor))


def _index(value: Any, width: int) -> int:
    code = operator.index(value)
    if code >> width:
        raise ValueError(f"{value} is outside 0..{(1 << width) - 1}")
    return code


def _index_source(value: str, width: str) -> list[str]:
    return [f"if (t := {value}) >> {width}: raise ValueError"]


class Flag(Kind):
    """One bit as a ``bool``."""

    hint = bool
    label = "flag"

    def decode(self, code: int, width: int) -> bool:
        return code == 1

    def encode(self, value: Any, width: int) -> int:
        if value not in (False, True):
            raise ValueError(f"expected True or False, got {value!r}")
        return int(value)

    def decode_source(self, code: str, width: str, name: Namer) -> str:
        return f"{code} == 1"

    def encode_source(self, value: str, width: str, name: Namer) -> list[str]:
        return _index_source(value, width)


class Enumeration(Kind):
    """A member of an ``OpenEnum``."""

    label = "enum"

    def __init__(self, members: type[OpenEnum]) -> None:
        self.hint = members

    def decode(self, code: int, width: int) -> OpenEnum:
        member: OpenEnum = self.hint(code)
        return member

    def encode(self, value: Any, width: int) -> int:
        return int(_index(value, width))

    def notable_codes(self, width: int) -> list[int]:
        return sorted({*map(int, self.hint), *super().notable_codes(width)})

    def decode_source(self, code: str, width: str, name: Namer) -> str:
        if width.isdigit() and int(width) <= 8:
            return f"{name(table_of(self, int(width)))}[{code}]"
        return f"{name(self.hint)}({code})"

    def encode_source(self, value: str, width: str, name: Namer) -> list[str]:
        return _index_source(value, width)


class Lookup(Kind):
    """The code is an index into a table of distinct values."""

    label = "index"

    def __init__(self, values: Sequence[Any]) -> None:
        self.values = tuple(values)
        self._codes = {value: code for code, value in enumerate(values)}
        if len(self._codes) != len(values):
            raise TypeError("the values of a lookup must differ, or encoding would lose bits")
        hints = [Literal[v] if isinstance(v, Special) else type(v) for v in values]
        self.hint = Union[tuple(hints)]  # noqa: UP007

    def decode(self, code: int, width: int) -> Any:
        return self.values[code]

    def encode(self, value: Any, width: int) -> int:
        if value not in self._codes:
            raise ValueError(f"{value!r} is not one of {', '.join(map(repr, self.values))}")
        return self._codes[value]

    def notable_codes(self, width: int) -> list[int]:
        return list(range(len(self.values)))

    def decode_source(self, code: str, width: str, name: Namer) -> str:
        return f"{name(self.values)}[{code}]"


@functools.lru_cache(maxsize=4096)
def set_positions(code: int, width: int, first: int) -> tuple[int, ...]:
    """The positions of the set bits. Cached, since a stream repeats few masks."""
    digits = format(code, f"0{width}b")
    return tuple(position for position, digit in enumerate(digits, first) if digit == "1")


class Mask(Kind):
    """The positions of the set bits, in rising order; the first bit sent is ``first``."""

    hint = tuple[int, ...]
    label = "mask"

    def __init__(self, first: int) -> None:
        self.first = first

    def decode(self, code: int, width: int) -> tuple[int, ...]:
        return set_positions(code, width, self.first)

    def encode(self, value: Any, width: int) -> int:
        code, previous, last = 0, self.first - 1, self.first + width - 1
        for position in map(operator.index, value):
            if not self.first <= position <= last:
                raise ValueError(f"{position} is outside {self.first}..{last}")
            if position <= previous:
                raise ValueError(f"positions must rise, but {position} follows {previous}")
            code |= 1 << last - position
            previous = position
        return code

    def decode_source(self, code: str, width: str, name: Namer) -> str:
        return f"{name(set_positions)}({code}, {width}, {self.first})"


class Bits(Kind):
    """Bits that are kept as they are."""

    hint = BitString
    label = "bits"

    def decode(self, code: int, width: int) -> BitString:
        return BitString(code, width)

    def encode(self, value: Any, width: int) -> int:
        if not isinstance(value, BitString):
            raise TypeError(f"expected a BitString, got {type(value).__name__}")
        if value.length != width:
            raise ValueError(f"expected {width} bits, got {value.length}")
        return value.value


class Octets(Kind):
    """Whole bytes, at any bit position."""

    hint: Any = bytes
    label = "bytes"

    def _as_bytes(self, value: Any) -> bytes:
        if not isinstance(value, bytes | bytearray):
            raise TypeError(f"expected bytes, got {type(value).__name__}")
        return bytes(value)

    def size(self, value: Any) -> int:
        return len(self._as_bytes(value))

    def decode(self, code: int, width: int) -> Any:
        return code.to_bytes(width // 8)

    def encode(self, value: Any, width: int) -> int:
        data = self._as_bytes(value)
        if 8 * len(data) != width:
            raise ValueError(f"expected {width // 8} bytes, got {len(data)}")
        return int.from_bytes(data)


class Text(Octets):
    """Text. Bytes that are not valid in the encoding leave the value as ``bytes``."""

    def __init__(self, encoding: str) -> None:
        self.encoding = self.label = encoding
        self.hint = str if encoding == "latin-1" else str | bytes

    def _as_bytes(self, value: Any) -> bytes:
        if isinstance(value, str):
            return value.encode(self.encoding)
        if self.hint is str:
            raise TypeError(f"expected text, got {type(value).__name__}")
        return super()._as_bytes(value)

    def decode(self, code: int, width: int) -> str | bytes:
        data = code.to_bytes(width // 8)
        try:
            return data.decode(self.encoding)
        except UnicodeDecodeError:
            return data


class Converted(Kind):
    """A value that two functions of the caller make from the code and back."""

    label = "bits"

    def __init__(
        self, hint: Any, decode: Callable[[int], Any], encode: Callable[[Any], int]
    ) -> None:
        self.hint, self._decode, self._encode = hint, decode, encode

    def decode(self, code: int, width: int) -> Any:
        return self._decode(code)

    def encode(self, value: Any, width: int) -> int:
        return _index(self._encode(value), width)
