import collections
import math
import re
import warnings
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import navigation as nav
from gnsscodec import timescales
from gnsscodec.errors import DecodeError, EncodeError, FormatError
from gnsscodec.files import rinex_nav
from tests.navigation.samples import DATA, GEO, GLONASS, expected, gps, of_type
from tests.support import feed_in_pieces, run, run_python, shared_file, shared_files

REAL = shared_files("nav/rinex/*[0-9][ngh]", "nav/rinex/*.rnx")
LINES = (DATA / "gps.24n").read_text().splitlines(True)[:31]
TEXT = "".join(LINES)
CLEAN = rinex_nav.decode(TEXT.encode())
GPS = gps()
MIXED = [
    GPS,
    GPS.replace(satellite="J01"),
    *of_type(nav.Orbit, gnsscodec.read(DATA / "mixed.rnx"))[-1:],
    GPS.replace(satellite="C06", l2_codes=None, l2p_flag=None, fit_interval=None,
                second_group_delay=1e-9),
    GPS.replace(satellite="I02", l2_codes=None, l2p_flag=None, fit_interval=None,
                issue_of_clock=None),
    GLONASS,
    GEO,
]  # fmt: skip
GEORINEX_NAMES = {
    key: name
    for name, keys in {
        "clock_bias": "SVclockBias", "clock_drift": "SVclockDrift SVrelFreqBias",
        "clock_drift_rate": "SVclockDriftRate", "issue_of_data": "IODE IODnav AODE IODN",
        "issue_of_clock": "IODC AODC", "mean_motion_difference": "DeltaN", "mean_anomaly": "M0",
        "eccentricity": "Eccentricity", "sqrt_a": "sqrtA", "right_ascension": "Omega0",
        "inclination": "Io", "argument_of_perigee": "omega", "right_ascension_rate": "OmegaDot",
        "inclination_rate": "IDOT", "l2_codes": "CodesL2", "l2p_flag": "L2Pflag",
        "accuracy": "SVacc SISA URA", "health": "health SatH1", "data_source": "DataSrc",
        "group_delay": "TGD TGD1 BGDe5a", "second_group_delay": "TGD2 BGDe5b",
        "transmission_time": "TransTime", "fit_interval": "FitIntvl", "age": "AgeOpInfo",
        "frequency_channel": "FreqNum", "frame_time": "MessageFrameTime",
        **{x.lower(): x for x in ("Toe", "Crs", "Crc", "Cus", "Cuc", "Cis", "Cic", "X", "Y", "Z")},
        **{"v" + x.lower(): f"d{x}" for x in "XYZ"}, **{"a" + x.lower(): f"d{x}2" for x in "XYZ"},
    }.items()
    for key in keys.split()
}  # fmt: skip


def epoch_of(record):
    if isinstance(record, nav.KeplerianEphemeris):
        return timescales.convert(record.clock_gps_time, "gps", record.time_scale)
    return getattr(record, "utc_time", None) or record.gps_time


def differences(record, peer):
    """The names of the georinex values that a record does not have."""
    for key, theirs in peer.items():
        if key.endswith("Week"):
            ours = timescales.to_week(record.gps_time, "beidou" if key[0] == "B" else "gps")[0]
        elif key in GEORINEX_NAMES:
            geo_time = key == "MessageFrameTime" and record.system == "S"
            ours = getattr(record, "transmission_time" if geo_time else GEORINEX_NAMES[key])
        else:
            continue
        theirs -= 256 * (key == "FreqNum" and theirs > 127)
        if not math.isnan(theirs) and ours != pytest.approx(theirs, rel=1e-12, abs=0):
            yield key


def written(records, **options):
    return of_type(nav.Orbit, rinex_nav.decode(rinex_nav.encode(records, **options)))


def assert_same(got, wanted):
    for one, other in zip(got, wanted, strict=True):
        for name in other.__struct_fields__:
            value = getattr(other, name)
            near = pytest.approx(value, rel=1e-12, abs=0) if isinstance(value, float) else value
            assert getattr(one, name) == near, name


@pytest.mark.parametrize("path", REAL)
def test_real_files_give_georinexs_values_and_keep_them(path):
    wanted = expected(path)
    records = list(gnsscodec.read(path, strict=True))
    orbits = of_type(nav.Orbit, records)
    assert collections.Counter(x.system for x in orbits) == wanted["records"]
    for peer in wanted.get("georinex_sample", []):
        key = peer["sat"][:3], datetime.fromisoformat(peer["epoch"])
        same = [x for x in orbits if (x.satellite, epoch_of(x)) == key]
        assert min((list(differences(x, peer)) for x in same), key=len) == [], key
    assert rinex_nav.decode(rinex_nav.encode(records))[1:] == records[1:]
    # Small pieces never hold a whole record, so they take the other way through the reader.
    assert feed_in_pieces(rinex_nav.Framer(), path.read_bytes(), 200) == records


@pytest.mark.parametrize("path", shared_files("nav/pegasus_glab/*/*H", "nav/rinex/p146*.18g"))
def test_glabs_and_teqcs_files_come_back_byte_for_byte(path):
    assert rinex_nav.encode(gnsscodec.read(path)) == path.read_bytes()


def assert_georinex_reads(records, path, version):
    georinex = pytest.importorskip("georinex")
    path.write_bytes(rinex_nav.encode(records, version=version))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        data = georinex.load(path)
    arrays = {key: data[key].to_numpy() for key in data.data_vars}
    for record in of_type(nav.Orbit, records):
        row = list(data.time.to_numpy()).index(np.datetime64(epoch_of(record)))
        column = list(data.sv.to_numpy()).index(record.satellite)
        peer = {key: array[row, column] for key, array in arrays.items()}
        peer = {key: value for key, value in peer.items() if not np.isnan(value)}
        assert len(peer) >= (28 if isinstance(record, nav.KeplerianEphemeris) else 15) - 2
        assert list(differences(record, peer)) == []
    return data


def test_georinex_reads_our_files(tmp_path):
    data = assert_georinex_reads(CLEAN, tmp_path / "a.24n", 2)
    assert list(data.ionospheric_corr_GPS) == [*CLEAN[1].alpha, *CLEAN[1].beta]
    assert_georinex_reads([GLONASS], tmp_path / "a.23g", 2)
    weekly = GLONASS.replace(frame_time=3 * 86400 + GLONASS.frame_time)
    assert_georinex_reads([*MIXED[:4], weekly, GEO], tmp_path / "a.rnx", 3)


@pytest.mark.parametrize("path", shared_files("nav/raw/lnav_ublox*.hex", "nav/raw/glonass*.hex"))
def test_georinex_reads_what_we_assemble(path, tmp_path):
    records = of_type((nav.KeplerianEphemeris, nav.GlonassEphemeris), gnsscodec.read(path))
    assert_georinex_reads(records, tmp_path / "a.23n", 2)


def icd_example(index):
    icd = shared_file("../specs/pegasus-icd-l.txt").read_text(encoding="utf-8")
    example = icd.split("Example of a RINEX2 ephemeris file")[index].split("```")[1]
    # The frame and the ruler belong to the page.
    lines = [
        line for line in example.splitlines(True) if not line.startswith(("+", "|", "-", ".."))
    ]
    return "".join(lines)


def test_the_pegasus_icds_gps_example():
    text = icd_example(1)
    records = list(gnsscodec.read(text.encode()))
    # OCR moved the labels of five header lines down by one, put dots before PRN 13, and lost the
    # columns. A digit that it dropped brings one line of PRN 6 back into them, hence a report.
    assert [x.line for x in of_type(gnsscodec.Damage, records)] == [7, 8, 9, 11, 19]
    first, second = of_type(nav.Orbit, gnsscodec.read(text.replace(".....13", "13").encode()))
    assert (first.satellite, first.clock_gps_time) == ("G06", datetime(1990, 8, 2, 17, 51, 44))
    assert (first.issue_of_data, first.sqrt_a, first.toe) == (91, 5153.65489006, 409904)
    assert (second.satellite, second.issue_of_clock, second.transmission_time) == (
        "G13",
        389,
        410400,
    )


def test_the_pegasus_icds_glonass_example():
    header, *records = gnsscodec.read(icd_example(2).encode(), strict=True)
    assert header.comments == ("STATION ZIMMERWALD",)
    assert header.time_corrections[0].a0 == 0.379979610443e-06
    assert [(x.satellite, x.frequency_channel) for x in records] == [
        ("R03", 21), ("R04", 12), ("R11", 4), ("R12", 22),
    ]  # fmt: skip
    assert (records[0].x, records[0].vx) == pytest.approx((10627590.332, -348.924636841), abs=1e-7)
    assert records[2].clock_bias == -0.559808686376e-04


def test_every_system_in_version_3():
    weekly = GLONASS.replace(frame_time=3 * 86400 + GLONASS.frame_time)
    assert_same(written(MIXED), [*MIXED[:5], weekly, GEO])
    assert b"C06 2024 03 14 11 59 46" in rinex_nav.encode(MIXED)
    full = weekly.replace(status_flags=179, group_delay=2**-29, accuracy_index=3, health_flags=0)
    assert_same(written([full, weekly], version=3.05), [full, weekly])
    assert_same(written([weekly], version=2), [GLONASS])
    assert math.copysign(1, written([GLONASS])[0].ay) == -1


def test_unknown_values_stay_unknown():
    galileo = MIXED[2].replace(accuracy=None, transmission_time=None, group_delay=None)
    assert written([galileo]) == [galileo]
    tiny = GPS.replace(clock_drift_rate=-1.5e-120, fit_interval=None, l2_codes=None)
    assert written([tiny]) == [tiny]


@pytest.mark.parametrize(
    ("toc", "ahead"),
    [(datetime(1999, 8, 21, 23, 59, 44), 16), (datetime(2019, 4, 7), -16),
     (datetime(2079, 1, 1), 0), (datetime(1980, 2, 1), 0)],
)  # fmt: skip
def test_two_digit_years_and_week_rollover(toc, ahead):
    record = GPS.replace(clock_gps_time=toc, gps_time=toc + timedelta(seconds=ahead))
    lines = rinex_nav.encode([record]).splitlines(True)
    lines[8] = lines[8][:41] + b" 7.000000000000D+00" + lines[8][60:]
    assert rinex_nav.decode(b"".join(lines))[1:] == [record]


def body(change):
    return "".join([*LINES[:7], *map(change, LINES[7:])]).encode()


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-16"),
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "   \r\n").encode() + b"\r\n\x1a",
        TEXT.replace("\n", "\r\r\n").encode(),
        TEXT.rstrip().encode(),
        TEXT.replace("   ", "\xa0  ").encode(),
        body(str.lower),
        body(str.lstrip),
        body(lambda line: "  " + line),
        body(lambda line: re.sub(" +", "\t", line)),
        body(lambda line: line.replace("D", "E")),
        body(lambda line: line.replace("D-", "D-0").replace("D+", "D+0")),
        body(lambda line: line.replace(" 0.000000000000D+00", "0.0".rjust(19))),
    ],
    ids=range(13),
)
def test_files_as_people_save_them(data):
    assert list(gnsscodec.read(data)) == feed_in_pieces(rinex_nav.Framer(), data, 7) == CLEAN


def test_short_and_blank_last_lines():
    short = rinex_nav.decode("".join([*LINES[:14], LINES[14][:22] + "\n", *LINES[15:]]).encode())
    assert short[3:] == [GPS.replace(fit_interval=None), *CLEAN[4:]]
    blank = rinex_nav.decode("".join([*LINES[:14], "   \n", *LINES[15:]]).encode())
    assert blank[3] == GPS.replace(fit_interval=None, transmission_time=None)


@pytest.mark.parametrize(
    ("row", "change", "message"),
    [
        (9, lambda x: x.replace("5.153", "5.1x3"), "line 10: column 62: '5.1x3.*' is no number"),
        (9, lambda x: x.replace(".", ","), "line 10: column 4: .* has a comma"),
        (9, lambda x: x[:70] + "\n", "line 10: column 62: .* is cut short"),
        (9, lambda x: x[:-2] + "\n", "line 10: column 62: .* is cut short"),
        (9, lambda x: x[:60] + "\n", "line 10: column 61: sqrt_a is missing"),
        (9, lambda x: x.rstrip() + " 1.0D+00\n", "line 10: column 81: .* more than 4 numbers"),
        (9, lambda x: "", "line 8: column 1: the record of G01 has 7 lines, not 8"),
        (9, lambda x: x * 2, "line 8: column 1: the record of G01 has 9 lines, not 8"),
        (12, lambda x: x[:22].strip() + x[41:], "line 13: .* a number is missing"),
        (
            8,
            lambda x: x.replace("4.1", "4.15").replace("00D", "0D", 1),
            "issue_of_data cannot be 41.5",
        ),
        (10, lambda x: x.replace("D+05", "D+06"), "line 11: column 4: .* is no time of week"),
        (7, lambda x: x.replace(" 3 14", "13 14"), "line 8: column 4: the epoch is no time: month"),
        (7, lambda x: "?" + x[1:], "line 8: column 1: .* is no satellite and epoch"),
    ],
)
def test_a_bad_record_is_named_and_the_next_is_read(row, change, message):
    lines = [*LINES[:row], change(LINES[row]), *LINES[row + 1 :]]
    records = list(gnsscodec.read("".join(lines).encode()))
    [damage] = of_type(gnsscodec.Damage, records)
    assert re.search(message, str(damage))
    assert damage.data.decode() == "".join(lines[7:15])
    assert of_type(nav.Orbit, records) == CLEAN[4:]
    assert damage.data in rinex_nav.encode(records)
    with pytest.raises(DecodeError, match=message):
        rinex_nav.decode("".join(lines).encode())


def test_a_file_cut_inside_its_last_indent():
    *_, last = gnsscodec.read(("".join(LINES[:14]) + "  ").encode())
    assert "has 7 lines, not 8" in last.reason


def test_a_lost_digit_is_reported():
    report, kept = list(gnsscodec.read(TEXT.replace("5.153604", "5.15604").encode()))[3:5]
    assert re.match("line 10: .* out of its columns", str(report))
    assert (report.data, kept.satellite) == (b"", "G01")


def test_the_command_names_the_file(tmp_path):
    path = tmp_path / "cut.24n"
    path.write_text(TEXT[:-30])
    assert re.search(r"cut\.24n: line 31: column 43: ", run("decode", path).stderr)


def test_headers():
    header, klobuchar, utc = CLEAN[:3]
    assert (header.version, header.system, header.leap_seconds) == (2.1, "G", (18,))
    assert klobuchar.beta == (133120, 0, -196610, 131070)
    assert (utc.reference_gps_time, utc.leap_seconds) == (timescales.from_week(2305, 589824), 18)
    assert rinex_nav.decode(TEXT.replace("     2305 D", "      257 D").encode())[2] == utc
    leap = utc.replace(next_leap_seconds=19, next_leap_utc_time=datetime(2024, 7, 1))
    data = rinex_nav.encode([leap, GPS], version=3)
    assert b"    18    19  2321     1 " in data
    assert rinex_nav.decode(data)[1].next_leap_utc_time == leap.next_leap_utc_time


def test_odd_headers():
    report, _, *rest = gnsscodec.read("".join(LINES[:6] + LINES[7:]).encode())
    assert (str(report), rest) == ("line 7: the header has no END OF HEADER line", CLEAN[1:])
    report, header, *_ = gnsscodec.read(TEXT.replace("    18  ", "    1B  ").encode())
    assert str(report) == "line 6: column 5: '1B' is no number"
    assert header.other_lines == (LINES[5].replace("18", "1B").rstrip(),)
    title, *rest = gnsscodec.read(b"Orbits of 14 March\n" + TEXT.encode())
    assert (title.line, rest) == (1, CLEAN)
    joined = list(gnsscodec.read(TEXT.encode() * 2))
    assert (joined, rinex_nav.encode(joined)) == (CLEAN * 2, TEXT.encode() * 2)


def test_another_system_is_skipped_and_counted():
    data = rinex_nav.encode(MIXED).replace(b"\nI02", b"\nX02")
    assert '"rinex_nav.skipped": 1' in run("summary", "-", "--json", input=data).stdout.replace(
        '":1', '": 1'
    )
    assert rinex_nav.encode(gnsscodec.read(data, strict=True)) == data


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("2.10", "4.01", "RINEX 4.01: only versions 2 and 3"), ("N: GPS", "O: OBS", "type is 'O'")],
)
def test_other_files_are_refused_by_name(old, new, message):
    with pytest.raises(FormatError, match=message):
        list(gnsscodec.read(TEXT.replace(old, new, 1).encode(), format="rinex-nav"))


@pytest.mark.parametrize(
    ("records", "version", "message"),
    [
        ([GPS, GLONASS], 2, "not GLONASS and GPS"),
        ([GPS], 4, "only versions 2 and 3"),
        ([GPS.replace(satellite="R01")], 3, "GLONASS has no such ephemeris"),
        ([GPS.replace(satellite="7")], 3, "no satellite name"),
        ([GPS.replace(crs=math.inf)], 2, "crs: inf cannot be written"),
        ([GPS.replace(crs=None)], 2, "crs: it is needed"),
        ([GEO.replace(gps_time=datetime(2080, 1, 1))], 2, "outside 1980..2079"),
        ([GPS.replace(gps_time=datetime(2024, 3, 21))], 2, "over half a week"),
        ([GEO.replace(gps_time=datetime(2020, 1, 1, microsecond=5))], 3, "finer than"),
        (list(gnsscodec.read(DATA / "gps.alm")), 2, "cannot hold it"),
    ],
)
def test_what_cannot_be_written_is_named(records, version, message):
    with pytest.raises(EncodeError, match=message):
        rinex_nav.encode(records, version=version)


@pytest.mark.parametrize("name", ["gps.24n", "mixed.rnx"])
def test_through_json_and_columns(name):
    lines = run("decode", DATA / name).stdout
    assert run("encode", "-", input=lines).stdout_bytes == (DATA / name).read_bytes()
    table = gnsscodec.columns(DATA / name)["navigation.keplerian_ephemeris"]
    assert list(table["issue_of_data"][:32]) == list(range(41, 73))
    assert table["gps_time"][0] == np.datetime64("2024-03-14T12:00")


@settings(max_examples=10 * settings.default.max_examples)
@given(
    st.sampled_from([TEXT.encode(), rinex_nav.encode([*CLEAN[:3], *MIXED], version=3.05)]),
    st.floats(0.04, 1),
    st.integers(0, 2),
    st.sampled_from([b"", b"-", b" ", b"\n", b"9", b".", b"_", b"E", b"\xff"]),
)
def test_damage_raises_nothing_and_chunks_do_not_matter(clean, share, removed, added):
    at = int(share * len(clean))
    data = clean[:at] + added + clean[at + removed :]
    records = feed_in_pieces(rinex_nav.Framer(), data, len(data))
    assert records == feed_in_pieces(rinex_nav.Framer(), data, 61)
    assert len(of_type(nav.Orbit, records)) >= len(of_type(nav.Orbit, rinex_nav.decode(clean))) - 2


def test_the_samples_are_what_their_script_makes(tmp_path):
    run_python("-m", "examples.make_navigation_samples", tmp_path)
    assert len(list(tmp_path.iterdir())) == 4
    for path in tmp_path.iterdir():
        assert path.read_bytes() == (DATA / path.name).read_bytes()
