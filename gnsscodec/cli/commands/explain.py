"""``gnsscodec explain``."""

from __future__ import annotations

import os
import re

import click

from gnsscodec.cli.inputs import Inputs, reads_files, source_of
from gnsscodec.streams import Source

_HEX = re.compile(r"(?:0[xX])?((?:[0-9a-fA-F]{2}[ :]?)+)")


def _source(argument: str) -> Source:
    # Unlike Path.exists, this takes an argument that is too long to be a file's name.
    if os.path.exists(argument):  # noqa: PTH110
        return argument
    if match := _HEX.fullmatch(argument.strip()):
        return bytes.fromhex(match[1].replace(":", ""))
    if re.search(r"[\s,].*[0-9a-fA-F]{58}", argument):
        return os.fsencode(argument)
    return source_of(argument)


@click.command("explain")
@reads_files()
def command(inputs: Inputs) -> None:
    """Show every field of each frame: its bits, raw and physical value, and reference.

    FILE may also be one frame in hex, or one line of a log in quotes.
    """
    colour = not os.environ.get("NO_COLOR")
    for dissection in inputs.dissections(_source):
        # click takes the colours out again unless this is a terminal.
        click.echo(dissection.text(colour=colour) + "\n")
