"""The verdicts as text, and as JUnit XML."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from xml.etree import ElementTree

from gnsscodec.testing.conformance.judge import Finding, Verdict

_LOG_LINES = 8


def _printable(text: str) -> str:
    """What a decoder wrote may hold characters that steer a terminal, or that XML forbids."""
    return "".join(c if c == "\n" or " " <= c <= "~" else ascii(c)[1:-1] for c in text)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _heading(verdict: Verdict, finding: Finding) -> str:
    notes = verdict.notes.get(finding.title) if finding.is_field else None
    ref = f" ({notes.ref})" if notes and notes.ref else ""
    return f"{finding.title}{ref}, in {_counted(finding.count, 'vector')}"


def _details(finding: Finding) -> str:
    vector = finding.vector
    options = "".join(f" {key}={value}" for key, value in vector.options.items())
    lines = [
        finding.text,
        f"vector {vector.id}: {vector.reason}" + (f" [{vector.ref}]" if vector.ref else ""),
        f"input {vector.input}{options}",
    ]
    lines += [f"| {line}" for line in finding.log.strip().splitlines()[-_LOG_LINES:]]
    return "\n".join(lines)


def _remarks(verdict: Verdict) -> Iterator[str]:
    if verdict.abandoned:
        yield "abandoned: too many requests had no answer"
    if verdict.unknown:
        names = ", ".join(sorted(verdict.unknown))
        yield f"ignored, as no field has the name: {textwrap.shorten(names, 300)}"


def is_skipped(verdict: Verdict) -> bool:
    return not verdict.checked and not verdict.findings


def text_of(verdict: Verdict) -> str:
    counts = [
        f"{verdict.checked - verdict.failed} of {_counted(verdict.checked, 'vector')} right",
        *([f"{verdict.unsupported} unsupported"] if verdict.unsupported else []),
        f"{len(verdict.compared)} of {_counted(len(verdict.notes), 'field')} compared",
    ]
    lines = [f"{'FAIL' if verdict.findings else 'ok  '} {verdict.name}: {', '.join(counts)}"]
    for finding in verdict.findings:
        lines += [f"  {_heading(verdict, finding)}", textwrap.indent(_details(finding), "    ")]
    lines += [f"  {remark}" for remark in _remarks(verdict)]
    return _printable("\n".join(lines))


def summary_of(verdicts: Sequence[Verdict], wanted: int) -> str:
    failed = sum(bool(verdict.findings) for verdict in verdicts)
    skipped = sum(map(is_skipped, verdicts))
    parts = [
        f"{_counted(len(verdicts) - failed - skipped, 'type')} passed",
        f"{failed} failed",
        f"{skipped} unsupported",
    ]
    if wanted > len(verdicts):
        parts.append(f"{wanted - len(verdicts)} not tried, as the decoder never answered")
    checked = sum(verdict.checked for verdict in verdicts)
    return f"{', '.join(parts)}; {_counted(checked, 'vector')} checked"


def _cases(verdict: Verdict) -> Iterator[ElementTree.Element]:
    """One for each field that was compared, one for each other finding, or one for the type."""

    def case(name: str) -> ElementTree.Element:
        return ElementTree.Element("testcase", classname=verdict.name, name=_printable(name))

    for finding in verdict.findings:
        element = case(finding.title)
        failure = ElementTree.SubElement(element, "failure", message=_printable(finding.text))
        failure.text = _printable(f"{_heading(verdict, finding)}\n{_details(finding)}")
        yield element
    right = verdict.compared - {finding.title for finding in verdict.findings}
    yield from (case(name) for name in verdict.notes if name in right)
    if all(finding.is_field for finding in verdict.findings):
        element = case("accepts and rejects the right frames")
        if is_skipped(verdict):
            ElementTree.SubElement(element, "skipped", message="unsupported")
        yield element


def _add_totals(element: ElementTree.Element) -> None:
    for key, tag in (("tests", "testcase"), ("failures", "failure"), ("skipped", "skipped")):
        element.set(key, str(sum(1 for _ in element.iter(tag))))
    element.set("errors", "0")


def junit_of(verdicts: Sequence[Verdict]) -> bytes:
    root = ElementTree.Element("testsuites", name="gnsscodec conformance")
    for verdict in verdicts:
        suite = ElementTree.SubElement(root, "testsuite", name=_printable(verdict.name))
        suite.extend(list(_cases(verdict)))
        _add_totals(suite)
        if remarks := "\n".join(_remarks(verdict)):
            ElementTree.SubElement(suite, "system-out").text = _printable(remarks)
    _add_totals(root)
    ElementTree.indent(root)
    xml: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return xml + b"\n"
