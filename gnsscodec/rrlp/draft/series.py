"""The coefficients of Almanac Corrections: how they are packed, and the series that they make."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from gnsscodec.navigation import OrbitError
from gnsscodec.records import Record
from gnsscodec.rrlp.draft.almanac_corrections import (
    AlmanacCorrections,
    Coefficients,
    CorrectionSet,
    SatelliteCorrections,
)
from gnsscodec.rrlp.ganss_models import ClockSource

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats

COMPONENTS = ("radial", "along_track", "across_track", "clock")


class Series(Record):
    """One satellite's corrections for one interval, as coefficients in metres from order 0."""

    #: The centre of the interval in the system's own time, with its week modulo 4096.
    week: int
    time_of_week: float
    #: Its whole length in seconds.
    fit_interval: float
    radial: tuple[float, ...]
    along_track: tuple[float, ...]
    across_track: tuple[float, ...]
    clock: tuple[float, ...]


def basis(x: Floats, count: int) -> Floats:
    """The first ``count`` normalised Legendre polynomials at ``x``, along a new last axis."""
    import numpy as np

    values: Floats = np.polynomial.legendre.legvander(x, count - 1) * np.sqrt(
        np.arange(count) + 0.5
    )
    return values.reshape(*np.shape(x), count)


def axes(position: Floats, velocity: Floats, *, radial_outward: bool) -> Floats:
    """The radial, along-track and across-track unit vectors, along the last axis but one."""
    import numpy as np

    radial = position / np.linalg.norm(position, axis=-1, keepdims=True)
    radial = radial if radial_outward else -radial
    across = np.cross(radial, velocity)
    across /= np.linalg.norm(across, axis=-1, keepdims=True)
    return np.stack([radial, np.cross(across, radial), across], axis=-2)


def _format(widths: Iterable[int]) -> str:
    return ", ".join(f"i{width}" for width in widths)


def pack(integers: Iterable[int], widths: Iterable[int]) -> bytes:
    import bitstring

    return bitstring.pack(_format(widths), *integers).to_bytes()


def _unpack(
    corrections: AlmanacCorrections, component: str, sent: Coefficients | None
) -> tuple[float, ...]:
    import bitstring

    if sent is None or sent.packed is None:
        return ()
    shared = corrections.global_descriptors
    wanted = getattr(shared, component) if shared else sent.descriptor_id
    found = [each for each in corrections.descriptors if each.descriptor_id == wanted]
    problem = None
    if wanted is None:
        problem = "name no descriptor"
    elif len(found) != 1:
        problem = f"name descriptor {wanted}, of which there are {len(found)}"
    elif not (widths := found[0].widths):
        problem = f"name descriptor {wanted}, which has no widths"
    elif sum(widths) > 8 * len(sent.packed):
        problem = f"have {8 * len(sent.packed)} bits, but their descriptor needs {sum(widths)}"
    else:
        integers: list[Any] = bitstring.Bits.from_bytes(sent.packed).unpack(_format(widths))
        return tuple(integer * 2.0 ** (found[0].exponent or 0) for integer in integers)
    raise OrbitError(f"the {component} coefficients {problem}")


def _series(
    corrections: AlmanacCorrections,
    interval: CorrectionSet,
    satellite: SatelliteCorrections,
    source: ClockSource | None,
) -> Series:
    clocks = satellite.clocks
    if source is not None:
        clocks = (
            *(c for c in clocks if c.source == source),
            *(c for c in clocks if c.source is None),
        )
        if not clocks:
            raise OrbitError(f"there is no clock correction for {ClockSource(source).name}")
    parts: Any = satellite.radial, satellite.along_track, satellite.across_track, clocks[0]
    return Series(
        week=interval.week,
        time_of_week=interval.time_of_week,
        fit_interval=interval.fit_interval,
        **{
            name: _unpack(corrections, name, part.coefficients)
            for name, part in zip(COMPONENTS, parts, strict=True)
        },
    )


def unpack_corrections(
    corrections: AlmanacCorrections, sv_id: int, *, source: ClockSource | None = None
) -> tuple[Series, ...]:
    """A satellite's series in each set that has it, or ``OrbitError`` if one cannot be read.

    ``source`` chooses between two clocks; the default is the first.
    """
    return tuple(
        _series(corrections, interval, satellite, source)
        for interval in corrections.sets
        for satellite in interval.satellites
        if satellite.sv_id == sv_id
    )
