import numpy as np
import pytest

from gnsscodec.coding import deinterleave, interleave


def test_it_is_written_by_column_and_read_by_row():
    block = np.arange(2 * 984).reshape(2, 984) / 2
    sent = [[row[8 * column + r] for r in range(8) for column in range(123)] for row in block]
    assert interleave(block, rows=8, columns=123).tolist() == sent
    assert (deinterleave(np.transpose(sent), rows=8, columns=123, axis=0) == block.T).all()


@pytest.mark.parametrize(("rows", "columns"), [(2, 2), (-2, -3), (0, 6)])
def test_a_block_must_be_full(rows, columns):
    with pytest.raises(ValueError, match="6 symbols do not fill"):
        interleave(range(6), rows=rows, columns=columns)
