"""Writes the encoder of one type as Python source.

``encode(value, out)`` appends to an integer whose leading 1 marks where its bits start. An
``EncodeError`` gathers its path on the way out.
"""

from __future__ import annotations

import contextlib
import itertools
import math
import struct
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NoReturn

from gnsscodec.asn1 import lengths
from gnsscodec.asn1 import nodes as n
from gnsscodec.asn1.declaration import Declared
from gnsscodec.asn1.decoder_source import STRUCT_CODES
from gnsscodec.errors import EncodeError
from gnsscodec.schema.source import Source

if TYPE_CHECKING:
    from gnsscodec.asn1.codec import Codec

REFUSALS = (ValueError, TypeError, OverflowError)
#: CPython adds and multiplies integers of one digit much faster than longer ones.
_DIGIT_BITS = 30


def placed(error: Exception, step: str) -> EncodeError:
    """``error`` with one more step at the start of its path."""
    if isinstance(error, EncodeError):
        return EncodeError(error.reason, path=n.joined(step, error.path or ""))
    return EncodeError(str(error), path=step)


def _wrong_type(value: object, cls: type) -> NoReturn:
    got = type(value)
    if got.__name__ == cls.__name__:
        raise TypeError(f"expected the {cls.__name__} of {cls.__module__}, not of {got.__module__}")
    raise TypeError(f"expected {cls.__name__}, got {got.__name__}")


def _items(value: Any) -> Any:
    if not isinstance(value, list):
        raise TypeError(f"expected a tuple, got {type(value).__name__}")
    return value


def _joins_runs(member: n.Node) -> bool:
    is_fixed = isinstance(member, n.Coded) and member.fixed_width is not None
    return is_fixed and member.role == "required"


class _Builder:
    def __init__(self, codec_of: Callable[[type[Declared]], Codec]) -> None:
        self.source = Source("encode(value, out)")
        self.add, self.block, self.name = self.source.add, self.source.block, self.source.name
        self._codec_of = codec_of

    @contextlib.contextmanager
    def at(self, step: str) -> Iterator[None]:
        with self.block("try:"):
            yield
        with self.block(f"except {self.name(REFUSALS)} as error:"):
            self.add(f"raise {self.name(placed)}(error, {step}) from None")

    def value(self, node: n.Node, value: str) -> None:
        name = self.name
        match node:
            case n.Enumerated(root=int(root)):
                with self.block(f"if (t := {name(node.code)}({value})) < {root}:"):
                    self.add(f"out = out << {node.width + 1} | t")
                self.add(f"else: out = {name(lengths.write_small)}(out << 1 | 1, t - {root})")
            case n.Coded():
                self.code(node, value, "t")
                self.add(f"out = out << {node.width} | t")
            case n.String():
                self.string(node, value)
            case n.Nested():
                self.add(f"out = {name(self._codec_of(node.cls))}.encode({value}, out)")
            case n.List(size=size):
                self.add(f"if type({value}) is not tuple: {name(_items)}({value})")
                self.size(size, f"len({value})")
                index, item = self.source.variable("index"), self.source.variable("item")
                loop = f"for {index}, {item} in enumerate({value}):"
                with self.block(loop), self.at(f'f"[{{{index}}}]"'):
                    self.item(node.item, item)

    def item(self, node: n.Node, value: str) -> None:
        if not isinstance(node, n.Nested):
            self.value(node, value)
            return
        # Written apart, or each of its fields would copy all the items before it.
        self.add(f"t = {self.name(self._codec_of(node.cls))}.encode({value}, 1)")
        width = "t.bit_length() - 1" if node.fixed_width is None else node.fixed_width
        self.add(f"out = (out - 1 << {width}) + t")

    def size(self, size: n.Size, count: str) -> None:
        self.add(f"if not {size.low} <= (t := {count}) <= {size.high}: {self.name(size.code)}(t)")
        if size.width:
            self.add(f"out = out << {size.width} | t - {size.low}")

    def code(self, node: n.Coded, value: str, target: str) -> None:
        """Usual values are converted in place, and the node itself takes or refuses the rest."""
        other = f"{self.name(node.code)}({value})"
        match node:
            case n.Integer() if not node.specials:
                self.add(f"{target} = {self.usual_integer(node, value)} else {other}")
            case n.Enumerated() | n.Boolean():
                usual = f"type({value}) is {self.name(node.hint)} and {value} < {node.count}"
                self.add(f"{target} = {value} if {usual} else {other}")
            case n.Lookup():
                known = f"{self.name(node.codes)}.get({value})"
                self.add(f"if ({target} := {known}) is None: {target} = {other}")
            case _:
                self.add(f"{target} = {other}")

    def usual_integer(self, node: n.Integer, value: str) -> str:
        """The first half of a conditional expression."""
        if not node.scale:
            b = node.terms[1]
            code = f"{value} - {b}" if b else value
            return (
                f"{code} if type({value}) is int and {value} >= {b} and {value} < {b + node.count}"
            )
        # The bounds come first, so that NaN and infinity are not rounded.
        low, high = sorted(map(node.value, (0, node.count - 1)))
        factor, shift = node.inverse
        code = f"{self.name(math.floor)}({value} * {factor!r} + {shift!r})"
        return f"{code} if type({value}) is float and {value} >= {low!r} and {value} <= {high!r}"

    def run(self, members: list[Any], variables: dict[str, str]) -> None:
        """Neighbours of fixed width. They are joined first, since each shift copies ``out``."""
        codes = []
        for member in members:
            with self.at(repr(member.name)):
                self.code(member, variables[member.name], code := self.source.variable("code"))
            codes.append((code, member.width))
        for code, width in self.words(codes):
            self.add(f"out = out << {width} | {code}")

    def words(self, codes: list[tuple[str, int]]) -> Iterator[tuple[str, int]]:
        """Fewer expressions for the same bits, and their widths."""
        word, filled = "", 0
        for regular, group in itertools.groupby(codes, lambda code: code[1] in STRUCT_CODES):
            fields = list(group)
            if regular and len(fields) > 2:
                layout = struct.Struct(">" + "".join(STRUCT_CODES[width] for _, width in fields))
                octets = f"{self.name(layout.pack)}({', '.join(code for code, _ in fields)})"
                fields = [(f"{self.name(int.from_bytes)}({octets})", 8 * layout.size)]
            for code, width in fields:
                if word and filled + width > _DIGIT_BITS:
                    yield word, filled
                    word, filled = "", 0
                word = f"({word}) * {1 << width} + {code}" if word else code
                filled += width
        yield word, filled

    def string(self, node: n.String, value: str) -> None:
        if node.has_forms:
            self.add(f"code, width = {self.name(node.contents_as_sent)}({value}, value.as_sent)")
        else:
            self.add(f"code, width = {self.name(node.contents)}({value})")
        if isinstance(node, n.Contents):
            self.add("out = (out << 8 | width >> 3) << width | code")
        elif node.size is None:
            self.add(f"out = {self.name(lengths.write_octets)}(out, code, width)")
        else:
            self.size(node.size, f"width // {node.step}")
            self.add("out = out << width | code")

    def member(self, member: n.Node, variables: dict[str, str]) -> None:
        with self.at(repr(member.name)):
            self.value(member, variables[member.name])

    def sequence(self, cls: type[Declared], variables: dict[str, str]) -> None:
        shape, name = cls.shape, self.name
        flags = [f"{variables[member.name]} is not None" for member in shape.optionals]
        if shape.extensible:
            tests = [f"{variables[member.name]} is not None" for member in shape.additions]
            self.add(f"extended = {' or '.join([*tests, 'value.unknown_extensions'])}")
            flags.insert(0, "extended")
        if flags:
            bits = (f"({1 << bit} if {flag} else 0)" for bit, flag in enumerate(reversed(flags)))
            self.add(f"out = (out << {len(flags)}) + ({' + '.join(bits)})")
        for in_run, members in itertools.groupby(shape.root, _joins_runs):
            if in_run:
                self.run(list(members), variables)
                continue
            for member in members:
                if member.role == "optional":
                    with self.block(f"if {variables[member.name]} is not None:"):
                        self.member(member, variables)
                else:
                    self.member(member, variables)
        if shape.extensible:
            self.add("if not extended: return out", "root, found = out, []")
            for index, member in enumerate(shape.additions):
                with self.block(f"if {variables[member.name]} is not None:"):
                    self.add("out = 1")
                    self.member(member, variables)
                    self.add(f"found.append(({index}, *{name(lengths.padded)}(out)))")
            kept = "value.unknown_extensions, value.extension_bitmap_length"
            write = name(lengths.write_additions)
            self.add(f"out = {write}(root, found, {kept}, {len(shape.additions)})")

    def choice(self, cls: type[Declared], variables: dict[str, str]) -> None:
        shape, name = cls.shape, self.name
        values = [*variables.values(), *["value.unknown_extension"] * shape.extensible]
        with self.block(
            f"if (t := {' + '.join(f'(0 if {x} is None else 1)' for x in values)}) != 1:"
        ):
            self.add('raise ValueError(f"a choice has a value in one member, not in {t}")')
        width = n.width_for(len(shape.root)) + shape.extensible
        for index, member in enumerate(shape.root):
            with self.block(f"if {variables[member.name]} is not None:"):
                self.add(f"out = out << {width} | {index}")
                self.member(member, variables)
                self.add("return out")
        if not shape.extensible:
            return
        self.add("root = out")
        with self.block("if value.unknown_extension is not None:"), self.at("'unknown_extension'"):
            unknown = name(lengths.unknown_addition)
            self.add(
                f"index, *contents = {unknown}(value.unknown_extension, {len(shape.additions)})"
            )
        for index, member in enumerate(shape.additions):
            with self.block(f"elif {variables[member.name]} is not None:"):
                self.add("out = 1")
                self.member(member, variables)
                self.add(f"index, contents = {index}, {name(lengths.padded)}(out)")
        start = f"{name(lengths.write_small)}(root << 1 | 1, index)"
        self.add(f"out = {name(lengths.write_octets)}({start}, *contents)")


def build(cls: type[Declared], codec_of: Callable[[type[Declared]], Codec]) -> Any:
    builder, shape = _Builder(codec_of), cls.shape
    own = builder.name(cls)
    builder.add(f"if type(value) is not {own}: {builder.name(_wrong_type)}(value, {own})")
    if cls._layout:
        with builder.at("'layout'"):
            reason = f"that of a {cls.__name__} is {cls._layout!r}"
            builder.add(f"if value.layout != {cls._layout!r}: raise ValueError({reason!r})")
    variables = {
        member.name: builder.source.assign(member.name, f"value.{member.name}")
        for member in shape.root + shape.additions
    }
    (builder.choice if shape.is_choice else builder.sequence)(cls, variables)
    builder.add("return out")
    return builder.source.compile("encode", cls)
