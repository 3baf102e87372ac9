"""Members that many types have."""

from __future__ import annotations

from gnsscodec.asn1 import containing, integer, lookup
from gnsscodec.records import Special
from gnsscodec.rrlp.shapes import SHAPES, VELOCITIES, Shape, Velocity
from gnsscodec.rrlp.uncertainty import geometric

FLAG = lookup([False, True])
GPS_PRN = integer(0, 63, offset=1)
SV_ID = integer(0, 63, doc="From 0: the first satellite is PRN or slot 1, SBAS 120, QZSS 193.")

PLACE: Shape = containing(Shape, 1, 20, decode=SHAPES.decode, encode=SHAPES.encode)
VELOCITY: Velocity = containing(Velocity, 4, 7, decode=VELOCITIES.decode, encode=VELOCITIES.encode)
ACCURACY = lookup(geometric("10", "1.1", 128), unit="m")
DIMENSIONS = lookup([2, 3])

# The last code of each stands for that much or more.
_SECONDS: list[float | Special] = [*geometric("2.2e-9", "1.18", 127), Special.OUT_OF_RANGE]
_METRES: list[float | Special] = [(8 + code % 8) * 2.0 ** (code // 8 - 4) for code in range(63)]
TIME_UNCERTAINTY = lookup(_SECONDS, unit="s")
RMS_ERROR = lookup([*_METRES, Special.OUT_OF_RANGE], unit="m", doc="An upper bound.")

GSM_FRAME = integer(0, 65535, doc="Modulo 42432; a larger number stands for none.")
GSM_FRAME_CYCLES = integer(0, 63, doc="Whole periods of 42432 frames.")

PSEUDORANGE_CORRECTION = integer(-2047, 2047, scale="0.32", unit="m")
RANGE_RATE_CORRECTION = integer(-127, 127, scale="0.032", unit="m/s")
UDRE_INDEX = integer(0, 3, doc="Up to 1, 4 or 8 m, or more; the status scales it.")
UDRE_GROWTH = lookup([1.5, 2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 16.0])
UDRE_VALIDITY = lookup([20 << code for code in range(8)], unit="s")
FINE_ANGLE = integer(0, 15, scale="0.703125", unit="deg", doc="To be added to the coarse angle.")

# Broadcast orbits.
ANGLE = integer(-(2**31), 2**31 - 1, scale=2**-31, unit="semicircles")
ECCENTRICITY = integer(0, 2**32 - 1, scale=2**-33)
SQRT_A = integer(0, 2**32 - 1, scale=2**-19, unit="m^0.5")
MEAN_MOTION_DIFFERENCE = integer(-(2**15), 2**15 - 1, scale=2**-43, unit="semicircles/s")
NODE_RATE = integer(-(2**23), 2**23 - 1, scale=2**-43, unit="semicircles/s")
INCLINATION_RATE = integer(-(2**13), 2**13 - 1, scale=2**-43, unit="semicircles/s")
RADIUS_HARMONIC = integer(-(2**15), 2**15 - 1, scale=2**-5, unit="m")
ANGLE_HARMONIC = integer(-(2**15), 2**15 - 1, scale=2**-29, unit="rad")

# The clock and times of GPS's legacy message.
LNAV_TIME = integer(0, 37799, scale=16, unit="s")
LNAV_BIAS = integer(-(2**21), 2**21 - 1, scale=2**-31, unit="s")
LNAV_DRIFT = integer(-(2**15), 2**15 - 1, scale=2**-43, unit="s/s")
LNAV_DRIFT_RATE = integer(-128, 127, scale=2**-55, unit="s/s^2")
LNAV_GROUP_DELAY = integer(-128, 127, scale=2**-31, unit="s")

# Almanacs: fine as in that message, and coarse as in Galileo's.
ALMANAC_TIME = integer(0, 255, scale=4096, unit="s")
ALMANAC_ANGLE = integer(-(2**23), 2**23 - 1, scale=2**-23, unit="semicircles")
ALMANAC_SQRT_A = integer(0, 2**24 - 1, scale=2**-11, unit="m^0.5")
ALMANAC_TILT = integer(-(2**15), 2**15 - 1, scale=2**-19, unit="semicircles")
ALMANAC_NODE_RATE = integer(-(2**15), 2**15 - 1, scale=2**-38, unit="semicircles/s")
ALMANAC_BIAS = integer(-1024, 1023, scale=2**-20, unit="s")
ALMANAC_DRIFT = integer(-1024, 1023, scale=2**-38, unit="s/s")
COARSE_ANGLE = integer(-(2**15), 2**15 - 1, scale=2**-15, unit="semicircles")
COARSE_TILT = integer(-1024, 1023, scale=2**-14, unit="semicircles")
COARSE_NODE_RATE = integer(-1024, 1023, scale=2**-33, unit="semicircles/s")

# UTC.
UTC_A0 = integer(-(2**31), 2**31 - 1, scale=2**-30, unit="s")
UTC_A1 = integer(-(2**23), 2**23 - 1, scale=2**-50, unit="s/s")
LEAP_SECONDS = integer(-128, 127, unit="s")
SHORT_WEEK = integer(0, 255, doc="Modulo 256.")
