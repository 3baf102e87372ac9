"""Finding the navigation data in the records of any format."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from gnsscodec.errors import DecodeError, FormatError
from gnsscodec.navigation.orbit import Orbit
from gnsscodec.navigation.parameters import KlobucharParameters, UtcParameters
from gnsscodec.records import Record, walk


def extract(
    record: Record, *, reference_time: datetime | None = None, prn: int | None = None
) -> Iterator[Record]:
    """The ephemerides, almanacs, and ionosphere and UTC parameters in a record.

    These are such records themselves, and what any message's ``to_navigation`` gives. An
    envelope's ``gps_time`` and ``prn`` serve its messages, and else the keywords do;
    ``FormatError`` names one that is needed. Impossible content raises ``DecodeError``.
    """
    for each in walk(record):
        if isinstance(each, Orbit | KlobucharParameters | UtcParameters):
            yield each
        elif hasattr(each, "to_navigation"):
            yield from _converted(each, reference_time, prn)
        else:
            reference_time = getattr(each, "gps_time", None) or reference_time
            prn = getattr(each, "prn", None) or prn


@functools.cache
def _parameters(cls: Any) -> dict[str, bool]:
    """Whether each is required."""
    parameters = inspect.signature(cls.to_navigation).parameters
    return {name: each.default is each.empty for name, each in parameters.items()}


def _converted(message: Any, reference_time: datetime | None, prn: int | None) -> list[Record]:
    cls: Any = type(message)
    given = {"reference_time": reference_time, "prn": prn}
    for name, lack in (("reference_time", "its full date"), ("prn", "its satellite")):
        if given[name] is None and _parameters(cls).get(name):
            option = "--" + name.replace("_", "-")
            raise FormatError(f"{message.type_name} does not tell {lack}: give {option}")
    try:
        return list(message.to_navigation(**{k: given[k] for k in given if k in _parameters(cls)}))
    except (ValueError, OverflowError) as error:
        raise DecodeError(getattr(error, "reason", str(error)), message.type_name) from None
