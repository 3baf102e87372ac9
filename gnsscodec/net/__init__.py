"""Clients for live streams."""

from gnsscodec.net.client import Client, ConnectionEvent, ConnectionFailedError

__all__ = ["Client", "ConnectionEvent", "ConnectionFailedError"]
