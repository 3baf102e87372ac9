"""Where a command writes."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO

import click

from gnsscodec.cli.inputs import display_name
from gnsscodec.streams import whole_file


def is_standard_output(path: str | None) -> bool:
    return path is None or path == "-"


def _is_input(path: str, file: str) -> bool:
    try:
        read = os.fstat(sys.stdin.fileno()) if file == "-" else Path(file).stat()
        return Path(path).is_file() and os.path.samestat(read, Path(path).stat())
    except (OSError, ValueError):
        return False


@contextlib.contextmanager
def open_output(path: str | None, inputs: Sequence[str]) -> Iterator[IO[bytes]]:
    """Standard output, or a file that appears whole and is none of the inputs."""
    if path is None or is_standard_output(path):
        yield sys.stdout.buffer
        return
    for file in inputs:
        if _is_input(path, file):
            raise click.UsageError(f"the output would replace the input, {display_name(file)}")
    with whole_file(path) as output:
        yield output
