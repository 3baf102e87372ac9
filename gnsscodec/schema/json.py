"""Records to JSON and back, driven by the types of their fields.

The JSON is safe for JavaScript: bytes and bits are hex, and non-finite numbers are strings.
"""

from __future__ import annotations

import datetime
import enum
import functools
import math
import numbers
import re
import types
import typing
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeVar, Union

import msgspec

from gnsscodec.bits import BitString
from gnsscodec.errors import EncodeError
from gnsscodec.records import REGISTRY, Record, RecordMeta, Undecoded, may_have_type_name
from gnsscodec.schema.interpreter import joined
from gnsscodec.schema.struct import Struct

_T = TypeVar("_T")
#: msgspec analyses any other type, ``object`` included, again on every call.
_UNTYPED: type[Any] = Any
_NON_FINITE = ("NaN", "Infinity", "-Infinity")
_BARE_ZERO = re.compile(rb"-0(?![.0-9eE])(?<![eE]-0)")
_STRING_OR_BARE_ZERO = re.compile(rb'("(?:[^"\\]|\\.)*+"?)|' + _BARE_ZERO.pattern)
_PLAIN = (int, bool, str, type(None), BitString, datetime.datetime, datetime.date)


def _fallback(value: object) -> Any:
    if isinstance(value, BitString):
        return str(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return _prepare(float(value))
    raise EncodeError(f"{type(value).__name__} has no JSON form")


_encoder = msgspec.json.Encoder(enc_hook=_fallback)


def to_json(record: Record) -> str:
    """One record as one line of JSON."""
    return _encoder.encode(_prepare(record)).decode()


def to_json_lines(records: Iterable[Record]) -> bytes:
    return _encoder.encode_lines([_prepare(record) for record in records])


def alternatives(hint: Any) -> tuple[Any, ...]:
    """The members of a union, or else the type alone."""
    is_union = typing.get_origin(hint) in (Union, types.UnionType)
    return typing.get_args(hint) if is_union else (hint,)


@functools.cache
def _fields_to_prepare(cls: type[Record]) -> Mapping[str, Any]:
    """The fields that msgspec would not write in our form, with their types."""
    finite = issubclass(cls, Struct)
    return {name: hint for name, hint in cls.field_types().items() if not _native(hint, finite)}


@functools.cache
def _defaults(cls: type[Record]) -> Mapping[str, Any]:
    """The values that are left out of JSON."""
    return dict(
        zip(reversed(cls.__struct_fields__), reversed(cls.__struct_defaults__), strict=False)
    )


def _native(hint: Any, finite: bool) -> bool:
    if isinstance(hint, RecordMeta):
        cls: Any = hint
        return not may_have_type_name(cls) and not _fields_to_prepare(cls)
    if typing.get_origin(hint) is Literal or hint is Ellipsis:
        return True
    if arguments := typing.get_args(hint):
        return all(_native(argument, finite) for argument in arguments)
    if hint is float:
        return finite
    return hint in _PLAIN or (isinstance(hint, type) and issubclass(hint, enum.Enum))


def _prepare(value: Any) -> Any:
    """``value`` with whatever msgspec would write wrongly replaced by its JSON form."""
    if isinstance(value, Record):
        return _prepare_record(value)
    if isinstance(value, float) and not math.isfinite(value):
        return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
    if isinstance(value, bytes | bytearray):
        return value.hex()
    if isinstance(value, tuple | list):
        return [_prepare(item) for item in value]
    if isinstance(value, Mapping):
        return {key: _prepare(item) for key, item in value.items()}
    return value


def _prepare_record(record: Record) -> Any:
    fields = _fields_to_prepare(type(record))
    if fields:
        changes = {}
        for name, hint in fields.items():
            value = getattr(record, name)
            prepared = _prepare(value)
            if isinstance(value, bytes) and str in alternatives(hint):
                prepared = {"hex": prepared}
            if prepared is not value and value is not _defaults(type(record)).get(name):
                changes[name] = prepared
        prepared_record = msgspec.structs.replace(record, **changes) if changes else record
    else:
        prepared_record = record
    if isinstance(record, Undecoded):
        return {
            "type": record.type_name,
            **msgspec.to_builtins(prepared_record, enc_hook=_fallback),
        }
    return prepared_record


class _Mismatch(Exception):
    """A JSON value is not of the type in hand, though it may be of another in the union."""


def _keep_negative_zeros(text: str | bytes) -> bytes:
    """jq writes -0.0 as -0, which would be parsed as the integer 0."""
    data = text.encode() if isinstance(text, str) else text
    if not _BARE_ZERO.search(data):
        return data
    return _STRING_OR_BARE_ZERO.sub(lambda match: match[1] or b"-0.0", data)


def parse(text: str | bytes, hint: type[_T]) -> _T:
    """Raises ``msgspec.DecodeError`` for deep nesting too, in the same words on every Python."""
    try:
        return msgspec.json.decode(text, type=hint)
    except RecursionError:
        raise msgspec.DecodeError("it is nested too deeply") from None


def from_json(text: str | bytes, cls: type[Record] = Record) -> Record:
    """The inverse of ``to_json``. Only classes that were imported are known by their type name."""
    try:
        value = parse(_keep_negative_zeros(text), _UNTYPED)
    except (msgspec.DecodeError, UnicodeError) as error:
        raise EncodeError(str(error)) from None
    return from_builtins(value, cls)


def from_builtins(value: Any, cls: type[Record] = Record) -> Record:
    try:
        record: Record = _convert(value, cls, "")
    except EncodeError as error:
        named = value.get("type") if isinstance(value, dict) else None
        raise EncodeError(
            error.reason, named if named in tuple(REGISTRY) else None, error.path
        ) from None
    except RecursionError:
        raise EncodeError("it is nested too deeply") from None
    return record


def _convert(value: Any, hint: Any, path: str) -> Any:
    if type(value) is hint:
        return value
    options = alternatives(hint)
    for option in options:
        try:
            return _convert_to(value, option, options, path)
        except _Mismatch:
            continue
        except EncodeError:
            raise
        except (ValueError, OverflowError) as error:
            raise EncodeError(str(error), path=path) from None
    wanted = " or ".join(map(_describe, options))
    raise EncodeError(f"expected {wanted}, got {ascii(value)[:60]}", path=path)


def _describe(hint: Any) -> str:
    if typing.get_origin(hint) is Literal:
        return " or ".join(repr(getattr(x, "value", x)) for x in typing.get_args(hint))
    if isinstance(hint, RecordMeta):
        case = getattr(hint, "case_name", None)
        return f'an object with "case": "{case}"' if case else "an object"
    names = {type(None): "null", tuple: "a list", bytes: "hex", BitString: "hex", float: "a number"}
    base = typing.get_origin(hint) or hint
    return names.get(base) or str(base.__name__)


def _convert_to(value: Any, hint: Any, options: tuple[Any, ...], path: str) -> Any:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    kind = type(value)
    if kind is hint:
        return value
    if hint is float and (kind is int or value in _NON_FINITE):
        return float(value)
    if hint is int and kind is float and value.is_integer() and float not in options:
        return int(value)
    if origin is Literal:
        for member in arguments:
            if getattr(member, "value", member) == value:
                return member
    elif origin is tuple and kind is list:
        hints = arguments[:1] * len(value) if arguments[-1] is Ellipsis else arguments
        if len(hints) != len(value):
            raise ValueError(f"expected {len(hints)} items, got {len(value)}")
        return tuple(_convert(x, hints[i], f"{path}[{i}]") for i, x in enumerate(value))
    elif origin in (dict, Mapping) and kind is dict:
        key_type, item = arguments
        return {key_type(key): _convert(x, item, joined(path, key)) for key, x in value.items()}
    elif isinstance(hint, RecordMeta) and kind is dict:
        return _record(value, _class_for(value, hint, path), path)
    elif hint is bytes and str in options:
        if kind is dict and list(value) == ["hex"] and isinstance(value["hex"], str):
            return bytes.fromhex(value["hex"])
    elif isinstance(hint, type) and issubclass(hint, enum.Enum):
        if kind is (int if issubclass(hint, int) else str):
            return hint(value)
    elif kind is str and hint in _FROM_TEXT:
        return _FROM_TEXT[hint](value)
    raise _Mismatch


def _time(text: str) -> datetime.datetime:
    time = datetime.datetime.fromisoformat(text)
    if time.tzinfo is not None:
        raise ValueError("a time has no zone here: its field says which time scale it is in")
    return time


_FROM_TEXT: dict[Any, Any] = {
    bytes: bytes.fromhex,
    BitString: BitString.from_text,
    datetime.datetime: _time,
    datetime.date: datetime.date.fromisoformat,
}


def _class_for(value: dict[str, Any], hint: Any, path: str) -> type[Record]:
    if not may_have_type_name(hint):
        if hint.case_name and value.get("case") != hint.case_name:
            raise _Mismatch
        return hint  # type: ignore[no-any-return]
    name, layout = value.get("type"), value.get("layout")
    if not isinstance(name, str):
        if hint.__struct_fields__ and hint.type_name is None:
            return hint  # type: ignore[no-any-return]
        raise EncodeError('it has no "type"', path=path)
    found: type[Record] | None
    if "undecoded" in value:
        family = name.partition(".")[0]
        found = next((c for c in Undecoded.__subclasses__() if c.family == family), None)
    else:
        variants = REGISTRY.get(name, {})
        found = variants.get(layout) if isinstance(layout, str | None) else None
        if variants and not found:
            known = ", ".join(map(ascii, variants))
            raise EncodeError(f"the layout {layout!a} is not one of {known}", path=path)
    if found is None:
        raise EncodeError(f"the type {name!a} is unknown", path=path)
    if not issubclass(found, hint):
        raise _Mismatch
    return found


def _record(value: dict[str, Any], cls: type[Record], path: str) -> Record:
    hints = cls.field_types()
    tag = "case" if cls.case_name else "type" if cls.type_name is not None else None
    arguments = {}
    for key, item in value.items():
        if key in hints:
            arguments[key] = _convert(item, hints[key], joined(path, key))
        elif key != tag:
            raise EncodeError(f"the key {key!a} is unknown", path=path)
    try:
        record = cls(**arguments)
    except TypeError as error:
        raise EncodeError(str(error), path=path) from None
    if tag == "type" and record.type_name != value["type"]:
        raise EncodeError(f"its bits make it {record.type_name}, not {value['type']!a}", path=path)
    return record
