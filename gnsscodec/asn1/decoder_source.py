"""Writes the decoder of one type as Python source.

``decode(bits, left)`` takes the input as one integer and the number of its bits that are left,
and returns the value and the bits then left. It refuses bad input without saying why: the
interpreter is asked for that. Neighbouring fields of fixed width are cut out with one shift, and
types of little depth are written in place rather than called.
"""

from __future__ import annotations

import contextlib
import itertools
import math
import struct
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from gnsscodec.asn1 import lengths
from gnsscodec.asn1 import nodes as n
from gnsscodec.asn1.declaration import Declared, Shape, UnknownExtension
from gnsscodec.asn1.limits import MOST_CONTENT_OCTETS
from gnsscodec.bits import BitString
from gnsscodec.schema.source import Source
from gnsscodec.schema.values import EXACT_BITS

if TYPE_CHECKING:
    from gnsscodec.asn1.codec import Codec

#: A type of at most this many bits is decoded once for each code.
_MEMO_BITS = 10
#: A type that nests at most this deep is decoded in place, and so is any CHOICE.
_INLINE_LEVELS = 4
# A shift copies all that lies before a field, so long lists and runs of REALs drop what was read.
_DROP_READ_BITS = "bits &= (1 << left) - 1"
_MOST_READ_BITS = 4096
_TABLE_SIZE = 256
STRUCT_CODES = {8: "B", 16: "H", 32: "I"}
_OCTET_MASKS = tuple((1 << 8 * count) - 1 for count in range(MOST_CONTENT_OCTETS + 1))
#: By the size of a plain binary REAL, the bits of its mantissa. A shorter one finds no factor.
_MANTISSA_BITS = tuple(8 * size - 16 if size > 2 else 16 for size in range(len(_OCTET_MASKS)))
#: A REAL with fewer values than this is decoded once for each form.
_MEMO_REALS = 1024


class _FormMemo(dict[int, Any]):
    """By some contents after a leading 1: the value, and what it adds to ``as_sent``."""

    def __init__(self, node: n.String) -> None:
        self._node = node

    def __missing__(self, key: int) -> Any:
        if len(self) > 4 * _MEMO_REALS:
            self.clear()
        width = key.bit_length() - 1
        return self.setdefault(key, _with_form(self._node, key ^ 1 << width, width))


class _Memo(dict[int, Any]):
    def __init__(self, codec: Codec, width: int) -> None:
        self._codec, self._width = codec, width

    def __missing__(self, code: int) -> Any:
        return self.setdefault(code, self._codec.decode(code, self._width)[0])


def _with_form(node: n.String, code: int, width: int) -> tuple[Any, Any]:
    """A value, and what it adds to its owner's ``as_sent``."""
    value = node.value(code, width)
    if node.is_canonical(value, code, width):
        return value, ()
    return value, ((node.name, str(BitString(code, width))),)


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
    if node.scale and c.bit_count() == 1 and abs(a) * node.count + abs(b) <= 1 << EXACT_BITS:
        return f"{a / c!r} * ({code})" + (f" + {b / c!r}" if b else "")
    value = f"({code}) * {a}" if a != 1 else code
    value = f"({value}) + {b}" if b else value
    return f"({value}) / {c}" if node.scale else value


class _Field(NamedTuple):
    """Bits that are not yet cut out, and the lines that use an expression for their code."""

    width: int
    lines: Callable[[str], list[str]]


def _groups(run: list[_Field]) -> Iterator[list[_Field]]:
    """Each field alone; but several of whole octets together, since one unpack is quicker."""
    for regular, fields in itertools.groupby(run, lambda field: field.width in STRUCT_CODES):
        group = list(fields)
        yield from [group] if regular and len(group) > 3 else ([field] for field in group)


class _Builder:
    def __init__(self, codec_of: Callable[[type[Declared]], Codec]) -> None:
        self.source = Source("decode(bits, left)")
        self._codec_of = codec_of
        self._run: list[_Field] = []
        #: The variable for the ``as_sent`` of the type in hand.
        self._as_sent = ""

    def take(self, width: int, lines: Callable[[str], list[str]]) -> None:
        self._run.append(_Field(width, lines))

    def later(self, *lines: str) -> None:
        """Lines that read no bits, and so need not end the run."""
        self.take(0, lambda _: list(lines))

    def flush(self) -> None:
        run, self._run = self._run, []
        after = total = sum(field.width for field in run)
        word = f"bits >> (left := left - {total}) & {(1 << total) - 1:#x}"
        if sum(1 for field in run if field.width) > 1:
            self.source.add(f"word = {word}")
            word = "word"
        for group in _groups(run):
            width = sum(field.width for field in group)
            after -= width
            code = f"{word} >> {after}" if after else word
            code += f" & {(1 << width) - 1:#x}" if after + width < total else ""
            codes = [code if width else "0"]
            if len(group) > 1:
                layout = struct.Struct(">" + "".join(STRUCT_CODES[x.width] for x in group))
                codes = [f"part_{index}" for index in range(len(group))]
                unpack = self.source.name(layout.unpack)
                self.source.add(f"{', '.join(codes)} = {unpack}(({code}).to_bytes({width // 8}))")
            for field, own in zip(group, codes, strict=True):
                self.source.add(*field.lines(own))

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

    @contextlib.contextmanager
    def extended(self, width: int) -> Iterator[str]:
        """Reads an extension bit with the root's index, and opens the block for an addition."""
        index = self.number("index", 2 << width)
        with self.block(f"if {index} >= {1 << width}:"):
            self.add(f"left += {width}")
            yield index

    def value(self, node: n.Node, target: str) -> None:
        name = self.source.name
        match node:
            case n.Enumerated(root=int(root)):
                with self.extended(node.width) as index:
                    self.add(f"t, left = {name(lengths.read_small)}(bits, left)")
                    self.add(f"{target} = {name(node.members)}({root} + t)")
                self.add(f"else: {target} = {name(node.table)}[{index}]")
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
                self.later(f"{target} = []")
                with self.block(f"for _ in range({count}):"):
                    if node.item.levels > 1:
                        self.add(
                            f"if bits.bit_length() > left + {_MOST_READ_BITS}: {_DROP_READ_BITS}"
                        )
                    self.value(node.item, item := self.source.variable("item"))
                    self.later(f"{target}.append({item})")
                self.later(f"{target} = tuple({target})")

    def coded(self, node: n.Coded, target: str) -> None:
        name = self.source.name

        def lines(code: str) -> list[str]:
            plain = isinstance(node, n.Integer) and not node.specials
            if isinstance(node, n.Null):
                return [f"{target} = True"]
            if node.count <= _TABLE_SIZE and not (plain and node.hint is int):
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
            self.remembered(node, target, "width")
        else:
            self.add(f"{target} = {name(node.value)}(code, width)")

    def remembered(self, node: n.String, target: str, width: str) -> None:
        memo = self.source.name(_FormMemo(node))
        self.add(f"{target}, t = {memo}[1 << {width} | code]", f"{self._as_sent} += t")

    def contents(self) -> None:
        self.take(8, lambda code: [f"size = {code}"])
        self.add(
            f"code = bits >> (left := left - 8 * size) & {self.source.name(_OCTET_MASKS)}[size]"
        )

    def real(self, node: n.Real, target: str) -> None:
        name = self.source.name
        self.contents()
        low, high = node.bounds or (-1e300, 1e300)
        if node.resolution and (high - low) / node.resolution < _MEMO_REALS:
            self.remembered(node, target, "8 * size")
            return
        width = f"(width := {name(_MANTISSA_BITS)}[size])"
        tests = (
            f"(factor := {name(_factors(node))}.get(code >> {width}))",
            f"0 < (t := code & {name(_OCTET_MASKS)}[size - 2]) < {1 << EXACT_BITS}",
            f"{float(low)!r} <= ({target} := t * factor) <= {float(high)!r}",
        )
        with self.block(f"if {' and '.join(tests)}:"):
            form = f"(({node.name!r}, code.to_bytes(size).hex()),)"
            self.add(f"if not (t & 1 and t >> width - 8): {self._as_sent} += {form}")
        if low <= 0 <= high:
            self.add(f"elif not size: {target} = 0.0")
        with self.block("else:"):
            call = f"{name(_with_form)}({name(node)}, code, 8 * size)"
            self.add(f"{target}, t = {call}", f"{self._as_sent} += t")

    def nested(self, node: n.Nested, target: str) -> None:
        codec, width = self._codec_of(node.cls), node.fixed_width
        if width is not None and width <= _MEMO_BITS:
            memo = self.source.name(_Memo(codec, width))
            self.take(width, lambda code: [f"{target} = {memo}[{code}]"])
        elif width is not None or node.levels <= _INLINE_LEVELS or node.cls.shape.is_choice:
            self.declared(node.cls, target)
        else:
            self.add(f"{target}, left = {self.source.name(codec)}.decode(bits, left)")

    def declared(self, cls: type[Declared], target: str) -> None:
        shape, source = cls.shape, self.source
        sent, kept = shape.root + shape.additions, shape.round_trip_fields()
        variables = {name: source.variable(name) for name in [*(x.name for x in sent), *kept]}
        if absent := [variables[member.name] for member in sent if member.role != "required"]:
            self.later(" = ".join([*absent, "None"]))
        self.later(*(f"{variables[name]} = {default!r}" for name, (_, default) in kept.items()))
        if sum(isinstance(member, n.Real) for member in sent) > 2:
            self.add(_DROP_READ_BITS)
        outer, self._as_sent = self._as_sent, variables.get("as_sent", "")
        (self.choice if shape.is_choice else self.sequence)(shape, variables)
        self._as_sent = outer
        variables |= {x.name: source.name(x.default) for x in shape.members if x not in sent}
        variables.setdefault("layout", repr(cls._layout))
        arguments = ", ".join(variables[name] for name in cls.__struct_fields__)
        self.later(f"{target} = {source.name(cls)}({arguments})")

    def cases(
        self, index: str, members: tuple[n.Node, ...], variables: dict[str, str], first: str = "if"
    ) -> None:
        for number, member in enumerate(members):
            with self.block(f"{'elif' if number else first} {index} == {number}:"):
                self.value(member, variables[member.name])

    def additions(self, shape: Shape, variables: dict[str, str], keep: str) -> None:
        """With ``index``, ``bits`` and ``left`` set to those of one open type."""
        unknown = f"{self.source.name(UnknownExtension)}(index, bits.to_bytes(left // 8))"
        self.cases("index", shape.additions, variables)
        self.add(("else: " if shape.additions else "") + keep.format(unknown))

    def sequence(self, shape: Shape, variables: dict[str, str]) -> None:
        flags = len(shape.optionals) + shape.extensible
        present = self.number("present", 1 << flags) if flags else ""
        for member in shape.root:
            if member.role == "optional":
                bit = len(shape.optionals) - 1 - shape.optionals.index(member)
                with self.block(f"if {present} & {1 << bit:#x}:"):
                    self.value(member, variables[member.name])
            else:
                self.value(member, variables[member.name])
        if not shape.extensible:
            return
        with self.block(f"if {present} >= {1 << flags - 1:#x}:"):
            outer, end = self.source.assign("outer", "bits"), self.source.variable("end")
            call = f"{self.source.name(lengths.read_additions)}(bits, left, {len(shape.additions)})"
            self.add(f"found, {variables['extension_bitmap_length']}, {end} = {call}")
            with self.block("for index, bits, left in found:"):
                self.additions(shape, variables, variables["unknown_extensions"] + " += ({},)")
            self.add(f"bits, left = {outer}, {end}")

    def choice(self, shape: Shape, variables: dict[str, str]) -> None:
        name = self.source.name
        if shape.extensible:
            with self.extended(n.width_for(len(shape.root))) as index:
                outer, end = self.source.assign("outer", "bits"), self.source.variable("end")
                self.add(f"index, left = {name(lengths.read_small)}(bits, left)")
                self.add(f"bits, left, {end} = {name(lengths.read_octets)}(bits, left)")
                self.additions(shape, variables, variables["unknown_extension"] + " = {}")
                self.add(f"bits, left = {outer}, {end}")
            self.cases(index, shape.root, variables, first="elif")
            self.add("else: raise ValueError")
        elif len(shape.root) == 1:
            self.value(shape.root[0], variables[shape.root[0].name])
        else:
            self.cases(self.number("index", len(shape.root)), shape.root, variables)


def build(cls: type[Declared], codec_of: Callable[[type[Declared]], Codec]) -> Any:
    builder = _Builder(codec_of)
    builder.declared(cls, "value")
    builder.add("return value, left")
    return builder.source.compile("decode", cls)
