import datetime

import numpy as np
import pytest

from gnsscodec import Damage, has
from tests.coding import oracles
from tests.has.samples import ICD_PAGE, NOON, orbit_message, pages_of
from tests.support import feed_in_pieces, run_python

PAGES = pages_of(orbit_message(), range(33, 39))
SYMBOLS = has.to_symbols(PAGES)


def outcome(symbols, size=10**6, **options):
    records = feed_in_pieces(has.SymbolFramer(**options), symbols, size)
    return [r.reason if isinstance(r, Damage) else r.page_id for r in records]


def test_symbols_against_a_plain_encoder():
    coded = oracles.encode(format(int.from_bytes(ICD_PAGE), "0512b")[:492], invert_second=True)
    expected = [*map(int, "1011011101110000"), *(x for row in range(8) for x in coded[row::8])]
    assert has.to_symbols([has.decode(ICD_PAGE)]).tolist() == expected
    assert has.to_symbols([]).shape == (0,)


@pytest.mark.parametrize("polarity", [0, 1])
def test_pages_get_their_satellite_and_time(polarity):
    framer = has.SymbolFramer(satellite="E11", gps_time=NOON)
    report, *pages = framer.feed(SYMBOLS[750:] ^ polarity) + framer.close()
    assert report.reason == "the symbols 0 to 249 hold no page with a good CRC"
    assert pages == [
        page.replace(
            satellite="E11",
            receiver_seconds=n + 0.25,
            gps_time=NOON + datetime.timedelta(seconds=n + 0.25),
        )
        for n, page in enumerate(PAGES[1:], 1)
    ]


@pytest.mark.parametrize("size", [37, 1000, 10**6])
def test_sync_is_regained_after_slips_and_a_change_of_polarity(size):
    parts = SYMBOLS[:1500], SYMBOLS[1503:2990], SYMBOLS[3000:4000], [0, 1], 1 - SYMBOLS[4000:5600]
    assert outcome(np.concatenate(parts), size) == [
        33,
        "the symbols 1000 to 1996 hold no page with a good CRC",
        35,
        36,
        "the symbols 3987 to 3988 hold no page with a good CRC",
        37,
        "the symbols 4989 to 5588 hold no page with a good CRC",
    ]


def test_a_page_that_comes_a_symbol_late_is_not_read_shifted():
    # Its CRC ends in four zeros, so the page shifted by four bits has a good CRC too.
    pages = pages_of(orbit_message(), range(33, 256))
    page = next(page for page in pages if not has.encode(page)[60] & 0x3C)
    levels = 1 - 2.0 * np.concatenate([SYMBOLS[:1001], has.to_symbols([page])])
    levels[[1002, 1005]] *= -1
    levels[1016::123] = 0
    assert outcome(levels, soft=True)[2:] == [page.page_id]


def test_a_page_in_step_survives_a_damaged_sync_pattern():
    stream = SYMBOLS.copy()
    stream[[2000, 2002, 2004, 2010, 2013]] ^= 1
    assert outcome(stream) == list(range(33, 39))


def test_soft_symbols_get_through_noise_that_hard_ones_do_not():
    sent = pages_of(orbit_message(), range(33, 73))
    levels = 2.0 * has.to_symbols(sent) - 1 + np.random.default_rng(1).normal(0, 0.69, 40_000)
    soft, hard = outcome(levels, soft=True), outcome(levels < 0)
    assert soft == outcome(levels, 7001, soft=True)
    counts = [sum(isinstance(x, int) for x in found) for found in (soft, hard)]
    assert counts[0] >= 37
    assert counts[1] < 20


@pytest.mark.parametrize("stream", [np.zeros(3000), np.random.default_rng(1).normal(size=3000)])
def test_silence_and_noise_hold_no_page(stream):
    assert outcome(stream, soft=True) == ["the symbols 0 to 2999 hold no page with a good CRC"]


def test_the_plot_of_page_errors(tmp_path):
    pytest.importorskip("matplotlib")
    code = "import runpy, sys; runpy.run_path(sys.argv.pop(1), run_name='__main__')"
    run_python("-c", code, "docs/guides/plot_page_errors.py", tmp_path / "plot.png", 20)
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
