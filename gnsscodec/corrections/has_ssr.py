"""Galileo HAS corrections as RTCM or IGS state space representation (SSR) messages."""

from __future__ import annotations

import collections
from collections.abc import Iterable, Iterator
from typing import Any, Literal

from gnsscodec import has
from gnsscodec.corrections import has_links
from gnsscodec.corrections.answers import Status
from gnsscodec.corrections.has_links import Part
from gnsscodec.corrections.state import seconds_of
from gnsscodec.errors import FormatError
from gnsscodec.navigation import SPEED_OF_LIGHT, carrier_frequency
from gnsscodec.records import Record
from gnsscodec.rtcm3 import ssr
from gnsscodec.rtcm3.ssr.families import Family
from gnsscodec.rtcm3.ssr.kinds import SatelliteSsr

_FAMILIES: dict[str, dict[str, type[Family]]] = {
    "rtcm": {"G": ssr.Gps, "E": ssr.Galileo},
    "igs": {"G": ssr.IgsGps, "E": ssr.IgsGalileo},
}
_WEEK = 604_800
#: The bits of a frame that any SSR header leaves for the satellites.
_ROOM = 8 * 1023 - 88
#: By kind of bias: the message, and the bits for a satellite and for each of its signals.
_BIASES = {"code": ("CodeBiases", 11, 19), "phase": ("PhaseBiases", 28, 32)}
_NO_RATES = {"radial_rate": 0.0, "along_track_rate": 0.0, "cross_track_rate": 0.0}


class Converter:
    """An SSR clock names no ephemeris: a receiver applies it with whatever orbit came last.

    So the orbits and clocks of a new IOD set are held back until both are there.
    """

    def __init__(self, flavour: str, time_option: str = "read() a reference_time") -> None:
        if flavour not in _FAMILIES:
            raise ValueError(f"the flavour is 'rtcm' or 'igs', not {flavour!a}")
        self._families, self._time_option = _FAMILIES[flavour], time_option
        self._iod_mask = 0xFF if flavour == "igs" else 0x3FF
        self._links = has_links.Links()
        self._orbits_sent: dict[str, Part] = {}
        self._clocks_sent: dict[str, Part] = {}
        #: What SSR cannot say, each once, in the order in which it was met.
        self.losses: dict[str, None] = {}

    def feed(self, record: Record) -> list[SatelliteSsr]:
        if has_links.stops_service(record):
            self._links = has_links.Links()
            self._lose_ban("the whole service")
            return []
        if not isinstance(record, has.Mt1) or not has_links.is_sound(record):
            return []
        if record.gps_time is None:
            raise FormatError(has_links.NO_TIME.format(self._time_option))
        time = seconds_of(record.gps_time)
        orbits, clocks = self._news(self._links.take(record, time))
        return [
            *self._messages("Orbit", orbits),
            *self._messages("Clock", clocks),
            *self._bias_messages(record, time),
        ]

    def _lose_ban(self, what: str) -> None:
        self.losses[
            f"HAS says not to use {what}. SSR cannot say that: its corrections stop, but a "
            "receiver keeps any earlier ones until they time out"
        ] = None

    def _news(self, names: list[str]) -> tuple[list[Any], list[Any]]:
        orbits, clocks = [], []
        for name in names:
            orbit, clock = self._sendable(name)
            if orbit and orbit.values and orbit != self._orbits_sent.get(name):
                self._orbits_sent[name] = orbit
                # HAS adds its orbit corrections, and SSR subtracts them.
                radial, along, cross = (0.0 - value for value in orbit.values)
                fields = {"radial": radial, "along_track": along, "cross_track": cross}
                iod = (orbit.iod or 0) & self._iod_mask
                orbits.append((name, orbit, fields | _NO_RATES | {"iod": iod}))
            if clock and clock.values and clock != self._clocks_sent.get(name):
                self._clocks_sent[name] = clock
                clocks.append((name, clock, {"c0": clock.values[0], "c1": 0.0, "c2": 0.0}))
        return orbits, clocks

    def _sendable(self, name: str) -> tuple[Part | None, Part | None]:
        satellite = self._links.satellites[name]
        pair = satellite.pair()
        if pair is Status.DO_NOT_USE:
            self._lose_ban(name)
            return None, None
        if isinstance(pair, Status):
            return None if name in self._clocks_sent else satellite.orbits.newest, None
        orbit, clock = pair
        if clock.time > orbit.end:
            return None, None
        return orbit, clock if orbit.time <= clock.end else None

    def _messages(
        self, kind: str, entries: list[tuple[str, Part, dict[str, Any]]], most: int = 63
    ) -> Iterator[SatelliteSsr]:
        """One for each system, reference time and validity, or more if it is too long."""
        batches = collections.defaultdict(list)
        for name, part, fields in entries:
            family = self._families[name[0]]
            item = getattr(family, kind).Satellite(satellite_id=family.satellite_id(name), **fields)
            batches[family, part.time, part.validity].append(item)
        for (family, time, validity), items in batches.items():
            for start in range(0, len(items), most):
                yield getattr(family, kind).build(
                    int(time) % _WEEK,
                    items[start : start + most],
                    update_interval=max(n for n in ssr.UPDATE_INTERVALS if n <= validity),
                    iod_ssr=0,
                    more_follow=start + most < len(items),
                )

    def _bias_messages(self, message: has.Mt1, time: float) -> Iterator[SatelliteSsr]:
        parts: dict[str, Part] = {}
        found: dict[str, dict[str, list[Any]]] = {kind: {} for kind in _BIASES}
        for kind, name, signal, part in has_links.biases(message, time):
            if part.values and not self._links.satellites[name].do_not_use:
                parts[kind] = part
                if bias := self._bias(kind, name, signal, part.values):
                    found[kind].setdefault(name, []).append(bias)
        for kind, (class_name, satellite_bits, signal_bits) in _BIASES.items():
            yaw = {"yaw": 0.0, "yaw_rate": 0.0} if kind == "phase" else {}
            entries = [
                (name, parts[kind], {"biases": tuple(biases), **yaw})
                for name, biases in found[kind].items()
            ]
            signals = max(map(len, found[kind].values()), default=0)
            most = _ROOM // (satellite_bits + signals * signal_bits)
            yield from self._messages(class_name, entries, most)

    def _bias(self, kind: str, name: str, signal: str, values: tuple[float, ...]) -> Any:
        family, code = self._families[name[0]], has_links.RINEX_CODES[name[0]].get(signal)
        if code is None or code not in family.signal_codes.values():
            self.losses[f"the biases of {signal} are left out: it has no SSR signal ID"] = None
            return None
        if kind == "code":
            return family.CodeBiases.Bias(signal_id=family.signal_id(code), bias=values[0])
        return family.PhaseBiases.Bias(
            signal_id=family.signal_id(code),
            integer=False,
            wide_lane_group=0,
            discontinuity_counter=int(values[1]),
            bias=round(values[0] * SPEED_OF_LIGHT / carrier_frequency(name, code), 4),
        )


def has_to_ssr(
    records: Iterable[Record], *, flavour: Literal["rtcm", "igs"] = "rtcm"
) -> Iterator[SatelliteSsr]:
    """The HAS messages among some records as SSR messages, each as soon as it can be sent."""
    converter = Converter(flavour)
    return (message for record in records for message in converter.feed(record))
