"""An instance under one objective, reduced to the small integers that witnesses speak of."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import gcd

from minsum.core.model import Instance
from minsum.core.numbers import Exact, quotient
from minsum.core.objectives import Objective, job_cost


@dataclass(frozen=True)
class Problem:
    """Jobs with duration >= 1, weight >= 1 and 0 <= release <= due, in ticks.

    Some best schedule starts every job on a whole tick, so the optimum is an integer.
    Flow time is the ramp with due = release. Under a step, every job alone can be on time.
    `page` numbers the pages for broadcast, and is None otherwise.
    """

    release: tuple[int, ...]
    duration: tuple[int, ...]
    weight: tuple[int, ...]
    due: tuple[int, ...]
    is_step: bool = False
    page: tuple[int, ...] | None = None

    def __len__(self) -> int:
        return len(self.release)

    @property
    def ceiling(self) -> int:
        """Return a cost above that of every order."""
        return sum(self.weight) * (max(self.release, default=0) + sum(self.duration)) + 1

    def cost(self, job: int, end: int) -> int:
        return job_cost(self.is_step, self.weight[job], self.due[job], end)

    def part(self, jobs: Sequence[int]) -> "Problem":
        """Return the problem of these jobs alone, numbered in this order, on the same clock."""

        def pick(column: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(column[job] for job in jobs)

        columns = pick(self.release), pick(self.duration), pick(self.weight), pick(self.due)
        return Problem(*columns, self.is_step, None if self.page is None else pick(self.page))


@dataclass(frozen=True)
class Reduction:
    """A problem, and the way back: its job i is `jobs[i]`, its time t is `origin + t * tick`."""

    instance: Instance
    objective: Objective
    problem: Problem
    jobs: tuple[int, ...]
    origin: int
    tick: int
    fixed_cost: Fraction
    cost_unit: Fraction

    def in_user_units(self, cost: Exact) -> Exact:
        return quotient(self.fixed_cost + cost * self.cost_unit, 1)


def reduce(instance: Instance, objective: Objective) -> Reduction:
    """Set aside the cost that no schedule changes, and divide out the units."""
    columns = instance.release, instance.duration, instance.weight, objective.free_until(instance)
    essence = Essence(*columns, objective.is_step)
    problem, scale = essence.problem, objective.cost_scale(instance, instance.time_scale)
    if objective.is_broadcast:
        numbers: dict[str | None, int] = {}
        pages = (numbers.setdefault(instance.page[job], len(numbers)) for job in essence.jobs)
        problem = replace(problem, page=tuple(pages))
    costs = Fraction(essence.fixed_cost, scale), Fraction(essence.cost_unit, scale)
    return Reduction(
        instance, objective, problem, essence.jobs, essence.origin, essence.tick, *costs
    )


class Essence:
    """The problem within any columns: their cost is `fixed_cost` + its cost * `cost_unit`."""

    def __init__(
        self,
        release: Sequence[int],
        duration: Sequence[int],
        weight: Sequence[int],
        free_until: Sequence[int | None],
        is_step: bool,
    ) -> None:
        jobs: list[int] = []
        dues: list[int] = []
        self.fixed_cost = 0
        for job, due in enumerate(free_until):
            if due is None:
                continue
            if is_step and release[job] + duration[job] > due:
                self.fixed_cost += weight[job]
                continue
            self.fixed_cost += job_cost(is_step, weight[job], due, release[job])
            if duration[job] > 0 and weight[job] > 0:
                jobs.append(job)
                dues.append(max(due, release[job]))

        self.jobs = tuple(jobs)
        self.origin = origin = min((release[job] for job in jobs), default=0)
        releases = [release[job] - origin for job in jobs]
        durations = [duration[job] for job in jobs]
        dues = [due - origin for due in dues]
        self.tick = tick = gcd(*releases, *durations, *dues) or 1
        weight_unit = gcd(*(weight[job] for job in jobs)) or 1
        self.cost_unit = weight_unit * (1 if is_step else tick)
        self.problem = Problem(
            tuple(time // tick for time in releases),
            tuple(time // tick for time in durations),
            tuple(weight[job] // weight_unit for job in jobs),
            tuple(time // tick for time in dues),
            is_step,
        )
