"""A run's journal: what went wrong without ending it, and how long it waited for the compiler.

Code at any depth writes to the journal of its own run, which follows it into the crew's threads
and into local workers. Outside a run, nothing is kept.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_LONGEST_REASON = 200
_NOTABLE_SHARE = 0.2


class Journal:
    def __init__(self) -> None:
        self.is_closed = False
        self._warnings: dict[str, str] = {}
        self._compilations = 0
        self._compiling_since = self._seconds_compiled = 0.0
        self._lock = threading.Lock()

    @property
    def warnings(self) -> tuple[str, ...]:
        with self._lock:
            return tuple(self._warnings.values())

    @property
    def is_compiling(self) -> bool:
        return self._compilations > 0

    @property
    def seconds_compiling(self) -> float:
        """Return the time during which at least one compilation was under way."""
        with self._lock:
            ongoing = time.monotonic() - self._compiling_since if self.is_compiling else 0
            return self._seconds_compiled + ongoing

    def warn(self, sentence: str, reason: str = "") -> None:
        """Keep each sentence once, with the first reason given for it."""
        with self._lock:
            self._warnings.setdefault(sentence, f"{sentence} ({reason})" if reason else sentence)

    def warn_of_compiling(self, seconds_run: float) -> None:
        """Say so if the compiler took much of a run, or outlasted it."""
        if (seconds := self.seconds_compiling) > _NOTABLE_SHARE * seconds_run:
            loss = f"{seconds:.1f} s of this run's {seconds_run:.1f} s went to compiling"
        elif self.is_compiling:
            loss = "the time ran out while the solver was still compiling"
        else:
            return
        self.warn(f"{loss}, so the gap may be wider than usual; `minsum compile` prevents that")

    def count_compilations(self, change: int) -> None:
        with self._lock:
            now = time.monotonic()
            if self.is_compiling:
                self._seconds_compiled += now - self._compiling_since
            self._compiling_since = now
            self._compilations += change


_CURRENT: ContextVar[Journal] = ContextVar("journal")


def current_journal() -> Journal:
    return _CURRENT.get(None) or Journal()


@contextmanager
def keeping(journal: Journal) -> Iterator[Journal]:
    """Make this the journal of all that the block does or starts."""
    token = _CURRENT.set(journal)
    try:
        yield journal
    finally:
        journal.is_closed = True
        _CURRENT.reset(token)


def warn(sentence: str, cause: BaseException | str = "") -> None:
    """Tell the user, in the result's `warnings`, of a part that failed."""
    current_journal().warn(sentence, cause if isinstance(cause, str) else in_brief(cause))


def in_brief(error: BaseException) -> str:
    """Return the kind of an error and the start of its message, on one line."""
    message = " ".join(str(error).split())[:_LONGEST_REASON]
    return f"{type(error).__name__}: {message}" if message else type(error).__name__


@contextmanager
def optional(part: str) -> Iterator[None]:
    """Go on without a part for which this machine lacks a library, memory or a file."""
    try:
        yield
    except (ImportError, MemoryError, OSError) as error:
        warn(f"{part} could not run, so the gap may be wider than usual", error)
