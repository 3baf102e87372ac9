"""A client for the TCP port of the EDAS Client Software."""

from __future__ import annotations

import urllib.parse
from collections.abc import Iterable
from datetime import datetime
from typing import Any, ClassVar

from gnsscodec import edas, rtcm3
from gnsscodec.edas.header import Quota, Unit
from gnsscodec.errors import FormatError
from gnsscodec.net.client import Client, Session
from gnsscodec.records import Record, Verbatim

#: The "sp port" of the manual's sample configuration.
_USUAL_PORT = 3000


class EdasStatus(Verbatim, type_name="edas.status"):
    """The quota or the flow of data has changed. It comes before the unit that says so.

    It holds no bytes of the stream, so writers skip it.
    """

    not_in_columns: ClassVar[frozenset[str]] = frozenset({"data"})

    data: bytes = b""
    quota: Quota
    #: Whether the Client Software is without data from EDAS.
    no_data: bool


class _Stream(Session):
    """It serves one connection after another, so that the week and the status carry over."""

    def __init__(self, framer: edas.Framer) -> None:
        self._framer = framer
        self._status = Quota.OK, False

    def restart(self) -> None:
        # An iteration that was abandoned may have left half a unit.
        self._framer.close()
        self._framer.expect_unit()
        self.healthy = False

    def feed(self, data: bytes) -> list[Record]:
        return self._with_events(self._framer.feed(data))

    def close(self) -> list[Record]:
        return self._with_events(self._framer.close())

    def _with_events(self, batch: list[Record]) -> list[Record]:
        records: list[Record] = []
        for record in batch:
            if isinstance(record, Unit):
                if (record.quota, record.no_data) != self._status:
                    self._status = record.quota, record.no_data
                    records.append(EdasStatus(quota=record.quota, no_data=record.no_data))
                # With the quota used up, there is no point in connecting again soon.
                self.healthy = record.quota != Quota.EXCEEDED
            records.append(record)
        return records


class EdasClient(Client):
    """Gives the records of ``edas.Framer``, with ``EdasStatus`` and ``ConnectionEvent`` among them.

    The keywords are those of ``edas.Framer`` and of ``Client``. It sends nothing: the Client
    Software, which runs at the user's site, does the logging in. It follows one stream, so iterate
    over it in one place at a time.
    """

    def __init__(
        self,
        host: str,
        port: int = _USUAL_PORT,
        *,
        reference_time: datetime | None = None,
        prn: int | None = None,
        time_tag_epoch: datetime | None = None,
        observations: bool = False,
        messages: Iterable[type[rtcm3.Message]] = (),
        **settings: Any,
    ) -> None:
        super().__init__(host, port, **settings)
        self._stream = _Stream(
            edas.Framer(
                reference_time=reference_time,
                prn=prn,
                time_tag_epoch=time_tag_epoch,
                observations=observations,
                messages=messages,
            )
        )

    def _new_session(self) -> Session:
        self._stream.restart()
        return self._stream


def client_for(url: str, **options: Any) -> EdasClient:
    """The client for ``tcp://HOST[:PORT]``."""
    try:
        parts = urllib.parse.urlsplit(url)
        port = _USUAL_PORT if parts.port is None else parts.port
    except ValueError:
        raise FormatError("the address is not tcp://HOST:PORT with a port up to 65535") from None
    if "@" in parts.netloc or parts.path.strip("/") or parts.query:
        raise FormatError("the address is tcp://HOST:PORT, with no login and no path")
    return EdasClient(parts.hostname or "", port, **options)
