"""How RRLP numbers systems and satellites, and how its members relate to navigation records."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from gnsscodec import asn1, timescales
from gnsscodec.asn1.nodes import Integer
from gnsscodec.navigation import (
    SEMICIRCLE,
    KeplerianAlmanac,
    System,
    satellite_name,
    split_satellite,
)
from gnsscodec.records import Record
from gnsscodec.rrlp.ganss import GanssId

R = TypeVar("R", bound=Record)
S = TypeVar("S", bound=asn1.Sequence)

GANSS_IDS: Mapping[System, GanssId | None] = {
    System.GALILEO: None,
    **{System[each.name]: each for each in GanssId},
}
_FIRST_PRN = {System.SBAS: 120, System.QZSS: 193}

#: What a Galileo almanac's root of the semi-major axis is an offset from.
GALILEO_SQRT_A = math.sqrt(29_600_000)

# For each bit that RRLP sends, from the last: its place in the health of a RINEX record.
GALILEO_HEALTH = (4, 5, 0, 6, 3)
GALILEO_HEALTH_EXTENSION = (1, 2, 7, 8)
SBAS_HEALTH = (None, None, 2, 1, 0)

_TO_SI = {"semicircles": SEMICIRCLE, "km": 1000}


def sv_id_of(satellite: str) -> int:
    system, prn = split_satellite(satellite)
    return prn - _FIRST_PRN.get(system, 1)


def satellite_of(system: System, sv_id: int) -> str:
    return satellite_name(system, sv_id + _FIRST_PRN.get(system, 1))


def nominal_inclination(satellite: str) -> float:
    """The radians that an almanac's inclination is an offset from."""
    system, prn = split_satellite(satellite)
    if system is System.GALILEO:
        return 56 / 180 * SEMICIRCLE
    geostationary = system is System.BEIDOU and not 5 < prn < 59
    return 0.0 if geostationary else 0.3 * SEMICIRCLE


def almanac_epoch(almanac: KeplerianAlmanac) -> tuple[int, float]:
    """The week and the time of applicability, as the almanac's own system counts them."""
    time = timescales.from_week(almanac.week, almanac.time_of_applicability)
    return timescales.to_week(time, almanac.time_scale)


def spread(bits: int, places: Sequence[int | None]) -> int:
    return sum((bits >> at & 1) << place for at, place in enumerate(places) if place is not None)


def gather(health: int, places: Sequence[int | None]) -> int:
    return sum((health >> place & 1) << at for at, place in enumerate(places) if place is not None)


def _factor(unit: str | None) -> float:
    return _TO_SI.get((unit or "").partition("/")[0], 1)


def record_from(cls: type[R], *parts: asn1.Sequence, **others: Any) -> R:
    """A navigation record with the like-named members of ``parts``, in SI units and radians."""
    values = {
        name: value * _factor(part.units.get(name)) if isinstance(value, float) else value
        for part in parts
        for name in set(part.__struct_fields__) & set(cls.__struct_fields__)
        if (value := getattr(part, name)) is not None
    }
    return cls(**values | others)


def part_from(cls: type[S], record: Record, **others: Any) -> S:
    """The inverse of ``record_from``. ``others`` are in SI units too; ``None`` is sent as 0."""
    values = {}
    for member in cls.shape.members:
        if member.name in others or member.name in record.__struct_fields__:
            value = others[member.name] if member.name in others else getattr(record, member.name)
            if value is None:
                value = 0 if member.role == "required" else None
            elif isinstance(member, Integer) and member.scale:
                value /= _factor(member.unit)
                if member.unit == "semicircles" and member.count * member.scale == 2:
                    half_step = float(member.scale) / 2
                    value = (value + 1 + half_step) % 2 - 1 - half_step
            values[member.name] = value
    return cls(**values)
