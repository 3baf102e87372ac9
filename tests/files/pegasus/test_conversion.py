import datetime

import pytest

import gnsscodec
from gnsscodec import BitString, sbas
from gnsscodec.files import ems, pegasus
from gnsscodec.navigation import extract
from gnsscodec.sbas import l1
from gnsscodec.schema.codec import decode_int
from tests.files.pegasus.test_orbit_files import GLONASS
from tests.support import run, shared_file

START = datetime.datetime(2023, 11, 4, 2)


def message(cls, *fields):
    """From (width, value) pairs in broadcast order, so that no field name is relied on."""
    bits = "".join(f"{value % 2**width:0{width}b}" for width, value in fields).ljust(212, "0")
    return decode_int(cls, (0x53 << 6 | cls.number) << 212 | int(bits, 2), 226)[0]


def convert(folder, messages, *flags, start=START):
    frames = (
        sbas.ReceivedFrame(prn=123, gps_time=start + datetime.timedelta(0, n), band="L1", message=m)
        for n, m in enumerate(messages)
    )
    (source := folder / "x.ems").write_bytes(b"".join(map(ems.encode, frames)))
    result = run("convert", source, "--to", "pegasus", "-o", folder / "out", *flags)
    assert result.exit_code == 0, result.output
    return result.stderr


def rows(folder, ending):
    return list(gnsscodec.read(folder / "out" / f"x{ending}", strict=True))


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_icd_set(tmp_path):
    assert convert(tmp_path, [l1.DoNotUse(), l1.PrnMask(mask=(1, 5, 210), iodp=2)]) == ""
    endings = "M00 M01 M06 M07 M10 M12 M18 M25 M26 M27 MFC MTX"
    assert names(tmp_path / "out") == [f"x.{each}" for each in endings.split()]
    assert (tmp_path / "out/x.MTX").read_bytes() == (
        b'"Sample";"GWEEK_SMT";"GSEC_SMT";"PRN_SMT";"MT_SMT"\r\n'
        b"1;2286;525600.00;123;0\r\n2;2286;525601.00;123;1\r\n"
    )
    assert rows(tmp_path, ".M01")[0]["SVMASK_S1"] == "88" + "0" * 50 + "40"


def test_integrity_and_network_time(tmp_path):
    integrity = message(l1.Integrity, (2, 3), (2, 2), (2, 1), (2, 0), (4, 5), (196, 0), (4, 14))
    widths = (24, 32, 8, 8, 8, 8, 8, 8, 3, 20, 10)
    values = (-4, 2, 3, 238, 18, 137, 7, 19, 5, 525601, 239)
    convert(tmp_path, [integrity, message(l1.NetworkTime, *zip(widths, values, strict=True))])
    (row,) = rows(tmp_path, ".M06")
    expected = {"IODF2_S6": 3, "IODF5_S6": 0, "UDREI1_S6": 5, "UDREI51_S6": 14}
    assert row.values.items() >= expected.items()
    assert list(rows(tmp_path, ".M12")[0].values.values()) == [
        *(1, 2286, 525601, 123, -(2**-48), 2**-29, 12288, *values[3:], 0, "0")
    ]


MIXED = message(l1.MixedCorrections, (12, -11), (60, 0), (4, 6), (20, 0), (2, 1), (2, 2), (2, 3))


def test_type_24_is_filled_with_zeros_or_left_empty(tmp_path):
    convert(tmp_path, [MIXED])
    convert(tmp_path, [MIXED], "--dialect", "glab")
    (icd,), (glab,) = rows(tmp_path, ".MFC"), rows(tmp_path, ".sfc")
    columns = ("TYPE", "IODF", "IODP", "PRC1", "UDREI1", "PRC7", "UDREI13")
    assert [icd[f"{each}_SFC"] for each in columns] == [4, 3, 1, -1.375, 6, 0, 0]
    assert [glab[each] for each in ("RX_TOM", "PRC01", "PRC07")] == [525600.12, -1.375, None]


def test_a_table_goes_into_the_other_dialect(tmp_path):
    convert(tmp_path, [MIXED], "--dialect", "glab")
    convert(tmp_path, [MIXED])
    run("convert", tmp_path / "out/x.sfc", "--to", "pegasus", "-o", tmp_path / "icd")
    assert names(tmp_path / "icd") == ["x.MFC"]
    expected = (tmp_path / "out/x.MFC").read_bytes().replace(b"525600.00", b"525600.12")
    assert (tmp_path / "icd/x.MFC").read_bytes() == expected


@pytest.mark.parametrize(
    ("lost", "dialect", "words"),
    [
        (message(l1.ServiceRegions), "icd", "type 27"),
        (message(l1.Covariances), "icd", "type 28"),
        (message(l1.DegradationParameters, (124, 0), (7, 1)), "icd", "C_covariance"),
        (message(l1.NetworkTime, (137, 0), (1, 1)), "icd", "the GLONASS offset"),
        (message(l1.NetworkTime), "glab", "type 12"),
        (message(l1.DoNotUse, (4, 1)), "glab", "the data in a type 0"),
        (message(l1.InternalTest, (4, 1)), "icd", "the data in a type 62"),
        (sbas.BadFrame(bits=BitString(0x53 << 242, 250), standard="l1"), "icd", "a bad frame"),
    ],
)
def test_what_a_dialect_cannot_hold_is_reported(lost, dialect, words, tmp_path):
    assert f"not written, 2 times: {words}" in convert(tmp_path, [lost] * 2, "--dialect", dialect)


def test_orbit_files_at_the_end_of_a_week(tmp_path):
    almanacs = message(l1.GeoAlmanacs, (2, 0), (8, 123), (8, 0x12), (15, 100), (168, 0), (11, 1349))
    ephemeris = message(l1.GeoNavigation, (8, 7), (13, 1), (4, 2), (30, 500_000_000))
    start = datetime.datetime(2023, 11, 4, 23, 59, 58)
    convert(tmp_path, [almanacs, ephemeris, almanacs], start=start)
    first, second = rows(tmp_path, "_GEO2286.ALM")[1], rows(tmp_path, "_GEO2287.ALM")[1]
    assert first.gps_time == second.gps_time == datetime.datetime(2023, 11, 4, 23, 58, 56)
    assert (first.x, first.health) == (260_000, 0x12)
    orbit = rows(tmp_path, "_BRDC3080.23E")[1]
    assert (orbit.gps_time, orbit.x) == (datetime.datetime(2023, 11, 5, 0, 0, 16), 4e7)
    # The frame tagged 23:59:59 began to be sent a second earlier.
    assert (orbit.accuracy, orbit.issue_of_data, orbit.transmission_time) == (4, 7, -2)

    convert(tmp_path, [almanacs, ephemeris], "--dialect", "glab", start=start)
    assert rows(tmp_path, "_BRDC3090.23H")[-1].health == 2


def test_an_input_with_nothing_for_pegasus(tmp_path):
    frame = sbas.encode(l1.Null())
    result = run("convert", "-", "--format", "sbas", "--to", "pegasus", "-o", tmp_path, input=frame)
    assert result.exit_code == 1
    assert "without its time" in result.stderr
    assert names(tmp_path) == []


def test_a_wrong_dialect_is_a_wrong_call(tmp_path):
    assert run("convert", "-", "--to", "pegasus", "-o", tmp_path, "--dialect", "x").exit_code == 2


def test_mixed_rinex_gives_a_file_for_each_system(tmp_path):
    source = shared_file("nav/rinex/VILL00ESP_R_20181700000_01D_MN.rnx")
    result = run("convert", source, "--to", "pegasus", "-o", tmp_path)
    assert "of GALILEO, for which PEGASUS has no file" in result.stderr
    assert {name[-1] for name in names(tmp_path)} == {"N", "G", "E"}

    def positions(paths):
        records = (each for path in paths for each in gnsscodec.read(path))
        orbits = (each for each in records if getattr(each, "has_orbit", False))
        return {
            (each.satellite, each.gps_time): pytest.approx(each.position(each.gps_time), abs=1e-3)
            for each in orbits
            if each.satellite[0] in "GRS"
        }

    theirs = positions([source])
    assert {key: each.expected for key, each in positions(tmp_path.iterdir()).items()} == theirs
    assert len(theirs) > 50


@pytest.mark.parametrize(
    ("source", "endings"),
    [
        ("has/x20p-20250828.ubx", "BRDC2400.25E BRDC2400.25N GEO2381.ALM GPS2381.ALM"),
        ("nav/raw/lnav_2025-02-15.hex", "BRDC0460.25N GPS2354.ALM"),
        ("nav/raw/glonass_ublox_2023-06-28.hex", "BRDC1790.23G GLO2268.ALM"),
    ],
)
def test_receiver_logs(source, endings, tmp_path):
    assert run("convert", shared_file(source), "--to", "pegasus", "-o", tmp_path).exit_code == 0
    paths = sorted(tmp_path.glob("*_[BG]*"))
    assert [path.name.rpartition("_")[2] for path in paths] == endings.split()
    broadcast = [
        found for record in gnsscodec.read(shared_file(source)) for found in extract(record)
    ]
    for path in paths:
        orbits = [each for each in gnsscodec.read(path, strict=True) if hasattr(each, "satellite")]
        assert orbits
        assert set(map(identity, orbits)) <= set(map(identity, broadcast))


def identity(record):
    """The ICD's GLONASS almanac keeps every value; the other files round some, or lack them."""
    if isinstance(record, type(GLONASS)):
        return record
    return type(record), getattr(record, "satellite", None), getattr(record, "gps_time", None)


def test_the_newest_almanac_of_a_week_is_kept(tmp_path):
    newer = GLONASS.replace(day=GLONASS.day - 1)
    older = GLONASS.replace(day=GLONASS.day - 2)
    data = pegasus.encode([older, newer, older])
    result = run("convert", "-", "--to", "pegasus", "-o", tmp_path, input=data)
    assert "2 times: an almanac that a newer one" in result.stderr
    assert list(gnsscodec.read(tmp_path / "stream_GLO2286.ALM"))[1:] == [newer]
