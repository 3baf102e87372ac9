"""Subframes, strings and SBAS frames from the bits of each second."""

import collections
import random
from datetime import datetime, timedelta

import pytest

import gnsscodec
from gnsscodec import FormatError, edas, sbas, timescales
from gnsscodec.asn1 import real_octets
from gnsscodec.bits import BitString
from gnsscodec.navigation import GlonassEphemeris, KeplerianEphemeris, glonass, lnav
from tests.edas.streams import (
    DAY,
    DAY_START,
    feedback,
    geo_frame,
    measurements,
    navigation_bits,
    only,
    reasons,
    records_of,
)
from tests.support import run, shared_file

# The 15 bit periods of GLONASS's time mark cannot be sampled cleanly, so any will do.
TIME_MARK = "110101101000110"


def digits(value, width):
    return format(value, f"0{width}b")


def digits_of(data):
    return digits(int.from_bytes(data), 8 * len(data))


def pieces(text, size, phase=0, inverted=False):
    """The bits cut into seconds, after ``phase`` others."""
    filler = digits(random.Random(phase).getrandbits(2 * size), 2 * size)
    text = filler[:phase] + text
    text += filler[: -len(text) % size]
    mask = (1 << size) - 1 if inverted else 0
    return [int(text[at : at + size], 2) ^ mask for at in range(0, len(text), size)]


def relative(string):
    """GLONASS's relative code: a one changes the level."""
    level, levels = 0, ""
    for digit in string:
        level ^= int(digit)
        levels += str(level)
    return levels


def subframe(index, start=DAY_START):
    """Subframes 1 to 3 in turn, with nothing in them but the time, the week and an orbit's size."""
    number, count = index % 3 + 1, start // 6 + index + 1
    data = 0x8B << 232 | count << 199 | number << 194
    data |= {1: 2353 % 1024 << 182, 2: 5153 << 43 | DAY_START // 16 << 8, 3: 0}[number]
    return digits_of(lnav.encode(lnav.decode(BitString(data, 240))))[:300]


def string(index):
    rng = random.Random(index)
    while not glonass.is_valid(value := (index % 15 + 1) << 80 | rng.getrandbits(80)):
        pass
    return digits(value, 85)


SUBFRAMES = [subframe(index) for index in range(6)]
STRINGS = [string(index) for index in range(11, 21)]


def subframes_in(records):
    return [digits_of(lnav.encode(r.message))[:300] for r in only(edas.GpsSubframe, records)]


def strings_in(records):
    found = only(edas.GlonassString, records)
    return [digits_of(glonass.encode(r))[:85] for r in found]


def frames_in(records, cls=edas.GeoFrame):
    return [sbas.encode_bits(record.message) for record in only(cls, records)]


def second_by_second(system, number, values, start=DAY_START, make=navigation_bits, **keywords):
    """A message for each piece; ``None`` is a second that was lost."""
    return [
        make(start + second, **{system: [(number, value)]}, **keywords)
        for second, value in enumerate(values)
        if value is not None
    ]


def geo_pieces(seconds, phase=0, inverted=False):
    text = "".join(digits(geo_frame(second).value, 250) for second in seconds)
    return pieces(text, 250, phase, inverted)


@pytest.mark.parametrize("inverted", [False, True])
def test_gps_at_every_phase(inverted):
    for phase in range(50):
        values = pieces("".join(SUBFRAMES[:3]), 50, phase, inverted)
        records = records_of(second_by_second("gps", 7, values), reference_time=DAY)
        assert subframes_in(records) == SUBFRAMES[:3]
        first = only(edas.GpsSubframe, records)[0]
        assert (first.satellite, first.station_id, first.inverted) == ("G07", 21, inverted)
        assert [(e.gps_time, e.sqrt_a) for e in only(KeplerianEphemeris, records)] == [(DAY, 5153)]


def test_a_gap_or_a_wrong_bit_costs_one_subframe():
    values = pieces("".join(SUBFRAMES), 50, 13)
    values[8], values[21] = None, values[21] ^ 4
    found = subframes_in(records_of(second_by_second("gps", 7, values)))
    assert found == [SUBFRAMES[index] for index in (0, 2, 4, 5)]


def test_pieces_are_not_joined_over_a_gap_or_between_stations():
    values = pieces(SUBFRAMES[0], 50)
    first = second_by_second("gps", 7, values[:3])
    late = second_by_second("gps", 7, values[3:], DAY_START + 9)
    elsewhere = second_by_second("gps", 7, values[3:], DAY_START + 3, station=22)
    assert subframes_in(records_of(first + elsewhere + late)) == []


def test_a_repeated_message_is_no_gap():
    messages = second_by_second("gps", 7, pieces(SUBFRAMES[0], 50))
    assert subframes_in(records_of(m for m in messages for _ in range(2))) == SUBFRAMES[:1]


@pytest.mark.parametrize("code", [str, relative])
@pytest.mark.parametrize("inverted", [False, True])
def test_glonass_at_every_phase(code, inverted):
    text = "".join(code(each) + TIME_MARK for each in STRINGS[:5])
    for phase in range(0, 100, 3):
        records = records_of(second_by_second("glonass", 5, pieces(text, 50, phase, inverted)))
        assert strings_in(records) == STRINGS[:5]
        times = [r.gps_time_of_week - DAY_START for r in only(edas.GlonassString, records)]
        assert times == [(phase + 84) // 50 + 2 * index for index in range(5)]


def test_glonass_outlasts_a_bad_string_and_locks_again_after_a_gap():
    values = pieces("".join(each + TIME_MARK for each in STRINGS), 50)
    values[6], values[11] = values[6] ^ 1, None
    found = strings_in(records_of(second_by_second("glonass", 5, values)))
    assert found == [each for index, each in enumerate(STRINGS) if index not in (3, 5)]


def test_noise_gives_nothing():
    bits = random.Random(3).getrandbits
    messages = [
        navigation_bits(t, gps=[(1, bits(50))], glonass=[(1, bits(50))]) for t in range(1500)
    ]
    assert {record.type_name for record in records_of(messages)} == {"edas.unit"}


@pytest.mark.parametrize("inverted", [False, True])
def test_geo_frames_at_every_phase(inverted):
    for phase in range(250):
        records = records_of(second_by_second("geo", 123, geo_pieces(range(3), phase, inverted)))
        assert (frames_in(records), reasons(records)) == (list(map(geo_frame, range(3))), [])


def test_a_gap_costs_the_geo_frames_that_it_touches():
    values = geo_pieces(range(8), 77)
    values[3] = None
    records = records_of(second_by_second("geo", 123, values))
    assert (frames_in(records), reasons(records)) == (list(map(geo_frame, (0, 1, 4, 5, 6, 7))), [])


@pytest.mark.parametrize(("count", "bad"), [(1, 0), (3, 0), (3, 1), (3, 2)])
def test_a_geo_frame_with_a_bad_crc_is_reported_and_kept(count, bad):
    values = geo_pieces(range(count))
    values[bad] ^= 1 << 100
    records = records_of(second_by_second("geo", 123, values))
    assert [frame.value for frame in frames_in(records)] == values
    (report,) = only(gnsscodec.Damage, records)
    kept = records[records.index(report) + 1]
    assert report.reason.startswith("station 21, PRN 123: ")
    assert (kept.message.type_name, kept.gps_time_of_week) == ("sbas.bad_frame", DAY_START + bad)


def test_a_frame_from_many_stations_is_given_once_and_one_that_recurs_again():
    seconds = [0, 1, 2, 0, 1, 2]
    stations = [
        second_by_second("geo", 123, geo_pieces(seconds, phase), DAY_START + lag, station=phase)
        for phase, lag in ((0, 0), (1, 0), (100, -1))
    ]
    messages = sorted((m for each in stations for m in each), key=lambda m: m.gps_time_of_week)
    assert frames_in(records_of(messages)) == list(map(geo_frame, seconds))


def test_uplinks_are_given_once_and_in_order():
    messages = [feedback(DAY_START + second) for second in (0, 1, 4)]
    found = only(edas.UplinkedFrame, records_of(messages, prn=136, reference_time=DAY))
    assert [(r.prn, r.gps_time, sbas.encode_bits(r.message)) for r in found] == [
        (136, DAY + timedelta(seconds=second), geo_frame(DAY_START + second))
        for second in range(-3, 5)
    ]


def test_an_uplink_that_is_not_valid_is_no_frame_and_a_bad_one_is_reported():
    frames = [BitString(geo_frame(9).value ^ 1, 250), *[BitString(0, 250)] * 3]
    correction = edas.NavigationCorrection(
        origin_address=302, time_tag=9.75, valid=(True, False, False, False), raw_data=tuple(frames)
    )
    for message in (feedback(9, validity=0x80, frames=frames), correction):
        records = records_of([message])
        assert (frames_in(records, edas.UplinkedFrame), len(reasons(records))) == (frames[:1], 1)


def test_one_prn_for_the_uplinks_of_two_geos_is_reported():
    other = feedback(9, 302, frames=list(map(geo_frame, range(30, 34))))
    assert reasons(records_of([feedback(9), feedback(9, 302)], prn=123)) == []
    assert "PRN 123 is wrong for one" in reasons(records_of([feedback(9), other], prn=123))[0]
    with pytest.raises(FormatError, match="120 to 158"):
        edas.Framer(prn=23)


def test_time_runs_on_through_the_weeks():
    seconds = [day * 86400 + step for day in range(3, 20) for step in (-1, 0)]
    messages = [navigation_bits(t, geo=[(123, geo_frame(t).value)]) for t in seconds]
    found = only(edas.GeoFrame, records_of(messages, reference_time=DAY))
    assert [r.gps_time for r in found] == [DAY + timedelta(seconds=t - DAY_START) for t in seconds]


def test_pieces_join_over_the_end_of_the_week():
    messages = second_by_second("gps", 7, pieces(SUBFRAMES[0], 50), 604797)
    assert subframes_in(records_of(messages)) == SUBFRAMES[:1]


@pytest.mark.parametrize("start", [2353 * 604800 + DAY_START + 1.25, 1000.5])
def test_service_level_0_feeds_the_same_reassembly_whatever_its_epoch(start):
    gps = pieces("".join(SUBFRAMES[:3]), 50)
    glo = pieces("".join(each + TIME_MARK for each in STRINGS[:9]), 50)
    messages = [
        measurements(
            start + t, gps=[(7, gps[t])], glonass=[(5, glo[t])], geo=[(123, geo_frame(t).value)]
        )
        for t in range(18)
    ]
    records = records_of(messages, reference_time=DAY)
    assert (subframes_in(records), strings_in(records)) == (SUBFRAMES[:3], STRINGS[:9])
    assert frames_in(records) == list(map(geo_frame, range(18)))
    assert {record.satellite for record in only(edas.GlonassString, records)} == {"R05"}
    assert only(edas.GeoFrame, records)[-1].gps_time == DAY + timedelta(seconds=18)


@pytest.mark.parametrize("reference_time", [None, DAY, datetime.min, datetime.max])
@pytest.mark.parametrize("tag", ["40", "42", "c00001", "8103e801"])
def test_no_time_is_too_odd(tag, reference_time):
    """Infinity, NaN, -1 and 2**1000 are outside the schema, but the wire can carry them."""
    odd = {"time_tag": real_octets.from_octets(bytes.fromhex(tag)), "as_sent": (("time_tag", tag),)}
    geo = [(123, geo_frame(0).value)]
    correction = edas.NavigationCorrection(
        origin_address=1, valid=(True,) * 4, raw_data=(geo_frame(1),) * 4, **odd
    )
    late = navigation_bits(0, 5, geo=[(124, geo_frame(0).value)]).replace(gps_time_of_week=700000)
    messages = [measurements(0, geo=geo).replace(**odd), correction, late]
    records = records_of(messages, reference_time=reference_time)
    assert (len(only(edas.Unit, records)), records[-1].prn, records[-1].gps_time) == (3, 124, None)


def test_bits_that_are_marked_invalid_are_not_used():
    messages = second_by_second("geo", 123, geo_pieces([0]), make=measurements, valid=False)
    assert frames_in(records_of(messages)) == []


@pytest.mark.parametrize(
    ("numbers", "lists"),
    [([1, 2, 3], 1), ([0, 1, 2], 1), ([2, 3, 1, 2, 3], 1), ([1, 3, 1, 2], 0), ([1, 2, 3] * 2, 2)],
)
def test_the_parts_of_4092(numbers, lists):
    lengths = dict.fromkeys(edas.PhaseCentre.__struct_fields__[1:], 0.0)
    parts = [
        edas.PhaseCentrePart(
            part_count=3, part_number=n, antennas=(edas.PhaseCentre(rims_id=n, **lengths),)
        )
        for n in numbers
    ]
    found = only(edas.PhaseCentres, records_of(parts))
    assert [[x.rims_id for x in each.antennas] for each in found] == [numbers[-3:]] * lists


def from_stations(tracks, system):
    """Each track, ``{second: piece}`` by satellite, as two stations would send it."""
    seconds = sorted({second for track in tracks[0].values() for second in track})
    return [
        navigation_bits(t, station, **{system: [(n, x[t]) for n, x in each.items() if t in x]})
        for t in range(seconds[0], seconds[-1] + 3)
        for station, each in enumerate(tracks)
    ]


def laid_out(rows, phase, inverted, size=50):
    """From ``(satellite, second, bits)`` to tracks; unbroken stretches are cut as one."""
    stretches = collections.defaultdict(list)
    for number, second, text in sorted(set(rows)):
        last = stretches[number][-1] if stretches[number] else None
        if last and last[0] + len(last[1]) // size == second:
            last[1] += text
        else:
            stretches[number].append([second, text])
    return {
        number: {
            start + index: piece
            for start, text in each
            for index, piece in enumerate(pieces(text, size, phase, inverted))
        }
        for number, each in stretches.items()
    }


def table(name):
    lines = shared_file(f"nav/raw/{name}.hex").read_text().splitlines()
    return [line.split() for line in lines if not line.startswith("#")]


def test_real_subframes_give_the_same_ephemerides():
    direct, expected, rows = lnav.Assembler(DAY), [], []
    for _, prn, _, on_air in table("lnav_ublox_2025-04-25")[:200]:
        bits = BitString(int(on_air, 16), 300)
        expected += direct.add(f"G{int(prn):02}", None, bits)
        rows.append(
            (int(prn), int(lnav.decode(bits).gps_time_of_week) - 6, digits(bits.value, 300))
        )
    tracks = [laid_out(rows, 0, False), laid_out(rows, 37, True)]
    records = records_of(from_stations(tracks, "gps"), reference_time=datetime(2025, 4, 25))
    assert collections.Counter(subframes_in(records)) == collections.Counter(
        2 * [r[2] for r in rows]
    )
    ephemerides = only(KeplerianEphemeris, records)
    assert len(ephemerides) == len(only(KeplerianEphemeris, expected)) > 5
    assert set(ephemerides) == set(only(KeplerianEphemeris, expected))
    data = b"".join(map(edas.encode, only(edas.Unit, records)))
    done = run("convert", "-", "--to", "rinex-nav", "--reference-time", "2025-04-25", input=data)
    written = only(KeplerianEphemeris, gnsscodec.read(done.stdout_bytes))
    assert sorted((e.satellite, e.gps_time, e.crs) for e in written) == sorted(
        (e.satellite, e.gps_time, e.crs) for e in ephemerides
    )


def test_real_strings_give_the_same_ephemerides_and_tell_the_week():
    direct, expected, rows = glonass.Assembler(), [], []
    for week, seconds, slot, _, _, text in table("glonass_ublox_2023-06-28"):
        bits = BitString(int(text, 16) >> 3, 85)
        time = timescales.from_week(int(week), int(seconds))
        expected += direct.add(f"R{int(slot):02}", time, bits)
        rows.append((int(slot), int(seconds) - 2, digits(bits.value, 85)))
    plain = laid_out([(n, t, x + TIME_MARK) for n, t, x in rows], 0, False)
    coded = laid_out([(n, t, relative(x) + TIME_MARK) for n, t, x in rows], 41, True)
    for tracks in ([plain], [coded], [plain, coded]):
        records = records_of(from_stations(tracks, "glonass"))
        assert set(strings_in(records)) <= {row[2] for row in rows}
        found, wanted = (
            {
                (e.satellite, e.utc_time, e.x, e.vy, e.az, e.clock_bias)
                for e in only(GlonassEphemeris, each)
            }
            for each in (records, expected)
        )
        assert found == wanted
        assert len(found) == 4
        assert timescales.to_week(only(edas.GlonassString, records)[-1].gps_time)[0] == 2268


@pytest.mark.parametrize(
    ("name", "day", "phases"),
    [
        # This one lacks some seconds, in which a station that is out of phase would have bits.
        ("egnos-prn124-20110329-1500", "2011-03-30", (0, 0)),
        ("msas-prn137-20231104-0200", "2023-11-04", (0, 111)),
    ],
)
def test_real_sbas_frames_convert_to_the_same_ems_file(name, day, phases):
    lines = shared_file(f"sbas/{name}.ems").read_bytes().splitlines(True)[:300]
    frames = list(gnsscodec.read(b"".join(lines)))
    rows = [
        (x.prn, int(timescales.to_week(x.gps_time)[1]), digits_of(sbas.encode(x.message))[:250])
        for x in frames
    ]
    tracks = [laid_out(rows, phases[0], False, 250), laid_out(rows, phases[1], True, 250)]
    data = b"".join(map(edas.encode, from_stations(tracks, "geo")))
    done = run("convert", "-", "--to", "ems", "--reference-time", day, input=data)
    assert done.stdout_bytes.split() == b"".join(lines).split()


@pytest.mark.parametrize(
    ("options", "missing"),
    [(["--prn", "123"], "--reference-time"), (["--reference-time", "2025-02-12"], "--prn")],
)
def test_a_conversion_names_the_option_that_it_lacks(options, missing):
    done = run("convert", "-", "--to", "ems", *options, input=edas.encode(feedback(DAY_START)))
    assert (done.exit_code, missing in done.stderr) == (1, True)
