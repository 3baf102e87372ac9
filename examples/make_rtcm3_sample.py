"""Make data/station.rtcm3: a minute of an imagined reference station, from our own encoders.

Usage: python make_rtcm3_sample.py [OUT]
"""

import sys
from pathlib import Path

import gnsscodec
from gnsscodec import rtcm3
from gnsscodec.rtcm3 import legacy, station

STATION = 17
#: Wednesday noon, in seconds of the GPS week, and the same instant in the GLONASS day.
START, GLONASS_START = 302_400, 15 * 3600 - 18
LIGHT_MILLISECOND = 299_792.458

#: Range in m, its rate in m/s, and C/N0 in dB-Hz.
SKY = {
    "G05": (20_813_412.3, -112.4, 49.5),
    "G07": (22_357_118.9, 478.2, 45.25),
    "G13": (21_094_675.1, -301.7, 48.0),
    "G15": (23_905_240.6, -644.9, 40.75),
    "G30": (20_451_883.4, 187.3, 50.5),
    "R04": (19_622_907.8, 254.6, 47.5),
    "R05": (21_980_334.2, -709.1, 42.0),
    "R14": (20_317_560.5, 391.8, 45.75),
    "E11": (23_774_026.7, -158.5, 47.0),
    "E12": (25_640_791.0, 402.9, 43.5),
    "E24": (24_218_349.9, -366.0, 46.25),
}
CHANNELS = {"R04": 6, "R05": 1, "R14": -7}
SIGNALS = {"G": ("1C", "2W"), "R": ("1C",), "E": ("1C", "5Q")}


def observe(satellite, signal, second):
    start, rate, cnr = SKY[satellite]
    distance = start + rate * second + 0.04 * second**2
    # The ionosphere delays the code and advances the carrier, and more so on lower frequencies.
    delay = (55 - cnr) / 2 * (1 if signal == "1C" else 1.7)
    return rtcm3.Observation(
        satellite=satellite,
        signal=signal,
        gps_time_of_week=START + second,
        glonass_time_of_day=GLONASS_START + second,
        glonass_day_of_week=3,
        pseudorange=distance + delay,
        phase_range=distance - delay,
        range_rate=rate + 0.08 * second,
        cnr=cnr - (0 if signal == "1C" else 4) - rate * second / 40_000,
        lock_time=1000 + second,
        frequency_channel=CHANNELS.get(satellite),
    )


def l1_fields(l1, modulus):
    ambiguity, remainder = divmod(l1.pseudorange, modulus)
    return {
        "satellite_id": int(l1.satellite[1:]),
        "l1_code": legacy.L1Code.CA,
        "l1_pseudorange_remainder": remainder,
        "l1_phase_minus_range": l1.phase_range - l1.pseudorange,
        "l1_lock_indicator": 127,
        "l1_ambiguity": int(ambiguity),
        "l1_cnr": l1.cnr,
    }


def gps_satellite(l1, l2):
    return legacy.GpsL1L2ExtendedSatellite(
        **l1_fields(l1, LIGHT_MILLISECOND),
        l2_code=legacy.GpsL2Code.P_SEMI_CODELESS,
        l2_minus_l1_range=l2.pseudorange - l1.pseudorange,
        l2_phase_minus_range=l2.phase_range - l1.pseudorange,
        l2_lock_indicator=127,
        l2_cnr=l2.cnr,
    )


def glonass_satellite(l1):
    return legacy.GlonassL1ExtendedSatellite(
        **l1_fields(l1, 2 * LIGHT_MILLISECOND), frequency_channel=l1.frequency_channel
    )


def epoch(second):
    seen = {name: [observe(name, code, second) for code in SIGNALS[name[0]]] for name in SKY}
    if second % 10 == 0:
        yield station.StationPosition(
            station_id=STATION,
            itrf_year=20,
            serves_gps=True,
            serves_glonass=True,
            serves_galileo=True,
            virtual_station=False,
            x=4_627_852.0664,
            single_oscillator=True,
            y=119_639.7561,
            quarter_cycle_indicator=0,
            z=4_372_993.3249,
        )
    header = {"station_id": STATION, "divergence_free_smoothing": False, "smoothing_interval": 0}
    yield legacy.GpsL1L2ExtendedObservations(
        **header,
        gps_time_of_week=START + second,
        more_follow=True,
        satellites=tuple(gps_satellite(*seen[name]) for name in SKY if name[0] == "G"),
    )
    yield legacy.GlonassL1ExtendedObservations(
        **header,
        glonass_time_of_day=GLONASS_START + second,
        more_follow=False,
        satellites=tuple(glonass_satellite(*seen[name]) for name in SKY if name[0] == "R"),
    )
    if second % 5 == 0:
        everything = [each for signals in seen.values() for each in signals]
        yield from rtcm3.build_msm(everything, station_id=STATION, level=7)


if __name__ == "__main__":
    out = sys.argv[1] if sys.argv[1:] else Path(__file__).parent / "data" / "station.rtcm3"
    gnsscodec.write(out, (message for second in range(60) for message in epoch(second)))
