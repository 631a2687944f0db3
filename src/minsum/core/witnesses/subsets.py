"""A search of all orders, set by set. Its work depends on the number of jobs, not on their times.

Costs never fall with time. So of two starts that have run the same jobs, one that ends no later
and has cost no more is as good; and no job that waits can cost less than if it ran next.
A broadcast is named by the latest request that it serves, and takes its page's earlier ones along.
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
    suits_broadcast = True

    ceiling: int

    def derive(self, problem: Problem, meter: Meter) -> int:
        best = best_order_below(problem, self.ceiling, meter)
        return self.ceiling if best is None else best[1]


def best_order_below(problem: Problem, ceiling: int, meter: Meter) -> Start | None:
    """Return a cheapest order, or None if none costs less than `ceiling`."""
    count, release, duration = len(problem), problem.release, problem.duration
    page = problem.page or ()
    layers: dict[int, dict[int, list[Start]]] = {0: {0: [(0, 0, ())]}}
    for size in range(count):
        for done, starts in layers.pop(size, {}).items():
            waiting = [job for job in range(count) if not done >> job & 1]
            least = ceiling
            for free, cost, order in sorted(starts):
                if cost >= least:
                    continue
                least = cost
                meter.spend(count * (20 + count * count // 8))  # Steep, to bound the memory too.
                ends = [max(free, release[job]) + duration[job] for job in waiting]
                costs = list(map(problem.cost, waiting, ends))
                if cost + sum(costs) < ceiling:
                    for job, end, more in zip(waiting, ends, costs, strict=True):
                        after = done | 1 << job
                        for other in waiting if page else ():
                            is_served = page[other] == page[job] and release[other] <= release[job]
                            if is_served and other != job:
                                after, more = after | 1 << other, more + problem.cost(other, end)
                        layer = layers.setdefault(after.bit_count(), {})
                        layer.setdefault(after, []).append((end, cost + more, (*order, job)))
    complete = layers.get(count, {}).values()
    orders = (start for starts in complete for start in starts if start[1] < ceiling)
    return min(orders, key=lambda start: start[1], default=None)
