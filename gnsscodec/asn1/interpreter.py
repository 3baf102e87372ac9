"""A plain reader that records every field: the reference for the generated decoders."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from gnsscodec.asn1 import nodes as n
from gnsscodec.asn1.declaration import Declared, UnknownExtension, name_of
from gnsscodec.asn1.lengths import FRAGMENT
from gnsscodec.asn1.limits import MOST_ADDITIONS, MOST_CONTENT_OCTETS, MOST_OCTETS
from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError
from gnsscodec.schema.dissection import Dissection, Row

D = TypeVar("D", bound=Declared)


def with_rest(value: D, rest: BitString, octets: int) -> D:
    """``value`` with the bits that follow it in an input of ``octets``."""
    only_padding = rest.length < 8 or (rest.length, octets) == (8, 1)
    if only_padding and not rest.value:
        return value
    if value.shape.rest:
        return value.replace(**{value.shape.rest.name: rest})
    if not only_padding:
        raise ValueError(f"{rest.length // 8} octets follow the value")
    return value


def _bits(digits: str) -> BitString:
    return BitString(int(digits or "0", 2), len(digits))


class _Reader:
    def __init__(self, data: bytes, result: Dissection) -> None:
        self.digits = "".join(f"{octet:08b}" for octet in data)
        self.position = 0
        #: Where ``digits`` starts in the whole input, and what they are.
        self.origin, self.container = 0, "input"
        self.result = result

    def error(self, reason: str, path: str, start: int) -> DecodeError:
        return DecodeError(reason, self.result.type_name, path or None, self.origin + start)

    def take(self, width: int, path: str) -> BitString:
        left = len(self.digits) - self.position
        if width > left:
            reason = f"the {self.container} ends: {width} bits are needed, {left} are left"
            raise self.error(reason, path, self.position)
        self.position += width
        return _bits(self.digits[self.position - width : self.position])

    def note(
        self, path: str, start: int, raw: int | None, value: Any, node: n.Node | None = None
    ) -> None:
        """A row for the bits from ``start`` to here."""
        bits = _bits(self.digits[start : self.position])
        unit, ref = (node.unit, node.ref) if node else (None, None)
        self.result.rows.append(Row(path, self.origin + start, bits, raw, value, unit, ref))

    def flag(self, path: str) -> bool:
        value = bool(self.take(1, path).value)
        self.note(path, self.position - 1, int(value), value)
        return value

    def number(self, low: int, high: int, path: str) -> int:
        start = self.position
        value = low + self.take(n.width_for(high - low + 1), path).value
        if value > high:
            raise self.error(f"{value} is outside {low}..{high}", path, start)
        return value

    def size(self, size: n.Size, path: str) -> int:
        start, path = self.position, f"{path}(size)"
        count = self.number(size.low, size.high, path)
        if size.width:
            self.note(path, start, count - size.low, count)
        return count

    def length(self, path: str) -> int:
        """A general length; ``FRAGMENT`` or more means that another one follows."""
        start, first = self.position, self.take(8, path).value
        if first < 0x80:
            return first
        if first < 0xC0:
            return (first & 0x3F) << 8 | self.take(8, path).value
        if not 1 <= first & 0x3F <= 4:
            raise self.error(f"a length cannot start with {first:#x}", path, start)
        return (first & 0x3F) * FRAGMENT

    def octets(self, path: str) -> tuple[str, int]:
        """The digits after a general length, and where they start."""
        pieces: list[tuple[str, int]] = []
        while not pieces or len(pieces[-1][0]) >= 8 * FRAGMENT:
            start, count = self.position, self.length(f"{path}(length)")
            self.note(f"{path}(length)", start, count, count)
            start = self.position
            self.take(8 * count, path)
            pieces.append((self.digits[start : self.position], start))
        return "".join(digits for digits, _ in pieces), pieces[0][1]

    def small(self, path: str) -> int:
        start = self.position
        if not self.take(1, path).value:
            return self.take(6, path).value
        rows = len(self.result.rows)
        digits, _ = self.octets(path)
        del self.result.rows[rows:]
        if not digits or int(digits, 2) >= MOST_ADDITIONS:
            raise self.error(f"an addition's index lies in 0..{MOST_ADDITIONS - 1}", path, start)
        return int(digits, 2)

    @contextlib.contextmanager
    def inside(self, digits: str, start: int) -> Iterator[None]:
        outer = self.digits, self.position, self.origin, self.container
        self.digits, self.position, self.container = digits, 0, "open type"
        self.origin += start
        yield
        self.digits, self.position, self.origin, self.container = outer

    def whole(self, path: str, convert: Callable[[BitString], Any], node: n.Node | None) -> Any:
        """The value of all the bits in hand."""
        try:
            value = convert(self.take(len(self.digits), path))
        except ValueError as error:
            raise self.error(str(error), path, 0) from None
        self.note(path, 0, None, value, node)
        return value

    def value(self, node: n.Node, path: str, kept: list[tuple[str, str]]) -> Any:
        match node:
            case n.Coded():
                return self.coded(node, path)
            case n.String():
                return self.string(node, path, kept)
            case n.List():
                count = self.size(node.size, path)
                return tuple(self.value(node.item, f"{path}[{i}]", kept) for i in range(count))
        assert isinstance(node, n.Nested)
        return self.declared(node.cls, path)

    def coded(self, node: n.Coded, path: str) -> Any:
        extended = isinstance(node, n.Enumerated) and node.root and self.flag(f"{path}(extended)")
        start, low = self.position, node.raw(0)
        if extended:
            raw = node.count + self.small(path)
        else:
            raw = self.number(low, low + node.count - 1, path)
        value = node.value(raw - low)
        self.note(path, start, raw, value, node)
        return value

    def string(self, node: n.String, path: str, kept: list[tuple[str, str]]) -> Any:
        if isinstance(node, n.Contents) and self.digits[self.position :][:1] == "1":
            reason = f"it has more than {MOST_CONTENT_OCTETS} octets"
            raise self.error(reason, path, self.position)
        if node.size is None:
            digits, start = self.octets(path)
        else:
            width, start = self.size(node.size, path) * node.step, self.position
            self.take(width, path)
            digits = self.digits[start : self.position]
        with self.inside(digits, start):
            value = self.whole(path, lambda bits: node.value(bits.value, bits.length), node)
        bits = _bits(digits)
        if node.has_forms and not node.is_canonical(value, bits.value, bits.length):
            kept.append((node.name, str(bits)))
        return value

    def declared(self, cls: type[D], path: str) -> D:
        shape = cls.shape
        fields: dict[str, Any] = {}
        kept: list[tuple[str, str]] = []
        unknown = []
        extended = shape.extensible and self.flag(f"{path}(extended)")
        if shape.is_choice:
            root, additions = self.choose(cls, path, extended)
        else:
            absent = [
                x for x in shape.optionals if not self.flag(f"{n.joined(path, x.name)}(present)")
            ]
            root, additions = [member for member in shape.root if member not in absent], []
        for member in root:
            fields[member.name] = self.value(member, n.joined(path, member.name), kept)
        if extended and not shape.is_choice:
            length, additions = self.bitmap(f"{path}(additions)")
            if additions and length != max(len(shape.additions), additions[-1] + 1):
                fields["extension_bitmap_length"] = length
        for index in additions:
            known = shape.additions[index] if index < len(shape.additions) else None
            at = n.joined(path, known.name) if known else f"{path}(addition {index})"
            with self.inside(*self.octets(at)):
                if known:
                    fields[known.name] = self.value(known, at, kept)
                    self.leftover(f"{at}(padding)")
                else:
                    unknown.append(UnknownExtension(index=index, data=self.whole(at, bytes, None)))
        if unknown and shape.is_choice:
            fields["unknown_extension"] = unknown[0]
        elif unknown:
            fields["unknown_extensions"] = tuple(unknown)
        if kept:
            fields["as_sent"] = tuple(kept)
        return cls(**fields)

    def choose(
        self, cls: type[Declared], path: str, extended: bool
    ) -> tuple[list[n.Node], list[int]]:
        """The alternative that follows: one of the root, or the index of an addition."""
        start, path = self.position, f"{path}(choice)"
        members = cls.shape.additions if extended else cls.shape.root
        index = self.small(path) if extended else self.number(0, len(members) - 1, path)
        member = members[index] if index < len(members) else None
        self.note(path, start, index, member.name if member else "unknown", member)
        return ([], [index]) if extended else ([members[index]], [])

    def bitmap(self, path: str) -> tuple[int, list[int]]:
        start = self.position
        length = self.length(path) if self.take(1, path).value else self.take(6, path).value + 1
        if not 0 < length <= MOST_ADDITIONS:
            raise self.error(f"a bitmap has 1..{MOST_ADDITIONS} bits, not {length}", path, start)
        self.note(f"{path}(size)", start, None, length)
        start, code = self.position, self.take(length, path).value
        present = [index for index in range(length) if code >> length - 1 - index & 1]
        self.note(path, start, None, tuple(present))
        return length, present

    def leftover(self, path: str) -> BitString:
        start = self.position
        bits = self.take(len(self.digits) - start, path)
        if bits.length:
            self.note(path, start, None, bits)
        return bits


def dissect(cls: type[Declared], data: bytes) -> Dissection:
    """Every field of an encoding, with the bits that PER adds. It does not raise on bad input."""
    result = Dissection(name_of(cls))
    if not 0 < len(data) <= MOST_OCTETS:
        reason = f"it has more than {MOST_OCTETS} octets" if data else "the input is empty"
        first = next((member.name for member in cls.shape.root), None)
        result.error = DecodeError(reason, result.type_name, None if data else first, 0)
        return result
    reader = _Reader(data, result)
    try:
        value = reader.declared(cls, "")
        start = reader.position
        path = "(padding)" if len(reader.digits) - start < 8 else "(trailing)"
        rest = reader.leftover(path)
        try:
            result.message = with_rest(value, rest, len(data))
        except ValueError as error:
            raise reader.error(str(error), path, start) from None
    except DecodeError as error:
        result.error = error
    return result
