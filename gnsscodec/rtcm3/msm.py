"""Multiple signal messages: MSM1 to MSM7, for seven systems.

Each level is declared once. A system's class holds its seven types: ``Galileo.Msm7`` is 1097.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from gnsscodec.rtcm3.epochs import SystemMessage, epoch_group
from gnsscodec.rtcm3.message import Message, declare
from gnsscodec.rtcm3.signals import name_of, signal_table
from gnsscodec.schema import (
    Group,
    Struct,
    derived,
    flag,
    like,
    mask,
    repeat,
    reserved,
    sint,
    size_of,
    uint,
)

if TYPE_CHECKING:
    from gnsscodec.schema.columnar.table import Tables

__all__ = [
    "Beidou", "Galileo", "Glonass", "Gps", "Msm", "Msm1", "Msm1Cell", "Msm1Satellite", "Msm2",
    "Msm2Cell", "Msm3", "Msm3Cell", "Msm4", "Msm4Cell", "Msm4Satellite", "Msm5", "Msm5Cell",
    "Msm5Satellite", "Msm6", "Msm6Cell", "Msm7", "Msm7Cell", "Navic", "Qzss", "Sbas",
]  # fmt: skip

#: Satellites times signals may not exceed this in one message.
MAX_CELLS = 64


def lock_time(indicator: int) -> float:
    """The least lock time in seconds for DF402."""
    return (16 << indicator) / 1000 if indicator else 0.0


def fine_lock_time(indicator: int) -> float | None:
    """The least lock time in seconds for DF407, whose step doubles every 32 codes."""
    doublings = max(indicator // 32 - 1, 0)
    return (indicator - 32 * doublings << doublings) / 1000 if indicator <= 704 else None


_WHOLE = uint(8, unit="ms", missing=255, ref="DF397", doc="Whole milliseconds of the rough range.")
_FRACTION = uint(10, scale=2**-10, unit="ms", ref="DF398", doc="The rough range modulo 1 ms.")


class Msm1Satellite(Struct, bits=10):
    """One satellite of MSM1 to MSM3."""

    rough_range_fraction: float = like(_FRACTION)


class Msm4Satellite(Struct, bits=18):
    """One satellite of MSM4 and MSM6."""

    rough_range_whole: int | None = like(_WHOLE)
    rough_range_fraction: float = like(_FRACTION)


class Msm5Satellite(Struct, bits=36):
    """One satellite of MSM5 and MSM7."""

    rough_range_whole: int | None = like(_WHOLE)
    extended_info: int = uint(4, ref="DF419", doc="For GLONASS, 0 to 13 are the channel plus 7.")
    rough_range_fraction: float = like(_FRACTION)
    rough_range_rate: int | None = sint(14, unit="m/s", missing=-0x2000, ref="DF399")


class _Range(Group):
    fine_pseudorange: float | None = sint(15, scale=2**-24, unit="ms", missing=-0x4000, ref="DF400")


class _Phase(Group):
    fine_phase_range: float | None = sint(
        22, scale=2**-29, unit="ms", missing=-0x200000, ref="DF401"
    )
    lock_indicator: int = uint(4, ref="DF402")
    half_cycle_ambiguity: bool = flag(ref="DF420")

    lock_time = derived(
        lambda lock_indicator: lock_time(lock_indicator),
        unit="s",
        on_arrays=False,
        doc="The least time in lock.",
    )


class _Rate(Group):
    fine_range_rate: float | None = sint(
        15, scale="0.0001", unit="m/s", missing=-0x4000, ref="DF404"
    )


class Msm1Cell(Struct, _Range, bits=15):
    """One signal of one satellite in MSM1."""


class Msm2Cell(Struct, _Phase, bits=27):
    """One signal of one satellite in MSM2."""


class Msm3Cell(Struct, _Range, _Phase, bits=42):
    """One signal of one satellite in MSM3."""


class Msm4Cell(Msm3Cell, bits=48):
    """One signal of one satellite in MSM4."""

    cnr: int | None = uint(6, unit="dB-Hz", missing=0, ref="DF403")


class Msm5Cell(Msm4Cell, _Rate, bits=63):
    """One signal of one satellite in MSM5."""


class Msm6Cell(Struct, bits=65):
    """One signal of one satellite in MSM6."""

    fine_pseudorange: float | None = sint(
        20, scale=2**-29, unit="ms", missing=-0x80000, ref="DF405"
    )
    fine_phase_range: float | None = sint(
        24, scale=2**-31, unit="ms", missing=-0x800000, ref="DF406"
    )
    lock_indicator: int = uint(10, ref="DF407")
    half_cycle_ambiguity: bool = flag(ref="DF420")
    cnr: float | None = uint(10, scale=2**-4, unit="dB-Hz", missing=0, ref="DF408")

    lock_time = derived(
        lambda lock_indicator: fine_lock_time(lock_indicator),
        unit="s",
        on_arrays=False,
        doc="The least time in lock.",
    )


class Msm7Cell(Msm6Cell, _Rate, bits=80):
    """One signal of one satellite in MSM7."""


class _Start(Message):
    """What comes before the time tag."""

    station_id: int = uint(12, ref="DF003")

    @classmethod
    def complete_tables(cls, tables: Tables, name: str) -> None:
        from gnsscodec.rtcm3.msm_tables import add_names

        add_names(cls, tables, name)


class Msm(SystemMessage):
    """What all multiple signal messages share."""

    #: 1 to 7.
    level: ClassVar[int]
    #: The RINEX code of each signal ID that has one.
    signal_codes: ClassVar[Mapping[int, str]]

    station_id: int
    more_follow: bool = flag(ref="DF393", doc="More MSM of this epoch follow, of any system.")
    iod_station: int = uint(3, ref="DF409")
    header_reserved: int = reserved(7, ref="DF001")
    clock_steering: int = uint(2, ref="DF411")
    external_clock: int = uint(2, ref="DF412")
    divergence_free_smoothing: bool = flag(ref="DF417")
    smoothing_interval: int = uint(3, ref="DF418", doc="A code; 0 is no smoothing.")
    satellite_ids: tuple[int, ...] = mask(64, ref="DF394")
    signal_ids: tuple[int, ...] = mask(32, ref="DF395")
    cell_mask: tuple[int, ...] = mask(
        size_of("satellite_ids") * size_of("signal_ids"),
        first=0,
        longest=MAX_CELLS,
        ref="DF396",
        doc="For each cell, satellite index * number of signals + signal index.",
    )
    satellites: tuple[Any, ...]
    cells: tuple[Any, ...]

    @property
    def satellite_names(self) -> tuple[str, ...]:
        """The RINEX name of each of ``satellites``."""
        return tuple(name_of(self.system, each) for each in self.satellite_ids)


def _satellites(item: type[Struct]) -> Any:
    return repeat(item, count=size_of("satellite_ids"), by_column=True)


def _cells(item: type[Struct]) -> Any:
    return repeat(item, count=size_of("cell_mask"), by_column=True)


class Msm1(Msm):
    """Pseudoranges modulo 1 ms."""

    level = 1
    satellites: tuple[Msm1Satellite, ...] = like(_satellites(Msm1Satellite))
    cells: tuple[Msm1Cell, ...] = like(_cells(Msm1Cell))


class Msm2(Msm):
    """Phase ranges modulo 1 ms."""

    level = 2
    satellites: tuple[Msm1Satellite, ...] = like(_satellites(Msm1Satellite))
    cells: tuple[Msm2Cell, ...] = like(_cells(Msm2Cell))


class Msm3(Msm):
    """Pseudoranges and phase ranges modulo 1 ms."""

    level = 3
    satellites: tuple[Msm1Satellite, ...] = like(_satellites(Msm1Satellite))
    cells: tuple[Msm3Cell, ...] = like(_cells(Msm3Cell))


class Msm4(Msm):
    """Pseudoranges, phase ranges and C/N0."""

    level = 4
    satellites: tuple[Msm4Satellite, ...] = like(_satellites(Msm4Satellite))
    cells: tuple[Msm4Cell, ...] = like(_cells(Msm4Cell))


class Msm5(Msm):
    """Pseudoranges, phase ranges, range rates and C/N0."""

    level = 5
    satellites: tuple[Msm5Satellite, ...] = like(_satellites(Msm5Satellite))
    cells: tuple[Msm5Cell, ...] = like(_cells(Msm5Cell))


class Msm6(Msm):
    """Pseudoranges, phase ranges and C/N0, in high resolution."""

    level = 6
    satellites: tuple[Msm4Satellite, ...] = like(_satellites(Msm4Satellite))
    cells: tuple[Msm6Cell, ...] = like(_cells(Msm6Cell))


class Msm7(Msm):
    """Pseudoranges, phase ranges, range rates and C/N0, in high resolution."""

    level = 7
    satellites: tuple[Msm5Satellite, ...] = like(_satellites(Msm5Satellite))
    cells: tuple[Msm7Cell, ...] = like(_cells(Msm7Cell))


_LEVELS = (Msm1, Msm2, Msm3, Msm4, Msm5, Msm6, Msm7)
#: Every type, by its system's letter and its level.
BY_SYSTEM_AND_LEVEL: dict[tuple[str, int], type[Msm]] = {}


class _System:
    """A subclass declares the seven types of one system."""

    Msm1: ClassVar[type[Msm1]]
    Msm2: ClassVar[type[Msm2]]
    Msm3: ClassVar[type[Msm3]]
    Msm4: ClassVar[type[Msm4]]
    Msm5: ClassVar[type[Msm5]]
    Msm6: ClassVar[type[Msm6]]
    Msm7: ClassVar[type[Msm7]]

    def __init_subclass__(
        cls, *, system: str, base: int, epoch: tuple[type[Group], ...], signals: str
    ) -> None:
        shared = {"system": system, "signal_codes": signal_table(signals)}
        for body in _LEVELS:
            bases = (_Start, *epoch, body)
            namespace = {"__doc__": body.__doc__, **shared}
            declared = declare(cls, body.__name__, bases, namespace, number=base + body.level)
            setattr(cls, body.__name__, declared)
            BY_SYSTEM_AND_LEVEL[system, body.level] = declared


def _time_of_week(system: str, ref: str) -> tuple[type[Group]]:
    return (epoch_group(system, 30, scale="0.001", ref=ref),)


class _GlonassDay(Group):
    glonass_day_of_week: int | None = uint(3, missing=7, ref="DF416", doc="0 is Sunday.")


class Gps(
    _System,
    system="G",
    base=1070,
    epoch=_time_of_week("G", "DF004"),
    signals="""2:1C 3:1P 4:1W 8:2C 9:2P 10:2W 15:2S 16:2L 17:2X 22:5I 23:5Q 24:5X
        30:1S 31:1L 32:1X""",
):
    """1071 to 1077."""


class Glonass(
    _System,
    system="R",
    base=1080,
    epoch=(_GlonassDay, epoch_group("R", 27, scale="0.001", ref="DF034")),
    signals="2:1C 3:1P 8:2C 9:2P",
):
    """1081 to 1087."""


class Galileo(
    _System,
    system="E",
    base=1090,
    epoch=_time_of_week("E", "DF248"),
    signals="""2:1C 3:1A 4:1B 5:1X 6:1Z 8:6C 9:6A 10:6B 11:6X 12:6Z 14:7I 15:7Q 16:7X
        18:8I 19:8Q 20:8X 22:5I 23:5Q 24:5X""",
):
    """1091 to 1097."""


class Sbas(
    _System,
    system="S",
    base=1100,
    epoch=_time_of_week("S", "DF004"),
    signals="2:1C 22:5I 23:5Q 24:5X",
):
    """1101 to 1107. Satellite ID 1 is PRN 120."""


class Qzss(
    _System,
    system="J",
    base=1110,
    epoch=_time_of_week("J", "DF428"),
    signals="2:1C 9:6S 10:6L 11:6X 15:2S 16:2L 17:2X 22:5I 23:5Q 24:5X 30:1S 31:1L 32:1X",
):
    """1111 to 1117. Satellite ID 1 is PRN 193."""


class Beidou(
    _System,
    system="C",
    base=1120,
    epoch=_time_of_week("C", "DF427"),
    signals="""2:2I 3:2Q 4:2X 8:6I 9:6Q 10:6X 14:7I 15:7Q 16:7X 22:5D 23:5P 24:5X 25:7D
        30:1D 31:1P 32:1X""",
):
    """1121 to 1127."""


class Navic(
    _System, system="I", base=1130, epoch=_time_of_week("I", "DF546"), signals="8:9A 22:5A"
):
    """1131 to 1137."""
