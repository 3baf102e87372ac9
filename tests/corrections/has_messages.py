"""Short ways to write the HAS messages that the tests need."""

from gnsscodec import has
from tests.corrections.frames import at

MASK = has.Mask.of({"G01": ["L1 C/A", "L2 P"], "E01": ["E1-C", "E5b-Q"]})


def message(second, *, delay=1, iod_set=1, validity=60, mask=MASK, mask_id=1, **blocks):
    made = has.compose(
        mask,
        time_of_hour=second % 3600,
        mask_id=mask_id,
        iod_set_id=iod_set,
        validity=validity,
        send_mask="clocks" not in blocks,
        **blocks,
    )
    return made.replace(gps_time=at(second), reception_gps_time=at(second + delay))


def orbits(second, *, iod=41, radial=1.0, validity=300, mask=MASK, **options):
    values = {"iod": iod, "radial": radial, "in_track": 2.0, "cross_track": -4.0}
    entries = [has.Orbit(satellite=name, **values) for name in mask.satellites]
    return message(second, orbits=entries, validity=validity, mask=mask, **options)


def clocks(second, value=0.5, *, mask=MASK, **options):
    values = value if isinstance(value, dict) else dict.fromkeys(mask.satellites, value)
    return message(second, clocks=values, mask=mask, **options)


def stop(second):
    page = has.to_pages(clocks(0), [1], message_id=1)[0]
    return page.replace(status=has.Status.DO_NOT_USE, gps_time=at(second))
