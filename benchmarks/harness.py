"""Timing beside a peer. Each ``bench_*.py`` has a ``comparisons()`` that yields ``Comparison``."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


#: Some work, and the number of items that it handles.
Job = tuple[Callable[[], object], int]


def _cost(work: Callable[[], object], items: int) -> float:
    gc.collect()
    start = time.process_time()
    work()
    return (time.process_time() - start) / items


def in_turns(*jobs: Job, rounds: int = 9) -> list[float]:
    """The least CPU seconds for an item of each job. They alternate, so a busy spell slows all."""
    turns = [[_cost(*job) for job in jobs] for _ in range(rounds)]
    return [min(costs) for costs in zip(*turns, strict=True)]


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
