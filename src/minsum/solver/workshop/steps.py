"""What the table of methods runs for a workshop. The compiler is loaded only when it is needed."""

from minsum.solver.bounds.small import MAX_JOBS
from minsum.solver.incumbent import Incumbent
from minsum.solver.workshop import conflicts, routes, small
from minsum.solver.workshop.dispatch import offer_dispatched
from minsum.toolkit.budget import Budget

_OPENING_WORK_PER_JOB, _MOST_OPENING_WORK = 6000, 1_000_000
_MOST_JOBS_BY_SUBSETS = 20
_TIDYING_WORK = 1_000_000


def begin(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    offer_dispatched(incumbent)
    conflicts.seek_overbooking(incumbent)
    if len(incumbent.problem) <= MAX_JOBS:
        small.prove(incumbent, budget)


def open_search(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    work = min(_OPENING_WORK_PER_JOB * len(incumbent.problem), _MOST_OPENING_WORK)
    search(incumbent, budget.share(0.2, at_most=work), seed)


def search_ahead(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    work = 5 * _OPENING_WORK_PER_JOB * len(incumbent.problem)
    search(incumbent, budget.share(0.3, at_most=work), seed)


def search(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    from minsum.solver.workshop import annealing

    annealing.improve(incumbent, budget, seed)


def refute(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """Seek a conflict or a first order, in ever longer turns. The bounds need that order."""
    work = _MOST_OPENING_WORK
    while not (incumbent.has_order or incumbent.is_closed or budget.is_spent):
        conflicts.seek(incumbent, budget.share(0.7, at_most=3 * work))
        if not incumbent.has_order:
            search(incumbent, budget.share(1, at_most=work), seed + work)
        work *= 4


def prove(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    routes.prove(incumbent, budget)


def try_subsets(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """This takes no longer in a fine time unit, where there are too many routes."""
    if len(incumbent.problem) <= _MOST_JOBS_BY_SUBSETS:
        small.prove(incumbent, budget.share(0.3))


def finish(incumbent: Incumbent, budget: Budget, seed: int) -> None:
    """Make a conflict small, or look among the best orders for less changeover."""
    if not incumbent.has_order:
        if incumbent.is_closed:
            conflicts.shrink(incumbent, budget)
    elif len(incumbent.problem) > MAX_JOBS or not small.tidy(
        incumbent, budget.share(0.5, at_most=_TIDYING_WORK)
    ):
        from minsum.solver.workshop import annealing

        annealing.tidy(incumbent, budget, seed)
