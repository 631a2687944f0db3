"""A bound at any size: drop the rules, and let the plain methods work on what is left."""

from collections.abc import Callable

from minsum.core.problem import Problem
from minsum.core.witnesses.relaxed import Relaxed, without_rules
from minsum.core.workshop.problem import Workshop
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.workshop.orders import offer, workshop_of

_SECONDS_PER_JOB = 10e-6


def loses_little(problem: Problem) -> bool:
    """Say whether the rules leave the machine's time as it is, so that the bound may be exact."""
    return isinstance(problem, Workshop) and not (problem.rules.has_setups or problem.rules.breaks)


def bound_without_rules(incumbent: Incumbent, improve: Callable[[Incumbent], None]) -> None:
    """Offer the plain problem's bound, and its order in case that keeps the rules."""
    workshop = workshop_of(incumbent)
    essence = without_rules(workshop, hard=False)
    improve(plain := Incumbent.without_order(essence.problem))
    value = essence.fixed_cost + essence.cost_unit * plain.bound.value
    seconds = plain.bound.seconds_to_check + _SECONDS_PER_JOB * len(workshop)
    offer(incumbent, (essence.jobs[job] for job in plain.order))
    incumbent.offer_bound(
        Bound(value, Relaxed(False, plain.bound.witness), seconds, plain.bound.receipts)
    )
