"""Compares a decoder's answers with the vectors of one type."""

from __future__ import annotations

import functools
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from gnsscodec.testing import codes
from gnsscodec.testing.conformance.protocol import Answer
from gnsscodec.testing.conformance.vectors import Expected, FieldNotes, Vector

_without_indices = functools.lru_cache(maxsize=1 << 14)(codes.without_indices)
_NOWHERE = 1 << 62
_REJECTS = "rejects a valid frame"
#: Keys of our own JSON that are no fields, and that an adapter may pass on.
_TAGS = frozenset({"type", "layout", "case", "trailing", "unknown_extensions[]"})


@dataclass
class Finding:
    """All failures with one cause: one wrong field, or one kind of wrong verdict or trouble."""

    #: A field's path without indices, or a few words.
    title: str
    is_field: bool
    #: The smallest vector that shows it, and what went wrong there.
    vector: Vector
    problem: object
    log: str = ""
    count: int = 0
    #: The lowest bit offset at which this field was the first wrong one of a frame.
    leads_at: int = _NOWHERE

    @property
    def text(self) -> str:
        return str(self.problem)


@dataclass
class Verdict:
    """How a decoder did on one type."""

    name: str
    notes: Mapping[str, FieldNotes]
    checked: int = 0
    failed: int = 0
    unsupported: int = 0
    #: Whether vectors were left unasked because the decoder kept crashing or hanging.
    abandoned: bool = False
    #: The fields that the decoder gave, and the names that it gave that no field has.
    compared: set[str] = field(default_factory=set)
    unknown: set[str] = field(default_factory=set)
    _findings: dict[str, Finding] = field(default_factory=dict)

    @property
    def findings(self) -> list[Finding]:
        """The likeliest cause first: after a wrong width, every later field is wrong too."""
        return sorted(self._findings.values(), key=lambda f: (not f.is_field, f.leads_at))

    def note(
        self, title: str, vector: Vector, problem: object, *, is_field: bool = False, log: str = ""
    ) -> Finding:
        finding = self._findings.setdefault(title, Finding(title, is_field, vector, problem, log))
        finding.count += 1
        if _size(vector, title) < _size(finding.vector, title):
            finding.vector, finding.problem, finding.log = vector, problem, log
        return finding

    def judge(self, vector: Vector, answer: Answer) -> bool:
        """Whether the answer is right."""
        if vector.expect == "reject":
            if answer.status == "accepted":
                fault = str(vector.fault).replace("_", " ")
                self.note(f"accepts a bad frame: {fault}", vector, "expected a rejection")
            return answer.status != "accepted"
        if answer.status == "rejected":
            # Only if plainer frames pass is the field that this one varies to blame.
            blamed = vector.path and _REJECTS not in self._findings
            about = f": {_without_indices(vector.path)}" if vector.path and blamed else ""
            cause = f": {answer.reason[:200]}" if answer.reason else ""
            self.note(_REJECTS + about, vector, f"it was rejected{cause}")
        # What a decoder read before it gave up shows where it went astray.
        wrong = sorted(self._mismatches(vector, answer), key=lambda each: each.offset)
        seen: set[str] = set()
        for mismatch in wrong:
            if (title := _without_indices(mismatch.path)) not in seen:
                finding = self.note(title, vector, mismatch, is_field=True)
                if not seen:
                    finding.leads_at = min(finding.leads_at, mismatch.offset)
                seen.add(title)
        return answer.status == "accepted" and not wrong

    def _mismatches(self, vector: Vector, answer: Answer) -> Iterator[_Mismatch]:
        for is_raw, given in ((True, answer.raw), (False, answer.values)):
            for path, got in _flattened(vector, given):
                expected, name = vector.fields.get(path), _without_indices(path)
                notes = self.notes.get(name)
                if expected is not None:
                    if is_raw and expected.raw is None:
                        continue
                    self.compared.add(name)
                    if got != (expected.raw if is_raw else expected.value) and (
                        is_raw or not _is_near(got, expected.value, notes)
                    ):
                        yield _Mismatch(path, got, expected, is_raw, notes)
                elif got is not None and (notes or isinstance(got, _ShortList)):
                    yield _Mismatch(path, got)
                elif got is not None and _TAGS.isdisjoint(name.split(".")):
                    self.unknown.add(name)


@dataclass(frozen=True)
class _ShortList:
    length: int


def _flattened(vector: Vector, given: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """An answer may nest objects and lists in place of writing whole paths."""
    pending = list(given.items())
    for path, value in pending:
        if path in vector.fields or not isinstance(value, dict | list):
            yield path, value
        elif isinstance(value, dict):
            pending += [(f"{path}.{key}", item) for key, item in value.items()]
        else:
            pending += [(f"{path}[{index}]", item) for index, item in enumerate(value)]
            following = f"{path}[{len(value)}]"
            if any(other.startswith(following) for other in vector.fields):
                yield path, _ShortList(len(value))


def _is_near(got: Any, wanted: Any, notes: FieldNotes | None) -> bool:
    if not (notes and notes.tolerance):
        return False
    numeric = isinstance(wanted, int | float) and isinstance(got, int | float)
    return numeric and wanted - notes.tolerance < got < wanted + notes.tolerance


@dataclass(slots=True)
class _Mismatch:
    path: str
    got: Any
    #: ``None`` if the frame has no such field.
    expected: Expected | None = None
    is_raw: bool = False
    notes: FieldNotes | None = None

    @property
    def offset(self) -> int:
        offset = self.expected.offset if self.expected else None
        return _NOWHERE if offset is None else offset

    def __str__(self) -> str:
        place = self.path if self.offset == _NOWHERE else f"{self.path} at bit {self.offset}"
        if isinstance(self.got, _ShortList):
            return f"{place}: the list ends after {self.got.length}, which is too early"
        return f"{place}: expected {self._wanted()}, got {_shown(self.got)}"

    def _wanted(self) -> str:
        if self.expected is None:
            return "no such field in this frame"
        raw, value = self.expected.raw, self.expected.value
        if self.is_raw:
            return f"raw {raw}"
        unit = self.notes.unit if self.notes and isinstance(value, int | float) else None
        words = _shown(value), unit, None if raw in (None, value) else f"(raw {raw})"
        return " ".join(filter(None, words))


def _size(vector: Vector, title: str) -> tuple[int, bool]:
    """Of two frames of one size, that which is about the field itself tells more."""
    return len(vector.input), _without_indices(vector.path or "") != title


def _shown(value: Any) -> str:
    text = json.dumps(value)
    return text if len(text) <= 80 else f"{text[:77]}..."
