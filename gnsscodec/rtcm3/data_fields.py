"""Finding a field by the number that the standard gives it."""

from __future__ import annotations

import functools
import re
from collections.abc import Mapping
from typing import Any

from gnsscodec.schema import Struct
from gnsscodec.schema.reference import field_table

_NUMBER = re.compile(r"I?DF\d{3}")


@functools.cache
def paths(cls: type[Struct]) -> Mapping[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for row in field_table(cls):
        for name in _NUMBER.findall(row.ref):
            found[name] = (*found.get(name, ()), row.field)
    return found


def look_up(message: Struct, number: int | str) -> Any:
    name = f"DF{number:03}" if isinstance(number, int) else number.upper()
    found = paths(type(message)).get(name)
    if found is None:
        raise KeyError(f"{message.type_name} has no field {name}")
    values = tuple(value for path in found for value in _follow(message, path))
    return values if len(found) > 1 or "[]" in found[0] else values[0]


def _follow(message: Struct, path: str) -> list[Any]:
    values: list[Any] = [message]
    for step in path.split("."):
        values = [getattr(value, step.removesuffix("[]"), None) for value in values]
        if step.endswith("[]"):
            values = [item for value in values for item in value or ()]
    return values
