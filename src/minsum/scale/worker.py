"""What a worker does with one block. Tasks and answers are plain data, to be sent anywhere."""

import math
from dataclasses import dataclass
from functools import cache

from minsum.bounds import exact, small
from minsum.bounds.prices import find_prices
from minsum.budget import Budget
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Witness
from minsum.incumbent import Incumbent
from minsum.search.dispatch import best_rule
from minsum.search.local import improve
from minsum.search.orders import order_cost

_SEARCH_SHARE = 0.4
_SEARCH_WORK_PER_PAIR = 15
_EXACT_WORK_PER_RUN = 2
_EXACT_CHECK_SHARE = 0.5


@dataclass(frozen=True)
class Task:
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
class Answer:
    order: tuple[int, ...]
    witness: Witness | None
    work: float


def solve_block(task: Task) -> Answer:
    problem, count = task.problem, len(task.problem)
    incumbent = Incumbent(problem, task.order, order_cost(problem, task.order))
    if count > small.MAX_JOBS:
        _load_kernels(problem.is_step)
    budget = Budget(task.seconds, task.work if task.is_repeatable else math.inf)
    if count <= small.MAX_JOBS:
        small.prove_small(incumbent, Budget(work=task.work, parent=budget))
    if incumbent.is_closed:
        return Answer(incumbent.order, incumbent.bound.witness, budget.work_spent)
    share = _SEARCH_SHARE if task.trials else 1
    work = min(share * task.work, _SEARCH_WORK_PER_PAIR * count**2)
    clock = budget if task.is_repeatable else budget.share(share)
    improve(incumbent, Budget(work=work, parent=clock), task.seed)
    witness = _find_witness(task, incumbent, budget) if task.trials else None
    return Answer(incumbent.order, witness, budget.work_spent)


def _find_witness(task: Task, incumbent: Incumbent, budget: Budget) -> Witness | None:
    problem, work = task.problem, task.work - budget.work_spent
    runs = len(problem) * (max(problem.release) + sum(problem.duration))
    if _EXACT_WORK_PER_RUN * runs < work and exact.suits(problem):
        exact.prove(incumbent, Budget(work=work, parent=budget))
        return incumbent.bound_within(_EXACT_CHECK_SHARE * task.work / 1e6).witness
    return find_prices(incumbent, budget, work, task.trials)


@cache
def _load_kernels(is_step: bool) -> None:
    """Pay for Numba's start once for each process, and not from the first block's time."""
    incumbent = best_rule(Problem((0, 0, 1), (2, 3, 2), (1, 2, 3), (2, 3, 3), is_step))
    improve(incumbent, Budget(work=1), 0)
    find_prices(incumbent, Budget(), 1000, 100)
