"""Hypothesis strategies for the messages of any declaration, their frames, and faults in those."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar, overload

import hypothesis
from hypothesis import strategies as st

from gnsscodec.asn1.declaration import Declared
from gnsscodec.records import Record
from gnsscodec.schema import Struct
from gnsscodec.testing.catalog import Declaration, in_layout, layout_of
from gnsscodec.testing.codes import Dice, pick
from gnsscodec.testing.damage import MAKERS, Fault
from gnsscodec.testing.drawing import DrawnStruct, DrawnValue, StructDrawer, ValueDrawer, dice_of

R = TypeVar("R", bound=Record)
T = TypeVar("T")
_Drawer = StructDrawer | ValueDrawer


def _classes(kind: object, layout: str | None) -> list[Declaration]:
    if isinstance(kind, type) and issubclass(kind, Struct | Declared):
        if layout not in (None, layout_of(kind)):
            raise ValueError(f"{kind.__name__} is not the layout {layout!r}")
        return [kind]
    if not isinstance(kind, str):
        raise TypeError(f"expected a type name or a declaration, got {kind!r}")
    if found := in_layout(kind, layout):
        return found
    raise ValueError(f"no declared type matches {kind!r}" + f" in {layout=}" * bool(layout))


def _drawers(kinds: Iterable[object], context: Any, fields: Mapping[str, Any]) -> list[_Drawer]:
    """Of several types, those that have the pinned fields."""
    found: list[_Drawer] = []
    errors = []
    fields = dict(fields)
    layout = fields.pop("layout", None)
    for cls in (cls for kind in kinds for cls in _classes(kind, layout)):
        try:
            if issubclass(cls, Struct):
                found.append(StructDrawer(cls, context, fields))
            else:
                found.append(ValueDrawer(cls, fields))
        except TypeError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found


def _strategy(
    drawers: list[_Drawer], finish: Callable[[DrawnStruct | DrawnValue, Dice], T]
) -> st.SearchStrategy[T]:
    @st.composite
    def drawn(draw: st.DrawFn) -> T:
        dice = dice_of(draw)
        return finish(pick(dice, drawers)(draw), dice)

    return drawn()


def messages_of(
    kinds: Iterable[object], context: Any, fields: Mapping[str, Any]
) -> st.SearchStrategy[Any]:
    return _strategy(_drawers(kinds, context, fields), lambda drawn, dice: drawn.message)


@overload
def messages(kind: type[R], /, *, context: Any = None, **fields: Any) -> st.SearchStrategy[R]: ...
@overload
def messages(kind: str, /, *, context: Any = None, **fields: Any) -> st.SearchStrategy[Any]: ...
def messages(kind: Any, /, *, context: Any = None, **fields: Any) -> st.SearchStrategy[Any]:
    """Valid messages that fit their envelope, leaning on range ends and special values.

    ``kind`` is a declaration, a type name, or a pattern such as ``"rtcm3.10*"``. Each further
    keyword pins a field to a value or a strategy. A name that the message itself lacks pins the
    fields so named within it, such as that of every satellite. Counts and masks can be pinned,
    and their lists follow. ``layout`` chooses one that is not the usual one of its type.
    ``context`` is what a layout that depends on an earlier message needs.
    """
    return messages_of([kind], context, fields)


def frames(
    kind: str | type[Record], /, *, context: Any = None, **fields: Any
) -> st.SearchStrategy[bytes]:
    """The bytes of ``messages``, each in its frame with a valid CRC or parity."""
    return _strategy(_drawers([kind], context, fields), lambda drawn, dice: drawn.frame())


def faults(
    kind: str | type[Record],
    /,
    *,
    only: str | Iterable[str] = (),
    context: Any = None,
    **fields: Any,
) -> st.SearchStrategy[Fault]:
    """Damaged ``frames``. ``only`` limits them to some values of ``Fault.kind``."""
    wanted = [only] if isinstance(only, str) else list(only) or list(MAKERS)
    if unknown := set(wanted) - MAKERS.keys():
        raise ValueError(f"the fault {unknown.pop()!r} is not one of {', '.join(MAKERS)}")

    def damaged(drawn: DrawnStruct | DrawnValue, dice: Dice) -> Fault:
        first = dice(len(wanted))
        made = (drawn.fault(name, dice) for name in wanted[first:] + wanted[:first])
        return next(filter(None, made), None) or hypothesis.reject()

    return _strategy(_drawers([kind], context, fields), damaged)
