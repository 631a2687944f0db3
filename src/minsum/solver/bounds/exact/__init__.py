"""Proofs of optimality by successive sublimation, after Tanaka, Fujikuma and Araki.

The work grows with the number of jobs times the number of ticks, so ask `suits` first.
"""

from minsum.core.problem import Problem
from minsum.solver.bounds.exact.focus import Focus
from minsum.solver.incumbent import Incumbent
from minsum.toolkit.budget import Budget

__all__ = ["prove", "suits"]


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
