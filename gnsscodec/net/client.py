"""What all live clients share: time-outs, reconnection with back-off, and events."""

from __future__ import annotations

import abc
import contextlib
import socket
import time
from collections.abc import AsyncGenerator, Generator
from typing import TYPE_CHECKING, ClassVar, Literal

from gnsscodec.errors import Error, FormatError
from gnsscodec.records import Record, Verbatim

if TYPE_CHECKING:
    import ssl

_READ_SIZE = 1 << 16
#: The most seconds that a time-out or delay may take; far longer ones overflow the system's timers.
_LONGEST_WAIT = 86_400


class ConnectionFailedError(Error, ConnectionError):
    """A server cannot be reached, or refuses us, and the client does not try again."""


class ConnectionEvent(Verbatim, type_name="connection"):
    """A change in a live connection. It holds no bytes of the stream, so writers skip it."""

    not_in_columns: ClassVar[frozenset[str]] = frozenset({"data"})

    data: bytes = b""
    #: ``closed``: by the server. ``timed_out``: it fell silent. ``failed``: any other fault.
    state: Literal["connected", "closed", "timed_out", "failed"]
    #: ``host:port``.
    address: str
    reason: str | None = None
    #: Seconds until the next attempt, if there will be one.
    retry_in: float | None = None


class Session(abc.ABC):
    """The protocol of one connection, without I/O.

    An ``OSError`` from ``feed`` or ``close`` fails this connection only. A
    ``ConnectionFailedError``, like any other exception, ends the client.
    """

    #: Set once the connection has brought what it was made for. The back-off then starts afresh.
    healthy = False
    #: Set to end the stream without reconnecting.
    finished = False

    def outgoing(self) -> bytes:
        """Bytes to send now. It is asked on connecting, and after each ``feed``."""
        return b""

    @abc.abstractmethod
    def feed(self, data: bytes) -> list[Record]:
        """Take bytes from the server, and return the records that they complete."""

    @abc.abstractmethod
    def close(self) -> list[Record]:
        """The connection has ended: return what was still waiting."""


class Client(abc.ABC):
    """The base of TCP clients. Iterate over one, with ``for`` or ``async for``, to get records.

    Each iteration makes its own connection, which is closed when the iterator is.

    ``timeout``
        Seconds to wait for a connection, and then for each piece of data.
    ``retries``
        How many times in a row to connect again without getting data. With ``None`` there is no
        limit, but the very first attempt must connect, so that a wrong address is noticed.
    ``first_delay``, ``longest_delay``
        Seconds before connecting again. The delay doubles until data arrives.

    When it gives up, the iteration ends if the server closed the connection, and raises
    ``ConnectionFailedError`` otherwise.
    """

    #: Set by a subclass whose server speaks TLS.
    _tls: ssl.SSLContext | None = None

    def __init__(
        self,
        host: str,
        port: int,
        *,
        timeout: float = 30.0,
        retries: int | None = None,
        first_delay: float = 1.0,
        longest_delay: float = 60.0,
    ) -> None:
        if not host:
            raise FormatError("the address names no host")
        try:
            host.encode("idna")
        except UnicodeError:
            raise FormatError(f"{host!a} is no host name") from None
        if port not in range(1, 65536):
            raise FormatError(f"the port {port!r} is outside 1..65535")
        waits = {"timeout": timeout, "first_delay": first_delay, "longest_delay": longest_delay}
        for name, seconds in waits.items():
            if not 0 < seconds <= _LONGEST_WAIT:
                raise FormatError(f"{name} must be above 0 and at most {_LONGEST_WAIT} seconds")
        if retries is not None and retries < 0:
            raise FormatError("retries must be 0 or more")
        self.host, self.port = host, port
        self.timeout, self.retries = timeout, retries
        self.first_delay, self.longest_delay = first_delay, longest_delay

    @abc.abstractmethod
    def _new_session(self) -> Session:
        """The protocol for the next connection."""

    def __iter__(self) -> Generator[Record, None, None]:
        with contextlib.closing(self.batches()) as batches:
            for batch in batches:
                yield from batch

    def batches(self) -> Generator[list[Record], None, None]:
        """The records in lists, each as soon as it has arrived."""
        attempts = _Attempts(self)
        while True:
            session, fault = self._new_session(), None
            try:
                with self._connect() as connection:
                    yield [attempts.connected()]
                    while not session.finished:
                        if outgoing := session.outgoing():
                            connection.sendall(outgoing)
                        if not (data := connection.recv(_READ_SIZE)):
                            break
                        if records := session.feed(data):
                            yield records
            except OSError as error:
                fault = error
            if records := attempts.ended(session, fault):
                yield records
            if (delay := attempts.delay_or_raise()) is None:
                return
            time.sleep(delay)

    def _connect(self) -> socket.socket:
        connection = socket.create_connection((self.host, self.port), self.timeout)
        if self._tls is None:
            return connection
        with connection:
            return self._tls.wrap_socket(connection, server_hostname=self.host)

    async def __aiter__(self) -> AsyncGenerator[Record, None]:
        import asyncio

        attempts = _Attempts(self)
        while True:
            session, fault = self._new_session(), None
            try:
                async with asyncio.timeout(self.timeout):
                    reader, writer = await asyncio.open_connection(
                        self.host, self.port, ssl=self._tls
                    )
                with contextlib.closing(writer):
                    yield attempts.connected()
                    while not session.finished:
                        async with asyncio.timeout(self.timeout):
                            if outgoing := session.outgoing():
                                writer.write(outgoing)
                                await writer.drain()
                            data = await reader.read(_READ_SIZE)
                        if not data:
                            break
                        for record in session.feed(data):
                            yield record
            except OSError as error:
                fault = error
            for record in attempts.ended(session, fault):
                yield record
            if (delay := attempts.delay_or_raise()) is None:
                return
            await asyncio.sleep(delay)


class _Attempts:
    """Decides, without I/O, what follows the end of each connection."""

    def __init__(self, client: Client) -> None:
        self._client = client
        host = f"[{client.host}]" if ":" in client.host else client.host
        self._address = f"{host}:{client.port}"
        self._ever_connected = self._open = False
        self._retries = 0
        self._delay: float | None = None
        self._failure: str | None = None

    def connected(self) -> ConnectionEvent:
        self._ever_connected = self._open = True
        return ConnectionEvent(state="connected", address=self._address)

    def ended(self, session: Session, fault: OSError | None) -> list[Record]:
        """The last records of a connection, and the event that says what became of it."""
        records: list[Record] = []
        if self._open and not isinstance(fault, Error):
            try:
                records = session.close()
            except OSError as error:
                fault = fault or error
        if isinstance(fault, Error):
            raise fault
        state: Literal["closed", "timed_out", "failed"] = "closed"
        self._failure = None
        if isinstance(fault, TimeoutError):
            awaited = "data" if self._open else "connection"
            state, self._failure = "timed_out", f"no {awaited} in {self._client.timeout:g} s"
        elif fault:
            state, self._failure = "failed", fault.strerror or str(fault)
        self._open = False
        self._delay = self._next_delay(session)
        if self._delay is None and not self._ever_connected:
            return records
        event = ConnectionEvent(
            state=state, address=self._address, reason=self._failure, retry_in=self._delay
        )
        return [*records, event]

    def _next_delay(self, session: Session) -> float | None:
        client = self._client
        if session.healthy:
            self._retries, self._delay = 0, None
        self._retries += 1
        if client.retries is None:
            given_up = not self._ever_connected
        else:
            given_up = self._retries > client.retries
        if given_up or session.finished:
            return None
        return min(2 * self._delay if self._delay else client.first_delay, client.longest_delay)

    def delay_or_raise(self) -> float | None:
        """Seconds until the next attempt; ``None`` if the stream is over."""
        if self._delay is None and self._failure:
            raise ConnectionFailedError(f"{self._address}: {self._failure}")
        return self._delay
