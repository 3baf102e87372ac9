import pytest
from hypothesis import given
from hypothesis import strategies as st

from gnsscodec.framing.lines import LINE_LIMIT, LineSplitter, quoted


def split(data, size=1 << 20):
    splitter = LineSplitter()
    pieces = [data[start : start + size] for start in range(0, len(data), size)]
    return [line for piece in pieces for line in splitter.feed(piece)] + splitter.feed(
        b"", final=True
    )


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("size", [1, 3, 1000])
def test_encodings_and_line_ends(mark, encoding, size):
    data = f"{mark}ab\r\n\xe9\r\rc\nd".encode(encoding)
    assert split(data, size) == [
        (1, b"ab\r\n"),
        (2, "\xe9\r".encode()),
        (3, b"\r"),
        (4, b"c\n"),
        (5, b"d"),
    ]


@given(
    st.integers(-2, 2), st.sampled_from([b"\n", b"\r\n", b""]), st.integers(1000, LINE_LIMIT + 2)
)
def test_a_long_line_comes_in_the_same_pieces_however_it_is_fed(excess, end, size):
    data = b"a\n" + b"x" * (2 * LINE_LIMIT + excess) + end
    lines = split(data, size)
    assert lines == split(data)
    assert b"".join(line for _, line in lines) == data
    assert {number for number, _ in lines[1:]} == {2}
    assert max(len(line) for _, line in lines) == LINE_LIMIT


def test_quoted_text_cannot_steer_a_terminal():
    assert quoted(b"\x1b[2J" + b"x" * 40, 6) == r"'\x1b[2Jxx...'"
