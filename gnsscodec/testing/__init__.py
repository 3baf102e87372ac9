"""Tools for testing other decoders. They need the ``testing`` extra."""

from gnsscodec.testing.strategies import messages

__all__ = ["messages"]
