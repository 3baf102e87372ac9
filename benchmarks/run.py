"""Run every benchmark, or those named: ``python benchmarks/run.py [rtcm3 sbas ...]``."""

import importlib
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from harness import DATA


def report(name: str) -> int:
    """Print the comparisons of one benchmark, and count the targets missed."""
    missed = 0
    for each in importlib.import_module(f"bench_{name}").comparisons():
        verdict = "" if each.ratio >= each.target else "  MISSED"
        missed += bool(verdict)
        figures = f"{each.ratio:8.2f}{each.target:8.2f}"
        print(f"{each.job:58}{each.peer:28}{figures}{verdict}", flush=True)
    return missed


def main() -> int:
    known = sorted(
        path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
    )
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"{unknown.pop()} is not one of {', '.join(known)}")
    if not DATA.is_dir():
        sys.exit(f"the benchmarks need the recordings in {DATA}")
    print(f"{'job':58}{'against':28}{'ratio':>8}{'target':>8}", flush=True)
    # A process each, so that no figure depends on the memory that an earlier benchmark left.
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return int(sum(pool.map(report, sys.argv[1:] or known)) > 0)


if __name__ == "__main__":
    sys.exit(main())
