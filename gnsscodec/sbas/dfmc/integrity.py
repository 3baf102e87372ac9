"""The mask, the integrity of the satellites in it, and the scale of that integrity."""

from __future__ import annotations

from gnsscodec.sbas.common import satellites_in
from gnsscodec.sbas.indicators import Dfreci, Dfrei
from gnsscodec.sbas.message import DfmcMessage
from gnsscodec.schema import BitString, Struct, enum, flag, like, mask, repeat, reserved, uint

_SYSTEMS = {
    "G": range(1, 38),
    "R": range(38, 75),
    "E": range(75, 112),
    "S": range(120, 159),
    "C": range(159, 196),
}

IODM = uint(2, ref="IODM", doc="The issue of the satellite mask.")


def satellite_in(slot: int) -> str | None:
    return satellites_in((slot,), _SYSTEMS)[0]


class SatelliteMask(DfmcMessage, number=31, ref="ED-259"):
    """The satellites that are corrected. Types 34 to 36 count them from 1: their mask number."""

    mask: tuple[int, ...] = mask(
        214, doc="Slots: 1-37 GPS, 38-74 GLONASS, 75-111 Galileo, 120-158 SBAS, 159-195 BeiDou."
    )
    iodm: int = like(IODM)

    @property
    def satellites(self) -> tuple[str | None, ...]:
        """``"E11"`` and so on, in the order of the mask numbers; ``None`` for a reserved slot."""
        return satellites_in(self.mask, _SYSTEMS)


class Integrity34(DfmcMessage, number=34, ref="ED-259"):
    """What has changed in the DFREI of every mask number."""

    dfreci: tuple[Dfreci, ...] = repeat(enum(2, Dfreci), count=92, ref="DFRECI")
    dfrei: tuple[Dfrei, ...] = repeat(enum(4, Dfrei), count=7, ref="DFREI")
    spare: int = reserved(2)
    iodm: int = like(IODM)


class Integrity35(DfmcMessage, number=35, ref="ED-259"):
    """The DFREI of mask numbers 1 to 53."""

    dfrei: tuple[Dfrei, ...] = repeat(enum(4, Dfrei), count=53, ref="DFREI")
    spare: int = reserved(2)
    iodm: int = like(IODM)


class Integrity36(DfmcMessage, number=36, ref="ED-259"):
    """The DFREI of mask numbers 54 to 92."""

    dfrei: tuple[Dfrei, ...] = repeat(enum(4, Dfrei), count=39, ref="DFREI")
    spare: BitString = reserved(58)
    iodm: int = like(IODM)


class SystemDegradation(Struct, bits=21):
    """How the error bound grows with the age of one constellation's corrections."""

    i_corr: float = uint(5, scale=6, offset=30, unit="s")
    c_corr: float = uint(8, scale="0.01", unit="m")
    r_corr: float = uint(8, scale="0.0002", unit="m/s")


class _Degradation(DfmcMessage):
    validity_32: float = uint(6, scale=6, offset=30, unit="s", doc="How long a type 32 holds.")
    validity_39_40: float = uint(6, scale=6, offset=30, unit="s", doc="And types 39 and 40.")
    c_er: float = uint(6, scale="0.5", unit="m")
    c_covariance: float = uint(7, scale="0.1")
    systems: tuple[SystemDegradation, ...] = repeat(
        SystemDegradation, count=6, ref="OBAD", doc="GPS, GLONASS, Galileo, BeiDou, SBAS, reserved."
    )
    sigma_dfre_0: float = uint(4, scale=0.0625, offset=0.125, unit="m")
    sigma_dfre_1: float = uint(4, scale=0.125, offset=0.25, unit="m")
    sigma_dfre_2: float = uint(4, scale=0.125, offset=0.375, unit="m")
    sigma_dfre_3: float = uint(4, scale=0.125, offset=0.5, unit="m")
    sigma_dfre_4: float = uint(4, scale=0.125, offset=0.625, unit="m")
    sigma_dfre_5: float = uint(4, scale=0.25, offset=0.75, unit="m")
    sigma_dfre_6: float = uint(4, scale=0.25, offset=1, unit="m")
    sigma_dfre_7: float = uint(4, scale=0.25, offset=1.25, unit="m")
    sigma_dfre_8: float = uint(4, scale=0.25, offset=1.5, unit="m")
    sigma_dfre_9: float = uint(4, scale=0.25, offset=1.75, unit="m")
    sigma_dfre_10: float = uint(4, scale=0.5, offset=2, unit="m")
    sigma_dfre_11: float = uint(4, scale=0.5, offset=2.5, unit="m")
    sigma_dfre_12: float = uint(4, scale=1, offset=3, unit="m")
    sigma_dfre_13: float = uint(4, scale=3, offset=4, unit="m")
    sigma_dfre_14: float = uint(4, scale=6, offset=10, unit="m")
    time_reference: int = uint(3, doc="The constellation whose time the system follows; 0 is GPS.")

    def variance(self, dfrei: int) -> float | None:
        """Of a DFREI on this scale, in square metres; ``None`` for ``Dfrei.DO_NOT_USE``."""
        if dfrei not in range(16):
            raise ValueError(f"a DFREI is 0 to 15, not {dfrei}")
        if dfrei == Dfrei.DO_NOT_USE:
            return None
        sigma: float = getattr(self, f"sigma_dfre_{dfrei:d}")
        return sigma * sigma


class DegradationParameters(_Degradation, number=37, layout="B", ref="ED-259"):
    """How error bounds grow as corrections age, and what each DFREI stands for."""

    spare: int = reserved(2)


class DegradationParametersC(_Degradation, number=37, layout="C", ref="ED-259A"):
    """Type 37 with a choice of degradation equation."""

    equation_selector: bool = flag()
    spare: int = reserved(1)
