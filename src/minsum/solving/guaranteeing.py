"""The paper's guarantee as a part of `solve`: on a share of the budget, and never in the way."""

import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, wait
from dataclasses import replace
from functools import partial

from minsum.budget import Budget
from minsum.core.errors import InputError
from minsum.core.model import Instance
from minsum.core.objectives import OBJECTIVES
from minsum.core.problem import Reduction, reduce
from minsum.incumbent import Bound, Incumbent
from minsum.parallel.local import LocalExecutor
from minsum.parallel.tasks import POLL_SECONDS
from minsum.results import Guarantee
from minsum.solving.starts import offer_start

INLINE_JOBS = 12
"""Up to this many jobs the LP takes less time than starting a process."""

SECONDS_PER_JOB = 0.001
CHECK_SECONDS_PER_JOB = 0.0001
PATIENCE_SECONDS = 4.0
"""How long the guarantee may hold back an answer that is already optimal."""

NO_TIME = "the paper's algorithm did not fit in the time limit"

Attempt = tuple[Guarantee | str, float]
"""A guarantee or the reason for none, and the work that it took."""


def seek_guarantee(reduction: Reduction, incumbent: Incumbent, budget: Budget) -> Guarantee | str:
    """Return the guarantee, after offering its order and bound, or else why there is none."""
    jobs = len(reduction.instance)
    if jobs * SECONDS_PER_JOB > budget.seconds_left:
        return NO_TIME
    limits = budget.seconds_left, budget.work_left
    attempt = partial(_attempt, reduction.instance, reduction.objective.name, *limits)
    if jobs <= INLINE_JOBS:
        outcome, work = attempt()
    else:
        outcome, work = _in_worker(attempt, incumbent, budget)
    budget.spend(work)
    if isinstance(outcome, str):
        return outcome
    offer_start(reduction, incumbent, outcome.schedule)
    for section in outcome.certificate.sections:
        value = (section.lower_bound - reduction.fixed_cost) // reduction.cost_unit
        incumbent.offer_bound(Bound(value, section.witness, jobs * CHECK_SECONDS_PER_JOB))
    return replace(outcome, instance=reduction.instance)


def _attempt(instance: Instance, objective: str, seconds: float, work: float) -> Attempt:
    budget = Budget(seconds, work)
    from minsum.paper.lp import OutOfTime
    from minsum.paper.methods import strongest_guarantee

    reduction = reduce(instance, OBJECTIVES[objective])
    try:
        return strongest_guarantee(reduction, budget), budget.work_spent
    except (OutOfTime, InputError) as reason:
        return str(reason), budget.work_spent
    except MemoryError:
        return "the paper's algorithm ran out of memory", budget.work_spent


def _in_worker(attempt: Callable[[], Attempt], incumbent: Incumbent, budget: Budget) -> Attempt:
    """An LP solver heeds neither the clock nor Ctrl-C reliably, but a process can be killed."""
    with LocalExecutor(1) as executor:
        future = executor.submit(attempt)
        last_open = time.monotonic()
        while not wait([future], POLL_SECONDS).done:
            if budget.seconds_left <= 0:
                return NO_TIME, 0
            if budget.is_repeatable or not incumbent.is_closed:
                last_open = time.monotonic()
            elif time.monotonic() - last_open > PATIENCE_SECONDS:
                return "the optimum was proved before the paper's algorithm finished", 0
        try:
            return future.result()
        except (BrokenExecutor, OSError) as error:
            return f"the process for the paper's algorithm failed: {error}", 0
