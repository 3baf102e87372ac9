"""Reads EMS lines one by one, however they are spelled."""

from __future__ import annotations

from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError
from gnsscodec.files import sbas_lines as text
from gnsscodec.files.ems.line import BAND_FLAG, EmsLine
from gnsscodec.framing.lines import quoted
from gnsscodec.records import Damage, Record
from gnsscodec.sbas import standards
from gnsscodec.sbas.frame import LayoutChoice, read_frame
from gnsscodec.sbas.message import CRC_BITS, FRAME_BITS, AnyMessage, Standard, Undecoded
from gnsscodec.schema import Dissection

_FLAGGED_STANDARD: dict[str, Standard] = {"L1": "l1", "L5": "dfmc"}


def _band_and_length(flag: bytes, length: bytes) -> tuple[str, int]:
    band = flag.decode("latin-1")
    if not BAND_FLAG.fullmatch(band):
        raise DecodeError(
            f"the band flag {quoted(flag)} is not two characters of which the first is no hex digit"
        )
    band = band.upper() if band.upper() in _FLAGGED_STANDARD else band
    bits = text.hexadecimal(length, "bit count", 4)
    if not bits or (band == "L5" and bits != FRAME_BITS):
        raise DecodeError(f"a frame of band {band} cannot have {bits} bits")
    return band, bits


class LineReader(text.LineFramer):
    _crlf = False
    _passed = 0

    def pass_over(self, lines: int, *, crlf: bool) -> None:
        """Take note of sound lines that were read in bulk."""
        self._passed += lines
        self._crlf, self._title_lines_left = crlf, 0

    def _read_line(self, number: int, line: bytes) -> list[Record]:
        # A last line without an end is given that of the line before it.
        if line.endswith((b"\n", b"\r")):
            self._crlf = line.endswith(b"\r\n")
        return super()._read_line(number + self._passed, line)

    def _read_fields(self, number: int, line: bytes, fields: list[bytes]) -> list[Record]:
        if len(fields) not in (9, 11):
            raise DecodeError(f"an EMS line has 9 or 11 fields, and this has {len(fields)}")
        prn = text.whole_number(fields[0], "PRN", 3)
        if len(fields[0]) < 3:
            raise DecodeError(f"the PRN {quoted(fields[0])} is cut: it needs 3 digits")
        minute, second = text.start_of_minute(fields[1:6]), text.seconds(fields[6], "second", 61)
        band, length = _band_and_length(*fields[7:9]) if len(fields) == 11 else ("L1", FRAME_BITS)
        stated = text.whole_number(fields[-2], "type", 3)
        digits = text.hexadecimal(fields[-1], "frame", 2 * ((length + 7) // 8))
        frame, padding = divmod(digits, 1 << -length % 8)
        message: AnyMessage
        if length == FRAME_BITS:
            standard = self._standard(frame, prn, band, stated)
            if self._is_unwanted(EmsLine, prn, minute + second, frame, standard, stated):
                return []
            message = read_frame(frame, padding, standard, self.choices.layout(prn))
        else:
            message = Undecoded(undecoded=BitString(frame, length), padding=padding)
        type_column, type_column_for = text.column_fields(message, stated)
        record = EmsLine(
            prn=prn,
            gps_time=minute + second,
            band=band,
            message=message,
            type_column=type_column,
            type_column_for=type_column_for,
            crlf=self._crlf,
            second_60=second.seconds == 60,
            l1_is_flagged=band == "L1" and (len(fields) == 11 or second.microseconds > 0),
        )
        return text.with_report(record, number)

    def _standard(self, frame: int, prn: int, band: str, stated: int) -> Standard:
        """The flag says which, unless preamble and type column both belong to the other."""
        flagged = _FLAGGED_STANDARD.get(band)
        if flagged is None:
            return self.choices.standard(frame, prn, band, stated)
        start = frame >> FRAME_BITS - 16
        named = standards.by_type_column(start, stated) or flagged
        if named == flagged:
            return flagged
        return standards.by_start(start) or standards.by_content(frame >> CRC_BITS)


def _records(line: bytes | str, standard: Standard | None, layout: LayoutChoice) -> list[Record]:
    data = line.encode(errors="replace") if isinstance(line, str) else bytes(line)
    if (lines := len(data.strip().splitlines())) != 1:
        return [Damage(data=data or b" ", reason=f"expected one line, got {lines}")]
    reader = LineReader(standard=standard, dfmc_layout=layout)
    records = reader.feed(data) + reader.close()
    return records or [Damage(data=data, reason="the line holds no frame")]


def decode(
    line: bytes | str, *, standard: Standard | None = None, dfmc_layout: LayoutChoice = None
) -> EmsLine:
    """Decode one line. Any fault in it, a bad CRC included, raises ``DecodeError``."""
    first = _records(line, standard, dfmc_layout)[0]
    if isinstance(first, Damage):
        raise DecodeError(first.reason, "ems.line")
    assert isinstance(first, EmsLine)
    return first


def explain(
    line: bytes | str, *, standard: Standard | None = None, dfmc_layout: LayoutChoice = None
) -> Dissection:
    """Every field of the frame on one line."""
    return next(text.dissections([_records(line, standard, dfmc_layout)], dfmc_layout))
