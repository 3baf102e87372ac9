"""Made-up messages, and the ICD's own page."""

import datetime

from gnsscodec import has

#: Annex C.
ICD_PAGE = bytes.fromhex(
    "fffc17b8 de11ef1d 27adf5c5 d0911e23 ed151a46 30009cab af05524b 31bad569"
    "62038986 eb8c5c68 8f742f95 8bf235bf 623988a7 0a79f632 677d0c46 90000000"
)
NOON = datetime.datetime(2024, 2, 4, 12)
MASK = has.Mask.of(
    {"G01": ["L1 C/A", "L2 P"], "G09": ["L1 C/A"]}
    | {f"E{prn:02}": ["E1-C", "E5b-Q"] for prn in range(1, 12)}
)


def orbit_message(time_of_hour=0, *, mask=MASK, iod_set_id=2, iod=77):
    """Three pages, with the mask."""
    parts = {"radial": 0.1, "in_track": -0.2, "cross_track": 0.4}
    return has.compose(
        mask,
        time_of_hour=time_of_hour,
        mask_id=1,
        iod_set_id=iod_set_id,
        validity=300,
        orbits=[has.Orbit(satellite=name, iod=iod, **parts) for name in mask.satellites],
        code_biases=dict.fromkeys(mask.cells, 1.5),
    )


def clock_message(time_of_hour=7, *, iod_set_id=2):
    """One page, without the mask."""
    return has.compose(
        MASK,
        send_mask=False,
        time_of_hour=time_of_hour,
        mask_id=1,
        iod_set_id=iod_set_id,
        validity=60,
        clocks=dict.fromkeys(MASK.satellites, 0.25),
    )


def pages_of(message, page_ids, message_id=5, *, at=None, **changes):
    """``at`` is in seconds after noon."""
    time = None if at is None else NOON + datetime.timedelta(seconds=at)
    pages = has.to_pages(message, page_ids, message_id=message_id, status=has.Status.OPERATIONAL)
    return [page.replace(gps_time=time, **changes) for page in pages]
