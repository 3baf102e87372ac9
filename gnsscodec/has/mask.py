"""The mask block: which satellites and signals the other blocks speak of."""

from __future__ import annotations

import functools
import itertools
import re
import types
from collections.abc import Iterable, Mapping

from gnsscodec.errors import EncodeError
from gnsscodec.schema import (
    Struct,
    count,
    like,
    mask,
    optional,
    presence,
    repeat,
    reserved,
    size_of,
    uint,
)

#: The letter that starts a satellite's name, by GNSS ID (Table 18).
LETTERS = {0: "G", 2: "E"}

#: The name of each signal index (Table 20), by the letter of its system.
SIGNALS: Mapping[str, tuple[str, ...]] = types.MappingProxyType(
    {
        "G": (
            "L1 C/A", "reserved 1", "reserved 2", "L1C(D)", "L1C(P)", "L1C(D+P)",
            "L2 CM", "L2 CL", "L2 CM+CL", "L2 P", "reserved 10", "L5 I", "L5 Q", "L5 I+Q",
            "reserved 14", "reserved 15",
        ),
        "E": (
            "E1-B", "E1-C", "E1-B+C", "E5a-I", "E5a-Q", "E5a-I+Q", "E5b-I", "E5b-Q", "E5b-I+Q",
            "E5-I", "E5-Q", "E5-I+Q", "E6-B", "E6-C", "E6-B+C", "reserved 15",
        ),
    }
)  # fmt: skip

# The ICD gives no width for the IODs of a reserved system, so nothing after one could be read.
GNSS_ID = uint(4, valid=range(0, 3, 2), ref="Table 18", doc="0 is GPS, 2 is Galileo.")


class SystemMask(Struct, ref="Table 16"):
    """The satellites and signals of one system."""

    gnss_id: int = like(GNSS_ID)
    satellite_mask: tuple[int, ...] = mask(40, ref="SatM", doc="PRNs.")
    signal_mask: tuple[int, ...] = mask(16, first=0, ref="SigM", doc="Signal indexes.")
    has_cell_mask = presence(of="cell_mask", ref="CMAF")
    cell_mask: tuple[int, ...] | None = optional(
        mask(
            size_of("satellite_mask") * size_of("signal_mask"),
            ref="CM",
            doc="The cells that have biases, satellite by satellite; without it, all have.",
        )
    )
    navigation_message: int = uint(3, default=0, ref="NM", doc="0 is LNAV or I/NAV.")

    @property
    def satellites(self) -> tuple[str, ...]:
        """Such as ``("E01", "E07")``."""
        return _satellite_names(self.gnss_id, tuple(self.satellite_mask))

    @property
    def cells(self) -> tuple[tuple[str, str], ...]:
        """The satellite and signal of each bias."""
        names = SIGNALS[LETTERS[self.gnss_id]]
        cells = tuple(itertools.product(self.satellites, [names[n] for n in self.signal_mask]))
        return cells if self.cell_mask is None else tuple(cells[n - 1] for n in self.cell_mask)


@functools.lru_cache(maxsize=64)
def _satellite_names(gnss_id: int, prns: tuple[int, ...]) -> tuple[str, ...]:
    return tuple(f"{LETTERS[gnss_id]}{prn:02}" for prn in prns)


class Mask(Struct, ref="Table 15"):
    """The satellites and signals of every system, in the order of their corrections."""

    system_count = count(4, of="systems", valid=range(1, len(LETTERS) + 1), ref="Nsys")
    systems: tuple[SystemMask, ...] = repeat(SystemMask)
    reserved: int = reserved(6)

    @property
    def satellites(self) -> tuple[str, ...]:
        """Such as ``("G01", "E07")``."""
        return sum((system.satellites for system in self.systems), ())

    @property
    def cells(self) -> tuple[tuple[str, str], ...]:
        """The satellite and signal of each bias, such as ``("E07", "E5b-Q")``."""
        return sum((system.cells for system in self.systems), ())

    @classmethod
    def of(cls, signals: Mapping[str, Iterable[str]]) -> Mask:
        """The mask of some satellites, each with the signals that it has biases for.

        >>> Mask.of({"E07": ["E5b-Q", "E1-C"], "G01": []}).cells
        (('E07', 'E1-C'), ('E07', 'E5b-Q'))
        """
        indexes = {name: _signal_indexes(name, signals[name]) for name in signals}
        systems = []
        for gnss_id, letter in LETTERS.items():
            rows = {int(name[1:]): indexes[name] for name in sorted(indexes) if name[0] == letter}
            columns = sorted(set().union(*rows.values()))
            filled = [index in row for row in rows.values() for index in columns]
            cells = tuple(itertools.compress(itertools.count(1), filled))
            if rows:
                systems.append(
                    SystemMask(
                        gnss_id=gnss_id,
                        satellite_mask=tuple(rows),
                        signal_mask=tuple(columns),
                        cell_mask=None if all(filled) else cells,
                    )
                )
        return cls(systems=tuple(systems))


def _signal_indexes(satellite: str, signals: Iterable[str]) -> set[int]:
    if not re.fullmatch(r"[GE](0[1-9]|[1-3][0-9]|40)", satellite):
        raise EncodeError(f"{satellite!a} is not one of G01..G40 and E01..E40", "has.mt1", "mask")
    names, wanted = SIGNALS[satellite[0]], set(signals)
    if unknown := wanted.difference(names):
        reason = f"{satellite} has no signal {min(unknown)!a}, only {', '.join(names)}"
        raise EncodeError(reason, "has.mt1", "mask")
    return set(map(names.index, wanted))
