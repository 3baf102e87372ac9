"""``convert --to ems``: the SBAS frames of any input as a standard EMS or multi-band file."""

from __future__ import annotations

import collections
from typing import TYPE_CHECKING

from gnsscodec.conversions import Job, Target
from gnsscodec.errors import EncodeError, FormatError

if TYPE_CHECKING:
    from gnsscodec.sbas import ReceivedFrame

_NO_TIME = "have no full time; if the input gives times of week, add --reference-time"
_NO_PRN = "name no satellite; give --prn"
_NO_EPOCH = (
    "have an EDAS time tag that no GPS subframe had calibrated; if you know its epoch, give"
    " --time-tag-epoch"
)
_ALSO_RECEIVED = "are uplinks to a GEO whose received frames are written, and the times differ"
_ALSO_UPLINKED = "were received from a GEO whose uplinks are written, and the times differ"


def _run(job: Job) -> None:
    from gnsscodec.edas.conversion import OneKindOfTime, has_uncalibrated_tag, is_uplinked
    from gnsscodec.files.ems.line import L1_FORMAT_ON_L5, as_line, encode
    from gnsscodec.files.sbas_lines import frames_in

    left_out: collections.Counter[str] = collections.Counter()
    written = reflagged = uplinked = 0

    def write(frame: ReceivedFrame) -> None:
        nonlocal written, reflagged, uplinked
        try:
            line = as_line(frame)
            if line.message.number is not None:
                line = line.replace(type_column=None)
            file.write(encode(line))
        except EncodeError as error:
            raise FormatError(f"PRN {frame.prn} at {frame.gps_time}: {error}") from None
        written += 1
        reflagged += frame.band == "L5" and line.band != "L5"
        uplinked += is_uplinked(frame)

    def drop(frame: ReceivedFrame) -> None:
        left_out[_ALSO_RECEIVED if is_uplinked(frame) else _ALSO_UPLINKED] += 1

    with job.output() as file:
        frames = OneKindOfTime(write, drop)
        for frame in (frame for record in job.records() for frame in frames_in(record)):
            if frame.prn is None:
                frame = frame.replace(prn=job.options.get("prn"))
            if frame.prn is None:
                left_out[_NO_PRN] += 1
            elif frame.gps_time is None:
                left_out[_NO_EPOCH if has_uncalibrated_tag(frame) else _NO_TIME] += 1
            else:
                frames.add(frame)
        frames.flush()
        if not written:
            lacks = ", or ".join(left_out)
            raise FormatError(f"its SBAS frames {lacks}" if lacks else "it holds no SBAS frames")
    for lack, count in left_out.items():
        job.warn(f"{count} frames were left out, since they {lack}")
    if uplinked:
        job.warn(f"{uplinked} frames have the time of their uplink, which precedes their reception")
    if reflagged:
        job.warn(
            f"{reflagged} frames on L5 are in the L1 format; they have the flag {L1_FORMAT_ON_L5},"
            " since the flag L5 means DFMC"
        )


TARGETS = [Target(name="ems", summary="SBAS frames as an EMS or multi-band file.", run=_run)]
