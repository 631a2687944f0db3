"""Exact answers for a handful of jobs, in any time unit and without the compiler."""

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.subsets import Subsets, best_order_below
from minsum.solver.incumbent import Bound, Incumbent
from minsum.toolkit.budget import WORK_PER_STEP, Budget, BudgetMeter

MAX_JOBS = 12
"""Up to this many jobs the search takes a fraction of a second."""


def suits(problem: Problem) -> bool:
    return len(problem) <= MAX_JOBS


def prove_small(incumbent: Incumbent, budget: Budget) -> None:
    """Offer a best order and its proof, or nothing if the budget ends first."""
    if incumbent.is_closed:
        return
    cost, meter = incumbent.cost, BudgetMeter(budget)
    try:
        best = best_order_below(incumbent.problem, cost, meter)
    except Rejected:
        return
    if best is not None:
        _, cost, order = best
        incumbent.offer_order(order, cost)
    incumbent.offer_bound(Bound(cost, Subsets(cost), meter.spent * WORK_PER_STEP / 1e6))
