"""Draws one message of either kind of declaration from Hypothesis."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import hypothesis
from hypothesis import strategies as st

from gnsscodec import asn1
from gnsscodec.asn1 import nodes as asn1_nodes
from gnsscodec.asn1.declaration import Declared
from gnsscodec.errors import EncodeError
from gnsscodec.schema import Struct, dissect, encode_bits
from gnsscodec.testing import damage, per
from gnsscodec.testing.asn1 import Maker
from gnsscodec.testing.builder import Builder, Built
from gnsscodec.testing.carriers import carrier_of
from gnsscodec.testing.catalog import name_of
from gnsscodec.testing.codes import Dice, chance_code, pick
from gnsscodec.testing.pins import PinError, Pins


@functools.lru_cache(maxsize=1024)
def _below(size: int) -> st.SearchStrategy[int]:
    return st.integers(0, size - 1)


def dice_of(draw: st.DrawFn) -> Dice:
    return lambda size: draw(_below(size))


def _resolved(draw: st.DrawFn, pin: Any) -> Any:
    return draw(pin) if isinstance(pin, st.SearchStrategy) else pin


@dataclass(frozen=True)
class DrawnStruct:
    built: Built

    @property
    def message(self) -> Any:
        return self.built.dissection.message

    def frame(self) -> bytes:
        return bytes(carrier_of(self.built.cls).frame(self.built.bits))

    def fault(self, kind: str, dice: Dice) -> damage.Fault | None:
        return damage.MAKERS[kind](self.built, carrier_of(self.built.cls), dice)


class StructDrawer:
    def __init__(self, cls: type[Struct], context: Any, fields: Mapping[str, Any]) -> None:
        self._pins = Pins(cls, fields)
        self._builder = Builder(cls=cls, context=context, capacity=carrier_of(cls).capacity)

    def __call__(self, draw: st.DrawFn) -> DrawnStruct:
        dice, resolve = dice_of(draw), functools.partial(_resolved, draw)
        builder = replace(
            self._builder,
            choose=lambda slot: chance_code(slot, dice),
            pin=self._pins.coder(resolve),
            extra_bytes=lambda: pick(dice, (0, 0, 0, 0, 1, 2)),
        )
        try:
            built = builder.build()
        except PinError as error:
            raise EncodeError(*error.args) from None
        if (message := built.dissection.message) is None:
            hypothesis.event(f"no message could be made: {built.dissection.error}")
            hypothesis.reject()
        if changes := {name: resolve(pin) for name, pin in self._pins.afterwards.items()}:
            built = self._edited(message.replace(**changes))
        return DrawnStruct(built)

    def _edited(self, message: Any) -> Built:
        cls, context = self._builder.cls, self._builder.context
        bits = encode_bits(message, context=context)
        hypothesis.assume(bits.length <= self._builder.capacity)
        dissection = replace(dissect(cls, bits, context=context), message=message)
        codes = {row.path: row.bits.value for row in dissection.rows}
        again = replace(self._builder, capacity=bits.length, pin=lambda slot: codes.get(slot.path))
        return Built(cls, context, bits, again.build().slots, dissection)


@dataclass(frozen=True)
class DrawnValue:
    message: Declared

    def frame(self) -> bytes:
        return asn1.encode(self.message)

    def fault(self, kind: str, dice: Dice) -> damage.Fault | None:
        cls, data = type(self.message), self.frame()
        if kind == "truncation":
            return next(per.cut(cls, data, len(data) - 1 - dice(len(data))), None)
        if kind not in ("false_count", "invalid_value"):
            return None
        rows = asn1.dissect(cls, data).rows
        first = dice(len(rows) or 1)
        lies = (lie for row in rows[first:] + rows[:first] for lie in per.falsified(cls, data, row))
        return next((lie for lie in lies if lie.kind == kind), None)


class _PinnedMaker(Maker):
    """Takes every path that leads to a pinned member, however optional it is."""

    def __init__(self, draw: st.DrawFn, pins: Mapping[asn1_nodes.Node, Any]) -> None:
        super().__init__(lambda low, high: low + draw(_below(high - low + 1)))
        self._draw, self._pins = draw, pins

    def _leads_to_pin(self, node: asn1_nodes.Node) -> bool:
        return any(inner in self._pins for _, inner in per.within(node, ""))

    def declared(self, cls: Any) -> Any:
        wanted = list(filter(self._leads_to_pin, per.sent_members(cls))) if self._pins else []
        if cls.shape.is_choice and wanted:
            member = pick(dice_of(self._draw), wanted)
            return cls(**{member.name: self.value(member)})
        value = super().declared(cls)
        absent = (member for member in wanted if getattr(value, member.name) is None)
        return value.replace(**{member.name: self.value(member) for member in absent})

    def value(self, node: asn1_nodes.Node) -> Any:
        return (
            _resolved(self._draw, self._pins[node]) if node in self._pins else super().value(node)
        )


class ValueDrawer:
    def __init__(self, cls: type[Declared], fields: Mapping[str, Any]) -> None:
        self._cls = cls
        self._pins = {node: pin for name, pin in fields.items() for node in self._named(name)}

    def _named(self, name: str) -> Iterator[asn1_nodes.Node]:
        members = per.members_within(self._cls)
        found = [members[name]] if name in members else members.values()
        if not any(member.name == name for member in found):
            raise TypeError(f"{name_of(self._cls)} has no field {name!r}")
        return (member for member in found if member.name == name)

    def __call__(self, draw: st.DrawFn) -> DrawnValue:
        drawn = DrawnValue(_PinnedMaker(draw, self._pins).declared(self._cls))
        if self._pins:
            drawn.frame()  # A pin that cannot be encoded raises here.
        return drawn
