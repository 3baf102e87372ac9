"""Streaming decompression, with limits that a small hostile file cannot get round."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from gnsscodec.errors import FormatError

#: Real recordings shrink less than 50 times. Past FREE_BYTES of output, more than this is refused.
MAX_RATIO = 500
FREE_BYTES = 64 << 20
#: What an xz stream may ask for; ``xz -9`` needs 65 MiB.
XZ_MEMORY = 256 << 20


class _Gzip:
    """zlib's decompressor behind the interface that bz2 and lzma share."""

    def __init__(self) -> None:
        self._inner = zlib.decompressobj(16 + zlib.MAX_WBITS)
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        output = self._inner.decompress(self._inner.unconsumed_tail + data, max_length)
        self.needs_input = len(output) < max_length
        self.eof, self.unused_data = self._inner.eof, self._inner.unused_data
        return output


# Python can be built without these two modules, so they are imported when they are met.
def _bzip2() -> tuple[Any, type[Exception]]:
    import bz2

    return bz2.BZ2Decompressor(), OSError


def _xz() -> tuple[Any, type[Exception]]:
    import lzma

    return lzma.LZMADecompressor(memlimit=XZ_MEMORY), lzma.LZMAError


Codec = Callable[[], tuple[Any, type[Exception]]]

_CODECS: dict[bytes, Codec] = {
    b"\x1f\x8b\x08": lambda: (_Gzip(), zlib.error),
    b"\xfd7zXZ\x00": _xz,
    **{b"BZh%d" % level: _bzip2 for level in range(1, 10)},
}
_UNSUPPORTED = {
    b"PK\x03\x04": "zip",
    b"\x1f\x9d\x90": "compress (.Z)",
    b"\x28\xb5\x2f\xfd": "Zstandard",
}


class DamagedStream(Exception):
    """The compressed data is cut or corrupt. All before the fault has been delivered."""


def undecided(head: bytes) -> bool:
    """Whether more bytes are needed to tell if the input is compressed."""
    return any(magic.startswith(head) for magic in [*_CODECS, *_UNSUPPORTED])


def codec_for(head: bytes) -> Codec | None:
    for magic, name in _UNSUPPORTED.items():
        if head.startswith(magic):
            raise FormatError(f"it is packed with {name}: unpack it, or use gzip, bzip2 or xz")
    return next((codec for magic, codec in _CODECS.items() if head.startswith(magic)), None)


def decompress(codec: Codec, stored: Iterable[bytes], piece: int) -> Iterator[bytes]:
    """The content of one or more joined members, in pieces of at most ``piece`` bytes."""
    decompressor, fault = None, codec()[1]
    taken = given = 0
    for data in stored:
        taken += len(data)
        while data or (decompressor and not decompressor.needs_input):
            if decompressor is None:
                # Members may be padded with zeros.
                if not (data := data.lstrip(b"\0")):
                    break
                decompressor = codec()[0]
            try:
                output = decompressor.decompress(data, piece)
            except fault as error:
                raise DamagedStream(f"the compressed data cannot be read: {error}") from None
            given += len(output)
            if given > max(FREE_BYTES, MAX_RATIO * taken):
                raise FormatError(f"it unpacks to over {MAX_RATIO} times its size; unpack it first")
            if output:
                yield output
            data = decompressor.unused_data if decompressor.eof else b""
            if decompressor.eof:
                decompressor = None
    if decompressor:
        raise DamagedStream("the compressed data is cut short")
