"""Exact answers for a handful of jobs with rules, in any time unit and without the compiler."""

from collections.abc import Iterator
from contextlib import suppress

from minsum.core.errors import Rejected
from minsum.core.witnesses.subsets import Move, best_order_below, moves_under_rules
from minsum.solver.bounds.small import prove_small
from minsum.solver.incumbent import Incumbent
from minsum.solver.workshop.orders import merit_of, offer, workshop_of
from minsum.toolkit.budget import Budget, BudgetMeter


def prove(incumbent: Incumbent, budget: Budget) -> None:
    """Offer a best order and its proof, or the proof that there is none, if the budget allows."""
    trial = Incumbent(incumbent.problem, incumbent.order, incumbent.cost)
    prove_small(trial, budget)
    if trial.order:
        offer(incumbent, trial.order)
    incumbent.offer_bound(trial.bound)


def tidy(incumbent: Incumbent, budget: Budget) -> bool:
    """Offer the order of least cost, then changeover, then finish. Say if the budget sufficed."""
    workshop = workshop_of(incumbent)
    if not (merit := merit_of(workshop, incumbent.order)):
        return True
    unit = merit.changeover + 1

    def moves(done: int, family: int, free: int, room: int) -> Iterator[Move]:
        for job, state, end, cost in moves_under_rules(
            workshop, done, family, free, -(-room // unit)
        ):
            setup = workshop.rules.setup_time(family, job) if workshop.duration[job] else 0
            yield job, state, end, cost * unit + setup

    # An order that is any dearer passes this ceiling, even with no changeover at all.
    with suppress(Rejected):
        if best := best_order_below(workshop, (merit.cost + 1) * unit, BudgetMeter(budget), moves):
            offer(incumbent, best[2])
        return True
    return False
