"""Symbol errors that every right Viterbi decoder corrects."""

from __future__ import annotations

from gnsscodec.testing.codes import Dice

#: With no more errors than this in each block, any wrong path through the trellis is further
#: from the received symbols than the right one.
BLOCK, MOST_ERRORS = 64, 2


def correctable_errors(count: int, dice: Dice) -> list[int]:
    """Places among ``count`` symbols, in the order in which they left the encoder."""
    return sorted(
        {
            start + dice(min(BLOCK, count - start))
            for start in range(0, count, BLOCK)
            for _ in range(dice(MOST_ERRORS + 1))
        }
    )
