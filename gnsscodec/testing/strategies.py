"""Hypothesis strategies that come from the declarations."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar, overload

from gnsscodec.bits import BitString
from gnsscodec.errors import EncodeError, MissingExtraError
from gnsscodec.schema import Struct, dissect, encode_bits
from gnsscodec.testing.builder import Builder, Built
from gnsscodec.testing.carriers import carrier_of, declarations
from gnsscodec.testing.codes import Dice, chance_code, pick
from gnsscodec.testing.damage import MAKERS, Fault
from gnsscodec.testing.pins import PinError, Pins

try:
    import hypothesis
    from hypothesis import strategies as st
except ImportError:
    raise MissingExtraError("hypothesis", "testing") from None

S = TypeVar("S", bound=Struct)
T = TypeVar("T")


@functools.lru_cache(maxsize=1024)
def _below(size: int) -> st.SearchStrategy[int]:
    return st.integers(0, size - 1)


def dice_of(draw: st.DrawFn) -> Dice:
    return lambda size: draw(_below(size))


def _classes(kind: str | type[Struct]) -> list[type[Struct]]:
    if isinstance(kind, type) and issubclass(kind, Struct):
        return [kind]
    if not isinstance(kind, str):
        raise TypeError(f"expected a type name or a declaration, got {kind!r}")
    if found := declarations(kind):
        return found
    raise ValueError(f"no declared type matches {kind!r}")


def _pinned_classes(
    kind: str | type[Struct], fields: Mapping[str, Any]
) -> list[tuple[type[Struct], Pins]]:
    """Of several types, those that have the pinned fields."""
    found, errors = [], []
    for cls in _classes(kind):
        try:
            found.append((cls, Pins(cls, fields)))
        except TypeError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found


def _build(draw: st.DrawFn, cls: type[Struct], context: Any, pins: Pins) -> Built:
    def resolve(pin: Any) -> Any:
        return draw(pin) if isinstance(pin, st.SearchStrategy) else pin

    dice, capacity = dice_of(draw), carrier_of(cls).capacity
    builder = Builder(
        cls=cls,
        context=context,
        capacity=capacity,
        choose=lambda slot: chance_code(slot, dice),
        pin=pins.coder(resolve),
        extra_bytes=pick(dice, (0, 0, 0, 0, 1, 2)),
    )
    try:
        built = builder.build()
    except PinError as error:
        raise EncodeError(*error.args) from None
    if (message := built.dissection.message) is None:
        hypothesis.note(f"no message could be made: {built.dissection.error}")
        hypothesis.reject()
    if not pins.afterwards:
        return built
    message = message.replace(**{name: resolve(pin) for name, pin in pins.afterwards.items()})
    assert isinstance(message, Struct)
    bits = encode_bits(message, context=context)
    hypothesis.assume(bits.length <= capacity)
    return _rebuilt(builder, message, bits)


def _rebuilt(builder: Builder, message: Struct, bits: BitString) -> Built:
    """A message that was edited, with its slots."""
    dissection = dissect(builder.cls, bits, context=builder.context)
    codes = {row.path: row.bits.value for row in dissection.rows}
    slots = Builder(
        cls=builder.cls,
        context=builder.context,
        capacity=bits.length,
        pin=lambda slot: codes.get(slot.path),
    )
    dissection.message = message
    return Built(builder.cls, builder.context, bits, slots.build().slots, dissection)


def _from_built(
    kind: str | type[Struct],
    context: Any,
    fields: Mapping[str, Any],
    finish: Callable[[Built, st.DrawFn], T],
) -> st.SearchStrategy[T]:
    classes = _pinned_classes(kind, fields)

    @st.composite
    def drawn(draw: st.DrawFn) -> T:
        cls, pins = pick(dice_of(draw), classes)
        return finish(_build(draw, cls, context, pins), draw)

    return drawn()


@overload
def messages(kind: type[S], /, *, context: Any = None, **fields: Any) -> st.SearchStrategy[S]: ...
@overload
def messages(kind: str, /, *, context: Any = None, **fields: Any) -> st.SearchStrategy[Any]: ...
def messages(kind: Any, /, *, context: Any = None, **fields: Any) -> st.SearchStrategy[Any]:
    """Valid messages that fit their envelope, leaning on range ends and special values.

    ``kind`` is a declaration, a type name, or a pattern such as ``"rtcm3.10*"``. Each further
    keyword pins a field to a value or a strategy. A name that the message itself lacks pins the
    fields so named within it, such as that of every satellite. Counts and masks can be pinned,
    and their lists follow. ``context`` is what a layout that depends on an earlier message needs.
    """
    return _from_built(kind, context, fields, lambda built, draw: built.dissection.message)


def frames(
    kind: str | type[Struct], /, *, context: Any = None, **fields: Any
) -> st.SearchStrategy[bytes]:
    """The bytes of ``messages``, each in its frame with a valid CRC."""
    return _from_built(
        kind, context, fields, lambda built, draw: bytes(carrier_of(built.cls).frame(built.bits))
    )


def faults(
    kind: str | type[Struct],
    /,
    *,
    kinds: Iterable[str] | None = None,
    context: Any = None,
    **fields: Any,
) -> st.SearchStrategy[Fault]:
    """Damaged ``frames``. ``kinds`` limits them to some values of ``Fault.kind``."""
    wanted = list(MAKERS) if kinds is None else [kinds] if isinstance(kinds, str) else list(kinds)
    if not wanted or not MAKERS.keys() >= set(wanted):
        raise ValueError(f"kinds must be some of {', '.join(MAKERS)}")

    def damaged(built: Built, draw: st.DrawFn) -> Fault:
        dice = dice_of(draw)
        first = dice(len(wanted))
        makers = (MAKERS[name] for name in wanted[first:] + wanted[:first])
        made = (make(built, carrier_of(built.cls), dice) for make in makers)
        return next(filter(None, made), None) or hypothesis.reject()

    return _from_built(kind, context, fields, damaged)
