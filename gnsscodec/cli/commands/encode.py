"""``gnsscodec encode``."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Callable, Iterator, Sequence

import click

from gnsscodec import api, formats
from gnsscodec.cli.inputs import display_name, progress_bar, source_of
from gnsscodec.cli.outputs import is_standard_output, open_output
from gnsscodec.errors import EncodeError, FormatError
from gnsscodec.formats.jsonl import numbered_lines
from gnsscodec.records import Record
from gnsscodec.streams import Chunks


class _JsonLines:
    """The records of some files, and the place of the one in hand."""

    def __init__(self, files: Sequence[str], progress: Callable[[int], object] | None) -> None:
        self._files, self._progress = files, progress
        self.place = ""

    def __iter__(self) -> Iterator[Record]:
        for file in self._files:
            self.place, empty = display_name(file), True
            with contextlib.closing(Chunks(source_of(file), self._progress)) as chunks:
                for number, line in itertools.chain.from_iterable(numbered_lines(chunks)):
                    self.place, empty = f"{display_name(file)}, line {number}", False
                    yield api.from_json(line)
            if chunks.fault or empty:
                raise FormatError(chunks.fault or "it is empty")


@click.command("encode")
@click.argument("files", nargs=-1, required=True, metavar="FILE.jsonl...")
@click.option("-o", "--output", metavar="OUT", help="Write here instead of to standard output.")
@click.option(
    "--format",
    type=click.Choice([name for name, each in formats.all_formats().items() if each.write]),
    help="Write this format, whatever the records' types suggest.",
)
def command(files: tuple[str, ...], output: str | None, format: str | None) -> None:
    """Turn JSON Lines back into the original bytes, or edited ones with new lengths and CRCs."""
    bar = progress_bar(files, prints=is_standard_output(output))
    with open_output(output, files) as file, bar as progress:
        records = _JsonLines(files, progress)
        try:
            api.write(file, records, format=format)
        except (EncodeError, FormatError) as error:
            raise click.ClickException(f"{records.place}: {error}") from None
