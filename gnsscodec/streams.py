"""Bytes in and out: paths, bytes and files, compressed or not; and output that appears whole."""

from __future__ import annotations

import contextlib
import importlib
import io
import os
import secrets
import shutil
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from gnsscodec.errors import FormatError

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]

#: Large enough for NumPy to pay, small enough for the processor's cache.
CHUNK = 1 << 18

_COMPRESSIONS = {b"\x1f\x8b\x08": "gzip", b"\xfd7zXZ\x00": "lzma"} | {
    b"BZh%d" % level: "bz2" for level in range(1, 10)
}
_ARCHIVES = {
    b"PK\x03\x04": "zip",
    b"\x1f\x9d\x90": "compress (.Z)",
    b"\x28\xb5\x2f\xfd": "Zstandard",
}


class Chunks:
    """The bytes of a source, decompressed, each chunk as soon as it is there."""

    def __init__(self, source: Source, progress: Callable[[int], object] | None = None) -> None:
        self._exit = contextlib.ExitStack()
        file: Any = source
        if isinstance(source, str | os.PathLike):
            file = self._exit.enter_context(Path(source).open("rb"))  # noqa: SIM115
        elif isinstance(source, bytes | bytearray | memoryview):
            file = io.BytesIO(source)
        elif isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
            raise TypeError("expected a path, bytes or a file opened in binary mode")
        self._read = getattr(file, "read1", file.read)
        self._progress = progress
        #: Why the compressed data ended early, once that is known.
        self.fault: str | None = None

    def close(self) -> None:
        self._exit.close()

    def _stored(self) -> Iterator[bytes]:
        while chunk := self._read(CHUNK):
            if self._progress:
                self._progress(len(chunk))
            yield chunk

    def __iter__(self) -> Iterator[bytes]:
        stored, head = self._stored(), b""
        for chunk in stored:
            head += chunk
            if not any(magic.startswith(head) for magic in _COMPRESSIONS | _ARCHIVES):
                break
        for magic, name in _ARCHIVES.items():
            if head.startswith(magic):
                raise FormatError(f"it is packed with {name}: unpack it, or use gzip, bzip2 or xz")
        module = next((m for magic, m in _COMPRESSIONS.items() if head.startswith(magic)), None)
        if module:
            yield from self._decompressed(module, _Rejoined(head, stored))
        elif head:
            yield head
            yield from stored

    def _decompressed(self, name: str, stored: _Rejoined) -> Iterator[bytes]:
        module = importlib.import_module(name)
        faults = (EOFError, OSError, zlib.error, getattr(module, "LZMAError", EOFError))
        pending = bytearray()
        try:
            with module.open(stored) as file:
                while piece := file.read1(CHUNK):
                    pending += piece
                    if len(pending) >= CHUNK or not stored.has_more:
                        yield bytes(pending)
                        pending.clear()
        except faults as error:
            self.fault = f"the compressed data is damaged: {error}"
        if pending:
            yield bytes(pending)


class _Rejoined(io.RawIOBase):
    """Chunks as a file again, for the standard library's decompressors."""

    def __init__(self, head: bytes, rest: Iterator[bytes]) -> None:
        self._view, self._rest = memoryview(head), rest

    @property
    def has_more(self) -> bool:
        """Whether the next read would return without waiting."""
        return bool(self._view)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        view = self._view or memoryview(next(self._rest, b""))
        size = min(len(buffer), len(view))
        buffer[:size], self._view = view[:size], view[size:]
        return size


@contextlib.contextmanager
def whole_file(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A file to write that takes its name only once it is complete."""
    if Path(path).exists() and not Path(path).is_file():
        with Path(path).open("wb") as device:
            yield device
        return
    target = Path(path).resolve()
    partial = target.with_name(f".{target.name[:64]}.{secrets.token_hex(4)}.part")
    try:
        file = partial.open("xb")
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    try:
        with file:
            yield file
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
