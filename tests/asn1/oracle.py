"""Our values in pycrate's terms, matched by the standard's identifiers in ``ref``."""

import contextlib
import io
import runpy

from gnsscodec.asn1 import nodes as n


def compile_module(text, folder):
    """pycrate's classes for some ASN.1 text, by module name."""
    from pycrate_asn1c import asnproc

    path = folder / "compiled.py"
    with contextlib.redirect_stdout(io.StringIO()):
        asnproc.GLOBAL.clear()
        asnproc.compile_text(text)
        asnproc.generate_modules(asnproc.PycrateGenerator, str(path))
        return runpy.run_path(str(path))


def their_name(ref, theirs):
    """One class may stand for two types whose identifiers differ only in case."""
    alike = (key for key in theirs._cont if key.lower() == ref.lower())
    return ref if ref in theirs._cont else next(alike)


def to_pycrate(value, theirs):
    """What ``theirs.set_val`` takes for a value.

    A ``ref`` with dots leads through SEQUENCEs that add no bits of their own.
    """
    members = {}
    for member in value.shape.root + value.shape.additions:
        if (found := getattr(value, member.name)) is not None or member.role == "required":
            *outer, name = member.ref.split(".")
            place, inner = members, theirs
            for step in outer:
                place, inner = place.setdefault(step, {}), inner._cont[step]
            name = their_name(name, inner)
            kept = getattr(value, "as_sent", ())
            if isinstance(member, n.NamedBits):
                place[name] = member.contents_as_sent(found, kept)
            else:
                place[name] = _member(member, found, inner._cont[name])
    unknown = [getattr(value, "unknown_extension", None), *getattr(value, "unknown_extensions", ())]
    members |= {f"_ext_{each.index}": each.data for each in unknown if each}
    return members.popitem() if value.shape.is_choice else members


def _member(node, value, theirs):
    match node:
        case n.Nested():
            return to_pycrate(value, theirs)
        case n.List():
            return [_member(node.item, item, theirs._cont) for item in value]
        case n.Coded() if theirs.TYPE == "ENUMERATED":
            names, code = list(theirs._cont), node.code(value)
            return names[code] if code < len(names) else f"_ext_{code - node.count}"
        case n.Boolean() if theirs.TYPE == "BOOLEAN":
            return value
        case n.Coded() if theirs.TYPE == "BIT STRING":
            return node.code(value), node.width
        case n.Bits() if theirs.TYPE == "SEQUENCE OF":
            return [int(digit) for digit in format(value.value, f"0{value.length}b")]
        case n.Coded():
            return node.raw(node.code(value))
        case n.Real():
            mantissa, denominator = value.as_integer_ratio()
            return mantissa, 2, 1 - denominator.bit_length()
        case n.ObjectIdentifier():
            return tuple(map(int, value.split(".")))
        case n.String(step=1):
            return node.contents(value)
    code, width = node.contents(value)
    data = code.to_bytes(width // 8)
    return ("_unk_004", data) if theirs.TYPE == "OPEN_TYPE" else data
