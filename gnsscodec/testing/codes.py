"""Which code to put in a field: the plain one, those where decoders go wrong, or one by chance."""

from __future__ import annotations

import functools
import random
import re
import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from gnsscodec.schema import nodes as n
from gnsscodec.schema import values
from gnsscodec.testing.plan import Plan

T = TypeVar("T")

#: Gives a number below its argument, 0 being the simplest. Hypothesis or a seed is behind it.
Dice = Callable[[int], int]

#: Past this many bits, lists stop growing.
_BUDGET = 3000
_SHORT_TABLE = 32
_INDEX = re.compile(r"\[([0-9]+)\]")


def seeded(seed: str) -> Dice:
    """Dice that fall the same way on every platform."""
    bits = random.Random(seed).getrandbits
    return lambda size: bits(size.bit_length() + 32) % size


def pick(dice: Dice, options: Sequence[T]) -> T:
    return options[dice(len(options))] if len(options) > 1 else options[0]


def without_indices(path: str) -> str:
    return _INDEX.sub("[]", path)


@dataclass(slots=True)
class Slot:
    """One field of a message that is being made. A split field is one slot, at its first part."""

    plan: Plan
    node: n.Node
    path: str
    offset: int
    width: int
    code: int = 0

    @property
    def key(self) -> object:
        """Equal for slots that can hold the same code, in two attempts at one message."""
        return self.path, self.node, self.width

    @property
    def allowed(self) -> Sequence[int]:
        return self.plan.allowed.get(self.node) or range(1 << self.width)

    @property
    def limit_path(self) -> str | None:
        """The earlier field whose code this one's should not pass."""
        limit = self.plan.at_most.get(self.node.name)
        return limit and self.path.removesuffix(self.node.name) + limit

    @property
    def steers(self) -> bool:
        return self.node in self.plan.steering

    @property
    def is_count(self) -> bool:
        return isinstance(self.node, n.Announcer) and self.node.role == "count"


def plain_code(slot: Slot) -> int:
    """One item in each list, every option present, and 1 in each number (2 in a second item)."""
    node, width = slot.node, slot.width
    indices = _INDEX.findall(slot.path)
    ordinal = int(indices[-1]) if indices else 0
    match node:
        case n.Rest():
            return 0
        case n.Field(doc="Reserved."):
            return node.kind.encode(node.default, width)
        case n.Announcer(role="count", offset=offset):
            wanted = [1 - offset]
        case n.Field(kind=values.Mask()):
            wanted = [1 << width >> 1]
        case n.Field(kind=values.Text(encoding=encoding)):
            return int.from_bytes(_plain_text(width // 8, encoding))
        case n.Field(kind=values.Enumeration(hint=members)):
            wanted = [*map(int, members)]
            wanted = wanted[ordinal % len(wanted) :]
        case n.Field(kind=values.Number() as kind) if not slot.steers:
            raws = (1 + ordinal % max(kind.highest, 1), 2, 0)
            wanted = [raw for raw in raws if raw not in kind.specials]
        case n.Announcer(role="tag"):
            wanted = []
        case n.Field() if indices and node in slot.plan.allowed:
            wanted = [slot.allowed[ordinal % len(slot.allowed)]]
        case _:
            wanted = [1]
    allowed = slot.allowed
    return next((code for code in wanted if code in allowed), allowed[0])


def _plain_text(size: int, encoding: str) -> bytes:
    start = "A\xe9".encode(encoding, "replace") if size > 8 else b""
    return (start + string.ascii_uppercase.encode() * (size // 26 + 1))[:size]


def notable_entries(table: Sequence[object]) -> list[int]:
    """All of a short table. A long one follows a formula, so its ends and middle will do."""
    size = len(table)
    wanted = {0, 1, 2, size // 2 - 1, size // 2, size - 2, size - 1}
    return [
        index
        for index, entry in enumerate(table)
        if size <= _SHORT_TABLE or index in wanted or not isinstance(entry, int | float)
    ]


@functools.lru_cache(maxsize=8192)
def notable_codes(plan: Plan, node: n.Node, width: int) -> list[int]:
    """Both ends of the allowed range, the change of sign, and each special value."""
    codes = set((node.kind if isinstance(node, n.Field) else values.Kind()).notable_codes(width))
    if isinstance(node, n.Field) and isinstance(node.kind, values.Lookup):
        codes = set(notable_entries(node.kind.values))
    allowed = plan.allowed.get(node)
    if allowed is None:
        return sorted(code for code in codes if not code >> width)
    if len(allowed) <= 8:
        return sorted(allowed)
    return sorted({code for code in codes if code in allowed} | {allowed[0], allowed[-1]})


def chance_code(slot: Slot, dice: Dice) -> int:
    """Any allowed code, leaning on the notable ones and on short lists."""
    node, width = slot.node, slot.width
    allowed = slot.plan.allowed.get(node)
    size = 1 << width if allowed is None else len(allowed)
    if size == 1:
        return slot.allowed[0]
    if isinstance(node, n.Rest):
        return dice(size) if dice(4) == 3 else 0
    if slot.is_count:
        longest = 1 if slot.offset > _BUDGET else pick(dice, (4, 4, 4, 4, 4, 32, 32, 256))
        return slot.allowed[dice(min(size, longest))]
    if isinstance(node, n.Field) and isinstance(node.kind, values.Mask) and allowed is None:
        if not slot.steers and dice(2):
            return dice(size)
        most = 1 if slot.offset > _BUDGET else min(width, 8)
        return sum({1 << width - 1 - dice(width) for _ in range(dice(most + 1))})
    if size > 8 and not dice(2):
        return pick(dice, notable_codes(slot.plan, node, width))
    return slot.allowed[dice(size)]
