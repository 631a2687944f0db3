"""Proofs under a workshop's rules: price the routes, sift them, and price what is left again.

The work grows with the square of the jobs times the ticks of working time.
"""

from minsum.core.workshop.problem import Workshop
from minsum.solver.incumbent import Incumbent
from minsum.solver.workshop.orders import merit_of, workshop_of
from minsum.toolkit.budget import Budget

MAX_ARCS = 50_000_000
_ARCS_PER_WORK = 4
"""With less work than this for each arc of the first network, no bound would come of it."""
_MARGINS = 2, 8, 40
"""How many mean durations the horizon lies beyond the best order's finish, attempt by attempt."""


def prove(incumbent: Incumbent, budget: Budget) -> None:
    """Offer ever better bounds, and any better order, until the gap closes or the budget ends.

    Without an order, it does so only for jobs without weights, where the aim is to refute them.
    """
    workshop = workshop_of(incumbent)
    work = budget.work_left if budget.is_repeatable else 1e6 * budget.seconds_left
    for margin in _MARGINS:
        horizon = _horizon(incumbent, margin)
        if horizon is None or _arcs(workshop, horizon) > min(MAX_ARCS, _ARCS_PER_WORK * work):
            return
        from minsum.solver.workshop.routes.proving import Proof

        (proof := Proof(incumbent, horizon, budget)).run()
        if not proof.needs_more_horizon:
            return


def _horizon(incumbent: Incumbent, margin: int) -> int | None:
    workshop = workshop_of(incumbent)
    if not any(workshop.duration):
        return None
    if merit := merit_of(workshop, incumbent.order):
        spare = margin * (sum(workshop.duration) + merit.changeover) // len(workshop)
        return workshop.rules.calendar.worked(merit.finish) + spare
    return None if any(workshop.weight) else max([*workshop.opens, *filter(None, workshop.closes)])


def _arcs(workshop: Workshop, horizon: int) -> int:
    return (len(workshop) ** 2 + 100) * (horizon - min(workshop.opens))
