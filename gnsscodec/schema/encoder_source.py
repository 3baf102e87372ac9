"""Generates a struct's encoder, which handles plain valid values only.

In the generated code ``x`` holds the ``size`` bits written so far, and small fields gather in
``word`` first. Whatever it cannot take, from a value out of range to a NumPy scalar, makes it
raise; the checked writer then encodes the message or names the fault.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gnsscodec.schema import nodes as n
from gnsscodec.schema.source import Source, Variables
from gnsscodec.schema.struct import Struct, check_complete
from gnsscodec.schema.values import scaled_by

Encoder = Callable[[Any, Any], tuple[int, int]]

_WORD_BITS = 150


def generate_encoder(cls: type[Struct]) -> Encoder:
    source = Source("encode(message, context)")
    source.add("x = size = 0")
    generator = _Generator(source)
    generator.struct(cls, "message", "context")
    generator.flush()
    source.add("return x, size")
    encoder: Encoder = source.compile("encode", cls)
    return encoder


class _Generator:
    def __init__(self, source: Source) -> None:
        self.source = source
        self._gathered = 0

    def put(self, code: str, width: str) -> None:
        if not width.isdigit():
            self.flush()
            self.source.add(f"x = x << {width} | {code}", f"size += {width}")
            return
        if self._gathered + int(width) > _WORD_BITS:
            self.flush()
        self.source.add(
            f"word = word << {width} | {code}" if self._gathered else f"word = 0 | {code}"
        )
        self._gathered += int(width)

    def flush(self) -> None:
        if self._gathered:
            self.source.add(
                # A NumPy integer among the values would have wrapped in silence.
                "if type(word) is not int: raise TypeError",
                f"x = x << {self._gathered} | word",
                f"size += {self._gathered}",
            )
        self._gathered = 0

    def struct(self, cls: type[Struct], value: str, context: str) -> None:
        check_complete(cls)
        source = self.source
        source.add(f"if type({value}) is not {source.name(cls)}: raise TypeError")
        by_name = {node.name: node for node in cls.nodes}
        scope = {"context": context}
        for name in cls.__struct_fields__:
            scope[name] = source.assign(name, f"{value}.{name}")
        for node in cls.nodes:
            match node:
                case n.Constant():
                    scope[node.name] = str(node.value)
                    self.put(str(node.value), str(node.width))
                case n.Announcer():
                    scope[node.name] = self._announce(node, by_name[node.of], scope[node.of])
                case n.Leading():
                    self._leading(node, by_name[node.of], scope)
                case _:
                    self.value(node, scope[node.name], scope)

    def _announce(self, node: n.Announcer, target: n.Node, value: str) -> str:
        source = self.source
        if isinstance(target, n.Repeat):
            said = source.assign(node.name, f"len({value})")
        else:
            arguments = f"{source.name(node)}, {source.name(target)}, {value}"
            said = source.assign(node.name, f"{source.name(n.announcement)}({arguments})")
        valid = f" or t not in {source.name(node.valid)}" if node.valid is not None else ""
        source.add(f"if (t := {said} - {node.offset}) >> {node.width}{valid}: raise ValueError")
        self.put("t", str(node.width))
        return said

    def _leading(self, node: n.Leading, field: n.Node, scope: Variables) -> None:
        assert isinstance(field, n.Field)
        later = field.parts[field.parts.index(node) + 1 :]
        shift = (field.fixed_width or 0) + sum(part.width for part in later)
        self._code(field, scope[field.name], scope)
        self.put(f"t >> {shift} & {(1 << node.width) - 1:#x}", str(node.width))

    def _code(self, field: n.Field, value: str, scope: Variables) -> str:
        """Leave the field's code in ``t``, and return its width."""
        source = self.source
        width = source.width(field, scope)
        if field.times:
            arguments = f"{source.name(field.kind)}, {source.rule(field.times, scope)}"
            source.add(f"t = {source.name(scaled_by)}({arguments}).encode({value}, {width})")
        else:
            source.add(*field.kind.encode_source(value, width, source.name))
        source.check_valid(field, "t", width)
        return width

    def value(self, node: n.Node, value: str, scope: Variables) -> None:
        source = self.source
        match node:
            case n.Field(parts=()):
                self.put("t", self._code(node, value, scope))
            case n.Field(fixed_width=int(width)):
                self._code(node, value, scope)
                self.put(f"t & {(1 << width) - 1:#x}", str(width))
            case n.Nested(context=None):
                self.struct(node.struct, value, scope["context"])
            case n.Nested():
                self.struct(
                    node.struct, value, source.assign("context", source.rule(node.context, scope))
                )
            case n.Repeat():
                self._repeat(node, value, scope)
            case n.Optional():
                self.flush()
                with source.block(f"if {source.rule(node.when, scope)}:"):
                    self.value(node.item, value, scope)
                    self.flush()
                source.add(f"elif {value} is not None: raise ValueError")
            case n.Choice():
                self._choice(node, value, scope)
            case n.Rest():
                self.put(f"{value}.value", f"{value}.length")
            case n.Label(value=n.Computed()):
                source.add(f"if {value} != {source.rule(node.value, scope)}: raise ValueError")

    def _repeat(self, node: n.Repeat, value: str, scope: Variables) -> None:
        source = self.source
        self.flush()
        source.add(f"if type({value}) is not tuple: raise TypeError")
        item = source.variable("item")
        if node.each:
            context = source.variable("context")
            contexts = source.rule(node.each, scope)
            loop = f"for {item}, {context} in zip({value}, {contexts}, strict=True):"
            scope = {**scope, "context": context}
        else:
            loop = f"for {item} in {value}:"
            if not isinstance(node.count, n.Announced):
                source.add(f"if len({value}) != {source.rule(node.count, scope)}: raise ValueError")
        if not node.by_column:
            with source.block(loop):
                self.value(node.item, item, scope)
                self.flush()
            return
        assert isinstance(node.item, n.Nested)
        with source.block(loop):
            source.add(f"if type({item}) is not {source.name(node.item.struct)}: raise TypeError")
        for field in node.item.struct.nodes:
            with source.block(loop):
                self.value(field, source.assign(field.name, f"{item}.{field.name}"), scope)
                self.flush()

    def _choice(self, node: n.Choice, value: str, scope: Variables) -> None:
        source = self.source
        self.flush()
        case = source.assign("case", f"{source.name(node.case_for)}({source.rule(node.by, scope)})")
        for index, struct in enumerate(node.structs):
            with source.block(f"{'elif' if index else 'if'} {case} is {source.name(struct)}:"):
                self.struct(struct, value, scope["context"])
                self.flush()
