"""Clients for live streams."""
