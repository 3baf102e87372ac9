import re
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gnsscodec
from gnsscodec import timescales
from gnsscodec.errors import DecodeError, EncodeError
from gnsscodec.files import yuma
from gnsscodec.navigation import KeplerianAlmanac
from tests.navigation.samples import DATA, expected, of_type
from tests.support import feed_in_pieces, run, shared_file, shared_files

TEXT = "".join((DATA / "gps.alm").read_text().splitlines(True)[:30])
CLEAN = yuma.decode(TEXT.encode())
NAMES = {
    "health": "health", "e": "eccentricity", "toa": "time_of_applicability", "i0": "inclination",
    "omega_dot": "right_ascension_rate", "sqrt_a": "sqrt_a", "omega0": "right_ascension",
    "omega": "argument_of_perigee", "m0": "mean_anomaly", "af0": "clock_bias", "af1": "clock_drift",
}  # fmt: skip


@pytest.mark.parametrize("path", shared_files("nav/yuma/*.txt", "nav/yuma/*.alm"))
def test_real_files_give_cssrlibs_values_and_positions(path):
    wanted = expected(path)
    almanacs = list(gnsscodec.read(path, strict=True))
    written = yuma.encode(almanacs)
    assert yuma.decode(written) == almanacs
    assert list(map(int, re.findall(rb"ID: +(\d+)", written))) == wanted["ids"]
    by_id = dict(zip(wanted["ids"], almanacs, strict=True))
    for peer in wanted["sample"]:
        almanac = by_id[peer["id"]]
        assert {key: getattr(almanac, name) for key, name in NAMES.items()}.items() <= peer.items()
        toa = timescales.from_week(almanac.week, peer["toa"])
        rows = np.array(peer.get("pos", [])).reshape(-1, 5)
        times = [toa + timedelta(seconds=s) for s in rows[:, 0]]
        assert almanac.position(times) == pytest.approx(rows[:, 1:4], abs=1e-3)
        assert almanac.clock(times) == pytest.approx(rows[:, 4], abs=1e-15)


def test_the_coast_guards_layout_comes_back():
    data = shared_file("nav/yuma/navcen_week862.alm").read_bytes()
    assert yuma.encode(yuma.decode(data)).strip() == data.strip()


def test_the_pegasus_icds_example():
    icd = shared_file("../specs/pegasus-icd-l.txt").read_text(encoding="utf-8")
    example = icd.partition("Example of a YUMA almanac file")[2].split("```")[1]
    first, second, cut = gnsscodec.read(example.encode())
    assert (first.satellite, first.week, first.sqrt_a) == ("G01", 1, 5154.29834)
    assert (first.mean_anomaly, second.eccentricity) == (0.007613727885, 0.01937818527)
    # The page ends in the middle of the third.
    assert "no 'Argument of Perigee(rad)' line" in cut.reason


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-16"),
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "  \r\n").encode() + b"\x1a",
        TEXT.replace("\n", "\n\n").encode(),
        TEXT.upper().encode(),
        TEXT.replace("E-0", "D-").rstrip().encode(),
        re.sub(" +", "\t", TEXT).encode(),
        re.sub(r"\*.*\n", "", TEXT).replace("at Week", "at TOA").encode(),
        re.sub("(?m)^(.*)$", r'"\1";;', TEXT).encode(),
    ],
    ids=range(9),
)
def test_files_as_people_save_them(data):
    assert list(gnsscodec.read(data)) == feed_in_pieces(yuma.Framer(), data, 7) == CLEAN


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("389120.0000", "389120,0000", "line 5: column 28: '389120,0000' has a comma"),
        ("389120.0000", "nan", "line 5: column 28: 'nan' is no number"),
        ("389120.0000", "999999", "line 5: column 28: '999999' is no time of week"),
        ("Inclination(rad)", "Inclination(deg)", "line 6: column 29: the unit is not"),
        ("Health:                     000\n", "", "line 1: .* has no 'Health' line"),
        ("Health:", "Wealth:", "line 3: column 1: 'Wealth"),
        ("  000\n", "  0.5\n", "line 3: column 29: '0.5' is no Health"),
    ],
)
def test_a_bad_entry_is_named_and_the_next_is_read(old, new, message):
    data = TEXT.replace(old, new, 1).encode()
    damage, *others = gnsscodec.read(data)
    assert re.match(message, str(damage))
    assert (damage.data.strip(), others) == (data.split(b"\n\n")[0], CLEAN[1:])
    with pytest.raises(DecodeError, match=message):
        yuma.decode(data)


def test_weeks():
    assert "ends inside the week" in list(gnsscodec.read(TEXT.rstrip()[:-1].encode()))[1].reason
    data = TEXT.replace("2305", "257").encode()
    assert {(x.week, x.gps_time) for x in gnsscodec.read(data)} == {(257, None)}
    assert list(gnsscodec.read(data, reference_time=datetime(2030, 1, 1))) == CLEAN


@pytest.mark.parametrize(
    ("identifier", "name"), [(38, "R01"), (120, "S20"), (193, "J01"), (75, "75")]
)
def test_identifiers(identifier, name):
    data = re.sub("ID: +01", f"ID: {identifier}", TEXT).encode()
    almanacs = yuma.decode(data)
    assert almanacs[0].satellite == name
    assert yuma.decode(yuma.encode(almanacs)) == almanacs


@pytest.mark.parametrize(
    "change", [{"satellite": "E01"}, {"sqrt_a": float("nan")}, {"week": -1}, {"health": None}]
)
def test_what_cannot_be_written_is_named(change):
    with pytest.raises(EncodeError, match=next(iter(change))):
        yuma.encode([CLEAN[0].replace(**change)])


def test_through_json_and_columns():
    lines = run("decode", DATA / "gps.alm").stdout
    assert run("encode", "-", input=lines).stdout_bytes == (DATA / "gps.alm").read_bytes()
    table = gnsscodec.columns(DATA / "gps.alm")["navigation.keplerian_almanac"]
    assert (table.size, table["satellite"][31], table.units["inclination"]) == (32, "G32", "rad")


@given(st.integers(0, len(TEXT)), st.integers(0, 40), st.binary(max_size=4), st.integers(1, 99))
def test_damage_raises_nothing_and_chunks_do_not_matter(at, removed, added, size):
    data = TEXT[:at].encode() + added + TEXT[at + removed :].encode()
    records = feed_in_pieces(yuma.Framer(), data, size)
    assert records == feed_in_pieces(yuma.Framer(), data, len(data))
    assert len(of_type(KeplerianAlmanac, records)) <= 2
