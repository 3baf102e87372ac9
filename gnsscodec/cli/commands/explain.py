"""``gnsscodec explain``."""

from __future__ import annotations

import os
import re

import click

from gnsscodec.cli.inputs import Inputs, reads_files

_HEX = re.compile(r"(?:0[xX])?((?:[0-9a-fA-F]{2}[ :]?)+)")


def _as_hex(argument: str) -> bytes | None:
    match = _HEX.fullmatch(argument.strip())
    # Unlike Path.exists, this takes an argument that is too long to be a file's name.
    if match and not os.path.exists(argument):  # noqa: PTH110
        return bytes.fromhex(match[1].replace(":", ""))
    return None


@click.command("explain")
@reads_files()
def command(inputs: Inputs) -> None:
    """Show every field of each frame: its bits, raw and physical value, and reference.

    FILE may also be one frame in hex.
    """
    sound = 0
    for file in inputs.files:
        frame = _as_hex(file)
        with inputs.open("the hex" if frame else file, frame) as reader:
            for dissection in reader.dissections():
                click.echo(f"{dissection}\n")
                sound += dissection.error is None
    if not sound:
        raise click.ClickException("no message was read")
