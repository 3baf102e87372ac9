"""One NTRIP connection, without I/O: the request, the caster's answer, and then the stream."""

from __future__ import annotations

import datetime
import functools
import http
import math
import operator
import re
import time

from gnsscodec.errors import FormatError
from gnsscodec.framing.scanner import Framer
from gnsscodec.net.client import ConnectionFailedError, Session
from gnsscodec.records import Record, Verbatim
from gnsscodec.rtcm3 import NtripResponse
from gnsscodec.rtcm3.company import response_end

#: Latitude and longitude in degrees, and ellipsoidal height in metres.
Position = tuple[float, float, float]

#: Seconds between reports of the position.
_GGA_INTERVAL = 10
_LONGEST_STATUS = 1024
_STATUS = re.compile(rb"(ICY|SOURCETABLE|HTTP/1\.[01]) ([0-9]{3})\b")
_SOURCE_TABLE = re.compile(rb"(?im)^content-type:[ \t]*gnss/sourcetable")
_WEB_PAGE = re.compile(rb"(?im)^content-type:[ \t]*text/html")
_TABLE_ROW = re.compile(rb"(?:[0-9A-Fa-f]{1,8}\r\n)?(?:STR;|CAS;|NET;|ENDSOURCETABLE)")
#: Refusals that may pass; so may any status from 500 on.
_PASSING = (408, 429)


def check_position(position: Position) -> Position:
    latitude, longitude, height = position
    if not (abs(latitude) <= 90 and abs(longitude) <= 180 and abs(height) < 1e5):
        raise FormatError("a position is within ±90° of latitude, ±180° of longitude and 100 km")
    return position


def _degrees_and_minutes(angle: float, digits: int, hemispheres: str) -> str:
    degrees, minutes = divmod(round(abs(angle) * 60e5), 60 * 10**5)
    return f"{degrees:0{digits}}{minutes / 1e5:08.5f},{hemispheres[math.copysign(1, angle) < 0]}"


def gga(position: Position, utc: datetime.datetime) -> bytes:
    """An NMEA sentence for a single-point fix. With no geoid separation, it is ellipsoidal."""
    latitude, longitude, height = position
    place = f"{_degrees_and_minutes(latitude, 2, 'NS')},{_degrees_and_minutes(longitude, 3, 'EW')}"
    body = f"GPGGA,{utc:%H%M%S}.00,{place},1,12,1.0,{height:.3f},M,0.0,M,,".encode()
    return b"$%s*%02X\r\n" % (body, functools.reduce(operator.xor, body))


class NtripSession(Session):
    """No text of the caster's goes into a message, since it could repeat the login."""

    def __init__(
        self,
        request: bytes,
        mount_point: str,
        framer: Framer,
        *,
        has_login: bool,
        position: Position | None,
    ) -> None:
        self._request, self._mount_point, self._framer = request, mount_point, framer
        self._has_login, self._position = has_login, position
        #: What has come so far, until it is known to be a stream.
        self._answer: bytes | None = b""
        self._next_gga = -math.inf

    def outgoing(self) -> bytes:
        if request := self._request:
            self._request = b""
            return request
        accepted = self._answer is None or b"\n" in self._answer
        if not (self._position and accepted and time.monotonic() >= self._next_gga):
            return b""
        self._next_gga = time.monotonic() + _GGA_INTERVAL
        return gga(self._position, datetime.datetime.now(datetime.UTC))

    def feed(self, data: bytes) -> list[Record]:
        if self._answer is not None:
            self._answer += data
            if not self._is_stream(self._answer):
                return []
            data, self._answer = self._answer, None
        return self._noted(self._framer.feed(data))

    def close(self) -> list[Record]:
        if self._answer is None:
            return self._noted(self._framer.close())
        if b"\n" not in self._answer:
            self._check_status(self._answer)
        elif _TABLE_ROW.search(self._answer):
            raise self._unknown_mount_point()
        return []

    def _noted(self, records: list[Record]) -> list[Record]:
        self.healthy = self.healthy or any(not isinstance(each, Verbatim) for each in records)
        return [each for each in records if not isinstance(each, NtripResponse)]

    def _is_stream(self, answer: bytes) -> bool:
        """False while it is too soon to say. A refusal raises."""
        if b"\n" not in answer and len(answer) < _LONGEST_STATUS:
            return False
        self._check_status(answer)
        end = response_end(answer)
        if end == 0:
            raise ConnectionFailedError("the server's answer is not NTRIP")
        if _SOURCE_TABLE.search(answer[:end]) or (end and _TABLE_ROW.match(answer, end)):
            raise self._unknown_mount_point()
        if _WEB_PAGE.search(answer[:end]):
            raise ConnectionFailedError("the server sent a web page, not a stream")
        # Some casters give a source table no type of its own, so its first row has to be awaited.
        return end is not None and (len(answer) >= end + 24 or not answer[end:].isascii())

    def _check_status(self, answer: bytes) -> None:
        if not answer:
            raise OSError("the caster sent no answer")
        if answer.startswith(b"ERROR - Bad Password"):
            raise self._refused_login("Bad Password")
        if not (match := _STATUS.match(answer)):
            raise ConnectionFailedError(
                "the server's answer is not NTRIP; if it uses TLS, write ntrips://"
            )
        code = int(match[2])
        if match[1] == b"SOURCETABLE" or code == 404:
            raise self._unknown_mount_point()
        status = next(
            (f"{code} {each.phrase}" for each in http.HTTPStatus if each == code), str(code)
        )
        if code in (401, 403):
            raise self._refused_login(status)
        if code >= 500 or code in _PASSING:
            raise OSError(f"the caster answered {status}")
        if code != 200:
            raise ConnectionFailedError(f"the caster answered {status}")

    def _unknown_mount_point(self) -> ConnectionFailedError:
        if not self._mount_point:
            return ConnectionFailedError("the address names no mount point: add /MOUNT")
        return ConnectionFailedError(f"the caster has no mount point {self._mount_point!a}")

    def _refused_login(self, status: str) -> ConnectionFailedError:
        if self._has_login:
            return ConnectionFailedError(f"the caster refused the login ({status})")
        return ConnectionFailedError(
            f"the caster needs a login ({status}): set NTRIP_USER and NTRIP_PASSWORD, or use netrc"
        )
