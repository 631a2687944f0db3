"""`solve`: the best schedule that the limits allow, with a certified lower bound."""

from collections.abc import Callable
from concurrent.futures import Executor

from minsum.core.objectives import ObjectiveName
from minsum.io.accepted import JobsSource
from minsum.io.clock import objective_of
from minsum.io.reading import as_instance
from minsum.results import Progress, Solution
from minsum.solver.running.limits import Limits
from minsum.solver.starts import Start
from minsum.solver.supervisor import solve_instance


def solve(
    jobs: JobsSource,
    objective: ObjectiveName | None = None,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    work_limit: float | None = None,
    executor: Executor | None = None,
    start: Start | None = None,
    guarantee: bool = True,
    progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """Return the best schedule found for one machine of speed 1, with a certified lower bound.

    `time_limit` is in seconds and covers the checking; it is 10 unless a `work_limit` is given.
    Work is counted, not timed, so a run that ends on it is repeatable; 1 is about a second.
    `workers` defaults to all cores. The blocks of a long instance run on `executor`, or else in
    local processes. The answer is no worse than `start`, a schedule or names in order.
    `guarantee=False` leaves out the paper's algorithm. Ctrl-C returns the best result so far.

    Under a workshop's rules it may raise `Infeasible`, or `NoScheduleFound`.
    """
    limits = Limits(time_limit, work_limit)
    instance = as_instance(jobs)
    return solve_instance(
        instance,
        objective_of(instance, objective),
        limits,
        seed=seed,
        workers=workers,
        executor=executor,
        start=start,
        guarantee=guarantee,
        progress=progress,
    )
