"""The registered types that have a bit layout."""

from __future__ import annotations

import fnmatch
from typing import Any

from gnsscodec import formats
from gnsscodec.asn1.declaration import Declared
from gnsscodec.records import REGISTRY, Record
from gnsscodec.schema import Struct

Declaration = type[Struct] | type[Declared]

_USUAL_LAYOUTS = (None, "published", "B", "count6", "iod8", "almanac")


def declarations(pattern: str = "*") -> list[Declaration]:
    """Those whose type names match."""
    formats.import_all_types()
    return [
        cls
        for name, layouts in sorted(REGISTRY.items())
        for cls in layouts.values()
        if fnmatch.fnmatchcase(name, pattern) and issubclass(cls, Struct | Declared)
    ]


def in_layout(pattern: str, layout: str | None) -> list[Declaration]:
    """Of each type that matches, the named layout; without a name, the usual one."""

    def is_wanted(cls: Declaration) -> bool:
        layouts = REGISTRY[name_of(cls)]
        usual = (each for each in _USUAL_LAYOUTS if each in layouts)
        return layout_of(cls) == (layout or next(usual, next(iter(layouts))))

    return list(filter(is_wanted, declarations(pattern)))


def name_of(cls: type[Record]) -> str:
    name: Any = cls.type_name
    return str(name or cls.__name__)


def layout_of(cls: type[Record]) -> str | None:
    layouts = REGISTRY.get(name_of(cls), {})
    return next((layout for layout, each in layouts.items() if each is cls), None)
