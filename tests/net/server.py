"""A scripted TCP server on loopback, and ways to drain a client."""

import asyncio
import contextlib
import socket
import struct
import threading

import pytest

#: Steps of a script: wait until the client hangs up; end the connection with a reset.
STALL, RESET = object(), object()


@contextlib.contextmanager
def serving(*scripts):
    """Gives a port. Each connection gets the next script; later ones are closed at once.

    A step is bytes to send, ``STALL``, ``RESET``, or a function of the socket.
    """
    over = threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(0.02)
        thread = threading.Thread(target=_serve, args=(listener, iter(scripts), over), daemon=True)
        thread.start()
        try:
            yield listener.getsockname()[1]
        finally:
            over.set()
            thread.join(10)


def _serve(listener, scripts, over):
    while not over.is_set():
        with contextlib.suppress(OSError), listener.accept()[0] as connection:
            connection.settimeout(10)
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            for step in next(scripts, ()):
                if step is STALL:
                    while connection.recv(4096):
                        pass
                elif step is RESET:
                    connection.setsockopt(
                        socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0)
                    )
                elif callable(step):
                    step(connection)
                else:
                    connection.sendall(step)


@contextlib.contextmanager
def refusing():
    """Gives a port that is ours, and on which nothing listens."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


def blocking(client, records):
    for record in client:
        records.append(record)


def with_asyncio(client, records):
    async def drain():
        async for record in client:
            records.append(record)

    asyncio.run(drain())


#: ``drain(client, records)`` fills a list, which keeps what came before an exception.
both_ways = pytest.mark.parametrize("drain", [blocking, with_asyncio])
