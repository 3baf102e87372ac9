"""Against the files that gLAB 6.0.0 wrote from real broadcasts."""

import pytest

import gnsscodec
from gnsscodec.files import pegasus
from tests.support import run, shared_file

SETS = ["badcrc", "egnos120", "egnos123", "gagan", "msas", "southpan"]


def folder(name):
    return shared_file(f"nav/pegasus_glab/{name}")


def convert(name, target, *flags):
    (ems,) = folder(name).glob("*.ems")
    result = run("convert", ems, "--to", "pegasus", "-o", target, *flags)
    assert result.exit_code == 0, result.output
    return result


def after_header(path):
    return path.read_bytes().partition(b"END OF HEADER")[2].lstrip(b" ")


@pytest.mark.parametrize("name", SETS)
def test_we_write_the_same_files(name, tmp_path):
    convert(name, tmp_path, "--dialect", "glab")
    theirs = [path for path in folder(name).iterdir() if path.suffix != ".ems"]
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(path.name for path in theirs)
    for path in theirs:
        if path.suffix.endswith("H"):
            assert after_header(tmp_path / path.name) == after_header(path)
        else:
            assert (tmp_path / path.name).read_bytes() == path.read_bytes(), path.name


@pytest.mark.parametrize(
    ("name", "flags"),
    [("egnos123_space", ["--delimiter", "space"]), ("egnos123_mt0_as_mt2", ["--type-0-as-2"])],
)
def test_its_other_modes(name, flags, tmp_path):
    convert("egnos123", tmp_path, "--dialect", "glab", *flags)
    for path in folder(name).iterdir():
        assert (tmp_path / path.name).read_bytes() == path.read_bytes(), path.name


@pytest.mark.parametrize("name", SETS)
def test_its_files_come_back_through_json(name):
    for path in [*folder(name).glob("*.s??"), *folder(name).glob("*.alm")]:
        decoded = run("decode", "--strict", path)
        assert run("encode", "-", input=decoded.stdout).stdout_bytes == path.read_bytes(), path.name


@pytest.mark.parametrize("name", ["egnos123_aligned", "egnos123_space"])
def test_its_other_layouts_read_the_same(name):
    for path in folder(name).iterdir():
        assert list(gnsscodec.read(path)) == list(gnsscodec.read(folder("egnos123") / path.name))


@pytest.mark.parametrize("name", ["egnos120", "gagan"])
def test_the_icd_tables_hold_the_same_numbers(name, tmp_path):
    convert(name, tmp_path)
    pairs = {".M01": ".s01", ".MFC": ".sfc", ".M07": ".s07", ".M10": ".s10", ".M18": ".s18"}
    compared = 0
    for icd, glab in (pairs | {".M25": ".ssc", ".M26": ".s26"}).items():
        (ours,), (theirs,) = tmp_path.glob(f"*{icd}"), folder(name).glob(f"*{glab}")
        for row, expected in zip(gnsscodec.read(ours), gnsscodec.read(theirs), strict=True):
            if isinstance(row, pegasus.Row):
                cells = [cell or 0 for key, cell in expected.values.items() if key != "CCOV"]
                cells[1] = round(cells[1] - 0.12, 2)
                for got, cell in zip(list(row.values.values())[1:], cells, strict=True):
                    # gLAB rounds rates to seven decimals, and clock terms to seven digits.
                    assert got == cell or cell in (round(got, 7), float(f"{got:E}"))
                assert (expected.gps_time - row.gps_time).total_seconds() == 0.12
                compared += 1
    assert compared > 100
