"""Worker processes on this machine. docs/hosting.md says why no library's pool will do."""

import os
import pickle
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextvars import Context, copy_context
from functools import partial
from queue import SimpleQueue
from typing import Any, ParamSpec, TypeVar

from minsum.solver.running.crew import in_background
from minsum.solver.running.journal import current_journal, warn
from minsum.solver.running.process import CannotStart, WorkerProcess
from minsum.solver.running.tasks import POLL_SECONDS

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")
Call = Callable[[], object]

_SHUT_DOWN = "the workers have been shut down"


def available_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class LocalExecutor(Executor):
    """Starts up to `workers` processes as tasks arrive, and replaces any that dies.

    Functions travel by name, so they must be importable. Leaving a `with` block kills the workers.
    Where no process can start, tasks run in threads of this one, which are left to end alone.
    """

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._tasks: SimpleQueue[tuple[Future[Any], Call, Context] | None] = SimpleQueue()
        self._feeders: list[threading.Thread] = []
        self._processes: dict[threading.Thread, WorkerProcess] = {}
        self._lock = threading.Lock()
        self._is_closed = self._is_killed = False
        self._obstacle: str | None = None

    def submit(
        self, fn: Callable[Arguments, Value], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Value]:
        future: Future[Value] = Future()
        with self._lock:
            if self._is_closed:
                raise BrokenExecutor(_SHUT_DOWN)
            self._tasks.put((future, partial(fn, *args, **kwargs), copy_context()))
            if len(self._feeders) < self._workers:
                self._feeders.append(threading.Thread(target=self._feed, daemon=True))
                self._feeders[-1].start()
        return future

    def interrupt(self) -> None:
        """Pass Ctrl-C on to the running tasks, which otherwise never see it."""
        with self._lock:
            for process in self._processes.values():
                process.interrupt()

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """With `cancel_futures`, running tasks are ended too."""
        with self._lock:
            self._is_closed = True
            self._is_killed |= cancel_futures
            for process in self._processes.values() if cancel_futures else ():
                process.kill()
            for _ in self._feeders:
                self._tasks.put(None)
        for feeder in self._feeders if wait else ():
            feeder.join()

    def __exit__(self, *exception: object) -> None:
        self.shutdown(cancel_futures=True)

    def _feed(self) -> None:
        """Keep one worker busy."""
        while task := self._tasks.get():
            future, call, context = task
            if self._is_killed:
                future.cancel()
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(context.run(self._perform, call))
                except BaseException as error:
                    future.set_exception(error)
        if process := self._processes.get(threading.current_thread()):
            process.end()

    def _perform(self, call: Call) -> object:
        if self._obstacle is None:
            try:
                process = self._own_process()
            except CannotStart as obstacle:
                self._obstacle = str(obstacle)
            else:
                return process.ask(pickle.dumps(call), current_journal())
        self._require_running()
        warn("no worker process could start, so the work ran in this one", self._obstacle)
        running = in_background(call)
        while not wait([running], POLL_SECONDS).done:
            self._require_running()
        return running.result()

    def _own_process(self) -> WorkerProcess:
        feeder = threading.current_thread()
        if process := self._processes.get(feeder):
            if process.is_alive:
                return process
            process.end()
        with self._lock:
            self._require_running()
            process = self._processes[feeder] = WorkerProcess()
        process.await_greeting()
        return process

    def _require_running(self) -> None:
        if self._is_killed:
            raise BrokenExecutor(_SHUT_DOWN)
