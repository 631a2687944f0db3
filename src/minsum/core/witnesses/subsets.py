"""A search of all orders, set by set. Its work depends on the number of jobs, not on their times.

Costs never fall with time. So of two starts that have run the same jobs, one that ends no later
and has cost no more is as good; and no job that waits can cost less than if it ran next.
"""

from dataclasses import dataclass

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness

Start = tuple[int, int, tuple[int, ...]]
"""When the first jobs of an order end, what they cost, and those jobs."""


@dataclass(frozen=True)
class Subsets(Witness):
    """Gives the optimum, or `ceiling` if that is less."""

    kind = "subsets"

    ceiling: int

    def derive(self, problem: Problem, meter: Meter) -> int:
        best = best_order_below(problem, self.ceiling, meter)
        return self.ceiling if best is None else best[1]


def best_order_below(problem: Problem, ceiling: int, meter: Meter) -> Start | None:
    """Return a cheapest order, or None if none costs less than `ceiling`."""
    count, release, duration = len(problem), problem.release, problem.duration
    layer: dict[int, list[Start]] = {0: [(0, 0, ())]}
    for size in range(count):
        longer: dict[int, list[Start]] = {}
        for done, starts in layer.items():
            waiting = [job for job in range(count) if not done >> job & 1]
            least = ceiling
            for free, cost, order in sorted(starts):
                if cost >= least:
                    continue
                least = cost
                meter.spend(count * (20 + size))
                ends = [max(free, release[job]) + duration[job] for job in waiting]
                costs = list(map(problem.cost, waiting, ends))
                if cost + sum(costs) < ceiling:
                    for job, end, more in zip(waiting, ends, costs, strict=True):
                        start = end, cost + more, (*order, job)
                        longer.setdefault(done | 1 << job, []).append(start)
        layer = longer
    orders = (start for starts in layer.values() for start in starts if start[1] < ceiling)
    return min(orders, key=lambda start: start[1], default=None)
