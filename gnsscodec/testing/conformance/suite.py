"""The whole suite: made from a seed, written to a folder, and read back."""

from __future__ import annotations

import fnmatch
import importlib.resources
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from gnsscodec import __version__
from gnsscodec.errors import FormatError
from gnsscodec.framing.lines import Transcoder
from gnsscodec.schema import Struct
from gnsscodec.schema.json import parse
from gnsscodec.testing.catalog import declarations
from gnsscodec.testing.conformance import declared, edas_units, per_cases, primitives
from gnsscodec.testing.conformance.vectors import FieldNotes, Subject, Vector, natural_order

#: Rises only with a change that an older reader would misread. New keys are no such change.
VERSION = 1
MANIFEST = "suite.json"
SCHEMA = "vector.schema.json"


class _Entry(msgspec.Struct, kw_only=True, omit_defaults=True):
    type: Annotated[str, msgspec.Meta(pattern=r"^\w[^/\\:\x00]*\Z")]
    layout: str | None = None
    file: Annotated[str, msgspec.Meta(pattern=r"^vectors/[^/\\:\x00]+\Z")]
    count: int
    fields: dict[str, FieldNotes]


class _Versioned(msgspec.Struct):
    format: Literal["gnsscodec-conformance"]
    version: int


class _Manifest(_Versioned):
    generator: str
    seed: int
    types: list[_Entry]


def generated(seed: int) -> list[Subject]:
    subjects = [
        declared.subject_of(c, seed) if issubclass(c, Struct) else per_cases.subject_of(c, seed)
        for c in declarations()
    ]
    return sorted([*subjects, edas_units.subject(), *primitives.subjects(seed)], key=natural_order)


def matching(subjects: Sequence[Subject], patterns: Sequence[str]) -> list[Subject]:
    """Those whose type matches any pattern. ``LookupError`` names a pattern that matches none."""

    def matches(subject: Subject, pattern: str) -> bool:
        return any(fnmatch.fnmatchcase(name, pattern) for name in (subject.type_name, subject.name))

    for pattern in patterns:
        if not any(matches(subject, pattern) for subject in subjects):
            raise LookupError(pattern)
    return [s for s in subjects if not patterns or any(matches(s, p) for p in patterns)]


def write(folder: Path, subjects: Iterable[Subject], seed: int) -> int:
    """Fill an empty folder, and return the number of vectors."""
    encoder, entries = msgspec.json.Encoder(), []
    (folder / "vectors").mkdir()
    for subject in subjects:
        vectors = list(subject.vectors())
        file = f"vectors/{subject.name}.jsonl"
        (folder / file).write_bytes(encoder.encode_lines(vectors))
        seeds = folder / "seeds" / subject.type_name.partition(".")[0]
        seeds.mkdir(parents=True, exist_ok=True)
        for vector in vectors:
            (seeds / f"{vector.id}.bin").write_bytes(bytes.fromhex(vector.input))
        entries.append(
            _Entry(
                type=subject.type_name,
                layout=subject.layout,
                file=file,
                count=len(vectors),
                fields=subject.fields(),
            )
        )
    schema = importlib.resources.files(__package__) / SCHEMA
    (folder / SCHEMA).write_bytes(schema.read_bytes())
    manifest = _Manifest(
        "gnsscodec-conformance", VERSION, f"gnsscodec {__version__}", seed, entries
    )
    (folder / MANIFEST).write_bytes(msgspec.json.format(encoder.encode(manifest), indent=1) + b"\n")
    return sum(entry.count for entry in entries)


def _text(path: Path) -> bytes:
    """A file's content in UTF-8, however an editor or a checkout has saved it."""
    return Transcoder().feed(path.read_bytes(), final=True)


def _manifest(folder: Path) -> _Manifest:
    path = folder / MANIFEST
    if not path.is_file():
        raise FormatError(f"{folder} is no conformance suite: it has no {MANIFEST}")
    text = _text(path)
    try:
        if (version := parse(text, _Versioned).version) > VERSION:
            raise FormatError(
                f"{path}: the suite has version {version}, and this release reads up to {VERSION}"
            )
        return parse(text, _Manifest)
    except (msgspec.DecodeError, UnicodeError) as error:
        raise FormatError(f"{path}: {error}") from None


def stored(folder: Path) -> list[Subject]:
    return [_stored_subject(folder, entry) for entry in _manifest(folder).types]


def _stored_subject(folder: Path, entry: _Entry) -> Subject:
    def vectors() -> Iterator[Vector]:
        path, found = folder / entry.file, []
        for number, line in enumerate(_text(path).splitlines(), 1):
            try:
                found += [parse(line, Vector)] if line.strip() else []
            except (msgspec.DecodeError, UnicodeError) as error:
                raise FormatError(f"{path}: line {number}: {error}") from None
        if len(found) != entry.count:
            raise FormatError(f"{path} has {len(found)} vectors, and {MANIFEST} says {entry.count}")
        return iter(found)

    return Subject(entry.type, entry.layout, lambda: entry.fields, vectors)


def remove(folder: Path) -> None:
    """Delete the files of an earlier suite, but none that others put there, such as a fuzzer."""
    if not (folder / MANIFEST).is_file():
        return
    for entry in _manifest(folder).types:
        (folder / entry.file).unlink(missing_ok=True)
        seeds = folder / "seeds" / entry.type.partition(".")[0]
        for index in range(entry.count):
            (seeds / f"{Path(entry.file).stem}-{index:04}.bin").unlink(missing_ok=True)
