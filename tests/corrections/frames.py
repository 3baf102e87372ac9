"""Short ways to write the SBAS messages that the tests need."""

import datetime

import numpy as np

from gnsscodec import sbas
from gnsscodec.sbas import dfmc, l1

#: The time of the sample ephemerides, in which the IODE of a satellite is 40 plus its PRN.
NOON = datetime.datetime(2024, 3, 14, 12)
ZENITH = {"latitude": 0, "longitude": 0, "azimuth": 0, "elevation": 90}
FACTOR = {
    "e11": 40,
    "e22": 30,
    "e33": 20,
    "e44": 10,
    "e12": -5,
    "e13": 6,
    "e14": -20,
    "e23": 7,
    "e24": 9,
    "e34": -11,
}


def at(seconds):
    if np.ndim(seconds):
        return np.array([at(each) for each in seconds], "datetime64[us]")
    return NOON + datetime.timedelta(seconds=float(seconds))


def frame(second, message, prn=123):
    band = "L1" if message.standard == "l1" else "L5"
    preambles = sbas.PREAMBLES[message.standard]
    message = message.replace(preamble=preambles[(second - 1) % len(preambles)])
    return sbas.ReceivedFrame(prn=prn, gps_time=at(second), band=band, message=message)


def broadcast(messages, until=800):
    """A frame for each second: what ``messages`` has for it, or a null. ``None`` is a lost one."""
    null = l1.Null() if next(filter(None, messages.values())).standard == "l1" else dfmc.Null()
    chosen = ((second, messages.get(second, null)) for second in range(min(messages), until))
    return [frame(second, message) for second, message in chosen if message]


def padded(items, count, filler):
    return (*items, *[filler] * (count - len(items)))


def fast(*corrections, iodf=0, iodp=0, block=0):
    """Each correction is a PRC, or a PRC and a UDREI."""
    pairs = [each if isinstance(each, tuple) else (each, 5) for each in corrections]
    entries = tuple(
        l1.FastCorrection(prc=prc, udrei=sbas.Udrei(udrei))
        for prc, udrei in padded(pairs, 13, (0, 14))
    )
    cls = getattr(l1, f"FastCorrections{block + 2}")
    return cls(iodf=iodf, iodp=iodp, corrections=entries)


def integrity(*udreis, iodf):
    return l1.Integrity(iodf=(iodf,) * 4, udrei=tuple(map(sbas.Udrei, padded(udreis, 51, 14))))


def ageing(*indicators, iodp=0):
    return l1.FastDegradation(system_latency=2, iodp=iodp, ai=padded(indicators, 51, 0))


def parameters(**changes):
    return l1.DegradationParameters(
        b_rrc=0.12, c_ltc_lsb=0.08, c_ltc_v1=0.004, i_ltc_v1=100, c_ltc_v0=0.3, i_ltc_v0=50,
        c_geo_lsb=0, c_geo_v=0, i_geo=256, c_er=1.5, c_iono_step=0.25, i_iono=100,
        c_iono_ramp=0.001, rss_udre=False, rss_iono=False, c_covariance=0.5,
    ).replace(**changes)  # fmt: skip


def half(mask_number, iode, *, iodp=0, dx=1.0, time_of_day=None):
    values = {
        "mask_number": mask_number,
        "iode": iode,
        "dx": dx,
        "dy": -2,
        "dz": 0.5,
        "daf0": 2**-28,
    }
    if time_of_day is None:
        one = l1.LongTermCorrection(**values)
        body = l1.WithoutRates(corrections=(one, one.replace(mask_number=0)), iodp=iodp)
        return l1.LongTermHalf(body=body)
    one = l1.LongTermCorrectionWithRates(
        **values, dvx=2**-7, dvy=0, dvz=-(2**-8), daf1=2**-36, time_of_day=time_of_day
    )
    return l1.LongTermHalf(body=l1.WithRates(corrections=(one,), iodp=iodp))


def long_term(*arguments, **options):
    return l1.LongTermCorrections(halves=(half(*arguments, **options), half(0, 0)))


def regions(*corners, inside, outside, priority=0, iods=0, number=1, count=1):
    """Each region is latitude, longitude, latitude, longitude and shape."""
    entries = tuple(
        l1.Region(latitude_1=a, longitude_1=b, latitude_2=c, longitude_2=d, shape=l1.RegionShape(e))
        for a, b, c, d, e in padded(corners, 5, (0,) * 5)
    )
    return l1.ServiceRegions(
        iods=iods, message_count=count, message_number=number, region_count=len(corners),
        priority=priority, delta_udre_inside=inside, delta_udre_outside=outside, regions=entries,
    )  # fmt: skip


def covariances(*mask_numbers, iodp=0):
    entries = tuple(
        l1.SatelliteCovariance(mask_number=number, scale_exponent=1, **FACTOR)
        for number in padded(mask_numbers, 2, 0)
    )
    return l1.Covariances(iodp=iodp, covariances=entries)


def grid(delays, *, bands=range(11), iodi=0):
    """Masks and delays for ``{(latitude, longitude): delay, or (delay, GIVEI)}``."""
    bits = {
        band: tuple(bit for bit, point in enumerate(sbas.IGP_BANDS[band], 1) if point in delays)
        for band in bands
    }
    bits = {band: mask for band, mask in bits.items() if mask}
    masks = [
        l1.IgpMask(band_count=len(bits), band=band, iodi=iodi, mask=mask)
        for band, mask in bits.items()
    ]
    yield from masks
    for mask in masks:
        values = [delays[point] for point in mask.points]
        pairs = [each if isinstance(each, tuple) else (each, 9) for each in values]
        for block, start in enumerate(range(0, len(pairs), 15)):
            entries = tuple(
                l1.GridDelay(delay=delay, givei=sbas.Givei(givei))
                for delay, givei in padded(pairs[start : start + 15], 15, (0, 0))
            )
            yield l1.IonosphericDelays(band=mask.band, block=block, delays=entries, iodi=iodi)


def dfmc_parameters(cls=dfmc.DegradationParameters, **changes):
    """The sigma of a DFREI is the lowest that can be sent: 0.125 m for 0, 0.25 m for 1..."""
    sigmas = (0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 10)
    systems = tuple(
        dfmc.SystemDegradation(i_corr=30 + 6 * n, c_corr=0.2 + n / 10, r_corr=0.01)
        for n in range(6)
    )
    fields = {
        "validity_32": 60,
        "validity_39_40": 60,
        "c_er": 2,
        "c_covariance": 0.5,
        "time_reference": 0,
    }
    scale = {f"sigma_dfre_{n}": sigma for n, sigma in enumerate(sigmas)}
    return cls(systems=systems, **scale, **fields | changes)


def clock_ephemeris(slot, iodn, *, dfrei=3, dx=1.0, time_of_day=43_200):
    return dfmc.ClockEphemeris(
        slot=slot, iodn=iodn, dx=dx, dy=-2, dz=0.5, db=1.25, dvx=2**-7, dvy=0, dvz=0,
        db_rate=2**-8, time_of_day=time_of_day, scale_exponent=1, **FACTOR,
        dfrei=sbas.Dfrei(dfrei), r_corr_factor=0.2,
    )  # fmt: skip


def dfrei_values(*values, cls=dfmc.Integrity35, iodm=0):
    count = 53 if cls is dfmc.Integrity35 else 39
    return cls(dfrei=tuple(map(sbas.Dfrei, padded(values, count, 15))), iodm=iodm)


def dfrei_changes(*changes, values=(), iodm=0):
    return dfmc.Integrity34(
        dfreci=tuple(map(sbas.Dfreci, padded(changes, 92, 0))),
        dfrei=tuple(map(sbas.Dfrei, padded(values, 7, 15))),
        iodm=iodm,
    )
