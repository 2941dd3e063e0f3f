"""Keeps one `ecir serve` process, and exchanges JSON lines with it. docs/serve.md has the protocol."""

from __future__ import annotations

import atexit
import json
import os
import subprocess
import tempfile
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import IO, Any, cast

from ._messages import EcirError, error_from
from ._node import find_command, find_node

# Time for a process that is told to stop to delete its unfinished files.
GRACE_SECONDS = 1.0
# The size of a pipe's buffer.
READ_BYTES = 65536
# Enough of a dead process's last words to show the cause.
LAST_WORDS = 2000


@dataclass(frozen=True)
class Reply:
    """The protocol's `result`, and each `diagnostic` that came before it."""

    result: dict[str, Any]
    diagnostics: list[dict[str, Any]]


class _Process:
    """The pipes have no buffers, whose locks and contents a fork would copy."""

    def __init__(self) -> None:
        command = [find_node(), find_command(), "serve"]
        self.log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        # In a session of its own, it does not get a Ctrl-C that is meant for other work.
        self.child = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log, bufsize=0, start_new_session=True
        )
        self.input = cast("IO[bytes]", self.child.stdin)
        self.output = cast("IO[bytes]", self.child.stdout)
        self.unread = bytearray()

    def send(self, line: bytes) -> None:
        rest = memoryview(line)
        try:
            while rest:
                rest = rest[self.input.write(rest) :]
        except (OSError, ValueError):
            raise self._death() from None

    def receive(self) -> dict[str, Any]:
        searched = 0
        while (end := self.unread.find(b"\n", searched)) < 0:
            searched = len(self.unread)
            chunk = b"" if self.output.closed else self.output.read(READ_BYTES)
            if not chunk:
                raise self._death()
            self.unread += chunk
        line = self.unread[:end]
        del self.unread[: end + 1]
        return json.loads(line)

    def _death(self) -> EcirError:
        self.end()
        status = self.child.returncode
        cause = f"by signal {-status}" if status < 0 else f"with status {status}"
        self.log.seek(0)
        said = self.log.read().decode(errors="replace").strip()[-LAST_WORDS:]
        message = f"ecir's Node process ended {cause} during the call. The next call starts another\n{said}"
        return EcirError(message.strip(), "process-died")

    def end(self) -> None:
        self.child.terminate()
        try:
            self.child.wait(GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            pass
        finally:
            self.child.kill()
            self.child.wait()

    def release(self) -> None:
        for file in (self.input, self.output, self.log):
            file.close()


class Server:
    """Runs one request at a time. Its process starts when it is first needed, and again after it has ended."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        # Held during a start and a fork, so that a fork never copies pipes that it does not know of.
        self.starting = threading.RLock()
        self._process: _Process | None = None
        self._last_id = 0

    @property
    def pid(self) -> int | None:
        return self._process.child.pid if self._process else None

    def request(self, request: Mapping[str, Any], on_progress: Callable[[float], object] | None = None) -> Reply:
        """Sends a request, to which it adds `id` and `cwd`. An `error` is raised as an EcirError."""
        with self._turn:
            self._last_id += 1
            line = json.dumps({"cwd": os.getcwd(), **request, "id": self._last_id}, allow_nan=False).encode() + b"\n"
            diagnostics: list[dict[str, Any]] = []
            try:
                process = self._running()
                process.send(line)
                while "result" not in (reply := process.receive()) and "error" not in reply:
                    if "diagnostic" in reply:
                        diagnostics.append(reply["diagnostic"])
                    elif "progress" in reply and on_progress:
                        on_progress(reply["progress"])
            except BaseException:
                # Ctrl-C too: ending the process is the way to stop its work.
                self._discard()
                raise
        if "error" in reply:
            raise error_from(reply["error"], diagnostics)
        return Reply(reply["result"], diagnostics)

    def _running(self) -> _Process:
        if self._process and self._process.child.poll() is not None:
            self._discard()
        with self.starting:
            self._process = self._process or _Process()
            return self._process

    def _discard(self) -> None:
        process, self._process = self._process, None
        if process:
            process.end()
            process.release()

    def close(self) -> None:
        """Ends the process. Another thread's call, if one is under way, fails."""
        if process := self._process:
            process.end()
        if self._turn.acquire(blocking=False):
            try:
                self._discard()
            finally:
                self._turn.release()

    def disown(self) -> None:
        """In a forked child: leaves the process to the parent."""
        process, self._process = self._process, None
        self._turn, self.starting = threading.Lock(), threading.RLock()
        if process:
            process.child.returncode = 0
            process.release()


server = Server()
atexit.register(server.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: server.starting.acquire(),
        after_in_parent=lambda: server.starting.release(),
        after_in_child=server.disown,
    )
