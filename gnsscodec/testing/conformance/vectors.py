"""One test vector, as it is stored. ``vector.schema.json`` says the same to other languages."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import msgspec

from gnsscodec.bits import BitString
from gnsscodec.records import Special
from gnsscodec.testing.damage import Fault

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
    #: Of a mask, the position that its first bit stands for.
    first: int | None = None
    ref: str | None = None


class Vector(msgspec.Struct, kw_only=True, omit_defaults=True):
    id: str = ""
    type: _Word = ""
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


def json_value(value: Any, bits: BitString) -> Any:
    """The value of a field as a suite holds it."""
    match value:
        case None | bool() | float() | str():
            return value
        case int():
            return int(value)
        case Special():
            return value.value
        case tuple():
            return [json_value(item, bits) for item in value]
        case bytes():
            return value.hex()
        case BitString():
            return str(value)
    # What another codec makes of a field is given as the bits that it was made from.
    return str(bits)


def rejection(fault: Fault, ref: str | None, options: dict[str, str] | None = None) -> Vector:
    return Vector(
        input=fault.data.hex(),
        options=options or {},
        expect="reject",
        reason=fault.reason,
        path=fault.path,
        fault=fault.kind,
        ref=ref,
    )


def numbered(subject: Subject, vectors: Iterable[Vector]) -> Iterator[Vector]:
    """The distinct ones of ``vectors``, each with its id, type and layout."""
    seen: set[object] = set()
    for vector in vectors:
        if (key := (vector.input, *vector.options.items())) not in seen:
            vector.id, vector.type = f"{subject.name}-{len(seen):04}", subject.type_name
            if subject.layout:
                vector.options = {"layout": subject.layout, **vector.options}
            seen.add(key)
            yield vector


def natural_order(subject: Subject) -> list[Any]:
    return [int(part) if part.isdigit() else part for part in re.split(r"(\d+)", subject.name)]
