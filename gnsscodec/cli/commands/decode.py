"""``gnsscodec decode``."""

from __future__ import annotations

import click

from gnsscodec.cli.inputs import Inputs, reads_files
from gnsscodec.cli.outputs import is_standard_output, open_output
from gnsscodec.schema.json import to_json_lines


@click.command("decode")
@reads_files()
@click.option("-o", "--output", metavar="OUT", help="Write here instead of to standard output.")
def command(inputs: Inputs, output: str | None) -> None:
    """Print each record as one line of JSON."""
    with open_output(output, inputs.files) as file:
        for batch in inputs.batches(prints=is_standard_output(output)):
            file.write(to_json_lines(batch))
            file.flush()
