"""Which number of a RINEX record is which field of an ephemeris."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from math import floor
from operator import itemgetter
from typing import Any

from gnsscodec import timescales
from gnsscodec.errors import EncodeError
from gnsscodec.navigation import GeoEphemeris, GlonassEphemeris, KeplerianEphemeris, System
from gnsscodec.navigation.ephemerides import STATE_UNITS, Ephemeris
from gnsscodec.timescales import SECONDS_PER_WEEK

#: What RINEX writes for a value that is not known.
UNKNOWN = 0.9999e9

_ORBIT = """
    clock_bias clock_drift clock_drift_rate
    issue_of_data crs mean_motion_difference mean_anomaly
    cuc eccentricity cus sqrt_a
    toe cic right_ascension cis
    inclination crc argument_of_perigee right_ascension_rate
"""
_GPS = """
    inclination_rate l2_codes week l2p_flag
    accuracy health group_delay issue_of_clock
    transmission_time fit_interval - -
"""
_GALILEO = """
    inclination_rate data_source week -
    accuracy health group_delay second_group_delay
    transmission_time - - -
"""
_BEIDOU = """
    inclination_rate - week -
    accuracy health group_delay second_group_delay
    transmission_time issue_of_clock - -
"""
_NAVIC = """
    inclination_rate - week -
    accuracy health group_delay -
    transmission_time - - -
"""
_GLONASS = """
    clock_bias clock_drift frame_time
    x vx ax health
    y vy ay frequency_channel
    z vz az age
    status_flags group_delay accuracy_index health_flags
"""
_GEO = """
    clock_bias clock_drift transmission_time
    x vx ax health
    y vy ay accuracy
    z vz az issue_of_data
"""
_BEIDOU_LAG = timedelta(seconds=14)


class NumberFault(ValueError):
    """One number of a record, by its index, cannot be what its place says."""

    def __init__(self, index: int, reason: str) -> None:
        super().__init__(reason)
        self.index = index


class Layout:
    """The record of one system. A spare place is named ``-``."""

    def __init__(self, system: System, cls: type[Ephemeris], table: str) -> None:
        self.system, self.cls, self.names = system, cls, table.split()
        self._galileo, self._beidou = system is System.GALILEO, system is System.BEIDOU
        self.line_count = (len(self.names) + 1) // 4
        fields, types = cls.__struct_fields__, cls.field_types()
        optional = set(fields[len(fields) - len(cls.__struct_defaults__) :])
        places = {name: index for index, name in enumerate(self.names) if name != "-"}
        self._optional = [places[name] for name in places if name in optional]
        self._required = [places[n] for n in places if n not in optional and n != "week"]
        self._required_of = itemgetter(*self._required)
        self._whole = [places[name] for name in places if types.get(name) in (int, int | None)]
        self._kilometres = [places[name] for name in places if name in STATE_UNITS]
        self._toe, self._accuracy = places.get("toe"), places.get("accuracy", 0)
        self._channel = places.get("frequency_channel", 0)
        # A record is built from the numbers, followed by None, the satellite and its two times.
        places |= {"satellite": -3, "clock_gps_time": -2, "gps_time": -1, "utc_time": -1}
        self._build: Callable[..., Ephemeris] = cls
        self._arguments: Callable[..., Any] = itemgetter(*(places.get(n, -4) for n in fields))

    def to_record(self, satellite: str, epoch: datetime, numbers: list[Any]) -> Ephemeris:
        """``numbers`` has a float or ``None`` for each place of its lines, and is used up."""
        if len(numbers) < len(self.names):
            numbers += [None] * (len(self.names) - len(numbers))
        try:
            # Far quicker than looking for None.
            sum(self._required_of(numbers))
        except TypeError:
            index = next(index for index in self._required if numbers[index] is None)
            raise NumberFault(index, f"{self.names[index]} is missing") from None
        for index in self._optional:
            if (number := numbers[index]) and UNKNOWN <= number <= 1e9:
                numbers[index] = None
        for index in self._whole:
            if (number := numbers[index]) is not None:
                numbers[index] = whole = floor(number + 0.5)
                if not (abs(number - whole) < 1e-6 and abs(number) < 1e10):
                    raise NumberFault(index, f"{self.names[index]} cannot be {number}")
        for index in self._kilometres:
            numbers[index] *= 1000
        time = epoch
        if self._toe is not None:
            epoch, time = self._times(epoch, numbers[self._toe])
            if self._galileo and numbers[self._accuracy] == -1:
                numbers[self._accuracy] = None
        elif self._channel and 128 <= (numbers[self._channel] or 0) < 256:
            # Some converters print the channel's byte without its sign.
            numbers[self._channel] -= 256
        numbers += (None, satellite, epoch, time)
        return self._build(*self._arguments(numbers))

    def _times(self, epoch: datetime, toe: float) -> tuple[datetime, datetime]:
        """toc and toe in GPS time. The week's number is often wrong, so the epoch gives it."""
        if not 0 <= toe < SECONDS_PER_WEEK:
            raise NumberFault(self.names.index("toe"), f"{toe} is no time of week")
        ahead = (toe - (epoch - timescales.GPS_EPOCH).total_seconds()) % SECONDS_PER_WEEK
        if self._beidou:
            epoch += _BEIDOU_LAG
        if ahead > SECONDS_PER_WEEK / 2:
            ahead -= SECONDS_PER_WEEK
        return epoch, epoch + timedelta(seconds=ahead) if ahead else epoch

    def from_record(self, record: Ephemeris) -> tuple[datetime, Sequence[float | None]]:
        """The epoch and the numbers."""
        values: dict[str, Any] = {name: getattr(record, name, None) for name in self.names}
        for name in (self.names[index] for index in self._required):
            if values[name] is None:
                raise EncodeError("it is needed", record.type_name, name)
        values |= {name: values[name] / 1000 for name in STATE_UNITS if name in values}
        if isinstance(record, KeplerianEphemeris):
            if abs(record.gps_time - record.clock_gps_time) >= timescales.WEEK / 2:
                raise ValueError("gps_time is over half a week from clock_gps_time")
            beidou = self._beidou
            values["week"] = timescales.to_week(record.gps_time, "beidou" if beidou else "gps")[0]
            values["-"] = 0
            if self._galileo and record.accuracy is None:
                values["accuracy"] = -1
            epoch = record.clock_gps_time - beidou * _BEIDOU_LAG
        else:
            epoch = record.utc_time if isinstance(record, GlonassEphemeris) else record.gps_time
        # These keep a line from being empty.
        for name in ("transmission_time", "frame_time"):
            if values.get(name, 0) is None:
                values[name] = UNKNOWN
        if isinstance(record, GlonassEphemeris) and record.group_delay is None:
            values["group_delay"] = 0.999999999999e9
        return epoch, [values[name] for name in self.names]


LAYOUTS: dict[str, Layout] = {
    layout.system: layout
    for layout in (
        Layout(System.GPS, KeplerianEphemeris, _ORBIT + _GPS),
        Layout(System.QZSS, KeplerianEphemeris, _ORBIT + _GPS),
        Layout(System.GALILEO, KeplerianEphemeris, _ORBIT + _GALILEO),
        Layout(System.BEIDOU, KeplerianEphemeris, _ORBIT + _BEIDOU),
        Layout(System.NAVIC, KeplerianEphemeris, _ORBIT + _NAVIC),
        Layout(System.GLONASS, GlonassEphemeris, _GLONASS),
        Layout(System.SBAS, GeoEphemeris, _GEO),
    )
}
