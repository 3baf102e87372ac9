"""The SSR types of each system: what differs between systems, and the numbers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar

from gnsscodec.navigation.satellites import split_satellite
from gnsscodec.rtcm3.epochs import epoch_group
from gnsscodec.rtcm3.message import IGS, Message, declare
from gnsscodec.rtcm3.signals import id_of, named_in, signal_table
from gnsscodec.rtcm3.ssr import kinds
from gnsscodec.schema import Group, Struct, constant, count, derived, repeat, uint

Numbers = dict[type, int]


class Family:
    """The seven kinds of message for one system, as RTCM or the IGS sends them."""

    Orbit: ClassVar[type[kinds.Orbit]]
    Clock: ClassVar[type[kinds.Clock]]
    OrbitClock: ClassVar[type[kinds.OrbitClock]]
    HighRateClock: ClassVar[type[kinds.HighRateClock]]
    CodeBiases: ClassVar[type[kinds.CodeBiases]]
    PhaseBiases: ClassVar[type[kinds.PhaseBiases]]
    Ura: ClassVar[type[kinds.Ura]]

    #: The system's RINEX letter.
    system: ClassVar[str]
    #: The RINEX code of each signal ID that has one.
    signal_codes: ClassVar[Mapping[int, str]]

    _epoch: ClassVar[type[Group]]
    _satellite_id: ClassVar[int]
    _signal_id: ClassVar[int]
    #: The fields that name the broadcast ephemeris.
    _issue: ClassVar[Mapping[str, object]]
    _count: ClassVar[int] = count(6, of="satellites", ref="DF387, IDF010")
    #: The layout of each kind that has more than one.
    _layouts: ClassVar[Mapping[type, str]] = {}

    def __init_subclass__(cls, *, numbers: Numbers | None = None) -> None:
        for kind, number in (numbers or {}).items():
            setattr(cls, kind.__name__, cls._message(kind, number))

    @classmethod
    def satellite_id(cls, name: str) -> int:
        """The ID of the satellite with a RINEX name such as ``"G07"``, or ``ValueError``."""
        if split_satellite(name)[0] != cls.system:
            raise ValueError(f"{name} is no satellite of {cls.__name__}")
        return id_of(name)

    @classmethod
    def signal_id(cls, code: str) -> int:
        """The ID of the signal with a RINEX code such as ``"1C"``, or ``KeyError``."""
        return {name: number for number, name in cls.signal_codes.items()}[code]

    @classmethod
    def _header(cls, kind: type, number: int) -> tuple[tuple[type, ...], dict[str, Any]]:
        """The bases that come before those of ``kind``, and the class keywords."""
        datum = (_EarlyDatum,) if issubclass(kind, kinds.Datum) else ()
        return (Message, cls._epoch, *datum), {"number": number}

    @classmethod
    def _message(cls, kind: Any, number: int) -> Any:
        body: dict[str, Any] = {"__doc__": kind.__doc__, "system": cls.system}
        if issubclass(kind, kinds.SatelliteSsr):
            body.update(cls._satellites(kind))
        header, keywords = cls._header(kind, number)
        keywords["layout"] = cls._layouts.get(kind)
        return declare(cls, kind.__name__, (*header, kind), body, **keywords)

    @classmethod
    def _satellites(cls, kind: Any) -> dict[str, Any]:
        """The list of satellites, and the classes of what is in it."""
        name, body = kind.__name__, {}
        # What is declared again keeps its place, so the issue's fields come after the ID.
        leading: dict[str, object] = {"satellite_id": cls._satellite_id}
        own = {"__doc__": kind.Satellite.__doc__, "satellite": named_in(cls.system), **leading}
        if issubclass(kind.Satellite, kinds.OrbitCorrection):
            leading.update(cls._issue)
            own.update(cls._issue)
        if hasattr(kind, "Bias"):
            bias = {
                "__doc__": kind.Bias.__doc__,
                "signal_id": cls._signal_id,
                "signal": derived(
                    lambda signal_id: cls.signal_codes.get(signal_id),
                    hint=str | None,
                    doc="The RINEX code.",
                ),
            }
            body["Bias"] = declare(cls, f"{name}.Bias", (Struct, kind.Bias), bias)
            own["biases"] = repeat(body["Bias"])
        bases = (Struct, type("Leading", (Group,), leading), kind.Satellite)
        body["Satellite"] = declare(cls, f"{name}.Satellite", bases, own)
        return body | {"satellite_count": cls._count, "satellites": repeat(body["Satellite"])}


class _EarlyDatum(kinds.Interval, kinds.Datum):
    """RTCM sends the datum in the middle of the header; the IGS sends it last."""


def _rtcm_numbers(first: int, phase_biases: int) -> Numbers:
    in_order = (
        kinds.Orbit,
        kinds.Clock,
        kinds.CodeBiases,
        kinds.OrbitClock,
        kinds.Ura,
        kinds.HighRateClock,
    )
    return {kind: first + i for i, kind in enumerate(in_order)} | {kinds.PhaseBiases: phase_biases}


class Gps(Family, numbers=_rtcm_numbers(1057, 1265) | {kinds.Vtec: 1264}):
    """1057 to 1062 and 1265; and 1264, the ionosphere, which serves every system."""

    Vtec: ClassVar[type[kinds.Vtec]]

    system = "G"
    signal_codes = signal_table(
        "0:1C 1:1P 2:1W 5:2C 6:2D 7:2S 8:2L 9:2X 10:2P 11:2W 14:5I 15:5Q 16:5X 17:1S 18:1L 19:1X"
    )
    _epoch = epoch_group("G", 20, ref="DF385")
    _satellite_id = uint(6, ref="DF068")
    _signal_id = uint(5, ref="DF380")
    _issue: ClassVar = {"iod": uint(8, ref="DF071", doc="The IODE.")}


class Glonass(Family, numbers=_rtcm_numbers(1063, 1266)):
    """1063 to 1068, and 1266."""

    system = "R"
    signal_codes = signal_table(
        "0:1C 1:1P 2:2C 3:2P 4:4A 5:4B 6:4X 7:6A 8:6B 9:6X 10:3I 11:3Q 12:3X"
    )
    _epoch = epoch_group("R", 17, ref="DF386")
    _satellite_id = uint(5, ref="DF384")
    _signal_id = uint(5, ref="DF381")
    _issue: ClassVar = {"iod": uint(8, ref="DF392", doc="The low seven bits are tb.")}


class Galileo(Family, numbers=_rtcm_numbers(1240, 1267)):
    """1240 to 1245, and 1267."""

    system = "E"
    signal_codes = signal_table(
        """0:1A 1:1B 2:1C 3:1X 4:1Z 5:5I 6:5Q 7:5X 8:7I 9:7Q 10:7X 11:8I 12:8Q 13:8X
        14:6A 15:6B 16:6C 17:6X 18:6Z"""
    )
    _epoch = epoch_group("E", 20, ref="DF458")
    _satellite_id = uint(6, ref="DF252")
    _signal_id = uint(5, ref="DF382")
    _issue: ClassVar = {"iod": uint(10, ref="DF459", doc="The IODnav of I/NAV.")}


_QZSS_NUMBERS = _rtcm_numbers(1246, 1268)


class Qzss(Family, numbers=_QZSS_NUMBERS):
    """1246 to 1251, and 1268, in the layout ``count6``."""

    system = "J"
    signal_codes = signal_table(
        """0:1C 1:1S 2:1L 3:2S 4:2L 5:2X 6:5I 7:5Q 8:5X 9:6S 10:6L 11:6X 12:1X 13:1Z
        14:5D 15:5P 16:5Z 17:6E 18:6Z"""
    )
    _epoch = epoch_group("J", 20, ref="DF460")
    _satellite_id = uint(4, ref="DF429", doc="The PRN minus 192.")
    _signal_id = uint(5, ref="DF461")
    _issue: ClassVar = {"iod": uint(8, ref="DF434", doc="The IODE.")}
    _layouts = dict.fromkeys(_QZSS_NUMBERS, "count6")


class QzssCount4(Qzss, numbers=_QZSS_NUMBERS):
    """The same in the draft layout ``count4``, which counts the satellites in four bits."""

    _count = count(4, of="satellites", ref="DF387")
    _layouts = dict.fromkeys(_QZSS_NUMBERS, "count4")


class Sbas(Family, numbers=_rtcm_numbers(1252, 1269)):
    """1252 to 1257, and 1269."""

    system = "S"
    signal_codes = signal_table("0:1C 1:5I 2:5Q 3:5X")
    _epoch = epoch_group("S", 20, ref="DF462")
    _satellite_id = uint(6, ref="DF463", doc="The PRN minus 119.")
    _signal_id = uint(5, ref="DF464")
    _issue: ClassVar = {
        "t0_modulo": uint(9, scale=16, unit="s", ref="DF468", doc="t0 modulo 8192 s."),
        "iod": uint(24, ref="DF469", doc="A CRC of the ephemeris."),
    }


_TOE_MODULO = uint(10, scale=8, unit="s", ref="DF470", doc="toe modulo 8192 s.")
_BEIDOU_ORBITS: Numbers = {kinds.Orbit: 1258, kinds.OrbitClock: 1261}


class Beidou(Family, numbers=_rtcm_numbers(1258, 1270)):
    """1258 to 1263, and 1270; the orbits in the layout ``iod8``."""

    system = "C"
    signal_codes = signal_table(
        "0:2I 1:2Q 2:2X 3:6I 4:6Q 5:6X 6:7I 7:7Q 8:7X 9:1D 10:1P 11:1X 12:5D 13:5P 14:5X"
    )
    _epoch = epoch_group("C", 20, ref="DF465")
    _satellite_id = uint(6, ref="DF488")
    _signal_id = uint(5, ref="DF467")
    _issue: ClassVar = {"toe_modulo": _TOE_MODULO, "iod": uint(8, ref="DF471")}
    _layouts = dict.fromkeys(_BEIDOU_ORBITS, "iod8")


class BeidouIod24(Beidou, numbers=_BEIDOU_ORBITS):
    """The same with 1258 and 1261 in the draft layout ``iod24``, whose IOD is a 24-bit CRC."""

    _issue: ClassVar = {
        "toe_modulo": _TOE_MODULO,
        "iod": uint(24, ref="DF471", doc="A CRC of the ephemeris."),
    }
    _layouts = dict.fromkeys(_BEIDOU_ORBITS, "iod24")


class _IgsMessage(Message, type_name="rtcm3.{number}_{subtype:03}"):
    number = constant(12, IGS, ref="DF002")
    igs_version: int = uint(3, ref="IDF001")
    subtype = constant(8, ref="IDF002")


class _IgsFamily(Family):
    """The IGS gives every system the same fields, and GPS time."""

    _epoch = epoch_group("G", 20, ref="IDF003")
    _satellite_id = uint(6, ref="IDF011")
    _signal_id = uint(5, ref="IDF024")
    _issue: ClassVar = {
        "iod": uint(8, ref="IDF012", doc="For Galileo, the low eight bits of IODnav.")
    }

    @classmethod
    def _header(cls, kind: type, number: int) -> tuple[tuple[type, ...], dict[str, Any]]:
        return (_IgsMessage, cls._epoch), {"subtype": number}


def _igs_subtypes(first: int) -> Numbers:
    in_order = (
        kinds.Orbit,
        kinds.Clock,
        kinds.OrbitClock,
        kinds.HighRateClock,
        kinds.CodeBiases,
        kinds.PhaseBiases,
        kinds.Ura,
    )
    return {kind: first + i for i, kind in enumerate(in_order)}


class IgsGps(_IgsFamily, numbers=_igs_subtypes(21) | {kinds.Vtec: 201}):
    """4076, subtypes 21 to 27; and 201, the ionosphere, which serves every system."""

    Vtec: ClassVar[type[kinds.Vtec]]

    system = "G"
    signal_codes = signal_table(
        "0:1C 1:1P 2:1W 3:1S 4:1L 5:2C 6:2D 7:2S 8:2L 10:2P 11:2W 14:5I 15:5Q"
    )


class IgsGlonass(_IgsFamily, numbers=_igs_subtypes(41)):
    """4076, subtypes 41 to 47."""

    system = "R"
    signal_codes = signal_table("0:1C 1:1P 2:2C 3:2P 4:4A 5:4B 6:6A 7:6B 8:3I 9:3Q")


class IgsGalileo(_IgsFamily, numbers=_igs_subtypes(61)):
    """4076, subtypes 61 to 67."""

    system = "E"
    signal_codes = signal_table("0:1A 1:1B 2:1C 5:5I 6:5Q 8:7I 9:7Q 14:6A 15:6B 16:6C")


class IgsQzss(_IgsFamily, numbers=_igs_subtypes(81)):
    """4076, subtypes 81 to 87."""

    system = "J"
    signal_codes = signal_table("0:1C 1:1S 2:1L 3:2S 4:2L 6:5I 7:5Q 9:6S 10:6L 17:6E")


class IgsBeidou(_IgsFamily, numbers=_igs_subtypes(101)):
    """4076, subtypes 101 to 107."""

    system = "C"
    signal_codes = signal_table("0:2I 1:2Q 3:6I 4:6Q 6:7I 7:7Q 9:1D 10:1P 12:5D 13:5P 15:1A 18:6A")


class IgsSbas(_IgsFamily, numbers=_igs_subtypes(121)):
    """4076, subtypes 121 to 127."""

    system = "S"
    signal_codes = signal_table("0:1C 1:5I 2:5Q")
