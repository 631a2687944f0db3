"""The jobs that a proof is about, numbered so that ties fall in its favour."""

from collections.abc import Iterable

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Witness
from minsum.core.witnesses.blocks import Block, Blocks
from minsum.core.witnesses.exchanges import end_range, run_end
from minsum.core.witnesses.walks import multiplier_room
from minsum.solver.incumbent import Incumbent
from minsum.solver.search.orders import restricted

MAX_JOBS = 500
MAX_RUNS = 12_000_000
_SCALES = (1000, 100, 10, 1)


class Focus:
    """Leaves out the jobs that are on time even when last, and numbers the rest by due date.

    The core breaks ties by job number, and few walks keep to the order of the due dates.
    `scale` is the finest denominator for multipliers that cannot overflow, or 0 if none is.
    """

    def __init__(self, whole: Problem) -> None:
        jobs = sorted(range(len(whole)), key=lambda job: (whole.due[job], whole.duration[job]))
        horizon = max(whole.release, default=0) + sum(whole.duration)
        self._carefree: list[int] = []
        while jobs and whole.due[jobs[-1]] >= horizon:
            self._carefree.append(jobs.pop())
            horizon -= whole.duration[self._carefree[-1]]
        self._jobs = tuple(jobs)
        self.problem = problem = whole.part(jobs)
        needed = sum(problem.weight) * max(problem.duration, default=0)
        roomy = (s for s in _SCALES if multiplier_room(problem, s) >= 4 * s * needed)
        self.scale = next(roomy, 0)

    @property
    def runs(self) -> int:
        """Return the jobs times the ticks, which is about the size of the first network."""
        return len(self.problem) * (end_range(self.problem)[1] + 1)

    @property
    def fits(self) -> bool:
        return self.scale > 0 and len(self.problem) <= MAX_JOBS and self.runs <= MAX_RUNS

    def narrow(self, whole_order: Iterable[int]) -> list[int]:
        return restricted(whole_order, self._jobs)

    def widen(self, order: Iterable[int]) -> list[int]:
        return [self._jobs[job] for job in order] + self._carefree[::-1]

    def wrap(self, witness: Witness) -> Witness:
        """Return the witness for the whole problem."""
        return Blocks((Block(self._jobs, witness),))


def is_loose(incumbent: Incumbent) -> bool:
    """Say whether jobs arrive about as fast as they are done, and most of them are on time."""
    problem, free, late = incumbent.problem, 0, 0
    for job in incumbent.order:
        free = run_end(free, problem.release[job], problem.duration[job])
        late += free > problem.due[job]
    return 2 * late < len(problem) and 3 * max(problem.release) >= 2 * sum(problem.duration)
