"""What the table of methods runs for a workshop. The compiler is loaded only when it is needed."""

from dataclasses import replace

from minsum.solver.bounds.small import MAX_JOBS
from minsum.solver.turn import Turn
from minsum.solver.workshop import conflicts, routes, small
from minsum.solver.workshop.dispatch import offer_dispatched

_OPENING_WORK_PER_JOB, _MOST_OPENING_WORK = 6000, 1_000_000
_MOST_JOBS_BY_SUBSETS = 20
_TIDYING_WORK = 1_000_000


def begin(turn: Turn) -> None:
    offer_dispatched(turn.incumbent)
    conflicts.seek_overbooking(turn.incumbent)
    if len(turn.incumbent.problem) <= MAX_JOBS:
        small.prove(turn.incumbent, turn.budget)


def search(turn: Turn) -> None:
    from minsum.solver.workshop import annealing

    annealing.improve(turn.incumbent, turn.budget, turn.seed)


def search_briefly(turn: Turn) -> None:
    work = min(_OPENING_WORK_PER_JOB * len(turn.incumbent.problem), _MOST_OPENING_WORK)
    search(replace(turn, budget=turn.budget.share(0.2, at_most=work)))


def search_ahead(turn: Turn) -> None:
    work = 5 * _OPENING_WORK_PER_JOB * len(turn.incumbent.problem)
    search(replace(turn, budget=turn.budget.share(0.3, at_most=work)))


def decide(turn: Turn) -> None:
    """Seek a conflict or a first order, for ever longer. The bounds need that order."""
    incumbent, budget, work = turn.incumbent, turn.budget, _MOST_OPENING_WORK
    while not (incumbent.has_order or incumbent.is_closed or budget.is_spent):
        conflicts.seek(incumbent, budget.share(0.7, at_most=3 * work))
        if not incumbent.has_order:
            search(Turn(incumbent, budget.share(1, at_most=work), turn.seed + work))
        work *= 4


def prove_by_routes(turn: Turn) -> None:
    routes.prove(turn.incumbent, turn.budget)


def try_subsets(turn: Turn) -> None:
    """This takes no longer in a fine time unit, where there are too many routes."""
    if len(turn.incumbent.problem) <= _MOST_JOBS_BY_SUBSETS:
        small.prove(turn.incumbent, turn.budget.share(0.3))


def finish(turn: Turn) -> None:
    """Make a conflict small, or look among the best orders for less changeover."""
    incumbent, briefly = turn.incumbent, turn.budget.share(0.5, at_most=_TIDYING_WORK)
    if not incumbent.has_order:
        if incumbent.is_closed:
            conflicts.shrink(incumbent, turn.budget)
    elif len(incumbent.problem) > MAX_JOBS or not small.tidy(incumbent, briefly):
        from minsum.solver.workshop import annealing

        annealing.tidy(incumbent, turn.budget, turn.seed)
