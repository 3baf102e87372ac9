"""The targets of ``gnsscodec convert``.

Each module here lists its targets in ``TARGETS``, and imports heavy packages only when it runs.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Any, Protocol

from gnsscodec.discovery import collect
from gnsscodec.formats import Option

if TYPE_CHECKING:
    from gnsscodec.records import Record
    from gnsscodec.schema.columnar.table import Tables


class Job(Protocol):
    """What a conversion is given. Damage is counted and reported for it."""

    #: The options of the formats and of the target; ``None`` where not given.
    options: Mapping[str, Any]
    #: The first input's name without its suffixes, for naming the files in a folder.
    stem: str

    def records(self) -> Iterator[Record]:
        """The records of all inputs."""

    def column_chunks(self) -> Iterator[Tables]:
        """Or else their tables in pieces, with row numbers that run on."""

    def is_selected(self, record: Record) -> bool:
        """Whether a record that the conversion itself made is of the wanted time and satellite."""

    def output(self, name: str | None = None) -> AbstractContextManager[IO[bytes]]:
        """The output file; with ``name``, that file in the output folder."""

    def scratch(self) -> IO[bytes]:
        """A temporary file on the output's disk."""

    def warn(self, message: str) -> None:
        """Tell the user of something that the target cannot hold."""


@dataclass(frozen=True, kw_only=True)
class Target:
    name: str
    summary: str
    #: Raises ``FormatError`` if the input has nothing for this target, or lacks an option.
    run: Callable[[Job], None]
    #: Whether the output is a folder.
    folder: bool = False
    options: tuple[Option, ...] = ()


@functools.cache
def all_targets() -> Mapping[str, Target]:
    return {each.name: each for each in collect(__name__, "TARGETS")}
