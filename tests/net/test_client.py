"""Time-outs, back-off and events, with a protocol that passes bytes through."""

import io
import threading

import pytest

import gnsscodec
from gnsscodec.errors import FormatError
from gnsscodec.net import Client, ConnectionEvent, ConnectionFailedError
from gnsscodec.net.client import Session
from gnsscodec.records import Verbatim
from gnsscodec.schema.json import to_json
from tests.net.server import RESET, STALL, blocking, both_ways, refusing, serving


class Echo(Session):
    greeting = b""

    def outgoing(self):
        greeting, self.greeting = self.greeting, b""
        return greeting

    def feed(self, data):
        if data == b"denied":
            raise ConnectionFailedError("denied")
        if data == b"busy":
            raise OSError("busy")
        self.healthy, self.finished = True, data == b"last"
        return [Verbatim(data=data)]

    def close(self):
        return []


class Plain(Client):
    greeting = b""

    def __init__(self, port, **options):
        super().__init__("127.0.0.1", port, **{"first_delay": 0.001, **options})

    def _new_session(self):
        session = Echo()
        session.greeting = self.greeting
        return session


def endings(records):
    events = [r for r in records if isinstance(r, ConnectionEvent) and r.state != "connected"]
    return [(event.state, event.retry_in) for event in events]


@both_ways
def test_the_delay_doubles_to_its_limit_and_data_resets_it(drain):
    records = []
    with serving([], [], [], [], [b"data"], [], [b"last", STALL]) as port:
        drain(Plain(port, longest_delay=0.005), records)
    delays = [0.001, 0.002, 0.004, 0.005, 0.001, 0.002, None]
    assert endings(records) == [("closed", delay) for delay in delays]
    assert b"".join(record.data for record in records) == b"datalast"


@both_ways
def test_a_wrong_address_is_noticed_at_once(drain):
    records = []
    with refusing() as port, pytest.raises(ConnectionFailedError, match=f"127.0.0.1:{port}: "):
        drain(Plain(port), records)
    assert records == []


@both_ways
def test_retries_cover_the_first_connection_too(drain):
    records = []
    with refusing() as port, pytest.raises(ConnectionFailedError):
        drain(Plain(port, retries=2), records)
    assert endings(records) == [("failed", 0.001), ("failed", 0.002)]


@both_ways
def test_silence_times_out(drain):
    records = []
    with serving([STALL]) as port, pytest.raises(ConnectionFailedError, match=r"no data in 0\.2 s"):
        drain(Plain(port, timeout=0.2, retries=0), records)
    assert endings(records) == [("timed_out", None)]


@both_ways
def test_a_passing_fault_is_retried_and_a_refusal_is_not(drain):
    records = []
    with (
        serving([RESET], [b"busy", STALL], [b"denied", STALL]) as port,
        pytest.raises(ConnectionFailedError, match="denied"),
    ):
        drain(Plain(port, retries=5), records)
    assert endings(records) == [("failed", 0.001), ("failed", 0.002)]


@both_ways
def test_the_session_speaks_first(drain):
    records = []
    with serving([lambda connection: connection.sendall(connection.recv(9))]) as port:
        client = Plain(port)
        client.greeting = b"last"
        drain(client, records)
    assert Verbatim(data=b"last") in records


def test_closing_the_iterator_closes_the_connection():
    hung_up = threading.Event()
    with serving([STALL, lambda connection: hung_up.set()]) as port:
        records = iter(Plain(port))
        assert next(records).state == "connected"
        records.close()
        assert hung_up.wait(5)


def test_events_go_through_json_and_write_nothing():
    records, file = [], io.BytesIO()
    with serving([]) as port:
        blocking(Plain(port, retries=0), records)
    assert [gnsscodec.from_json(to_json(record)) for record in records] == records
    gnsscodec.write(file, records, format="rtcm3")
    assert (len(records), file.getvalue()) == (2, b"")


@pytest.mark.parametrize(
    "options",
    [{"port": 0}, {"port": 70000}, {"timeout": 0}, {"timeout": float("nan")}, {"retries": -1}],
)
def test_settings_are_checked(options):
    with pytest.raises(FormatError, match=next(iter(options))):
        Plain(**{"port": 1, **options})
