"""Helpers that tests of every format use."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from gnsscodec.cli import main

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
_ABSENT = "the recordings in ../shared/data are not here"


def shared_file(name):
    """A file under ../shared/data; the test is skipped if the folder is absent."""
    if not (SHARED / "data").is_dir():
        pytest.skip(_ABSENT)
    return SHARED / "data" / name


def shared_files(*patterns):
    """Parameters for each matching file under ../shared/data, or one that is skipped."""
    if not (SHARED / "data").is_dir():
        return [pytest.param(None, marks=pytest.mark.skip(reason=_ABSENT))]
    paths = sorted(path for pattern in patterns for path in (SHARED / "data").glob(pattern))
    assert paths, f"no file matches {patterns}"
    return [pytest.param(path, id=path.name) for path in paths]


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def run(*arguments, input=None):
    """The command, in this process. An exception that it lets out fails the test."""
    return CliRunner().invoke(main, list(map(str, arguments)), input=input, catch_exceptions=False)


def run_python(*arguments, **options):
    """A fresh interpreter, which must succeed; its standard output."""
    options.setdefault("cwd", ROOT)
    options.setdefault("env", {**os.environ, "PYTHONPATH": str(ROOT)})
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        text=True,
        check=False,
        **options,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def feed_in_pieces(framer, data, size):
    pieces = (data[start : start + size] for start in range(0, len(data), size))
    return [record for piece in pieces for record in framer.feed(piece)] + framer.close()


def assert_same_tables(got, expected):
    """Equal names, units, dtypes and values, down to the sign of zero."""
    assert got.keys() == expected.keys()
    for name, table in expected.items():
        assert got[name].keys() == table.keys(), name
        assert got[name].units == table.units, name
        for column, values in table.items():
            np.testing.assert_array_equal(
                got[name][column], values, f"{name} {column}", strict=True
            )
            if values.dtype.kind == "f":
                assert (np.signbit(got[name][column]) == np.signbit(values))[values == 0].all()
