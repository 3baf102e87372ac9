"""The server's side of Almanac Corrections."""

from __future__ import annotations

import math
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, NamedTuple

from gnsscodec import asn1, timescales
from gnsscodec.navigation import SPEED_OF_LIGHT, KeplerianAlmanac, Orbit
from gnsscodec.rrlp.draft import almanac_corrections as wire
from gnsscodec.rrlp.draft.series import COMPONENTS, axes, basis, pack
from gnsscodec.rrlp.systems import almanac_epoch, sv_id_of

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats

_HOUR = timedelta(hours=1)
# The fit's times crowd towards the ends of the interval, which evens out its error there.
_NODES = 1201


class Fit(NamedTuple):
    """Corrections, and how far from the references they leave any satellite at any time."""

    corrections: wire.AlmanacCorrections
    #: Metres, after the coefficients were rounded.
    position_error: float
    #: Seconds.
    clock_error: float


def _differences(almanac: Orbit, reference: Orbit, times: Any, radial_outward: bool) -> Floats:
    import numpy as np

    position = almanac.position(times)
    frame = axes(position, almanac.velocity(times), radial_outward=radial_outward)
    orbit = np.einsum("tij,tj->ti", frame, reference.position(times) - position)
    return np.column_stack(
        [orbit, (reference.clock(times) - almanac.clock(times)) * SPEED_OF_LIGHT]
    )


def _widths(integers: Any) -> tuple[int, ...]:
    """For each order, the two's complement bits that hold it for every satellite."""
    ends = zip(integers.min(axis=0).tolist(), integers.max(axis=0).tolist(), strict=True)
    return tuple(max(~low, high, 0).bit_length() + 1 for low, high in ends)


def _satellite(sv_id: int, integers: Any, widths: list[tuple[int, ...]]) -> Any:
    radial, along, across, clock = (
        wire.Coefficients(packed=pack(column, each))
        for column, each in zip(integers.T.tolist(), widths, strict=True)
    )
    return wire.SatelliteCorrections(
        sv_id=sv_id,
        radial=wire.RadialSeries(coefficients=radial),
        along_track=wire.AlongTrackSeries(coefficients=along),
        across_track=wire.AcrossTrackSeries(coefficients=across),
        clocks=(wire.ClockSeries(coefficients=clock),),
    )


def _bound(errors: Floats) -> float:
    """The largest error at the nodes, with room for what lies between them."""
    return math.ceil(float(errors.max()) * 1010) / 1000


def fit_corrections(
    pairs: Iterable[tuple[KeplerianAlmanac, Orbit]],
    *,
    centre: datetime,
    hours: int = 4,
    order: int = 7,
    exponent: int = -4,
    issue_of_data: int = 0,
    radial_outward: bool = False,
) -> Fit:
    """Corrections that turn each almanac into the reference orbit and clock paired with it.

    The almanacs share a system and a time of applicability, and must be as the handset will hold
    them, rounding included. The interval is ``hours`` long (2 to 32, even) round ``centre``, a
    GPS time that is a whole hour of the system's time. Coefficients up to ``order`` (at most 31)
    are rounded to ``2 ** exponent`` metres (-4 to 3). ``issue_of_data`` is the almanacs';
    ``assistance_pdus`` sends 0. Arguments outside these bounds raise ``ValueError``.
    """
    import numpy as np

    pairs = sorted(pairs, key=lambda pair: pair[0].satellite)
    epochs = {(almanac.system, almanac_epoch(almanac)) for almanac, _ in pairs}
    if len(epochs) != 1:
        raise ValueError("give almanacs of one system and one time of applicability")
    if len({a.satellite for a, b in pairs if a.satellite == b.satellite}) != len(pairs):
        raise ValueError("give each satellite once, with a reference of that same satellite")
    almanac_week, toa = almanac_epoch(pairs[0][0])
    if toa % 4096:
        raise ValueError(
            f"the toa {toa} s is no multiple of 4096 s, so no handset holds this almanac: "
            "fit to the one that to_navigation gives for the PDU that carries it"
        )
    week, seconds = timescales.to_week(centre, pairs[0][0].time_scale)
    if seconds % 3600:
        raise ValueError(f"the centre {centre} is no whole hour of the system's time")
    if hours not in range(2, 33, 2) or order not in range(32) or exponent not in range(-4, 4):
        raise ValueError("hours is even and 2..32, order is 0..31, and exponent is -4..3")

    half = hours * _HOUR // 2 // timedelta(microseconds=1)
    offsets = np.round(np.cos(np.linspace(0, np.pi, _NODES)) * half)
    times = np.datetime64(centre, "us") + offsets.astype("timedelta64[us]")
    terms = basis(offsets / half, order + 1)
    wanted = np.stack([_differences(*pair, times, radial_outward) for pair in pairs])
    integers = np.round(np.linalg.pinv(terms) @ wanted / 2.0**exponent).astype(np.int64)
    errors = terms @ (integers * 2.0**exponent) - wanted

    widths = [_widths(integers[..., column]) for column in range(len(COMPONENTS))]
    satellites = tuple(
        _satellite(sv_id_of(almanac.satellite), own, widths)
        for (almanac, _), own in zip(pairs, integers, strict=True)
    )
    corrections = wire.AlmanacCorrections(
        almanac_id=wire.AlmanacId(week=almanac_week % 256, toa=toa, issue_of_data=issue_of_data),
        descriptors=tuple(
            wire.Descriptor(descriptor_id=number, exponent=exponent, widths=each)
            for number, each in enumerate(widths, 1)
        ),
        global_descriptors=wire.GlobalDescriptors(radial=1, along_track=2, across_track=3, clock=4),
        sets=(
            wire.CorrectionSet(
                fit_interval=3600.0 * hours,
                time_of_week=seconds,
                week=week % 4096,
                satellites=satellites,
            ),
        ),
    )
    asn1.encode(corrections)
    return Fit(
        corrections,
        _bound(np.linalg.norm(errors[..., :3], axis=-1)),
        _bound(np.abs(errors[..., 3])) / SPEED_OF_LIGHT,
    )
