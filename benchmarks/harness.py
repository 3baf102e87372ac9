"""Timing beside a peer. Each ``bench_*.py`` has a ``comparisons()`` that yields ``Comparison``."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def cost(work: Callable[[], object], items: int = 1, rounds: int = 5) -> float:
    """CPU seconds for each of the ``items`` that ``work`` handles: the best of some rounds."""
    best = float("inf")
    for _ in range(rounds):
        gc.collect()
        start = time.process_time()
        work()
        best = min(best, time.process_time() - start)
    return best / items


@dataclass(frozen=True)
class Comparison:
    job: str
    peer: str
    #: Costs in the same unit, usually CPU seconds for each item.
    ours: float
    theirs: float
    #: The least acceptable ratio of theirs to ours.
    target: float

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours
