"""Flat views of pages and messages, whose fields are the columns of their tables."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar, Literal

from gnsscodec.has.message import Mt1
from gnsscodec.has.page import DummyPage
from gnsscodec.records import Record, Special


class _PageRow(Record):
    units: ClassVar[Mapping[str, str]] = {"receiver_seconds": "s", "message_size": "pages"}

    gps_time: datetime.datetime | None
    receiver_seconds: float | None
    satellite: str | None
    status: int | None
    message_type: int | None
    message_id: int | None
    message_size: int | None
    page_id: int | None
    encoded: bytes | None
    dummy: bool

    def table_name(self) -> str:
        return "has.page"


def page_row(page: Any) -> Record:
    values: dict[str, Any] = {
        name: getattr(page, name, None) for name in _PageRow.__struct_fields__
    }
    values["dummy"] = isinstance(page, DummyPage)
    return _PageRow(**values)


class _Correction(Record):
    units: ClassVar[Mapping[str, str]] = {
        "time_of_hour": "s",
        "validity": "s",
        **dict.fromkeys(["radial", "in_track", "cross_track", "correction", "bias"], "m"),
    }

    gps_time: datetime.datetime | None
    time_of_hour: int
    validity: int | None
    satellite: str


class _OrbitRow(_Correction):
    iod: int
    radial: float | None
    in_track: float | None
    cross_track: float | None


class _ClockRow(_Correction):
    iod: int | None
    correction: float | Literal[Special.DO_NOT_USE] | None
    subset: bool


class _CodeBiasRow(_Correction):
    signal: str
    bias: float | None


class _PhaseBiasRow(_CodeBiasRow):
    units: ClassVar[Mapping[str, str]] = {**_Correction.units, "bias": "cycles"}

    discontinuity: int


class _MessageRow(Record):
    units: ClassVar[Mapping[str, str]] = {"receiver_seconds": "s", "time_of_hour": "s"}

    gps_time: datetime.datetime | None
    reception_gps_time: datetime.datetime | None
    receiver_seconds: float | None
    status: int | None
    message_id: int | None
    time_of_hour: int
    mask_id: int
    iod_set_id: int
    has_mask: bool
    orbits: tuple[_OrbitRow, ...]
    clocks: tuple[_ClockRow, ...]
    code_biases: tuple[_CodeBiasRow, ...]
    phase_biases: tuple[_PhaseBiasRow, ...]

    def table_name(self) -> str:
        return "has.mt1"


def _start(message: Mt1, block: Any) -> tuple[Any, ...]:
    validity = None if isinstance(block.validity, Special) else block.validity
    return message.gps_time, message.time_of_hour, validity


def _rows(cls: Any, message: Mt1, block: Any, items: str) -> tuple[Any, ...]:
    if block is None:
        return ()
    start = _start(message, block)
    names = cls.__struct_fields__[len(start) :]
    return tuple(cls(*start, *(getattr(x, name) for name in names)) for x in getattr(block, items))


def _clock_rows(message: Mt1) -> Iterator[Any]:
    row: Any = _ClockRow
    iods, full_set, subset = message.iods, message.clock_full_set_block, message.clock_subset_block
    groups: list[tuple[Any, Any]] = [(full_set, full_set)] if full_set else []
    groups += [(subset, system) for system in subset.systems] if subset else []
    for block, group in groups:
        start = _start(message, block)
        for clock in group.satellites:
            name = clock.satellite
            yield row(*start, name, iods.get(name), clock.correction, block is subset)


def message_row(message: Mt1) -> Record:
    lists: dict[str, Any] = {
        "orbits": _rows(_OrbitRow, message, message.orbit_block, "satellites"),
        "clocks": tuple(_clock_rows(message)),
        "code_biases": _rows(_CodeBiasRow, message, message.code_bias_block, "cells"),
        "phase_biases": _rows(_PhaseBiasRow, message, message.phase_bias_block, "cells"),
    }
    names = [name for name in _MessageRow.__struct_fields__ if name not in lists]
    return _MessageRow(**{name: getattr(message, name) for name in names}, **lists)
