"""Puts the vectors to a decoder, type by type."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from gnsscodec.testing.conformance.judge import Verdict
from gnsscodec.testing.conformance.process import Trouble
from gnsscodec.testing.conformance.protocol import Answer
from gnsscodec.testing.conformance.vectors import Subject, Vector

Ask = Callable[[Vector], tuple[Answer | None, list[Trouble]]]

#: What each request without an answer costs. A type is abandoned once it has used up its patience.
_COST = {"hang": 10, "crash": 1, "junk": 1}
_PATIENCE = 30
#: So many types without any answer, and the command is taken not to speak the protocol.
_SILENT_TYPES = 3
_TITLES = {"hang": "hangs", "crash": "crashes", "junk": "writes junk"}


def verdicts(subjects: Iterable[Subject], ask: Ask) -> Iterator[Verdict]:
    """One for each subject, until it is plain that the decoder never answers."""
    answered = False
    for index, subject in enumerate(subjects):
        if index == _SILENT_TYPES and not answered:
            return
        verdict, patience = Verdict(subject.name, subject.fields()), _PATIENCE
        for vector in subject.vectors():
            if patience <= 0:
                verdict.abandoned = True
                break
            answer, troubles = ask(vector)
            answered = answered or answer is not None
            for trouble in troubles:
                verdict.note(_TITLES[trouble.kind], vector, trouble.text, log=trouble.log)
            if answer is None:
                patience -= _COST[troubles[-1].kind] * (1 if answered else 10)
            elif answer.status == "unsupported":
                verdict.unsupported += 1
                if verdict.checked:
                    continue
                break
            verdict.checked += 1
            verdict.failed += not (answer and verdict.judge(vector, answer) and not troubles)
        yield verdict
