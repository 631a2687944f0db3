"""The parent's end of one worker process."""

import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from pathlib import Path
from typing import IO, cast

from minsum.solver.running.journal import Journal
from minsum.solver.running.worker import GREETING, PYTHON, Kind, receive, send, serve

SECONDS_TO_GREET = 60

_START = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    f"from {serve.__module__} import serve; serve(int(sys.argv[1]))"
)


class CannotStart(Exception):
    """There is no worker process to be had here. The message says why."""


def _interpreter() -> str:
    """In a frozen or embedding program, `sys.executable` would start that program again."""
    if getattr(sys, "frozen", False):
        raise CannotStart("this is a frozen program")
    if not sys.executable or not Path(sys.executable).name.lower().startswith(("python", "pypy")):
        raise CannotStart("Python is embedded in another program")
    return sys.executable


class WorkerProcess:
    """One thread starts it, waits for its greeting and asks it. Any thread may signal it."""

    def __init__(self) -> None:
        folders = [folder for folder in sys.path if isinstance(folder, str)]
        try:
            self._process = subprocess.Popen(
                [_interpreter(), "-c", _START, str(os.getpid()), *folders],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        except (OSError, RuntimeError, ValueError) as error:
            raise CannotStart(str(error)) from None
        self._calls = cast(IO[bytes], self._process.stdin)
        self._answers = cast(IO[bytes], self._process.stdout)

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def await_greeting(self) -> None:
        """Skip what start-up prints. If no greeting follows, its last line is the likely reason."""
        reason = "Python did not answer"
        timeout = threading.Timer(SECONDS_TO_GREET, self.kill)
        timeout.start()
        try:
            for line in self._answers:
                if line.endswith(GREETING + PYTHON):
                    return
                if GREETING in line:
                    reason = f"{sys.executable} is another version of Python"
                    break
                reason = line.decode(errors="replace").strip() or reason
        finally:
            timeout.cancel()
        self.end()
        raise CannotStart(reason)

    def ask(self, call: bytes, journal: Journal) -> object:
        """Return the result of a pickled call, or raise its error."""
        compilations = 0
        try:
            send(self._calls, call)
            while True:
                kind, value = pickle.loads(receive(self._answers))
                if kind is Kind.WARNING:
                    journal.warn(*value)
                elif kind is Kind.COMPILATIONS:
                    journal.count_compilations(value)
                    compilations += value
                else:
                    break
        except (EOFError, OSError):
            self.end()
            raise BrokenExecutor(f"a worker ended with status {self._process.returncode}") from None
        finally:
            journal.count_compilations(-compilations)
        if kind is Kind.ERROR:
            raise value
        return value

    def interrupt(self) -> None:
        """On Windows there is no need: a worker shares the console, and sees Ctrl-C itself."""
        if sys.platform != "win32":
            self._process.send_signal(signal.SIGINT)

    def kill(self) -> None:
        self._process.kill()

    def end(self) -> None:
        """Kill it, and free its pipes and its entry in the table of processes."""
        with suppress(OSError), self._process:
            self.kill()
        self._process.wait()
