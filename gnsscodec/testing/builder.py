"""Makes a valid message by giving the interpreter bits as it asks for them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gnsscodec.bits import BitString
from gnsscodec.schema import Dissection, Struct
from gnsscodec.schema import nodes as n
from gnsscodec.schema.interpreter import interpret
from gnsscodec.testing.codes import Slot, plain_code
from gnsscodec.testing.plan import plan_of


@dataclass(frozen=True)
class Built:
    """A message that was made up; or, if ``dissection.error`` is set, the start of one."""

    cls: type[Struct]
    context: Any
    bits: BitString
    slots: list[Slot]
    dissection: Dissection


@dataclass(frozen=True, kw_only=True)
class Builder:
    cls: type[Struct]
    context: Any = None
    #: The most bits that the envelope holds.
    capacity: int
    #: The code of a slot that is not pinned.
    choose: Callable[[Slot], int] = plain_code
    #: The code that a slot must have, if any.
    pin: Callable[[Slot], int | None] = lambda slot: None
    #: How many whole bytes to put in a ``rest()`` field.
    extra_bytes: Callable[[], int] = lambda: 0

    def build(self) -> Built:
        """Where a rule or the capacity refuses, the last steering fields are made plain."""
        chosen: dict[object, int] = {}
        pinned: dict[object, int | None] = {}
        step = 1
        while True:
            source = _Source(self, chosen, pinned)
            dissection = interpret(self.cls, source, context=self.context)
            suspects = source.suspects() if dissection.error else []
            if not suspects:
                return Built(self.cls, self.context, source.bits(), source.slots, dissection)
            for slot in suspects[-step:]:
                chosen[slot.key] = plain_code(slot)
            step *= 2


class _Source:
    def __init__(
        self, builder: Builder, chosen: dict[object, int], pinned: dict[object, int | None]
    ) -> None:
        self._builder, self._chosen, self._pinned = builder, chosen, pinned
        self._plan = plan_of(builder.cls)
        self._value = self._length = 0
        #: The bits of each split field that are still to be sent, and their number.
        self._unsent: dict[str, tuple[int, int]] = {}
        self.slots: list[Slot] = []

    def bits(self) -> BitString:
        return BitString(self._value, self._length)

    def suspects(self) -> list[Slot]:
        return [
            slot
            for slot in self.slots
            if slot.steers
            and self._pinned[slot.key] is None
            and self._chosen[slot.key] != plain_code(slot)
        ]

    def read(self, width: int, node: n.Node, path: str) -> int:
        if self._length + width > self._builder.capacity:
            raise ValueError(f"the message passes {self._builder.capacity} bits")
        if isinstance(node, n.Leading):
            whole = path.removesuffix(node.name) + node.of
            code = self._part(width, self._plan.targets[node], whole)
        elif isinstance(node, n.Field) and node.parts:
            code = self._part(width, node, path)
        else:
            code = self._code(width, node, path)
        self._value = self._value << width | code
        self._length += width
        return code

    def _part(self, width: int, field: Any, path: str) -> int:
        whole = field.length * field.step
        code, left = self._unsent.get(path) or (self._code(whole, field, path), whole)
        left -= width
        self._unsent[path] = code & (1 << left) - 1, left
        return code >> left

    def _code(self, width: int, node: n.Node, path: str) -> int:
        slot = Slot(self._plan, node, path, self._length, width)
        key = slot.key
        if key not in self._chosen:
            code = self._pinned[key] = self._builder.pin(slot)
            self._chosen[key] = self._builder.choose(slot) if code is None else code
        slot.code = self._chosen[key]
        if self._pinned[key] is None and (limit := slot.limit_path):
            slot.code = min([slot.code, *(s.code for s in self.slots if s.path == limit)])
        self.slots.append(slot)
        return slot.code

    def remaining(self, position: int) -> int:
        wanted = -position % 8 + 8 * self._builder.extra_bytes()
        return min(wanted, self._builder.capacity - position)
