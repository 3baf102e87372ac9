"""Decoders with one fault each, made mechanically from the declarations.

They report physical values only. As most compiled decoders do, they check the frame and its
length first, and then read fields wherever their own offsets lead, past the end if need be.
One that meets an impossible code rejects the frame, and reports what it had read until then.
"""

import dataclasses
import functools
import itertools
from dataclasses import dataclass

from gnsscodec import has
from gnsscodec.asn1 import nodes as per_nodes
from gnsscodec.asn1.interpreter import _Reader
from gnsscodec.bits import BitString
from gnsscodec.navigation import lnav
from gnsscodec.navigation.lnav.parity import data_bits
from gnsscodec.records import Special
from gnsscodec.schema import Dissection, Struct, encode_bits, values
from gnsscodec.schema import nodes as n
from gnsscodec.testing import per
from gnsscodec.testing.carriers import carrier_of
from gnsscodec.testing.codes import without_indices
from gnsscodec.testing.conformance.vectors import json_value
from gnsscodec.testing.plan import plan_of

_static = functools.cache(without_indices)
#: Zeros that follow the input, for a decoder that reads too far.
_SLACK = 4096


@dataclass(frozen=True)
class Planted:
    #: "sign", "scale", "wider", "narrower", "swap", "special" or "crc".
    kind: str
    path: str = ""
    node: object = None
    #: The special raw value that is missed, or the node that is swapped with.
    detail: object = None

    @property
    def paths(self):
        """The fields that a report may name."""
        if self.kind != "swap":
            return {self.path}
        return {self.path, self.path.removesuffix(self.node.name) + self.detail.name}

    def __str__(self):
        detail = getattr(self.detail, "name", self.detail)
        return " ".join(
            str(part) for part in (self.kind, self.path, detail) if part not in ("", None)
        )


def _specials(table):
    return [code for code, value in enumerate(table) if value is None or isinstance(value, Special)]


def _is_leaf(node):
    return isinstance(node, n.Field | n.Announcer)


def _faults_in_struct(cls):
    carrier = carrier_of(cls)
    if carrier.flips:
        yield Planted("crc")
    for path, node, owner in plan_of(cls).nodes:
        if not _is_leaf(node) or path in carrier.internal:
            continue
        kind = getattr(node, "kind", None)
        yield Planted("wider", path, node)
        if node.fixed_width != 1:
            yield Planted("narrower", path, node)
        if isinstance(kind, values.Number):
            yield Planted("sign", path, node)
        if isinstance(kind, values.Number | values.Lookup):
            yield Planted("scale", path, node)
            specials = kind.specials if isinstance(kind, values.Number) else _specials(kind.values)
            yield from (Planted("special", path, node, raw) for raw in specials)
        following = dict(itertools.pairwise(owner.nodes)).get(node)
        if _is_leaf(following) and node.name not in {x for r in following.rules() for x in r.names}:
            yield Planted("swap", path, node, following)


def _faults_in_asn1(cls):
    members, contained = per.members_within(cls), set()
    for path, node in members.items():
        # One decoder reads a contained layout wherever it stands: plant its faults once.
        structs = [each for each in per.structs_in(node) if each not in contained]
        contained.update(structs)
        for fault in dict.fromkeys(x for each in structs for x in _faults_in_struct(each)):
            yield dataclasses.replace(fault, path=f"{path}.{fault.path}")
        if isinstance(node, per_nodes.Integer | per_nodes.Real):
            yield Planted("sign", path, node)
        if isinstance(node, per_nodes.Integer | per_nodes.Real | per_nodes.Lookup):
            yield Planted("scale", path, node)
            specials = getattr(node, "specials", None) or _specials(getattr(node, "values", ()))
            yield from (Planted("special", path, node, raw) for raw in specials)
        if _is_per_leaf(node) and node.fixed_width != 0:
            yield Planted("wider", path, node)
            if node.fixed_width != 1:
                yield Planted("narrower", path, node)
            owner = getattr(members.get(path.rpartition(".")[0]), "cls", cls)
            following = dict(itertools.pairwise(owner.shape.root)).get(node)
            if _is_per_leaf(following) and node.role == following.role == "required":
                yield Planted("swap", path, node, following)


def _is_per_leaf(node):
    return isinstance(node, per_nodes.Coded | per_nodes.String) and not per.structs_in(node)


def faults_in(cls):
    return list(_faults_in_struct(cls) if issubclass(cls, Struct) else _faults_in_asn1(cls))


def _misread_number(fault, kind, code, width):
    if fault.kind == "sign":
        signed = kind.sign != "twos_complement"
        kind = _changed(kind, width, "twos_complement" if signed else "unsigned", None)
    elif fault.kind == "special" or width != kind.width:
        kind = _changed(kind, width, kind.sign, fault.detail)
    value = kind.decode(code, width)
    return value * 2 if fault.kind == "scale" and isinstance(value, int | float) else value


@functools.lru_cache(maxsize=64)
def _changed(kind, width, sign, missed):
    bare = dataclasses.replace(kind, width=min(width, values.EXACT_BITS), sign=sign, specials={})
    codes = {kind.code_of(raw): meaning for raw, meaning in kind.specials.items() if raw != missed}
    specials = {
        bare.raw(code, width): meaning for code, meaning in codes.items() if not code >> width
    }
    return dataclasses.replace(bare, specials=specials)


def _misread_table(fault, table, code):
    if fault.kind == "special" and code == fault.detail:
        return float(code) + 0.5
    return table[(code + (fault.kind == "scale")) % len(table)]


class _StructDecoder:
    def __init__(self, bits, fault):
        self.value, self.left = bits.value << _SLACK, bits.length + _SLACK
        self.fault = fault
        self.found = {}

    def take(self, width):
        self.left -= width
        return self.value >> self.left & (1 << width) - 1

    def is_faulty(self, node, path):
        return node is self.fault.node and _static(path) == self.fault.path

    def order(self, cls, prefix):
        nodes, fault = cls.nodes, self.fault
        if fault.kind != "swap" or _static(prefix) + fault.node.name != fault.path:
            return nodes
        if fault.node not in nodes or fault.detail not in nodes:
            return nodes
        other = {fault.node: fault.detail, fault.detail: fault.node}
        return [other.get(node, node) for node in nodes]

    def struct(self, cls, context, prefix):
        scope = {"context": context}
        for node in self.order(cls, prefix):
            scope[node.name] = self.node(node, scope, prefix + node.name)
        return cls(*[scope[name] for name in cls.__struct_fields__])

    def node(self, node, scope, path):
        kind = type(node)
        if kind is n.Field or kind is n.Announcer:
            return self.leaf(node, scope, path)
        match node:
            case n.Hidden():
                return self.take(node.width)
            case n.Nested():
                context = node.context(scope) if node.context else scope["context"]
                return self.struct(node.struct, context, f"{path}.")
            case n.Repeat(by_column=True):
                items, cls = [{} for _ in node.contexts(scope)], node.item.struct
                for field in self.order(cls, f"{path}[]."):
                    for index, item in enumerate(items):
                        item[field.name] = self.leaf(field, {}, f"{path}[{index}].{field.name}")
                return tuple(cls(**item) for item in items)
            case n.Repeat():
                return tuple(
                    self.node(node.item, {**scope, "context": context}, f"{path}[{index}]")
                    for index, context in enumerate(node.contexts(scope))
                )
            case n.Optional():
                return self.node(node.item, scope, path) if n.resolve(node.when, scope) else None
            case n.Choice():
                return self.struct(node.case_for(node.by(scope)), scope["context"], f"{path}.")
            case n.Label() if node.value:
                return node.value(scope)
        return node.default

    def leaf(self, node, scope, path):
        faulty = self.is_faulty(node, path)
        change = {"wider": 1, "narrower": -1}.get(self.fault.kind, 0) if faulty else 0
        if type(node) is n.Announcer:
            value = self.found[path] = self.take(node.width + change) + node.offset
            return value
        width, kind = node.width_in(scope), node.kind_in(scope)
        code, own = 0, max(width + change, 0)
        for part in node.parts:
            code, own = code << part.width | scope[part.name], own - part.width
        code = code << own | self.take(own)
        if faulty and isinstance(kind, values.Number):
            value = _misread_number(self.fault, kind, code, width + change)
        elif faulty and isinstance(kind, values.Lookup):
            value = _misread_table(self.fault, kind.values, code)
        else:
            value = kind.decode(code & (1 << width) - 1, width)
        self.found[path] = value if type(value) in (int, float) else json_value(value, None)
        return value


class _PerDecoder(_Reader):
    def __init__(self, data, fault):
        super().__init__(data, Dissection(""))
        self.fault, self.found, self.early = fault, {}, {}

    def take(self, width, path):
        self.digits = self.digits.ljust(min(self.position + width, len(self.digits) + _SLACK), "0")
        return super().take(width, path)

    def value(self, node, path, kept):
        fault = self.fault
        if path in self.early:
            return self.early.pop(path)
        if _static(path) != fault.path:
            value = super().value(node, path, kept)
        elif fault.kind == "swap":
            other = path.removesuffix(node.name) + fault.detail.name
            self.early[other] = self.value(fault.detail, other, kept)
            value = super().value(node, path, kept)
        else:
            value = self.misread(node, path, kept)
        if isinstance(value, Struct):
            inner = _StructDecoder(encode_bits(value), fault)
            inner.found = self.found
            inner.struct(type(value), None, f"{path}.")
        elif _is_per_leaf(node):
            self.found[path] = json_value(value, None)
        return value

    def misread(self, node, path, kept):
        fault = self.fault
        change = {"wider": 1, "narrower": -1}.get(fault.kind, 0)
        if not isinstance(node, per_nodes.Coded) or node.fixed_width is None:
            # Of a type with parts, it is the first part that has the wrong width.
            self.position = max(self.position + change, 0)
            value = super().value(node, path, kept)
            if fault.kind == "sign":
                return -value
            return value * 2 if fault.kind == "scale" else value
        code = self.take(node.width + change, path).value
        if not isinstance(node, per_nodes.Integer):
            return _misread_table(fault, node.table, code)
        if fault.kind == "sign":
            code = (code ^ 1 << node.width >> 1) - (1 << node.width >> 1) - min(node.low, 0)
        if fault.kind == "special":
            kept_specials = {raw: x for raw, x in node.specials.items() if raw != fault.detail}
            node = dataclasses.replace(node, specials=kept_specials)
        value = node.value(code)
        return value * 2 if fault.kind == "scale" and isinstance(value, int | float) else value


def _message_bits(cls, data):
    """From the start of the message to the end of the frame."""
    if issubclass(cls, lnav.Subframe):
        return BitString(data_bits(BitString.from_bytes(data, 300).value), 240)
    return BitString.from_bytes(data[carrier_of(cls).place(0) // 8 :])


def read_with(fault, cls, data, options):
    """Whether a decoder with this fault gets to the end of a frame, and what it finds."""
    if issubclass(cls, Struct):
        earlier = options.get("earlier")
        context = earlier and has.decode_message(bytes.fromhex(earlier)).mask
        decoder = _StructDecoder(_message_bits(cls, data), fault)
        read = functools.partial(decoder.struct, cls, context, "")
    else:
        decoder = _PerDecoder(data, fault)
        read = functools.partial(decoder.declared, cls, "")
    try:
        read()
    except (ValueError, LookupError, TypeError):
        return False, decoder.found
    return True, decoder.found
