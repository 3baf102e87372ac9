"""RTCM 3 beside pyrtcm and sidereon, on real frames repeated to some megabytes.

Everyone checks the CRC. sidereon's fields are left unread, so it makes no Python value for them.
"""

import collections
import functools

import pyrtcm
import sidereon
from harness import DATA, Comparison, in_turns

import gnsscodec
from gnsscodec import rtcm3

#: ``columns`` reads this in one piece. Above 4 MiB it also has to join the pieces.
SIZE = 4_000_000
MSM7 = range(1077, 1138, 10)


def frames_of(names, numbers):
    records = (each for name in names for each in gnsscodec.read(DATA / "rtcm3" / f"{name}.rtcm3"))
    return [rtcm3.encode(each) for each in records if getattr(each, "number", None) in numbers]


def drain(items):
    collections.deque(items, maxlen=0)


def costs_of(jobs, rounds=15):
    return dict(zip(jobs, in_turns(*jobs.values(), rounds=rounds), strict=True))


def jobs_on(frames, parsed_by_pyrtcm, size=SIZE):
    """Work, and the number of frames in it. pyrtcm gets less of it, since it is slow."""
    times = size // sum(map(len, frames)) + 1
    stream, count = b"".join(frames) * times, len(frames) * times
    assert len(sidereon.decode_rtcm(stream)) == sum(1 for _ in gnsscodec.read(stream)) == count
    parse = functools.partial(pyrtcm.RTCMReader.parse, validate=pyrtcm.VALCKSUM)
    return {
        "pyrtcm": (lambda: drain(map(parse, parsed_by_pyrtcm)), len(parsed_by_pyrtcm)),
        "sidereon": (lambda: sidereon.decode_rtcm(stream), count),
        "read": (lambda: drain(gnsscodec.read(stream)), count),
        "columns": (lambda: gnsscodec.columns(stream), count),
    }


def compare(costs, kind, job, peer, target):
    return Comparison(f"RTCM {kind}: {job}", peer, costs[job], costs[peer], target)


def on_a_large_file(kind, frames):
    jobs = jobs_on(frames, frames, 10 * SIZE)
    costs = costs_of({name: jobs[name] for name in ("sidereon", "columns")}, rounds=9)
    return compare(costs, f"{kind}, 40 MB", "columns", "sidereon", 1)


def comparisons():
    legacy = frames = frames_of(["legacy_1004_1010_1012_main"], [1004])
    many, messages = frames * 50, [rtcm3.decode(frame) for frame in frames] * 50
    frame_by_frame = {
        "decode": (lambda: drain(map(rtcm3.decode, many)), len(many)),
        "encode": (lambda: drain(map(rtcm3.encode, messages)), len(messages)),
    }
    costs = costs_of(jobs_on(frames, frames * 2) | frame_by_frame)
    yield compare(costs, "1004", "decode", "pyrtcm", 20)
    yield compare(costs, "1004", "encode", "decode", 0.5)
    yield compare(costs, "1004", "read", "pyrtcm", 35)
    yield compare(costs, "1004", "columns", "pyrtcm", 120)
    yield compare(costs, "1004", "columns", "sidereon", 1)

    frames = frames_of(["msm7_all_oem729"], MSM7)
    costs = costs_of(jobs_on(frames, frames))
    yield compare(costs, "MSM7", "read", "pyrtcm", 60)
    yield compare(costs, "MSM7", "columns", "pyrtcm", 250)
    yield compare(costs, "MSM7", "columns", "sidereon", 1.5)

    # These come last: after them the allocator keeps its memory, which would flatter the others.
    yield on_a_large_file("1004", legacy)
    yield on_a_large_file("MSM7", frames)
