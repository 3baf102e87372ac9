import datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gnsscodec import Damage, coding, edas, has, read, testing
from gnsscodec.testing import noise

few = settings(max_examples=max(6, settings.default.max_examples // 4))


@few
@given(testing.ems_lines("sbas.l1.26", prn=136, gps_time=datetime.datetime(2024, 3, 1, 0, 0, 7)))
def test_a_classic_ems_line(line):
    assert line.startswith(b"136 24 03 01 00 00 07 26 ")
    assert [record.message.type_name for record in read(line)] == ["sbas.l1.26"]


@few
@given(testing.ems_lines("sbas.*"))
def test_every_ems_line_is_read(line):
    assert [record.type_name for record in read(line, format="ems")] == ["ems.line"]


@few
@given(testing.edas_streams(), testing.edas_streams("edas.4089", station_id=9))
def test_an_edas_stream_is_all_sound_units(stream, pinned):
    records = list(read(stream, format="edas"))
    assert not [record for record in records if isinstance(record, Damage) and record.data]
    assert b"".join(edas.encode(r) for r in records if isinstance(r, edas.Unit)) == stream
    assert {m.station_id for unit in read(pinned, format="edas") for m in unit.messages} <= {9}


@pytest.mark.parametrize("soft", [False, True])
@few
@given(data=st.data())
def test_noisy_has_symbols_give_their_pages(soft, data):
    noisy = data.draw(testing.noisy_symbols("has", soft=soft))
    framer = has.SymbolFramer(soft=soft)
    assert tuple(map(has.encode, framer.feed(noisy.symbols) + framer.close())) == noisy.frames
    hard = noisy.symbols < 0 if soft else noisy.symbols
    sent = has.to_symbols(map(has.decode, noisy.frames))
    assert tuple(np.flatnonzero(hard != sent)) == noisy.errors


@few
@given(testing.noisy_symbols("sbas"))
def test_noisy_sbas_symbols_give_their_frames(noisy):
    bits = coding.viterbi_decode(noisy.symbols)[:-6].reshape(-1, 250)
    assert tuple(row.tobytes() for row in np.packbits(bits, axis=1)) == noisy.frames


def test_no_wrong_path_is_as_near_as_the_right_one():
    """A detour through the trellis differs in more than twice the errors that it can meet."""
    weights = {1: 2}
    for branches in range(2, 300):
        following = {}
        for state, weight in weights.items():
            for register in (state << 1, state << 1 | 1):
                added = sum((register & taps).bit_count() & 1 for taps in (0x4F, 0x6D))
                following[register & 63] = min(following.get(register & 63, 999), weight + added)
        blocks = (2 * branches - 3) // noise.BLOCK + 2
        assert following.pop(0, 999) > 2 * noise.MOST_ERRORS * blocks
        weights = following
