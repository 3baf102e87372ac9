"""What all RTCM 3 messages share, and the register of their numbers."""

from __future__ import annotations

import types
from typing import TYPE_CHECKING, Any, ClassVar

from gnsscodec import records
from gnsscodec.rtcm3 import data_fields
from gnsscodec.schema import BitString, Group, Struct, constant, label, rest

#: The number under which the IGS sends all its messages, each with a subtype.
IGS = 4076

#: The layouts of each type that is read without being asked for, by its key.
REGISTERED: dict[int, tuple[type[Message], ...]] = {}


def key_of(number: int, subtype: int | None = None) -> int:
    """One integer for a type: its number, followed by the subtype if it has one."""
    return number if subtype is None else number << 8 | subtype


def key_of_class(cls: type[Message]) -> int:
    if cls.number != IGS:
        return cls.number
    subtype = getattr(cls, "subtype", None)
    if not isinstance(subtype, int):
        raise TypeError(f"{cls.__name__}: message {IGS} needs the constant subtype")
    return key_of(IGS, subtype)


def key_of_payload(payload: bytes) -> int:
    """The key of the type that a payload claims; -1 if it is too short to have a number."""
    if len(payload) < 2:
        return -1
    number = payload[0] << 4 | payload[1] >> 4
    if number == IGS and len(payload) > 2:
        return key_of(IGS, (payload[1] & 1) << 7 | payload[2] >> 1)
    return number


def type_name_of(key: int) -> str:
    if key >> 8 == IGS:
        return f"rtcm3.{IGS}_{key & 0xFF:03}"
    return f"rtcm3.{'filler' if key < 0 else key}"


def layout_of(cls: type[Message]) -> str | None:
    return next((node.default for node in cls.nodes if node.name == "layout"), None)


class Message(Struct, type_name="rtcm3.{number}"):
    """The base of RTCM 3 messages: ``class Mine(Message, number=4050)`` is read from then on.

    One with a type name of another family (``type_name="edas.4088"``), or a further ``layout`` of
    a type that has but one, is read only where it is passed in ``messages``.
    """

    number = constant(12, ref="DF002")
    trailing: BitString = rest(doc="Spare bits after the last field.")
    frame_reserved: int = label(int, default=0, doc="The six reserved bits of the frame's header.")

    @classmethod
    def declared(cls) -> None:
        if not str(cls.type_name).startswith("rtcm3."):
            return
        key = key_of_class(cls)
        others = REGISTERED.get(key, ())
        if layout_of(cls) is None:
            REGISTERED[key] = (cls,)
        elif all(map(layout_of, others)):
            REGISTERED[key] = (*others, cls)

    @classmethod
    def df_paths(cls) -> dict[str, tuple[str, ...]]:
        """The fields that have each of the standard's numbers; ``[]`` marks a list."""
        return dict(data_fields.paths(cls))

    def df(self, number: int | str) -> Any:
        """The value of a field by its number: ``11``, ``"DF011"`` or ``"IDF013"``.

        A field that is sent many times gives a flat tuple, in the order sent. ``KeyError`` says
        that this type has no such field.
        """
        return data_fields.look_up(self, number)


# Fields that only messages have. As a group it can follow a header that differs by system, and
# to type checkers it is a message.
if TYPE_CHECKING:
    Body = Message
else:
    Body = Group


def declare(
    owner: type, name: str, bases: tuple[type, ...], body: dict[str, Any], **keywords: Any
) -> Any:
    """What a ``class`` statement in the body of ``owner`` would make."""
    path = f"{owner.__qualname__}.{name}"
    namespace = {"__module__": owner.__module__, "__qualname__": path, **body}
    return types.new_class(path, bases, keywords, lambda empty: empty.update(namespace))


class Undecoded(records.Undecoded):
    """A frame with a good CRC whose type is unknown, or whose payload does not fit its type."""

    family: ClassVar[str] = "rtcm3"
    not_in_columns: ClassVar[frozenset[str]] = frozenset({"frame_reserved"})

    #: The whole payload, message number included.
    undecoded: bytes
    #: Why the layout of its type does not fit; ``None`` if the type is unknown.
    reason: str | None = None
    frame_reserved: int = 0

    @property
    def number(self) -> int | None:
        """The message number; ``None`` for a filler of under two bytes."""
        return int.from_bytes(self.undecoded[:2]) >> 4 if len(self.undecoded) > 1 else None

    @property
    def type_name(self) -> str:
        return type_name_of(key_of_payload(self.undecoded))

    def table_name(self) -> str:
        return f"{self.type_name}.undecoded" if self.reason else self.type_name
