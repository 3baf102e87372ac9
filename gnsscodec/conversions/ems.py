"""``convert --to ems``: the SBAS frames of any input as a standard EMS or multi-band file."""

from __future__ import annotations

from gnsscodec.conversions import Job, Target
from gnsscodec.errors import EncodeError, FormatError


def _run(job: Job) -> None:
    from gnsscodec.files.ems.line import L1_FORMAT_ON_L5, as_line, encode
    from gnsscodec.files.sbas_lines import frames_in

    written = undated = reflagged = 0
    with job.output() as file:
        for record in job.records():
            for frame in frames_in(record):
                if frame.gps_time is None:
                    undated += 1
                    continue
                if frame.prn is None:
                    frame = frame.replace(prn=job.options.get("prn"))
                try:
                    line = as_line(frame)
                    if line.message.number is not None:
                        line = line.replace(type_column=None)
                    file.write(encode(line))
                except EncodeError as error:
                    raise FormatError(error.reason) from None
                written += 1
                reflagged += frame.band == "L5" and line.band != "L5"
        if not written:
            raise FormatError(
                "its SBAS frames have no full time; if it gives times of week, add --reference-time"
                if undated
                else "it holds no SBAS frame with a PRN and a time"
            )
    if undated:
        job.warn(f"{undated} frames were left out, since the input gives no time for them")
    if reflagged:
        job.warn(
            f"{reflagged} frames on L5 are in the L1 format; they have the flag {L1_FORMAT_ON_L5},"
            " since the flag L5 means DFMC"
        )


TARGETS = [Target(name="ems", summary="SBAS frames as an EMS or multi-band file.", run=_run)]
