"""``convert --to pegasus``."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Mapping

from gnsscodec.conversions import Job, Target
from gnsscodec.errors import FormatError
from gnsscodec.formats import Option

_DIALECTS = {"icd": "icd", "glab": "glab"}
_DELIMITERS = {"semicolon": ";", "comma": ",", "tab": "\t", "space": " "}


def _one_of(choices: Mapping[str, str]) -> Callable[[str], str]:
    def choice(text: str) -> str:
        value = choices.get(text.lower(), text)
        if value not in choices.values():
            raise ValueError(f"{text!a} is not one of {', '.join(choices)}")
        return value

    return choice


_OPTIONS = (
    Option(
        "dialect",
        "For pegasus: the tables of the ICD (the default), or those that gLAB writes.",
        _one_of(_DIALECTS),
        "|".join(_DIALECTS),
    ),
    Option(
        "delimiter",
        "For pegasus: what stands between columns. The default is a semicolon.",
        _one_of(_DELIMITERS),
        "|".join(_DELIMITERS),
    ),
    Option("type_0_as_2", "For pegasus: also write the fast corrections in a type 0.", bool),
)


def _run(job: Job) -> None:
    from gnsscodec.files.pegasus.file_set import FileSet

    names = ("reference_time", *(option.name for option in _OPTIONS))
    options = {name: job.options[name] for name in names if job.options.get(name) is not None}
    with contextlib.ExitStack() as stack:
        files = FileSet(lambda end: stack.enter_context(job.output(job.stem + end)), **options)
        for record in job.records():
            files.add(record)
        written = files.close()
    for what, count in files.losses.items():
        job.warn(f"not written, {'once' if count == 1 else f'{count} times'}: {what}")
    if not written:
        found = next(iter(files.losses), "no SBAS frame and no navigation data")
        raise FormatError(f"there is nothing to write: the input has {found}")


TARGETS = [
    Target(
        name="pegasus",
        summary="A folder of PEGASUS files: SBAS tables, almanacs and ephemerides.",
        run=_run,
        folder=True,
        options=_OPTIONS,
    )
]
