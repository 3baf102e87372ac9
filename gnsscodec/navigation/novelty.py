"""Telling new content from what satellites repeat."""

from __future__ import annotations

from collections.abc import Hashable

# Several times what all satellites broadcast at one time.
_REMEMBERED = 4096


class Novelty:
    """Remembers the most recently seen keys."""

    def __init__(self) -> None:
        self._seen: dict[Hashable, bool] = {}

    def is_new(self, key: Hashable) -> bool:
        known = self._seen.pop(key, False)
        self._seen[key] = True
        if len(self._seen) > _REMEMBERED:
            del self._seen[next(iter(self._seen))]
        return not known
