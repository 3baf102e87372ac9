from datetime import datetime

import pytest

import gnsscodec
from gnsscodec.schema.columnar.from_records import tables_of
from tests.streams import CLEAN, DAMAGED, EPOCHS, VENDOR
from tests.support import ROOT, assert_same_tables, run

WEEK_END = datetime(2024, 1, 7)


@pytest.mark.parametrize(
    ("criteria", "expected"),
    [
        ({"types": "rtcm3.40*"}, [VENDOR]),
        ({"types": ["rtcm3.1002", "none"]}, EPOCHS),
        ({"start": WEEK_END, "reference_time": "2024-01-07"}, [*EPOCHS[2:], VENDOR]),
        ({"start": datetime(2023, 1, 1), "end": datetime(2025, 1, 1)}, [*EPOCHS, VENDOR]),
        ({"end": WEEK_END, "reference_time": WEEK_END.date()}, [*EPOCHS[:2], VENDOR]),
        (
            {
                "types": "*2",
                "start": datetime(2024, 1, 6, 23, 59, 59),
                "end": datetime(2024, 1, 7, 0, 0, 4),
            },
            [*EPOCHS[1:4], VENDOR],
        ),
        # The reference says that the data is from the week before the span.
        ({"start": WEEK_END, "reference_time": datetime(2023, 12, 31)}, [VENDOR]),
        ({"satellites": "G"}, [*EPOCHS, VENDOR]),
        ({"satellites": ["E", 120]}, [VENDOR]),
    ],
)
def test_records_and_rows_agree(criteria, expected):
    assert list(gnsscodec.read(CLEAN, **criteria)) == expected
    assert_same_tables(gnsscodec.columns(CLEAN, **criteria), tables_of(expected))


def test_a_message_stays_whole_but_a_table_loses_other_satellites():
    criteria = {"types": "rtcm3.1002", "satellites": "g3"}
    assert list(gnsscodec.read(CLEAN, **criteria)) == EPOCHS[2:4]
    tables = gnsscodec.columns(CLEAN, **criteria)
    assert tables["rtcm3.1002"]["gps_time_of_week"].tolist() == [0, 3]
    assert tables["rtcm3.1002.satellites"]["satellite_id"].tolist() == [3, 3]
    assert tables["rtcm3.1002.satellites"]["message"].tolist() == [0, 1]


def test_damage_that_is_not_selected_still_stops_a_strict_read():
    with pytest.raises(gnsscodec.DecodeError):
        list(gnsscodec.read(DAMAGED, types="rtcm3.1002", strict=True))
    assert [record.data for record in gnsscodec.read(DAMAGED, types="damage")] == [b"junk"]


def test_a_wrong_satellite_is_refused():
    with pytest.raises(ValueError, match="'7' is no satellite"):
        gnsscodec.columns(CLEAN, satellites=[7])


SAMPLES = ROOT / "examples" / "data"


def test_one_limit_cannot_place_a_time_of_week():
    with pytest.raises(gnsscodec.FormatError, match="give --start and --end, or --reference-time"):
        list(gnsscodec.read(CLEAN, start=WEEK_END))


def test_a_time_of_day_far_from_the_reference_is_not_lost():
    noon = {"start": datetime(2024, 3, 13, 12, 0, 10), "end": datetime(2024, 3, 13, 12, 0, 15)}
    tables = gnsscodec.columns(SAMPLES / "station.rtcm3", reference_time="2024-03-11", **noon)
    assert tables["rtcm3.1004"].size == tables["rtcm3.1010"].size == 5


@pytest.mark.parametrize("name", ["sample.edas", "egnos.ems", "has_pages.txt"])
def test_time_selects_the_same_messages_as_records_and_as_rows(name):
    span = {"start": datetime(1999, 1, 1, 0, 0, 1), "end": datetime(1999, 1, 1, 0, 0, 2)}
    expected = tables_of(gnsscodec.read(SAMPLES / name, **span))
    assert gnsscodec.columns(SAMPLES / name, **span).keys() - {"edas.unit"} == expected.keys() - {
        "edas.unit"
    }


def test_damage_alone_can_be_selected():
    result = run("decode", "-", "--type", "damage", input=DAMAGED)
    assert (result.exit_code, result.stdout.count("\n")) == (0, 1)


@pytest.mark.parametrize("options", [{"prn": -4}, {"reference_time": "soon"}, {"types": 1004}])
def test_wrong_options_are_named(options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        gnsscodec.columns(CLEAN, **options)
