"""A worker process: reads pickled calls on standard input and answers on standard output."""

import ctypes
import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue
from typing import BinaryIO

_SET_PARENT_DEATH_SIGNAL = 1
_LENGTH_BYTES = 8


def send(pipe: BinaryIO, message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)
    pipe.flush()


def receive(pipe: BinaryIO) -> bytes:
    """Return the next message, or raise `EOFError` if the other end has gone."""
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    message = pipe.read(length)
    if not length or len(message) < length:
        raise EOFError
    return message


def serve() -> None:
    """Answer calls until the parent closes the pipe or dies, even in the middle of one."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        # The listener needs the GIL, which a call into C++ may hold for long.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    calls: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(calls,), daemon=True).start()
    while True:
        send(answers, _answer(calls.get()))


def _listen(calls: SimpleQueue[bytes]) -> None:
    try:
        while True:
            calls.put(receive(sys.stdin.buffer))
    finally:
        os._exit(0)


def _answer(call: bytes) -> bytes:
    """Return the pickled pair of a result and an error, one of which is None."""
    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            result = pickle.loads(call)()
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
        return pickle.dumps((result, None))
    except KeyboardInterrupt:
        return pickle.dumps((None, InterruptedError("interrupted before there was a result")))
    except Exception as error:
        return pickle.dumps((None, error))
