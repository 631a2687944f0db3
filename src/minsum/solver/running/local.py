"""Worker processes on this machine.

`ProcessPoolExecutor` would import the caller's script again in each worker, cannot end a running
task, and leaves its workers behind when the parent is killed. These workers do none of that.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import Any, BinaryIO, ParamSpec, TypeVar, cast

from minsum.solver.running.worker import receive, send, serve

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {serve.__module__} import serve; serve()"


def available_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class LocalExecutor(Executor):
    """Starts up to `workers` processes as tasks arrive, and replaces any that dies.

    Functions travel by name, so they must be importable. Leaving a `with` block kills the workers.
    """

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._tasks: SimpleQueue[tuple[Future[Any], Callable[[], object]] | None] = SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._processes: list[subprocess.Popen[bytes]] = []
        self._lock = threading.Lock()
        self._is_closed = self._is_killed = False

    def submit(
        self, fn: Callable[Arguments, Value], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Value]:
        future: Future[Value] = Future()
        with self._lock:
            if self._is_closed:
                raise BrokenExecutor("the workers have been shut down")
            self._tasks.put((future, partial(fn, *args, **kwargs)))
            if len(self._threads) < self._workers:
                self._threads.append(threading.Thread(target=self._feed, daemon=True))
                self._threads[-1].start()
        return future

    def interrupt(self) -> None:
        """Pass Ctrl-C on to the running tasks, which otherwise never see it."""
        for process in self._processes:
            with suppress(ValueError):  # Windows cannot send this signal.
                process.send_signal(signal.SIGINT)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """With `cancel_futures`, running tasks are ended too."""
        with self._lock:
            self._is_closed = True
            self._is_killed |= cancel_futures
            for process in self._processes if cancel_futures else ():
                process.kill()
            for _ in self._threads:
                self._tasks.put(None)
        for thread in self._threads if wait else ():
            thread.join()

    def __exit__(self, *exception: object) -> None:
        self.shutdown(cancel_futures=True)

    def _feed(self) -> None:
        process = None
        while task := self._tasks.get():
            future, call = task
            if self._is_killed:
                future.cancel()
            if not future.set_running_or_notify_cancel():
                continue
            try:
                message = pickle.dumps(call)
                if process is None or process.poll() is not None:
                    process = self._start_process()
                future.set_result(_ask(process, message))
            except Exception as error:
                future.set_exception(error)
        if process:
            _end(process)

    def _start_process(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._is_killed:
                raise BrokenExecutor("the workers have been shut down")
            process = subprocess.Popen(
                [sys.executable, "-c", _START, *sys.path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            self._processes.append(process)
            return process


def _ask(process: subprocess.Popen[bytes], message: bytes) -> object:
    try:
        send(cast(BinaryIO, process.stdin), message)
        answer = receive(cast(BinaryIO, process.stdout))
    except (EOFError, OSError):
        _end(process)
        raise BrokenExecutor(f"a worker ended with status {process.returncode}") from None
    result, error = pickle.loads(answer)
    if error is not None:
        raise error
    return result


def _end(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError), process:
        process.kill()
    process.wait()
