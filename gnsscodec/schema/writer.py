"""The checked writer: slow and plain, it names the place and cause of every fault."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from typing import Any

from gnsscodec.bits import BitString
from gnsscodec.errors import EncodeError
from gnsscodec.schema import nodes as n
from gnsscodec.schema.interpreter import check_raw, joined
from gnsscodec.schema.struct import Struct


def write_checked(message: Struct, context: Any = None) -> tuple[int, int]:
    """The bits of a message as an integer, and their number."""
    writer = _Writer(message.type_name or type(message).__name__)
    writer.struct(type(message), message, context, "")
    return writer.bits, writer.size


class _Writer:
    def __init__(self, type_name: str) -> None:
        self.type_name = type_name
        self.bits = self.size = 0

    def put(self, code: int, width: int) -> None:
        self.bits = self.bits << width | code & (1 << width) - 1
        self.size += width

    @contextlib.contextmanager
    def at(self, path: str) -> Iterator[None]:
        try:
            yield
        except EncodeError as error:
            if error.type_name == self.type_name:
                raise
            raise EncodeError(str(error), self.type_name, path) from None
        except (ValueError, TypeError) as error:
            raise EncodeError(str(error), self.type_name, path) from None

    def struct(self, cls: type[Struct], value: Any, context: Any, path: str) -> None:
        _expect(value, cls)
        by_name = {node.name: node for node in cls.nodes}
        scope = {name: getattr(value, name) for name in cls.__struct_fields__}
        scope["context"] = context
        for node in cls.nodes:
            subject = node.of if isinstance(node, n.Announcer | n.Leading) else node.name
            with self.at(joined(path, subject)):
                if isinstance(node, n.Hidden):
                    scope[node.name] = self.hidden(node, by_name[subject], scope)
                else:
                    self.value(node, scope[node.name], scope, joined(path, subject))

    def hidden(self, node: n.Hidden, target: n.Node, scope: n.Scope) -> Any:
        if isinstance(node, n.Constant):
            self.put(node.value or 0, node.width)
            return node.value
        if isinstance(node, n.Announcer):
            said = n.announcement(node, target, scope[node.of])
            allowed = node.valid or range(1 << node.width)
            if said - node.offset not in allowed:
                low, high = allowed[0] + node.offset, allowed[-1] + node.offset
                raise ValueError(f"its length is {said}, and must be {low}..{high}")
            self.put(said - node.offset, node.width)
            return said
        assert isinstance(node, n.Leading)
        assert isinstance(target, n.Field)
        code, width = _code(target, scope[node.of], scope)
        sent = sum(part.width for part in target.parts[: target.parts.index(node) + 1])
        self.put(code >> width - sent, node.width)
        return None

    def value(self, node: n.Node, value: Any, scope: n.Scope, path: str) -> None:
        match node:
            case n.Field():
                code, width = _code(node, value, scope)
                self.put(code, width - sum(part.width for part in node.parts))
            case n.Nested():
                context = node.context(scope) if node.context else scope["context"]
                self.struct(node.struct, value, context, path)
            case n.Repeat():
                self.repeat(node, value, scope, path)
            case n.Optional() if n.resolve(node.when, scope):
                self.value(node.item, value, scope, path)
            case n.Optional() if value is not None:
                raise ValueError("the other fields say that it is absent, so it must be None")
            case n.Choice():
                self.struct(node.case_for(n.resolve(node.by, scope)), value, scope["context"], path)
            case n.Rest():
                _expect(value, BitString)
                self.put(value.value, value.length)
            case n.Label(value=n.Computed() as rule) if value != rule(scope):
                raise ValueError(f"expected {rule(scope)!r}, got {value!r}")

    def repeat(self, node: n.Repeat, items: Sequence[Any], scope: n.Scope, path: str) -> None:
        contexts = node.contexts(scope)
        if len(items) != len(contexts):
            raise ValueError(f"expected {len(contexts)} items, got {len(items)}")
        if not node.by_column:
            for index, (item, context) in enumerate(zip(items, contexts, strict=True)):
                with self.at(f"{path}[{index}]"):
                    self.value(node.item, item, {**scope, "context": context}, f"{path}[{index}]")
            return
        assert isinstance(node.item, n.Nested)
        for field in node.item.struct.nodes:
            for index, item in enumerate(items):
                with self.at(f"{path}[{index}]"):
                    _expect(item, node.item.struct)
                with self.at(f"{path}[{index}].{field.name}"):
                    self.put(*_code(field, getattr(item, field.name), {}))


def _expect(value: object, cls: type) -> None:
    if type(value) is not cls:
        raise TypeError(f"expected {cls.__name__}, got {type(value).__name__}")


def _code(field: n.Node, value: Any, scope: n.Scope) -> tuple[int, int]:
    assert isinstance(field, n.Field)
    width, kind = field.width_in(scope), field.kind_in(scope)
    try:
        code = kind.encode(value, width)
    except ValueError as error:
        if field.unit and " is outside " in str(error):
            raise ValueError(f"{error} {field.unit}") from None
        raise
    check_raw(kind.raw(code, width), field.valid)
    return code, width
