"""An NTRIP client, for versions 1 and 2."""

from __future__ import annotations

import base64
import contextlib
import netrc
import os
import urllib.parse
from typing import TYPE_CHECKING, Any

from gnsscodec import rtcm3
from gnsscodec.errors import FormatError
from gnsscodec.net.client import Client, Session
from gnsscodec.net.ntrip_session import NtripSession, Position, check_position

if TYPE_CHECKING:
    import ssl

_PORTS = {"ntrip": 2101, "ntrips": 443}
_CLIENT_OPTIONS = ("timeout", "retries", "first_delay", "longest_delay")


class NtripClient(Client):
    """The records of ``ntrip://HOST[:PORT]/MOUNT``, or of ``ntrips://...`` over TLS.

    ``login``
        The user and password. Without it they come from the URL; else from ``NTRIP_USER`` and
        ``NTRIP_PASSWORD``; else from the host's entry in the netrc file.
    ``version``
        The version of NTRIP to ask for. The answer may be in either.
    ``position``
        Latitude and longitude in degrees and ellipsoidal height in metres, for a network service.
    ``tls``
        A context to use in place of the system's default, which checks the certificate.

    Other keywords are those of ``Client`` and of ``rtcm3.Framer``.
    """

    def __init__(
        self,
        url: str,
        *,
        login: tuple[str, str] | None = None,
        version: int = 2,
        position: Position | None = None,
        tls: ssl.SSLContext | None = None,
        **options: Any,
    ) -> None:
        address = _split(url)
        host, port = address.hostname or "", _port(address)
        own = {name: options.pop(name) for name in _CLIENT_OPTIONS if name in options}
        super().__init__(host, port, **own)
        if version not in (1, 2):
            raise FormatError(f"the NTRIP version is 1 or 2, not {version!r}")
        if address.scheme == "ntrips":
            import ssl

            self._tls = tls or ssl.create_default_context()
        elif tls:
            raise FormatError("a TLS context needs an ntrips:// address")
        self.mount_point = urllib.parse.unquote(address.path.strip("/"))
        self._position = check_position(position) if position else None
        self._framer_options = options
        rtcm3.Framer(**options)  # Wrong options are refused before any connection is made.
        self._login = (
            login or _login_in(address) or _login_in_environment() or _login_in_netrc(host)
        )
        self._version = version

    def _new_session(self) -> Session:
        return NtripSession(
            self._request(),
            self.mount_point,
            rtcm3.Framer(**self._framer_options),
            has_login=self._login is not None,
            position=self._position,
        )

    def _request(self) -> bytes:
        host = f"[{self.host}]" if ":" in self.host else self.host.encode("idna").decode()
        path = urllib.parse.quote(self.mount_point, safe="/:@+,=", errors="surrogateescape")
        lines = [
            f"GET /{path} HTTP/1.{self._version - 1}",
            f"Host: {host}:{self.port}",
            "User-Agent: NTRIP gnsscodec",
        ]
        if self._version == 2:
            lines += ["Ntrip-Version: Ntrip/2.0", "Connection: close"]
        if self._login:
            secret = ":".join(self._login).encode(errors="surrogateescape")
            lines.append(f"Authorization: Basic {base64.b64encode(secret).decode()}")
        return "\r\n".join([*lines, "", ""]).encode()


# No message below quotes the address, since a part of a password may stand anywhere in a bad one.


def _split(url: str) -> urllib.parse.SplitResult:
    with contextlib.suppress(ValueError):
        address = urllib.parse.urlsplit(url)
        misplaced = "@" in address.path or address.query or address.fragment
        if address.scheme in _PORTS and not misplaced:
            return address
    raise FormatError(
        "an NTRIP address is ntrip://HOST:PORT/MOUNT; in a login, write / ? # [ ] as %2F and so on"
    )


def _port(address: urllib.parse.SplitResult) -> int:
    with contextlib.suppress(ValueError):
        return _PORTS[address.scheme] if address.port is None else address.port
    raise FormatError("the port is no number from 1 to 65535")


def _login_in(address: urllib.parse.SplitResult) -> tuple[str, str] | None:
    if not address.username:
        return None
    return urllib.parse.unquote(address.username), urllib.parse.unquote(address.password or "")


def _login_in_environment() -> tuple[str, str] | None:
    user = os.environ.get("NTRIP_USER")
    return (user, os.environ.get("NTRIP_PASSWORD", "")) if user else None


def _login_in_netrc(host: str) -> tuple[str, str] | None:
    """The ``default`` entry is not used: it would hand some other service's login to any caster."""
    try:
        entries = netrc.netrc(os.environ.get("NETRC") or None).hosts
    except FileNotFoundError:
        return None
    except (netrc.NetrcParseError, OSError, UnicodeError):
        entries = None
    if entries is None:
        raise FormatError("the netrc file cannot be read: check its syntax, and that it is private")
    entry = {name.lower(): each for name, each in entries.items() if name != "default"}.get(host)
    return entry and (entry[0], entry[2] or "")
