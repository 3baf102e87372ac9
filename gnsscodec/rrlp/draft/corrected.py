"""The handset's side of Almanac Corrections."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from gnsscodec import timescales
from gnsscodec.navigation import SPEED_OF_LIGHT, KeplerianAlmanac, OrbitError
from gnsscodec.rrlp.draft.almanac_corrections import AlmanacCorrections
from gnsscodec.rrlp.draft.series import COMPONENTS, axes, basis, unpack_corrections
from gnsscodec.rrlp.ganss_models import ClockSource
from gnsscodec.rrlp.systems import almanac_epoch, sv_id_of

if TYPE_CHECKING:
    from gnsscodec.navigation.orbit import Floats, Times

_WEEK_CYCLE = 4096 * timescales.SECONDS_PER_WEEK


class CorrectedAlmanac:
    """An almanac with its corrections applied. Its methods take GPS time, as an ``Orbit``'s do.

    ``OrbitError`` is raised for corrections to another almanac or without this satellite, and
    for a time outside every fit interval. Where several intervals hold a time, the one with the
    nearest centre is used.

    The almanac's ``issue_of_data`` is compared too if it is given. ``source`` chooses between two
    clocks. ``radial_outward`` turns the radial and across-track axes round.
    """

    def __init__(
        self,
        almanac: KeplerianAlmanac,
        corrections: AlmanacCorrections,
        *,
        issue_of_data: int | None = None,
        source: ClockSource | None = None,
        radial_outward: bool = False,
    ) -> None:
        week, toa = almanac_epoch(almanac)
        for name, held in ("week", week % 256), ("toa", toa), ("issue_of_data", issue_of_data):
            sent = getattr(corrections.almanac_id, name)
            if None not in (sent, held) and sent != held:
                raise OrbitError(
                    f"the corrections are to an almanac whose {name} is {sent}, not {held}"
                )
        self._series = unpack_corrections(corrections, sv_id_of(almanac.satellite), source=source)
        if not self._series:
            raise OrbitError(f"there are no corrections for {almanac.satellite}")
        self._almanac, self._radial_outward = almanac, radial_outward

    def corrections(self, gps_time: Times) -> Floats:
        """Metres along the last axis: radial, along-track, across-track and clock."""
        import numpy as np

        from gnsscodec.navigation.motion import seconds_since

        scale = self._almanac.time_scale
        centres = [timescales.from_week(s.week, s.time_of_week, scale) for s in self._series]
        ages = np.stack([seconds_since(centre, gps_time) for centre in centres], axis=-1)
        ages -= _WEEK_CYCLE * np.round(ages / _WEEK_CYCLE)
        x = 2 * ages / [each.fit_interval for each in self._series]
        covered = np.abs(x) <= 1
        if not (inside := covered.any(axis=-1)).all():
            time = np.asarray(gps_time, "datetime64[s]")[~inside][0]
            raise OrbitError(f"{time} is outside every fit interval of {self._almanac.satellite}")
        chosen = np.where(covered, np.abs(ages), np.inf).argmin(axis=-1)
        metres = np.zeros((*chosen.shape, len(COMPONENTS)))
        for index, series in enumerate(self._series):
            here = chosen == index
            for column, name in enumerate(COMPONENTS):
                if coefficients := getattr(series, name):
                    terms = basis(x[..., index][here], len(coefficients))
                    metres[..., column][here] = terms @ coefficients
        return metres

    def position(self, gps_time: Times) -> Floats:
        """Metres, Earth-fixed. The last axis is x, y, z."""
        metres = self.corrections(gps_time)[..., :3, None]
        position, velocity = self._almanac.position(gps_time), self._almanac.velocity(gps_time)
        frame = axes(position, velocity, radial_outward=self._radial_outward)
        corrected: Floats = position + (metres * frame).sum(axis=-2)
        return corrected

    def clock(self, gps_time: Times) -> Any:
        """Seconds by which the satellite's clock is ahead: a float, or an array for many times."""
        offset = self.corrections(gps_time)[..., 3] / SPEED_OF_LIGHT + self._almanac.clock(gps_time)
        return offset if offset.ndim else float(offset)
