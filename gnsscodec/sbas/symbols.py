"""The signal after despreading: frames without gaps, in a rate 1/2 code, 500 symbols a second."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from gnsscodec.errors import EncodeError
from gnsscodec.records import Damage, Record
from gnsscodec.sbas import standards
from gnsscodec.sbas.frame import (
    Choices,
    LayoutChoice,
    class_of,
    encode_bits,
    has_good_crc,
    read_frame,
)
from gnsscodec.sbas.message import (
    CRC_BITS,
    FRAME_BITS,
    PREAMBLE_BITS,
    PREAMBLES,
    BadFrame,
    Message,
    Standard,
    Undecoded,
)
from gnsscodec.sbas.received import ReceivedFrame

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

FRAME_SYMBOLS = 2 * FRAME_BITS
_ONES = (1 << FRAME_BITS) - 1
#: The CRC is cyclic, so a frame with zeros at its edges also passes when shifted, up to this far.
_NEARBY = 2 * CRC_BITS
#: Bits of the neighbours' preambles that must agree before a frame found by searching is believed.
_ENOUGH_EVIDENCE = 8
#: A longer stretch without frames is reported in pieces.
_LONGEST_GAP = 60 * FRAME_SYMBOLS


class SymbolFrame(ReceivedFrame, type_name="sbas.symbol_frame"):
    """A frame that was found among symbols, which tell neither its time nor its band."""

    #: The number of symbols before its first.
    offset: int
    #: Whether the symbols were inverted, as a carrier loop may leave them.
    inverted: bool = False


def encode_symbols(
    messages: Iterable[Message | Undecoded | BadFrame],
    *,
    previous: Message | Undecoded | BadFrame | None = None,
) -> NDArray[np.uint8]:
    """500 symbols, 0 or 1, for each message. Each keeps the preamble that it has.

    The code runs on from frame to frame: to continue a stream, give its last message as
    ``previous``.
    """
    import numpy as np

    from gnsscodec.coding import convolutional_encode

    def bits_of(run: Iterable[Message | Undecoded | BadFrame]) -> NDArray[np.uint8]:
        frames = []
        for message in run:
            frame = encode_bits(message)
            if len(frame) != FRAME_BITS:
                reason = f"a frame on the air has {FRAME_BITS} bits, not {len(frame)}"
                raise EncodeError(reason, message.type_name)
            frames.append(bytes(frame))
        rows = np.frombuffer(b"".join(frames), np.uint8).reshape(-1, 32)
        return np.unpackbits(rows, axis=1, count=FRAME_BITS).ravel()

    return convolutional_encode(bits_of(messages), previous=bits_of([previous] if previous else []))


def decode_symbols(
    symbols: ArrayLike,
    *,
    soft: bool = False,
    prn: int | None = None,
    standard: Standard | None = None,
    dfmc_layout: LayoutChoice = None,
) -> list[Record]:
    """All that a ``SymbolFramer`` finds in a whole recording."""
    framer = SymbolFramer(soft=soft, prn=prn, standard=standard, dfmc_layout=dfmc_layout)
    return framer.feed(symbols) + framer.close()


class _Candidate(NamedTuple):
    """A place where the CRC and the preamble are good. The greatest of some is the likeliest."""

    in_rotation: int
    is_l1: bool
    has_known_type: bool
    offset: int
    inverted: bool
    is_confirmed: bool


class SymbolFramer:
    """Finds frames in a stream of symbols that may start anywhere, slip, and be inverted.

    Hard symbols are 0 or 1; ``soft`` ones are signed, and positive for 0. The records are
    ``SymbolFrame``, and a ``Damage`` report, with an offset in symbols, for each stretch between
    them. The other options are those of ``StreamDecoder``. It does no I/O.
    """

    def __init__(
        self,
        *,
        soft: bool = False,
        prn: int | None = None,
        standard: Standard | None = None,
        dfmc_layout: LayoutChoice = None,
    ) -> None:
        from gnsscodec.coding import ViterbiDecoder

        self._choices, self._prn = Choices(standard, dfmc_layout), prn
        self._standards = [standard] if standard else list(PREAMBLES)
        # One decoder pairs the symbols from the first on, and one from the second on.
        self._decoders = ViterbiDecoder(soft=soft), ViterbiDecoder(soft=soft)
        #: What each gave, as the digits 0 and 1, from the symbol ``_dropped`` on.
        self._digits = bytearray(), bytearray()
        self._dropped = self._received = 0
        #: Where the last frame ended, and its polarity.
        self._lock: tuple[int, bool] | None = None
        #: Where to look next, and up to where symbols are accounted for.
        self._next = self._reported = 0
        self._is_tracking = False

    def feed(self, symbols: ArrayLike) -> list[Record]:
        """The records that ``symbols`` settle: a frame comes up to three seconds after its end."""
        import numpy as np

        array = np.asarray(symbols)
        even = self._decoders[0].feed(array)
        odd = self._decoders[1].feed(array if self._received else array[1:])
        self._received += len(array)
        return self._advance(even, odd, is_final=False)

    def close(self) -> list[Record]:
        """What is left at the end of the stream."""
        records = self._advance(self._decoders[0].close(), self._decoders[1].close(), is_final=True)
        return records + self._report_until(self._received)

    def _advance(
        self, even: NDArray[np.uint8], odd: NDArray[np.uint8], *, is_final: bool
    ) -> list[Record]:
        for digits, bits in zip(self._digits, (even, odd), strict=True):
            digits += (bits + ord("0")).tobytes()
        settled = self._dropped + 2 * min(map(len, self._digits))
        records: list[Record] = []
        while True:
            ahead = FRAME_SYMBOLS if self._is_tracking else 2 * FRAME_SYMBOLS + _NEARBY
            if self._next > (self._received if is_final else settled - ahead):
                break
            records += self._track() if self._is_tracking else self._search()
        spare = (self._next - self._dropped - FRAME_SYMBOLS - _NEARBY) // 2
        if spare > 0:
            self._dropped += 2 * spare
            for digits in self._digits:
                del digits[:spare]
        return records

    def _frame_at(self, offset: int, inverted: bool) -> int | None:
        """``None`` where the stream does not hold a whole frame."""
        start, phase = divmod(offset - self._dropped, 2)
        digits = self._digits[phase][start : start + FRAME_BITS]
        if offset < 0 or len(digits) < FRAME_BITS:
            return None
        return int(digits, 2) ^ _ONES * inverted

    def _standards_of(self, frame: int | None) -> list[Standard]:
        """Those in which it is a sound frame."""
        if frame is None or not has_good_crc(frame):
            return []
        return [s for s in self._standards if standards.has_preamble(frame >> FRAME_BITS - 16, s)]

    def _track(self) -> list[Record]:
        assert self._lock
        if self._standards_of(self._frame_at(*self._lock)):
            return self._take(*self._lock)
        self._is_tracking = False
        self._next -= _NEARBY  # Lost symbols bring the next frame forward.
        return []

    def _search(self) -> list[Record]:
        if self._candidates(self._next):
            nearby = range(self._next, self._next + _NEARBY + 1, 2)
            best = max(each for offset in nearby for each in self._candidates(offset))
            if best.is_confirmed:
                return self._take(best.offset, best.inverted)
        self._next += 1
        if self._next - self._reported >= _LONGEST_GAP + FRAME_SYMBOLS:
            return self._report_until(self._reported + _LONGEST_GAP)
        return []

    def _candidates(self, offset: int) -> list[_Candidate]:
        upright = self._frame_at(offset, False)
        if upright is None:
            return []
        return [
            self._weigh(frame, standard, offset, inverted)
            for inverted, frame in ((False, upright), (True, upright ^ _ONES))
            for standard in self._standards_of(frame)
        ]

    def _weigh(self, frame: int, standard: Standard, offset: int, inverted: bool) -> _Candidate:
        cycle, width = PREAMBLES[standard], PREAMBLE_BITS[standard]
        turn = cycle.index(frame >> FRAME_BITS - width)
        in_rotation = evidence = 0
        for step in (-1, 1):
            neighbour = self._frame_at(offset + step * FRAME_SYMBOLS, inverted)
            if neighbour is None:
                evidence += _ENOUGH_EVIDENCE // 2
                continue
            if neighbour >> FRAME_BITS - width == cycle[(turn + step) % len(cycle)]:
                in_rotation += 1
                evidence += width
            if self._standards_of(neighbour):
                evidence += CRC_BITS
        if self._lock and (offset - self._lock[0]) % FRAME_SYMBOLS == 0:
            evidence += _ENOUGH_EVIDENCE
        number = standards.number_in(frame >> FRAME_BITS - 16, standard)
        return _Candidate(
            in_rotation,
            standard == "l1",
            class_of(standard, number, "B") is not None,
            offset,
            inverted,
            evidence >= _ENOUGH_EVIDENCE,
        )

    def _take(self, offset: int, inverted: bool) -> list[Record]:
        frame, prn = self._frame_at(offset, inverted), self._prn
        assert frame is not None
        standard = self._choices.standard(frame, prn, None)
        message = read_frame(frame, 0, standard, self._choices.layout(prn))
        records = self._report_until(offset)
        self._next = self._reported = offset + FRAME_SYMBOLS
        self._lock, self._is_tracking = (self._next, inverted), True
        found = SymbolFrame(
            prn=prn, gps_time=None, band=None, message=message, offset=offset, inverted=inverted
        )
        return [*records, found]

    def _report_until(self, end: int) -> list[Record]:
        start, self._reported = self._reported, max(end, self._reported)
        if end <= start:
            return []
        return [Damage(data=b"", reason=f"{end - start} symbols hold no whole frame", offset=start)]
