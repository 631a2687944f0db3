"""Prices and tolls on an adaptive grid: bounds whose effort does not depend on the unit of time."""

import time
from contextlib import suppress

from minsum.core.errors import Rejected
from minsum.core.witnesses.prices import Prices
from minsum.core.witnesses.tariff import Tariff
from minsum.core.witnesses.tolls import Tolls
from minsum.solver.bounds.checking import ReceiptMeter, checked_bound
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.orders import has_long_jobs, queue_length
from minsum.toolkit.budget import Budget

__all__ = ["WORK_PER_TRIAL", "branch", "find_prices", "find_tolls", "raise_prices"]

WORK_PER_TRIAL = 0.4
"""A trial is one start of one job, which is what the core's check of prices consists of."""

_TRIALS_PER_WORK = 0.3
_MOST_TRIALS = 6_000_000
_MOST_TRIALS_PER_JOB = 6000
_LEAST_TRIALS_PER_JOB = 8
_LEAST_TRIALS_FOR_TOLLS = 80
_SHORT_QUEUE, _LONG_QUEUE = 12, 25
_FIRST_WORK_PER_JOB = 100
_MOST_WORK_PER_JOB = 30_000
_LEAST_WORK_FOR_CASES, _TRIALS_FOR_CASES = 6000, 200
_GROWTH = 6
_CHECKS = 1.6
"""Time is kept for the check, with some to spare."""


def raise_prices(incumbent: Incumbent, budget: Budget) -> None:
    """Offer the bounds of ever finer tariffs, and return once finer ones would gain little.

    It stops in time for its last bound to be checked.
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
        if prices := find_tolls(incumbent, search, work, trials):
            with suppress(Rejected):  # The meter gives up if the budget ends during the check.
                started = time.monotonic()
                bound = checked_bound(incumbent.problem, prices, ReceiptMeter(budget))
                incumbent.offer_bound(bound)
                slowness = max(1.0, (time.monotonic() - started) / (usual_seconds + 0.01))
                gain, gap = bound.value - last_value, incumbent.cost - bound.value
                is_last |= last_value > 0 and 0 <= 50 * gain < gap
                last_value = bound.value
        work *= _GROWTH


def branch(incumbent: Incumbent, budget: Budget) -> None:
    """Offer the bounds of ever more cases for the long jobs, and stop in time to check the last."""

    def spent() -> float:
        return budget.work_spent if budget.is_repeatable else time.monotonic() * 1e6

    def left() -> float:
        return budget.work_left if budget.is_repeatable else budget.seconds_left * 1e6

    count = len(incumbent.problem)
    if incumbent.is_closed or left() < _LEAST_WORK_FOR_CASES * count:
        return
    if not _wants_tolls(incumbent, _TRIALS_FOR_CASES * count):
        return
    from minsum.solver.bounds.prices.branching import Cases

    cases, checked, is_growing = Cases(incumbent, budget.share(0.7)), 0, True
    work_per_trial, work_per_split = WORK_PER_TRIAL, 0.0
    with suppress(Rejected):  # The meter gives up if the budget ends during a check.
        while not incumbent.is_closed:
            is_growing &= left() > work_per_split + _CHECKS * cases.trials * work_per_trial
            is_due = not is_growing or cases.trials > 2 * checked
            if is_due and cases.value > incumbent.bound.value and cases.trials != checked:
                before, checked, meter = spent(), cases.trials, ReceiptMeter(budget)
                incumbent.offer_bound(checked_bound(incumbent.problem, cases.witness(), meter))
                work_per_trial = (spent() - before) / checked
            if not is_growing:
                return
            before, is_growing = spent(), cases.grow(budget)
            work_per_split = spent() - before


def find_prices(incumbent: Incumbent, budget: Budget, work: float, trials: float) -> Prices | None:
    """Return prices that the core can check in about `trials`, or None if that is too few.

    The search uses up to `work`, and hurries if the budget's clock runs ahead of that.
    """
    found = _find(incumbent, budget, work, trials, has_tolls=False)
    return found and Prices(found[0])


def find_tolls(
    incumbent: Incumbent, budget: Budget, work: float, trials: float
) -> Prices | Tolls | None:
    """Do as `find_prices` does, and add tolls where they are likely to repay their check."""
    found = _find(incumbent, budget, work, trials, has_tolls=_wants_tolls(incumbent, trials))
    return found and (Tolls(*found) if found[1] else Prices(found[0]))


def _wants_tolls(incumbent: Incumbent, trials: float) -> bool:
    """A toll is for a job that could start at once, so it is of no use where all wait long."""
    problem = incumbent.problem
    if min(problem.release, default=0) == max(problem.release, default=0):
        return False
    queue, each = queue_length(problem, incumbent.order), trials / len(problem)
    # A job tries the tolls of all that arrive while it waits, so a longer queue needs more trials.
    if has_long_jobs(problem):
        return queue < max(_SHORT_QUEUE, each / 4)
    longest = max(_SHORT_QUEUE, min(_LONG_QUEUE, each / 40))
    return queue < longest and each >= _LEAST_TRIALS_FOR_TOLLS


def _find(
    incumbent: Incumbent, budget: Budget, work: float, trials: float, *, has_tolls: bool
) -> tuple[Tariff, tuple[Tariff, ...]] | None:
    count = len(incumbent.problem)
    trials = min(trials, _MOST_TRIALS, _MOST_TRIALS_PER_JOB * count)
    if trials < _LEAST_TRIALS_PER_JOB * count or incumbent.is_closed or budget.is_spent:
        return None
    from minsum.solver.bounds.prices.annealing import anneal

    work = min(work, _MOST_WORK_PER_JOB * count)
    return anneal(incumbent, budget, work, trials, has_tolls=has_tolls).best_tariffs(budget)
