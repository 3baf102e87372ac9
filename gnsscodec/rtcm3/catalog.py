"""Which declaration reads a frame."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from gnsscodec.errors import DecodeError, FormatError
from gnsscodec.rtcm3.message import REGISTERED, Message, key_of, key_of_class, layout_of
from gnsscodec.schema.codec import decode_int

#: The layouts that may be read for each type, by its key. The first is preferred.
Catalog = Mapping[int, tuple[type[Message], ...]]


def catalog(messages: Iterable[type[Message]] = (), layouts: Iterable[str] = ()) -> Catalog:
    """The registered types, kept to the named ``layouts``, with ``messages`` put over them."""
    known = dict(REGISTERED) if messages or layouts else REGISTERED
    for name in layouts.split(",") if isinstance(layouts, str) else layouts:
        chosen = [cls for each in REGISTERED.values() for cls in each if layout_of(cls) == name]
        if not chosen:
            names = {layout_of(cls) for each in REGISTERED.values() for cls in each}
            listed = ", ".join(sorted(filter(None, names)))
            raise FormatError(f"the layout {name!a} is not one of {listed}")
        known.update({key_of_class(cls): (cls,) for cls in chosen})
    for cls in messages:
        known[key_of_class(cls)] = (cls,)
    return known


def message_class(
    number: int, subtype: int | None = None, *, layout: str | None = None
) -> type[Message]:
    """The declaration of a type, or ``KeyError``. Only 4076 has a ``subtype``."""
    for cls in REGISTERED.get(key_of(number, subtype), ()):
        if layout in (None, layout_of(cls)):
            return cls
    raise KeyError(f"no message is declared with {number=}, {subtype=} and {layout=}")


def best_layout(layouts: tuple[type[Message], ...], payload: bytes) -> type[Message]:
    """The first layout that fills the payload; else one that leaves only zeros; else the longest.

    If none can be read it is the first, whose error is the one to report.
    """
    if len(layouts) == 1:
        return layouts[0]
    fits: dict[type[Message], int] = {}
    for cls in layouts:
        try:
            spare = decode_int(cls, int.from_bytes(payload), 8 * len(payload))[0].trailing
        except DecodeError:
            continue
        if spare.length < 8:
            return cls
        fits[cls] = spare.length if spare.value else 0
    return min(fits, key=fits.__getitem__, default=layouts[0])
