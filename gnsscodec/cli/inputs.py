"""What the commands share: their inputs, the count of damage, and their output."""

from __future__ import annotations

import contextlib
import functools
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import click

from gnsscodec import formats
from gnsscodec.errors import DecodeError, FormatError
from gnsscodec.reader import Reader, url_scheme
from gnsscodec.records import Damage, Record, Verbatim
from gnsscodec.streams import Source, whole_file

if TYPE_CHECKING:
    from gnsscodec.schema.columnar.table import Tables


def display_name(file: str) -> str:
    """A file's name for messages; a URL loses its login."""
    if url_scheme(file):
        return re.sub(r"//.*@", "//", file)
    return "standard input" if file == "-" else click.format_filename(file)


def source_of(file: str) -> Source:
    return sys.stdin.buffer if file == "-" else file


class Inputs:
    """The files of one call, read one after the other."""

    def __init__(
        self, files: Sequence[str], format: str | None, strict: bool, options: Mapping[str, Any]
    ) -> None:
        self.files = files
        self.options = options
        self._format, self._strict = format, strict
        #: The formats met so far.
        self.formats: list[str] = []
        self.damage = 0
        self._first_damage = ""
        self._any_message = False

    @contextlib.contextmanager
    def open(self, file: str, source: Source | None = None) -> Iterator[Reader]:
        options = {k: v for k, v in self.options.items() if k in formats.all_options()}
        try:
            with Reader(
                source or source_of(file), self._format, strict=self._strict, options=options
            ) as reader:
                self.formats.append(reader.format.name)
                yield reader
        except (FormatError, DecodeError) as error:
            raise click.ClickException(f"{display_name(file)}: {error}") from None

    def _count(self, file: str, count: int, first: object) -> None:
        self.damage += count
        self._first_damage = self._first_damage or f"{display_name(file)}: {first}"

    def batches(self) -> Iterator[list[Record]]:
        for file in self.files:
            with self.open(file) as reader:
                for batch in reader.batches():
                    if damage := [record for record in batch if isinstance(record, Damage)]:
                        self._count(file, len(damage), damage[0])
                    self._any_message = self._any_message or any(
                        not isinstance(r, Verbatim) for r in batch
                    )
                    yield batch
        self._finish()

    def records(self) -> Iterator[Record]:
        return (record for batch in self.batches() for record in batch)

    def column_chunks(self) -> Iterator[Tables]:
        from gnsscodec.schema.columnar.table import renumber

        return renumber(self._column_chunks())

    def _column_chunks(self) -> Iterator[Tables]:
        for file in self.files:
            with self.open(file) as reader:
                for chunk in reader.column_chunks():
                    if "damage" in chunk:
                        self._count(file, chunk["damage"].size, chunk["damage"]["reason"][0])
                    self._any_message = self._any_message or bool(chunk.keys() - {"damage"})
                    yield chunk
        self._finish()

    def _finish(self) -> None:
        if not self._any_message:
            cause = self._first_damage or f"{display_name(self.files[0])}: it is empty"
            raise click.ClickException(f"{cause}; no message was read")
        if self.damage:
            places = (
                "1 damaged place"
                if self.damage == 1
                else f"{self.damage} damaged places, the first"
            )
            click.echo(f"Warning: {places} in {self._first_damage}", err=True)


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


def reads_files(*extra: formats.Option) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command the files and the flags of every format, as one ``Inputs`` argument."""
    known = {option.name: option for option in (*formats.all_options().values(), *extra)}

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(function)
        def command(
            files: tuple[str, ...], format: str | None, strict: bool, **others: Any
        ) -> None:
            options = {name: others.pop(name, None) for name in known}
            function(Inputs(files, format, strict, options), **others)

        decorators = [
            click.argument("files", nargs=-1, required=True, metavar="FILE..."),
            click.option(
                "--format",
                type=click.Choice(list(formats.all_formats())),
                metavar="FORMAT",
                help=f"Read as this format: {', '.join(formats.all_formats())}.",
            ),
            click.option("--strict", is_flag=True, help="Stop with status 1 at the first damage."),
            *flags_for(known.values()),
        ]
        return functools.reduce(
            lambda wrapped, decorator: decorator(wrapped), reversed(decorators), command
        )

    return decorate


@contextlib.contextmanager
def open_output(path: str | None, inputs: Sequence[str]) -> Iterator[IO[bytes]]:
    """Standard output, or a file that appears whole and is none of the inputs."""
    if path is None or path == "-":
        yield sys.stdout.buffer
        return
    for file in inputs:
        with contextlib.suppress(OSError):
            if Path(path).samefile(file):
                raise click.UsageError(f"the output would replace the input {display_name(file)}")
    with whole_file(path) as output:
        yield output
