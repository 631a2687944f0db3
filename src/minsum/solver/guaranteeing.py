"""The paper's guarantee as a part of `solve`: on a share of the budget, and never in the way."""

import time
from concurrent.futures import wait
from dataclasses import replace

from minsum.core.errors import CheckFailed, InputError
from minsum.core.model import Instance
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Reduction, reduce
from minsum.results import Guarantee
from minsum.solver.incumbent import Incumbent
from minsum.solver.running.journal import in_brief, warn
from minsum.solver.running.local import LocalExecutor
from minsum.solver.running.tasks import POLL_SECONDS
from minsum.solver.starts import offer_start
from minsum.toolkit.budget import Budget

INLINE_JOBS = 60
"""Up to this many jobs the LP takes less time than starting a process."""

SECONDS_PER_JOB = 0.002
"""With less time than this, the attempt would take too much from the search, or be in vain."""

PATIENCE_SECONDS = 4.0
"""How long the guarantee may hold back an answer that is already optimal."""

NO_TIME = "the paper's algorithm did not fit in the time limit"


def seek_guarantee(reduction: Reduction, incumbent: Incumbent, budget: Budget) -> Guarantee | str:
    """Return the guarantee, after offering its order, or else why there is none."""
    instance, objective = reduction.instance, reduction.objective.name
    if len(instance) * SECONDS_PER_JOB >= budget.seconds_left:
        return NO_TIME
    try:
        if len(instance) <= INLINE_JOBS:
            outcome, _ = _attempt(instance, objective, budget)
        else:
            outcome = _attempt_in_worker(instance, objective, budget, incumbent)
    except CheckFailed:
        raise
    except Exception as error:  # A broken OR-Tools fails in many ways, even while it loads.
        warn("the paper's algorithm failed, so there is no guarantee for a faster machine", error)
        return f"the paper's algorithm failed ({in_brief(error)})"
    if isinstance(outcome, str):
        return outcome
    offer_start(reduction, incumbent, outcome.schedule)
    return replace(outcome, instance=instance)


def _attempt(instance: Instance, objective: str, budget: Budget) -> tuple[Guarantee | str, float]:
    """Return the outcome, and the work spent for a caller who holds another copy of the budget."""
    from minsum.paper.lp import OutOfTime
    from minsum.paper.methods import strongest_guarantee

    outcome: Guarantee | str
    try:
        outcome = strongest_guarantee(reduce(instance, OBJECTIVES[objective]), budget)
    except (OutOfTime, InputError) as reason:
        outcome = str(reason)
    return outcome, budget.work_spent


def _attempt_in_worker(
    instance: Instance, objective: str, budget: Budget, incumbent: Incumbent
) -> Guarantee | str:
    """An LP solver heeds neither the clock nor Ctrl-C reliably, but a process can be killed."""
    with LocalExecutor(1) as executor:
        share = budget.share(1)
        future = executor.submit(_attempt, instance, objective, share)
        last_open = time.monotonic()
        while not wait([future], POLL_SECONDS).done:
            if budget.seconds_left <= 0:
                return NO_TIME
            if budget.is_repeatable or not incumbent.is_closed:
                last_open = time.monotonic()
            elif time.monotonic() - last_open > PATIENCE_SECONDS:
                return "the optimum was proved before the paper's algorithm finished"
        outcome, work = future.result()
    # Where no process could start, the share itself was used, and is charged already.
    budget.spend(work - share.work_spent)
    return outcome
