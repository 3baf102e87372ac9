"""The ``gnsscodec`` command."""

from __future__ import annotations

import errno
import importlib
import os
import sys
import warnings
from typing import Any

import click

from gnsscodec import __version__
from gnsscodec.discovery import module_names
from gnsscodec.errors import Error

_COMMANDS = "gnsscodec.cli.commands"


def _show_warning(message: Warning | str, *_: object) -> None:
    click.echo(f"Warning: {message}", err=True)


class _Commands(click.Group):
    """Imports a command when it is called, and turns its faults into one line each."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return module_names(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"{_COMMANDS}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = _show_warning  # type: ignore[assignment]
                result = super().invoke(ctx)
            sys.stdout.flush()
        except Error as error:
            raise click.ClickException(str(error)) from None
        except OSError as error:
            # Windows reports a closed pipe as an invalid argument.
            if error.errno == errno.EPIPE or (os.name == "nt" and error.errno == errno.EINVAL):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                ctx.exit(0)
            place = f"{click.format_filename(error.filename)}: " if error.filename else ""
            raise click.ClickException(f"{place}{error.strerror or error}") from None
        return result


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="gnsscodec")
def main() -> None:
    """Read and write GNSS augmentation data, bit for bit.

    FILE may be - for standard input, and may be compressed. Its format is told from its content.
    """
