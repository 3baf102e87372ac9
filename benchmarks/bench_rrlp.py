"""RRLP beside asn1tools and pycrate, which give raw integers where we give physical values."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import partial

import asn1tools
from harness import DATA, Comparison, cost
from pycrate_asn1dir import RRLP

from gnsscodec import rrlp


def _vectors(name: str) -> list[bytes]:
    rows = map(json.loads, (DATA / "rrlp" / name).read_text(encoding="utf-8").splitlines())
    return [bytes.fromhex(row["hex"]) for row in rows if "asn1tools" in row["agree"]]


def _costs(ours, our_items, theirs, their_items) -> tuple[float, ...]:
    """Short rounds in turn, so that both meet the same load on the machine."""

    def run(function, items):
        for item in items:
            function(item)

    sides = partial(run, ours, 5 * our_items), partial(run, theirs, their_items)
    rounds = [[cost(side, len(side.args[1]), rounds=1) for side in sides] for _ in range(12)]
    return tuple(map(min, zip(*rounds, strict=True)))


def comparisons() -> Iterator[Comparison]:
    real = [bytes.fromhex(line) for line in (DATA / "rrlp/real.hex").read_text().split()]
    # asn1tools has only the draft's schema, under which the real PDUs read the same.
    schema = asn1tools.compile_files(str(DATA.parent / "specs/rrlp-ganss-draft.asn"), "uper")
    pycrate = RRLP.RRLP_messages.PDU

    def pycrate_decode(data):
        pycrate.from_uper(data)
        return pycrate.get_val()

    peers = {
        "asn1tools": (
            lambda x: schema.decode("PDU", x),
            lambda x: schema.encode("PDU", x, check_constraints=True),
            5,
        ),
        "pycrate": (pycrate_decode, pycrate.to_uper, 15),
    }
    for what, layout, pdus, peer in [
        ("real PDUs", "published", real, "asn1tools"),
        ("real PDUs", "published", real, "pycrate"),
        ("PDUs of every type", "draft", _vectors("draft-vectors.jsonl"), "asn1tools"),
        ("PDUs of every type", "published", _vectors("published-vectors.jsonl"), "pycrate"),
    ]:
        decode, encode, target = peers[peer]

        def ours(data, layout=layout):
            return rrlp.decode(data, layout=layout)

        costs = _costs(ours, pdus, decode, pdus)
        yield Comparison(f"RRLP, decoding {what}", peer, *costs, target)
        costs = _costs(rrlp.encode, [*map(ours, pdus)], encode, [*map(decode, pdus)])
        yield Comparison(f"RRLP, encoding {what}", peer, *costs, target)
