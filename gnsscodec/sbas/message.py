"""What all SBAS messages share, and the records for frames that are not decoded."""

from __future__ import annotations

from typing import ClassVar, Literal

from gnsscodec import records
from gnsscodec.coding.crc import crc24q_bits
from gnsscodec.schema import BitString, Struct, constant, label, uint
from gnsscodec.schema.nodes import fixed_width

Standard = Literal["l1", "dfmc"]

FRAME_BITS = 250
CRC_BITS = 24
#: Preamble, type and data: what the CRC covers.
MESSAGE_BITS = FRAME_BITS - CRC_BITS
#: Files fill a frame up to whole bytes.
FRAME_BYTES = 32
PADDING_BITS = 8 * FRAME_BYTES - FRAME_BITS

#: The preambles of each standard, in the order in which they are sent.
PREAMBLES: dict[Standard, tuple[int, ...]] = {
    "l1": (0x53, 0x9A, 0xC6),
    "dfmc": (0x5, 0xC, 0x6, 0x9, 0x3, 0xA),
}
PREAMBLE_BITS: dict[Standard, int] = {"l1": 8, "dfmc": 4}

#: By standard, type and layout (``None`` for a type that has but one).
DECLARED: dict[tuple[Standard, int, str | None], type[Message]] = {}


class Message(Struct):
    """The base of all messages: the 226 bits of a frame that come before its CRC."""

    standard: ClassVar[Standard]

    preamble: int = uint(8)
    number = constant(6, ref="MT")
    padding: int = label(int, default=0, doc="The six bits that fill the frame's last byte.")

    @classmethod
    def declared(cls) -> None:
        if cls.type_name is None:
            return
        if fixed_width(cls) != MESSAGE_BITS:
            raise TypeError(f"{cls.__name__} takes {fixed_width(cls)} bits, not {MESSAGE_BITS}")
        layout = next((node.default for node in cls.nodes if node.name == "layout"), None)
        DECLARED[cls.standard, cls.number, layout] = cls


class L1Message(Message, type_name="sbas.l1.{number}"):
    """The base of L1 messages: ``class Mine(L1Message, number=20)`` is read from then on."""

    standard: ClassVar[Standard] = "l1"

    preamble: int = uint(8, valid=PREAMBLES["l1"], default=0x53, doc="0x53, 0x9A and 0xC6 in turn.")


class DfmcMessage(Message, type_name="sbas.dfmc.{number}"):
    """The base of dual-frequency, multi-constellation messages."""

    standard: ClassVar[Standard] = "dfmc"

    preamble: int = uint(
        4, valid=PREAMBLES["dfmc"], default=0x5, doc="0x5, 0xC, 0x6, 0x9, 0x3 and 0xA in turn."
    )


def header(bits: BitString, standard: Standard) -> tuple[int, int]:
    """The preamble and the type at the start of a frame."""
    start = bits.value << PREAMBLE_BITS[standard] + 6 >> bits.length
    return start >> 6, start & 63


class Undecoded(records.Undecoded):
    """A sound frame of an unknown type, or an experimental frame of another length than 250."""

    family: ClassVar[str] = "sbas"
    not_in_columns: ClassVar[frozenset[str]] = frozenset({"standard", "padding"})

    #: The 226 bits before the CRC; of an experimental frame, all its bits.
    undecoded: BitString
    #: ``None`` for an experimental frame.
    standard: Standard | None = None
    padding: int = 0

    @property
    def preamble(self) -> int | None:
        return header(self.undecoded, self.standard)[0] if self.standard else None

    @property
    def number(self) -> int | None:
        return header(self.undecoded, self.standard)[1] if self.standard else None

    @property
    def type_name(self) -> str:
        return f"sbas.{self.standard}.{self.number}" if self.standard else "sbas.experimental"


class BadFrame(records.Record, type_name="sbas.bad_frame"):
    """A frame whose CRC or preamble is wrong. It is written back as it came."""

    not_in_columns: ClassVar[frozenset[str]] = frozenset({"padding"})

    #: All 250 bits.
    bits: BitString
    #: The standard that it most likely follows, which places ``preamble`` and ``number``.
    standard: Standard
    padding: int = 0

    @property
    def preamble(self) -> int:
        return header(self.bits, self.standard)[0]

    @property
    def number(self) -> int:
        """What its type bits say, which may be among the damaged ones."""
        return header(self.bits, self.standard)[1]

    @property
    def crc_fault(self) -> str | None:
        """``None`` if only the preamble is wrong."""
        sent = self.bits.value & (1 << CRC_BITS) - 1
        computed = crc24q_bits(self.bits.value >> CRC_BITS, self.bits.length)
        if sent == computed:
            return None
        return f"bad CRC: the frame says {sent:06X} but its bits give {computed:06X}"

    @property
    def reason(self) -> str:
        return self.crc_fault or preamble_fault(self.preamble, self.standard)


def preamble_fault(preamble: int, standard: Standard) -> str:
    known = ", ".join(f"{each:X}" for each in PREAMBLES[standard])
    return f"the preamble {preamble:02X} is none of {standard.upper()}'s ({known})"


#: Whatever a frame can be read as.
AnyMessage = Message | Undecoded | BadFrame
