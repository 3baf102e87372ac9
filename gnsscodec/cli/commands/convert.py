"""``gnsscodec convert``."""

from __future__ import annotations

import contextlib
import tempfile
from pathlib import Path
from typing import IO

import click

from gnsscodec.cli.inputs import Inputs, reads_files
from gnsscodec.cli.outputs import is_standard_output, open_output
from gnsscodec.conversions import all_targets
from gnsscodec.reader import url_scheme

_TARGETS = all_targets()


def _remove_if_empty(folder: Path) -> None:
    if not any(folder.iterdir()):
        folder.rmdir()


class _Job:
    def __init__(self, inputs: Inputs, output: str | None, files: contextlib.ExitStack) -> None:
        self.options = inputs.options
        self.records = inputs.records
        self.column_chunks = inputs.column_chunks
        self.is_selected = inputs.selection.keeps_content
        first = inputs.files[0]
        self.stem = (
            "stream" if first == "-" or url_scheme(first) else Path(first).name.split(".")[0]
        )
        self._inputs, self._output, self._files = inputs, output, files

    def _folder(self) -> Path:
        folder = Path(self._output or ".")
        if not folder.is_dir():
            folder.mkdir(parents=True)
            self._files.callback(_remove_if_empty, folder)
        return folder

    def output(self, name: str | None = None) -> contextlib.AbstractContextManager[IO[bytes]]:
        path = self._output if name is None else str(self._folder() / name)
        # Files take their names together at the end, so that a failure leaves none of them.
        file = self._files.enter_context(open_output(path, self._inputs.files))
        return (
            contextlib.nullcontext(file) if is_standard_output(path) else contextlib.closing(file)
        )

    def scratch(self) -> IO[bytes]:
        return self._files.enter_context(tempfile.TemporaryFile(dir=self._folder()))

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
    if target.folder and is_standard_output(output):
        raise click.UsageError(f"--to {to} writes several files: name a folder with -o")
    with contextlib.ExitStack() as files:
        target.run(_Job(inputs, output, files))
