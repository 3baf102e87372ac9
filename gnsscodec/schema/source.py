"""Builds one Python function as text, so that it can be printed and shows in tracebacks."""

from __future__ import annotations

import contextlib
import itertools
import linecache
from collections.abc import Iterator, Mapping
from typing import Any

from gnsscodec.schema import nodes as n

#: For each name in a struct's scope, the variable that holds it.
Variables = Mapping[str, str]

_serial = itertools.count(1)


class Source:
    def __init__(self, signature: str) -> None:
        self.lines = [f"def {signature}:"]
        self._depth = 1
        self._objects: dict[str, Any] = {}
        self._names: dict[int, str] = {}
        self._variables = itertools.count(1)

    def add(self, *lines: str) -> None:
        self.lines += ["    " * self._depth + line for line in lines]

    @contextlib.contextmanager
    def block(self, header: str) -> Iterator[None]:
        self.add(header)
        self._depth += 1
        yield
        self._depth -= 1

    def variable(self, hint: str) -> str:
        return f"{hint or 'item'}_{next(self._variables)}"

    def assign(self, hint: str, expression: str) -> str:
        """A variable that holds ``expression``."""
        variable = self.variable(hint)
        self.add(f"{variable} = {expression}")
        return variable

    def name(self, value: Any) -> str:
        """A global name for an object."""
        if value is None:
            return "None"
        if id(value) not in self._names:
            hint = getattr(value, "__name__", type(value).__name__)
            self._names[id(value)] = self.variable(hint if hint.isidentifier() else "rule")
            self._objects[self._names[id(value)]] = value
        return self._names[id(value)]

    def rule(self, rule: int | n.Rule | None, scope: Variables) -> str:
        match rule:
            case n.SizeOf():
                return " * ".join(f"len({scope[name]})" for name in rule.names)
            case n.Computed():
                return f"{self.name(rule.function)}({', '.join(scope[x] for x in rule.names)})"
            case n.Announced():
                return scope[rule.name]
        return str(rule)

    def width(self, field: n.Field, scope: Variables) -> str:
        """The whole width of a field: a number or a variable."""
        if isinstance(field.length, int):
            return str(field.length * field.step)
        width = self.assign("width", self.rule(field.length, scope))
        if field.longest is not None:
            self.add(f"if {width} > {field.longest}: raise ValueError")
        if field.step != 1:
            self.add(f"{width} *= {field.step}")
        return width

    def check_valid(self, field: n.Field, code: str, width: str) -> None:
        if field.valid is not None:
            raw = f"{self.name(field.kind.raw)}({code}, {width})"
            self.add(f"if {raw} not in {self.name(field.valid)}: raise ValueError")

    def compile(self, function: str, owner: type) -> Any:
        text = "\n".join(self.lines) + "\n"
        filename = f"<gnsscodec {function} {owner.__module__}.{owner.__qualname__} {next(_serial)}>"
        linecache.cache[filename] = (len(text), None, text.splitlines(True), filename)
        exec(compile(text, filename, "exec"), self._objects)
        compiled = self._objects[function]
        compiled.source = text
        return compiled
