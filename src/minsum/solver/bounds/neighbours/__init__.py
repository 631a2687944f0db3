"""Bounds for queues that are too long to prove, by the cheapest walk. See docs/neighbours.md.

Their work grows with the ticks, so ask `is_worthwhile` first.
"""

from collections.abc import Iterator
from contextlib import suppress

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import MAX_STEPS, Witness
from minsum.core.witnesses.exchanges import end_range
from minsum.core.witnesses.neighbours import fits_arrays
from minsum.solver.bounds.checking import ReceiptMeter, checked_bound
from minsum.solver.bounds.exact.focus import Focus
from minsum.solver.bounds.prices import find_prices
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.orders import has_long_jobs, offer, order_cost, queue_length
from minsum.toolkit.budget import Budget

_MOST_TICKS = 120_000
_LONGEST_QUEUE = 35
"""Where more jobs wait at once, too many runs are nearly cheapest to watch them all."""
_PRICE_WORK_PER_JOB, _TRIALS_PER_WORK = 1500, 0.3
_SEARCH_WORK_PER_TICK, _CHECK_WORK_PER_TICK = 45, 35
_RUNS_PER_WORK, _STEPS_PER_WORK = 100, 35


def suits(problem: Problem) -> bool:
    """Beside a long job a walk omits the short ones that it would hold up, and tolls do better."""
    if problem.is_step or problem.page is not None or not len(problem) or has_long_jobs(problem):
        return False
    return _ticks(problem) <= _MOST_TICKS and fits_arrays(problem, 1, 2 * _ticks(problem))


def is_worthwhile(incumbent: Incumbent, work: float, steps: float = MAX_STEPS) -> bool:
    """Say whether this much work is enough, the check included, and the core's steps for that."""
    problem = incumbent.problem
    if not suits(problem) or queue_length(problem, incumbent.order) > _LONGEST_QUEUE:
        return False
    searching = _PRICE_WORK_PER_JOB * len(problem) + _SEARCH_WORK_PER_TICK * _ticks(problem)
    checking = _to_check(problem)
    return searching + checking < work and _STEPS_PER_WORK * checking < steps


def raise_bound(incumbent: Incumbent, budget: Budget) -> None:
    with suppress(Rejected):  # The meter gives up if the time has ended.
        for witness in witnesses(incumbent, budget):
            meter = ReceiptMeter(Budget(budget.seconds_left))
            incumbent.offer_bound(checked_bound(incumbent.problem, witness, meter))
            budget.spend(meter.spent / _STEPS_PER_WORK)


def witnesses(incumbent: Incumbent, budget: Budget) -> Iterator[Witness]:
    """Yield prices, and then the walk that starts from them, leaving the budget for its check."""
    from minsum.solver.bounds.neighbours.search import WalkSearch

    focus = Focus(incumbent.problem)
    problem, order = focus.problem, focus.narrow(incumbent.order)
    own = Incumbent(problem, order, order_cost(problem, order))
    work = _PRICE_WORK_PER_JOB * len(problem)
    if prices := find_prices(own, budget.share(0.4), work, _TRIALS_PER_WORK * work):
        offer(incumbent, focus.widen(own.order))
        yield focus.wrap(prices)
        if incumbent.is_closed:
            return
        if walk := WalkSearch(own, prices.tariff, budget).run(1.2 * _to_check(problem)):
            yield focus.wrap(walk)


def _ticks(problem: Problem) -> int:
    return end_range(problem)[0] + 3 * max(problem.duration)


def _to_check(problem: Problem) -> float:
    return _ticks(problem) * (_CHECK_WORK_PER_TICK + len(problem) / _RUNS_PER_WORK)
