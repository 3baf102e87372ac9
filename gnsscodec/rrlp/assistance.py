"""Assistance data from navigation records, in PDUs that a radio link can carry."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal, overload

from gnsscodec import asn1
from gnsscodec.errors import EncodeError
from gnsscodec.records import Record
from gnsscodec.rrlp.codec import Layout, pdu_class
from gnsscodec.rrlp.packing import Clash, joined
from gnsscodec.rrlp.pdu import Pdu

if TYPE_CHECKING:
    from gnsscodec.rrlp import draft

#: The most octets in a PDU on the GSM radio interface.
RADIO_LIMIT = 242


def _inner(cls: Any, name: str) -> Any:
    return next(member.cls for member in cls.shape.members if member.name == name)


class _Packer:
    def __init__(self, layout: str, reference_number: int, size_limit: int) -> None:
        self._pdu = functools.partial(pdu_class(layout), reference_number=reference_number)
        self._component = _inner(pdu_class(layout), "component")
        self._message = _inner(self._component, "assistance_data")
        self._size_limit = size_limit
        self._messages: list[Any] = []

    def _wrapped(self, message: Any, *, more: bool = True) -> Any:
        message = message.replace(more_to_come=more)
        return self._pdu(component=self._component(assistance_data=message))

    def _alone(self, part: Any) -> Any:
        if isinstance(part, _inner(self._message, "gps")):
            return self._message(gps=part)
        release_7 = _inner(self._message, "release_7")
        return self._message(release_7=release_7(ganss=_inner(release_7, "ganss")(systems=(part,))))

    def add(self, subject: str, make: Callable[[], Any]) -> None:
        try:
            message = self._alone(make())
            size = len(asn1.encode(self._wrapped(message)))
        except ValueError as error:
            member = (getattr(error, "path", None) or "").rpartition(".")[2]
            reason = getattr(error, "reason", str(error))
            raise EncodeError(reason, subject, member or None) from None
        if size > self._size_limit:
            raise EncodeError(
                f"it needs {size} octets, over the limit of {self._size_limit}", subject
            )
        try:
            both = joined(self._messages[-1], message) if self._messages else None
            fits = both is not None and len(asn1.encode(self._wrapped(both))) <= self._size_limit
        except (Clash, EncodeError):
            fits = False  # Each piece alone is valid, so the EncodeError is that of a full list.
        if fits:
            self._messages[-1] = both
        else:
            self._messages.append(message)

    def pdus(self) -> list[Any]:
        last = len(self._messages)
        return [self._wrapped(each, more=n < last) for n, each in enumerate(self._messages, 1)]


def _pieces(
    records: Iterable[Record], gps_time: datetime, layout: str
) -> Iterator[tuple[str, Callable[[], Any]]]:
    """What each piece is about, and how to make it."""
    from gnsscodec.rrlp import from_navigation as published
    from gnsscodec.rrlp.choosing import Stock
    from gnsscodec.rrlp.draft import from_navigation as draft

    stock = Stock(records, gps_time)
    if stock.corrections and layout != "draft":
        raise EncodeError("only the draft layout has Almanac Corrections")
    later: Any = draft if layout == "draft" else published
    piece = functools.partial
    yield "the reference time", piece(published.gps_time, gps_time)
    if stock.ionosphere:
        yield "the GPS ionosphere", piece(published.gps_ionosphere, stock.ionosphere)
    if stock.utc:
        yield "the GPS UTC model", piece(published.gps_utc, stock.utc)
    for twins in stock.ephemerides("G"):
        yield f"the ephemeris of {twins[0].satellite}", piece(published.gps_ephemeris, twins[0])
    for almanac in stock.almanacs("G"):
        yield f"the almanac of {almanac.satellite}", piece(published.gps_almanac, almanac)
    for letter in "E" if layout == "draft" else "ERCJS":
        for twins in stock.ephemerides(letter):
            # The draft has no code for ill health.
            if layout != "draft" or not any(each.health for each in twins):
                yield f"the ephemeris of {twins[0].satellite}", piece(later.ganss_ephemeris, twins)
        for almanac in stock.almanacs(letter):
            yield f"the almanac of {almanac.satellite}", piece(later.ganss_almanac, almanac)
    for corrections in stock.corrections:
        for part in draft.by_satellite(corrections):
            yield "a satellite's almanac corrections", part.replace


@overload
def assistance_pdus(
    records: Iterable[Record],
    gps_time: datetime,
    *,
    layout: Literal["published"] = ...,
    reference_number: int = ...,
    size_limit: int = ...,
) -> list[Pdu]: ...
@overload
def assistance_pdus(
    records: Iterable[Record],
    gps_time: datetime,
    *,
    layout: Literal["draft"],
    reference_number: int = ...,
    size_limit: int = ...,
) -> list[draft.Pdu]: ...
def assistance_pdus(
    records: Iterable[Record],
    gps_time: datetime,
    *,
    layout: Layout = "published",
    reference_number: int = 1,
    size_limit: int = RADIO_LIMIT,
) -> list[Any]:
    """The assistance for ``gps_time``, in PDUs of at most ``size_limit`` octets.

    ``records`` are what any reader gives, and in the draft layout ``AlmanacCorrections`` too. The
    PDUs hold the time, and each satellite's nearest almanac and nearest current ephemeris. All but
    the last have ``more_to_come``. A value that RRLP cannot hold raises ``EncodeError``.
    """
    packer = _Packer(layout, reference_number, size_limit)
    for subject, make in _pieces(records, gps_time, layout):
        packer.add(subject, make)
    return packer.pdus()
