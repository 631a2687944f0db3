"""A search of all orders, set by set. Its work depends on the number of jobs, not on their times.

Costs never fall with time. So of two starts that have run the same jobs and leave the same
setup, one that ends no later and has cost no more is as good; and no job that waits can cost less
than if it ran next.
A broadcast is named by the latest request that it serves, and takes its page's earlier ones along.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter, Witness
from minsum.core.witnesses.tariff import Bill, Tariff
from minsum.core.workshop.problem import Workshop

Start = tuple[int, int, tuple[int, ...]]
"""When the first jobs of an order end, what they cost, and those jobs."""
Move = tuple[int, tuple[int, int], int, int]
"""A job to run next; then the set of jobs done and the last family, the free time, and the cost."""
Moves = Callable[[int, int, int, int], Iterator[Move]]
"""From the jobs done, the last family, the free time, and a cost that the rest must stay below."""
NO_PRICES = Tariff(1, (), ())


@dataclass(frozen=True)
class Subsets(Witness):
    """Gives the optimum, or `ceiling` if that is less. A tariff only shortens the search."""

    kind = "subsets"
    suits_broadcast = suits_workshop = True

    ceiling: int
    tariff: Tariff = NO_PRICES

    def derive(self, problem: Problem, meter: Meter) -> int:
        meter.spend(10 * len(self.tariff.ends))
        if suits_arrays(problem, self.tariff):
            from minsum.core.witnesses.subsets_numpy import PricedSearch

            return PricedSearch(problem, self.tariff, meter).least_cost(self.ceiling, meter)
        best = best_order_below(problem, self.ceiling, meter)
        return self.ceiling if best is None else best[1]


def suits_arrays(problem: Problem, tariff: Tariff) -> bool:
    """Say whether there are prices, for jobs without pages or rules, and all sums fit 60 bits."""
    total = Bill(tariff).total
    if not (tariff.ends and len(problem)) or problem.page or isinstance(problem, Workshop):
        return False
    latest = max(*problem.due, tariff.ends[-1]) + sum(problem.duration)
    return tariff.denominator * sum(problem.weight) * latest + (len(problem) + 2) * total < 2**60


def best_order_below(
    problem: Problem, ceiling: int, meter: Meter, moves: Moves | None = None
) -> Start | None:
    """Return a cheapest order, the first to end, or None if none costs less than `ceiling`."""
    count, first_family, steps = len(problem), 0, 20
    if isinstance(problem, Workshop):
        moves = moves or partial(moves_under_rules, problem)
        first_family, steps = problem.rules.first_family, problem.steps_to_end
    moves = moves or partial(_moves, problem)
    layers: dict[int, dict[tuple[int, int], list[Start]]] = {0: {(0, first_family): [(0, 0, ())]}}
    for size in range(count):
        held = sum(len(starts) for layer in layers.values() for starts in layer.values())
        for (done, family), starts in layers.pop(size, {}).items():
            least = ceiling
            for free, cost, order in sorted(starts):
                if cost >= least:
                    continue
                least = cost
                meter.spend(count * (steps + count * count // 8))
                meter.hold((held + count) * (600 + 8 * count))
                for job, state, end, more in moves(done, family, free, ceiling - cost):
                    layer = layers.setdefault(state[0].bit_count(), {})
                    layer.setdefault(state, []).append((end, cost + more, (*order, job)))
                    held += 1
    complete = layers.get(count, {}).values()
    orders = (start for starts in complete for start in starts if start[1] < ceiling)
    return min(orders, key=lambda start: (start[1], start[0]), default=None)


def _moves(problem: Problem, done: int, _: int, free: int, room: int) -> Iterator[Move]:
    release, page = problem.release, problem.page or ()
    waiting = [job for job in range(len(problem)) if not done >> job & 1]
    ends = [max(free, release[job]) + problem.duration[job] for job in waiting]
    costs = list(map(problem.cost, waiting, ends))
    if sum(costs) < room:
        for job, end, more in zip(waiting, ends, costs, strict=True):
            after = done | 1 << job
            for other in waiting if page else ():
                if page[other] == page[job] and release[other] <= release[job] and other != job:
                    after, more = after | 1 << other, more + problem.cost(other, end)
            yield job, (after, 0), end, more


def moves_under_rules(
    problem: Workshop, done: int, family: int, free: int, room: int
) -> Iterator[Move]:
    """A job may need less setup later than now, so its least cost is taken with none at all."""
    rules = problem.rules
    waiting = [job for job in range(len(problem)) if not done >> job & 1]
    for job in waiting:
        soonest = problem.end(free, rules.family[job], job)
        if soonest is None or (room := room - problem.cost(job, soonest)) <= 0:
            return
    for job in waiting:
        may_run = all(done >> other & 1 for other in rules.after[job])
        if may_run and (end := problem.end(free, family, job)) is not None:
            next_family, next_free = (
                (rules.family[job], end) if problem.duration[job] else (family, free)
            )
            yield job, (done | 1 << job, next_family), next_free, problem.cost(job, end)
