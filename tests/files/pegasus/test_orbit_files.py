import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import Damage, EncodeError
from gnsscodec.files import pegasus
from gnsscodec.navigation import GeoAlmanac, GeoEphemeris, GlonassAlmanac
from tests.support import feed_in_pieces, run

SATURDAY = datetime.datetime(2023, 11, 4)

GEO = GeoAlmanac(
    satellite="S23",
    gps_time=SATURDAY + datetime.timedelta(seconds=86336),
    reception_gps_time=SATURDAY + datetime.timedelta(days=1, seconds=10.25),
    x=35950200.0,
    y=-22032400.0,
    z=26000.0,
    vx=10.0,
    vy=-20.0,
    vz=60.0,
    health=17,
)
GEO_TEXT = """\
SBAS*** Week 2286 almanac for PRN-123 *****
Week of MT 17          : 2287
Seconds of MT 17       : 10.25
PRN number             : 123
Data ID                : 0
Health and Status      : 17
Daytime of Appl. (s)   : 86336
Day of week (days)     : 7
week number            : 2286
XGeo (m)               : 3.5950200000E+007
YGeo (m)               : -2.2032400000E+007
ZGeo (m)               : 2.6000000000E+004
XGeo rate (m/s)        : 1.0000000000E+001
YGeo rate (m/s)        : -2.0000000000E+001
ZGeo rate (m/s)        : 6.0000000000E+001

"""

GLONASS = GlonassAlmanac(
    satellite="R02",
    day=1404,
    node_time=1234.5,
    node_longitude=-1.5,
    inclination_offset=0.03,
    eccentricity=0.002,
    argument_of_perigee=2.5,
    period_offset=-2656.25,
    period_rate=-0.001,
    clock_bias=-(2**-18),
    healthy=True,
    frequency_channel=-4,
    four_year_interval=7,
    tau_c=1e-9,
)
GLONASS_TEXT = """\
GLO**** Week 2286 almanac for Slot-02 *****
Number of Slot nA      : 2
Frequency Number       : 28
Health                 : 1
GLONASS Days NA        : 1404
Eccentricity           : 2.0000000000E-003
omega (rad)            : 2.5000000000E+000
Delta Inclination(rad) : 3.0000000000E-002
Lamda (rad)            : -1.5000000000E+000
Time of Lambda pass (s): 1234.500000
Delta T dracon (s/rev) : -2.6562500000E+003
Delta T Drift (s/rev2) : -1.0000000000E-003
Tau nA - satellite (s) : 3.814697265625E-006
Tau C - system (s)     : 1.0000000000E-009

"""

EPHEMERIS = GeoEphemeris(
    satellite="S37",
    gps_time=SATURDAY + datetime.timedelta(seconds=7232),
    x=-25372938.24,
    y=33662847.6,
    z=23910.0,
    vx=-0.861875,
    vy=-1.25,
    vz=2.536,
    ax=1.25e-5,
    ay=-2.5e-5,
    az=6.25e-5,
    clock_bias=-5e-7,
    clock_drift=1e-11,
    accuracy=4096.0,
    issue_of_data=92,
    transmission_time=525629.0,
)
EPHEMERIS_TEXT = """\
     2.01           SBAS NAV DATA                           RINEX VERSION / TYPE
gnsscodec                                                   PGM / RUN BY / DATE
                                                            END OF HEADER
137 23 11  4  2  0 32.0-5.000000000000D-07 1.000000000000D-11 7.21100000000D+03
   -2.537293824000D+07-8.618750000000D-01 1.250000000000D-05 4.096000000000D+03
    3.366284760000D+07-1.250000000000D+00-2.500000000000D-05 7.232000000000D+03
    2.391000000000D+04 2.536000000000D+00 6.250000000000D-05                 92
"""

FILES = pytest.mark.parametrize(
    ("record", "text"),
    [(GEO, GEO_TEXT), (GLONASS, GLONASS_TEXT), (EPHEMERIS, EPHEMERIS_TEXT)],
    ids=["GEO almanac", "GLONASS almanac", "ephemeris"],
)


def read(text, **options):
    return list(gnsscodec.read(text.encode() if isinstance(text, str) else text, **options))


@FILES
def test_the_standard_form(record, text):
    data = text.replace("\n", "\r\n").encode()
    assert pegasus.encode([record]) == data
    assert read(data)[1:] == [record]
    assert run("encode", "-", input=run("decode", "-", input=data).stdout).stdout_bytes == data
    assert gnsscodec.columns(data)[record.type_name]["satellite"].tolist() == [record.satellite]
    assert feed_in_pieces(pegasus.Framer(), data, 3) == read(data)


@FILES
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.rstrip(),
        lambda text: text.lower(),
        lambda text: "A title\n\n" + text.replace("\n", "  \n\n"),
        lambda text: text.replace("   ", "\t"),
        lambda text: text.replace("E+0", "D+").replace("D-0", "e-0").replace("Lamda", "Lambda"),
    ],
)
def test_as_people_save_them(record, text, change):
    assert read(change(text))[1:] == [record]


@FILES
def test_a_cut_file_never_gives_a_wrong_number(record, text):
    last_line = text.rstrip().rindex("\n")
    for length in range(last_line, len(text.rstrip()) - 2 * (record is EPHEMERIS)):
        for each in read(text[:length])[1:]:
            assert isinstance(each, Damage) or each in (record, _without_last(record)), text[
                :length
            ]


def _without_last(record):
    return record.replace(issue_of_data=None) if record is EPHEMERIS else record


@pytest.mark.parametrize(
    ("text", "old", "new", "place"),
    [
        (GEO_TEXT, "2.60000", "2.6x", "line 12: column 26 (ZGeo (m)): '2.6x00000E+004' is no"),
        (GEO_TEXT, "Data ID                : 0\n", "", "line 1: the almanac has no line 'Data ID'"),
        (GEO_TEXT, ": 123", ": 7", "line 1: SBAS has no PRN 7"),
        (GEO_TEXT, ": 2286", ": 99999999", "line 1: "),
        (GLONASS_TEXT, ": 1\n", ": 63\n", "line 1: its Health is 63"),
        (EPHEMERIS_TEXT, "-8.618", "-8.6x8", "line 5: column 23 (vx): '-8.6x875"),
        (EPHEMERIS_TEXT, " 11  4", " 13  4", "line 4: column 5: the epoch's month"),
        (EPHEMERIS_TEXT, "-8.618750000000D-01", " " * 19, "line 5: column 80 (accuracy): the"),
    ],
)
def test_damage_is_placed_and_the_next_entry_is_read(text, old, new, place):
    records = read(text.replace(old, new) + text)
    (damage,) = (each for each in records if isinstance(each, Damage))
    assert str(damage).startswith(place)
    assert new.encode() in damage.data
    assert records[-1] == read(text)[-1]


def test_glab_gives_the_day_of_reception_for_an_almanac_of_the_day_before():
    records = [pegasus.AlmanacHeader(dialect="glab"), GEO.replace(sender_prn=136)]
    data = pegasus.encode(records)
    assert b"DAY_OF_WEEK           : 1\nWEEK_APPLICABILITY    : 2287\n" in data
    assert read(data) == records


def test_truncated_weeks():
    near = {"reference_time": SATURDAY}
    assert read(GEO_TEXT.replace("2286", "238").replace("2287", "239"), **near)[1] == GEO
    assert read(GLONASS_TEXT.replace("2286", "238"), **near)[1] == GLONASS
    assert read(GLONASS_TEXT.replace("2286", "238"))[1].four_year_interval is None


def test_values_that_are_not_known_stay_so():
    ephemeris = EPHEMERIS.replace(accuracy=None, issue_of_data=None, transmission_time=None)
    for record in (ephemeris, GEO.replace(reception_gps_time=None), GLONASS.replace(tau_c=None)):
        assert read(pegasus.encode([record]))[1:] == [record]


def test_the_frame_time_may_be_of_the_week_before():
    ephemeris = EPHEMERIS.replace(gps_time=datetime.datetime(2023, 11, 5), transmission_time=-30.0)
    data = pegasus.encode([ephemeris])
    assert b" 8.63520000000D+04\r" in data
    assert read(data)[1] == ephemeris


@pytest.mark.parametrize(
    ("record", "reason"),
    [
        (GEO.replace(vx=50.0), "line 13: XGeo rate (m/s): 50.0 is above the ICD's maximum, 40"),
        (EPHEMERIS.replace(satellite="S43"), "line 4: prn: 143 is above the ICD's maximum, 138"),
    ],
)
def test_the_range_check(record, reason):
    _, report, kept = read(pegasus.encode([record]), check_ranges=True)
    assert (str(report), kept) == (reason, record)


@pytest.mark.parametrize(
    "records",
    [
        [GEO, EPHEMERIS],
        [EPHEMERIS, GEO],
        [GEO.replace(satellite="G01")],
        [GEO.replace(x=float("nan"))],
        [EPHEMERIS.replace(x=float("inf"))],
        [GLONASS.replace(four_year_interval=None)],
        [EPHEMERIS.replace(gps_time=datetime.datetime(2070, 1, 1))],
        [pegasus.EphemerisHeader(comments=("two\nlines",))],
    ],
)
def test_what_cannot_be_written(records):
    with pytest.raises(EncodeError):
        pegasus.encode(records)


@pytest.mark.filterwarnings("ignore::gnsscodec.timescales.LeapSecondsExpiredWarning")
@FILES
@settings(max_examples=60)
@given(st.integers(0, 600), st.integers(0, 9), st.text("0199: \n.-+D", max_size=12))
def test_any_edit_gives_records_or_damage(record, text, start, length, edit):
    data = (text[:start] + edit + text[start + length :]).encode()
    tables = gnsscodec.columns(data, format="pegasus", check_ranges=True)
    assert tables.keys() & {record.type_name, "damage"}
