"""What a user's type checker makes of a declaration."""

import re

import pytest

from tests.support import ROOT

PROGRAM = """
from gnsscodec.schema import Group, Struct, count, repeat, reserved, sint, uint

class Header(Group):
    station: int = uint(12)

class Probe(Struct, Header):
    item_count = count(3, of="items")
    height: float | None = sint(12, scale="0.1", missing=-2048)
    spare: int = reserved(2)
    items: tuple[int, ...] = repeat(uint(4))

class Mistaken(Struct):
    scaled: int = uint(4, scale="0.5")  # wrong
    absent: float = uint(4, scale="0.5", missing=0)  # wrong

good = Probe(station=1, height=None, items=(1, 2))
Probe(height=None, items=())  # wrong
Probe(station="1", height=None, items=())  # wrong
Probe(station=1, height=None, items=(), item_count=0)  # wrong
Probe(1, None, 0, ())  # wrong
good.height + 1  # wrong
good.station = 2  # wrong
total: int = good.item_count + good.replace(station=2).station
"""


def test_mypy_refuses_exactly_the_wrong_lines(monkeypatch):
    api = pytest.importorskip("mypy.api")
    monkeypatch.chdir(ROOT)
    report = api.run(["--config-file=", "--follow-imports=silent", "-c", PROGRAM])[0]
    refused = set(map(int, re.findall(r"<string>:(\d+): error", report)))
    wrong = {n for n, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}
    assert refused == wrong, report
