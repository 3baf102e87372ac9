"""One PDU, from and to its octets."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any, Literal, overload

from gnsscodec import asn1
from gnsscodec.errors import EncodeError
from gnsscodec.rrlp.envelope import PduBase
from gnsscodec.rrlp.pdu import Pdu
from gnsscodec.schema import Dissection

if TYPE_CHECKING:
    from gnsscodec.rrlp import draft

Layout = Literal["published", "draft"]


@functools.cache
def pdu_class(layout: str) -> Any:
    if layout == "published":
        return Pdu
    if layout != "draft":
        raise ValueError(f"the layout is 'published' or 'draft', not {layout!a}")
    from gnsscodec.rrlp import draft

    return draft.Pdu


@overload
def decode(data: bytes, *, layout: Literal["published"] = "published") -> Pdu: ...
@overload
def decode(data: bytes, *, layout: Literal["draft"]) -> draft.Pdu: ...
def decode(data: bytes, *, layout: Layout = "published") -> Any:
    """The PDU in ``data``, or ``DecodeError``.

    Nothing in a PDU tells its layout, and the wrong one can give wrong values without an error.
    """
    return asn1.decode(pdu_class(layout), data)


def encode(pdu: Pdu | draft.Pdu) -> bytes:
    """The octets of a PDU of either layout, or ``EncodeError``."""
    if not isinstance(pdu, PduBase):
        raise EncodeError(f"{type(pdu).__name__} is no RRLP PDU")
    return asn1.encode(pdu)


def explain(data: bytes, *, layout: Layout = "published") -> Dissection:
    """Every field of a PDU, up to the fault if it has one. Print it."""
    return asn1.dissect(pdu_class(layout), data)
