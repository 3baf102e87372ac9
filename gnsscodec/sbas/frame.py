"""One frame: preamble, type, data and CRC-24Q in 250 bits."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from gnsscodec.bits import BitString
from gnsscodec.coding.crc import calculate_crc24q
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.sbas import standards
from gnsscodec.sbas.message import (
    CRC_BITS,
    DECLARED,
    FRAME_BITS,
    FRAME_BYTES,
    MESSAGE_BITS,
    PADDING_BITS,
    PREAMBLE_BITS,
    PREAMBLES,
    AnyMessage,
    BadFrame,
    Message,
    Standard,
    Undecoded,
    preamble_fault,
)
from gnsscodec.schema import Dissection, Row, dissect
from gnsscodec.schema.codec import decode_int, encode_int

LAYOUTS = ("A", "B", "C")
#: One letter for all satellites, or a letter by PRN.
LayoutChoice = str | Mapping[int, str] | None

_BDSBAS_LAYOUTS = dict.fromkeys((130, 143, 144), "A")
#: Far more than any sky holds, and a bound on the memory that made-up PRNs can take.
_MOST_HISTORIES = 4096


def class_of(standard: Standard, number: int, layout: str) -> type[Message] | None:
    """A type that a layout leaves unchanged is read as layout B."""
    return (
        DECLARED.get((standard, number, None))
        or DECLARED.get((standard, number, layout))
        or DECLARED.get((standard, number, "B"))
    )


def with_crc(bits: int) -> int:
    """The 250 bits of a frame from its first 226."""
    return bits << CRC_BITS | calculate_crc24q(bits.to_bytes(29))


def has_good_crc(frame: int) -> bool:
    return not calculate_crc24q(frame.to_bytes(FRAME_BYTES))


def _bits_and_padding(frame: bytes | BitString) -> tuple[int, int]:
    if isinstance(frame, BitString):
        if frame.length == FRAME_BITS:
            return frame.value, 0
        raise DecodeError(f"a frame has {FRAME_BITS} bits, not {frame.length}", "sbas")
    if len(frame) != FRAME_BYTES:
        raise DecodeError(f"a frame fills {FRAME_BYTES} bytes, not {len(frame)}", "sbas")
    return divmod(int.from_bytes(frame), 1 << PADDING_BITS)


class Choices:
    """Settles the standard and the layout of each frame of a stream."""

    def __init__(self, standard: Standard | None, dfmc_layout: LayoutChoice) -> None:
        if standard not in (None, *PREAMBLES):
            raise ValueError(f"the standard is 'l1' or 'dfmc', not {standard!a}")
        self.given_standard = standard
        self._layouts: Mapping[Any, str]
        if isinstance(dfmc_layout, str):
            self._layouts, self._other_layout = {}, dfmc_layout
        else:
            self._layouts, self._other_layout = {**_BDSBAS_LAYOUTS, **(dfmc_layout or {})}, "B"
        for layout in (self._other_layout, *self._layouts.values()):
            if layout not in LAYOUTS:
                raise ValueError(f"a DFMC layout is 'A', 'B' or 'C', not {layout!a}")
        self._histories: dict[tuple[int | None, str | None], standards.History] = {}

    def layout(self, prn: int | None) -> str:
        return self._layouts.get(prn, self._other_layout)

    def standard(
        self, frame: int, prn: int | None, band: str | None, stated: int | None = None
    ) -> Standard:
        """Of the next 250 bits of a satellite. ``stated`` is the type that a file gives them."""
        if band == "L1":
            return "l1"
        if self.given_standard:
            return self.given_standard
        if not has_good_crc(frame):
            start = frame >> FRAME_BITS - 16
            return standards.by_type_column(start, stated) or standards.by_start(start) or "l1"
        history = self._histories.get((prn, band))
        if history is None:
            if len(self._histories) >= _MOST_HISTORIES:
                self._histories.clear()
            history = self._histories[prn, band] = standards.History()
        return history.settle(frame >> CRC_BITS, stated)


class StreamDecoder:
    """Decodes frames in the order of their arrival, so that neighbours tell L1 from DFMC.

    ``standard`` settles that instead, wherever the band is not L1. ``dfmc_layout`` is ``"A"``,
    ``"B"`` or ``"C"``, or a mapping from PRNs to those. It defaults to A for BDSBAS
    (PRN 130, 143 and 144) and to B for all others.
    """

    def __init__(
        self, *, standard: Standard | None = None, dfmc_layout: LayoutChoice = None
    ) -> None:
        self._choices = Choices(standard, dfmc_layout)

    def decode(
        self, frame: bytes | BitString, *, prn: int | None = None, band: str | None = None
    ) -> Message | Undecoded | BadFrame:
        """A frame of 32 bytes or 250 bits. One with a bad CRC or preamble is a ``BadFrame``."""
        bits, padding = _bits_and_padding(frame)
        standard = self._choices.standard(bits, prn, band)
        return read_frame(bits, padding, standard, self._choices.layout(prn))


def read_frame(frame: int, padding: int, standard: Standard, layout: str) -> AnyMessage:
    """The record for 250 bits whose standard is settled."""
    start = frame >> FRAME_BITS - 16
    if not has_good_crc(frame) or not standards.has_preamble(start, standard):
        return BadFrame(bits=BitString(frame, FRAME_BITS), standard=standard, padding=padding)
    cls = class_of(standard, standards.number_in(start, standard), layout)
    if cls is not None:
        try:
            message = decode_int(cls, frame >> CRC_BITS, MESSAGE_BITS)[0]
        except DecodeError:
            pass  # Only a caller's own declaration can refuse bits; the frame is kept whole.
        else:
            return message.replace(padding=padding) if padding else message
    bits = BitString(frame >> CRC_BITS, MESSAGE_BITS)
    return Undecoded(undecoded=bits, standard=standard, padding=padding)


def error_of(bad: BadFrame) -> DecodeError:
    path, offset = ("crc", MESSAGE_BITS) if bad.crc_fault else ("preamble", 0)
    return DecodeError(bad.reason, "sbas", path, offset)


def decode(
    frame: bytes | BitString, *, standard: Standard | None = None, dfmc_layout: str = "B"
) -> Message | Undecoded:
    """Decode a frame of 32 bytes or 250 bits, or raise ``DecodeError``.

    Without ``standard`` (``"l1"`` or ``"dfmc"``) the preamble tells which it is. Where that fits
    both, the reading that makes physical sense is taken; say which if you know.
    """
    message = StreamDecoder(standard=standard, dfmc_layout=dfmc_layout).decode(frame)
    if isinstance(message, BadFrame):
        raise error_of(message)
    return message


def encode_bits(message: Message | Undecoded | BadFrame) -> BitString:
    """The bits of a frame, or ``EncodeError``. All but a ``BadFrame`` get a new CRC."""
    if isinstance(message, BadFrame):
        return _sized(message.bits, FRAME_BITS, message, "bits")
    if isinstance(message, Message):
        bits = encode_int(message)[0]
    elif not isinstance(message, Undecoded):
        raise EncodeError(f"{type(message).__name__} is no SBAS message")
    elif message.standard is None:
        return message.undecoded
    else:
        bits = _sized(message.undecoded, MESSAGE_BITS, message, "undecoded").value
    assert message.standard
    preamble = bits >> MESSAGE_BITS - PREAMBLE_BITS[message.standard]
    if preamble not in PREAMBLES[message.standard]:
        raise EncodeError(preamble_fault(preamble, message.standard), message.type_name, "preamble")
    return BitString(with_crc(bits), FRAME_BITS)


def _sized(bits: BitString, length: int, message: AnyMessage, path: str) -> BitString:
    if len(bits) != length:
        raise EncodeError(f"expected {length} bits, got {len(bits)}", message.type_name, path)
    return bits


def encode(message: Message | Undecoded | BadFrame) -> bytes:
    """As ``encode_bits``, filled to whole bytes: 32, but for an experimental frame."""
    return padded(encode_bits(message), message)


def padded(bits: BitString, message: AnyMessage) -> bytes:
    spare = -bits.length % 8
    if message.padding not in range(1 << spare):
        reason = f"{message.padding!r} is outside 0..{(1 << spare) - 1}"
        raise EncodeError(reason, message.type_name, "padding")
    return (bits.value << spare | int(message.padding)).to_bytes((bits.length + 7) // 8)


def explain(
    frame: bytes | BitString, *, standard: Standard | None = None, dfmc_layout: str = "B"
) -> Dissection:
    """Every field of a frame; of a damaged one, what its bits would mean."""
    decoder = StreamDecoder(standard=standard, dfmc_layout=dfmc_layout)
    try:
        return explain_message(decoder.decode(frame), dfmc_layout)
    except DecodeError as error:
        return Dissection("sbas", error=error)


def explain_message(message: AnyMessage, layout: str = "B") -> Dissection:
    """``layout`` serves a ``BadFrame``, which names none."""
    frame, standard, number = encode_bits(message), message.standard, message.number
    if standard is None or number is None:
        return Dissection(
            str(message.type_name), [Row("undecoded", 0, frame, None, frame)], message
        )
    bits = BitString(frame.value >> CRC_BITS, MESSAGE_BITS)
    cls = type(message) if isinstance(message, Message) else class_of(standard, number, layout)
    if cls and not isinstance(message, Undecoded):
        result = dissect(cls, bits)
    else:
        result = Dissection(f"sbas.{standard}.{number}", [Row("undecoded", 0, bits, None, bits)])
    crc = BitString(frame.value % (1 << CRC_BITS), CRC_BITS)
    result.rows.append(Row("crc", MESSAGE_BITS, crc, crc.value, crc))
    if isinstance(message, BadFrame):
        result.message, result.error = None, error_of(message)
    else:
        result.message = message
    return result
