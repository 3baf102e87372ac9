"""Bytes in and out: paths, bytes and files, compressed or not; and output that appears whole."""

from __future__ import annotations

import contextlib
import io
import itertools
import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from gnsscodec import compression

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]

#: Large enough for NumPy to pay, small enough for the processor's cache.
CHUNK = 1 << 18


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
        #: Whether a read may wait for data that is not there yet.
        self.is_live = not getattr(file, "seekable", bool)()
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
            if not compression.undecided(head):
                break
        whole = itertools.chain([head] if head else [], stored)
        if codec := compression.codec_for(head):
            try:
                yield from compression.decompress(codec, whole, CHUNK)
            except compression.DamagedStream as error:
                self.fault = str(error)
        else:
            yield from whole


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
