"""Fields that L1 and DFMC messages have in common."""

from __future__ import annotations

from gnsscodec.schema import Group, OpenEnum, sint, uint

TIME_OF_DAY = uint(13, scale=16, unit="s", ref="t0", doc="When the values apply.")


class Provider(OpenEnum):
    """The operator of a system."""

    WAAS = 0
    EGNOS = 1
    MSAS = 2
    GAGAN = 3
    SDCM = 4
    BDSBAS = 5
    KASS = 6
    SOUTHPAN = 8


class Covariance(Group):
    """The shape of a satellite's clock and ephemeris error, as a Cholesky factor."""

    scale_exponent: int = uint(3, doc="The elements are in units of 2 ** (scale_exponent - 5).")
    e11: int = uint(9)
    e22: int = uint(9)
    e33: int = uint(9)
    e44: int = uint(9)
    e12: int = sint(10)
    e13: int = sint(10)
    e14: int = sint(10)
    e23: int = sint(10)
    e24: int = sint(10)
    e34: int = sint(10)

    def covariance(self) -> tuple[tuple[float, ...], ...]:
        """The relative covariance of x, y, z and clock: four rows of four."""
        columns = (
            (self.e11, 0, 0, 0),
            (self.e12, self.e22, 0, 0),
            (self.e13, self.e23, self.e33, 0),
            (self.e14, self.e24, self.e34, self.e44),
        )
        scale = 4.0 ** (self.scale_exponent - 5)
        return tuple(
            tuple(scale * sum(a * b for a, b in zip(left, right, strict=True)) for right in columns)
            for left in columns
        )


def satellites_in(slots: tuple[int, ...], systems: dict[str, range]) -> tuple[str | None, ...]:
    """A name for each slot of a mask, or ``None`` for a reserved one."""
    names = {
        slot: f"{letter}{slot - 100 if letter == 'S' else slot - span.start + 1:02}"
        for letter, span in systems.items()
        for slot in span
    }
    return tuple(map(names.get, slots))
