"""``gnsscodec convert``."""

from __future__ import annotations

import contextlib
from pathlib import Path
from typing import IO

import click

from gnsscodec.cli.inputs import Inputs, open_output, reads_files
from gnsscodec.conversions import all_targets
from gnsscodec.reader import url_scheme

_TARGETS = all_targets()


class _Job:
    def __init__(self, inputs: Inputs, output: str | None, files: contextlib.ExitStack) -> None:
        self.options = inputs.options
        self.records = inputs.records
        self.column_chunks = inputs.column_chunks
        first = inputs.files[0]
        self.stem = (
            "stream" if first == "-" or url_scheme(first) else Path(first).name.split(".")[0]
        )
        self._inputs, self._output, self._files = inputs, output, files

    def output(self, name: str | None = None) -> contextlib.AbstractContextManager[IO[bytes]]:
        path = self._output
        if name is not None and path is not None:
            Path(path).mkdir(parents=True, exist_ok=True)
            path = str(Path(path, name))
        # Every file stays open to the end, so that a failure leaves none of them.
        return contextlib.nullcontext(
            self._files.enter_context(open_output(path, self._inputs.files))
        )

    def warn(self, message: str) -> None:
        click.echo(f"Warning: {message}", err=True)


@click.command(
    "convert", epilog="\b\n" + "\n".join(f"{t.name}: {t.summary}" for t in _TARGETS.values())
)
@reads_files(*(option for target in _TARGETS.values() for option in target.options))
@click.option("--to", required=True, type=click.Choice(list(_TARGETS)), help="What to write.")
@click.option("-o", "--output", metavar="OUT", help="The file or folder to write.")
def command(inputs: Inputs, to: str, output: str | None) -> None:
    """Write the data in another form."""
    target = _TARGETS[to]
    if target.folder and output in (None, "-"):
        raise click.UsageError(f"--to {to} writes several files: name a folder with -o")
    with contextlib.ExitStack() as files:
        target.run(_Job(inputs, output, files))
