"""The kinds of SSR message, each declared once for all systems and for both RTCM and the IGS."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Self

from gnsscodec.rtcm3.epochs import SystemMessage
from gnsscodec.schema import Group, Struct, count, derived, flag, lookup, repeat, sint, uint

#: The update intervals that can be sent, in seconds.
UPDATE_INTERVALS = (1, 2, 5, 10, 15, 30, 60, 120, 240, 300, 600, 900, 1800, 3600, 7200, 10800)


class SatelliteCorrection(Group):
    """What is sent for one satellite."""

    satellite_id: int = uint(6)

    #: The RINEX name, which follows from the ID.
    satellite: ClassVar[str]


class OrbitCorrection(SatelliteCorrection):
    """To be subtracted from the position that the broadcast ephemeris ``iod`` gives."""

    iod: int = uint(8)
    radial: float = sint(22, scale="0.0001", unit="m", ref="DF365, IDF013")
    along_track: float = sint(20, scale="0.0004", unit="m", ref="DF366, IDF014")
    cross_track: float = sint(20, scale="0.0004", unit="m", ref="DF367, IDF015")
    radial_rate: float = sint(21, scale="1e-6", unit="m/s", ref="DF368, IDF016")
    along_track_rate: float = sint(19, scale="4e-6", unit="m/s", ref="DF369, IDF017")
    cross_track_rate: float = sint(19, scale="4e-6", unit="m/s", ref="DF370, IDF018")


class ClockCorrection(SatelliteCorrection):
    """A polynomial in time which, divided by the speed of light, adds to the broadcast clock."""

    c0: float = sint(22, scale="0.0001", unit="m", ref="DF376, IDF019")
    c1: float = sint(21, scale="1e-6", unit="m/s", ref="DF377, IDF020")
    c2: float = sint(27, scale="2e-8", unit="m/s^2", ref="DF378, IDF021")


class OrbitClockCorrection(OrbitCorrection, ClockCorrection):
    """The orbit and the clock of one satellite."""


class HighRateClockCorrection(SatelliteCorrection):
    """To be added to the clock polynomial."""

    high_rate_clock: float = sint(22, scale="0.0001", unit="m", ref="DF390, IDF022")


def _accuracy(index: int) -> float | None:
    ura_class, value = divmod(index, 8)
    return float(3**ura_class * (4 + value) - 4) / 4000 if 0 < index < 63 else None


class UraEstimate(SatelliteCorrection):
    """The user range accuracy of one satellite."""

    ura_index: int = uint(
        6, ref="DF389, IDF034", doc="8 * class + value; 0 is unknown, 63 is over 5.4665 m."
    )

    ura = derived(
        lambda ura_index: _accuracy(ura_index),
        unit="m",
        on_arrays=False,
        doc="The accuracy, for the indexes 1 to 62.",
    )


class SignalBias(Group):
    """What is sent for one signal of one satellite."""

    signal_id: int = uint(5)

    #: The RINEX code, which follows from the ID; ``None`` if that has none.
    signal: ClassVar[str | None]


class CodeBias(SignalBias):
    """The code bias of one signal."""

    bias: float = sint(14, scale="0.01", unit="m", ref="DF383, IDF025")


class PhaseBias(SignalBias):
    """The phase bias of one signal."""

    integer: bool = flag(ref="IDF029", doc="The ambiguity is a whole number of cycles.")
    wide_lane_group: int = uint(2, ref="IDF030")
    discontinuity_counter: int = uint(4, ref="IDF031")
    bias: float = sint(20, scale="0.0001", unit="m", ref="IDF028")


class SatelliteCodeBiases(SatelliteCorrection):
    """The code biases of one satellite."""

    bias_count = count(5, of="biases", ref="DF379, IDF023")
    biases: tuple[CodeBias, ...]


class SatellitePhaseBiases(SatelliteCorrection):
    """The phase biases of one satellite."""

    bias_count = count(5, of="biases", ref="DF379, IDF023")
    yaw: float = uint(9, scale=2**-8, unit="semicircles", ref="IDF026")
    yaw_rate: float = sint(8, scale=2**-13, unit="semicircles/s", ref="IDF027")
    biases: tuple[PhaseBias, ...]


class Interval(Group):
    update_interval: int = lookup(4, UPDATE_INTERVALS, unit="s", ref="DF391, IDF004")
    more_follow: bool = flag(ref="DF388, IDF005", doc="More of this type and epoch follow.")


class Datum(Group):
    regional_datum: bool = flag(ref="DF375, IDF006", doc="False is the ITRF.")


class Ssr(SystemMessage, Interval):
    """What all SSR messages share."""

    iod_ssr: int = uint(4, ref="DF413, IDF007")
    provider_id: int = uint(16, ref="DF414, IDF008")
    solution_id: int = uint(4, ref="DF415, IDF009")


#: What ``build`` puts in the fields that a type has and the caller leaves out.
_USUAL = {
    "igs_version": 1,
    "more_follow": False,
    "regional_datum": False,
    "provider_id": 0,
    "solution_id": 0,
    "dispersive_bias_consistent": False,
    "melbourne_wuebbena_consistent": False,
}


class SatelliteSsr(Ssr):
    """An SSR message with a list of satellites, which are of its class ``Satellite``."""

    satellites: tuple[Any, ...]

    @classmethod
    def build(
        cls,
        time: int,
        satellites: Iterable[SatelliteCorrection],
        *,
        update_interval: int,
        iod_ssr: int,
        **others: Any,
    ) -> Self:
        """A message whose ``time_field`` is ``time``.

        Unless ``others`` name them, flags are false, IDs are 0 and the IGS version is 1.
        """
        fields: dict[str, Any] = {k: v for k, v in _USUAL.items() if k in cls.__struct_fields__}
        fields.update(others, update_interval=update_interval, iod_ssr=iod_ssr)
        fields.update({cls.time_field: time, "satellites": tuple(satellites)})
        return cls(**fields)


class Orbit(SatelliteSsr, Datum):
    """Orbit corrections."""

    Satellite: ClassVar[type[OrbitCorrection]] = OrbitCorrection
    satellites: tuple[OrbitCorrection, ...]


class Clock(SatelliteSsr):
    """Clock corrections."""

    Satellite: ClassVar[type[ClockCorrection]] = ClockCorrection
    satellites: tuple[ClockCorrection, ...]


class OrbitClock(SatelliteSsr, Datum):
    """Orbit and clock corrections together."""

    Satellite: ClassVar[type[OrbitClockCorrection]] = OrbitClockCorrection
    satellites: tuple[OrbitClockCorrection, ...]


class HighRateClock(SatelliteSsr):
    """High-rate clock corrections."""

    Satellite: ClassVar[type[HighRateClockCorrection]] = HighRateClockCorrection
    satellites: tuple[HighRateClockCorrection, ...]


class Ura(SatelliteSsr):
    """User range accuracies."""

    Satellite: ClassVar[type[UraEstimate]] = UraEstimate
    satellites: tuple[UraEstimate, ...]


class CodeBiases(SatelliteSsr):
    """Code biases."""

    Satellite: ClassVar[type[SatelliteCodeBiases]] = SatelliteCodeBiases
    Bias: ClassVar[type[CodeBias]] = CodeBias
    satellites: tuple[SatelliteCodeBiases, ...]


class PhaseBiases(SatelliteSsr):
    """Phase biases."""

    Satellite: ClassVar[type[SatellitePhaseBiases]] = SatellitePhaseBiases
    Bias: ClassVar[type[PhaseBias]] = PhaseBias
    dispersive_bias_consistent: bool = flag(ref="IDF032")
    melbourne_wuebbena_consistent: bool = flag(ref="IDF033")
    satellites: tuple[SatellitePhaseBiases, ...]


def _terms(degree: int, order: int, first_order: int) -> int:
    return sum(len(range(m, degree + 1)) for m in range(first_order, order + 1))


class VtecLayer(Struct):
    """One thin shell. Its coefficients run through the degrees of each order in turn."""

    height: float = uint(8, scale=10_000, unit="m", ref="DF473, IDF036")
    degree: int = uint(4, offset=1, ref="DF474, IDF037")
    order: int = uint(4, offset=1, ref="DF475, IDF038")
    cosine: tuple[float, ...] = repeat(
        sint(16, scale="0.005", unit="TECU", ref="DF476, IDF039"),
        count=lambda degree, order: _terms(degree, order, 0),
    )
    sine: tuple[float, ...] = repeat(
        sint(16, scale="0.005", unit="TECU", ref="DF477, IDF040"),
        count=lambda degree, order: _terms(degree, order, 1),
    )


class Vtec(Ssr):
    """The ionosphere's vertical total electron content, in spherical harmonics."""

    quality: float = uint(9, scale="0.05", unit="TECU", ref="DF478, IDF041")
    layer_count = count(2, of="layers", offset=1, ref="DF472, IDF035")
    layers: tuple[VtecLayer, ...] = repeat(VtecLayer)
