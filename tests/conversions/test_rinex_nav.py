import re
from datetime import datetime

import pytest

import gnsscodec
from gnsscodec import navigation as nav
from gnsscodec.files import rinex_nav
from tests.navigation.samples import DATA, GLONASS, of_type
from tests.support import run, shared_file, shared_files


def convert(*arguments, **options):
    result = run("convert", *arguments, "--to", "rinex-nav", **options)
    assert result.exit_code == 0, result.stderr
    return rinex_nav.decode(result.stdout_bytes)


def refusal(*arguments, **options):
    result = run("convert", *arguments, "--to", "rinex-nav", **options)
    assert (result.exit_code, result.stdout) == (1, "")
    return result.stderr


def assert_same(ours, theirs, but=()):
    assert len(ours) == len(theirs) > 0
    for one, other in zip(
        *(sorted(x, key=lambda r: r.satellite) for x in (ours, theirs)), strict=True
    ):
        for name in set(other.__struct_fields__) - set(but):
            value = getattr(other, name)
            near = pytest.approx(value, rel=1e-11, abs=0) if isinstance(value, float) else value
            assert getattr(one, name) == near, name


@pytest.mark.parametrize("path", shared_files("nav/raw/*.convbin.*"))
def test_raw_logs_give_what_convbin_wrote(path):
    ours = convert(path.with_name(path.name.split(".")[0] + ".hex"))
    assert_same(of_type(nav.Orbit, ours), of_type(nav.Orbit, gnsscodec.read(path)))


@pytest.mark.parametrize("name", ["egnos120", "egnos123", "gagan", "msas", "southpan"])
def test_sbas_broadcasts_give_glabs_orbits(name):
    folder = shared_file(f"nav/pegasus_glab/{name}")
    ours = of_type(nav.Orbit, convert(*folder.glob("*.ems")))
    theirs = of_type(nav.Orbit, gnsscodec.read(*folder.glob("*H")))
    theirs = list({(x.gps_time, x.issue_of_data): x for x in reversed(theirs)}.values())[::-1]
    # By default gLAB departs from RINEX's health bits.
    assert_same(ours, theirs, but=("health", "transmission_time"))
    for one, other in zip(ours, theirs, strict=True):
        assert one.transmission_time == pytest.approx(other.transmission_time, abs=0.021)


def test_health_is_that_of_glabs_strict_mode():
    [ours] = of_type(nav.Orbit, convert(shared_file("nav/pegasus_glab/egnos123/M1230660.ems")))
    strict = shared_file("nav/pegasus_glab/egnos123_strictrinex/M1230660_BRDC0660.26H")
    assert ours.health == list(gnsscodec.read(strict))[1].health


def test_rtcm_needs_a_reference_time():
    path = shared_file("rtcm3/eph_all.rtcm3")
    assert "give --reference-time" in refusal(path)
    records = of_type(nav.Orbit, convert(path, "--reference-time", "2019-04-23T10:00"))
    assert {x.system for x in records} >= set("GREC")
    assert all(abs(x.gps_time - datetime(2019, 4, 23)).days < 30 for x in records if x.has_orbit)


def test_subframes():
    header, klobuchar, utc, *ephemerides = convert(DATA / "subframes.hex")
    wanted = list(gnsscodec.read(DATA / "gps.24n"))
    assert [header, klobuchar, utc] == wanted[:3]
    assert ephemerides == [x for x in wanted[3:] if x.satellite in ("G02", "G05")]
    stderr = run("convert", DATA / "subframes.hex", "--to", "rinex-nav").stderr
    assert "no almanacs: 2 left out" in stderr
    undated = re.sub(rb"(?m)^2305 ", b"", (DATA / "subframes.hex").read_bytes())
    assert "give --reference-time" in refusal("-", input=undated)
    assert convert("-", "--reference-time", "2020-01-01", input=undated)[3:] == ephemerides


def test_an_sbas_broadcast():
    header, *records = convert(DATA / "egnos.ems")
    assert (header.system, {x.satellite for x in records}) == ("S", {"S23"})


def test_inputs_are_merged_and_the_version_suits_them(tmp_path):
    glonass = tmp_path / "a.23g"
    gnsscodec.write(glonass, [GLONASS])
    header, *records = convert(DATA / "gps.24n", DATA / "mixed.rnx", glonass)
    assert (header.version, header.system, len(header.ionosphere)) == (3.04, None, 2)
    assert len(of_type(nav.Orbit, records)) == 32 + 24 + 1
    assert records[-1].frame_time == 3 * 86400 + GLONASS.frame_time
    assert convert(glonass, "--rinex-version", "3.05")[0].version == 3.05
    assert "not GALILEO and GPS" in refusal(DATA / "mixed.rnx", "--rinex-version", "2")
    assert "no whole ephemeris" in refusal(DATA / "gps.alm")
    assert run("convert", glonass, "--to", "rinex-nav", "--rinex-version", "4").exit_code == 2
