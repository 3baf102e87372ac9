"""Clients for live streams."""

from gnsscodec.net.client import Client, ConnectionEvent, ConnectionFailedError
from gnsscodec.net.edas import EdasClient, EdasStatus

__all__ = ["Client", "ConnectionEvent", "ConnectionFailedError", "EdasClient", "EdasStatus"]
