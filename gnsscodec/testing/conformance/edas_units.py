"""The vectors of the EDAS control header. Those of the messages under it have their own types."""

from __future__ import annotations

from collections.abc import Iterator

from gnsscodec import edas
from gnsscodec.bits import BitString
from gnsscodec.edas.header import CRC_SIZE, HEADER_SIZE, Control
from gnsscodec.schema import dissect
from gnsscodec.testing import damage
from gnsscodec.testing.builder import Builder
from gnsscodec.testing.conformance import declared, per_cases
from gnsscodec.testing.conformance.vectors import (
    Expected,
    Subject,
    Vector,
    json_value,
    numbered,
    rejection,
)

_FLAGS: dict[str, list[object]] = {
    "quota": list(edas.Quota),
    "upstream_crc_failed": [True],
    "no_data": [True],
    "spare": [1, 1 << 19, (1 << 20) - 1],
}


def _accepted(data: bytes, reason: str, path: str | None = None) -> Vector:
    rows = dissect(Control, BitString.from_bytes(data[CRC_SIZE:HEADER_SIZE])).rows
    return Vector(
        input=data.hex(),
        expect="accept",
        reason=f"{path}: {reason}" if path else reason,
        path=path,
        ref=Control.ref,
        fields={
            row.path: Expected(
                offset=8 * CRC_SIZE + row.offset,
                width=row.width,
                raw=row.raw,
                value=json_value(row.value, row.bits),
            )
            for row in rows
        },
    )


def _vectors() -> Iterator[Vector]:
    framed = (edas.GeoObservations, edas.Atc, edas.PhaseCentrePart)
    bodies = [Builder(cls=cls, capacity=8 * 1023).build().dissection.message for cls in framed]
    bodies += [
        per_cases.holding(edas.ReceiverMeasurements),
        per_cases.holding(edas.NavigationCorrection),
    ]
    units = [edas.decode(edas.encode(body)) for body in bodies if body]
    yield _accepted(edas.encode(units[0]), "a plain unit")
    units.append(edas.Unit(body_type=edas.BodyType.SYSTEM_INFORMATION, no_data=True))
    for unit in units:
        yield _accepted(edas.encode(unit), unit.body_type.name, "body_type")
    for name, values in _FLAGS.items():
        for value in values:
            data = edas.encode(units[0].replace(**{name: value}))
            yield _accepted(data, f"the code {value:d}", name)
    for data in (edas.encode(units[0]), edas.encode(units[len(framed)])):
        bits = BitString.from_bytes(data)
        faults = [damage.flipped(bits, [place]) for place in (0, 31, bits.length - 1)]
        faults.append(damage.truncated(data, len(data) - 1))
        yield from (rejection(fault, Control.ref) for fault in faults)


def subject() -> Subject:
    found: Subject = Subject(
        "edas.unit",
        None,
        lambda: declared.field_notes(Control),
        lambda: numbered(found, _vectors()),
    )
    return found
