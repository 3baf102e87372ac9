"""Private extensions, and the reference that ties a reply to its request."""

from __future__ import annotations

from gnsscodec.asn1 import (
    Sequence,
    integer,
    nested,
    object_identifier,
    octet_string,
    optional,
    sequence_of,
)


class PrivateExtension(Sequence, ref="PrivateExtension"):
    """Data that only its owner can read."""

    owner: str = object_identifier(ref="extId")
    data: bytes | None = optional(octet_string(), ref="extType")


class PcsExtensions(Sequence, ref="PCS-Extensions", extensible=True):
    """A place kept for additions."""


class ExtensionContainer(Sequence, ref="ExtensionContainer", extensible=True):
    """Extensions from outside RRLP (3GPP TS 29.002)."""

    private: tuple[PrivateExtension, ...] | None = optional(
        sequence_of(PrivateExtension, 1, 10), ref="privateExtensionList"
    )
    pcs: PcsExtensions | None = optional(PcsExtensions, ref="pcs-Extensions")


class ExtendedReference(Sequence, ref="Extended-reference"):
    """Names a server and one of its transactions."""

    server_code: int = integer(0, 63, ref="smlc-code")
    transaction_id: int = integer(0, 262143, ref="transaction-ID")


class Release5Reference(Sequence, ref="Rel5-MsrPosition-Req-Extension", extensible=True):
    """What Release 5 adds to a request and to assistance data."""

    extended_reference: ExtendedReference = nested(ExtendedReference, ref="extended-reference")
