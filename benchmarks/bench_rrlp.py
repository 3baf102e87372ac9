"""RRLP beside asn1tools and pycrate, which give raw integers where we give physical values."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import partial

import asn1tools
from harness import DATA, Comparison, in_turns
from pycrate_asn1dir import RRLP

from gnsscodec import rrlp

TARGETS = {"asn1tools": 5, "pycrate": 15}


def _vectors(name: str) -> list[bytes]:
    rows = map(json.loads, (DATA / "rrlp" / name).read_text(encoding="utf-8").splitlines())
    return [bytes.fromhex(row["hex"]) for row in rows if "asn1tools" in row["agree"]]


def _costs(ours, our_items, theirs, their_items) -> list[float]:
    def run(function, items):
        for item in items:
            function(item)

    sides = (ours, 20 * our_items), (theirs, 2 * their_items)
    return in_turns(*((partial(run, *side), len(side[1])) for side in sides), rounds=25)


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
            partial(schema.decode, "PDU"),
            partial(schema.encode, "PDU", check_constraints=True),
        ),
        "pycrate": (pycrate_decode, pycrate.to_uper),
    }
    # The made-up PDUs reach every type, but are mostly presence bits and extensions.
    for what, layout, pdus, peer in [
        ("real PDUs", "published", real, "asn1tools"),
        ("real PDUs", "published", real, "pycrate"),
        ("made-up PDUs", "draft", _vectors("draft-vectors.jsonl"), "asn1tools"),
        ("made-up PDUs", "published", _vectors("published-vectors.jsonl"), "pycrate"),
    ]:
        decode, encode = peers[peer]
        ours = rrlp.decode if layout == "published" else partial(rrlp.decode, layout=layout)
        costs = _costs(ours, pdus, decode, pdus)
        yield Comparison(f"RRLP, decoding {what}", peer, *costs, TARGETS[peer])
        costs = _costs(rrlp.encode, [*map(ours, pdus)], encode, [*map(decode, pdus)])
        yield Comparison(f"RRLP, encoding {what}", peer, *costs, TARGETS[peer])
