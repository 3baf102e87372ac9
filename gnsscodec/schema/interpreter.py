"""The plain interpreter: the reference for the generated code, and the engine of ``explain``.

It takes its bits from a ``BitSource``. One reads a frame; another can make the bits up as they
are asked for, which is how valid messages are generated.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol

from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError
from gnsscodec.schema import nodes as n
from gnsscodec.schema.dissection import Dissection, Row
from gnsscodec.schema.struct import Struct, check_complete


class BitSource(Protocol):
    def read(self, width: int, node: n.Node, path: str) -> int:
        """The next ``width`` bits, for ``node``. Raise ``ValueError`` if there are too few."""

    def remaining(self, position: int) -> int:
        """The number of bits after the first ``position``."""


class _FrameSource:
    def __init__(self, bits: BitString) -> None:
        import bitstring

        self._reader: Any = bitstring.Reader(bitstring.Bits.from_bytes(bytes(bits))[: bits.length])

    def read(self, width: int, node: n.Node, path: str) -> int:
        if width > self._reader.remaining:
            raise ValueError(
                f"too short: {width} bits are needed, {self._reader.remaining} are left"
            )
        return int(self._reader.read_value(f"u{width}")) if width else 0

    def remaining(self, position: int) -> int:
        return int(self._reader.remaining)


def dissect(cls: type[Struct], bits: BitString, *, context: Any = None) -> Dissection:
    """Take apart the start of ``bits``. A fault ends up in the result, and is not raised."""
    return interpret(cls, _FrameSource(bits), context=context)


def interpret(cls: type[Struct], source: BitSource, *, context: Any = None) -> Dissection:
    name: Any = cls.type_name
    result = Dissection(name or cls.__name__)
    interpreter = _Interpreter(source, result.rows)
    try:
        result.message = interpreter.struct(cls, context, "")
    except ValueError as error:
        result.error = DecodeError(str(error), result.type_name, *interpreter.place)
    return result


def joined(path: str, name: str) -> str:
    return f"{path}.{name}" if path else name


def check_raw(raw: int, valid: Sequence[int] | None) -> None:
    if valid is not None and raw not in valid:
        if len(valid) != valid[-1] - valid[0] + 1:
            raise ValueError(f"the raw value {raw} is not one of {', '.join(map(str, valid))}")
        raise ValueError(f"the raw value {raw} is outside {valid[0]}..{valid[-1]}")


class _Interpreter:
    def __init__(self, source: BitSource, rows: list[Row]) -> None:
        self.source = source
        self.rows = rows
        self.position = 0
        #: The path and bit offset of the node in hand.
        self.place = ("", 0)

    def take(self, width: int, node: n.Node, path: str) -> BitString:
        bits = BitString(self.source.read(width, node, path), width)
        self.position += width
        return bits

    def note(self, node: n.Node, bits: BitString, raw: int | None, value: Any) -> None:
        path, offset = self.place
        self.rows.append(Row(path, offset, bits, raw, value, getattr(node, "unit", None), node.ref))

    def struct(self, cls: type[Struct], context: Any, path: str) -> Struct:
        check_complete(cls)
        scope = {"context": context}
        for node in cls.nodes:
            scope[node.name] = self.value(node, scope, joined(path, node.name))
        return cls(**{name: scope[name] for name in cls.__struct_fields__})

    def value(self, node: n.Node, scope: n.Scope, path: str) -> Any:
        self.place = (path, self.position)
        match node:
            case n.Field():
                return self.field(node, scope, path)
            case n.Hidden():
                return self.hidden(node, path)
            case n.Nested():
                context = node.context(scope) if node.context else scope["context"]
                return self.struct(node.struct, context, path)
            case n.Repeat(by_column=True, item=n.Nested(struct=struct)):
                return self.columns(struct, len(node.contexts(scope)), path)
            case n.Repeat():
                return tuple(
                    self.value(node.item, {**scope, "context": context}, f"{path}[{index}]")
                    for index, context in enumerate(node.contexts(scope))
                )
            case n.Optional():
                return self.value(node.item, scope, path) if n.resolve(node.when, scope) else None
            case n.Choice():
                return self.struct(node.case_for(n.resolve(node.by, scope)), scope["context"], path)
            case n.Rest():
                bits = self.take(self.source.remaining(self.position), node, path)
                if bits.length:
                    self.note(node, bits, None, bits)
                return bits if bits.value or bits.length > 7 else n.NO_BITS
            case n.Label(value=None):
                return node.default
            case n.Label():
                value = n.resolve(node.value, scope)
                self.note(node, n.NO_BITS, None, value)
                return value
        raise TypeError(f"{node.name} cannot stand here")

    def field(self, node: n.Field, scope: n.Scope, path: str) -> Any:
        width, kind = node.width_in(scope), node.kind_in(scope)
        bits = self.take(width - sum(part.width for part in node.parts), node, path)
        code = 0
        for part in node.parts:
            code = code << part.width | scope[part.name]
        code = code << bits.length | bits.value
        value = kind.decode(code, width)
        self.note(node, bits, kind.raw(code, width), value)
        check_raw(kind.raw(code, width), node.valid)
        return value

    def hidden(self, node: n.Hidden, path: str) -> int:
        bits = self.take(node.width, node, path)
        value = bits.value + (node.offset if isinstance(node, n.Announcer) else 0)
        self.note(node, bits, bits.value, value)
        if isinstance(node, n.Announcer):
            check_raw(bits.value, node.valid)
        elif isinstance(node, n.Constant) and value != node.value:
            raise ValueError(f"expected {node.value}, got {value}")
        return value

    def columns(self, cls: type[Struct], count: int, path: str) -> tuple[Struct, ...]:
        items: list[dict[str, Any]] = [{} for _ in range(count)]
        for node in cls.nodes:
            for index, item in enumerate(items):
                item[node.name] = self.value(node, {}, f"{path}[{index}].{node.name}")
        return tuple(cls(**item) for item in items)
