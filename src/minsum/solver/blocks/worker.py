"""What a worker does with one block. Tasks and answers are plain data, to be sent anywhere."""

import math
from dataclasses import dataclass
from functools import cache

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Witness
from minsum.solver.bounds import exact, small
from minsum.solver.bounds.prices import find_tolls
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.dispatch import best_rule
from minsum.solver.search.local import improve
from minsum.solver.search.orders import order_cost
from minsum.toolkit.budget import Budget

_RAMP_SEARCH_SHARE, _STEP_SEARCH_SHARE = 0.05, 0.4
_SEARCH_WORK_PER_PAIR = 15
_EXACT_WORK_PER_RUN = 0.7
_SETS_WORK_PER_JOB, _SETS_WORK_PER_TRIPLE = 1200, 0.25
_EXACT_CHECK_SHARE = 2


@dataclass(frozen=True)
class BlockTask:
    """Improve `order` with up to `work`, and unless `trials` is 0, find a witness too.

    `trials` caps the check of prices. With `is_repeatable`, only the end of `seconds` matters.
    """

    number: int
    problem: Problem
    order: tuple[int, ...]
    seed: int
    work: float
    trials: float
    seconds: float
    is_repeatable: bool


@dataclass(frozen=True)
class BlockAnswer:
    order: tuple[int, ...]
    witness: Witness | None
    work: float


def solve_block(task: BlockTask) -> BlockAnswer:
    problem, count = task.problem, len(task.problem)
    incumbent = Incumbent(problem, task.order, order_cost(problem, task.order))
    if count > small.MAX_JOBS:
        _load_kernels(problem.is_step)
    budget = Budget(task.seconds, task.work if task.is_repeatable else math.inf)
    if count <= small.MAX_JOBS:
        small.prove_small(incumbent, Budget(work=task.work, parent=budget))
    if incumbent.is_closed:
        return BlockAnswer(incumbent.order, incumbent.bound.witness, budget.work_spent)
    if not task.trials:
        _search(task, incumbent, budget, 1)
        return BlockAnswer(incumbent.order, None, budget.work_spent)
    # For a ramp, the order that prices suggest beats a long search, and needs only a polish.
    _search(task, incumbent, budget, _STEP_SEARCH_SHARE if problem.is_step else _RAMP_SEARCH_SHARE)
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
    for_sets = len(problem) * (_SETS_WORK_PER_JOB + _SETS_WORK_PER_TRIPLE * len(problem) ** 2)
    has_work_for_sets = for_sets < work and exact.suits_sets(problem)
    share = Budget(work=work, parent=budget)
    if has_work_for_sets and not (has_work_for_walks and exact.are_walks_quick(incumbent)):
        exact.prove_by_sets(incumbent, share.share(0.5 if has_work_for_walks else 1))
    elif not has_work_for_walks:
        return find_tolls(incumbent, budget, work, task.trials)
    if _EXACT_WORK_PER_RUN * runs < share.work_left:
        exact.prove(incumbent, share)
    return incumbent.bound_within(_EXACT_CHECK_SHARE * task.work / 1e6).witness


@cache
def _load_kernels(is_step: bool) -> None:
    """Pay for Numba's start once for each process, and not from the first block's time."""
    duration = (99, 1, 1, 1, 1)  # One is long, so that the search needs all of its kernels.
    incumbent = best_rule(Problem((0, 1, 2, 3, 3), duration, (1,) * 5, (99, 2, 3, 4, 4), is_step))
    improve(incumbent, Budget(work=1), 0)
    find_tolls(incumbent, Budget(), 5000, 100)
