"""Measures the conformance suite: how many planted faults does it catch, and name?

python -m tests.testing.planted_faults [GLOB ...]
"""

import collections
import dataclasses
import sys

from gnsscodec.records import REGISTRY
from gnsscodec.testing.catalog import declarations
from gnsscodec.testing.codes import without_indices
from gnsscodec.testing.conformance import runner, suite
from gnsscodec.testing.conformance.protocol import Answer
from tests.testing import ours
from tests.testing.planted_decoders import Planted, faults_in, read_with


class Trial:
    """Puts the vectors of one type to decoders with one fault each."""

    def __init__(self, subject):
        self.cls = REGISTRY[subject.type_name][subject.layout]
        notes, self.vectors = subject.fields(), list(subject.vectors())
        self.subject = dataclasses.replace(subject, fields=lambda: notes)
        self.holding = collections.defaultdict(list)
        self.accepted = set()
        for vector in self.vectors:
            data = bytes.fromhex(vector.input)
            if ours.answer(vector.type, data, vector.options)["status"] == "accepted":
                self.accepted.add(vector.id)
            for name in set(map(without_indices, vector.fields)):
                self.holding[name].append(vector)
        assert not self.findings(Planted("none"), self.vectors), "the sound decoder must pass"

    def answer(self, fault, vector):
        done, found = False, {}
        if vector.id in self.accepted or (fault.kind, vector.fault) == ("crc", "flipped_bits"):
            done, found = read_with(fault, self.cls, bytes.fromhex(vector.input), vector.options)
        return Answer(id=0, status="accepted" if done else "rejected", values=found), []

    def findings(self, fault, vectors):
        subject = dataclasses.replace(self.subject, vectors=lambda: iter(vectors))
        [verdict] = runner.verdicts([subject], lambda vector: self.answer(fault, vector))
        return verdict.findings

    def outcome(self, fault):
        """``"named"`` if the report's first finding is the faulty field, or the missing check."""
        # A fault in a field cannot show in a frame without that field.
        findings = self.findings(fault, self.holding[fault.path] if fault.path else self.vectors)
        if not findings:
            return "survived"
        wanted = fault.paths if fault.path else {"flipped bits"}
        return "named" if findings[0].title.rpartition(": ")[2] in wanted else "caught"


def main(patterns):
    counts = collections.defaultdict(collections.Counter)
    subjects = [
        s for s in suite.matching(suite.generated(0), patterns) if declarations(s.type_name)
    ]
    for subject in subjects:
        trial = Trial(subject)
        for fault in faults_in(trial.cls):
            outcome = trial.outcome(fault)
            counts[fault.kind][outcome] += 1
            if outcome != "named":
                print(f"{outcome:9}{subject.name}: {fault}", flush=True)
    counts["all"] = sum(counts.values(), collections.Counter())
    print(f"\n{len(subjects)} layouts\nfault     planted   caught    named")
    for kind, count in counts.items():
        caught = count.total() - count["survived"]
        print(f"{kind:8}{count.total():9}{caught:9}{count['named']:9}")
    return counts["all"]["named"] < 0.99 * counts["all"].total()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
