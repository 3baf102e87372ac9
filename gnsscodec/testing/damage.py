"""Damaged input, labelled with what a right decoder does."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from gnsscodec.bits import BitString
from gnsscodec.schema import dissect, values
from gnsscodec.schema import nodes as n
from gnsscodec.testing.builder import Built
from gnsscodec.testing.carriers import Carrier
from gnsscodec.testing.codes import Dice, Slot, pick

#: A shorter payload is not known to be of its type.
_TYPE_BYTES = 3


@dataclass(frozen=True, kw_only=True)
class Fault:
    """Input with one thing wrong. A right decoder delivers the frames in ``intact``, no others."""

    #: ``"flipped_bits"``, ``"truncation"``, ``"false_preamble"``; or, under a valid CRC,
    #: ``"false_count"``, ``"false_length"`` or ``"invalid_value"``.
    kind: str
    #: What was done, in words.
    reason: str
    data: bytes
    #: The sound frames within ``data``. If there are none, the input must be rejected.
    intact: tuple[bytes, ...] = ()
    #: The field that was falsified, if it was one field.
    path: str | None = None


def with_code(bits: BitString, offset: int, width: int, code: int) -> BitString:
    shift = bits.length - offset - width
    return BitString(bits.value & ~((1 << width) - 1 << shift) | code << shift, bits.length)


def flipped(frame: BitString, positions: Sequence[int]) -> Fault:
    value = frame.value ^ sum(1 << frame.length - 1 - position for position in positions)
    which = ", ".join(map(str, sorted(positions)))
    reason = f"bit {which} is flipped" if len(positions) == 1 else f"bits {which} are flipped"
    data = bytes(BitString(value, frame.length))
    return Fault(
        kind="flipped_bits", reason=f"{reason}, and the check bits are not made anew", data=data
    )


def truncated(frame: bytes, size: int) -> Fault:
    reason = f"the frame ends after {size} of its {len(frame)} bytes"
    return Fault(kind="truncation", reason=reason, data=frame[:size])


def _refused(built: Built, carrier: Carrier, bits: BitString) -> bool:
    return dissect(built.cls, carrier.filled(bits), context=built.context).error is not None


def cut(built: Built, carrier: Carrier, size: int) -> Iterator[Fault]:
    """The first ``size`` bytes of the frame. One of fixed size is cut out by its receiver."""
    frame = bytes(carrier.frame(built.bits))
    if size > 0 and not (carrier.flips and carrier.header is None):
        start = BitString.from_bytes(frame[:size])
        if carrier.header or dissect(built.cls, start, context=built.context).error:
            yield truncated(frame, size)


def false_length(built: Built, carrier: Carrier, size: int) -> Iterator[Fault]:
    """The message cut to ``size`` bytes in an envelope that is sound, if that loses a field."""
    bits = BitString.from_bytes(bytes(built.bits)[:size])
    if carrier.header and size >= _TYPE_BYTES and _refused(built, carrier, bits):
        reason = f"the length says {size} bytes, too few for the fields; the CRC is valid"
        yield Fault(kind="false_length", reason=reason, data=bytes(carrier.frame(bits)))


def _first_gap(slot: Slot) -> int:
    codes = range(min(1 << slot.width, 256))
    return next((code for code in codes if code not in slot.allowed), 0)


def _lies(slot: Slot) -> Iterator[tuple[str, int]]:
    node, top = slot.node, (1 << slot.width) - 1
    if isinstance(node, n.Constant) or getattr(node, "parts", None):
        return
    if slot.node in slot.plan.allowed:
        edges = (
            slot.allowed[-1] + 1 & top,
            slot.allowed[0] - 1 & top,
            _first_gap(slot),
            top,
        )
        yield from (("invalid_value", code) for code in edges if code not in slot.allowed)
    if slot.is_count:
        more = (slot.code + 1, slot.allowed[-1])
        yield from (("false_count", c) for c in more if c > slot.code and c in slot.allowed)
    elif slot.steers and isinstance(node, n.Field) and isinstance(node.kind, values.Mask):
        yield from (("false_count", code & top) for code in (slot.code | slot.code + 1, top))


def falsified(built: Built, carrier: Carrier, slot: Slot) -> Iterator[Fault]:
    """The message with a code in ``slot`` that makes it unreadable, in a sound envelope."""
    for kind, code in dict.fromkeys(_lies(slot)):
        bits = with_code(built.bits, slot.offset, slot.width, code)
        if slot.path in carrier.enforced or _refused(built, carrier, bits):
            shown = f"{code:#x}" if slot.width > 16 else str(code)
            why = "which is not allowed" if kind == "invalid_value" else "more than can follow"
            reason = f"{slot.path} has the code {shown}, {why}"
            reason += "; the CRC is valid" if carrier.flips else ""
            yield Fault(kind=kind, reason=reason, data=bytes(carrier.frame(bits)), path=slot.path)


def _flipped_bits(built: Built, carrier: Carrier, dice: Dice) -> Fault | None:
    if not carrier.flips:
        return None
    frame = carrier.frame(built.bits)
    places = list(range(frame.length - carrier.tail_bits))
    return flipped(frame, [places.pop(dice(len(places))) for _ in range(pick(dice, carrier.flips))])


def _truncation(built: Built, carrier: Carrier, dice: Dice) -> Fault | None:
    frame = bytes(carrier.frame(built.bits))
    return next(cut(built, carrier, len(frame) - 1 - dice(len(frame) or 1)), None)


def _false_preamble(built: Built, carrier: Carrier, dice: Dice) -> Fault | None:
    if carrier.header is None:
        return None
    frame = bytes(carrier.frame(built.bits))
    # The claimed length ends within the sound frame, or far beyond it.
    start = bytes(carrier.header(dice(1024 if dice(2) else min(len(frame), 1024))))
    reason = f"a false header of {len(start)} bytes stands before a sound frame"
    return Fault(kind="false_preamble", reason=reason, data=start + frame, intact=(frame,))


def _false_length(built: Built, carrier: Carrier, dice: Dice) -> Fault | None:
    fields = (slot for slot in built.slots if not isinstance(slot.node, n.Rest))
    last = max((slot.offset + slot.width - 1 for slot in fields), default=0) // 8
    return next(false_length(built, carrier, last - dice(max(last - _TYPE_BYTES, 0) + 1)), None)


def _lie(kind: str) -> Callable[[Built, Carrier, Dice], Fault | None]:
    def make(built: Built, carrier: Carrier, dice: Dice) -> Fault | None:
        slots = [slot for slot in built.slots if any(lie == kind for lie, _ in _lies(slot))]
        while slots:
            found = falsified(built, carrier, slots.pop(dice(len(slots))))
            if faults := [fault for fault in found if fault.kind == kind]:
                return pick(dice, faults)
        return None

    return make


#: Each gives ``None`` where its kind of fault cannot be made from the message.
MAKERS: Mapping[str, Callable[[Built, Carrier, Dice], Fault | None]] = {
    "flipped_bits": _flipped_bits,
    "truncation": _truncation,
    "false_preamble": _false_preamble,
    "false_count": _lie("false_count"),
    "false_length": _false_length,
    "invalid_value": _lie("invalid_value"),
}
