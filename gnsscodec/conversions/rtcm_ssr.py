"""``convert --to rtcm-ssr``: Galileo HAS for the programs that take SSR corrections."""

from __future__ import annotations

import itertools

from gnsscodec.conversions import Job, Target
from gnsscodec.errors import FormatError
from gnsscodec.formats import Option

_FLAVOURS = ("rtcm", "igs")


def _parse_flavour(text: str) -> str:
    if text.lower() not in _FLAVOURS:
        raise ValueError(f"{text!a} is not one of {', '.join(_FLAVOURS)}")
    return text.lower()


def _run(job: Job) -> None:
    from gnsscodec import rtcm3
    from gnsscodec.corrections.has_ssr import Converter

    converter = Converter(job.options.get("ssr_flavour") or "rtcm", "--reference-time")
    written = warned = 0
    met_has = False
    with job.output() as file:
        for record in job.records():
            met_has = met_has or str(record.type_name).startswith("has.")
            for message in converter.feed(record):
                file.write(rtcm3.encode(message))
                file.flush()
                written += 1
            # A live stream has no end at which to warn.
            for loss in itertools.islice(converter.losses, warned, None):
                job.warn(loss)
                warned += 1
        if not written:
            raise FormatError(
                "its HAS pages make no whole message with a mask and usable corrections"
                if met_has
                else "it holds no Galileo HAS data"
            )


TARGETS = [
    Target(
        name="rtcm-ssr",
        summary="Galileo HAS corrections as RTCM or IGS SSR messages.",
        run=_run,
        options=(
            Option(
                "ssr_flavour",
                "For rtcm-ssr: RTCM's own messages (the default), or those of the IGS (4076).",
                _parse_flavour,
                "|".join(_FLAVOURS),
            ),
        ),
    )
]
