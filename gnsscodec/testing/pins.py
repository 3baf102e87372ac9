"""Fields that the caller of a strategy has fixed by keyword."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from gnsscodec.schema import Struct
from gnsscodec.schema import nodes as n
from gnsscodec.testing.catalog import name_of
from gnsscodec.testing.codes import Slot
from gnsscodec.testing.plan import plan_of


class PinError(Exception):
    """Carries an ``EncodeError``'s arguments past the interpreter, which catches those."""


def _has_code(node: n.Node) -> bool:
    return isinstance(node, n.Announcer) or (isinstance(node, n.Field) and node.times is None)


class Pins:
    """A keyword names a field of the message; failing that, the fields so named within it.

    A field with a code of its own is pinned while the bits are made, so that all which depends
    on it follows. Any other is put in afterwards.
    """

    def __init__(self, cls: type[Struct], pins: Mapping[str, Any]) -> None:
        self._type_name = name_of(cls)
        self._targets = plan_of(cls).targets
        self._by_node: dict[n.Node, Any] = {}
        #: The pins to put in afterwards.
        self.afterwards: dict[str, Any] = {}
        for name, value in pins.items():
            own = [node for node in cls.nodes if node.name == name]
            found = own or [node for _, node, _ in plan_of(cls).nodes if node.name == name]
            if found and all(map(_has_code, found)):
                self._by_node.update(dict.fromkeys(found, value))
            elif own and own[0].stored:
                self.afterwards[name] = value
            elif found:
                raise TypeError(f"{self._type_name}: {name} cannot be pinned")
            else:
                raise TypeError(f"{self._type_name} has no field {name!r}")

    def coder(self, resolve: Callable[[Any], Any]) -> Callable[[Slot], int | None]:
        """For one message. ``resolve`` turns a pin, which may be a strategy, into a value."""
        values: dict[str, Any] = {}

        def value_at(node: n.Node, path: str) -> Any:
            if path not in values:
                values[path] = resolve(self._by_node[node])
            return values[path]

        def code(slot: Slot) -> int | None:
            node, target = slot.node, self._targets.get(slot.node)
            if node in self._by_node:
                return self._code(slot, value_at(node, slot.path))
            if isinstance(target, n.Field) and target in self._by_node:
                # The count of a pinned text follows from the text.
                value = value_at(target, slot.path.removesuffix(node.name) + target.name)
                return self._code(slot, target.kind.size(value))
            return None

        return code

    def _code(self, slot: Slot, value: Any) -> int:
        node = slot.node
        try:
            if isinstance(node, n.Field):
                code = node.kind.encode(value, slot.width)
            else:
                code = int(value - getattr(node, "offset", 0))
            if code not in slot.allowed:
                raise ValueError(f"{value!r} is not allowed")
        except (ValueError, TypeError) as error:
            raise PinError(str(error), self._type_name, slot.path) from None
        return code
