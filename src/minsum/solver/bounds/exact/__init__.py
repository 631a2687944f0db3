"""Proofs of optimality, by walks or by sets. docs/walks.md tells how each is found.

The work of walks grows with the number of jobs times the number of ticks, and that of sets with
the number of jobs that wait at once. So ask `suits` or `suits_sets` first.
"""

from minsum.core.problem import Problem
from minsum.solver.bounds.exact.focus import MAX_JOBS, Focus, is_loose
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget

__all__ = ["prove", "prove_by_sets", "suits", "suits_sets"]

_MOST_RUNS_OF_QUICK_WALKS = 2_000_000
_FEWEST_RUNS_WORTH_PRICES = 200_000


def suits(problem: Problem) -> bool:
    """Say whether the network of all walks fits in memory, and its values in 64 bits."""
    return problem.page is None and Focus(problem).fits


def prove(incumbent: Incumbent, budget: Budget) -> None:
    """Offer ever better bounds, and any better order, until the gap closes or the budget ends.

    It stops in time for its last bound to be checked, and does nothing unless `suits`.
    """
    if suits(incumbent.problem) and not (incumbent.is_closed or budget.is_spent):
        from minsum.solver.bounds.exact.sublimation import Sublimation

        Sublimation(incumbent, budget).run()


def suits_sets(problem: Problem) -> bool:
    return problem.page is None and len(problem) <= MAX_JOBS


def prove_by_sets(incumbent: Incumbent, budget: Budget) -> None:
    """Do as `prove` does, by sets, unless walks are likely to be quicker.

    Where walks could follow, it leaves them half of the budget.
    """
    if not suits_sets(incumbent.problem) or incumbent.is_closed or budget.is_spent:
        return
    focus = Focus(incumbent.problem)
    most = _FEWEST_RUNS_WORTH_PRICES if is_loose(incumbent) else _MOST_RUNS_OF_QUICK_WALKS
    if not focus.fits or focus.runs > most:
        from minsum.solver.bounds.exact import sets

        sets.prove(incumbent, budget.share(0.5) if focus.fits else budget)
