"""The dual of the paper's LP (Lemma 3): prices for aligned schedules, with blocking costs.

Time is doubled. Each job shrinks to its class's size and moves to the next multiple of the
class's grid, which stays inside its old run (Lemma 2). There a job pays at least for its own
end, and also at least for the wait behind a larger job whose slot holds its release. So the two
together, the second charged to the larger job's slot, come to at most twice the optimum.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from minsum.core.errors import Rejected
from minsum.core.numbers import round_up
from minsum.core.objectives import job_cost
from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.suffix import Suffix
from minsum.core.witnesses.tariff import Bill, Tariff


@dataclass(frozen=True)
class SizeClass:
    size: int
    grid: int


@dataclass(frozen=True)
class AlignedPrices(Witness):
    """A job joins the last class with size + grid - 1 at most twice its duration.

    With `exchanges`, for steps of equal weight, a slot pays only for the jobs whose whole window
    it covers. Some best schedule pays nothing of that, since it may run the smaller job instead,
    so nothing is counted twice.
    """

    kind = "aligned-prices"

    classes: tuple[SizeClass, ...]
    tariff: Tariff
    exchanges: bool

    def derive(self, problem: Problem, meter: Meter) -> int:
        doublings = (not problem.is_step) + (not self.exchanges)
        return ceil(self.dual_value(problem, meter) / (1 << doublings))

    def dual_value(self, problem: Problem, meter: Meter) -> Fraction:
        """Return a lower bound on the LP's value, in doubled time."""
        if self.exchanges and (not problem.is_step or len(set(problem.weight)) > 1):
            raise Rejected("the exchange argument holds only for late jobs of equal weight")
        bill, scale = Bill(self.tariff), self.tariff.denominator
        total = -bill.total
        smaller: list[tuple[int, int]] = []
        for size_class, jobs in zip(self.classes, self._members(problem), strict=True):
            if jobs:
                blocking = self._blocking(problem, size_class, smaller, meter)
                total += _cheapest_slots(problem, size_class, jobs, blocking, bill, scale, meter)
                smaller += [(job, size_class.size) for job in jobs]
        least = sum(_cost(problem, job, 2 * problem.release[job] + size) for job, size in smaller)
        return least + Fraction(total, scale)

    def _members(self, problem: Problem) -> list[list[int]]:
        needs = [each.size + each.grid - 1 for each in self.classes]
        if needs != sorted(needs) or any(min(c.size, c.grid) < 1 for c in self.classes):
            raise Rejected("size classes must be positive and in ascending order")
        members: list[list[int]] = [[] for _ in needs]
        for job, duration in enumerate(problem.duration):
            if (fitting := bisect_right(needs, 2 * duration)) == 0:
                raise Rejected(f"no size class is small enough for a job of {duration} ticks")
            members[fitting - 1].append(job)
        return members

    def _blocking(
        self, problem: Problem, slots: SizeClass, smaller: list[tuple[int, int]], meter: Meter
    ) -> dict[int, int]:
        # Slots that overlap can far outnumber the jobs, so they are charged for their memory too.
        meter.spend(len(smaller) * (8 + 200 * ((slots.size - 1) // slots.grid)))
        blocking: dict[int, int] = {}
        for job, size in smaller:
            release = 2 * problem.release[job]
            least, needs = _cost(problem, job, release + size), 0 if self.exchanges else size
            first = round_up(max(0, release - slots.size + 1), slots.grid)
            for start in range(first, release + 1, slots.grid):
                rise = _cost(problem, job, start + slots.size + needs) - least
                blocking[start] = blocking.get(start, 0) + rise
        return blocking


def _cost(problem: Problem, job: int, end: int) -> int:
    return job_cost(problem.is_step, problem.weight[job], 2 * problem.due[job], end)


def _cheapest_slots(
    problem: Problem,
    slots: SizeClass,
    jobs: list[int],
    blocking: dict[int, int],
    bill: Bill,
    scale: int,
    meter: Meter,
) -> int:
    """Sum each job's least cost, blocking and price, which are linear between the starts tried."""
    size, grid = slots.size, slots.grid
    meter.spend(40 * (len(bill.ends) + len(blocking) + len(jobs)))
    on_time_from: dict[int, list[int]] = {}
    late_from: dict[int, list[int]] = {}
    for job in jobs:
        first = round_up(2 * problem.release[job], grid)
        on_time_from.setdefault(first, []).append(job)
        late = round_up(max(first, 2 * problem.due[job] - size + 1), grid)
        late_from.setdefault(late, []).append(job)
    turns = [*bill.ends, *(end - size for end in bill.ends), *blocking, *late_from]
    near = {round_up(turn, grid) + step for turn in turns for step in (-grid, 0)}
    starts = sorted(near.union(on_time_from, (start + grid for start in blocking)))

    best: dict[int, int] = {}
    later = Suffix()
    for start in reversed(starts[bisect_left(starts, min(on_time_from)) :]):
        price = bill.until(start + size) - bill.until(start)
        later.prepend(start, price + scale * blocking.get(start, 0))
        for job in late_from.get(start, ()):
            weight, due = scale * problem.weight[job], 2 * problem.due[job]
            ramp = later.least_with_slope(weight) + weight * (size - due)
            best[job] = weight if problem.is_step else ramp
        for job in on_time_from.get(start, ()):
            if start <= (last := 2 * problem.due[job] - size):
                best[job] = min(best[job], later.least_until(last))
    return sum(best.values())
