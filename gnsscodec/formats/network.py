"""What the formats that can be read from a server share: their options."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from gnsscodec.formats import Option

#: Keywords of ``net.Client``.
NETWORK_OPTIONS = (
    Option("timeout", "How long a server may stay silent. The default is 30.", float, "SECONDS"),
    Option(
        "retries",
        "How often in a row to connect to a server again. The default is without end.",
        int,
        "COUNT",
    ),
)


def offline(options: Mapping[str, Any]) -> dict[str, Any]:
    """``options`` without those that mean nothing for a file."""
    unused = {option.name for option in NETWORK_OPTIONS}
    return {name: value for name, value in options.items() if name not in unused}
