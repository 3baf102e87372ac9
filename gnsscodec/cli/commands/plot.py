"""``gnsscodec plot``."""

from __future__ import annotations

from pathlib import Path

import click

from gnsscodec.cli.inputs import Inputs, reads_files
from gnsscodec.cli.outputs import open_output

_PICTURE_FORMATS = ("png", "svg", "pdf")


@click.command("plot")
@reads_files()
@click.option("-o", "--output", required=True, metavar="OUT.png", help="A .png, .svg or .pdf file.")
@click.option(
    "--kind",
    type=click.Choice(["corrections", "ionosphere", "signals", "timeline"]),
    help="What to draw. The default is the first of these that the data allows.",
)
def command(inputs: Inputs, output: str, kind: str | None) -> None:
    """Draw the picture that suits the data."""
    from gnsscodec.export.plots import plot

    suffix = Path(output).suffix.lower().removeprefix(".") or "png"
    if suffix not in _PICTURE_FORMATS:
        raise click.UsageError("the output must be a .png, .svg or .pdf file")
    with open_output(output, inputs.files) as file:
        plot(inputs.records(), kind).savefig(file, format=suffix, dpi=100, bbox_inches="tight")
