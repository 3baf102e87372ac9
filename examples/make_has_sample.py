"""Write a minute of made-up Galileo HAS pages, as three satellites might send them.

python examples/make_has_sample.py examples/data/has_pages.txt
"""

import math
import sys
from pathlib import Path

from gnsscodec import has
from gnsscodec.schema import Special

WEEK, START = 2300, 43200
SENDERS = (7, 13, 26)
MASK = has.Mask.of(
    {"G01": ["L1 C/A", "L2 CL"], "G02": ["L1 C/A"], "G05": ["L1 C/A", "L2 CL"]}
    | {f"E{prn:02}": ["E1-C", "E5a-Q", "E5b-Q"] for prn in (4, 7, 13, 26)}
)


def wave(index: int, second: int) -> float:
    return math.sin(2 * index + second / 200)


def slow_message(second: int) -> has.Mt1:
    """The mask, orbits and biases."""
    return has.compose(
        MASK,
        time_of_hour=second % 3600,
        mask_id=3,
        iod_set_id=9,
        validity=300,
        orbits=[
            has.Orbit(
                satellite=satellite,
                iod=40 + index,
                radial=0.2 * wave(index, second),
                in_track=0.9 * wave(index + 1, second),
                cross_track=0.5 * wave(index + 2, second),
            )
            for index, satellite in enumerate(MASK.satellites)
        ],
        code_biases={cell: 3 * wave(index, 0) for index, cell in enumerate(MASK.cells)},
        phase_biases=[
            has.PhaseBias(satellite=satellite, signal=signal, bias=wave(n, 0) / 2, discontinuity=0)
            for n, (satellite, signal) in enumerate(MASK.cells)
        ],
    )


def clock_message(second: int) -> has.Mt1:
    clocks = {name: wave(index, 5 * second) for index, name in enumerate(MASK.satellites)}
    return has.compose(
        MASK,
        send_mask=False,
        time_of_hour=second % 3600,
        mask_id=3,
        iod_set_id=9,
        validity=60,
        clocks=clocks | {"G02": None, "G05": Special.DO_NOT_USE},
    )


def lines():
    """Week, second, PRN, signal, length and page, in the columns that cssrlib reads."""
    message_id, pages = 0, []
    for second in range(START, START + 60):
        if second % 50 == 0 or second % 10 == 7:
            message = slow_message(second) if second % 50 == 0 else clock_message(second)
            message_id += 1
            pages = has.to_pages(message, range(33, 256, 40), message_id=message_id)
        for prn in SENDERS:
            page = pages.pop() if pages else has.DummyPage()
            # A page is stamped when it ends.
            yield f"{WEEK}\t{second + 1}\t{prn}\t6\t62\t{has.encode(page).hex()}\n"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    Path(sys.argv[1]).write_bytes("".join(lines()).encode())
