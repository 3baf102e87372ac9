"""The inputs of one call of a command, with their flags, progress and count of damage."""

from __future__ import annotations

import contextlib
import functools
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from gnsscodec import formats
from gnsscodec.errors import DecodeError, FormatError
from gnsscodec.reader import Reader, url_scheme
from gnsscodec.records import Record
from gnsscodec.selection import Selection
from gnsscodec.streams import Source

if TYPE_CHECKING:
    from gnsscodec.schema import Dissection
    from gnsscodec.schema.columnar.table import Tables

T = TypeVar("T")

#: Seconds of work before a progress bar appears.
PROGRESS_DELAY = 1.0


def display_name(file: str) -> str:
    """A file's name for messages; a URL loses its login."""
    if url_scheme(file):
        return re.sub(r"//.*@", "//", file)
    return "standard input" if file == "-" else click.format_filename(file)


def source_of(file: str) -> Source:
    return sys.stdin.buffer if file == "-" else file


@contextlib.contextmanager
def progress_bar(files: Sequence[str], *, prints: bool) -> Iterator[Callable[[int], object] | None]:
    """Counts bytes read, on a terminal only. ``prints`` says that results go to standard output."""
    shares_terminal = prints and sys.stdout.isatty()
    if not sys.stderr.isatty() or shares_terminal or any(map(url_scheme, files)):
        yield None
        return
    from tqdm import tqdm

    paths = [Path(file) for file in files]
    total = sum(path.stat().st_size for path in paths) if all(map(Path.is_file, paths)) else None
    with tqdm(total=total, unit="B", unit_scale=True, delay=PROGRESS_DELAY, leave=False) as bar:
        yield bar.update


class Inputs:
    """The files of one call, read one after the other."""

    def __init__(
        self,
        files: Sequence[str],
        format: str | None,
        strict: bool,
        selection: Selection,
        options: Mapping[str, Any],
    ) -> None:
        self.files = files
        self.options = options
        self.selection = selection
        self._format, self._strict = format, strict
        #: The formats met so far.
        self.formats: list[str] = []
        self.damage = 0
        self.first_damage = ""

    def batches(self, *, prints: bool = False) -> Iterator[list[Record]]:
        return self._each(Reader.batches, prints=prints)

    def records(self) -> Iterator[Record]:
        return (record for batch in self.batches() for record in batch)

    def column_chunks(self) -> Iterator[Tables]:
        from gnsscodec.schema.columnar.table import renumber

        return renumber(self._each(Reader.column_chunks))

    def dissections(self, source: Callable[[str], Source]) -> Iterator[Dissection]:
        return self._each(Reader.dissections, source, prints=True)

    def _each(
        self,
        content: Callable[[Reader], Iterator[T]],
        source: Callable[[str], Source] = source_of,
        *,
        prints: bool = False,
    ) -> Iterator[T]:
        options = {
            k: v for k, v in self.options.items() if k in formats.all_options() and v is not None
        }
        met_message = selected = False
        with progress_bar(self.files, prints=prints) as progress:
            for file in self.files:
                opened = source(file)
                name = "the frame" if isinstance(opened, bytes) else display_name(file)
                try:
                    reader = Reader(
                        opened,
                        self._format,
                        strict=self._strict,
                        selection=self.selection,
                        options=options,
                        progress=progress,
                    )
                    self.formats.append(reader.format.name)
                    for item in content(reader):
                        selected = True
                        yield item
                except (FormatError, DecodeError) as error:
                    raise click.ClickException(f"{name}: {error}") from None
                met_message |= reader.met_message
                self.damage += reader.damage
                if reader.first_damage and not self.first_damage:
                    self.first_damage = f"{name}: {reader.first_damage}"
        self._conclude(met_message, selected)

    def _conclude(self, met_message: bool, selected: bool) -> None:
        if self.selection and not selected:
            raise click.ClickException("no message matches --type, --satellite, --start and --end")
        if not (met_message or self.selection):
            cause = self.first_damage or f"{display_name(self.files[0])}: it is empty"
            raise click.ClickException(f"{cause}; no message was read")
        if self.damage:
            places = (
                "1 damaged place"
                if self.damage == 1
                else f"{self.damage} damaged places, the first"
            )
            click.echo(f"Warning: {places} in {self.first_damage}", err=True)


def flags_for(options: Iterable[formats.Option]) -> list[Callable[[Any], Any]]:
    flags = []
    for option in options:
        flag = f"--{option.name.replace('_', '-')}"
        if option.parse is bool:
            flags.append(click.option(flag, is_flag=True, default=None, help=option.help))
        elif option.parse:
            flags.append(
                click.option(flag, type=option.parse, metavar=option.metavar, help=option.help)
            )
    return flags


def _selection_flags() -> list[Callable[[Any], Any]]:
    time = {"type": formats.parse_time, "metavar": "TIME"}
    return [
        click.option(
            "--type",
            "types",
            multiple=True,
            metavar="GLOB",
            help="Only these types, such as 'sbas.l1.*'. May be repeated.",
        ),
        click.option(
            "--satellite",
            "satellites",
            multiple=True,
            metavar="NAME",
            help="Only these satellites: G07, a system's letter, or an SBAS PRN. May be repeated.",
        ),
        click.option("--start", help="Only from this GPS time on (ISO 8601).", **time),  # type: ignore[arg-type]
        click.option("--end", help="Only before this GPS time.", **time),  # type: ignore[arg-type]
    ]


def _take_selection(arguments: dict[str, Any]) -> Selection:
    types, satellites = (
        [item for value in arguments.pop(name) for item in value.split(",")] or None
        for name in ("types", "satellites")
    )
    start, end = arguments.pop("start"), arguments.pop("end")
    try:
        return Selection(types, satellites, start, end, arguments["reference_time"])
    except ValueError as error:
        raise click.UsageError(str(error)) from None


def reads_files(*extra: formats.Option) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the files and the flags of every format, as one ``Inputs`` argument."""
    known = {option.name: option for option in (*formats.all_options().values(), *extra)}
    names = list(formats.all_formats())

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(function)
        def command(
            files: tuple[str, ...], format: str | None, strict: bool, **others: Any
        ) -> None:
            selection = _take_selection(others)
            options = {name: others.pop(name, None) for name in known}
            function(Inputs(files, format, strict, selection, options), **others)

        decorators = [
            click.argument("files", nargs=-1, required=True, metavar="FILE..."),
            click.option(
                "--format",
                type=click.Choice(names),
                metavar="FORMAT",
                help=f"Read as this format: {', '.join(names)}.",
            ),
            click.option("--strict", is_flag=True, help="Stop with status 1 at the first damage."),
            *_selection_flags(),
            *flags_for(known.values()),
        ]
        return functools.reduce(lambda inner, wrap: wrap(inner), reversed(decorators), command)

    return decorate
