"""Hypothesis strategies for messages within the files and streams that carry them."""

from __future__ import annotations

import datetime
from typing import Any

from hypothesis import strategies as st

from gnsscodec import edas, sbas
from gnsscodec.files import ems
from gnsscodec.records import Record
from gnsscodec.testing.strategies import messages, messages_of

_PRNS = st.integers(120, 158)
_SECONDS = st.datetimes(
    datetime.datetime(2000, 1, 1), datetime.datetime(2049, 12, 31, 23, 59, 59)
).map(lambda time: time.replace(microsecond=0, fold=0))


def _strategy(pin: Any, default: st.SearchStrategy[Any]) -> st.SearchStrategy[Any]:
    if pin is None:
        return default
    return pin if isinstance(pin, st.SearchStrategy) else st.just(pin)


def ems_lines(
    kind: str | type[Record] = "sbas.l1.*",
    /,
    *,
    prn: int | st.SearchStrategy[int] | None = None,
    gps_time: datetime.datetime | st.SearchStrategy[datetime.datetime] | None = None,
    **fields: Any,
) -> st.SearchStrategy[bytes]:
    """Lines of an EMS file, with their ends: classic for L1 messages, multi-band for DFMC.

    ``prn`` and ``gps_time`` pin those of the line, and ``fields`` those of its message.
    """
    received = st.builds(
        sbas.ReceivedFrame,
        prn=_strategy(prn, _PRNS),
        gps_time=_strategy(gps_time, _SECONDS),
        band=st.none(),
        message=messages(kind, **fields),
    )
    return received.map(ems.encode)


def edas_streams(*kinds: str | type[Record], **fields: Any) -> st.SearchStrategy[bytes]:
    """One to five EDAS units: messages under their control headers, and status units.

    ``kinds`` default to all that EDAS sends. ``fields`` pin those of the messages.
    """
    sent = kinds or ("edas.*", edas.GpsObservations, edas.GlonassObservations)
    # A unit without a body or a flag is all zeros, which no reader can tell from filling.
    status = st.builds(
        edas.Unit, body_type=st.just(edas.BodyType.SYSTEM_INFORMATION), no_data=st.just(True)
    )
    bodies = messages_of(sent, None, fields).map(lambda message: edas.decode(edas.encode(message)))
    units = st.builds(
        lambda unit, quota: edas.encode(unit.replace(quota=quota)),
        bodies | status,
        st.sampled_from(edas.Quota),
    )
    return st.lists(units, min_size=1, max_size=5).map(b"".join)
