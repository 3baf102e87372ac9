"""Cutting a line into cells, and one cell to and from its text."""

from __future__ import annotations

import csv
import math
import numbers
import re
from typing import Any

from gnsscodec.files.pegasus.table import Cell, Spec
from gnsscodec.framing.lines import quoted

DELIMITERS = (";", "\t", ",", " ")
#: JSON carries no larger whole number safely.
_LARGEST = 2**53

_NUMBER = re.compile(r"([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:[EeDd]([+-]?\d+)|([+-]\d{2,3}))?", re.A)
#: A mark that is no decimal mark for certain: another mark follows it, or it is a blank.
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' \u202f\u2019])\d{3}(?:\1\d{3})*([.,]\d*)?", re.A)
_ONE_GROUP = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.A)
_HEX = re.compile(r"[0-9A-F]+")
_MASK_AS_NUMBER = re.compile(r"\d*[1-9]\d*|[\d.,]+E\+\d+", re.A)
_BLANK_SEPARATED = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')


def split(line: str, delimiter: str) -> list[str]:
    """The cells, without their quotes and padding. With blanks between them, none is empty."""
    if '"' not in line:
        cells = line.split(None if delimiter == " " else delimiter)
    elif delimiter == " ":
        cells = [bare or inner.replace('""', '"') for inner, bare in _BLANK_SEPARATED.findall(line)]
    else:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise ValueError(str(error)) from None
    if len(cells) == 1 and delimiter in cells[0] and cells[0] != line:
        # A spreadsheet that expects another delimiter keeps the whole line as one quoted cell.
        return split(cells[0], delimiter) if line.startswith('"') else cells
    return [cell.strip() for cell in cells]


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


class Numbers:
    """Reads the numbers of one file, all of which must have the same decimal mark."""

    def __init__(self, delimiter: str | None = None, *, fortran: bool = False) -> None:
        self.mark: str | None = None
        self._delimiter = delimiter
        #: Whether an exponent may lack its letter. In a table, that would be a date.
        self._fortran = fortran

    def real(self, cell: str) -> float:
        plain = self._ungrouped(cell.replace("\u2212", "-"))
        match = _NUMBER.fullmatch(plain)
        if not match or (match[3] and not (self._fortran and "." in plain)):
            raise ValueError(f"{quoted(cell)} is no number")
        if self._delimiter == "," and self.mark != "," and _ONE_GROUP.fullmatch(plain):
            raise ValueError(_two_readings(cell))
        if mark := "." if "." in plain else "," if "," in plain else None:
            self.mark = self.mark or mark
            if mark != self.mark:
                raise ValueError(
                    f"{quoted(cell)} has {mark!r} where earlier numbers have the decimal mark "
                    f"{self.mark!r}: save the file with one mark, and none between thousands"
                )
        value = float(f"{match[1].replace(',', '.')}e{match[2] or match[3] or 0}")
        if math.isinf(value):
            raise ValueError(f"{quoted(cell)} is too large")
        return value

    def whole(self, cell: str) -> int:
        if _ONE_GROUP.fullmatch(cell):
            raise ValueError(_two_readings(cell))
        mark = self.mark
        value = self.real(cell)
        if not value.is_integer():
            self.mark = mark
            raise ValueError(f"{quoted(cell)} is no whole number")
        if abs(value) >= _LARGEST:
            raise ValueError(f"{quoted(cell)} is too large")
        return int(value)

    @staticmethod
    def _ungrouped(cell: str) -> str:
        match = _GROUPED.fullmatch(cell)
        if not match:
            return cell
        group, fraction = match[1], match[2] or ""
        could_be_decimal = group in ".," and not fraction and cell.count(group) == 1
        return cell if could_be_decimal or fraction[:1] == group else cell.replace(group, "")


def _two_readings(cell: str) -> str:
    return f"the comma in {quoted(cell)} may mark decimals or thousands: save numbers ungrouped"


def parse(spec: Spec, cell: str, numbers: Numbers, *, short_masks: bool) -> Cell:
    """The value of a cell, or ``ValueError``."""
    if not cell:
        return None
    if spec.digits:
        return _mask(cell, spec.digits, short_masks)
    if spec.column.type is str:
        return cell
    if cell.lower() == "nan":
        return None
    return numbers.whole(cell) if spec.column.type is int else numbers.real(cell)


def _mask(cell: str, digits: int, may_be_short: bool) -> str:
    mask = cell.upper().removeprefix("'")
    if len(mask) < digits and _MASK_AS_NUMBER.fullmatch(mask):
        raise ValueError(
            f"{quoted(cell)} is a mask that was taken for a number, and has lost digits: "
            "import this column into the spreadsheet as text"
        )
    is_short = len(mask) < digits and not may_be_short and mask != "0"
    if not _HEX.fullmatch(mask) or len(mask) > digits or is_short:
        raise ValueError(f"{quoted(cell)} is no mask of {digits} hex digits")
    return mask.ljust(digits, "0")


def quote(text: str) -> str:
    if not isinstance(text, str) or "\r" in text or "\n" in text:
        raise ValueError(f"expected one line of text, got {ascii(text)[:60]}")
    return '"' + text.replace('"', '""') + '"'


def spell(spec: Spec, value: Any, format: str) -> str:
    """The text of a cell, which reads back as the same value; or ``ValueError``."""
    kind = spec.column.type
    if value is None:
        return ""
    if kind is str:
        if spec.digits:
            if not (
                isinstance(value, str) and re.fullmatch(f"(?i)[0-9a-f]{{{spec.digits}}}", value)
            ):
                raise ValueError(f"expected {spec.digits} hex digits, got {ascii(value)[:60]}")
            return quote(value.upper())
        return value if isinstance(value, str) and value.isdigit() else quote(value)
    return spell_whole(value) if kind is int else spell_real(value, format)


def spell_whole(value: Any) -> str:
    if type(value) is not int and not _finite(value).is_integer():
        raise ValueError(f"expected a whole number, got {value}")
    if abs(value) >= _LARGEST:
        raise ValueError("the number is too large")
    return str(int(value))


def spell_real(value: Any, format: str) -> str:
    number = _finite(value)
    if format and float(text := f"{number:{format}}") == number:
        return text
    return repr(number).upper().removesuffix(".0")


def _finite(value: Any) -> float:
    if type(value) is not float and not isinstance(value, numbers.Real):
        raise ValueError(f"expected a number, got {ascii(value)[:60]}")
    if not abs(value) < 1e308:  # type: ignore[operator]
        raise ValueError("expected a finite number; an empty cell is None")
    return float(value)
