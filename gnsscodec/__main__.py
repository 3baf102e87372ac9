"""``python -m gnsscodec``."""

from gnsscodec.cli import main

main(prog_name="gnsscodec")
