"""A file of RRLP: one binary PDU, or one PDU in hex on each line."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from gnsscodec import asn1
from gnsscodec.asn1.limits import MOST_OCTETS
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.framing.lines import LINE_LIMIT, LineSplitter, quoted
from gnsscodec.records import Damage, Record, Verbatim
from gnsscodec.rrlp.codec import encode, pdu_class
from gnsscodec.schema import Dissection

_HEX = re.compile(rb"(?:(?:0[xX])?(?:[0-9a-fA-F]{2})++[ \t:,]*+)++")
_NO_DIGITS = re.compile(rb"0[xX]|[ \t:,]")
_CONTROL = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")


class _Piece(NamedTuple):
    """A PDU's octets, or the cause of there being none, and the input that they came from."""

    source: bytes
    line: int | None
    octets: bytes = b""
    fault: str | None = None

    def damage(self, reason: str, data: bytes = b"") -> Damage:
        return Damage(data=data, reason=reason, line=self.line)


def _is_hex(line: bytes) -> bool:
    return _HEX.fullmatch(line.strip()) is not None


def _is_text(head: bytes, lines: list[bytes], cls: Any) -> bool:
    if any(map(_CONTROL.search, lines)) and sum(map(_is_hex, lines)) < 2:
        return False
    if not lines or any(map(_is_hex, lines)):
        return True
    # A short PDU can look like text by chance, but then it is a whole PDU and nothing more.
    try:
        return len(asn1.decode(cls, head).trailing) >= 8
    except DecodeError:
        return len(head) > 4 and b"".join(lines).isascii()


def _hex_pieces(lines: Iterable[tuple[int, bytes]], too_long: set[int]) -> list[_Piece]:
    pieces = []
    for number, line in lines:
        text = line.strip()
        if number in too_long or (len(line) == LINE_LIMIT and line[-1:] not in b"\r\n"):
            too_long.clear()
            too_long.add(number)
            pieces.append(_Piece(line, number, fault=f"it is over {LINE_LIMIT} characters long"))
        elif _HEX.fullmatch(text):
            pieces.append(_Piece(line, number, bytes.fromhex(_NO_DIGITS.sub(b"", text).decode())))
        elif text and not text.startswith(b"#"):
            pieces.append(_Piece(line, number, fault=f"{quoted(text)} is not hex in whole octets"))
    return pieces


def _pieces(chunks: Iterable[bytes], cls: Any) -> Iterator[list[_Piece]]:
    splitter, remaining = LineSplitter(), iter(chunks)
    head, lines = bytearray(), []
    starts_with_hex = None
    for chunk in remaining:
        head += chunk
        lines += (new := splitter.feed(chunk))
        if starts_with_hex is None:
            starts_with_hex = next((_is_hex(line) for _, line in new if line.strip()), None)
        if starts_with_hex or len(head) > MOST_OCTETS:
            break
    else:
        lines += splitter.feed(b"", final=True)
    # What is too long for one PDU can only be text.
    sure = starts_with_hex or len(head) > MOST_OCTETS
    if not sure and not _is_text(bytes(head), [x for _, x in lines if x.strip()], cls):
        yield [_Piece(bytes(head), None, bytes(head))]
        return
    too_long: set[int] = set()
    yield _hex_pieces(lines, too_long)
    if sure:
        for chunk in remaining:
            yield _hex_pieces(splitter.feed(chunk), too_long)
        yield _hex_pieces(splitter.feed(b"", final=True), too_long)


def _records(piece: _Piece, cls: Any) -> Iterator[Record]:
    if piece.fault:
        yield piece.damage(piece.fault, piece.source)
        return
    try:
        pdu = asn1.decode(cls, piece.octets)
    except DecodeError as error:
        yield piece.damage(str(error), piece.source)
        return
    if extra := len(pdu.trailing) // 8:
        yield piece.damage(f"{extra} octets follow the PDU, and are kept with it")
    yield pdu.replace(line=piece.line) if piece.line else pdu


def read(chunks: Iterable[bytes], layout: str) -> Iterator[list[Record]]:
    cls = pdu_class(layout)
    for pieces in _pieces(chunks, cls):
        yield [record for piece in pieces for record in _records(piece, cls)]


def dissections(chunks: Iterable[bytes], layout: str) -> Iterator[Dissection]:
    cls = pdu_class(layout)
    for piece in itertools.chain.from_iterable(_pieces(chunks, cls)):
        if piece.fault:
            yield Dissection("damage", error=DecodeError(f"line {piece.line}: {piece.fault}"))
        else:
            yield asn1.dissect(cls, piece.octets)


def write(records: Iterable[Any], layout: str) -> Iterator[bytes]:
    """Binary for a lone PDU that came from no line; else lines, since PDUs have no framing."""
    remaining = (each for each in records if not isinstance(each, Verbatim) or each.data)
    first = list(itertools.islice(remaining, 2))
    binary = len(first) == 1 and getattr(first[0], "line", None) is None
    for record in itertools.chain(first, remaining):
        if isinstance(record, Verbatim):
            yield record.data
            continue
        data = encode(record)
        if record.layout != layout:
            reason = (
                f"it is {record.layout} in a file of {layout} PDUs, which could not be told apart"
            )
            raise EncodeError(reason, record.type_name, "layout")
        if not binary and 2 * len(data) >= LINE_LIMIT:
            raise EncodeError(f"its {len(data)} octets are too many for a line", record.type_name)
        yield data if binary else data.hex().encode() + b"\n"
