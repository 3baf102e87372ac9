"""Which HAS orbit and clock corrections belong together (ICD 7.6), and which are withdrawn."""

from __future__ import annotations

import collections
from collections.abc import Iterator
from typing import Any, NamedTuple

from gnsscodec import has
from gnsscodec.corrections.answers import Status
from gnsscodec.records import Record, Special

NO_TIME = "the HAS messages have only a time of hour; give {}, within 30 minutes of the first"

#: The RINEX code of each signal that has one, by system and by the ICD's name.
RINEX_CODES = {
    system: {
        name: code
        for name, code in zip(has.SIGNALS[system], codes.split(), strict=True)
        if code != "-"
    }
    for system, codes in {
        "G": "1C - - 1S 1L 1X 2S 2L 2X 2P - 5I 5Q 5X - -",
        "E": "1B 1C 1X 5I 5Q 5X 7I 7Q 7X 8I 8Q 8X 6B 6C 6X -",
    }.items()
}

#: Seconds for which a mask ID and an IOD set ID keep their meaning (7.6.1).
_LINK_LIFETIME = 1800


def stops_service(record: Record) -> bool:
    return isinstance(record, has.Page | has.Mt1) and record.status == has.Status.DO_NOT_USE


def is_sound(message: has.Mt1) -> bool:
    """Unannounced bits in place of the padding mean that it was read with the wrong mask."""
    return not message.trailing or bool(message.reserved)


class Part(NamedTuple):
    """The orbit, the clock or a bias of one satellite, from one message."""

    #: The mask ID and the IOD set ID.
    link: tuple[int, int]
    time: float
    validity: int
    #: ``None`` if they are not available.
    values: tuple[float, ...] | None
    #: ``None`` for a bias, and for a clock that came before the orbits of its set.
    iod: int | None = None

    @property
    def end(self) -> float:
        return self.time + self.validity


def part_of(
    message: has.Mt1, time: float, block: Any, values: tuple[Any, ...], iod: int | None = None
) -> Part:
    link = message.mask_id, message.iod_set_id
    if isinstance(block.validity, Special):
        return Part(link, time, 0, None, iod)
    return Part(link, time, block.validity, None if None in values else values, iod)


class _Series:
    """The orbits or the clocks of one satellite: the newest of each set that still counts."""

    def __init__(self) -> None:
        self.newest: Part | None = None
        self.by_link: dict[tuple[int, int], Part] = {}

    def add(self, part: Part) -> bool:
        """Whether it is the newest. A long message can arrive after a later, short one."""
        newest = self.newest
        if newest and part.time < newest.time:
            if newest.values is not None and part.values is not None:
                self.by_link.setdefault(part.link, part)
            return False
        kept = self.by_link.values() if part.values is not None else ()
        self.by_link = {each.link: each for each in kept if each.end >= part.time}
        self.by_link[part.link] = self.newest = part
        return True


class Satellite:
    def __init__(self) -> None:
        self.orbits, self.clocks = _Series(), _Series()
        self.do_not_use = False

    def pair(self) -> tuple[Part, Part] | Status:
        """The newest clock that has an orbit of its own set, with that orbit; or why none has."""
        if self.do_not_use:
            return Status.DO_NOT_USE
        newest = self.orbits.newest, self.clocks.newest
        if any(part and part.values is None for part in newest):
            return Status.NOT_AVAILABLE
        if None in newest:
            return Status.NO_DATA
        for clock in sorted(self.clocks.by_link.values(), key=lambda part: -part.time):
            orbit = self.orbits.by_link.get(clock.link)
            if (
                orbit
                and orbit.values
                and clock.values
                and clock.iod in (None, orbit.iod)
                and abs(clock.time - orbit.time) <= _LINK_LIFETIME
            ):
                return orbit, clock
        return Status.ISSUE_MISMATCH


def _clocks(message: has.Mt1) -> Iterator[tuple[Any, Any]]:
    if full_set := message.clock_full_set_block:
        yield from ((full_set, clock) for clock in full_set.satellites)
    if subsets := message.clock_subset_block:
        yield from ((subsets, clock) for each in subsets.systems for clock in each.satellites)


class Links:
    def __init__(self) -> None:
        self.satellites: dict[str, Satellite] = collections.defaultdict(Satellite)

    def take(self, message: has.Mt1, time: float) -> list[str]:
        """Take a message with this reference time, and return the satellites that it corrects."""
        mask = message.mask or message.referenced_mask
        # These corrections are to a navigation message that the ICD has yet to name.
        reserved = {
            name
            for system in (mask.systems if mask else ())
            if system.navigation_message
            for name in system.satellites
        }
        touched = []
        for name, orbit in message.orbits.items():
            values = (
                (None,) if name in reserved else (orbit.radial, orbit.in_track, orbit.cross_track)
            )
            self.satellites[name].orbits.add(
                part_of(message, time, message.orbit_block, values, orbit.iod)
            )
            touched.append(name)
        iods = message.iods
        for block, clock in _clocks(message):
            name, forbidden = clock.satellite, clock.correction is Special.DO_NOT_USE
            value = None if forbidden or name in reserved else clock.correction
            satellite = self.satellites[name]
            if satellite.clocks.add(part_of(message, time, block, (value,), iods.get(name))):
                # Only a usable clock lifts the ban.
                satellite.do_not_use = forbidden or (satellite.do_not_use and value is None)
            touched.append(name)
        return list(dict.fromkeys(touched))


def biases(message: has.Mt1, time: float) -> Iterator[tuple[str, str, str, Part]]:
    """The kind (``"code"`` or ``"phase"``), satellite and signal of each bias, and the bias."""
    for cell, bias in message.code_biases.items():
        yield "code", *cell, part_of(message, time, message.code_bias_block, (bias,))
    for cell, phase in message.phase_biases.items():
        values = phase.bias, phase.discontinuity
        yield "phase", *cell, part_of(message, time, message.phase_bias_block, values)
