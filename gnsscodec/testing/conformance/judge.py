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
#: Keys of our own JSON that are no fields, and that an adapter may pass on.
_TAGS = ("type", "layout", "case", "trailing")


@dataclass
class Finding:
    """All failures with one cause: one wrong field, or one kind of wrong verdict or trouble."""

    #: A field's path without indices, or a few words.
    title: str
    is_field: bool
    #: The smallest vector that shows it, and what went wrong there.
    vector: Vector
    text: str
    log: str = ""
    count: int = 0
    #: The lowest bit offset at which this field was the first wrong one of a frame.
    leads_at: int = _NOWHERE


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
        self, title: str, vector: Vector, text: str, *, is_field: bool = False, log: str = ""
    ) -> Finding:
        finding = self._findings.setdefault(title, Finding(title, is_field, vector, text, log))
        finding.count += 1
        if _size(vector, title) < _size(finding.vector, title):
            finding.vector, finding.text, finding.log = vector, text, log
        return finding

    def judge(self, vector: Vector, answer: Answer) -> bool:
        """Whether the answer is right."""
        if vector.expect == "reject":
            if answer.status == "accepted":
                fault = str(vector.fault).replace("_", " ")
                self.note(f"accepts a bad frame: {fault}", vector, "expected a rejection")
            return answer.status != "accepted"
        if answer.status == "rejected":
            about = f": {_without_indices(vector.path)}" if vector.path else ""
            cause = f": {answer.reason[:200]}" if answer.reason else ""
            self.note(f"rejects a valid frame{about}", vector, f"it was rejected{cause}")
            return False
        wrong = sorted(self._mismatches(vector, answer), key=lambda each: each[0])
        seen: set[str] = set()
        for offset, path, text in wrong:
            if (title := _without_indices(path)) not in seen:
                place = "" if offset == _NOWHERE else f" at bit {offset}"
                finding = self.note(title, vector, f"{path}{place}: {text}", is_field=True)
                if not seen:
                    finding.leads_at = min(finding.leads_at, offset)
                seen.add(title)
        return not wrong

    def _mismatches(self, vector: Vector, answer: Answer) -> Iterator[tuple[int, str, str]]:
        for is_raw, given in ((True, answer.raw), (False, answer.values)):
            for path, got in self._flattened(vector, given, ""):
                expected, name = vector.fields.get(path), _without_indices(path)
                if isinstance(got, _ShortList):
                    yield _NOWHERE, path, f"expected more than {got.length} items"
                elif expected is not None:
                    if is_raw and expected.raw is None:
                        continue
                    self.compared.add(name)
                    if text := self._difference(expected, name, got, is_raw):
                        yield _NOWHERE if expected.offset is None else expected.offset, path, text
                elif name in self.notes and got is not None:
                    yield _NOWHERE, path, f"expected no such field here, got {_shown(got)}"
                elif got is not None and name.rpartition(".")[2] not in _TAGS:
                    self.unknown.add(name)

    def _flattened(
        self, vector: Vector, given: Mapping[str, Any], prefix: str
    ) -> Iterator[tuple[str, Any]]:
        """An answer may nest objects and lists in place of writing whole paths."""
        pending = [(prefix + key, value) for key, value in given.items()]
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

    def _difference(self, expected: Expected, name: str, got: Any, is_raw: bool) -> str | None:
        wanted: Any = expected.raw if is_raw else expected.value
        if got == wanted:
            return None
        if is_raw:
            return f"expected raw {wanted}, got {_shown(got)}"
        notes = self.notes.get(name) or FieldNotes()
        numeric = isinstance(wanted, int | float) and isinstance(got, int | float)
        if (
            numeric
            and notes.tolerance
            and wanted - notes.tolerance < got < wanted + notes.tolerance
        ):
            return None
        unit = f" {notes.unit}" if notes.unit and isinstance(wanted, int | float) else ""
        raw = "" if expected.raw in (None, wanted) else f" (raw {expected.raw})"
        return f"expected {_shown(wanted)}{unit}{raw}, got {_shown(got)}"


@dataclass(frozen=True)
class _ShortList:
    length: int


def _size(vector: Vector, title: str) -> tuple[int, bool]:
    """Of two frames of one size, that which is about the field itself tells more."""
    return len(vector.input), _without_indices(vector.path or "") != title


def _shown(value: Any) -> str:
    text = json.dumps(value)
    return text if len(text) <= 80 else f"{text[:77]}..."
