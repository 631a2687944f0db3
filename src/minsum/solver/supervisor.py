"""One run of `solve`: starts the work, watches the clock and Ctrl-C, and concludes."""

from collections.abc import Callable
from concurrent.futures import Executor, wait
from contextlib import suppress
from dataclasses import replace
from functools import partial

from minsum.core.model import Instance
from minsum.core.objectives import objective_for
from minsum.core.workshop.problem import reduce_with_rules
from minsum.results import Progress, Solution
from minsum.solver.agenda import Agenda, first_incumbent
from minsum.solver.conclusion import CheckTooSlow, conclude
from minsum.solver.guaranteeing import NO_TIME
from minsum.solver.running.crew import in_background
from minsum.solver.running.journal import Journal, keeping
from minsum.solver.running.limits import Allowance, Limits, Load, require_whole
from minsum.solver.running.local import available_cores
from minsum.solver.running.standby import with_standby
from minsum.solver.running.tasks import POLL_SECONDS
from minsum.solver.starts import Start, offer_start
from minsum.solver.turn import Turn
from minsum.solver.workshop.conclusion import give_up
from minsum.toolkit.budget import Budget

WIND_DOWN_SECONDS = 0.15
INTERRUPTED = "the run was interrupted first"


def solve_instance(
    instance: Instance,
    objective: str | None,
    limits: Limits,
    *,
    seed: int = 0,
    workers: int | None = None,
    executor: Executor | None = None,
    start: Start | None = None,
    guarantee: bool = True,
    progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """Do what `minsum.solve` documents, under limits whose clock is already running."""
    seed = require_whole("the seed", seed)
    workers = available_cores() if workers is None else require_whole("workers", workers, 1)
    load = Load()
    reduction = reduce_with_rules(instance, objective_for(instance, objective))
    incumbent = first_incumbent(reduction.problem)
    if start is not None:
        offer_start(reduction, incumbent, start)
    allowance = Allowance(limits, reduction, incumbent, load.slowness())

    def report() -> None:
        if progress and incumbent.has_order:
            figures = map(reduction.in_user_units, (incumbent.cost, incumbent.bound.value))
            progress(Progress(limits.elapsed, *figures))

    def finish(stopped_by: str) -> Solution:
        if not incumbent.has_order:
            give_up(reduction, incumbent, stopped_by)
        is_interrupted = stopped_by == "interrupt"
        paper = INTERRUPTED if is_interrupted and agenda.guarantee == NO_TIME else agenda.guarantee
        certified = partial(conclude, reduction, incumbent.order, paper, stopped_by)
        best, checking, quick = allowance.bounds(is_interrupted)
        if best.value > quick.value:
            with suppress(CheckTooSlow):
                return certified(best, checking)
        return certified(quick, Budget())

    with keeping(Journal()) as journal, with_standby(executor, workers) as backed:
        turn = Turn(incumbent, allowance.budget, seed, workers, backed)
        agenda = Agenda(reduction, turn, wants_guarantee=guarantee)
        try:
            solution = finish(_supervise(agenda, allowance, report))
        except KeyboardInterrupt:
            solution = finish("interrupt")
        if solution.stopped_by == "time limit":
            journal.warn_of_compiling(limits.elapsed)
        return replace(solution, warnings=journal.warnings)


def _supervise(agenda: Agenda, allowance: Allowance, report: Callable[[], None]) -> str:
    """Let the agenda run for as long as the allowance allows, and say which limit applied."""
    budget = allowance.budget
    running = in_background(agenda.run)
    try:
        while not (wait([running], POLL_SECONDS).done or agenda.is_settled or allowance.must_stop):
            report()
        is_out_of_work = running.done() and budget.is_repeatable and budget.seconds_left > 0
    finally:
        budget.stop()
        wait([running], WIND_DOWN_SECONDS)
    if running.done():
        running.result()
    return "work limit" if is_out_of_work else "time limit"
