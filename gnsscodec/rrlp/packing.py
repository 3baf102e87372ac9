"""Joining small pieces of assistance, each about one satellite, into one message."""

from __future__ import annotations

from typing import Any

from gnsscodec import asn1
from gnsscodec.bits import BitString

#: Members that hold for all the satellites beside them, whether they are present or absent.
_SHARED = ("almanac_id", "descriptors", "global_descriptors")


class Clash(Exception):
    """Two pieces disagree on something that a message says but once, such as an almanac's week."""


def _joined_lists(name: str, first: tuple[Any, ...], second: tuple[Any, ...]) -> tuple[Any, ...]:
    last, new = first[-1], second[0]
    if name == "systems" and last.ganss_id == new.ganss_id:
        ranges = [getattr(each, "almanac_range", None) for each in (last, new)]
        if last.almanac and new.almanac and ranges[0] != ranges[1]:
            raise Clash
        return (*first[:-1], joined(last, new))
    if name == "sets" and last.replace(satellites=()) == new.replace(satellites=()):
        return (*first[:-1], joined(last, new))
    return first + second


def joined(first: Any, second: Any, name: str = "") -> Any:
    """What says all that two pieces say, or ``Clash``."""
    if (first is None or second is None) and name not in _SHARED:
        return second if first is None else first
    if name == "satellite_mask":
        return BitString(first.value | second.value, first.length)
    if isinstance(first, tuple) and name not in _SHARED:
        return _joined_lists(name, first, second)
    if isinstance(first, asn1.Sequence | asn1.Choice) and name not in _SHARED:
        names = [member.name for member in first.shape.members]
        return first.replace(**{x: joined(getattr(first, x), getattr(second, x), x) for x in names})
    if first != second:
        raise Clash
    return first
