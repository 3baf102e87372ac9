"""The examples printed in the ICD, taken from its OCR text where that is at hand.

Wide tables are printed as stacked blocks, with "..." for columns that are left out.
"""

import datetime

import pytest

import gnsscodec
from gnsscodec.files import pegasus
from tests.support import shared_file


def printed(start, end):
    text = (shared_file("nav").parents[1] / "specs/pegasus-icd-l.txt").read_text("utf-8")
    first = text.rindex(start)
    return text[first : text.index(end, first + len(start))]


def unstacked(text, height):
    lines = [line.split("\t") for line in text.splitlines() if "\t" in line]
    furniture = ("Project", "----", "Issue", "Sheet", "<hr/>")
    lines = [cells for cells in lines if not "".join(cells).startswith(furniture)]
    lines = [[cell for cell in cells if cell not in ("", "...")] for cells in lines]
    assert len(lines) % height == 0
    rows = [[cell for cells in lines[row::height] for cell in cells] for row in range(height)]
    return "".join("\t".join(row) + "\r\n" for row in rows).encode()


def repaired(text, *repairs):
    for damaged, right in repairs:
        assert damaged in text
        text = text.replace(damaged, right)
    return text


# Each has its section, the count of its rows, some cells of its last row, and its OCR damage.
TABLES = {
    "1hz": ("I.2 File", "I.3 File", 3, {"CNO15": 52, "UTCF": 0.0010241, "UTCFF": 7.6e-7}),
    "8hz": ("I.3 File", "I.4 File", 10, {"Sample": 2, "LOCD": -0.01425836, "RALT": 8188.875}),
    "mtx": ("I.5 File", "I.6 File", 3, {"GSEC_SMT": 232028.25, "MT_SMT": 24}),
    "m00": ("I.6 File", "I.7 H.6", 3, {"GWEEK_S0": 1030, "PRN_S0": 122}),
    "m01": ("I.7 H.6", "I.8 File", 3, {"SVMASK_S1": "AF20BC0028055504FF001000B84".ljust(54, "0")}),
    "mfc": ("I.8 File", "I.9 File", 3, {"PRC13_SFC": 128.166, "UDREI13_SFC": 11}),
    "m06": ("I.9 File", "I.10 File", 3, {"IODF5_S6": 1, "UDREI51_S6": 12}),
    "m07": ("I.10 File", "I.11 File", 3, {"TLAT_S7": 4, "AI51_S7": 6}),
    "m10": ("I.11 File", "I.12 File", 2, {"CLTCLSB_S10": 2.456, "CIONORAMP_S10": 0.00345}),
    "m12": (
        *("I.12 File", "I.13 File", 2),
        {"PRN_S12": 122, "A0WNT_S12": 2.345e-6, "T0T_S12": 20480, "GLONASSOFF_S12": "TBD in [6]"},
    ),
    "m25": (
        *("I.14 File", "I.15 File", 2),
        {"DAF00_SSC": 1.184e-7, "DYROC0_SSC": 0.0015, "DAF10_SSC": 1.21e-10, "TOA0_SSC": 23616},
        # The names of the second block ran together, and its rows have a cell too many.
        (
            "DXROC0_SSC DYROCO_SSC DZROC0_SSC DAF10_SSC TOA0_SSC IODP0_SSC VC1_SSC next 3 sets",
            "DXROC0_SSC\tDYROCO_SSC\tDZROC0_SSC\tDAF10_SSC\tTOA0_SSC\tIODP0_SSC\tVC1_SSC",
        ),
        ("\n0\t0\t0\t0\t0\t0\t2\t0", "\n0\t0\t0\t0\t0\t2\t0"),
        ("\t3\t0\t0", "\t3\t0"),
    ),
    "m26": ("I.15 File", "I.16 File", 2, {"BI_S26": 10, "DELAY15_S26": 3.125, "GIVEI15_S26": 2}),
    "m27": ("I.16 File", "I.17 File", 2, {"LAT1_S27": -20.75, "SID1_S27": 14}, ("next 6 sets", "")),
    "track": ("I.17 File", "I.18 File", 6, {"REFLAT": 52.628334895, "REFALT": 838.626}),
    "mpm": (
        *("I.18 File", "The structure of", 7),
        {"SVN": 25, "medll_MPAmp": 0.051035512, "medll_Qres11": -0.01059},
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_tables(name):
    """The OCR lost the examples of .M18 and .sat altogether."""
    start, end, count, expected, *repairs = TABLES[name]
    rows = list(gnsscodec.read(unstacked(repaired(printed(start, end), *repairs), count + 1)))
    assert [row.type_name for row in rows] == [f"pegasus.{name}"] * count
    assert {column: rows[-1][column] for column in expected} == expected
    assert not rows[-1].extra
    assert list(rows[-1].values) == [
        c for c in pegasus.TABLES[name].columns if c in rows[-1].values
    ]
    assert pegasus.decode(pegasus.encode(rows)) == rows


def test_the_columns_are_written_in_the_order_of_the_examples():
    header = unstacked(printed("I.2 File", "I.3 File"), 4).splitlines()[0].decode()
    names = header.replace("CN15", "CNO15").replace("UTCFF", "UTCF", 1).split("\t")
    assert [name for name in pegasus.TABLES["1hz"].columns if name in names] == names


def test_16_hertz():
    """The OCR scrambled the names of the second block, and lost its sixth row."""
    text = repaired(
        printed("I.4 File", "I.5 File"),
        ("TRK\tVRTG\tYAW\t\t\n\t\t\t\t\t\t\tROLR", "ROLR\tTRK\tVRTG\tYAW"),
        ("1\t96\t5\t31\t3\t32\t44\t555.625\t3\t0.00048828\t0.0587157\t-0.0078125\n", ""),
    )
    *_, last = gnsscodec.read(unstacked(text, 6))
    assert (last.type_name, last["GS"], last["TRK"]) == ("pegasus.16h", 555.625, 64.1633254)
    assert last.utc_time == datetime.datetime(1996, 5, 31, 3, 32, 44)


def test_the_invented_values_of_type_10_are_out_of_range():
    rows = gnsscodec.read(unstacked(printed("I.11 File", "I.12 File"), 3))
    found = [(each.row, each.column) for each in pegasus.check_ranges(rows)]
    assert found == [(1, "CLTCLSB_S10"), (2, "CLTCLSB_S10")]


def test_sbas_almanac():
    """The page ends inside the third almanac."""
    text = printed("SBAS*** Week 1044 almanac for PRN-120", "Project PEGASUS")
    _, first, second, cut = gnsscodec.read(text.encode())
    assert (first.satellite, first.data_id, first.x, first.vz) == ("S20", 1, 42234400, -0.1302)
    assert second.gps_time == datetime.datetime(2000, 1, 10, 5, 3, 49, 812500)
    assert second.reception_gps_time == datetime.datetime(2000, 1, 9, 5)
    assert cut.reason == "the almanac has no line 'Day of week (days)'"


def test_glonass_almanac():
    text = printed("Example of a GLONASS almanac file", "6.2 Ephemeris").split("```")[1]
    header, first, second = gnsscodec.read(text.encode())
    assert header.week == 1044
    assert first == second
    assert (first.satellite, first.frequency_channel, first.healthy) == ("R22", 10, True)
    assert (first.node_longitude, first.clock_bias) == (5.098999856, -3.2331322e-8)
    assert not first.has_orbit
    assert pegasus.decode(pegasus.encode([header, first])) == [header, first]


def test_sbas_ephemeris():
    """The OCR lost the alignment and two exponents' letters. The ruler below is no part of it."""
    text = printed("Example of a SBAS ephemeris file", "6 GLONASS").split("```")[1]
    header, report, first, _, second = gnsscodec.read(text[: text.rindex("-----|---1")].encode())
    assert header.comments == ("STATION IFF",)
    assert (first.satellite, first.gps_time) == ("S20", datetime.datetime(1998, 2, 15, 0, 15))
    assert (first.x, first.vx, first.ax) == (42234400, -1.7712, -0.65456e-9)
    assert (first.accuracy, first.issue_of_data, second.issue_of_data) == (48, 132, 3)
    # 03:00 UTC on a Sunday, when GPS time was 12 s ahead.
    assert first.transmission_time == 10812
    assert report.data == b""
    assert report.reason.startswith("column 61: t0 is 213.0 s, but the epoch")
