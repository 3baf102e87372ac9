"""Lists the public API, a line for each name. ``python -m tests.public_api`` records it.

After the name come its parameters, fields, keys or flags; ``!`` marks a required parameter, and a
number its position.
"""

import enum
import importlib
import inspect
import re
import sys
import typing
from pathlib import Path

import click

from gnsscodec import formats
from gnsscodec.cli import main
from gnsscodec.records import HOOKS, REGISTRY, Record, RecordMeta, Undecoded, may_have_type_name

RECORD = Path(__file__).with_suffix(".txt")
_REFERENCE = RECORD.parent.parent / "docs" / "reference"


def _parameters(function):
    tokens = []
    for index, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            tokens.append("*" if parameter.kind is parameter.VAR_POSITIONAL else "**")
        elif name != "self":
            position = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{index}:"
            tokens.append(f"{'!' * (parameter.default is parameter.empty)}{position}{name}")
    return tokens


def _class(name, cls):
    if issubclass(cls, enum.Enum):
        yield (
            name,
            [f"{key}={member.value}".replace(" ", "_") for key, member in cls.__members__.items()],
        )
    ours = [b for b in cls.__mro__ if b.__module__.startswith("gnsscodec") and b is not Record]
    members = {key for base in ours or [cls] for key in vars(base) if key[0] != "_"} - HOOKS
    if issubclass(cls, Record):
        members -= {"type_name", "units", "ref", "raw"} if cls.__struct_fields__ else set()
    elif issubclass(cls, enum.Enum):
        members -= set(cls.__members__)
    elif any("__init__" in vars(base) for base in ours):
        yield f"{name}()", _parameters(cls)
    methods = {
        key
        for key in members
        if inspect.isroutine(getattr(cls, key)) and callable(getattr(cls, key))
    }
    members |= set(getattr(cls, "__dataclass_fields__", ()))
    yield f"{name}.", sorted(key for key in members - methods if key[0] != "_")
    for key in sorted(methods):
        yield f"{name}.{key}()", _parameters(getattr(cls, key))


def _python_names():
    pages = "".join(path.read_text("utf-8") for path in _REFERENCE.glob("*.rst"))
    for module_name in sorted(set(re.findall(r"automodule:: (\S+)", pages))):
        module = importlib.import_module(module_name)
        own = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == module_name]
        for key in getattr(module, "__all__", [k for k in own if k[0] != "_"]):
            name, value = f"{module_name}.{key}", getattr(module, key)
            if inspect.isclass(value):
                yield from _class(name, value)
            elif inspect.isroutine(value):
                yield f"{name}()", _parameters(value)
            else:
                yield name, []


def _parts(hint):
    if isinstance(hint, RecordMeta):
        return [] if may_have_type_name(hint) else [hint]
    return [part for argument in typing.get_args(hint) for part in _parts(argument)]


def _json_keys(name, cls, seen):
    """A part that many types share is listed under the first place that holds it."""
    if cls in seen:
        return
    seen.add(cls)
    yield name, list(cls.__struct_fields__)
    for key, hint in cls.field_types().items():
        for part in _parts(hint):
            case = f"({part.case_name})" if part.case_name else ""
            yield from _json_keys(f"{name}/{key}{case}", part, seen)


def _types():
    formats.import_all_types()
    for type_name, layouts in REGISTRY.items():
        for layout, cls in layouts.items():
            if cls.__module__.startswith("gnsscodec."):
                yield from _json_keys(
                    f"json:{type_name}" + (f"({layout})" if layout else ""), cls, set()
                )
    for cls in Undecoded.__subclasses__():
        yield from _json_keys(f"json:{cls.family}(undecoded)", cls, set())


def _commands(name, command):
    context = click.Context(command)
    flags = [flag for p in command.params if isinstance(p, click.Option) for flag in p.opts]
    choices = [f"{p.opts[-1]}={c}" for p in command.params for c in getattr(p.type, "choices", ())]
    yield f"command:{name}", sorted(flags + choices)
    for key in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from _commands(f"{name}/{key}", command.get_command(context, key))


def current():
    found = [*_python_names(), *_types(), *_commands("gnsscodec", main)]
    return dict(sorted([*found, ("options", sorted(formats.all_options()))]))


def recorded():
    return {
        name: tokens for name, *tokens in map(str.split, RECORD.read_text("utf-8").splitlines())
    }


def breaks(old, new):
    """What a program written against ``old`` could miss in ``new``."""
    for name, tokens in old.items():
        if name not in new:
            yield f"{name} is gone"
            continue
        now = {token.lstrip("!") for token in new[name]}
        yield from (f"{name} lost {token}" for token in tokens if token.lstrip("!") not in now)
        yield from (f"{name} needs {t}" for t in new[name] if t[0] == "!" and t not in tokens)


if __name__ == "__main__":
    api = current()
    if RECORD.exists() and (broken := list(breaks(recorded(), api))):
        sys.exit("\n".join(broken))
    lines = "".join(" ".join([name, *tokens]) + "\n" for name, tokens in api.items())
    RECORD.write_bytes(lines.encode())
