"""Prices on an adaptive grid: a bound whose effort does not depend on the unit of time."""

import time
from contextlib import suppress

from minsum.core.errors import Rejected
from minsum.core.witnesses.prices import Prices
from minsum.solver.bounds.checking import checked_bound
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget, BudgetMeter

__all__ = ["WORK_PER_TRIAL", "find_prices", "raise_prices"]

WORK_PER_TRIAL = 0.4
"""A trial is one start of one job, which is what the core's check of prices consists of."""

_TRIALS_PER_WORK = 0.3
_MOST_TRIALS = 6_000_000
_MOST_TRIALS_PER_JOB = 6000
_LEAST_TRIALS_PER_JOB = 8
_FIRST_WORK_PER_JOB = 100
_MOST_WORK_PER_JOB = 30_000
_GROWTH = 6
_CHECKS = 2.5
"""Time is kept for the check here and the final one, with some to spare."""


def raise_prices(incumbent: Incumbent, budget: Budget) -> None:
    """Offer the bounds of ever finer tariffs, and return once finer ones would gain little.

    It stops in time for its last bound to be checked again.
    """
    count = len(incumbent.problem)
    work: float = _FIRST_WORK_PER_JOB * count
    slowness, last_value, is_last = 1.0, 0, False
    while not (is_last or incumbent.is_closed or budget.is_spent):
        left = budget.work_left if budget.is_repeatable else budget.seconds_left * 1e6 / slowness
        affordable = left / (1 + _CHECKS * _TRIALS_PER_WORK * WORK_PER_TRIAL)
        if (most := min(affordable, _MOST_WORK_PER_JOB * count)) < work * _GROWTH / 2:
            work, is_last = most, True
        trials = min(work * _TRIALS_PER_WORK, _MOST_TRIALS)
        usual_seconds = trials * WORK_PER_TRIAL / 1e6
        kept = 0 if budget.is_repeatable else _CHECKS * usual_seconds * slowness
        search = Budget(budget.seconds_left - kept, parent=budget)
        if prices := find_prices(incumbent, search, work, trials):
            with suppress(Rejected):  # The meter gives up if the budget ends during the check.
                started = time.monotonic()
                bound = checked_bound(incumbent.problem, prices, BudgetMeter(budget))
                incumbent.offer_bound(bound)
                slowness = max(1.0, (time.monotonic() - started) / (usual_seconds + 0.01))
                gain, gap = bound.value - last_value, incumbent.cost - bound.value
                is_last |= last_value > 0 and 0 <= 50 * gain < gap
                last_value = bound.value
        work *= _GROWTH


def find_prices(incumbent: Incumbent, budget: Budget, work: float, trials: float) -> Prices | None:
    """Return prices that the core can check in about `trials`, or None if that is too few.

    The search uses up to `work`, and hurries if the budget's clock runs ahead of that.
    """
    count = len(incumbent.problem)
    trials = min(trials, _MOST_TRIALS, _MOST_TRIALS_PER_JOB * count)
    if trials < _LEAST_TRIALS_PER_JOB * count or incumbent.is_closed or budget.is_spent:
        return None
    from minsum.solver.bounds.prices.annealing import anneal

    return Prices(anneal(incumbent, budget, min(work, _MOST_WORK_PER_JOB * count), trials))
