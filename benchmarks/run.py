"""Run every benchmark, or those named: ``python benchmarks/run.py [rtcm3 sbas ...]``."""

import importlib
import sys
from pathlib import Path

from harness import DATA


def main() -> int:
    known = sorted(
        path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
    )
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"{unknown.pop()} is not one of {', '.join(known)}")
    if not DATA.is_dir():
        sys.exit(f"the benchmarks need the recordings in {DATA}")
    missed = 0
    print(f"{'job':58}{'against':28}{'ratio':>8}{'target':>8}")
    for name in sys.argv[1:] or known:
        for each in importlib.import_module(f"bench_{name}").comparisons():
            verdict = "" if each.ratio >= each.target else "  MISSED"
            missed += bool(verdict)
            print(
                f"{each.job:58}{each.peer:28}{each.ratio:8.2f}{each.target:8.2f}{verdict}",
                flush=True,
            )
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
