"""The NTRIP client against a scripted caster on loopback."""

import base64
import datetime
import itertools
import shutil
import ssl
import subprocess

import pytest

from gnsscodec import Damage, FormatError, rtcm3
from gnsscodec.net import ConnectionEvent, ConnectionFailedError, NtripClient
from gnsscodec.net.ntrip_session import gga
from tests.net.server import RESET, STALL, both_ways, serving
from tests.rtcm3.support import FRAME_1005
from tests.support import json_lines, run

MESSAGE = rtcm3.decode(FRAME_1005)
ICY = b"ICY 200 OK\r\n"
HTTP = b"HTTP/1.1 200 OK\r\nContent-Type: gnss/data\r\nTransfer-Encoding: chunked\r\n\r\n"
CHUNKED = b"a\r\n%s\r\nf\r\n%s\r\n" % (FRAME_1005[:10], FRAME_1005[10:])
TABLE = b"STR;OTHER;Somewhere;RTCM 3.2;1005\r\nENDSOURCETABLE\r\n"
PASSWORD = "made-up/secret"


@pytest.fixture(autouse=True)
def no_login_of_this_machine(monkeypatch, tmp_path):
    monkeypatch.delenv("NTRIP_USER", raising=False)
    monkeypatch.delenv("NTRIP_PASSWORD", raising=False)
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))


class Heard(list):
    """A step that waits for a request, or a line, and keeps it."""

    def __init__(self, end=b"\r\n\r\n"):
        self._end = end

    def __call__(self, connection):
        data = b""
        while not data.endswith(self._end) and (byte := connection.recv(1)):
            data += byte
        self.append(data.decode())


def client(port, login="", **options):
    options = {"retries": 0, "first_delay": 0.01, **options}
    return NtripClient(f"ntrip://{login}127.0.0.1:{port}/BASE", **options)


def summary(records):
    return [getattr(each, "state", each.type_name) for each in records]


@both_ways
@pytest.mark.parametrize(
    ("version", "answer"),
    [(1, [ICY + FRAME_1005]), (2, [ICY, b"\r\n", FRAME_1005]), (2, [HTTP[:9], HTTP[9:], CHUNKED])],
)
def test_both_versions(drain, version, answer):
    heard, records = Heard(), []
    with serving([heard, *answer]) as port:
        drain(client(port, version=version), records)
    assert summary(records) == ["connected", "rtcm3.1005", "closed"]
    assert records[1] == MESSAGE
    assert heard[0].startswith(f"GET /BASE HTTP/1.{version - 1}\r\nHost: 127.0.0.1:{port}\r\n")
    assert "\r\nUser-Agent: NTRIP " in heard[0]
    assert ("\r\nNtrip-Version: Ntrip/2.0\r\n" in heard[0]) == (version == 2)
    assert "Authorization" not in heard[0]


@pytest.mark.parametrize("source", ["url", "environment", "netrc"])
def test_the_login_is_sent_and_never_printed(source, monkeypatch, tmp_path):
    login = "me:made-up%2Fsecret@" if source == "url" else ""
    if source == "environment":
        monkeypatch.setenv("NTRIP_USER", "me")
        monkeypatch.setenv("NTRIP_PASSWORD", PASSWORD)
    elif source == "netrc":
        (tmp_path / "netrc").write_text(f"machine 127.0.0.1 login me password {PASSWORD}\n")
    heard = Heard()
    with serving([heard, b"HTTP/1.1 401 " + PASSWORD.encode() + b"\r\n\r\n"]) as port:
        result = run("decode", f"ntrip://{login}127.0.0.1:{port}/BASE")
    token = base64.b64encode(f"me:{PASSWORD}".encode()).decode()
    assert f"\r\nAuthorization: Basic {token}\r\n" in heard[0]
    assert result.exit_code == 1
    assert "the caster refused the login (401 Unauthorized)" in result.stderr
    assert "made-up" not in result.output
    assert token not in result.output


def test_the_default_entry_of_netrc_is_not_sent(tmp_path):
    (tmp_path / "netrc").write_text("default login me password made-up\n")
    heard = Heard()
    with serving([heard, ICY + FRAME_1005]) as port:
        assert MESSAGE in list(client(port))
    assert "Authorization" not in heard[0]


def test_a_bad_netrc_is_not_quoted(tmp_path):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login me password made up\n")
    with pytest.raises(FormatError, match=r"^the netrc file cannot be read: [a-z ,]*private$"):
        client(1)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (b"HTTP/1.0 401 Unauthorized\r\n\r\n", "needs a login .* set NTRIP_USER"),
        (b"ERROR - Bad Password\r\n", "needs a login"),
        (b"HTTP/1.1 404 Not Found\r\n\r\n", "no mount point 'BASE'"),
        (b"SOURCETABLE 200 OK\r\n\r\n" + TABLE, "no mount point 'BASE'"),
        (b"HTTP/1.1 200 OK\r\nContent-Type: gnss/sourcetable\r\n\r\n", "no mount point"),
        (b"HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\n\r\n" + TABLE, "no mount point"),
        (b"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n<html>", "a web page"),
        (b"HTTP/1.1 302 Found\r\n\r\n", "answered 302 Found"),
        (b"220 ready\r\n", "is not NTRIP"),
        (b"\x15\x03\x03\x00\x02\x02\x46", "write ntrips://"),
    ],
)
def test_a_refusal_is_final_and_says_why(answer, cause):
    heard = Heard()
    with (
        serving([heard, answer], [heard]) as port,
        pytest.raises(ConnectionFailedError, match=cause),
    ):
        list(client(port, retries=3))
    assert len(heard) == 1


@both_ways
@pytest.mark.parametrize(
    ("first", "between"),
    [
        ([ICY + FRAME_1005 + FRAME_1005[:9]], ["rtcm3.1005", "damage", "closed"]),
        ([ICY + FRAME_1005, STALL], ["rtcm3.1005", "timed_out"]),
        ([STALL], ["timed_out"]),
        ([RESET], ["failed"]),
        ([b"HTTP/1.1 503 Service Unavailable\r\n\r\n"], ["failed"]),
    ],
    ids=["drop", "stall", "no answer", "reset", "busy"],
)
def test_it_recovers(drain, first, between):
    records, refusal = [], [Heard(), b"HTTP/1.1 404 Not Found\r\n\r\n"]
    with (
        serving([Heard(), *first], [Heard(), HTTP + CHUNKED], refusal) as port,
        pytest.raises(ConnectionFailedError, match="no mount point"),
    ):
        drain(client(port, retries=None, timeout=0.5), records)
    assert summary(records)[:-2] == ["connected", *between, "connected", "rtcm3.1005"]
    assert all(each.data == FRAME_1005[:9] for each in records if isinstance(each, Damage))


def test_a_stall_without_retries_ends_in_one_line():
    with serving([Heard(), ICY + FRAME_1005, STALL]) as port:
        result = run("decode", f"ntrip://127.0.0.1:{port}/BASE", "--retries", 0, "--timeout", 0.5)
    assert [line["type"] for line in json_lines(result.stdout)][1] == "rtcm3.1005"
    assert result.stderr.endswith("no data in 0.5 s\n")
    assert result.stderr.count("\n") == 1


def test_the_position_is_sent_once_the_caster_has_answered():
    sentences = Heard(b"\r\n")
    with serving([Heard(), ICY, sentences, FRAME_1005]) as port:
        url = f"ntrip://127.0.0.1:{port}/BASE"
        result = run(
            "decode", url, "--position=43.5,-1.25,200", "--retries", 0, "--ntrip-version", 1
        )
    assert '"rtcm3.1005"' in result.stdout
    assert ",4330.00000,N,00115.00000,W,1," in sentences[0]


def test_gga_carries_minutes_and_has_a_good_checksum():
    sentence = gga((-9.99999999, 0.5, -12), datetime.datetime(2024, 1, 1, 2, 3, 4))
    assert sentence.startswith(b"$GPGGA,020304.00,1000.00000,S,00030.00000,E,1,12,1.0,-12.000,M,")
    assert rtcm3.Framer().feed(sentence)[0].name == "GPGGA"


@pytest.mark.parametrize(
    ("url", "options", "cause"),
    [
        ("ntrip://me:made/up@127.0.0.1/BASE", {}, "write / "),
        ("ntrip://me:made#up@127.0.0.1/BASE", {}, "write / "),
        ("ntrip://127.0.0.1:made/BASE", {}, "the port is no number"),
        ("ntrip:///BASE", {}, "names no host"),
        ("ntrip://127.0.0.1/BASE", {"version": 3}, "1 or 2"),
        ("ntrip://127.0.0.1/BASE", {"position": (91, 0, 0)}, "latitude"),
        ("ntrip://127.0.0.1/BASE", {"layouts": ["new"]}, "layout"),
    ],
)
def test_a_wrong_call_is_refused_before_connecting(url, options, cause):
    with pytest.raises(FormatError, match=cause) as raised:
        NtripClient(url, **options)
    assert "made" not in str(raised.value)


def test_a_mount_point_cannot_add_a_header():
    heard = Heard()
    with serving([heard, ICY + FRAME_1005]) as port:
        list(NtripClient(f"ntrip://127.0.0.1:{port}/A%0D%0AB: c", retries=0))
    assert heard[0].startswith("GET /A%0D%0AB:%20c HTTP/1.1\r\n")


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the test's certificate")
def test_tls_needs_a_trusted_certificate(tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    arguments = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*command.split(), *arguments], check=True, capture_output=True)
    context, heard = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), Heard()
    context.load_cert_chain(certificate, key)

    def caster(connection):
        with context.wrap_socket(connection, server_side=True) as secured:
            heard(secured)
            secured.sendall(HTTP + CHUNKED)

    with serving([caster], [caster]) as port:
        url = f"ntrips://127.0.0.1:{port}/BASE"
        with pytest.raises(ConnectionFailedError, match="certificate verify failed"):
            list(NtripClient(url))
        assert not heard
        trusting = NtripClient(url, tls=ssl.create_default_context(cafile=certificate), retries=0)
        event, message = itertools.islice(trusting, 2)
    assert isinstance(event, ConnectionEvent)
    assert message == MESSAGE
