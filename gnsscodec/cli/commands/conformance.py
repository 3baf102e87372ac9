"""``gnsscodec conformance``."""

from __future__ import annotations

import contextlib
import secrets
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gnsscodec.streams import whole_file

if TYPE_CHECKING:
    from gnsscodec.testing.conformance.vectors import Subject

_types = click.option(
    "--type",
    "patterns",
    multiple=True,
    metavar="GLOB",
    help="Only the types that match, such as 'rtcm3.10*'. May be repeated.",
)
_SEED = click.IntRange(0, 2**53)


@click.group("conformance")
def command() -> None:
    """Test another decoder, in any language."""


def _chosen(subjects: Sequence[Subject], patterns: Sequence[str]) -> list[Subject]:
    from gnsscodec.testing.conformance import suite

    try:
        return suite.matching(subjects, patterns)
    except LookupError as error:
        families = dict.fromkeys(subject.type_name.partition(".")[0] for subject in subjects)
        known = ", ".join(f"{family}.*" for family in families)
        raise click.UsageError(f"no type matches {error.args[0]!a}; there are {known}") from None


@contextlib.contextmanager
def _whole_folder(target: Path) -> Iterator[Path]:
    """A folder to fill, whose content replaces an earlier suite only once it is complete."""
    from gnsscodec.testing.conformance import suite

    if target.is_dir() and any(target.iterdir()):
        try:
            suite.stored(target)
        except ValueError:
            raise click.UsageError(f"{target} is neither empty nor an earlier suite") from None
    existed = target.is_dir()
    partial = target / f".{secrets.token_hex(4)}.part"
    partial.mkdir(parents=True)
    try:
        yield partial
        suite.remove(target)
        for made in sorted(path for path in partial.rglob("*") if path.is_file()):
            final = target / made.relative_to(partial)
            final.parent.mkdir(parents=True, exist_ok=True)
            made.replace(final)
        existed = True
    finally:
        shutil.rmtree(partial if existed else target, ignore_errors=True)


@command.command("export")
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder that is new, empty, or holds an earlier suite.",
)
@_types
@click.option("--seed", type=_SEED, default=0, metavar="N", help="Chooses the random vectors.")
def export(output: Path, patterns: tuple[str, ...], seed: int) -> None:
    """Write test vectors as JSON Lines, and as seeds for AFL++ and libFuzzer."""
    from tqdm import tqdm

    from gnsscodec.testing.conformance import suite

    subjects = _chosen(suite.generated(seed), patterns)
    with _whole_folder(output) as folder:
        count = suite.write(folder, tqdm(subjects, unit="type", disable=None, leave=False), seed)
    types = "1 type" if len(subjects) == 1 else f"{len(subjects)} types"
    click.echo(f"{count} vectors of {types} are in {click.format_filename(output)}", err=True)


@command.command("run", context_settings={"allow_interspersed_args": False})
@click.argument("decoder", nargs=-1, required=True, metavar="-- COMMAND...")
@_types
@click.option("--seed", type=_SEED, metavar="N", help="Chooses the random vectors.")
@click.option(
    "--suite",
    "folder",
    metavar="DIR",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Take the vectors from an exported suite.",
)
@click.option(
    "--timeout",
    type=click.FloatRange(0, 86400, min_open=True),
    default=10,
    show_default=True,
    metavar="SECONDS",
    help="The time for one answer, which for the first includes the command's start.",
)
@click.option(
    "--junit", metavar="FILE", type=click.Path(dir_okay=False), help="Also write JUnit XML."
)
def run(
    decoder: tuple[str, ...],
    patterns: tuple[str, ...],
    seed: int | None,
    folder: Path | None,
    timeout: float,
    junit: str | None,
) -> None:
    """Put the vectors to COMMAND, and report where it is wrong.

    \b
    For each line on its standard input, COMMAND writes and flushes one line:
      1 rtcm3.1005 d300133ed7d3...
      {"id": 1, "status": "accepted", "values": {"station_id": 2003}}

    The status may also be "rejected" or "unsupported". The exit status is 0 if something was
    checked and all of it was right.
    """
    from gnsscodec.testing.conformance import process, report, runner, suite

    if folder and seed is not None:
        raise click.UsageError("an exported suite has its seed already")
    subjects = _chosen(suite.stored(folder) if folder else suite.generated(seed or 0), patterns)
    verdicts = []
    with contextlib.ExitStack() as stack:
        xml = stack.enter_context(whole_file(junit)) if junit else None
        try:
            child = process.Decoder(decoder, timeout)
        except OSError as error:
            raise click.UsageError(f"cannot run {decoder[0]!a}: {error.strerror}") from None
        stack.callback(child.close)
        for verdict in runner.verdicts(subjects, child.ask):
            verdicts.append(verdict)
            if not report.is_skipped(verdict):
                click.echo(report.text_of(verdict))
        if xml:
            xml.write(report.junit_of(verdicts))
    click.echo(report.summary_of(verdicts, len(subjects)))
    if all(map(report.is_skipped, verdicts)):
        raise click.ClickException("nothing was checked: the decoder supports none of the types")
    if any(verdict.findings for verdict in verdicts):
        raise click.exceptions.Exit(1)
