"""Threads that the caller can walk away from.

Nothing can interrupt the compiler, so all work runs here and the calling thread only watches the
clock and Ctrl-C. The threads are not daemons: Python must not shut down under a compilation.
"""

import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import TypeVar

Value = TypeVar("Value")

_NAME = "minsum-crew"


def in_background(task: Callable[[], Value]) -> Future[Value]:
    future: Future[Value] = Future()

    def run() -> None:
        try:
            future.set_result(task())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, name=_NAME).start()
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
    if is_own_process and any(thread.name == _NAME for thread in threading.enumerate()):
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)
