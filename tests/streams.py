"""A small RTCM 3 stream whose content the tests of the verbs know."""

from gnsscodec import rtcm3
from gnsscodec.rtcm3 import legacy


def satellite(number):
    return legacy.GpsL1ExtendedSatellite(
        satellite_id=number,
        l1_code=legacy.L1Code.CA,
        l1_pseudorange_remainder=100.0 * number,
        l1_phase_minus_range=None if number == 2 else -0.5,
        l1_lock_indicator=127,
        l1_ambiguity=70,
        l1_cnr=40.0 + number,
    )


def epoch(second, *numbers):
    return legacy.GpsL1ExtendedObservations(
        station_id=1,
        gps_time_of_week=float(second),
        more_follow=False,
        divergence_free_smoothing=False,
        smoothing_interval=0,
        satellites=tuple(map(satellite, numbers)),
    )


#: It crosses the end of a week, and lacks two epochs.
EPOCHS = [epoch(604_798, 1, 2), epoch(604_799, 2), epoch(0, 3, 1), epoch(3, 3), epoch(4, 1)]
VENDOR = rtcm3.Undecoded(undecoded=bytes.fromhex("fe8001"))
CLEAN = b"".join(map(rtcm3.encode, [*EPOCHS, VENDOR]))
DAMAGED = CLEAN + b"junk" + rtcm3.encode(epoch(5, 2))
