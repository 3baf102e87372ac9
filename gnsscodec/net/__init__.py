"""Clients for live streams."""

from gnsscodec.net.client import Client, ConnectionEvent, ConnectionFailedError
from gnsscodec.net.edas import EdasClient, EdasStatus
from gnsscodec.net.ntrip import NtripClient

__all__ = [
    "Client",
    "ConnectionEvent",
    "ConnectionFailedError",
    "EdasClient",
    "EdasStatus",
    "NtripClient",
]
