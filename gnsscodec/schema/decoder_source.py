"""Generates a struct's decoder: shifts and masks on one integer, with every part inlined.

In the generated code ``x`` is the whole input and ``left`` the number of its bits not yet read.
Any fault raises a bare ``ValueError`` (a read past the end is a negative shift); the interpreter
then finds the place and the cause.
"""

from __future__ import annotations

import collections
from collections.abc import Callable
from typing import Any

from gnsscodec.bits import BitString
from gnsscodec.schema import nodes as n
from gnsscodec.schema.source import Source, Variables
from gnsscodec.schema.struct import Struct, check_complete
from gnsscodec.schema.values import values_scaled_by

Decoder = Callable[[int, int, Any], tuple[Any, int]]

#: Neighbouring fields are cut out of the input together, in words of up to this many bits.
_WORD_BITS = 150


def generate_decoder(cls: type[Struct]) -> Decoder:
    source = Source("decode(x, left, context)")
    message = _Generator(source).struct(cls, "context")
    source.add(f"return {message}, left")
    decoder: Decoder = source.compile("decode", cls)
    return decoder


def _ones(width: int) -> str:
    return f"{(1 << width) - 1:#x}"


def _word_width(node: n.Node) -> int | None:
    """The width of a node that can share a word with its neighbours."""
    return node.fixed_width if isinstance(node, n.Field | n.Hidden) else None


class _Generator:
    def __init__(self, source: Source) -> None:
        self.source = source

    def struct(self, cls: type[Struct], context: str) -> str:
        check_complete(cls)
        scope = {"context": context}
        waiting = collections.deque(cls.nodes)
        while waiting:
            if _word_width(waiting[0]) is None:
                node = waiting.popleft()
                scope[node.name] = self.source.assign(node.name, self.value(node, scope))
            else:
                self._word(waiting, scope)
        return self._construct(cls, scope)

    def _construct(self, cls: type[Struct], scope: Variables) -> str:
        return f"{self.source.name(cls)}({', '.join(scope[x] for x in cls.__struct_fields__)})"

    def _word(self, waiting: collections.deque[n.Node], scope: dict[str, str]) -> None:
        members: list[tuple[n.Node, int]] = []
        total = 0
        while waiting and (width := _word_width(waiting[0])) is not None:
            if members and total + width > _WORD_BITS:
                break
            members.append((waiting.popleft(), width))
            total += width
        self.source.add(f"word = x >> (left := left - {total}) & {_ones(total)}")
        for index, (node, width) in enumerate(members):
            total -= width
            code = f"word >> {total}" if total else "word"
            code = f"{code} & {_ones(width)}" if index else code
            if isinstance(node, n.Field):
                scope[node.name] = self.source.assign(node.name, self._convert(node, code, scope))
            elif isinstance(node, n.Constant):
                self.source.add(f"if {code} != {node.value}: raise ValueError")
                scope[node.name] = str(node.value)
            else:
                scope[node.name] = self._hidden(node, code)

    def _hidden(self, node: n.Node, code: str) -> str:
        variable = self.source.assign(node.name, code)
        if isinstance(node, n.Announcer):
            if node.valid is not None:
                self.source.add(
                    f"if {variable} not in {self.source.name(node.valid)}: raise ValueError"
                )
            if node.offset:
                self.source.add(f"{variable} += {node.offset}")
        return variable

    def _convert(
        self, field: n.Field, code: str, scope: Variables, width: str | None = None
    ) -> str:
        source = self.source
        width = width or source.width(field, scope)
        shift = field.fixed_width or 0
        for part in reversed(field.parts):
            code = f"({scope[part.name]} << {shift} | {code})"
            shift += part.width
        if field.valid is not None:
            code = source.assign("code", code)
            source.check_valid(field, code, width)
        if field.times:
            arguments = f"{source.name(field.kind)}, {source.rule(field.times, scope)}"
            return f"{source.name(values_scaled_by)}({arguments})[{code}]"
        return field.kind.decode_source(code, width, source.name)

    def value(self, node: n.Node, scope: Variables) -> str:
        """Add the statements that a node needs, and return an expression to evaluate next."""
        source = self.source
        match node:
            case n.Field():
                width = source.width(node, scope)
                ones = _ones(int(width)) if width.isdigit() else f"(1 << {width}) - 1"
                return self._convert(node, f"x >> (left := left - {width}) & {ones}", scope, width)
            case n.Nested(context=None):
                return self.struct(node.struct, scope["context"])
            case n.Nested():
                return self.struct(
                    node.struct, source.assign("context", source.rule(node.context, scope))
                )
            case n.Repeat(by_column=True, item=n.Nested(struct=struct)):
                return self._columns(struct, self._count(node, scope))
            case n.Repeat():
                return self._repeat(node, scope)
            case n.Optional():
                result = source.assign(node.name, "None")
                with source.block(f"if {source.rule(node.when, scope)}:"):
                    source.add(f"{result} = {self.value(node.item, scope)}")
                return result
            case n.Choice():
                return self._choice(node, scope)
            case n.Rest():
                source.add("t = x & (1 << left) - 1")
                kept = f"{source.name(BitString)}(t, left) if t or left > 7"
                result = source.assign(node.name, f"{kept} else {source.name(n.NO_BITS)}")
                source.add("left = 0")
                return result
            case n.Label(value=None):
                return source.name(node.default)
            case n.Label():
                return source.rule(node.value, scope)
        raise TypeError(f"{node.name} cannot stand here")

    def _count(self, node: n.Repeat, scope: Variables) -> str:
        count = self.source.assign("count", self.source.rule(node.count, scope))
        if isinstance(node.count, n.Computed | n.Announced):
            self.source.add(f"if {count} < 0: raise ValueError")
        return count

    def _repeat(self, node: n.Repeat, scope: Variables) -> str:
        source = self.source
        items = source.assign("items", "[]")
        if node.each:
            context = source.variable("context")
            loop = f"for {context} in {source.rule(node.each, scope)}:"
            scope = {**scope, "context": context}
        else:
            loop = f"for _ in range({self._count(node, scope)}):"
        with source.block(loop):
            source.add(f"{items}.append({self.value(node.item, scope)})")
        return f"tuple({items})"

    def _columns(self, cls: type[Struct], count: str) -> str:
        source = self.source
        columns = {}
        for field in cls.nodes:
            assert isinstance(field, n.Field)
            assert field.fixed_width
            width = field.fixed_width
            source.add(
                f"size = {count} * {width}",
                "word = x >> (left := left - size) & (1 << size) - 1",
            )
            column = columns[field.name] = source.assign(field.name, "[]")
            with source.block(f"for shift in range(size - {width}, -1, -{width}):"):
                value = self._convert(field, f"word >> shift & {_ones(width)}", {})
                source.add(f"{column}.append({value})")
        ordered = ", ".join(columns[name] for name in cls.__struct_fields__)
        return f"tuple(map({source.name(cls)}, {ordered}))"

    def _choice(self, node: n.Choice, scope: Variables) -> str:
        source = self.source
        case = source.assign("case", f"{source.name(node.case_for)}({source.rule(node.by, scope)})")
        result = source.variable(node.name)
        for index, struct in enumerate(node.structs):
            with source.block(f"{'elif' if index else 'if'} {case} is {source.name(struct)}:"):
                source.add(f"{result} = {self.struct(struct, scope['context'])}")
        return result
