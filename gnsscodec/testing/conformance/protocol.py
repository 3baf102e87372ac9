"""The line protocol: a request as words, an answer as one JSON object."""

from __future__ import annotations

from typing import Any, Literal

import msgspec

from gnsscodec.schema.json import parse
from gnsscodec.testing.conformance.vectors import Vector


class Answer(msgspec.Struct, kw_only=True, forbid_unknown_fields=True):
    id: int
    status: Literal["accepted", "rejected", "unsupported"]
    values: dict[str, Any] = {}
    raw: dict[str, Any] = {}
    #: Why the input was rejected, for the report.
    reason: str | None = None


def request(number: int, vector: Vector) -> bytes:
    options = (f"{key}={value}" for key, value in vector.options.items())
    return " ".join([str(number), vector.type, vector.input, *options]).encode() + b"\n"


def parse_answer(line: bytes, number: int) -> Answer:
    """Raise ``ValueError`` with the cause unless this answers request ``number``."""
    try:
        answer = parse(line, Answer)
    except msgspec.DecodeError as error:
        raise ValueError(str(error)) from None
    if answer.id != number:
        raise ValueError(f"its id is {answer.id}, and request {number} was asked")
    return answer
