"""What the kit needs to know of ASN.1 types: their members, and how to lie in their encodings."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator, Mapping

from gnsscodec import asn1
from gnsscodec.asn1 import nodes as n
from gnsscodec.asn1.declaration import Declared
from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError
from gnsscodec.schema import Row, Struct
from gnsscodec.schema.json import alternatives
from gnsscodec.testing.damage import Fault, truncated, with_code

_SIZE = re.compile(r"\((size|length)\)$")


def within(node: n.Node, path: str) -> Iterator[tuple[str, n.Node]]:
    yield path, node
    if isinstance(node, n.List):
        yield from within(node.item, f"{path}[]")
    elif isinstance(node, n.Nested):
        for inner_path, inner in members_within(node.cls).items():
            yield f"{path}.{inner_path}", inner


def structs_in(node: n.Node) -> list[type[Struct]]:
    """The bit layouts that an octet string may hold."""
    held = alternatives(node.type) if isinstance(node, n.Containing) else ()
    return [cls for cls in held if isinstance(cls, type) and issubclass(cls, Struct)]


def sent_members(cls: type[Declared]) -> tuple[n.Node, ...]:
    return cls.shape.root + cls.shape.additions


@functools.cache
def members_within(cls: type[Declared]) -> Mapping[str, n.Node]:
    """Every member at any depth, by its path without indices."""
    return dict(each for member in sent_members(cls) for each in within(member, member.name))


def _refusal(cls: type[Declared], data: bytes) -> DecodeError | None:
    try:
        asn1.decode(cls, data)
    except DecodeError as error:
        return error
    return None


def cut(cls: type[Declared], data: bytes, size: int) -> Iterator[Fault]:
    if 0 < size < len(data) and _refusal(cls, data[:size]):
        yield truncated(data, size)


def falsified(cls: type[Declared], data: bytes, row: Row) -> Iterator[Fault]:
    """The encoding with the highest code in ``row``, if that makes it unreadable."""
    is_size = bool(_SIZE.search(row.path))
    if row.raw is None or (row.width < 2 and not is_size):
        return
    # The first bit of a general length would change its form.
    code = (1 << row.width - row.path.endswith("(length)")) - 1
    lie = bytes(with_code(BitString.from_bytes(data), row.offset, row.width, code))
    error = _refusal(cls, lie)
    if error and (is_size or error.path == row.path):
        kind = "false_count" if is_size else "invalid_value"
        why = "which is not allowed" if error.path == row.path else "more than can follow"
        reason = f"{row.path} has the code {code}, {why}"
        yield Fault(kind=kind, reason=reason, data=lie, path=_SIZE.sub("", row.path))
