"""MSM from observations."""

from __future__ import annotations

import bisect
import collections
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from gnsscodec import schema, timescales
from gnsscodec.errors import EncodeError
from gnsscodec.navigation import split_satellite
from gnsscodec.rtcm3 import msm
from gnsscodec.rtcm3.epochs import BEIDOU_LAG, shifted
from gnsscodec.rtcm3.observables import CHANNELS, Observation, known_cycles_per_metre
from gnsscodec.rtcm3.signals import LIGHT_MILLISECOND, id_of

#: Observations by satellite ID, and then by signal ID.
_Grid = dict[int, dict[int, Observation]]

_LOCK_TIMES = [msm.lock_time(indicator) for indicator in range(16)]
_FINE_LOCK_TIMES = [msm.fine_lock_time(indicator) or 0.0 for indicator in range(705)]
#: How far from the rough range, in ms, a pseudorange and a phase range can be.
_REACH = {"pseudorange": 2**-10, "phase_range": 2**-8}


def build_msm(
    observations: Iterable[Observation], *, station_id: int, level: int = 7, **header: Any
) -> list[msm.Msm]:
    """The MSM of one epoch: a message for each system, or more where 64 cells are too few.

    Masks, rough ranges and ``more_follow`` are derived, and values are rounded as they are sent.
    Each observation needs ``gps_time`` or its system's time tag. Metres come before cycles where
    both are given. ``header`` sets further fields, such as ``clock_steering``, which are else 0.
    What cannot be sent raises ``EncodeError``.
    """
    if level not in range(1, 8):
        raise EncodeError(f"the level {level!r} is outside 1..7")
    systems: dict[type[msm.Msm], list[Observation]] = collections.defaultdict(list)
    for each in observations:
        try:
            systems[msm.BY_SYSTEM_AND_LEVEL[split_satellite(each.satellite)[0], level]].append(each)
        except ValueError as error:
            raise EncodeError(str(error)) from None
    header = {
        "station_id": station_id,
        "divergence_free_smoothing": False,
        **dict.fromkeys(("iod_station", "clock_steering", "external_clock"), 0),
        "smoothing_interval": 0,
        **header,
    }
    last_is_followed = header.pop("more_follow", False)
    _one_of([each.gps_time for group in systems.values() for each in group])
    _one_of([each.gps_time_of_week for group in systems.values() for each in group])
    messages = [
        _message(cls, part, header | _epoch(cls, group))
        for cls, group in sorted(systems.items(), key=lambda item: item[0].number)
        for part in _split(_grid(cls, group))
    ]
    if messages:
        messages[-1] = messages[-1].replace(more_follow=last_is_followed)
    return messages


def _one_of(times: Sequence[Any]) -> Any:
    distinct = set(times) - {None}
    if len(distinct) > 1:
        raise EncodeError(f"the observations are of {len(distinct)} epochs, and must be of one")
    return next(iter(distinct), None)


def _epoch(cls: type[msm.Msm], group: Sequence[Observation]) -> dict[str, Any]:
    tag = "glonass_time_of_day" if cls.system == "R" else "gps_time_of_week"
    seconds, gps_time, day = (
        _one_of([getattr(each, name) for each in group])
        for name in (tag, "gps_time", "glonass_day_of_week")
    )
    if seconds is None and gps_time is None:
        raise EncodeError(f"it needs gps_time or {tag}", path=group[0].satellite)
    if cls.system != "R":
        seconds = timescales.to_week(gps_time)[1] if seconds is None else seconds
        if not 0 <= seconds < 604_800:
            raise EncodeError(f"{seconds} s is no time of week", path=tag)
        return {cls.time_field: shifted(seconds, -BEIDOU_LAG if cls.system == "C" else 0)}
    if seconds is None:
        utc = timescales.convert(gps_time, "gps", "utc")
        day = timescales.convert(utc, "utc", "glonass").isoweekday() % 7
        seconds = timescales.to_glonass_day(utc)[2]
    return {tag: seconds, "glonass_day_of_week": day}


def _grid(cls: type[msm.Msm], group: Sequence[Observation]) -> _Grid:
    ids = {code: signal_id for signal_id, code in cls.signal_codes.items()}
    grid: _Grid = collections.defaultdict(dict)
    for each in group:
        signal_id = each.signal_id if each.signal is None else ids.get(each.signal)
        if signal_id is None:
            raise _refusal(each, "MSM has no ID for this signal")
        if signal_id in grid[id_of(each.satellite)]:
            raise _refusal(each, "it is given twice")
        grid[id_of(each.satellite)][signal_id] = each
    return grid


def _refusal(observation: Observation, reason: str) -> EncodeError:
    return EncodeError(reason, path=f"{observation.satellite} {observation.signal}")


def _split(grid: _Grid) -> Iterator[_Grid]:
    part: _Grid = {}
    for satellite_id, row in sorted(grid.items()):
        if part and (len(part) + 1) * len(set(row).union(*part.values())) > msm.MAX_CELLS:
            yield part
            part = {}
        part[satellite_id] = row
    yield part


def _message(cls: Any, grid: _Grid, header: dict[str, Any]) -> msm.Msm:
    signal_ids = sorted(set().union(*grid.values()))
    item = {name: cls.field_types()[name].__args__[0] for name in ("satellites", "cells")}
    satellites, cells, cell_mask = [], [], []
    for index, row in enumerate(grid.values()):
        signals = [_Signal(each, cls.level) for _, each in sorted(row.items())]
        rough, rate = _rough_range(signals), _rough_rate(signals)
        channel = next((s.channel for s in signals if s.channel in CHANNELS), None)
        satellite = {
            "rough_range_whole": None if rough is None else int(rough // 1),
            "rough_range_fraction": (rough or 0.0) % 1,
            "rough_range_rate": rate,
            "extended_info": 0 if cls.system != "R" else 15 if channel is None else channel + 7,
        }
        satellites.append(_from_those_needed(item["satellites"], satellite))
        cells += [_from_those_needed(item["cells"], s.cell(rough, rate)) for s in signals]
        cell_mask += [index * len(signal_ids) + signal_ids.index(each) for each in sorted(row)]
    message = cls(
        satellite_ids=tuple(grid),
        signal_ids=tuple(signal_ids),
        cell_mask=tuple(cell_mask),
        satellites=tuple(satellites),
        cells=tuple(cells),
        more_follow=True,
        **header,
    )
    rounded: msm.Msm = schema.decode(cls, schema.encode(message))
    return rounded


def _from_those_needed(cls: Any, values: dict[str, Any]) -> Any:
    return cls(**{name: values[name] for name in cls.__struct_fields__})


def _first_known(*values: float | None) -> float | None:
    return next((value for value in values if value is not None and not math.isnan(value)), None)


class _Signal:
    """What one level sends of an observation, with its ranges in milliseconds."""

    def __init__(self, observation: Observation, level: int) -> None:
        self._observation, self._level = observation, level
        self.channel = observation.frequency_channel
        self.rate = self._metres("range_rate", "doppler", -1) if level in (5, 7) else None
        metres = {}
        if level != 2:
            metres["pseudorange"] = _first_known(observation.pseudorange)
        if level != 1:
            metres["phase_range"] = self._metres("phase_range", "carrier_phase", 1)
        self.ranges: dict[str, float] = {}
        for name, value in metres.items():
            remainder = _first_known(getattr(observation, f"{name}_remainder"))
            if value is None and remainder is not None and level > 3:
                raise _refusal(observation, f"MSM{level} needs the whole {name}")
            if (known := _first_known(value, remainder)) is not None:
                self.ranges[name] = known / LIGHT_MILLISECOND
        numbers = (*self.ranges.values(), self.rate, observation.cnr)
        if any(math.isinf(number or 0) for number in numbers):
            raise _refusal(observation, "a value is infinite")

    def _metres(self, in_metres: str, in_cycles: str, sign: int) -> float | None:
        each = self._observation
        metres, cycles = (_first_known(getattr(each, name)) for name in (in_metres, in_cycles))
        if metres is not None or cycles is None:
            return metres
        per_metre = known_cycles_per_metre(each.satellite[0], each.signal, self.channel)
        if per_metre is None:
            raise _refusal(each, f"its frequency is unknown: give frequency_channel or {in_metres}")
        return sign * cycles / per_metre

    def cell(self, rough: float | None, rough_rate: int | None) -> dict[str, Any]:
        each, fine = self._observation, self._level >= 6
        lock_times, cnr = _FINE_LOCK_TIMES if fine else _LOCK_TIMES, _first_known(each.cnr)
        lock_time = max(_first_known(each.lock_time) or 0, 0)
        values: dict[str, Any] = {
            "lock_indicator": bisect.bisect_right(lock_times, lock_time) - 1,
            "half_cycle_ambiguity": each.half_cycle_ambiguity,
            "cnr": (cnr if fine else round(cnr or 0)) or None,
            "fine_range_rate": None if self.rate is None else self.rate - (rough_rate or 0),
        }
        for name, reach in _REACH.items():
            offset = self.ranges[name] - (rough or 0) if name in self.ranges else None
            if offset is not None and abs(offset) >= reach:
                raise _refusal(
                    each,
                    f"its {name} is {offset * LIGHT_MILLISECOND:.0f} m from the satellite's rough "
                    f"range, and MSM reaches {reach * LIGHT_MILLISECOND:.0f} m",
                )
            values[f"fine_{name}"] = offset
        return values


def _middle(values: Sequence[float]) -> float:
    return (min(values) + max(values)) / 2


def _rough_range(signals: Sequence[_Signal]) -> float | None:
    for name in _REACH:
        if values := [each.ranges[name] for each in signals if name in each.ranges]:
            return round(_middle(values) * 1024) / 1024
    return None


def _rough_rate(signals: Sequence[_Signal]) -> int | None:
    rates = [each.rate for each in signals if each.rate is not None]
    return round(_middle(rates)) if rates else None
