"""What a worker does with one block. Tasks and answers are plain data, to be sent anywhere."""

import math
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Witness
from minsum.solver.bounds import exact, neighbours, small
from minsum.solver.bounds.checking import ReceiptMeter, checked_bound
from minsum.solver.bounds.prices import WORK_PER_TRIAL, find_prices, find_tolls
from minsum.solver.incumbent import NO_BOUND, Bound, Incumbent
from minsum.solver.search.dispatch import best_rule
from minsum.solver.search.local import improve
from minsum.solver.search.orders import has_long_jobs, order_cost
from minsum.toolkit.budget import Budget

_RAMP_SEARCH_SHARE, _LONG_SEARCH_SHARE, _STEP_SEARCH_SHARE = 0.05, 0.25, 0.4
_SEARCH_WORK_PER_PAIR = 15
_EXACT_WORK_PER_RUN = 0.7
_SETS_WORK_PER_JOB, _SETS_WORK_PER_TRIPLE = 1200, 0.2
_TOLLS_WORK_PER_JOB = 2000
_EXACT_CHECK_SHARE = 2
_STEPS_PER_TRIAL, _STEPS_PER_TRIAL_OF_TOLLS, _STEPS_PER_TOLL = 3.2, 12, 900
"""What the core's meter asks for, and some to spare: a witness over its limit counts for nothing.

In a very long instance, that limit leaves no room for tolls.
"""
_DEPTH_IN_CERTIFICATE = 8


@dataclass(frozen=True)
class BlockTask:
    """Improve `order` with up to `work`, and unless `trials` is 0, find a witness too.

    `trials` caps the check of prices. With `is_repeatable`, only the end of `seconds` matters.
    The core may take `most_steps` for the witness, and with `is_trusted` the worker calls it.
    """

    number: int
    problem: Problem
    order: tuple[int, ...]
    seed: int
    work: float
    trials: float
    seconds: float
    is_repeatable: bool
    most_steps: int
    is_trusted: bool


@dataclass(frozen=True)
class Appraisal:
    """What the core found a witness to be worth, and the steps and time that it took."""

    bound: Bound
    steps: int
    seconds: float


@dataclass(frozen=True)
class BlockAnswer:
    order: tuple[int, ...]
    witness: Witness | None
    work: float
    seconds: float = 0.0
    appraisal: Appraisal | None = None


def solve_block(task: BlockTask) -> BlockAnswer:
    if len(task.problem) > small.MAX_JOBS:
        _load_kernels(task.problem.is_step, has_long_jobs(task.problem))
    started = time.monotonic()
    answer = replace(_solve(task), seconds=time.monotonic() - started)
    if task.is_trusted:
        return replace(answer, appraisal=appraise(task, answer.witness, Budget()))
    return answer


def appraise(task: BlockTask, witness: object, budget: Budget) -> Appraisal:
    """Have the core check what a worker calls a witness. Nonsense is worth nothing."""
    meter, started, bound = ReceiptMeter(budget), time.thread_time(), NO_BOUND
    meter.limit = task.most_steps
    with suppress(Rejected):
        if isinstance(witness, Witness):
            bound = checked_bound(task.problem, witness, meter, _DEPTH_IN_CERTIFICATE)
    return Appraisal(bound, min(meter.spent, meter.limit), time.thread_time() - started)


def work_for_sets(jobs: int) -> int:
    """Return the least work with which a search over sets is likely to beat tolls."""
    return int(jobs * (_SETS_WORK_PER_JOB + _SETS_WORK_PER_TRIPLE * jobs**2))


def _solve(task: BlockTask) -> BlockAnswer:
    problem, count = task.problem, len(task.problem)
    incumbent = Incumbent(problem, task.order, order_cost(problem, task.order))
    budget = Budget(task.seconds, task.work if task.is_repeatable else math.inf)
    if count <= small.MAX_JOBS:
        small.prove_small(incumbent, Budget(work=task.work, parent=budget))
    if incumbent.is_closed:
        return BlockAnswer(incumbent.order, incumbent.bound.witness, budget.work_spent)
    if not task.trials:
        _search(task, incumbent, budget, 1)
        return BlockAnswer(incumbent.order, None, budget.work_spent)
    # For a ramp, the order that prices suggest beats a long search, unless some jobs are long.
    share = _LONG_SEARCH_SHARE if has_long_jobs(problem) else _RAMP_SEARCH_SHARE
    _search(task, incumbent, budget, _STEP_SEARCH_SHARE if problem.is_step else share)
    bounding = budget if task.is_repeatable else budget.share(1 - _RAMP_SEARCH_SHARE)
    witness = _find_witness(task, incumbent, bounding, 0.95 * task.work - budget.work_spent)
    _search(task, incumbent, budget, _RAMP_SEARCH_SHARE / 2)
    return BlockAnswer(incumbent.order, witness, budget.work_spent)


def _search(task: BlockTask, incumbent: Incumbent, budget: Budget, share: float) -> None:
    work = min(share * task.work, _SEARCH_WORK_PER_PAIR * len(task.problem) ** 2)
    seconds = math.inf if task.is_repeatable else share * task.seconds
    improve(incumbent, Budget(seconds, work, budget), task.seed)


def _find_witness(
    task: BlockTask, incumbent: Incumbent, budget: Budget, work: float
) -> Witness | None:
    problem = task.problem
    runs = len(problem) * (max(problem.release) + sum(problem.duration))
    has_work_for_walks = _EXACT_WORK_PER_RUN * runs < work and exact.suits(problem)
    has_work_for_sets = work_for_sets(len(problem)) < work and exact.suits_sets(problem)
    share = Budget(work=work, parent=budget)
    if has_work_for_sets and not (has_work_for_walks and exact.are_walks_quick(incumbent)):
        exact.prove_by_sets(incumbent, share.share(0.5 if has_work_for_walks else 1))
    elif not has_work_for_walks:
        with_check = work + task.trials * WORK_PER_TRIAL
        if neighbours.is_worthwhile(incumbent, with_check, task.most_steps):
            found = list(neighbours.witnesses(incumbent, Budget(work=with_check, parent=budget)))
            return found[-1] if found else None
        # Tolls soon gain no more, and what they leave may buy a proof in the next round.
        work = min(work, max(_TOLLS_WORK_PER_JOB * len(problem), work / 4))
        trials = (task.most_steps - _STEPS_PER_TOLL * len(problem)) / _STEPS_PER_TRIAL_OF_TOLLS
        if 2 * trials > task.trials:
            return find_tolls(incumbent, budget, work, min(task.trials, trials, work / 2))
        trials = task.most_steps / _STEPS_PER_TRIAL
        return find_prices(incumbent, budget, work, min(task.trials, trials))
    if _EXACT_WORK_PER_RUN * runs < share.work_left:
        exact.prove(incumbent, share)
    return incumbent.bound_within(_EXACT_CHECK_SHARE * task.work / 1e6).witness


@cache
def _load_kernels(is_step: bool, is_long: bool) -> None:
    """Pay for Numba's start once for each process, and not from the first block's time."""
    duration = (99 if is_long else 2, 1, 1, 1, 2)
    due = (duration[0], 2, 3, 4, 5)
    incumbent = best_rule(Problem((0, 1, 2, 3, 3), duration, (1,) * 5, due, is_step))
    improve(incumbent, Budget(work=1), 0)
    find_tolls(incumbent, Budget(), 5000, 100)
