"""Proofs of optimality, by walks or by sets. docs/walks.md tells how each is found.

The work of walks grows with the number of jobs times the number of ticks, and that of sets with
the number of jobs that wait at once. So ask `suits` or `suits_sets` first.
"""

from minsum.core.problem import Problem
from minsum.solver.bounds.exact.focus import MAX_JOBS, Focus, is_loose
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget

__all__ = ["are_walks_quick", "prove", "prove_by_sets", "prove_crowd", "suits", "suits_sets"]

_FEW_RUNS, _FEW_LOOSE_RUNS = 2_000_000, 400_000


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
    """Do as `prove` does, by sets. It gives up early where they gain little over prices."""
    if suits_sets(incumbent.problem) and not (incumbent.is_closed or budget.is_spent):
        from minsum.solver.bounds.exact import sets

        sets.prove(incumbent, budget)


def prove_crowd(incumbent: Incumbent, budget: Budget) -> None:
    """If due dates are loose, prove that the most crowded jobs alone cost as much as all do."""
    if suits_sets(incumbent.problem) and is_loose(incumbent):
        from minsum.solver.bounds.exact import crowds, sets

        for crowd in crowds.growing(incumbent, budget):
            prove(crowd.part, budget.share(0.6))
            crowd.report()
            # Labels that cost nothing all tie, so their bound comes all at once or not at all.
            sets.prove(crowd.part, budget, persists=True)
            crowd.report()
            if not crowd.part.is_closed:
                return


def are_walks_quick(incumbent: Incumbent) -> bool:
    """With loose due dates, multipliers prune little, so only a small network is quick."""
    focus = Focus(incumbent.problem)
    return focus.fits and focus.runs <= (_FEW_LOOSE_RUNS if is_loose(incumbent) else _FEW_RUNS)
