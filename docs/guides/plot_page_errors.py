"""Simulate C/NAV pages in white noise, and plot the share that is lost.

python docs/guides/plot_page_errors.py docs/guides/page_errors.png [PAGES]
"""

import sys

import numpy as np
from matplotlib.figure import Figure

from gnsscodec import coding

BITS, TAIL = 492, 6
#: A point that rests on fewer lost pages is not drawn.
FEWEST_ERRORS = 5


def lost_pages(eb_n0_db: float, pages: int, random: np.random.Generator) -> tuple[int, int]:
    """With hard decisions, and with soft ones, on the same noise."""
    bits = random.integers(0, 2, (pages, BITS), np.uint8)
    bits[:, -TAIL:] = 0
    symbols = coding.convolutional_encode(bits, invert_second=True)
    # Symbols have unit energy and a bit takes two, so the noise's variance, N0 / 2, is N0 / Eb.
    levels = 1 - 2.0 * symbols + random.normal(0, 10 ** (-eb_n0_db / 20), symbols.shape)
    hard = coding.viterbi_decode(levels < 0, invert_second=True)
    soft = coding.viterbi_decode(levels, soft=True, invert_second=True)
    return (hard != bits).any(axis=1).sum(), (soft != bits).any(axis=1).sum()


def main(path: str, pages: str = "10000") -> None:
    count, random = int(pages), np.random.default_rng(1)
    ratios = np.arange(0, 7.5, 0.5)
    lost = np.array([lost_pages(ratio, count, random) for ratio in ratios])
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    for errors, label, style in zip(lost.T, ("hard", "soft"), ("s--", "o-"), strict=True):
        shown = errors >= FEWEST_ERRORS
        axes.semilogy(ratios[shown], errors[shown] / count, style, label=f"{label} symbols")
    axes.set(xlabel="$E_b/N_0$ (dB)", ylabel="Page error rate")
    axes.set_title(f"Pages of {BITS} bits in white Gaussian noise, {count:,} for each point")
    axes.grid(which="both", alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=120)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
