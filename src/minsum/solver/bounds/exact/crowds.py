"""With loose due dates, a crowd of jobs causes all of the cost, and the others only slow a proof.

Any subset's optimum is a bound. So this tries growing subsets, the most crowded jobs first.
"""

from collections.abc import Iterator

import numpy as np

from minsum.core.problem import Problem
from minsum.core.witnesses.blocks import Block, Blocks, block_problem
from minsum.solver.bounds.exact.kernels import Reals
from minsum.solver.incumbent import Bound, Incumbent
from minsum.solver.search.local import improve
from minsum.solver.search.orders import offer, order_cost, restricted
from minsum.toolkit.budget import Budget

_FEWEST_JOBS = 8
_GROWTH = 1.25
_SEARCH_WORK_PER_PAIR = 10


class Crowd:
    """Some of the jobs, on a clock of their own. `part` is their incumbent."""

    def __init__(self, whole: Incumbent, jobs: tuple[int, ...]) -> None:
        self._whole, self._jobs = whole, jobs
        self._origin = min(whole.problem.release[job] for job in jobs)
        problem = block_problem(whole.problem, jobs, self._origin)
        order = restricted(whole.order, jobs)
        self.part = Incumbent(problem, order, order_cost(problem, order))

    def report(self) -> None:
        """Offer the part's bound to the whole, and its order too if it holds every job."""
        if len(self._jobs) == len(self._whole.problem):
            offer(self._whole, [self._jobs[job] for job in self.part.order])
        bound = self.part.bound
        witness = Blocks((Block(self._jobs, bound.witness, self._origin),))
        self._whole.offer_bound(Bound(bound.value, witness, bound.seconds_to_check))


def growing(incumbent: Incumbent, budget: Budget) -> Iterator[Crowd]:
    """Yield the crowds that seem to cost as much as all jobs do. The last is all jobs."""
    count, overload = len(incumbent.problem), overloads(incumbent.problem)
    levels, size = np.sort(overload)[::-1], 0
    while size < count and not (incumbent.is_closed or budget.is_spent):
        size = min(count, max(_FEWEST_JOBS, int(_GROWTH * size)))
        crowd = Crowd(incumbent, tuple(np.flatnonzero(overload >= levels[size - 1]).tolist()))
        size = len(crowd.part.problem)
        if size < count and crowd.part.cost >= incumbent.cost:
            improve(crowd.part, Budget(work=_SEARCH_WORK_PER_PAIR * size**2, parent=budget), 0)
        if size == count or crowd.part.cost >= incumbent.cost:
            yield crowd


def overloads(problem: Problem) -> Reals:
    """Return, for each job, the most by which an interval that holds its window is overloaded.

    An interval's load is the work of the jobs that are released and due within it.
    """
    horizon = max(problem.release) + sum(problem.duration)
    columns = problem.release, problem.duration, problem.due
    release, duration, due = np.array([[min(t, horizon) / horizon for t in c] for c in columns])
    due = np.maximum(due, release + duration)
    starts, ends = np.sort(release), np.sort(due)
    windows = starts.searchsorted(release), ends.searchsorted(due, "right") - 1
    work = np.zeros((len(problem), len(problem)))
    np.add.at(work, windows, duration)
    excess = work[::-1].cumsum(axis=0)[::-1].cumsum(axis=1) - (ends - starts[:, None])
    from_earlier = np.maximum.accumulate(excess, axis=0)
    most: Reals = np.maximum.accumulate(from_earlier[:, ::-1], axis=1)[:, ::-1][windows]
    return most
