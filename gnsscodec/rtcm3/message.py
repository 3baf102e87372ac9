"""What all RTCM 3 messages share, and the register of their numbers."""

from __future__ import annotations

from typing import ClassVar

from gnsscodec import records
from gnsscodec.schema import BitString, Struct, constant, label, rest

#: The messages that are read without being asked for.
BY_NUMBER: dict[int, type[Message]] = {}


class Message(Struct, type_name="rtcm3.{number}"):
    """The base of RTCM 3 messages: ``class Mine(Message, number=4050)`` is read from then on.

    One with a type name of another family (``type_name="edas.4088"``) is read only where it is
    passed in ``messages``.
    """

    number = constant(12, ref="DF002")
    trailing: BitString = rest(doc="Spare bits after the last field.")
    frame_reserved: int = label(int, default=0, doc="The six reserved bits of the frame's header.")

    @classmethod
    def declared(cls) -> None:
        if str(cls.type_name).startswith("rtcm3."):
            BY_NUMBER[cls.number] = cls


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
        return f"rtcm3.{'filler' if self.number is None else self.number}"

    def table_name(self) -> str:
        return f"{self.type_name}.undecoded" if self.reason else self.type_name
