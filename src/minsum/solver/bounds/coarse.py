"""Bounds for finely timed jobs: round them to ticks long enough to walk, and prove that optimum.

This is for long queues, where the search over sets has too many choices.
"""

from minsum.core.problem import Problem
from minsum.core.witnesses.coarse import Coarse, Coarsening
from minsum.core.witnesses.exchanges import end_range
from minsum.solver.bounds import exact
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.search.local import improve
from minsum.solver.search.orders import offer, order_cost, restricted
from minsum.toolkit.budget import Budget

_MAX_JOBS = 300
_SIZES = (500_000, 2_000_000, 8_000_000)
"""The networks to try, in jobs times ticks."""
_SEARCH_WORK_PER_PAIR = 10


def suits(problem: Problem) -> bool:
    """Say whether the problem has too many ticks to prove as it is, but few enough jobs."""
    return problem.page is None and len(problem) <= _MAX_JOBS and not exact.suits(problem)


def raise_bound(incumbent: Incumbent, budget: Budget) -> None:
    """Prove ever finer roundings, leaving out those that could not beat the bound."""
    for runs in _SIZES:
        if incumbent.is_closed or budget.is_spent:
            return
        attempt = Attempt(incumbent, runs)
        if attempt.promise > incumbent.bound.value and not attempt.prove(budget):
            return


class Attempt:
    """The problem, rounded so that its jobs times its ticks come to about `runs`."""

    def __init__(self, incumbent: Incumbent, runs: int) -> None:
        fine, self._incumbent = incumbent.problem, incumbent
        self._tick = len(fine) * end_range(fine)[1] // runs + 1
        self._rounding = Coarsening(fine, self._tick)
        problem, order = self._rounding.problem, restricted(incumbent.order, self._rounding.jobs)
        self._rounded = Incumbent(problem, order, order_cost(problem, order))

    @property
    def promise(self) -> int:
        """Return the most that the bound can come to."""
        return self._rounding.scaled_back(self._rounded.cost)

    def prove(self, budget: Budget) -> bool:
        """Offer the bound that the budget allows, and say whether it is the rounded optimum."""
        rounded, jobs = self._rounded, self._rounding.jobs
        improve(rounded, Budget(work=_SEARCH_WORK_PER_PAIR * len(jobs) ** 2, parent=budget), 0)
        exact.prove(rounded, budget)
        if len(jobs) == len(self._incumbent.problem):
            offer(self._incumbent, [jobs[job] for job in rounded.order])
        value, witness = self._rounding.scaled_back(rounded.bound.value), rounded.bound.witness
        seconds = rounded.bound.seconds_to_check
        self._incumbent.offer_bound(Bound(value, Coarse(self._tick, witness), seconds))
        return rounded.is_closed
