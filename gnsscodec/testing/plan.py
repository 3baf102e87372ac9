"""What must be known of a declaration before bits can be made up for it."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Sequence
from typing import Any

from gnsscodec.schema import Struct, values
from gnsscodec.schema import nodes as n
from gnsscodec.schema.interpreter import joined
from gnsscodec.testing.carriers import carrier_of

#: The rules that depend on a field this narrow are tried with each of its codes.
_NARROW = 10


def parts_of(node: n.Node, path: str) -> Iterator[tuple[str, n.Node, type[Struct] | None]]:
    """``node`` and all within it: the path without indices, the node, and the struct it is in."""
    yield path, node, None
    match node:
        case n.Repeat(item=item):
            yield from parts_of(item, f"{path}[]")
        case n.Optional(item=item):
            yield from parts_of(item, path)
        case n.Nested(struct=struct):
            yield from nodes_of(struct, path)
        case n.Choice():
            for struct in node.structs:
                yield from nodes_of(struct, path)


def nodes_of(cls: type[Struct], path: str = "") -> Iterator[tuple[str, n.Node, type[Struct]]]:
    for node in cls.nodes:
        for inner_path, inner, owner in parts_of(node, joined(path, node.name)):
            yield inner_path, inner, owner or cls


class Plan:
    """Which fields steer the layout of a declaration, and which codes its fields may hold."""

    def __init__(self, cls: type[Struct]) -> None:
        self.nodes = list(nodes_of(cls))
        #: The field that each count, tag, presence bit or leading part speaks of.
        self.targets: dict[n.Node, n.Node] = {}
        #: The nodes on which some rule depends.
        self.steering: set[n.Node] = set()
        #: The codes of each node that does not allow them all.
        self.allowed: dict[n.Node, Sequence[int]] = {}
        for struct in dict.fromkeys(owner for _, _, owner in self.nodes):
            self._study(struct)
        for _, node, struct in self.nodes:
            if (codes := self._allowed(node, struct)) is not None:
                self.allowed[node] = codes
        only, self.at_most = carrier_of(cls).only, carrier_of(cls).at_most
        self.allowed.update({node: only[node.name] for node in cls.nodes if node.name in only})

    def _study(self, struct: type[Struct]) -> None:
        by_name = {node.name: node for node in struct.nodes}
        for node in struct.nodes:
            if isinstance(node, n.Announcer | n.Leading):
                self.targets[node] = by_name[node.of]
            for name in {name for rule in node.rules() for name in rule.names} & by_name.keys():
                self.steering.update(inner for _, inner, _ in parts_of(by_name[name], ""))

    def _allowed(self, node: n.Node, struct: type[Struct]) -> Sequence[int] | None:
        match node, self.targets.get(node):
            case n.Constant(value=int(value)), _:
                return [value]
            case n.Announcer(role="tag"), n.Choice(cases=cases):
                return sorted(cases)
            case n.Announcer(valid=valid), _:
                return _in_order(valid)
            case n.Field(length=int(length)) as field, _:
                return self._allowed_in_field(field, length * field.step, struct)
        return None

    def _allowed_in_field(
        self, node: n.Field, width: int, struct: type[Struct]
    ) -> Sequence[int] | None:
        codes = _in_order(node.valid)
        if codes and codes[0] < 0 and isinstance(node.kind, values.Number):
            codes = _SignedCodes(node.kind, codes)
        if node not in self.steering or width > _NARROW:
            return codes
        users = [
            (user, rule)
            for user in struct.nodes
            for rule in user.rules()
            if rule.names == (node.name,)
        ]
        every = range(1 << width) if codes is None else codes
        kept = [c for c in every if _accepted(users, {node.name: node.kind.decode(c, width)})]
        return codes if len(kept) == len(every) else kept


def _in_order(valid: Sequence[int] | None) -> Sequence[int] | None:
    return valid if valid is None or isinstance(valid, range) else sorted(valid)


def _accepted(users: list[tuple[n.Node, n.Rule]], scope: n.Scope) -> bool:
    try:
        for user, rule in users:
            result = rule(scope)
            if isinstance(user, n.Choice):
                user.case_for(result)
    except ValueError:
        return False
    return True


class _SignedCodes(Sequence[int]):
    """The codes of a range of raw values that may be too long to list."""

    def __init__(self, kind: values.Number, raws: Sequence[int]) -> None:
        self._kind, self._raws = kind, raws

    def __len__(self) -> int:
        return len(self._raws)

    def __getitem__(self, index: Any) -> Any:
        return self._kind.code_of(self._raws[index])

    def __contains__(self, code: Any) -> bool:
        return self._kind.raw(code, self._kind.width) in self._raws


@functools.cache
def plan_of(cls: type[Struct]) -> Plan:
    return Plan(cls)
