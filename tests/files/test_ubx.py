"""The navigation data of a u-blox log, other than Galileo HAS."""

import collections
import datetime
import struct

import numpy as np
import pytest

import gnsscodec
from gnsscodec import Damage, formats, navigation, rtcm3, sbas, timescales
from gnsscodec.coding import crc24q_bits
from gnsscodec.files.receiver_log import Skipped
from gnsscodec.navigation import glonass, lnav
from tests.files.made_logs import rawx, sfrbx, ubx_frame
from tests.has.samples import NOON
from tests.support import json_lines, shared_file

_NULL_MESSAGE = (0x53 << 6 | 63) << 212
SBAS_FRAME = ((_NULL_MESSAGE << 24 | crc24q_bits(_NULL_MESSAGE, 226)) << 6).to_bytes(32)


def content(data, **options):
    return [r for r in gnsscodec.read(data, **options) if not isinstance(r, Skipped)]


def rows(name):
    return [line.split() for line in shared_file(f"nav/raw/{name}").read_text().splitlines()[1:]]


def test_sbas_frames_get_the_time_of_the_last_epoch():
    valid, invalid = (
        ubx_frame(b"\x01\x20", struct.pack("<IihbBI", 43_209_000, 0, 2300, 18, flags, 0))
        for flags in (7, 1)
    )
    frame = sfrbx(1, 123, 0, SBAS_FRAME)
    longer = sfrbx(1, 123, 0, SBAS_FRAME + b"junk")
    records = content(frame + rawx(43199.998) + frame + invalid + longer + valid + frame)
    assert [record.gps_time for record in records] == [None, NOON, NOON, NOON.replace(second=9)]
    assert {(r.prn, r.band, r.message.type_name) for r in records} == {(123, "L1", "sbas.l1.63")}
    assert gnsscodec.explain(rawx(0) + frame).type_name == "sbas.l1.63"


def test_a_bad_sbas_frame_is_reported_and_kept():
    report, frame = content(sfrbx(1, 123, 0, SBAS_FRAME[:9] + b"!" + SBAS_FRAME[10:]))
    assert (report.data, report.offset, type(frame.message)) == (b"", 0, sbas.BadFrame)


def test_subframes_and_strings_go_to_their_satellites():
    subframe = lnav.encode(lnav.decode(bytes.fromhex("8b04ec4a3304") + bytes(range(24))))
    sent = [int.from_bytes(subframe) >> 4 + 30 * n & (1 << 30) - 1 for n in reversed(range(10))]
    logged = [word ^ (last & 1) * 0x3FFFFFFF for word, last in zip(sent, [0, *sent], strict=False)]
    words = struct.pack(">10I", *logged)
    gps, qzss = content(sfrbx(0, 7, 0, words) + sfrbx(5, 2, 0, words))
    assert (gps.satellite, qzss.satellite, gps.message.type_name) == ("G07", "J02", "gps.lnav.1")
    assert gnsscodec.explain(sfrbx(0, 7, 0, words)).message == gps.message
    assert content(sfrbx(0, 7, 0, b"\x8b" + bytes(39)) + sfrbx(0, 7, 4, words)) == []

    string = next(n for n in range(4 << 80, (4 << 80) + 256) if glonass.is_valid(n))
    words = (string << 43 | 2).to_bytes(16)
    known, unknown = content(sfrbx(6, 9, 0, words, 5) + sfrbx(6, 255, 2, words, 13))
    assert (known.satellite, known.frequency_channel, known.frame) == ("R09", -2, 2)
    assert (unknown.satellite, unknown.frequency_channel) == (None, 6)
    assert gnsscodec.explain(sfrbx(6, 9, 0, words, 5)).message == known.message


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (sfrbx(1, 123, 0, bytes(28)), "8 words, not 7"),
        (sfrbx(1, 7, 0, SBAS_FRAME), "satellite 7"),
        (sfrbx(0, 7, 0, b""), "10 words, not 0"),
        (sfrbx(0, 7, 0, bytes(40)), "lnav"),
        (sfrbx(6, 0, 0, bytes(16)), "satellite 0"),
        (sfrbx(6, 1, 0, bytes(16), 200), "channel 193"),
    ],
)
def test_impossible_navigation_data_is_damage(frame, cause):
    [damage] = content(frame)
    assert damage.data == frame
    assert cause in damage.reason


def test_a_stream_with_rtcm_frames_is_rtcm():
    ubx = (rawx(0) + sfrbx(1, 123, 0, SBAS_FRAME)) * 20
    mixed = ubx + rtcm3.encode(rtcm3.Undecoded(undecoded=b"\xfe\x80\0")) + ubx
    assert formats.best_match(formats.Head(mixed, complete=True))[0].name == "rtcm3"
    assert formats.best_match(formats.Head(ubx, complete=False))[1] < 0.75
    assert len(content(mixed, format="ubx", strict=True)) == 40


def test_logged_subframes_give_the_ephemerides_of_rtklib():
    name = "lnav_ublox_2025-04-25"
    log = b"".join(sfrbx(0, int(row[1]), 0, bytes.fromhex(row[2])) for row in rows(f"{name}.hex"))
    records = content(log, strict=True, reference_time=datetime.datetime(2025, 4, 25))
    expected = json_lines(shared_file(f"nav/raw/{name}.expected.jsonl").read_text())
    assert {
        (int(r.satellite[1:]), r.issue_of_data, r.sqrt_a)
        for r in records
        if isinstance(r, navigation.KeplerianEphemeris)
    } == {(x["prn"], x["iode"], x["sqrt_a"]) for x in expected if x["kind"] == "ephemeris"}
    assert any(isinstance(record, navigation.KeplerianAlmanac) for record in records)


def test_logged_strings_give_the_ephemerides_of_rtklib():
    name, log = "glonass_ublox_2023-06-28", b""
    for week, second, slot, channel, frame, string in rows(f"{name}.hex"):
        words = bytes.fromhex(string).ljust(15, b"\0") + bytes([int(frame)])
        log += rawx(float(second), int(week)) + sfrbx(6, int(slot), 0, words, int(channel) + 7)
    kinds = collections.Counter(map(type, content(log, strict=True)))
    expected = json_lines(shared_file(f"nav/raw/{name}.expected.jsonl").read_text())
    assert kinds[navigation.GlonassEphemeris] == sum(x["kind"] == "ephemeris" for x in expected)
    assert kinds[navigation.GlonassAlmanac] >= 24


def test_a_real_log():
    records = content(shared_file("has/x20p-20250828.ubx"))
    assert not any(isinstance(record, Damage) for record in records)
    subframes = [record for record in records if isinstance(record, lnav.ReceivedSubframe)]
    # A subframe says when it ends, so it tells how good the stamps are.
    stamps = [timescales.to_week(record.gps_time)[1] for record in subframes]
    assert stamps == pytest.approx([each.message.gps_time_of_week for each in subframes], abs=1)
    assert sum(isinstance(record, sbas.ReceivedFrame) for record in records) == 307
    orbits = [r for r in records if isinstance(r, navigation.KeplerianEphemeris)]
    radii = [np.linalg.norm(orbit.position(orbit.gps_time)) for orbit in orbits]
    assert radii == pytest.approx([26_560e3] * 4, rel=0.03)
