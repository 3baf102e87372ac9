"""From strings to ephemerides and almanacs."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from gnsscodec import timescales
from gnsscodec.bits import BitString
from gnsscodec.navigation.almanacs import GlonassAlmanac
from gnsscodec.navigation.ephemerides import GlonassEphemeris
from gnsscodec.navigation.glonass.codec import ReceivedString, as_value, checked_number, decode
from gnsscodec.navigation.glonass.strings import (
    AlmanacEnd,
    AlmanacStart,
    String1,
    String2,
    String3,
    String4,
)
from gnsscodec.navigation.novelty import Novelty
from gnsscodec.navigation.satellites import SEMICIRCLE, System, satellite_name
from gnsscodec.records import Record
from gnsscodec.timescales import SECONDS_PER_DAY

_STRING_SECONDS, _FRAME_SECONDS = 2, 30
_INTERVAL_DAYS = 1461
_MOSCOW_SECONDS = 3 * 3600


@dataclass
class _Frame:
    """The strings of one satellite that are known to belong to one frame."""

    strings: dict[int, Any] = field(default_factory=dict)
    last_value: int = 0
    last_time: datetime | None = None

    def goes_on_with(self, value: int, gps_time: datetime | None) -> bool:
        step = (value >> 80) - (self.last_value >> 80)
        # A string comes twice where both L1 and L2 are tracked.
        if step <= 0 and value != self.last_value:
            return False
        if gps_time and self.last_time:
            elapsed = (gps_time - self.last_time).total_seconds()
            return abs(elapsed - _STRING_SECONDS * step) < _FRAME_SECONDS / 2
        return step <= 1

    def number(self) -> int | None:
        if 1 in self.strings:
            return _frame_start(self.strings[1]) // _FRAME_SECONDS % 5 + 1
        for number in range(6, 14, 2):
            if number in self.strings:
                earlier_frames, misfit = divmod(self.strings[number].slot - (number - 4) // 2, 5)
                if not misfit and earlier_frames < 5:
                    return int(earlier_frames + 1)
        return None


class Assembler:
    """Joins the strings of any number of satellites. It does no I/O.

    Strings have no issue of data, so only those of one frame are joined: their times must fit
    their numbers, and without times none may be missing. The date is that of the strings' times,
    else that of strings 4 and 5, else that of ``reference_time`` (GPS time). Content that was
    given before is not given again.
    """

    def __init__(self, reference_time: datetime | None = None) -> None:
        self._reference_time = reference_time
        self._frames: dict[Hashable, _Frame] = {}
        self._channels: dict[str, int] = {}
        self._novelty = Novelty()

    def add(
        self,
        satellite: str | None,
        gps_time: datetime | None,
        bits: bytes | BitString,
        *,
        frequency_channel: int | None = None,
        frame: int | None = None,
        receiver: Hashable = None,
    ) -> list[Record]:
        """A ``ReceivedString``, then the records that it completes; or ``DecodeError``.

        The strings of an unknown satellite are joined by their channel. Without ``frame``, the
        earlier strings tell it; without the channel, an almanac does. ``receiver`` keeps apart the
        strings of several receivers that are not in step.
        """
        value = as_value(bits)
        number = checked_number(value)
        sender = satellite or frequency_channel
        held = self._frames.get((receiver, sender))
        if held is None or not held.goes_on_with(value, gps_time):
            held = _Frame()
            if sender is not None:
                self._frames[receiver, sender] = held
        frame = frame if frame in (1, 2, 3, 4, 5) else held.number()
        message = decode(bits, frame=frame)
        held.strings[number], held.last_value, held.last_time = message, value, gps_time
        received = ReceivedString(
            satellite=satellite,
            gps_time=gps_time,
            message=message,
            frequency_channel=frequency_channel,
            frame=frame or held.number(),
        )
        joined = self._join(received, held.strings)
        return [received, *(record for key, record in joined if self._novelty.is_new(key))]

    def _join(
        self, received: ReceivedString, strings: dict[int, Any]
    ) -> Iterator[tuple[Hashable, Record]]:
        message = received.message
        if message.number in (4, 5) and strings.keys() >= {1, 2, 3, 4}:
            named = satellite_name(System.GLONASS, strings[4].slot) if strings[4].slot else None
            satellite = received.satellite or named
            near = received.gps_time or self._broadcast_time(strings)
            if satellite and named in (None, satellite) and near and _times_exist(strings):
                channel = received.frequency_channel
                if channel is None:
                    channel = self._channels.get(satellite)
                ephemeris = _ephemeris(satellite, channel, near, *(strings[n] for n in range(1, 5)))
                yield ephemeris.replace(frame_time=None, status_flags=None), ephemeris
        elif isinstance(message, AlmanacEnd) and 5 in strings:
            start = strings.get(message.number - 1)
            # An empty slot is sent as zeros.
            if isinstance(start, AlmanacStart) and start.slot and message.period_offset:
                almanac = _almanac(start, message, strings)
                self._channels[almanac.satellite] = almanac.frequency_channel
                yield almanac.replace(tau_c=None), almanac

    def _broadcast_time(self, strings: dict[int, Any]) -> datetime | None:
        if 5 not in strings:
            return None
        interval, day = strings[5].four_year_interval, strings[4].day
        # The first generation of satellites sends neither.
        if interval and 1 <= day <= _INTERVAL_DAYS:
            return timescales.from_glonass_day(interval, day, _frame_start(strings[1]))
        return self._reference_time


def _frame_start(first: String1) -> int:
    return 3600 * first.hour + 60 * first.minute + first.second


def _times_exist(strings: dict[int, Any]) -> bool:
    return bool(max(_frame_start(strings[1]), strings[2].tb) < SECONDS_PER_DAY)


def _ephemeris(
    satellite: str, channel: int | None, near: datetime, *strings: Any
) -> GlonassEphemeris:
    first: String1
    second: String2
    third: String3
    fourth: String4
    first, second, third, fourth = strings
    # Leap seconds cannot change which day is nearest, so ``near`` may be GPS time or UTC.
    utc_time = timescales.resolve_time_of_day(second.tb - _MOSCOW_SECONDS, near)
    return GlonassEphemeris(
        satellite=satellite,
        utc_time=utc_time,
        clock_bias=-fourth.tau_n,
        clock_drift=third.gamma_n,
        x=1000 * first.x,
        y=1000 * second.y,
        z=1000 * third.z,
        vx=1000 * first.vx,
        vy=1000 * second.vy,
        vz=1000 * third.vz,
        ax=1000 * first.ax,
        ay=1000 * second.ay,
        az=1000 * third.az,
        health=second.health >> 2,
        frequency_channel=channel,
        age=fourth.age,
        frame_time=float((_frame_start(first) - _MOSCOW_SECONDS) % SECONDS_PER_DAY),
        group_delay=fourth.delta_tau_n,
        accuracy_index=fourth.accuracy_index,
        status_flags=(
            fourth.satellite_type << 7
            | fourth.updated << 6
            | third.five_almanacs << 5
            | second.tb_is_odd << 4
            | (0, 30, 45, 60).index(first.update_interval) << 2
            | third.time_source
        ),
        health_flags=third.malfunction << 2,
    )


def _almanac(start: AlmanacStart, end: AlmanacEnd, strings: dict[int, Any]) -> GlonassAlmanac:
    day, interval = strings[5].almanac_day, strings[5].four_year_interval
    if interval and 4 in strings and strings[4].day:
        # Around New Year, the almanac's day and today may lie in different intervals.
        interval += round((strings[4].day - day) / _INTERVAL_DAYS)
    return GlonassAlmanac(
        satellite=satellite_name(System.GLONASS, start.slot),
        day=day,
        node_time=end.node_time,
        node_longitude=start.node_longitude * SEMICIRCLE,
        inclination_offset=start.inclination_offset * SEMICIRCLE,
        eccentricity=start.eccentricity,
        argument_of_perigee=end.argument_of_perigee * SEMICIRCLE,
        period_offset=end.period_offset,
        period_rate=end.period_rate,
        clock_bias=-start.tau_n,
        healthy=start.healthy,
        frequency_channel=end.frequency_channel,
        four_year_interval=interval or None,
        tau_c=strings[5].tau_c,
    )
