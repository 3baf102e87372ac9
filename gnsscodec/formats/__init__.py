"""What the top-level verbs know of each format.

Each module here lists its formats in ``FORMATS``. All are imported to detect a format, so they
import the packages that they speak for only inside their functions.
"""

from __future__ import annotations

import datetime
import functools
import importlib
import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from gnsscodec.discovery import collect
from gnsscodec.errors import FormatError
from gnsscodec.framing.lines import Transcoder

if TYPE_CHECKING:
    from gnsscodec.framing.scanner import Framer
    from gnsscodec.records import Record
    from gnsscodec.schema import Dissection
    from gnsscodec.schema.columnar.table import Tables


@dataclass(frozen=True)
class Option:
    """A keyword of ``read`` and ``columns``, and a flag of the commands if it has a ``parse``."""

    name: str
    help: str
    #: Makes the value from the flag's text, or raises ``ValueError``. ``bool`` makes a switch.
    parse: Callable[[str], Any] | None = None
    metavar: str | None = None


def parse_time(text: str) -> datetime.datetime:
    time = datetime.datetime.fromisoformat(text)
    if time.tzinfo is not None:
        raise ValueError("give GPS time, without a zone")
    return time


def parse_prn(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= 3):
        raise ValueError(f"a PRN is a number of up to three digits, not {text!a}")
    return int(text)


REFERENCE_TIME = Option(
    "reference_time",
    "A GPS time near that of the data, which settles truncated weeks and times of week.",
    parse_time,
    "YYYY-MM-DD[THH:MM:SS]",
)
PRN = Option("prn", "The satellite, for data that does not name it.", parse_prn, "PRN")


def checked(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are given, with times and PRNs held to the rules of their flags."""
    known, result = all_options(), {}
    for name, value in options.items():
        if name not in known:
            raise TypeError(f"no format takes the option {name!r}")
        if value is not None and (parse := known[name].parse) in (parse_time, parse_prn):
            try:
                result[name] = parse(str(value))
            except ValueError as error:
                raise ValueError(f"{name}: {error}") from None
        elif value is not None:
            result[name] = value
    return result


class Head:
    """The start of an input, from which its format is told."""

    def __init__(self, data: bytes, *, complete: bool) -> None:
        self.data = data
        #: Whether this is all of the input.
        self.complete = complete

    @functools.cached_property
    def lines(self) -> list[bytes]:
        """The first lines that are not blank, in UTF-8, without a BOM or blanks at their ends."""
        lines = Transcoder().feed(self.data, final=True).splitlines()
        if len(lines) > 1 and not self.complete:
            lines.pop()
        return list(itertools.islice(filter(None, map(bytes.rstrip, lines)), 200))

    def share_of_lines(self, test: Callable[[bytes], object]) -> float:
        return sum(1 for line in self.lines if test(line)) / (len(self.lines) or 1)


@dataclass(frozen=True, kw_only=True)
class Format:
    """Its functions get, as keywords, those of its ``options`` that the caller gave."""

    name: str
    summary: str
    #: The share of a ``Head`` that this format accounts for, 0 to 1. The largest wins.
    sniff: Callable[[Head], float]
    #: From chunks of bytes to lists of records, each list as soon as it is known.
    read: Callable[..., Iterator[list[Record]]]
    #: The modules that declare its record types.
    modules: tuple[str, ...]
    options: tuple[Option, ...] = ()
    #: Whether a file that starts with this record is of this format.
    owns: Callable[[Record], bool] = lambda record: False
    #: From records to bytes; ``None`` if the format is read-only.
    write: Callable[[Iterable[Record]], Iterator[bytes]] | None = None
    #: From chunks of bytes to tables, where there is a faster way than through the records.
    columns: Callable[..., Iterator[Tables]] | None = None
    #: From chunks of bytes to a dissection of each frame, damaged ones included.
    explain: Callable[..., Iterator[Dissection]] | None = None
    #: By URL scheme, a function from a URL to lists of records.
    schemes: Mapping[str, Callable[..., Iterator[list[Record]]]] = field(default_factory=dict)

    #: Its ``sniff`` is quick on other formats, and gives 1 only where no other could.
    tried_first: bool = False

    def pick(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """Those of ``options`` that this format takes."""
        return {o.name: options[o.name] for o in self.options if options.get(o.name) is not None}


@functools.cache
def all_formats() -> Mapping[str, Format]:
    return {each.name: each for each in collect(__name__, "FORMATS")}


def all_options() -> Mapping[str, Option]:
    shared = [REFERENCE_TIME, PRN]
    return {
        o.name: o for o in shared + [o for each in all_formats().values() for o in each.options]
    }


def named(name: str) -> Format:
    try:
        return all_formats()[name]
    except KeyError:
        raise FormatError(f"the format {name!a} is not one of {', '.join(all_formats())}") from None


def best_match(head: Head) -> tuple[Format, float]:
    shares = {}
    for each in sorted(all_formats().values(), key=lambda each: not each.tried_first):
        shares[each.name] = each.sniff(head)
        if shares[each.name] >= 1:
            break
    name = max(shares, key=shares.__getitem__)
    return all_formats()[name], shares[name]


@functools.cache
def import_all_types() -> None:
    """Make every type name known."""
    for each in all_formats().values():
        for module in each.modules:
            importlib.import_module(module)


def batches_of(framer: Framer, chunks: Iterable[bytes]) -> Iterator[list[Record]]:
    for chunk in chunks:
        yield framer.feed(chunk)
    yield framer.close()
