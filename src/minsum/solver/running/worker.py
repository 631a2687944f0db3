"""A worker process: reads pickled calls on standard input and answers on standard output.

It first writes a greeting, so that the parent can skip whatever Python's start-up has printed.
After that, each message is a pickled pair of a `Kind` and a value.
"""

import ctypes
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from enum import Enum, auto
from typing import IO

from minsum.solver.running.journal import Journal, in_brief, keeping

GREETING = b"minsum worker on "
PYTHON = f"{sys.implementation.cache_tag}\n".encode()

_SET_PARENT_DEATH_SIGNAL = 1
_LENGTH_BYTES = 8
_SECONDS_BETWEEN_LOOKS = 0.2


class Kind(Enum):
    """A call ends with a result or an error. The others are entries for the parent's journal."""

    RESULT = auto()
    ERROR = auto()
    WARNING = auto()
    COMPILATIONS = auto()


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """Return the next message, or raise `EOFError` if the other end has gone."""
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    message = pipe.read(length)
    if not length or len(message) < length:
        raise EOFError
    return message


class _Relay(Journal):
    """Passes each entry on at once, since the worker may be killed before it answers."""

    def __init__(self, pipe: IO[bytes]) -> None:
        super().__init__()
        self._pipe = pipe

    def send(self, message: bytes) -> None:
        with self._lock:
            send(self._pipe, message)

    def warn(self, sentence: str, reason: str = "") -> None:
        self.send(pickle.dumps((Kind.WARNING, (sentence, reason))))

    def count_compilations(self, change: int) -> None:
        self.send(pickle.dumps((Kind.COMPILATIONS, change)))


def serve(parent: int) -> None:
    """Answer calls until the parent closes the pipe or dies, even in the middle of one.

    No read is pending while a call runs. On Windows, loading NumPy inspects standard input, and
    would wait behind that read for ever (NumPy's issue 24290, CPython's issue 78961).
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _end_with(parent)
    calls, answers = _private_pipes()
    try:
        answers.write(GREETING + PYTHON)
        answers.flush()
        with keeping(relay := _Relay(answers)):
            while True:
                relay.send(_answer(receive(calls)))
    finally:
        os._exit(0)


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Move the pipes to where a task's own reading and printing cannot reach them."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in range(3):
        os.dup2(nowhere, standard)
    return pipes


def _end_with(parent: int) -> None:
    if sys.platform == "linux":
        # The watcher needs the GIL, which a call into C++ may hold for long.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    wait_for_its_end = _waiter(parent)

    def watch() -> None:
        wait_for_its_end()
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


def _waiter(parent: int) -> Callable[[], object]:
    if sys.platform == "win32":
        import _winapi

        # An orphan keeps its parent's id there, and a venv's launcher stands between the two.
        handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
        return lambda: _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    first = os.getppid()

    def until_adopted() -> None:
        while os.getppid() == first:
            time.sleep(_SECONDS_BETWEEN_LOOKS)

    return until_adopted


def _answer(call: bytes) -> bytes:
    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            result = pickle.loads(call)()
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
        return pickle.dumps((Kind.RESULT, result))
    except KeyboardInterrupt:
        return _error(InterruptedError("interrupted before there was a result"))
    except Exception as error:
        return _error(error)


def _error(error: Exception) -> bytes:
    """Some libraries' errors do not survive pickling. Their words do."""
    try:
        pickle.loads(message := pickle.dumps((Kind.ERROR, error)))
    except Exception:
        return pickle.dumps((Kind.ERROR, RuntimeError(in_brief(error))))
    return message
