"""Tells L1 frames from DFMC ones, which neither their CRC nor their radio band does.

The first two bytes settle it but for one case: preamble 9 and type 40 make the byte 9A, so such
a DFMC frame is also a sound L1 frame of a type from 0 to 15.
"""

from __future__ import annotations

import math

from gnsscodec.sbas import dfmc, l1
from gnsscodec.sbas.message import MESSAGE_BITS, PREAMBLES, Standard
from gnsscodec.schema.codec import decode_int

_GEO_RADIUS = 42_164_000


def number_in(start: int, standard: Standard) -> int:
    """The type in the first 16 bits of a frame."""
    return start >> (2 if standard == "l1" else 6) & 63


def has_preamble(start: int, standard: Standard) -> bool:
    return start >> (8 if standard == "l1" else 12) in PREAMBLES[standard]


def by_start(start: int) -> Standard | None:
    """The one standard in which the first 16 bits are a preamble and an assigned type, if any."""
    if not has_preamble(start, "l1"):
        return "dfmc" if has_preamble(start, "dfmc") else "l1"
    as_dfmc = number_in(start, "dfmc")
    return None if as_dfmc == 40 else "dfmc" if as_dfmc == 42 else "l1"


def by_type_column(start: int, stated: int | None) -> Standard | None:
    """The one standard in which the frame has a preamble and the type that a file states."""
    fitting = [s for s in PREAMBLES if has_preamble(start, s) and number_in(start, s) == stated]
    return fitting[0] if len(fitting) == 1 else None


def by_content(bits: int) -> Standard:
    """Whether the 226 bits of a doubtful frame make more sense as a GEO's ephemeris or as L1."""
    ephemeris = decode_int(dfmc.GeoEphemeris40, bits, MESSAGE_BITS)[0]
    is_geostationary = ephemeris.inclination < math.radians(45) and ephemeris.eccentricity < 0.1
    if is_geostationary and abs(ephemeris.semi_major_axis - _GEO_RADIUS) < 200_000:
        return "dfmc"
    # Layout A has no semi-major axis to go by, so the L1 reading has to be absurd as well.
    older = decode_int(dfmc.GeoEphemeris40A, bits, MESSAGE_BITS)[0]
    fits = older.inclination < math.radians(15) and 0 < older.eccentricity < 0.005
    fits = fits and older.time_of_day < 86400 and not older.spare
    return "dfmc" if fits and not _is_plausible_l1(bits) else "l1"


def _is_plausible_l1(bits: int) -> bool:
    number = number_in(bits >> MESSAGE_BITS - 16, "l1")
    if number == 12:
        time = decode_int(l1.NetworkTime, bits, MESSAGE_BITS)[0]
        leap = abs(time.next_leap_seconds - time.leap_seconds)
        return leap <= 1 and time.next_leap_day <= 7 and time.gps_time_of_week <= 604800
    if number == 0:
        fast = decode_int(l1.DoNotUse, bits, MESSAGE_BITS)[0].embedded_message()
        corrections = fast.corrections if fast else ()
    elif number == 4:
        corrections = decode_int(l1.FastCorrections4, bits, MESSAGE_BITS)[0].corrections
    else:
        return number != 8
    return all(abs(each.prc) < 50 for each in corrections if each.udre_variance)


class History:
    """What the frames of one satellite on one band have shown so far."""

    def __init__(self) -> None:
        self._frames = 0
        self._last_start: dict[Standard, int] = {}
        self._column_was_wrong = False

    def settle(self, bits: int, stated: int | None) -> Standard:
        """The standard of the next frame with a good CRC, given as its first 226 bits."""
        start = bits >> MESSAGE_BITS - 16
        standard = by_start(start)
        if standard is None:
            standard = self._by_neighbours(start, stated) or by_content(bits)
        self._frames += 1
        self._last_start[standard] = start
        self._column_was_wrong |= stated != number_in(start, standard)
        return standard

    def _by_neighbours(self, start: int, stated: int | None) -> Standard | None:
        if self._frames < 2:
            return None
        if not self._column_was_wrong and (named := by_type_column(start, stated)):
            return named
        if len(self._last_start) == 1:
            return next(iter(self._last_start))
        # In the rotation, 9A follows 53 and 9 follows 6.
        l1_is_due = self._last_start["l1"] >> 8 == 0x53
        dfmc_is_due = self._last_start["dfmc"] >> 12 == 0x6
        return None if l1_is_due == dfmc_is_due else "l1" if l1_is_due else "dfmc"
