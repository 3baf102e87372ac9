"""Observations as people think of them, from legacy messages and MSM alike."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any, ClassVar

from gnsscodec import timescales
from gnsscodec.records import Record
from gnsscodec.rtcm3.ephemerides import GlonassEphemeris
from gnsscodec.rtcm3.legacy import GlonassEpoch, GpsEpoch, l2_is_blank
from gnsscodec.rtcm3.msm import Msm
from gnsscodec.rtcm3.signals import LIGHT_MILLISECOND, cycles_per_metre

#: The GLONASS frequency channels in use. MSM can send these and no others.
CHANNELS = range(-7, 7)

#: RINEX codes by the legacy code indicators.
_L1_SIGNALS = {0: "1C", 1: "1P"}
_L2_SIGNALS = {"G": {0: "2X", 1: "2P", 2: "2D", 3: "2W"}, "R": {0: "2C", 1: "2P"}}


class Observation(Record, type_name="rtcm3.observation"):
    """One signal of one satellite at one epoch. What was not sent, or is invalid, is ``None``."""

    #: The RINEX name: ``"G07"``.
    satellite: str
    #: The RINEX code: ``"1C"``; ``None`` for a signal that has none.
    signal: str | None
    #: Known only where a reference time was given.
    gps_time: datetime | None = None
    #: For every system but GLONASS.
    gps_time_of_week: float | None = None
    #: For GLONASS: UTC + 3 h, and the day from 0 for Sunday.
    glonass_time_of_day: float | None = None
    glonass_day_of_week: int | None = None
    pseudorange: float | None = None
    #: In cycles, which for GLONASS needs the frequency channel; and the same in metres.
    carrier_phase: float | None = None
    phase_range: float | None = None
    #: Positive while the satellite approaches; and the rate of the phase range.
    doppler: float | None = None
    range_rate: float | None = None
    #: C/N0.
    cnr: float | None = None
    #: The least time in lock. It falls after a cycle slip.
    lock_time: float | None = None
    half_cycle_ambiguity: bool = False
    frequency_channel: int | None = None
    #: In place of the ranges, from the types that send them only modulo a light-millisecond
    #: (two in 1009 and 1011).
    pseudorange_remainder: float | None = None
    phase_range_remainder: float | None = None
    #: The signal's number in MSM.
    signal_id: int | None = None
    station_id: int | None = None
    message_number: int | None = None

    units: ClassVar[Mapping[str, str]] = {
        **dict.fromkeys(("gps_time_of_week", "glonass_time_of_day", "lock_time"), "s"),
        **dict.fromkeys(("pseudorange", "pseudorange_remainder"), "m"),
        **dict.fromkeys(("phase_range", "phase_range_remainder"), "m"),
        "carrier_phase": "cycles",
        "doppler": "Hz",
        "range_rate": "m/s",
        "cnr": "dB-Hz",
    }


def observations(
    message: Record,
    *,
    channels: Mapping[str, int] | None = None,
    reference_time: datetime | None = None,
) -> list[Observation]:
    """The observations in a legacy message or an MSM; any other record has none.

    ``channels`` are GLONASS frequency channels by satellite, for where the message has none.
    ``reference_time`` gives ``gps_time``. It must lie within half a week of the epoch, or half a
    day for a GLONASS message that does not name its day.
    """
    if isinstance(message, Msm):
        found = _of_msm(message, channels or {})
    elif isinstance(message, GpsEpoch | GlonassEpoch):
        found = _of_legacy(message, channels or {})
    else:
        return []
    shared = {
        name: getattr(message, name, None)
        for name in ("station_id", "gps_time_of_week", "glonass_time_of_day", "glonass_day_of_week")
    }
    if reference_time is not None:
        shared["gps_time"] = _gps_time(shared, reference_time)
    shared["message_number"] = message.number  # type: ignore[union-attr]
    return [Observation(**shared, **fields) for fields in found]  # type: ignore[arg-type]


def _gps_time(epoch: Mapping[str, Any], reference_time: datetime) -> datetime | None:
    """``None`` for a time tag past the end of its week or day."""
    if (seconds := epoch["gps_time_of_week"]) is not None:
        return (
            timescales.resolve_time_of_week(seconds, reference_time) if seconds < 604_800 else None
        )
    seconds, day = epoch["glonass_time_of_day"], epoch["glonass_day_of_week"]
    if seconds >= 86_401:
        return None
    if day is None:
        return timescales.resolve_time_of_day(seconds, reference_time, "glonass")
    return timescales.resolve_time_of_week(86_400 * day + seconds, reference_time, "glonass")


@functools.cache
def known_cycles_per_metre(system: str, signal: str | None, channel: int | None) -> float | None:
    try:
        return None if signal is None else cycles_per_metre(system, signal, channel)
    except ValueError:
        return None


def _ranges(
    pseudorange: float | None, phase_range: float | None, per_metre: float | None, *, whole: bool
) -> dict[str, Any]:
    if not whole:
        return {"pseudorange_remainder": pseudorange, "phase_range_remainder": phase_range}
    cycles = None if phase_range is None or per_metre is None else phase_range * per_metre
    return {"pseudorange": pseudorange, "phase_range": phase_range, "carrier_phase": cycles}


def _sum(first: float | None, second: float | None, unit: float = 1.0) -> float | None:
    return None if first is None or second is None else (first + second) * unit


def _channel_in_msm(satellite: Any) -> int | None:
    channel = getattr(satellite, "extended_info", 15) - 7
    return channel if channel in CHANNELS else None


def _of_msm(message: Msm, channels: Mapping[str, int]) -> Iterator[dict[str, Any]]:
    names, whole = message.satellite_names, message.level >= 4
    for position, cell in zip(message.cell_mask, message.cells, strict=True):
        index, column = divmod(position, len(message.signal_ids))
        satellite, signal_id = message.satellites[index], message.signal_ids[column]
        signal, channel = message.signal_codes.get(signal_id), None
        if message.system == "R" and (channel := _channel_in_msm(satellite)) is None:
            channel = channels.get(names[index])
        per_metre = known_cycles_per_metre(message.system, signal, channel)
        rough = _sum(satellite.rough_range_whole if whole else 0, satellite.rough_range_fraction)
        pseudorange = _sum(rough, getattr(cell, "fine_pseudorange", None), LIGHT_MILLISECOND)
        phase_range = _sum(rough, getattr(cell, "fine_phase_range", None), LIGHT_MILLISECOND)
        rate = _sum(
            getattr(satellite, "rough_range_rate", None), getattr(cell, "fine_range_rate", None)
        )
        cnr = getattr(cell, "cnr", None)
        yield {
            "satellite": names[index],
            "signal": signal,
            "signal_id": signal_id,
            "frequency_channel": channel,
            "range_rate": rate,
            "doppler": None if rate is None or per_metre is None else -rate * per_metre,
            "cnr": None if cnr is None else float(cnr),
            "lock_time": getattr(cell, "lock_time", None),
            "half_cycle_ambiguity": getattr(cell, "half_cycle_ambiguity", False),
            **_ranges(pseudorange, phase_range, per_metre, whole=whole),
        }


def _channel_in_legacy(satellite: Any) -> int | None:
    """A sender that does not know the channel sends 0, which is channel -7, and no phase."""
    channel = getattr(satellite, "frequency_channel", None)
    return None if channel == -7 and satellite.l1_phase_minus_range is None else channel


def _has_l2(satellite: Any) -> bool:
    if not hasattr(satellite, "l2_code") or satellite.satellite[0] == "S":
        return False
    differences = satellite.l2_minus_l1_range, satellite.l2_phase_minus_range
    cnr = getattr(satellite, "l2_cnr", None) or math.nan
    blank = l2_is_blank(*differences, satellite.l2_lock_indicator, cnr)
    return differences != (None, None) and not blank


def _of_legacy(message: Any, channels: Mapping[str, int]) -> Iterator[dict[str, Any]]:
    for each in message.satellites:
        name, whole = each.satellite, hasattr(each, "l1_ambiguity")
        base = each.l1_pseudorange if whole else each.l1_pseudorange_remainder
        if (channel := _channel_in_legacy(each)) is None:
            channel = channels.get(name)
        bands: list[tuple[str, str | None, float | None]] = [
            ("l1", _L1_SIGNALS[each.l1_code], base)
        ]
        if _has_l2(each):
            signal = _L2_SIGNALS[name[0]].get(each.l2_code)
            bands.append(("l2", signal, _sum(base, each.l2_minus_l1_range)))
        for band, signal, pseudorange in bands:
            phase_range = _sum(base, getattr(each, f"{band}_phase_minus_range"))
            if whole:
                # A layout may have an L2 range without one on L1, as that of EDAS does.
                pseudorange = getattr(each, f"{band}_pseudorange")
                phase_range = getattr(each, f"{band}_phase_range")
            per_metre = known_cycles_per_metre(name[0], band[1], channel)
            yield {
                "satellite": name,
                "signal": signal,
                "frequency_channel": channel,
                "cnr": getattr(each, f"{band}_cnr", None),
                "lock_time": getattr(each, f"{band}_lock_time"),
                **_ranges(pseudorange, phase_range, per_metre, whole=whole),
            }


class Observer:
    """Gives the observations of a stream, with what earlier messages told of channels and time."""

    def __init__(self, reference_time: datetime | None = None) -> None:
        self._channels: dict[str, int] = {}
        self._reference_time = reference_time

    def observe(self, record: Record) -> list[Observation]:
        if isinstance(record, GlonassEphemeris):
            self._channels[record.satellite] = record.frequency_channel
        found = observations(record, channels=self._channels, reference_time=self._reference_time)
        for each in found:
            if each.frequency_channel is not None:
                self._channels[each.satellite] = each.frequency_channel
        # The reference follows the epochs that name their day, so a stream may run for weeks.
        if found and (found[0].gps_time_of_week, found[0].glonass_day_of_week) != (None, None):
            self._reference_time = found[0].gps_time or self._reference_time
        return found
