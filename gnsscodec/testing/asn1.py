"""Valid values of any ASN.1 declaration, for the strategies and the conformance vectors."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from typing import Any, TypeVar

from gnsscodec import asn1
from gnsscodec.asn1 import nodes as n
from gnsscodec.asn1 import real_octets
from gnsscodec.asn1.declaration import Declared

D = TypeVar("D", bound=Declared)
#: Gives a whole number between two bounds, as ``random.randint`` does.
Pick = Callable[[int, int], int]

#: Past this many members, lists stay shortest and optional members are left out.
_BUDGET = 200


class Maker:
    """Makes valid values from a source of numbers, leaning on the ends of every range.

    Some hold unknown additions and padded REALs, unless ``canonical`` is set.
    """

    def __init__(self, pick: Pick, *, canonical: bool = False) -> None:
        self._pick = pick
        self._canonical = canonical
        self._spent = 0

    def _leaning(self, low: int, high: int, *notable: int) -> int:
        if high - low < 4 or self._pick(0, 1):
            return self._pick(low, high)
        ends = [x for x in (0, low, high, -1, 1, *notable) if low <= x <= high]
        return ends[self._pick(0, len(ends) - 1)]

    def _size(self, size: n.Size) -> int:
        if self._spent > _BUDGET:
            return size.low
        longest = size.high if self._pick(0, 7) == 7 and size.high <= 64 else size.low
        return max(longest, self._pick(size.low, min(size.low + 3, size.high)))

    def _irregular(self) -> bool:
        return not self._canonical and self._pick(0, 7) == 7

    def _unknown(self, known: int) -> asn1.UnknownExtension:
        index, data = known + self._leaning(0, 70), self._pick(0, 0xFFFF).to_bytes(2)
        return asn1.UnknownExtension(index=index, data=data[: self._pick(1, 2)])

    def declared(self, cls: type[D]) -> D:
        shape = cls.shape
        members = list(shape.root + shape.additions)
        fields: dict[str, Any] = {}
        extend = shape.extensible and self._irregular()
        if shape.is_choice and extend:
            members, fields["unknown_extension"] = [], self._unknown(len(shape.additions))
        elif shape.is_choice:
            members = [members[self._pick(0, len(members) - 1)]]
        elif extend:
            unknown = self._unknown(len(shape.additions))
            fields["unknown_extensions"] = (unknown,)
            if spare := self._pick(0, 2):
                fields["extension_bitmap_length"] = unknown.index + 1 + spare
        for member in members:
            needed = shape.is_choice or member.role == "required"
            if needed or (self._spent <= _BUDGET and self._pick(0, 1)):
                value = fields[member.name] = self.value(member)
                if isinstance(member, n.Real) and value and self._irregular():
                    octets = real_octets.to_octets(value)
                    at = 2 + (octets[0] & 1)
                    form = member.name, (octets[:at] + b"\0" + octets[at:]).hex()
                    fields["as_sent"] = (*fields.get("as_sent", ()), form)
        return cls(**fields)

    def value(self, node: n.Node) -> Any:
        self._spent += 1
        match node:
            case n.Enumerated(root=int()):
                known = len(node.members)
                unknown = self._irregular()
                return node.value(
                    known + self._leaning(0, 70) if unknown else self._pick(0, known - 1)
                )
            case n.Coded():
                low = node.raw(0)
                raw = self._leaning(low, low + node.count - 1, *getattr(node, "specials", ()))
                return node.value(raw - low)
            case n.Real():
                return self._real(node)
            case n.ObjectIdentifier():
                arcs = [self._leaning(0, 1 << 32, 127, 128) for _ in range(self._pick(0, 3))]
                return ".".join(map(str, [self._pick(0, 2), self._pick(0, 39), *arcs]))
            case n.String():
                return self._string(node)
            case n.List():
                return tuple(self.value(node.item) for _ in range(self._size(node.size)))
        assert isinstance(node, n.Nested)
        return self.declared(node.cls)

    def _string(self, node: n.String) -> Any:
        size = node.size or n.Size(1, 200)
        for _ in range(100):
            width = self._leaning(size.low, size.high) * node.step
            with contextlib.suppress(ValueError):
                return node.value(self._pick(0, (1 << width) - 1), width)
        raise ValueError(f"the codec of {node.name} refuses nearly all octets")

    def _real(self, node: n.Real) -> float:
        low, high = node.bounds or (-(2.0**40), 2.0**40)
        step = node.resolution or math.ulp(max(abs(low), abs(high)))
        return float(self._leaning(math.ceil(low / step), math.floor(high / step)) * step)
