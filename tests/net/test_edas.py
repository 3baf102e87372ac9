"""The EDAS client against a server on loopback."""

import json
import subprocess
import sys
import threading

import pytest

import gnsscodec
from gnsscodec import FormatError, edas
from gnsscodec.net import ConnectionEvent, EdasClient, EdasStatus
from tests.edas import streams
from tests.edas.streams import NO_DATA, QUOTA_EXCEEDED, only, reasons, units_in
from tests.net.server import STALL, both_ways, refusing, serving
from tests.support import ROOT, run

UNITS = streams.every_kind()


def received(drain, *scripts, **options):
    records = []
    with serving(*scripts) as port:
        drain(
            EdasClient("127.0.0.1", port, first_delay=0.001, **{"retries": 1, **options}), records
        )
    return records


@both_ways
def test_one_byte_writes(drain):
    records = received(drain, [bytes([byte]) for byte in b"".join(UNITS)])
    assert (units_in(records), reasons(records)) == (UNITS, [])


@both_ways
def test_a_drop_anywhere_in_a_unit_loses_no_other_and_invents_none(drain):
    sizes = range(1, len(UNITS[0]))
    records = received(drain, *([UNITS[3], UNITS[0][:size]] for size in sizes), UNITS[1:3])
    assert units_in(records) == [UNITS[3]] * len(sizes) + UNITS[1:3]
    assert [r.data for r in only(gnsscodec.Damage, records)] == [UNITS[0][:n] for n in sizes]


@both_ways
def test_a_stall_is_left_behind(drain):
    records = received(drain, [UNITS[0], UNITS[3][:20], STALL], UNITS, timeout=0.5)
    assert units_in(records) == [UNITS[0], *UNITS]
    assert [event.state for event in only(ConnectionEvent, records)][:3] == [
        "connected", "timed_out", "connected"
    ]  # fmt: skip


@both_ways
def test_quota_and_lack_of_data_are_events_and_an_empty_quota_backs_off(drain):
    warned = streams.unit(3, UNITS[0][8:], 0x80)
    first = [NO_DATA, NO_DATA, UNITS[0], warned, warned, QUOTA_EXCEEDED]
    records = received(drain, first, [QUOTA_EXCEEDED], [QUOTA_EXCEEDED], UNITS[:1], retries=3)
    assert units_in(records) == [*first, QUOTA_EXCEEDED, QUOTA_EXCEEDED, UNITS[0]]
    assert [(event.quota.name, event.no_data) for event in only(EdasStatus, records)] == [
        ("OK", True),
        ("OK", False),
        ("OVER_90_PERCENT", False),
        ("EXCEEDED", False),
        ("OK", False),
    ]
    delays = [event.retry_in for event in only(ConnectionEvent, records) if event.retry_in]
    assert delays[:4] == [0.001, 0.002, 0.004, 0.001]


@both_ways
def test_a_frame_is_not_given_again_after_reconnecting(drain):
    first, second = (edas.encode(streams.feedback(t)) for t in (10, 11))
    assert len(only(edas.UplinkedFrame, received(drain, [first], [second]))) == 5


def test_decode_prints_records_as_they_arrive_and_encode_makes_the_recording():
    printed = threading.Event()
    with serving([NO_DATA, lambda _: printed.wait(20), *UNITS]) as port:
        command = ["-m", "gnsscodec", "decode", f"tcp://127.0.0.1:{port}", "--retries", "0"]
        with subprocess.Popen(
            [sys.executable, *command], stdout=subprocess.PIPE, cwd=ROOT
        ) as child:
            early = [child.stdout.readline() for _ in range(3)]
            still_running = child.poll() is None
            printed.set()
            output = b"".join(early) + child.stdout.read()
    assert [json.loads(line)["type"] for line in early] == [
        "connection",
        "edas.status",
        "edas.unit",
    ]
    assert (still_running, child.returncode) == (True, 0)
    assert run("encode", "-", input=output).stdout_bytes == NO_DATA + b"".join(UNITS)


def test_a_refused_connection_is_one_line():
    with refusing() as port:
        done = run("decode", f"tcp://127.0.0.1:{port}")
    assert (done.exit_code, done.stdout, len(done.stderr.splitlines())) == (1, "", 1)


@pytest.mark.parametrize(
    ("address", "reason"),
    [
        ("", "no host"),
        (":{port}", "no host"),
        ("127.0.0.1:x", "port"),
        ("127.0.0.1:0", "port"),
        ("me:secret@127.0.0.1:{port}", "no login"),
        ("127.0.0.1:{port}/mount", "no path"),
    ],
)
def test_a_wrong_address_is_refused_before_any_connection(address, reason, monkeypatch):
    monkeypatch.setattr("socket.create_connection", lambda *_: pytest.fail("it tried to connect"))
    with refusing() as port, pytest.raises(FormatError, match=reason) as caught:
        next(gnsscodec.read("tcp://" + address.format(port=port)))
    assert "secret" not in str(caught.value)
