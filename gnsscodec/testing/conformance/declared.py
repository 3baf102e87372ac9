"""The vectors of a declaration: each differs from a plain message in one field."""

from __future__ import annotations

import bisect
import collections
import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gnsscodec.records import Special
from gnsscodec.schema import Struct, values
from gnsscodec.schema import nodes as n
from gnsscodec.testing import damage
from gnsscodec.testing.builder import Builder, Built
from gnsscodec.testing.carriers import Carrier, carrier_of
from gnsscodec.testing.catalog import layout_of, name_of
from gnsscodec.testing.codes import (
    Slot,
    chance_code,
    notable_codes,
    plain_code,
    seeded,
    without_indices,
)
from gnsscodec.testing.conformance.vectors import (
    Expected,
    FieldNotes,
    Subject,
    Vector,
    json_value,
    numbered,
    rejection,
)
from gnsscodec.testing.plan import plan_of

#: Vectors of each type in which every field is chosen by the seed.
_RANDOM = 8
#: Every code of a steering field this narrow is tried, in search of further layouts.
_SEARCHED = 8

#: The codes, by path, in which a message differs from the plainest.
Shape = Mapping[str, int]


def subject_of(cls: type[Struct], seed: int) -> Subject:
    subject: Subject = Subject(
        name_of(cls),
        layout_of(cls),
        lambda: field_notes(cls),
        lambda: numbered(subject, _Cases(cls, carrier_of(cls)).vectors(f"{seed} {subject.name}")),
    )
    return subject


def variants(cls: type[Struct], capacity: int) -> Iterator[tuple[str, str, bytes]]:
    """Of a layout within another message: the path, the reason and the bytes of each vector."""
    for vector in _Cases(cls, Carrier(capacity=capacity, unit=8)).vectors(cls.__name__):
        if vector.expect == "accept":
            reason = vector.reason.removeprefix(f"{vector.path}: ")
            yield vector.path or "", reason, bytes.fromhex(vector.input)


def field_notes(*classes: type[Struct]) -> dict[str, FieldNotes]:
    notes: dict[str, FieldNotes] = {}
    internal = carrier_of(classes[0]).internal
    for path, node, _ in (each for cls in classes for each in plan_of(cls).nodes):
        if isinstance(node, n.Field | n.Announcer | n.Constant) and path not in internal:
            new = FieldNotes(
                unit=getattr(node, "unit", None),
                tolerance=_tolerance(node),
                first=getattr(getattr(node, "kind", None), "first", None),
                ref=node.ref,
            )
            # The cases of a choice may use one name for fields of different resolution.
            old = notes.setdefault(path, new)
            old.tolerance = min(filter(None, (old.tolerance, new.tolerance)), default=None)
    return notes


def _tolerance(node: n.Node) -> float | None:
    """Half a step: a value that is nearer would be encoded as the same bits."""
    match node:
        case n.Field(kind=values.Number(scale=scale)) if scale:
            return abs(float(scale)) / 2
        case n.Field(kind=values.Lookup(values=table)):
            sizes = [abs(value) for value in table if isinstance(value, float) and value]
            return min(sizes) / 1000 if sizes else None
    return None


def has_raw(node: n.Node, width: int) -> bool:
    return width <= values.EXACT_BITS and not isinstance(getattr(node, "kind", None), values.Octets)


def expected_fields(built: Built, carrier: Carrier) -> dict[str, Expected]:
    rows = {row.path: row for row in built.dissection.rows}
    return {
        slot.path: Expected(
            offset=carrier.place(rows[slot.path].offset),
            width=rows[slot.path].width,
            raw=rows[slot.path].raw if has_raw(slot.node, slot.width) else None,
            value=json_value(rows[slot.path].value, rows[slot.path].bits),
        )
        for slot in built.slots
        if not isinstance(slot.node, n.Rest) and slot.path not in carrier.internal
    }


def _is_list_mask(slot: Slot) -> bool:
    return slot.steers and isinstance(getattr(slot.node, "kind", None), values.Mask)


def _growing(slot: Slot) -> Sequence[int]:
    """The codes of a count or mask, from the shortest list to the longest."""
    if slot.is_count or slot.node in slot.plan.allowed:
        return slot.allowed
    return [(1 << size) - 1 << slot.width - size for size in range(slot.width + 1)]


def _meaning(slot: Slot, code: int) -> str:
    node, allowed, top = slot.node, slot.allowed, (1 << slot.width) - 1
    if isinstance(node, n.Announcer):
        if node.role == "presence":
            return "present" if code else "absent"
        return f"case {code}" if node.role == "tag" else f"a count of {code + node.offset}"
    assert isinstance(node, n.Field)
    kind, raw = node.kind, node.kind.raw(code, slot.width)
    if isinstance(kind, values.Number | values.Lookup):
        value = kind.decode(code, slot.width)
        if value is None or isinstance(value, Special):
            return "not available" if value is None else value.value.replace("_", " ")
    if isinstance(kind, values.Number):
        low, high = kind.lowest, kind.highest
        if node in slot.plan.allowed:
            low, high = (kind.raw(allowed[end], slot.width) for end in (0, -1))
        names = {high: "the highest raw value", low: "the lowest raw value"}
        if raw == 0 and code:
            return "negative zero"
        if code == top ^ top >> 1 and kind.sign == "unsigned" and raw not in names:
            return "only the first bit set, which is no sign"
        return names.get(raw, f"the raw value {raw}")
    if slot.width > 8 and code in (allowed[0], top):
        return "all bits set" if code else "no bit set"
    return f"the code {code}" if slot.width <= 16 else f"the code {code:#x}"[:40]


class _Cases:
    def __init__(self, cls: type[Struct], carrier: Carrier) -> None:
        self.cls = cls
        self.carrier = carrier
        self.plain_codes: dict[object, int] = {}
        self.plain = Builder(cls=cls, capacity=self.carrier.capacity).build()
        #: The fields that some queued message holds, and those whose vectors are made.
        self.reached: set[tuple[str, n.Node]] = set()
        self.varied: set[tuple[str, n.Node]] = set()
        self.queue: collections.deque[tuple[Shape, Built]] = collections.deque()

    def build(self, shape: Shape, **options: Any) -> Built:
        def pin(slot: Slot) -> int | None:
            code = shape.get(slot.path)
            return code if code is not None and code in slot.allowed else None

        options.setdefault("choose", self.plain_code)
        builder = Builder(cls=self.cls, capacity=self.carrier.capacity, pin=pin, **options)
        built = builder.build()
        if built.dissection.error and self.carrier.context_of:
            context = self.carrier.context_of(self.plain.dissection.message)
            return dataclasses.replace(builder, context=context).build()
        return built

    def plain_code(self, slot: Slot) -> int:
        if (code := self.plain_codes.get(slot.key)) is None:
            code = self.plain_codes[slot.key] = plain_code(slot)
        return code

    def options(self, built: Built) -> dict[str, str]:
        earlier = self.carrier.frame(self.plain.bits)
        return {} if built.context is None else {"earlier": bytes(earlier).hex()}

    def accepted(self, built: Built, reason: str, slot: Slot | None = None) -> Vector:
        return Vector(
            input=bytes(self.carrier.frame(built.bits)).hex(),
            options=self.options(built),
            expect="accept",
            reason=f"{slot.path}: {reason}" if slot else reason,
            path=slot.path if slot else None,
            ref=self.ref(slot),
            fields=expected_fields(built, self.carrier),
        )

    def ref(self, slot: Slot | None) -> str | None:
        owners = [o for _, node, o in plan_of(self.cls).nodes if slot and node is slot.node]
        tables = (vars(base).get("ref") for cls in (*owners[:1], self.cls) for base in cls.__mro__)
        refs = next(filter(None, tables), None), slot.node.ref if slot else None
        return ", ".join(dict.fromkeys(filter(None, refs))) or None

    def reaches_further(self, shape: Shape, built: Built) -> bool:
        """Queue a message if it holds a field that none before it did."""
        keys = {(without_indices(slot.path), slot.node) for slot in built.slots}
        if built.dissection.error or keys <= self.reached:
            return False
        self.reached |= keys
        self.queue.append((shape, built))
        return True

    def vectors(self, seed: str) -> Iterator[Vector]:
        plain = self.plain
        if plain.dissection.error:
            raise plain.dissection.error
        self.reaches_further({}, plain)
        yield self.accepted(plain, "a plain message")
        yield from self.each_field()
        yield self.accepted(self.fullest(), "every list as long as it can be")
        dice = seeded(seed)
        for _ in range(_RANDOM):
            built = self.build({}, choose=lambda slot: chance_code(slot, dice))
            if not built.dissection.error and not _has_bad_text(built):
                self.reaches_further({s.path: s.code for s in built.slots if s.steers}, built)
                yield self.accepted(built, "every field chosen by the seed")
        yield from self.each_field()
        yield from self.whole_frame(plain)

    def each_field(self) -> Iterator[Vector]:
        while self.queue:
            shape, built = self.queue.popleft()
            for slot in built.slots:
                key = without_indices(slot.path), slot.node
                if key not in self.varied and isinstance(slot.node, n.Field | n.Announcer):
                    self.varied.add(key)
                    yield from self.one_field(shape, slot)
                    for fault in damage.falsified(built, self.carrier, slot):
                        yield rejection(fault, self.ref(slot), self.options(built))

    def one_field(self, shape: Shape, slot: Slot) -> Iterator[Vector]:
        notable = notable_codes(slot.plan, slot.node, slot.width)
        if slot.is_count:
            notable = list(slot.allowed[:3])
        elif isinstance(slot.node, n.Announcer):
            notable = list(slot.allowed)
        elif _is_list_mask(slot):
            notable = [code for code in notable if code.bit_count() < 2]
        searched = slot.steers and not slot.is_count and slot.width <= _SEARCHED
        for code in sorted({slot.code, *notable, *(slot.allowed if searched else ())}):
            changed = {**shape, slot.path: code}
            if slot.limit_path:
                changed[slot.limit_path] = code
            built = self.build(changed)
            if built.dissection.error or _has_bad_text(built):
                continue
            if self.reaches_further(changed, built) or code in notable:
                yield self.accepted(built, _meaning(slot, code), slot)
        if slot.is_count or _is_list_mask(slot):
            changed = {**shape, slot.path: self.largest(shape, slot)}
            built = self.build(changed)
            self.reaches_further(changed, built)
            yield self.accepted(built, "as many as the message can hold", slot)

    def largest(self, shape: Shape, slot: Slot) -> int:
        def fails(code: int) -> bool:
            return self.build({**shape, slot.path: code}).dissection.error is not None

        codes = _growing(slot)
        if not fails(codes[-1]):
            return codes[-1]
        if slot.code in codes[:-1] and fails(codes[codes.index(slot.code) + 1]):
            return slot.code
        largest = codes[max(bisect.bisect(codes, False, lo=1, key=fails) - 1, 0)]
        return slot.code if fails(largest) else largest

    def fullest(self) -> Built:
        shape: dict[str, int] = {}
        done = set()
        while True:
            built = self.build(shape)
            lists = (s for s in built.slots if s.is_count or _is_list_mask(s))
            slot = next((s for s in lists if without_indices(s.path) not in done), None)
            if slot is None:
                return built
            done.add(without_indices(slot.path))
            shape[slot.path] = self.largest(shape, slot)

    def whole_frame(self, plain: Built) -> Iterator[Vector]:
        carrier, frame = self.carrier, self.carrier.frame(plain.bits)
        if carrier.header and isinstance(self.cls.nodes[-1], n.Rest):
            longer = self.build({}, extra_bytes=lambda: 2)
            yield self.accepted(longer, "two bytes follow the last field, as an extension may")
        size, end = len(bytes(plain.bits)), frame.length - carrier.tail_bits
        faults = [
            *damage.false_length(plain, carrier, size - 1),
            *damage.false_length(plain, carrier, size // 2),
            *damage.cut(plain, carrier, (end - 1) // 8),
            *damage.cut(plain, carrier, size - 1),
        ]
        for count in carrier.flips[:1]:
            # The preamble, the last field, and both ends of a CRC-24Q.
            places = (count - 1, carrier.place(plain.bits.length - 9), end - 24, end - 1)
            faults += [damage.flipped(frame, range(x, x - count, -1)) for x in places]
        yield from (rejection(fault, self.ref(None)) for fault in faults)


def _has_bad_text(built: Built) -> bool:
    """No standard says what a decoder makes of bytes that are not valid in their encoding."""
    return any(
        isinstance(kind := getattr(slot.node, "kind", None), values.Text)
        and isinstance(kind.decode(slot.code, slot.width), bytes)
        for slot in built.slots
    )
