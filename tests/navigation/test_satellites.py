import pytest

from gnsscodec import navigation as nav


@pytest.mark.parametrize(
    ("system", "prn", "name"), [("G", 7, "G07"), ("S", 158, "S58"), ("J", 199, "J07")]
)
def test_names(system, prn, name):
    assert nav.satellite_name(system, prn) == name
    assert nav.split_satellite(name) == (system, prn)


@pytest.mark.parametrize("name", ["", "G7", "X01", "G0x", "G001"])
def test_bad_names(name):
    with pytest.raises(ValueError, match="no satellite name"):
        nav.split_satellite(name)


@pytest.mark.parametrize(
    ("system", "signal", "multiple"),
    [("G", "1C", 154), ("G", "2W", 120), ("J", "5X", 115), ("E", "6B", 125), ("E", "7Q", 118),
     ("E", "8X", 116.5), ("C", "2I", 152.6), ("C", "6I", 124), ("I", "9A", 243.6),
     ("R", "3X", 117.5)],
)  # fmt: skip
def test_carriers_are_multiples_of_the_chip_rate(system, signal, multiple):
    assert nav.carrier_frequency(system, signal) == pytest.approx(multiple * 10.23e6, abs=1e-3)


def test_glonass_channels():
    l1, l2 = (nav.carrier_frequency("R10", band, channel=-7) for band in "12")
    assert (l1, l2 * 9 / 7) == (1598.0625e6, 1598.0625e6)
    with pytest.raises(ValueError, match="depends on the channel"):
        nav.carrier_frequency("R", "1C")
    with pytest.raises(ValueError, match="no signal"):
        nav.carrier_frequency("G", "7Q")


def test_accuracy():
    assert [nav.ura_metres(i) for i in (0, 5, 6, 14, 15)] == [2, 11.3, 16, 4096, 8192]
    assert nav.ura_metres(15, geo=True) == 32767
    indexes = (49, 50, 75, 100, 107, 125, 126, 255)
    assert [nav.sisa_metres(i) for i in indexes] == [0.49, 0.5, 1, 2, 3.12, 6, None, None]
