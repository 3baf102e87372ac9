"""RRLP beside asn1tools and pycrate, which give raw integers where we give physical values."""

from __future__ import annotations

import json
from collections.abc import Iterator

import asn1tools
from harness import DATA, Comparison, cost
from pycrate_asn1dir import RRLP

from gnsscodec import rrlp


def _vectors(name: str) -> list[bytes]:
    rows = map(json.loads, (DATA / "rrlp" / name).read_text(encoding="utf-8").splitlines())
    return [bytes.fromhex(row["hex"]) for row in rows if "asn1tools" in row["agree"]]


def _each(function, items, times: int) -> float:
    return cost(lambda: [function(x) for _ in range(times) for x in items], times * len(items))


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

        costs = _each(ours, pdus, 20), _each(decode, pdus, 2)
        yield Comparison(f"RRLP, decoding {what}", peer, *costs, target)
        costs = _each(rrlp.encode, [*map(ours, pdus)], 10), _each(encode, [*map(decode, pdus)], 2)
        yield Comparison(f"RRLP, encoding {what}", peer, *costs, target)
