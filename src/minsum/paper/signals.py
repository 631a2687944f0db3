"""Puts the handler of Ctrl-C back as it was, after a solver has had its own in place.

CLP restores the handler with C's `signal`, which also sets SA_RESTART, so that Ctrl-C no longer
interrupts a blocking read. Two threads in CLP at once can even leave its handler behind. Python's
`signal` module can neither read those flags nor act outside the main thread.
"""

import ctypes
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_ROOM_FOR_A_SIGACTION = 256


class _Keeper:
    """The first thread to enter saves the handler with its flags, and the last one restores it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._inside = 0
        self._saved = ctypes.create_string_buffer(_ROOM_FOR_A_SIGACTION)

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            if not self._inside:
                _sigaction(None, self._saved)
            self._inside += 1
        try:
            yield
        finally:
            with self._lock:
                self._inside -= 1
                if not self._inside:
                    _sigaction(self._saved, None)


def _sigaction(new: object, old: object) -> None:
    if sys.platform != "win32":  # Windows has no such flags.
        ctypes.CDLL(None).sigaction(signal.SIGINT, new, old)


keeping_ctrl_c = _Keeper()
