"""Derived values that are absent where a sender fills its fields with zeros."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from gnsscodec.schema.nodes import Derived


class _Measured(Derived):
    def __get__(self, instance: object, owner: type | None = None) -> Any:
        if instance is None:
            return self
        values = (getattr(instance, name) for name in self.rule.names)
        result = self.rule.function(*(math.nan if each is None else each for each in values))
        return None if math.isnan(result) else result


def measured(function: Callable[..., Any], *, unit: str, doc: str) -> float | None:
    """As ``derived``, but the function takes and gives NaN for ``None``, as it does in columns."""
    return _Measured(function, unit, doc, True, float | None)  # type: ignore[return-value]


def unless(absent: Any, value: Any) -> Any:
    """``value``, or NaN if it is ``absent``. An array is changed in place."""
    if not hasattr(value, "__setitem__"):
        return math.nan if absent else value
    value[absent] = math.nan
    return value
