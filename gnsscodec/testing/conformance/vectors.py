"""One test vector, as it is stored. ``vector.schema.json`` says the same to other languages."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import msgspec

_Hex = Annotated[str, msgspec.Meta(pattern="^(?:[0-9a-f]{2})+$")]
_Word = Annotated[str, msgspec.Meta(pattern=r"^[!-~]+\Z")]


class Expected(msgspec.Struct, kw_only=True, omit_defaults=True, gc=False):
    """What a decoder must find in one field."""

    #: In bits from the start of the input.
    offset: int | None = None
    width: int | None = None
    raw: int | None = None
    value: Any


class FieldNotes(msgspec.Struct, kw_only=True, omit_defaults=True):
    """What holds for a field in every vector of its type."""

    unit: str | None = None
    #: A value passes if it is off by less than this.
    tolerance: float | None = None
    ref: str | None = None


class Vector(msgspec.Struct, kw_only=True, omit_defaults=True):
    id: str
    type: _Word
    input: _Hex
    #: What a decoder must be told beside the input, such as the layout.
    options: dict[_Word, _Word] = {}
    expect: Literal["accept", "reject"]
    reason: str
    #: The field that this vector is about.
    path: str | None = None
    #: The ``Fault.kind`` of a vector that must be rejected.
    fault: str | None = None
    ref: str | None = None
    fields: dict[str, Expected] = {}


@dataclass(frozen=True)
class Subject:
    """One layout of one type, and the means to get its vectors."""

    type_name: str
    layout: str | None
    #: By path without indices, in the order in which they are sent.
    fields: Callable[[], dict[str, FieldNotes]]
    #: The plainest comes first.
    vectors: Callable[[], Iterator[Vector]]

    @property
    def name(self) -> str:
        return f"{self.type_name}-{self.layout}" if self.layout else self.type_name


def numbered(name: str, vectors: Iterable[Vector]) -> Iterator[Vector]:
    """The distinct ones of ``vectors``, each with its id."""
    seen: set[object] = set()
    for vector in vectors:
        if (key := (vector.input, *vector.options.items())) not in seen:
            vector.id = f"{name}-{len(seen):04}"
            seen.add(key)
            yield vector


def natural_order(subject: Subject) -> list[Any]:
    return [int(part) if part.isdigit() else part for part in re.split(r"(\d+)", subject.name)]
