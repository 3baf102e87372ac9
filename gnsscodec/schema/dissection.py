"""The result of taking a frame apart, and how it prints."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError
from gnsscodec.records import Record, Special

_HEADINGS = ("bit", "field", "bits", "raw", "value", "ref")
_BITS_SHOWN = 32
#: A longer cell runs on, rather than widen its whole column.
_WIDEST = 60
_BOLD, _DIM, _RED, _GREEN, _YELLOW, _CYAN = "1", "2", "31", "32", "33", "36"


@dataclass(frozen=True)
class Row:
    """One field of a frame."""

    path: str
    #: Where its bits start, counted from 0.
    offset: int
    bits: BitString
    #: The bits as an integer with its sign; of a split field, all its parts together.
    raw: int | None
    value: Any
    unit: str | None = None
    ref: str | None = None

    @property
    def width(self) -> int:
        return self.bits.length


@dataclass
class Dissection:
    """Every field of a frame, up to the point of failure if there is one. Print it."""

    type_name: str
    rows: list[Row] = field(default_factory=list)
    message: Record | None = None
    error: DecodeError | None = None

    def include(self, inner: Dissection, offset: int, prefix: str = "") -> None:
        """Add the rows of something that lies ``offset`` bits into this frame."""
        self.rows += [
            replace(r, path=prefix + r.path, offset=r.offset + offset) for r in inner.rows
        ]
        if inner.error and not self.error:
            error = inner.error
            at = None if error.bit_offset is None else error.bit_offset + offset
            path = prefix + error.path if error.path else None
            self.error = DecodeError(error.reason, error.type_name, path, at)

    def __str__(self) -> str:
        return self.text()

    def text(self, *, colour: bool = False) -> str:
        """An aligned table; with ``colour``, for a terminal."""

        def painted(text: str, style: str) -> str:
            return f"\x1b[{style}m{text}\x1b[0m" if colour and style else text

        table = [_HEADINGS, *map(_cells, self.rows)] if self.rows else []
        widths = [
            max(min(len(cell), _WIDEST) for cell in column) for column in zip(*table, strict=True)
        ]
        lines = [painted(self.type_name, _BOLD)]
        for row, cells in zip([None, *self.rows], table, strict=False):
            aligned = [f"{c:{side}{w}}" for c, side, w in zip(cells, "><>><<", widths, strict=True)]
            styles = self._styles(row)[: max(i for i, cell in enumerate(cells, 1) if cell)]
            aligned[len(styles) - 1] = aligned[len(styles) - 1].rstrip()
            lines.append("  ".join(map(painted, aligned, styles)))
        if self.error:
            lines.append(painted(f"error: {self.error}", _RED))
        return "\n".join(lines)

    def _styles(self, row: Row | None) -> tuple[str, ...]:
        if row is None:
            return (_BOLD,) * 6
        if self.error and self.error.path == row.path:
            return (_RED,) * 6
        unusual = row.value is None or isinstance(row.value, Special)
        return _DIM, _CYAN, _DIM, "", _YELLOW if unusual else _GREEN, _DIM


def _cells(row: Row) -> tuple[str, ...]:
    digits = format(row.bits.value, f"0{row.width}b") if row.width else ""
    if row.width > _BITS_SHOWN:
        digits = f"{digits[:20]}.. ({row.width})"
    raw = "" if row.raw is None or row.width > 53 else str(row.raw)
    return str(row.offset), row.path, digits, raw, _shown(row), row.ref or ""


def _shown(row: Row) -> str:
    match row.value:
        case None:
            return "not available"
        case Special():
            return row.value.value.replace("_", " ")
        case BitString():
            return str(row.value)
        case bytes():
            return row.value.hex()
        case Record():
            return row.value.table_name()
        case int() | float() if row.unit:
            return f"{row.value!r} {row.unit}"
    # ascii() keeps control characters in a message's text away from the terminal.
    return ascii(row.value)
