"""Make ``data/has_ephemerides.rnx``: the made-up ephemerides that ``has_pages.txt`` corrects.

Run it as ``python examples/make_has_ephemerides.py [OUT]``. They are those of ``mixed.rnx``,
moved to the time and the issues of data of the HAS sample.
"""

import sys
from pathlib import Path

import gnsscodec
from gnsscodec import has, navigation, timescales
from gnsscodec.files import rinex_nav

DATA = Path(__file__).parent / "data"


def ephemerides():
    message = next(r for r in gnsscodec.read(DATA / "has_pages.txt") if isinstance(r, has.Mt1))
    for record in gnsscodec.read(DATA / "mixed.rnx"):
        if isinstance(record, navigation.KeplerianEphemeris) and record.satellite in message.iods:
            issue = message.iods[record.satellite]
            yield record.replace(
                gps_time=message.gps_time,
                clock_gps_time=message.gps_time,
                transmission_time=timescales.to_week(message.gps_time)[1],
                issue_of_data=issue,
                issue_of_clock=issue if record.system == "G" else None,
            )


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else DATA / "has_ephemerides.rnx"
    target.write_bytes(rinex_nav.encode(ephemerides(), version=3))
