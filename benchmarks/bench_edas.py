"""ASN.1 decoding beside asn1tools, the cost of the control header, and of resynchronising."""

from __future__ import annotations

import json
import random
from collections.abc import Iterator

import asn1tools
from harness import DATA, Comparison, Job, in_turns

import gnsscodec
from gnsscodec import asn1, edas, rtcm3


def _asn1() -> Iterator[Comparison]:
    theirs = asn1tools.compile_files(str(DATA.parent / "specs" / "edas-annex-a.asn"), "uper")
    lines = (DATA / "edas" / "asn1-vectors.jsonl").read_text().splitlines()
    vector = next(v for v in map(json.loads, lines) if v["name"] == "rm-typical-9-6-2")
    padded = next(each for each in vector["variants"] if "asn1c-0.9.22" in each["by"])
    for form, encoding in (("canonical", vector), ("as asn1c pads it", padded)):
        messages = [bytes.fromhex(encoding["uper"])] * 300
        yield Comparison(
            f"EDAS receiver measurements, {form}",
            "asn1tools",
            *in_turns(
                (lambda m=messages: [asn1.decode(edas.ReceiverMeasurements, x) for x in m], 1),
                (lambda m=messages: [theirs.decode(vector["type"], x) for x in m], 1),
            ),
            target=5,
        )


def _framing() -> Iterator[Comparison]:
    recorded = gnsscodec.read(DATA / "rtcm3" / "legacy_1004_1010_1012_main.rtcm3")
    messages = [record for record in recorded if record.type_name in ("rtcm3.1004", "rtcm3.1010")]
    bare = b"".join(map(rtcm3.encode, messages)) * 40
    # A header for every frame is the worst case.
    framed = b"".join(map(edas.encode, messages)) * 40

    def read(data: bytes, format: str) -> Job:
        return lambda: sum(1 for _ in gnsscodec.read(data, format=format)), 1

    ours, theirs = in_turns(read(framed, "edas"), read(bare, "rtcm3"), rounds=15)
    yield Comparison("1004 and 1010 in EDAS units", "the same, bare", ours, theirs, target=1 / 1.25)


def _noise() -> Iterator[Comparison]:
    noise = random.Random(0).randbytes(10_000_000)
    long, short = in_turns(
        (lambda: list(gnsscodec.read(noise, format="edas")), 10),
        (lambda: list(gnsscodec.read(noise[:1_000_000], format="edas")), 1),
        rounds=5,
    )
    yield Comparison("EDAS search through 10 MB of noise, by byte", "1 MB", long, short, target=0.5)


def comparisons() -> Iterator[Comparison]:
    yield from _asn1()
    yield from _framing()
    yield from _noise()
