"""Writes the decoder of one type as Python source.

``decode(bits, left)`` takes the input as one integer and the number of its bits that are left,
and returns the value and the bits then left. It refuses bad input without saying why: the
interpreter is asked for that. Neighbouring fields of fixed width are cut out with one shift.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from gnsscodec.asn1 import lengths
from gnsscodec.asn1 import nodes as n
from gnsscodec.asn1.declaration import Declared, UnknownExtension
from gnsscodec.asn1.limits import MOST_CONTENT_OCTETS
from gnsscodec.bits import BitString
from gnsscodec.schema.source import Source
from gnsscodec.schema.values import EXACT_BITS

if TYPE_CHECKING:
    from gnsscodec.asn1.codec import Codec

#: A type of at most this many bits is decoded once for each code.
_MEMO_BITS = 10
_OCTET_MASKS = tuple((1 << 8 * count) - 1 for count in range(MOST_CONTENT_OCTETS + 1))


class _Memo(dict[int, Any]):
    def __init__(self, codec: Codec, width: int) -> None:
        self._codec, self._width = codec, width

    def __missing__(self, code: int) -> Any:
        return self.setdefault(code, self._codec.decode(code, self._width)[0])


def _with_form(node: n.String, code: int, width: int, kept: Any) -> tuple[Any, Any]:
    value = node.value(code, width)
    if not node.is_canonical(value, code, width):
        kept += ((node.name, str(BitString(code, width))),)
    return value, kept


def _factors(node: n.Real) -> dict[int, float]:
    """By the first two octets of a plain binary REAL, what its mantissa is multiplied by."""
    return {
        first << 8 | exponent & 0xFF: math.ldexp(sign, exponent)
        for first, sign in ((0x80, 1), (0xC0, -1))
        for exponent in range(-128, 128)
        if math.ldexp(1, exponent) >= (node.resolution or 0)
    }


def _scaled(node: n.Integer, code: str) -> str:
    a, b, c = node.terms
    if node.scale and c.bit_count() == 1 and not b % a and a > 0:
        return f"(({code}) + {b // a}) * {a / c!r}" if b else f"({code}) * {a / c!r}"
    value = f"({code}) * {a}" if a != 1 else code
    value = f"({value}) + {b}" if b else value
    return f"({value}) / {c}" if node.scale else value


class _Builder:
    def __init__(self, codec_of: Callable[[type[Declared]], Codec]) -> None:
        self.source = Source("decode(bits, left)")
        self._codec_of = codec_of
        #: Fields that are not yet cut out: their widths, and the lines that use their codes.
        self._run: list[tuple[int, Callable[[str], list[str]]]] = []

    def take(self, width: int, lines: Callable[[str], list[str]]) -> None:
        self._run.append((width, lines))

    def flush(self) -> None:
        run, self._run = self._run, []
        total = sum(width for width, _ in run)
        word = f"bits >> (left := left - {total}) & {(1 << total) - 1:#x}"
        several = sum(1 for width, _ in run if width) > 1
        if several:
            self.source.add(f"word = {word}")
        after = total
        for width, lines in run:
            after -= width
            code = f"word >> {after}" if after else "word"
            code += f" & {(1 << width) - 1:#x}" if after + width < total else ""
            self.source.add(*lines("0" if not width else code if several else word))

    def add(self, *lines: str) -> None:
        self.flush()
        self.source.add(*lines)

    @contextlib.contextmanager
    def block(self, header: str) -> Iterator[None]:
        self.flush()
        with self.source.block(header):
            yield
            self.flush()

    def number(self, hint: str, count: int, low: int = 0) -> str:
        """A variable for the next whole number, which has ``count`` possible values."""
        target = self.source.variable(hint)
        self.value(n.Integer(low=low, high=low + count - 1), target)
        return target

    def value(self, node: n.Node, target: str) -> None:
        name = self.source.name
        match node:
            case n.Enumerated(root=int(root)):
                with self.block(f"if {self.number('extended', 2)}:"):
                    self.add(f"t, left = {name(lengths.read_small)}(bits, left)")
                    self.add(f"{target} = {name(node.members)}({root} + t)")
                with self.block("else:"):
                    self.coded(node, target)
            case n.Coded():
                self.coded(node, target)
            case n.Real():
                self.real(node, target)
            case n.String():
                self.string(node, target)
            case n.Nested():
                self.nested(node, target)
            case n.List(size=size):
                count = self.number("count", size.high - size.low + 1, size.low)
                self.add(f"{target} = []")
                with self.block(f"for _ in range({count}):"):
                    self.value(node.item, item := self.source.variable("item"))
                    self.add(f"{target}.append({item})")
                self.add(f"{target} = tuple({target})")

    def coded(self, node: n.Coded, target: str) -> None:
        name = self.source.name

        def lines(code: str) -> list[str]:
            plain = isinstance(node, n.Integer) and not node.specials
            if node.count <= 256 and not (plain and node.hint is int):
                return [f"{target} = {name(node.table)}[{code}]"]
            checks = []
            if node.count < 1 << node.width:
                checks, code = [f"if (t := {code}) >= {node.count}: raise ValueError"], "t"
            if isinstance(node, n.Integer) and plain:
                return [*checks, f"{target} = {_scaled(node, code)}"]
            return [*checks, f"{target} = {name(node.value)}({code})"]

        self.take(node.width, lines)

    def string(self, node: n.String, target: str) -> None:
        name = self.source.name
        if (width := node.fixed_width) is not None:
            self.take(width, lambda code: [f"{target} = {name(node.value)}({code}, {width})"])
            return
        if isinstance(node, n.Contents):
            self.contents()
            self.add("width = 8 * size")
        elif node.size is None:
            self.add(f"code, width, left = {name(lengths.read_octets)}(bits, left)")
        else:
            count = self.number("count", node.size.high - node.size.low + 1, node.size.low)
            self.add(f"width = {count} * {node.step}")
            self.add("code = bits >> (left := left - width) & (1 << width) - 1")
        if node.has_forms:
            self.add(f"{target}, as_sent = {name(_with_form)}({name(node)}, code, width, as_sent)")
        else:
            self.add(f"{target} = {name(node.value)}(code, width)")

    def contents(self) -> None:
        self.take(8, lambda code: [f"size = {code}"])
        self.add(
            f"code = bits >> (left := left - 8 * size) & {self.source.name(_OCTET_MASKS)}[size]"
        )

    def real(self, node: n.Real, target: str) -> None:
        name = self.source.name
        self.contents()
        low, high = node.bounds or (-1e300, 1e300)
        tests = (
            "size > 2",
            f"(factor := {name(_factors(node))}.get(code >> 8 * size - 16))",
            f"(t := code & {name(_OCTET_MASKS)}[size - 2]) < {1 << EXACT_BITS}",
            f"{float(low)!r} <= ({target} := t * factor) <= {float(high)!r}",
        )
        with self.block(f"if {' and '.join(tests)}:"):
            form = f"(({node.name!r}, code.to_bytes(size).hex()),)"
            self.add(f"if not (t & 1 and t >> 8 * size - 24): as_sent += {form}")
        with self.block("else:"):
            call = f"{name(_with_form)}({name(node)}, code, 8 * size, as_sent)"
            self.add(f"{target}, as_sent = {call}")

    def nested(self, node: n.Nested, target: str) -> None:
        codec, width = self._codec_of(node.cls), node.fixed_width
        if width is None:
            self.add(f"{target}, left = {self.source.name(codec)}.decode(bits, left)")
        elif width <= _MEMO_BITS:
            memo = self.source.name(_Memo(codec, width))
            self.take(width, lambda code: [f"{target} = {memo}[{code}]"])
        else:
            variables = self.variables(node.cls)
            for member in node.cls.shape.root:
                self.value(member, variables[member.name])
            self.take(0, lambda _: [f"{target} = {self.construct(node.cls, variables)}"])

    def variables(self, cls: type[Declared]) -> dict[str, str]:
        """An expression for each field of a class."""
        shape = cls.shape
        found = {field: field for field in shape.round_trip_fields()}
        found |= {x.name: self.source.variable(x.name) for x in shape.root + shape.additions}
        if cls._layout:
            found["layout"] = repr(cls._layout)
        return found | {
            x.name: self.source.name(x.default) for x in shape.members if x.name not in found
        }

    def construct(self, cls: type[Declared], variables: dict[str, str]) -> str:
        return f"{self.source.name(cls)}({', '.join(variables[x] for x in cls.__struct_fields__)})"

    def cases(self, index: str, members: tuple[n.Node, ...], variables: dict[str, str]) -> None:
        for number, member in enumerate(members):
            with self.block(f"{'elif' if number else 'if'} {index} == {number}:"):
                self.value(member, variables[member.name])

    def additions(self, cls: type[Declared], variables: dict[str, str], keep: str) -> None:
        """With ``index``, ``bits`` and ``left`` set to those of one open type."""
        unknown = f"{self.source.name(UnknownExtension)}(index, bits.to_bytes(left // 8))"
        self.cases("index", cls.shape.additions, variables)
        self.add(("else: " if cls.shape.additions else "") + keep.format(unknown))

    def sequence(self, cls: type[Declared], variables: dict[str, str]) -> None:
        shape = cls.shape
        flags = len(shape.optionals) + shape.extensible
        present = self.number("present", 1 << flags) if flags else ""
        for member in shape.root:
            if member.role == "optional":
                bit = len(shape.optionals) - 1 - shape.optionals.index(member)
                with self.block(f"if {present} & {1 << bit:#x}:"):
                    self.value(member, variables[member.name])
            else:
                self.value(member, variables[member.name])
        if shape.extensible:
            with self.block(f"if {present} >> {flags - 1}:"):
                read = self.source.name(lengths.read_additions)
                call = f"{read}(bits, left, {len(shape.additions)})"
                self.add(f"found, extension_bitmap_length, end = {call}")
                with self.block("for index, bits, left in found:"):
                    self.additions(cls, variables, "unknown_extensions += ({},)")
                self.add("left = end")

    def choice(self, cls: type[Declared], variables: dict[str, str]) -> None:
        shape, name = cls.shape, self.source.name
        with contextlib.ExitStack() as stack:
            if shape.extensible:
                with self.block(f"if {self.number('extended', 2)}:"):
                    self.add(f"index, left = {name(lengths.read_small)}(bits, left)")
                    self.add(f"bits, left, end = {name(lengths.read_octets)}(bits, left)")
                    self.additions(cls, variables, "unknown_extension = {}")
                    self.add("left = end")
                stack.enter_context(self.block("else:"))
            self.cases(self.number("index", len(shape.root)), shape.root, variables)


def build(cls: type[Declared], codec_of: Callable[[type[Declared]], Codec]) -> Any:
    builder, shape = _Builder(codec_of), cls.shape
    variables = builder.variables(cls)
    if absent := [variables[x.name] for x in shape.root + shape.additions if x.role != "required"]:
        builder.add(" = ".join([*absent, "None"]))
    builder.add(*(f"{name} = {value!r}" for name, (_, value) in shape.round_trip_fields().items()))
    (builder.choice if shape.is_choice else builder.sequence)(cls, variables)
    builder.add(f"return {builder.construct(cls, variables)}, left")
    return builder.source.compile("decode", cls)
