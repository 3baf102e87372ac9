"""``gnsscodec summary``."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import click

from gnsscodec.cli.inputs import Inputs, reads_files
from gnsscodec.summary import summarise


def _lines(summary: dict[str, Any], first_damage: str) -> Iterator[str]:
    rows = [("format", summary["format"])]
    for clock, time in summary["time"].items():
        span = f"{time['first']} to {time['last']}"
        if time["gaps"] is None:
            span += ", not in time order"
        elif time["step"]:
            span += (
                f", every {time['step']:g} s, {time['gaps'] or 'no'} gap{'s' * (time['gaps'] != 1)}"
            )
        if gap := time["longest_gap"]:
            span += f" (longest {gap['seconds']:g} s, after {gap['after']})"
        rows.append((clock, span))
    digits = len(str(max(summary["counts"].values(), default=0)))
    for name, count in summary["counts"].items():
        interval = summary["intervals"].get(name)
        rows.append((name, f"{count:{digits}}" + (f"  every {interval:.4g} s" if interval else "")))
    damage = f"{summary['damage']:{digits}}"
    rows.append(("damage", f"{damage}  first in {first_damage}" if first_damage else damage))
    width = max(len(name) for name, _ in rows)
    return (f"{name:{width}}  {value}" for name, value in rows)


@click.command("summary")
@reads_files()
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(inputs: Inputs, as_json: bool) -> None:
    """Show the format, time span, gaps, messages by type with their rates, and damage."""
    found = summarise(inputs.records())
    summary = {"format": ", ".join(dict.fromkeys(inputs.formats)), **found, "damage": inputs.damage}
    if as_json:
        click.echo(json.dumps(summary, default=lambda time: time.isoformat()))
    else:
        click.echo("\n".join(_lines(summary, inputs.first_damage)))
