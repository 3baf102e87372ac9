"""``gnsscodec summary``."""

from __future__ import annotations

import collections
import json
import re
from typing import Any

import click

from gnsscodec.cli.inputs import Inputs, reads_files
from gnsscodec.records import Damage, walk

#: The attributes in which records give their time; each names its time scale.
_CLOCKS = ("gps_time", "utc_time", "gps_time_of_week", "glonass_time_of_day")


def _natural(name: str) -> list[Any]:
    return [int(part) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


@click.command("summary")
@reads_files()
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(inputs: Inputs, as_json: bool) -> None:
    """Show the format, time span, messages by type, and damage."""
    found: collections.Counter[str] = collections.Counter()
    spans: dict[str, dict[str, Any]] = {}
    for record in inputs.records():
        if isinstance(record, Damage):
            continue
        found.update(str(each.type_name) for each in walk(record))
        for clock in _CLOCKS:
            if (time := getattr(record, clock, None)) is not None:
                spans.setdefault(clock, {"first": time})["last"] = time
    counts = {name: found[name] for name in sorted(found, key=_natural)}
    format = ", ".join(dict.fromkeys(inputs.formats))
    if as_json:
        summary = {"format": format, "time": spans, "counts": counts, "damage": inputs.damage}
        click.echo(json.dumps(summary, default=lambda time: time.isoformat()))
        return
    rows = [("format", format)]
    rows += [(clock, f"{span['first']} to {span['last']}") for clock, span in spans.items()]
    rows += [(name, str(count)) for name, count in counts.items()] + [
        ("damage", str(inputs.damage))
    ]
    width = max(len(name) for name, _ in rows)
    click.echo("\n".join(f"{name:{width}}  {value}" for name, value in rows))
