"""The orbits of the SBAS satellites themselves, in ECEF."""

from __future__ import annotations

import datetime

from gnsscodec import navigation, timescales
from gnsscodec.sbas.common import TIME_OF_DAY, Provider
from gnsscodec.sbas.message import L1Message
from gnsscodec.schema import Struct, enum, flag, like, repeat, reserved, sint, uint

_FRAME_DURATION = datetime.timedelta(seconds=1)


def _nearest(time_of_day: float, reference_time: datetime.datetime) -> datetime.datetime:
    if time_of_day >= 86_400:
        raise ValueError(f"its time of day, {time_of_day:.0f} s, is past the end of a day")
    return timescales.resolve_time_of_day(time_of_day, reference_time)


class GeoNavigation(L1Message, number=9, ref="DO-229, appendix A"):
    """The position, motion and clock of the satellite that sends it."""

    iodn: int = uint(8, doc="An issue of data; later editions leave these bits spare.")
    time_of_day: float = like(TIME_OF_DAY)
    ura_index: int = uint(4, ref="URA", doc="15 forbids ranging.")
    x: float = sint(30, scale="0.08", unit="m")
    y: float = sint(30, scale="0.08", unit="m")
    z: float = sint(25, scale="0.4", unit="m")
    vx: float = sint(17, scale="0.000625", unit="m/s")
    vy: float = sint(17, scale="0.000625", unit="m/s")
    vz: float = sint(18, scale="0.004", unit="m/s")
    ax: float = sint(10, scale="0.0000125", unit="m/s^2")
    ay: float = sint(10, scale="0.0000125", unit="m/s^2")
    az: float = sint(10, scale="0.0000625", unit="m/s^2")
    clock_bias: float = sint(12, scale=2**-31, unit="s", ref="aGf0")
    clock_drift: float = sint(8, scale=2**-40, unit="s/s", ref="aGf1")

    def to_navigation(
        self, reference_time: datetime.datetime, prn: int
    ) -> tuple[navigation.GeoEphemeris]:
        """The ephemeris of the satellite ``prn``, whose last bit came at ``reference_time``.

        Its ``transmission_time`` is that of the first bit, as in RINEX.
        """
        state = ("x", "y", "z", "vx", "vy", "vz", "ax", "ay", "az")
        return (
            navigation.GeoEphemeris(
                satellite=navigation.satellite_name("S", prn),
                gps_time=_nearest(self.time_of_day, reference_time),
                clock_bias=self.clock_bias,
                clock_drift=self.clock_drift,
                accuracy=navigation.ura_metres(self.ura_index, geo=True),
                issue_of_data=self.iodn,
                transmission_time=timescales.to_week(reference_time - _FRAME_DURATION)[1],
                **{name: getattr(self, name) for name in state},
            ),
        )


class GeoAlmanac(Struct, bits=67):
    """One satellite of type 17."""

    data_id: int = uint(2)
    prn: int | None = uint(8, missing=0, doc="None marks an empty entry.")
    provider: Provider = enum(4, Provider, ref="Health and status, bits 4-7")
    spare: int = reserved(1, ref="Health and status, bit 3")
    integrity_off: bool = flag(ref="Health and status, bit 2")
    corrections_off: bool = flag(ref="Health and status, bit 1")
    ranging_off: bool = flag(ref="Health and status, bit 0")
    x: float = sint(15, scale=2600, unit="m")
    y: float = sint(15, scale=2600, unit="m")
    z: float = sint(9, scale=26000, unit="m")
    vx: float = sint(3, scale=10, unit="m/s")
    vy: float = sint(3, scale=10, unit="m/s")
    vz: float = sint(4, scale=60, unit="m/s")

    @property
    def health(self) -> int:
        """The health and status byte as a whole, as RINEX and PEGASUS files give it."""
        status = 4 * self.integrity_off + 2 * self.corrections_off + self.ranging_off
        return 16 * self.provider + 8 * self.spare + status


class GeoAlmanacs(L1Message, number=17, ref="DO-229, appendix A"):
    """The rough position and the health of up to three satellites."""

    almanacs: tuple[GeoAlmanac, ...] = repeat(GeoAlmanac, count=3)
    time_of_day: float = uint(11, scale=64, unit="s", ref="t0", doc="When the values apply.")

    def to_navigation(
        self, reference_time: datetime.datetime, prn: int | None = None
    ) -> tuple[navigation.GeoAlmanac, ...]:
        """The almanacs that are not empty. ``prn`` sent them at about ``reference_time``."""
        return tuple(
            navigation.GeoAlmanac(
                satellite=navigation.satellite_name("S", each.prn),
                gps_time=_nearest(self.time_of_day, reference_time),
                health=each.health,
                data_id=each.data_id,
                reception_gps_time=reference_time,
                sender_prn=prn,
                **{name: getattr(each, name) for name in ("x", "y", "z", "vx", "vy", "vz")},
            )
            for each in self.almanacs
            if each.prn is not None
        )
