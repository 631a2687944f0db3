"""Running many tasks on workers that may be slow, die or fail."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from dataclasses import dataclass
from typing import TypeVar

from minsum.core.errors import CheckFailed, InputError
from minsum.solver.running.journal import warn
from minsum.toolkit.budget import Budget

Task = TypeVar("Task")
Value = TypeVar("Value")

ATTEMPTS = 2
POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Failure:
    """Stands for the result of a task that raised an error or lost its worker every time."""

    error: BaseException


def run_tasks(
    executor: Executor,
    function: Callable[[Task], Value],
    tasks: Iterable[Task],
    workers: int,
    budget: Budget,
) -> Iterator[tuple[Task, Value | Failure]]:
    """Yield each task with its result, as they finish, until the budget is spent.

    A task is drawn only when a worker is free, so a generator can size it by the time left.
    What a worker returns is its word only: check it before use.
    """
    waiting = iter(tasks)
    running: dict[Future[Value], tuple[Task, int]] = {}

    def start(task: Task, attempt: int) -> None:
        try:
            future = executor.submit(function, task)
        except Exception as error:  # Each executor has errors of its own for being closed.
            future = Future()
            future.set_exception(error)
        running[future] = task, attempt

    try:
        while not budget.is_spent:
            if len(running) < workers:
                for task in waiting:
                    start(task, 1)
                    if len(running) == workers:
                        break
            if not running:
                return
            wait(running, POLL_SECONDS, FIRST_COMPLETED)
            for future in [future for future in running if future.done()]:
                task, attempt = running.pop(future)
                error = error_of(future)
                if error is None:
                    yield task, future.result()
                elif attempt < ATTEMPTS and is_accident(error):
                    start(task, attempt + 1)
                else:
                    if not isinstance(error, InputError | InterruptedError):
                        warn("a task failed on its worker, so its part of the work is lost", error)
                    yield task, Failure(error)
    finally:
        for future in running:
            future.cancel()


def error_of(future: Future[Value]) -> BaseException | None:
    return CancelledError() if future.cancelled() else future.exception()


def is_accident(error: BaseException) -> bool:
    """Say whether another attempt might succeed."""
    return not isinstance(error, InputError | CheckFailed | InterruptedError)
