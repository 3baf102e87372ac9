"""The result of taking a frame apart, and how it prints."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from gnsscodec.bits import BitString
from gnsscodec.errors import DecodeError
from gnsscodec.records import Record

_BITS_SHOWN = 32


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
        table = [("bit", "field", "bits", "raw", "value", "ref"), *map(_cells, self.rows)]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = [self.type_name]
        for cells in table if self.rows else ():
            aligned = (f"{c:{side}{w}}" for c, side, w in zip(cells, "><>><<", widths, strict=True))
            lines.append("  ".join(aligned).rstrip())
        if self.error:
            lines.append(f"error: {self.error}")
        return "\n".join(lines)


def _cells(row: Row) -> tuple[str, ...]:
    digits = format(row.bits.value, f"0{row.width}b") if row.width else ""
    if row.width > _BITS_SHOWN:
        digits = f"{digits[:20]}.. ({row.width})"
    raw = "" if row.raw is None or row.width > 53 else str(row.raw)
    if row.value is None:
        value = "not available"
    else:
        # ascii() keeps control characters in a message's text away from the terminal.
        value = str(row.value) if isinstance(row.value, BitString) else ascii(row.value)
        value += f" {row.unit}" if row.unit and isinstance(row.value, int | float) else ""
    return str(row.offset), row.path, digits, raw, value, row.ref or ""
