"""Small declarations that between them use every word of the language."""

import math

from gnsscodec.schema import (
    BitString,
    Group,
    OpenEnum,
    Special,
    Struct,
    bits,
    choice,
    constant,
    count,
    derived,
    enum,
    flag,
    label,
    leading_bits,
    lookup,
    mask,
    nested,
    octets,
    optional,
    presence,
    repeat,
    reserved,
    rest,
    sign_magnitude,
    sint,
    size_of,
    tag,
    text,
    uint,
)


class Colour(OpenEnum):
    RED = 0
    GREEN = 2


class Scalars(Struct):
    marker = constant(4, 0xA)
    on: bool = flag()
    colour: Colour = enum(2, Colour)
    height: float | None = sint(12, scale="0.1", unit="m", missing=-2048)
    delay: float | Special = uint(9, scale=0.125, unit="m", special={511: Special.DO_NOT_USE})
    drift: float = sign_magnitude(11, scale=2**-40)
    small_drift: float = sign_magnitude(5)
    angle: float = sint(34, scale=math.pi * 2**-33, unit="rad")
    axis: float = uint(31, scale="0.02", offset=6_370_000, unit="m")
    prn: int | None = uint(12, offset=119, missing=0)
    hour: int = uint(5, valid=range(24))
    interval: int | Special = lookup(2, [5, 10, 30, Special.RESERVED], unit="s")
    spare: int = reserved(3)
    wide_spare: BitString = reserved(70)
    flags: tuple[int, ...] = mask(100)
    blob: BitString = bits(13)
    trailing: BitString = rest()

    top = derived(lambda height, delay: height + delay, unit="m", doc="A sum.")
    name = derived(lambda prn: f"S{prn:03}", hint=str | None, doc="Text.")
    root = derived(lambda hour: math.sqrt(hour), on_arrays=False, doc="Not plain arithmetic.")


class Reading(Struct, bits=10):
    channel: int = uint(3)
    level: float = sint(7, scale="0.5", unit="dB")


class EarlyCount(Struct):
    """A count that stands well before its list."""

    reading_count = count(3, of="readings")
    station: int = uint(5)
    readings: tuple[Reading, ...] = repeat(Reading)


class Masked(Struct):
    """Lists as long as masks have bits set, sent column by column."""

    rows: tuple[int, ...] = mask(8)
    columns: tuple[int, ...] = mask(4)
    cell_mask: tuple[int, ...] = mask(size_of("rows") * size_of("columns"), longest=24)
    ranges: tuple[int, ...] = repeat(uint(4), count=size_of("rows"))
    cells: tuple[Reading, ...] = repeat(Reading, count=size_of("cell_mask"), by_column=True)


class Clock(Struct):
    satellite: str = label(str, lambda context: context[0])
    issue: BitString = bits(lambda context: 2 if context[0].startswith("G") else 4)
    offset: float | None = sint(5, scale="0.25", times=lambda context: context[1], missing=-16)


class InContext(Struct):
    """A layout that depends on an earlier message: here, on a list of satellites."""

    multiplier: int = uint(2, offset=1)
    clocks: tuple[Clock, ...] = repeat(
        Clock, each=lambda context, multiplier: [(name, multiplier) for name in context]
    )


class Slow(Struct, case="slow"):
    offsets: tuple[int, ...] = repeat(sint(4), count=2)


class Fast(Struct, case="fast"):
    rate: float = sint(11, scale=2**-3)


class Half(Struct):
    velocity_code = tag(1, of="body")
    body: Slow | Fast = choice({0: Slow, 1: Fast})


class Tagged(Struct):
    """A choice by a tag, and a field split over words."""

    clock_high = leading_bits(3, of="clock")
    halves: tuple[Half, ...] = repeat(Half, count=2)
    clock: float = sint(11, scale=2**-4)


class Names(Group):
    name_length = count(3, of="name")
    name: str = text()
    note_length = count(3, of="note")
    note: str | bytes = text(encoding="utf-8")


class Layer(Struct):
    degree: int = uint(2)
    terms: tuple[int, ...] = repeat(uint(3), count=lambda degree: degree * (degree + 1) // 2)


class Ragged(EarlyCount, Names):
    has_extra = presence(of="extra")
    layer_count = count(2, of="layers", offset=1)
    layers: tuple[Layer, ...] = repeat(Layer)
    first: Reading = nested(Reading)
    extra: Reading | None = optional(Reading)
    page: int = uint(2, valid=(3, 0, 1))
    body: Slow | Fast = choice({1: Slow, 2: Slow}, by=lambda page: page, otherwise=Fast)
    key: bytes = octets(2)


class Careless(Struct):
    """Rules and sums whose author thought only of ordinary values."""

    on: bool = flag()
    large: int = uint(40)
    size: int | None = sint(3, missing=-4)
    few = count(2, of="others", offset=-1)
    items: tuple[int, ...] = repeat(uint(2), count=lambda size: size)
    others: tuple[int, ...] = repeat(uint(2))
    share: BitString = bits(lambda size: 6 // size)

    twice = derived(lambda on: on + on, doc="Flags add up.")
    square = derived(lambda large: large * large, doc="Beyond 64 bits.")


WITHOUT_CONTEXT = [Scalars, EarlyCount, Masked, Tagged, Ragged]
