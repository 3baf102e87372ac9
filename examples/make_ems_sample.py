"""Make ``data/egnos.ems``: three minutes of a made-up L1 broadcast over Europe.

Run it as ``python examples/make_ems_sample.py [OUT]``. The values are plausible, not real.
"""

import datetime
import itertools
import math
import sys
from pathlib import Path

import gnsscodec
from gnsscodec import sbas, timescales
from gnsscodec.sbas import l1

PRN = 123
START = datetime.datetime(2024, 3, 14, 12)
SECONDS = 180
MASK = (*range(1, 33), PRN)
#: The GPS satellites that the ground stations see. Here PRN and mask number are the same.
MONITORED = (2, 5, 7, 9, 13, 14, 15, 18, 20, 23, 27, 30)
IODP, IODI = 1, 0
GEO_X, GEO_Y = 35_950_800.0, 22_030_600.0


def fast_corrections(block, second):
    def correction(number):
        if number not in MONITORED:
            return l1.FastCorrection(prc=0, udrei=sbas.Udrei.NOT_MONITORED)
        prc = 1.5 * math.sin(number + second / 90)
        return l1.FastCorrection(prc=prc, udrei=sbas.Udrei(4 + number % 4))

    cls = (l1.FastCorrections2, l1.FastCorrections3, l1.FastCorrections4)[block]
    numbers = range(13 * block + 1, 13 * block + 14)
    return cls(iodf=second // 6 % 3, iodp=IODP, corrections=tuple(map(correction, numbers)))


def long_term_corrections():
    def half(*numbers):
        corrections = tuple(
            l1.LongTermCorrection(
                mask_number=number,
                iode=40 + number,
                dx=2 * math.sin(number),
                dy=2 * math.cos(number),
                dz=math.sin(2 * number),
                daf0=4e-9 * math.cos(3 * number),
            )
            for number in numbers
        )
        return l1.LongTermHalf(body=l1.WithoutRates(corrections=corrections, iodp=IODP))

    for first in range(0, len(MONITORED), 4):
        a, b, c, d = MONITORED[first : first + 4]
        yield l1.LongTermCorrections(halves=(half(a, b), half(c, d)))


def grid_delay(latitude, longitude):
    """A midday ionosphere: thicker to the south, and less well known at the edges."""
    crest = math.exp(-(((latitude - 20) / 25) ** 2) - ((longitude - 20) / 60) ** 2)
    distance = math.hypot(latitude - 48, (longitude - 8) / 2)
    return l1.GridDelay(delay=1.25 + 7 * crest, givei=sbas.Givei(min(13, 5 + int(distance / 4))))


def ionosphere():
    bands = (3, 4, 5, 9)
    for band in bands:
        south, north = (60, 75) if band == 9 else (25, 55)
        bits = tuple(
            bit
            for bit, (latitude, longitude) in enumerate(sbas.IGP_BANDS[band], 1)
            if south <= latitude <= north and -30 <= longitude <= 40
        )
        mask = l1.IgpMask(band_count=len(bands), band=band, iodi=IODI, mask=bits)
        yield mask
        delays = [grid_delay(*point) for point in mask.points]
        delays += [l1.GridDelay(delay=0, givei=sbas.Givei.LEVEL_0)] * (-len(delays) % 15)
        for block in range(len(delays) // 15):
            entries = tuple(delays[15 * block : 15 * block + 15])
            yield l1.IonosphericDelays(band=band, block=block, delays=entries, iodi=IODI)


def geo_messages():
    still = {"z": 0, "vx": 0, "vy": 0, "vz": 0}
    noon = 43_200
    yield l1.GeoNavigation(
        iodn=0, time_of_day=noon, ura_index=15, x=GEO_X, y=GEO_Y, **still,
        ax=0, ay=0, az=0, clock_bias=0, clock_drift=0,
    )  # fmt: skip
    empty = l1.GeoAlmanac(
        data_id=0, prn=None, provider=sbas.Provider(0), x=0, y=0, **still,
        integrity_off=False, corrections_off=False, ranging_off=False,
    )  # fmt: skip
    own = empty.replace(prn=PRN, provider=sbas.Provider.EGNOS, ranging_off=True, x=GEO_X, y=GEO_Y)
    yield l1.GeoAlmanacs(almanacs=(own, empty, empty), time_of_day=noon)


def slow_messages():
    yield l1.PrnMask(mask=MASK, iodp=IODP)
    yield l1.FastDegradation(system_latency=1, iodp=IODP, ai=(12,) * 33 + (0,) * 18)
    yield l1.DegradationParameters(
        b_rrc=0.1, c_ltc_lsb=0.08, c_ltc_v1=0.004, i_ltc_v1=256, c_ltc_v0=0.3, i_ltc_v0=120,
        c_geo_lsb=0.15, c_geo_v=0.004, i_geo=256, c_er=1, c_iono_step=0.25, i_iono=300,
        c_iono_ramp=0, rss_udre=False, rss_iono=False, c_covariance=0,
    )  # fmt: skip
    yield from long_term_corrections()
    yield from ionosphere()
    yield from geo_messages()
    yield l1.Null()


def broadcast():
    slow = itertools.cycle(slow_messages())
    for second in range(SECONDS):
        time = START + datetime.timedelta(seconds=second)
        message = fast_corrections(second % 6 - 3, second) if second % 6 >= 3 else next(slow)
        # A frame is dated by its last bit, a second after its preamble.
        sent = int(timescales.to_week(time)[1]) - 1
        message = message.replace(preamble=sbas.PREAMBLES["l1"][sent % 3])
        yield sbas.ReceivedFrame(prn=PRN, gps_time=time, band="L1", message=message)


if __name__ == "__main__":
    target = sys.argv[1] if sys.argv[1:] else Path(__file__).parent / "data" / "egnos.ems"
    gnsscodec.write(target, broadcast(), format="ems")
