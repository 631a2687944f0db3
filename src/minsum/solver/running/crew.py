"""Threads that the caller can walk away from.

Nothing can interrupt the compiler, so all work runs here and the calling thread only watches the
clock and Ctrl-C. The threads are not daemons: Python must not shut down under a compilation.
A straggler is a thread that is still busy after its run has ended.
"""

import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextvars import copy_context
from typing import TypeVar

from minsum.solver.running.journal import current_journal

Value = TypeVar("Value")

SECONDS_TO_HOLD_A_FORK = 120


class _Member(threading.Thread):
    def __init__(self, work: Callable[[], None]) -> None:
        super().__init__(target=copy_context().run, args=(work,), name="minsum-crew", daemon=False)
        self.journal = current_journal()


def in_background(task: Callable[[], Value]) -> Future[Value]:
    future: Future[Value] = Future()

    def run() -> None:
        try:
            future.set_result(task())
        except BaseException as error:
            future.set_exception(error)

    _Member(run).start()
    return future


def side_by_side(*tasks: Callable[[], None]) -> None:
    """Run the tasks at once until all have ended, or raise the first error."""
    running = {in_background(task) for task in tasks}
    while running:
        done, running = wait(running, return_when=FIRST_COMPLETED)
        for future in done:
            future.result()


def exit_past_stragglers(status: int) -> None:
    """End a command at once if a thread that was left behind, compiling, would delay its exit.

    Replaced streams mean that the command runs inside another program, which must live on.
    """
    is_own_process = sys.stdout is sys.__stdout__
    if is_own_process and _members():
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)


def _members() -> list[_Member]:
    return [each for each in threading.enumerate() if isinstance(each, _Member) and each.is_alive()]


def _wait_for_stragglers() -> None:
    """A forked child would inherit their locks and half-made imports, but not the threads."""
    if isinstance(threading.current_thread(), _Member):
        return
    deadline = time.monotonic() + SECONDS_TO_HOLD_A_FORK
    while stragglers := [member for member in _members() if member.journal.is_closed]:
        if (seconds := deadline - time.monotonic()) <= 0:
            return
        stragglers[0].join(seconds)


if sys.platform != "win32":
    os.register_at_fork(before=_wait_for_stragglers)
