"""`solve` itself: starts the work, watches the clock and Ctrl-C, and concludes."""

from collections.abc import Callable
from concurrent.futures import Executor, wait
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from minsum.budget import Budget
from minsum.core.numbers import Exact
from minsum.core.objectives import objective_for
from minsum.core.problem import reduce
from minsum.io.reading import as_instance
from minsum.parallel.local import available_cores
from minsum.parallel.tasks import POLL_SECONDS
from minsum.results import Solution
from minsum.solving.conclusion import CheckTooSlow, conclude
from minsum.solving.crew import in_background
from minsum.solving.guaranteeing import NO_TIME
from minsum.solving.limits import Limits, Load, Timetable, require_whole
from minsum.solving.stages import Stages, first_incumbent
from minsum.solving.starts import Start, offer_start

WIND_DOWN_SECONDS = 0.15
INTERRUPTED = "the run was interrupted first"


@dataclass(frozen=True)
class Progress:
    """The state of a run, in the user's units. The core checks these figures only at the end."""

    seconds: float
    cost: Exact
    lower_bound: Exact


def solve(
    jobs: object,
    objective: str | None = None,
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
    """
    limits = Limits(time_limit, work_limit)
    seed = require_whole("the seed", seed)
    workers = available_cores() if workers is None else require_whole("workers", workers, 1)
    instance = as_instance(jobs)
    load = Load()
    reduction = reduce(instance, objective_for(instance, objective))
    incumbent = first_incumbent(reduction.problem)
    if start is not None:
        offer_start(reduction, incumbent, start)
    timetable = Timetable(limits, reduction, incumbent, load.slowness())
    stages = Stages(
        reduction,
        incumbent,
        seed=seed,
        workers=workers,
        executor=executor,
        wants_guarantee=guarantee,
    )

    def report() -> None:
        if progress:
            figures = map(reduction.in_user_units, (incumbent.cost, incumbent.bound.value))
            progress(Progress(limits.elapsed, *figures))

    def finish(stopped_by: str) -> Solution:
        is_interrupted = stopped_by == "interrupt"
        paper = INTERRUPTED if is_interrupted and stages.guarantee == NO_TIME else stages.guarantee
        certified = partial(conclude, reduction, incumbent.order, paper, stopped_by)
        best, checking, quick = timetable.bounds(is_interrupted)
        if best.value > quick.value:
            with suppress(CheckTooSlow):
                return certified(best, checking)
        return certified(quick, Budget())

    try:
        return finish(_supervise(stages, timetable, report))
    except KeyboardInterrupt:
        return finish("interrupt")


def _supervise(stages: Stages, timetable: Timetable, report: Callable[[], None]) -> str:
    """Let the stages run for as long as the timetable allows, and say which limit applied."""
    budget = timetable.budget
    running = in_background(partial(stages.run, budget))
    try:
        while not (wait([running], POLL_SECONDS).done or stages.is_settled or timetable.must_stop):
            report()
        is_out_of_work = running.done() and budget.is_repeatable and budget.seconds_left > 0
    finally:
        budget.stop()
        wait([running], WIND_DOWN_SECONDS)
    if running.done():
        running.result()
    return "work limit" if is_out_of_work else "time limit"
