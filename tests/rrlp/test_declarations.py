"""Both layouts against pycrate, and against PDUs that others wrote."""

import random

import pytest

from gnsscodec import asn1, rrlp
from gnsscodec.asn1 import nodes as n
from gnsscodec.errors import DecodeError
from gnsscodec.rrlp.codec import pdu_class
from gnsscodec.schema.json import from_json, to_json
from tests.asn1 import oracle, properties
from tests.rrlp.data import rows

LAYOUTS = ["published", "draft"]


def pairs(node, theirs):
    """Each of our types and members, with pycrate's for the same place in the PDU."""
    yield node, theirs
    if isinstance(node, n.List):
        yield from pairs(node.item, theirs._cont)
    elif isinstance(node, n.Nested):
        for member in node.cls.shape.root + node.cls.shape.additions:
            inner = theirs
            for step in member.ref.split("."):
                inner = inner._cont[oracle.their_name(step, inner)]
            yield from pairs(member, inner)


def plain(value):
    """pycrate's form of a value, or the vectors', as one that can be compared."""
    match value:
        case dict():
            return {key: plain(item) for key, item in value.items() if key != "_bitmap_len"}
        case list():
            return list(map(plain, value))
        case ("_unk_004", data):
            return data.hex()
        case (str(name), item):
            return {name: plain(item)}
        case (int(code), int(width)):
            return format(code, f"0{width}b")
        case tuple():
            return ".".join(map(str, value))
        case bytes():
            return value.hex()
    return 0 if value is None else value


def check(row, layout, theirs, *, exact=True):
    data = bytes.fromhex(row["hex"])
    pdu = rrlp.decode(data, layout=layout)
    assert plain(oracle.to_pycrate(pdu, theirs)) == plain(row["value"]), row.get("name")
    assert rrlp.explain(data, layout=layout).message == pdu
    again = rrlp.encode(from_json(to_json(pdu)))
    assert again == data if exact else rrlp.decode(again, layout=layout) == pdu


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_range_and_size_is_pycrates(layout, their_pdu):
    checked = 0
    for node, theirs in pairs(n.Nested(cls=pdu_class(layout)), their_pdu(layout)):
        if theirs.TYPE == "INTEGER":
            ends = node.raw(0), node.raw(node.count - 1)
            assert ends == (theirs._const_val.lb, theirs._const_val.ub), node.name
        elif theirs.TYPE == "ENUMERATED":
            known = len(node.members) if isinstance(node, n.Enumerated) else node.count
            assert (node.count, known) == (len(theirs._root), len(theirs._cont)), node.name
        elif getattr(node, "size", None):
            assert node.size == n.Size(theirs._const_sz.lb, theirs._const_sz.ub), node.name
        elif isinstance(node, n.Nested):
            shape = node.cls.shape
            assert {m.ref.split(".")[0].lower() for m in shape.root} == {
                x.lower() for x in theirs._root
            }
            assert [m.ref.split(".")[0] for m in shape.additions] == (theirs._ext or [])
            assert shape.extensible == (theirs._ext is not None)
        checked += 1
    assert checked > 700


@pytest.mark.parametrize("layout", LAYOUTS)
def test_pycrate_writes_the_same_bytes_for_every_type(layout, their_pdu):
    found = pairs(n.Nested(cls=pdu_class(layout)), their_pdu(layout))
    types = {node.cls: theirs for node, theirs in found if isinstance(node, n.Nested)}
    assert types.keys() == set(properties.reachable(pdu_class(layout)))
    for cls, theirs in types.items():
        for value in properties.random_values(cls, 5, canonical=True):
            assert asn1.encode(value) == theirs.to_uper(oracle.to_pycrate(value, theirs)), value


@pytest.mark.parametrize("layout", LAYOUTS)
def test_real_pdus(layout, their_pdu):
    for row in (found := rows("real.expected.jsonl")):
        check(row, layout, their_pdu(layout))
    assert len(found) == 22


@pytest.mark.parametrize(("layout", "count"), [("published", 92), ("draft", 73)])
def test_vectors(layout, count, their_pdu):
    for row in (found := rows(f"{layout}-vectors.jsonl")):
        check(row, layout, their_pdu(layout))
    assert len(found) == count


@pytest.mark.parametrize("layout", LAYOUTS)
def test_edge_cases(layout, their_pdu):
    cases = [row for row in rows("edge-cases.jsonl") if row["schema"] in (layout, "both")]
    for row in cases:
        if row["expect"] == "reject":
            with pytest.raises(DecodeError) as caught:
                rrlp.decode(bytes.fromhex(row["hex"]), layout=layout)
            assert caught.value.path, row["name"]
        else:
            exact = row["expect"] != "accept" or row["name"] == "padding-not-zero"
            check(row, layout, their_pdu(layout), exact=exact)
    assert len(cases) > 30


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_bytes_give_a_pdu_or_an_error_with_a_path(layout):
    rng, cls = random.Random(7), pdu_class(layout)
    for _ in range(500):
        properties.check_bytes(cls, rng.randbytes(rng.choice([1, 2, 5, 20, 200])))
    for value in properties.random_values(cls, 100):
        properties.check_bytes(cls, properties.damaged(asn1.encode(value), rng))
    for filler in b"\0", b"\xff", b"\x25":
        properties.check_bytes(cls, filler * 65535)
