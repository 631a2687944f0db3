"""Local workers that stand by for a cluster, or for any executor that is not ours."""

from collections.abc import Callable
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import AbstractContextManager, nullcontext, suppress
from contextvars import copy_context
from typing import ParamSpec, TypeVar

from minsum.solver.running.journal import warn
from minsum.solver.running.local import LocalExecutor, available_cores
from minsum.solver.running.tasks import error_of, is_accident

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

FAILURES_TO_GIVE_UP = 3
"""After so many failures in a row, the executor gets no more tasks."""


def with_standby(
    executor: Executor | None, workers: int
) -> AbstractContextManager[Executor | None]:
    if executor is None or isinstance(executor, LocalExecutor | Standby):
        return nullcontext(executor)
    return Standby(executor, workers)


class Standby(Executor):
    """Runs on this machine whatever the first executor fails to run. It never shuts that down."""

    def __init__(self, first: Executor, workers: int) -> None:
        self._first, self._local = first, LocalExecutor(min(workers, available_cores()))
        self._failures = 0

    def __exit__(self, *exception: object) -> None:
        self._local.shutdown(cancel_futures=True)

    def submit(
        self, fn: Callable[Arguments, Value], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Future[Value]:
        if self._failures >= FAILURES_TO_GIVE_UP:
            return self._local.submit(fn, *args, **kwargs)
        outcome: Future[Value] = Future()

        def follow(executor: Executor, then: Callable[[Future[Value]], None]) -> None:
            try:
                attempt = executor.submit(fn, *args, **kwargs)
            except Exception as error:
                attempt = Future()
                attempt.set_exception(error)
            context = copy_context()
            outcome.add_done_callback(lambda _: attempt.cancel())
            attempt.add_done_callback(lambda done: context.run(then, done))

        def settle(attempt: Future[Value]) -> None:
            with suppress(InvalidStateError):  # The caller may cancel at any moment.
                if (error := error_of(attempt)) is None:
                    outcome.set_result(attempt.result())
                else:
                    outcome.set_exception(error)

        def judge(attempt: Future[Value]) -> None:
            if outcome.cancelled():
                return
            if (error := error_of(attempt)) is not None and is_accident(error):
                self._failures += 1
                warn("the cluster or executor failed a task, so this machine took over", error)
                follow(self._local, settle)
            else:
                self._failures = 0
                settle(attempt)

        follow(self._first, judge)
        return outcome
