"""A bound for the same jobs in longer ticks, with starts and durations rounded down.

Rounding any schedule so leaves it feasible, and a job really ends no earlier than its rounded end
plus the rest of its duration. So the rounded jobs' optimum, scaled back, is at most the true one.
"""

from dataclasses import dataclass

from minsum.core.errors import Rejected
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness


@dataclass(frozen=True)
class Coarse(Witness):
    """The witness counts time in units of `tick`, and knows only the jobs that last that long."""

    kind = "coarse"

    tick: int
    witness: Witness

    def derive(self, problem: Problem, meter: Meter) -> int:
        if self.tick < 1:
            raise Rejected(f"a coarse tick has length {self.tick}")
        meter.spend(10 * len(problem))
        rounding = Coarsening(problem, self.tick)
        return rounding.scaled_back(self.witness.bound(rounding.problem, meter))


class Coarsening:
    """The rounded problem, whose job i is `jobs[i]`, and the way back for its costs."""

    def __init__(self, fine: Problem, tick: int) -> None:
        self.jobs: list[int] = []
        self._fixed, self._unit = 0, 1 if fine.is_step else tick
        releases, durations, dues = [], [], []
        for job in range(len(fine)):
            release, (duration, rest) = fine.release[job] // tick, divmod(fine.duration[job], tick)
            if duration == 0:
                self._fixed += fine.cost(job, fine.release[job] + rest)
                continue
            free = fine.due[job] - rest
            due = free // tick if fine.is_step else max(release, -(-free // tick))
            if release + duration >= due:  # It never ends before `due`, so this much is certain.
                self._fixed += fine.cost(job, due * tick + rest)
            self.jobs.append(job)
            releases.append(release)
            durations.append(duration)
            dues.append(due)
        weights = tuple(fine.weight[job] for job in self.jobs)
        self.problem = Problem(
            tuple(releases), tuple(durations), weights, tuple(dues), fine.is_step
        )

    def scaled_back(self, cost: int) -> int:
        return self._fixed + self._unit * cost
