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


def to_pycrate(value, theirs):
    """What ``theirs.set_val`` takes for a value that has no unknown additions."""
    members = {
        member.ref: _member(member, found, theirs._cont[member.ref])
        for member in value.shape.root + value.shape.additions
        if (found := getattr(value, member.name)) is not None or member.role == "required"
    }
    return members.popitem() if value.shape.is_choice else members


def _member(node, value, theirs):
    match node:
        case n.Nested():
            return to_pycrate(value, theirs)
        case n.List():
            return [_member(node.item, item, theirs._cont) for item in value]
        case n.Coded() if theirs.TYPE == "ENUMERATED":
            return list(theirs._cont)[node.code(value)]
        case n.Boolean() if theirs.TYPE == "BOOLEAN":
            return value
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
