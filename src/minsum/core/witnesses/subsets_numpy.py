"""The search of `subsets` in arrays, where prices cut it down enough for a hundred jobs or more.

A label stands for the beginning of an order: which jobs wait, when the machine is free, and the
cost so far. The waiting jobs cost at least their price bound (see `prices`) from that time on.
No job need run next if another could end by its release, since that one may as well go first.
"""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from minsum.core.problem import Problem
from minsum.core.witnesses.base import Meter
from minsum.core.witnesses.network_numpy import FAR, Mask, Numbers, job_costs
from minsum.core.witnesses.tariff import Bill, Tariff

Bytes = np.ndarray[tuple[int, ...], np.dtype[np.uint8]]


@dataclass(frozen=True, eq=False)
class Layer:
    """Labels with equally many waiting jobs. Each ran `job` after label `parent` of the last layer.

    `least` bounds the cost of any order that begins so, times the tariff's denominator.
    """

    waiting: Mask
    free: Numbers
    cost: Numbers
    least: Numbers
    parent: Numbers
    job: Numbers

    def where(self, kept: Mask | Numbers) -> Self:
        return type(self)(*(getattr(self, field.name)[kept] for field in fields(self)))


class PricedSearch:
    """Jobs that no label has come to yet are `ahead`; those that some must choose from, `near`."""

    def __init__(self, problem: Problem, tariff: Tariff, meter: Meter) -> None:
        meter.spend((len(problem) + 5) * (2000 + 4 * len(tariff.ends)))
        meter.hold(16 * (len(problem) + 20) * len(tariff.ends))
        bill, self.scale, self._is_step = Bill(tariff), tariff.denominator, problem.is_step
        self._jobs = np.array([problem.release, problem.duration, problem.weight, problem.due])
        self._times, self._totals = np.array([(0, *bill.ends), (0, *bill.totals)])
        self._rates, times = np.array((*bill.rates, 0)), self._times
        # Each job's least cost plus price, over all starts from each of these times on.
        self._cheapest = np.zeros((len(times), len(problem)), np.int64)
        for job, (release, duration, weight, due) in enumerate(self._jobs.T):
            turns = np.concatenate([times, times - duration, [due - duration]])
            starts = np.maximum(release, np.sort(turns, kind="stable"))
            value = self.scale * job_costs(self._is_step, weight, due, starts + duration)
            value += self._price_from(starts) - self._price_from(starts + duration)
            from_here = np.minimum.accumulate(value[::-1])[::-1]
            self._cheapest[:, job] = from_here[starts.searchsorted(times)]
        waiting, zero = np.ones((1, len(problem)), np.bool), np.zeros(1, np.int64)
        least = self._least(waiting, zero, zero, meter)
        self.first = Layer(waiting, zero, zero, least, zero, zero)

    def least_cost(self, ceiling: int, meter: Meter) -> int:
        """Return the optimum, or the ceiling if that is less."""
        layer, ceiling = self.first, max(0, min(ceiling, FAR // self.scale))
        while layer.waiting.any():
            layer = self.next_layer(layer, ceiling, meter)
        return int(layer.cost.min(initial=ceiling))

    def next_layer(self, layer: Layer, ceiling: int, meter: Meter) -> Layer:
        """Run one more job in every way that may end below the ceiling. `layer` is not empty."""
        limit, (release, duration, _, _) = self.scale * (ceiling - 1), self._jobs
        sure_ends = (np.maximum(layer.free.max(), release) + duration)[layer.waiting.all(axis=0)]
        near = np.flatnonzero(layer.waiting.any(axis=0) & (release < sure_ends.min(initial=FAR)))
        _reserve(len(layer.free), len(release), len(near), meter)
        (release, duration, weight, due), waiting = self._jobs[:, near], layer.waiting[:, near]
        ends = np.maximum(layer.free[:, None], release) + duration
        may_run = waiting & (release < ends.min(axis=1, initial=FAR, where=waiting)[:, None])
        if self._is_step:  # A job that can only be late goes first, and takes no time.
            is_late = waiting & (ends > due)
            may_run = np.where(is_late.any(axis=1)[:, None], is_late, may_run)
            may_run &= is_late.cumsum(axis=1) <= 1
        _reserve(int(np.count_nonzero(may_run)), len(near), 0, meter)
        parent, pick = np.nonzero(may_run)
        free = ends[parent, pick]
        more = job_costs(self._is_step, weight[pick], due[pick], free)
        free = np.where(more > 0, layer.free[parent], free) if self._is_step else free
        # Many labels fall here, before the other jobs' bounds are brought up to date.
        least = (layer.least + self._price_from(layer.free))[parent] - self._price_from(free)
        least += self.scale * more - self._cheapest[self._period(layer.free)[parent], near[pick]]
        kept: Numbers = np.flatnonzero(least <= limit)
        parent, pick, free, more = (column[kept] for column in (parent, pick, free, more))

        sets, cost = np.packbits(waiting, axis=1).T.take(parent, axis=1), layer.cost[parent] + more
        sets[pick >> 3, np.arange(len(pick))] -= (128 >> (pick & 7)).astype(np.uint8)
        kept = _undominated(sets, free, cost)
        parent, job, free, cost = parent[kept], near[pick[kept]], free[kept], cost[kept]
        _reserve(len(kept), layer.waiting.shape[1], 0, meter)
        waiting = layer.waiting.take(parent, axis=0)
        waiting[np.arange(len(job)), job] = False
        least = self._least(waiting, free, cost, meter)
        return Layer(waiting, free, cost, least, parent, job).where(np.flatnonzero(least <= limit))

    def _least(self, waiting: Mask, free: Numbers, cost: Numbers, meter: Meter) -> Numbers:
        is_ahead = waiting.all(axis=0) & (self._jobs[0] > free.max(initial=0))
        near = np.flatnonzero(waiting.any(axis=0) & ~is_ahead)
        _reserve(len(free), 0, len(near), meter)
        periods, period = np.unique(self._period(free), return_inverse=True)
        runs = self._cheapest[periods[:, None], near].take(period, axis=0)
        least: Numbers = np.einsum("ij,ij->i", runs, waiting.take(near, axis=1))
        least += self.scale * cost + self._cheapest[0, is_ahead].sum() - self._price_from(free)
        return least

    def _period(self, time: Numbers) -> Numbers:
        return np.searchsorted(self._times, time, "right") - 1

    def _price_from(self, time: Numbers) -> Numbers:
        period = self._period(time)
        paid: Numbers = self._totals[period] + self._rates[period] * (time - self._times[period])
        return int(self._totals[-1]) - paid


def _undominated(sets: Bytes, free: Numbers, cost: Numbers) -> Numbers:
    """Return the labels that are free earlier than every cheaper one with the same set of jobs.

    Each label's set is a column of `sets`, a bit for each job.
    """
    rank, cost_rank = (np.unique(column, return_inverse=True)[1] for column in (free, cost))
    order: Numbers = np.argsort(cost_rank * len(rank) + rank)
    order = order[np.lexsort(sets.take(order, axis=1))]
    sets = sets.take(order, axis=1)
    group = (sets != np.roll(sets, 1, axis=1)).any(axis=0).cumsum()
    earliest = np.minimum.accumulate(rank[order] - group * len(order))
    return order[np.diff(earliest, prepend=FAR) < 0]


def _reserve(labels: int, jobs: int, near: int, meter: Meter) -> None:
    meter.spend(2000 + jobs + labels * (4 + jobs // 64 + near // 8))
    meter.hold(labels * (160 + 3 * jobs + 24 * near))
