"""Make the navigation samples in ``data/``: made-up GPS and Galileo constellations.

Run it as ``python examples/make_navigation_samples.py [FOLDER]``. The values are plausible, not
real. The GPS records are assembled from subframes, so that they lie on the broadcast grid.
"""

import datetime
import math
import sys
from pathlib import Path

import numpy as np

import gnsscodec
from gnsscodec import navigation, timescales
from gnsscodec.files import rinex_nav
from gnsscodec.navigation import lnav

NOON = datetime.datetime(2024, 3, 14, 12)
WEEK, TOE = timescales.to_week(NOON)
#: The satellites that ``egnos.ems`` corrects. They get the places that are nearest to Europe.
MONITORED = (2, 5, 7, 9, 13, 14, 15, 18, 20, 23, 27, 30)
EUROPE = np.array([4_045_000, 713_000, 4_863_000])


def places(count, planes):
    """Each satellite's node and mean anomaly, in semicircles."""
    per_plane = math.ceil(count / planes)
    for index in range(count):
        rank, plane = divmod(index, planes)
        yield 2 * plane / planes - 1, 2 * (rank + plane / planes) / per_plane - 1


def subframes(prn, node, anomaly):
    """One frame: the ephemeris, the ionosphere and UTC, and the satellite's own almanac."""
    issue = 40 + prn
    clock = {"clock_bias": (prn - 16) * 2e-5, "clock_drift": (prn % 5 - 2) * 2**-38}
    shape = {"sqrt_a": 5153.6 + prn / 200, "eccentricity": 0.002 + prn / 3000}
    plane = {"right_ascension": node, "right_ascension_rate": -2.55e-9, "argument_of_perigee": 0}
    yield lnav.Subframe1(
        gps_time_of_week=TOE + 6, week=WEEK % 1024, l2_codes=1, ura_index=0, health=0, l2p_flag=0,
        group_delay=-1e-8, issue_of_clock=issue, toc=TOE, clock_drift_rate=0, **clock,
    )  # fmt: skip
    yield lnav.Subframe2(
        gps_time_of_week=TOE + 12, issue_of_data=issue, crs=-20.5, mean_motion_difference=1.4e-9,
        mean_anomaly=anomaly, cuc=-1e-6, cus=8e-6, toe=TOE, long_fit_interval=False,
        age_of_data_offset=0, **shape,
    )  # fmt: skip
    yield lnav.Subframe3(
        gps_time_of_week=TOE + 18, issue_of_data=issue, cic=6e-8, cis=-4e-8, crc=220.25,
        inclination=0.305, inclination_rate=5e-11, **plane,
    )  # fmt: skip
    ionosphere = lnav.IonosphereUtcPage(
        alpha0=2.6e-8, alpha1=7.5e-9, alpha2=-1.2e-7, alpha3=6e-8,
        beta0=133_120, beta1=0, beta2=-196_608, beta3=131_072,
        a0=-1e-9, a1=-2.7e-15, tot=589_824, week=WEEK % 256,
        leap_seconds=18, next_leap_week=137, next_leap_day=7, next_leap_seconds=18,
    )  # fmt: skip
    yield lnav.Subframe4(gps_time_of_week=TOE + 24, sv_id=56, page=ionosphere)
    # An almanac's time is a multiple of 4096 s, here a little after the ephemeris's.
    toa = 4096 * math.ceil(TOE / 4096)
    moved = anomaly + (toa - TOE) * math.sqrt(3.986005e14) / shape["sqrt_a"] ** 3 / math.pi
    almanac = lnav.AlmanacPage(
        time_of_applicability=toa, inclination_offset=0.005, health=0,
        mean_anomaly=(moved + 1) % 2 - 1, **clock, **shape, **plane,
    )  # fmt: skip
    last = lnav.Subframe5 if prn <= 24 else lnav.Subframe4
    yield last(gps_time_of_week=TOE + 30, sv_id=prn, page=almanac)


def assembled(frames):
    assembler = lnav.Assembler()
    for prn, frame in frames.items():
        for subframe in frame:
            yield from assembler.add(f"G{prn:02}", NOON, lnav.encode(subframe))


def distance_from_europe(place):
    ephemerides = navigation.Ephemerides(assembled({1: subframes(1, *place)}))
    return np.linalg.norm(ephemerides.find("G01", NOON).position(NOON) - EUROPE)


def galileo(model):
    for prn, (node, anomaly) in enumerate(places(24, 3), 1):
        yield model.replace(
            satellite=f"E{prn:02}", issue_of_data=40 + prn, data_source=model.INAV,
            sqrt_a=5440.6, eccentricity=2**-12, inclination=math.radians(56),
            right_ascension=node * math.pi, right_ascension_rate=-5.5e-9,
            mean_anomaly=anomaly * math.pi, clock_bias=(prn - 12) * 2**-14, accuracy=3.12,
            group_delay=2**-29, second_group_delay=9 * 2**-32,
        )  # fmt: skip


def main(folder):
    prns = sorted(range(1, 33), key=lambda prn: prn not in MONITORED)
    nearest_first = sorted(places(32, 6), key=distance_from_europe)
    frames = {n: list(subframes(n, *x)) for n, x in sorted(zip(prns, nearest_first, strict=True))}
    derived = [r for r in assembled(frames) if not isinstance(r, lnav.ReceivedSubframe)]
    almanacs = [r for r in derived if isinstance(r, navigation.KeplerianAlmanac)]
    gps = [r for r in derived if r not in almanacs]
    gnsscodec.write(folder / "gps.alm", almanacs)
    (folder / "gps.24n").write_bytes(rinex_nav.encode(gps, version=2))
    (folder / "mixed.rnx").write_bytes(rinex_nav.encode([*gps, *galileo(gps[0])], version=3))
    lines = [f"{WEEK} {n} {lnav.encode(x).hex()[:75]}\n" for n in (2, 5) for x in frames[n]]
    (folder / "subframes.hex").write_bytes("".join(["# week prn bits\n", *lines]).encode())


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "data")
