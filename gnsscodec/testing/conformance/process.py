"""The decoder under test, as a process that may crash, hang or write junk."""

from __future__ import annotations

import codecs
import contextlib
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO, Literal

from gnsscodec.testing.conformance.protocol import Answer, parse_answer, request
from gnsscodec.testing.conformance.vectors import Vector

#: The longest answer, in bytes.
LONGEST_LINE = 1 << 22
_KEPT_OF_STDERR = 2000
_SHOWN = 80


@dataclass(frozen=True)
class Trouble:
    """What came in place of an answer, or beside it."""

    kind: Literal["crash", "hang", "junk"]
    text: str
    #: The end of what the decoder wrote to standard error.
    log: str = ""


class _Child:
    """One run of the command. Threads work its pipes, since Windows cannot select on them."""

    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        #: Lines of standard output, and ``b""`` at its end.
        self.lines: queue.Queue[bytes] = queue.Queue(maxsize=4)
        self.requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self.log = b""
        self._ended = False
        work = [
            (self._write, self.process.stdin),
            (self._read, self.process.stdout),
            (self._keep_log, self.process.stderr),
        ]
        self._threads = [threading.Thread(target=f, args=(p,), daemon=True) for f, p in work]
        for thread in self._threads:
            thread.start()

    def _write(self, pipe: IO[bytes]) -> None:
        with contextlib.suppress(OSError), pipe:
            for line in iter(self.requests.get, b""):
                pipe.write(line)
                pipe.flush()

    def _read(self, pipe: IO[bytes]) -> None:
        with pipe:
            while not self._ended:
                line = pipe.readline(LONGEST_LINE)
                self.lines.put(line)
                if not line:
                    return

    def _keep_log(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := os.read(pipe.fileno(), 1 << 16):
                self.log = (self.log + chunk)[-_KEPT_OF_STDERR:]

    def end(self, patience: float) -> int | None:
        """Close its input, wait, and kill what is left. Its status, if it ended by itself."""
        self.requests.put(b"")
        status = None
        with contextlib.suppress(subprocess.TimeoutExpired):
            status = self.process.wait(patience)
        if sys.platform != "win32":
            # An adapter often has the real decoder as a child.
            with contextlib.suppress(OSError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        self.process.wait()
        self._ended = True
        with contextlib.suppress(queue.Empty):
            while True:
                self.lines.get_nowait()
        self._threads[-1].join(1)
        return status


def _ending(status: int | None) -> str:
    if status is None:
        return "it closed its standard output"
    if status >= 0:
        return f"it exited with status {status}"
    names = {int(member): member.name for member in signal.Signals}
    return f"it was killed by {names.get(-status, f'signal {-status}')}"


def _quoted(line: bytes) -> str:
    shown = ascii(line[:_SHOWN].decode(errors="replace"))
    return shown + "..." * (len(line) > _SHOWN)


class Decoder:
    """Asks one question at a time, and starts the command again after any trouble."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self._command, self._timeout = command, timeout
        self._child: _Child | None = _Child(command)
        self._asked = 0

    def close(self) -> None:
        if child := self._child:
            self._child = None
            child.end(min(self._timeout, 2))

    def ask(self, vector: Vector) -> tuple[Answer | None, list[Trouble]]:
        child = self._child = self._child or _Child(self._command)
        self._asked += 1
        child.requests.put(request(self._asked, vector))
        deadline = time.monotonic() + self._timeout
        junk: list[Trouble] = []
        while (left := deadline - time.monotonic()) > 0:
            try:
                line = child.lines.get(timeout=left)
            except queue.Empty:
                break
            if not line:
                return None, [*junk, self._give_up("crash", None)]
            if len(line) >= LONGEST_LINE:
                return None, [self._give_up("junk", f"a line of over {LONGEST_LINE} bytes")]
            line = line.removeprefix(codecs.BOM_UTF8).strip()
            if line.startswith(b"{"):
                try:
                    return parse_answer(line, self._asked), junk
                except ValueError as error:
                    return None, [self._give_up("junk", f"{_quoted(line)} is no answer: {error}")]
            if line and not junk:
                junk = [Trouble("junk", f"{_quoted(line)} is no answer; log to standard error")]
        hang = f"no answer within {self._timeout:g} s; is each line flushed?"
        return None, [*junk, self._give_up("hang", hang)]

    def _give_up(self, kind: Literal["crash", "hang", "junk"], text: str | None) -> Trouble:
        child, self._child = self._child, None
        assert child
        status = child.end(min(self._timeout, 2) if kind == "crash" else 0)
        return Trouble(kind, text or _ending(status), child.log.decode(errors="replace"))
